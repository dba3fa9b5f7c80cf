<?xml version="1.0"?>
<!--
  The cell. Every size and place is an argument, which nodes/gazebo/descriptions.py takes from the
  settings of the planner and the planning scene. Metres, kilograms and seconds.
-->
<sdf version="1.9" xmlns:xacro="http://www.ros.org/wiki/xacro">
  <xacro:include filename="parts.xacro"/>

  <xacro:macro name="conveyor" params="length width height plate_length">
    <xacro:property name="thickness" value="0.04"/>
    <xacro:property name="mass" value="500"/>
    <!-- Damping adds a third when it brakes: a carton four times as tall as it is long stands that. -->
    <xacro:property name="acceleration" value="1.5"/>

    <model name="conveyor_frame">
      <static>true</static>
      <pose>$(arg conveyor_foot) 0 0 0</pose>
      <link name="frame">
        <xacro:block name="frame" x="${length}" y="${width}" z="${height - thickness - 0.01}"
                     at="0 0 ${(height - thickness - 0.01) / 2}" colour="0.45 0.47 0.5"/>
      </link>
    </model>

    <!-- A driven plate that carries each box by friction. Gazebo's endless belt needs DART 6.13. -->
    <model name="conveyor">
      <pose>$(arg infeed) 0 0 0</pose>
      <link name="$(arg plate_link)">
        <pose>0 0 ${-thickness / 2} 0 0 0</pose>
        <xacro:cuboid_inertial mass="${mass}" x="${plate_length}" y="${width}" z="${thickness}"/>
        <xacro:block name="plate" x="${plate_length}" y="${width}" z="${thickness}"
                     colour="0.12 0.12 0.13" friction="1.0"/>
      </link>
      <joint name="drive" type="prismatic">
        <parent>world</parent>
        <child>$(arg plate_link)</child>
        <axis>
          <xyz>1 0 0</xyz>
          <limit><lower>-1</lower><upper>${length}</upper></limit>
          <dynamics><damping>${mass * 0.4}</damping></dynamics>
        </axis>
      </joint>
      <plugin filename="gz-sim-joint-position-controller-system"
              name="gz::sim::systems::JointPositionController">
        <joint_name>drive</joint_name>
        <topic>$(arg drive_topic)</topic>
        <p_gain>${mass * 60}</p_gain>
        <i_gain>0</i_gain>
        <d_gain>${mass * 24}</d_gain>
        <cmd_max>${mass * acceleration}</cmd_max>
        <cmd_min>${-mass * acceleration}</cmd_min>
      </plugin>
    </model>
  </xacro:macro>

  <!-- Drawn as boards on runners; it collides as the solid block that the planning scene has. -->
  <xacro:macro name="pallet" params="length width height">
    <xacro:property name="wood" value="0.76 0.62 0.42"/>
    <model name="pallet">
      <static>true</static>
      <pose>$(arg pallet_origin) 0 0 0</pose>
      <link name="deck">
        <pose>${length / 2} ${width / 2} 0 0 0 0</pose>
        <collision name="deck">
          <pose>0 0 ${-height / 2} 0 0 0</pose>
          <geometry><box><size>${length} ${width} ${height}</size></box></geometry>
        </collision>
        <xacro:drawn name="boards" x="${length}" y="${width}" z="${height / 4}"
                     at="0 0 ${-height / 8}" colour="${wood}"/>
        <xacro:runner name="near" y="${-width * 7 / 16}"/>
        <xacro:runner name="middle" y="0"/>
        <xacro:runner name="far" y="${width * 7 / 16}"/>
      </link>
    </model>
  </xacro:macro>

  <xacro:macro name="runner" params="name y length:=^ width:=^ height:=^ wood:=^">
    <xacro:drawn name="${name}" x="${length}" y="${width / 8}" z="${height * 3 / 4}"
                 at="0 ${y} ${-height * 5 / 8}" colour="${wood}"/>
  </xacro:macro>

  <world name="$(arg world)">
    <physics name="cell" type="dart">
      <max_step_size>0.005</max_step_size>
      <real_time_factor>1</real_time_factor>
    </physics>
    <plugin filename="gz-sim-physics-system" name="gz::sim::systems::Physics"/>
    <plugin filename="gz-sim-user-commands-system" name="gz::sim::systems::UserCommands"/>
    <plugin filename="gz-sim-scene-broadcaster-system" name="gz::sim::systems::SceneBroadcaster">
      <dynamic_pose_hertz>30</dynamic_pose_hertz>
    </plugin>

    <light name="sun" type="directional">
      <cast_shadows>true</cast_shadows>
      <pose>0 0 10 0 0 0</pose>
      <diffuse>0.9 0.9 0.9 1</diffuse>
      <direction>0.35 -0.6 -0.7</direction>
    </light>

    <model name="floor">
      <static>true</static>
      <link name="floor">
        <xacro:block name="floor" x="20" y="20" z="0.2" at="0 0 -0.1" colour="0.8 0.8 0.8"/>
      </link>
    </model>

    <xacro:conveyor length="$(arg conveyor_length)" width="$(arg conveyor_width)"
                    height="$(arg conveyor_height)" plate_length="$(arg plate_length)"/>
    <xacro:pallet length="$(arg pallet_length)" width="$(arg pallet_width)"
                  height="$(arg deck_thickness)"/>

    <include>
      <uri>$(arg robot_file)</uri>
      <name>$(arg robot)</name>
    </include>
  </world>
</sdf>
