<?xml version="1.0"?>
<!--
  The cell. Every size and place is an argument, which nodes/gazebo/descriptions.py takes from the
  settings of the planner and the planning scene. Metres, kilograms and seconds.
-->
<sdf version="1.9" xmlns:xacro="http://www.ros.org/wiki/xacro">
  <xacro:include filename="parts.xacro"/>

  <!--
    Gazebo's endless belt needs DART 6.13. So each box rides by friction on an unseen, driven patch
    of belt, which collides with that box alone.
  -->
  <xacro:macro name="patch" params="name bit">
    <xacro:property name="mass" value="500"/>
    <!-- m/s², which a carton four times as tall as it is long stands. -->
    <xacro:property name="drive" value="2.35"/>
    <model name="${name}">
      <pose>$(arg infeed) 0 0 0</pose>
      <link name="link_of_${name}">
        <xacro:cuboid_inertial mass="${mass}" x="1" y="1" z="1"/>
        <xacro:solid name="patch" x="$(arg patch_length)" y="$(arg conveyor_width)" z="0.04"
                     at="0 0 -0.02" friction="1.0" mask="${bit}"/>
      </link>
      <joint name="drive" type="prismatic">
        <parent>world</parent>
        <child>link_of_${name}</child>
        <axis>
          <xyz>1 0 0</xyz>
          <limit><lower>-10</lower><upper>10</upper></limit>
        </axis>
      </joint>
      <!-- These gains end a move of up to 0.62 m soonest, and overshoot by under 20 mm. -->
      <plugin filename="gz-sim-joint-position-controller-system"
              name="gz::sim::systems::JointPositionController">
        <joint_name>drive</joint_name>
        <topic>/conveyor/${name}</topic>
        <p_gain>${mass * 60}</p_gain>
        <i_gain>0</i_gain>
        <d_gain>${mass * 15.6}</d_gain>
        <cmd_max>${mass * drive}</cmd_max>
        <cmd_min>${-mass * drive}</cmd_min>
      </plugin>
    </model>
  </xacro:macro>

  <xacro:macro name="patches" params="left">
    <xacro:if value="${left > 0}">
      <xacro:patch name="patch_${left - 1}" bit="${2**left}"/>
      <xacro:patches left="${left - 1}"/>
    </xacro:if>
  </xacro:macro>

  <xacro:macro name="conveyor" params="length width height">
    <model name="conveyor">
      <static>true</static>
      <pose>$(arg conveyor_foot) 0 0 0</pose>
      <link name="frame">
        <xacro:block name="frame" x="${length}" y="${width}" z="${height - 0.02}"
                     at="0 0 ${(height - 0.02) / 2}" colour="0.45 0.47 0.5"/>
        <xacro:drawn name="belt" x="${length}" y="${width}" z="0.02"
                     at="0 0 ${height - 0.01}" colour="0.12 0.12 0.13"/>
      </link>
    </model>
  </xacro:macro>

  <!-- Drawn as boards on runners; it collides as the solid block that the planning scene has. -->
  <xacro:macro name="pallet" params="name pose length width height">
    <xacro:property name="wood" value="0.76 0.62 0.42"/>
    <model name="${name}">
      <static>true</static>
      <pose>${pose}</pose>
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
      <max_step_size>0.01</max_step_size>
      <real_time_factor>1</real_time_factor>
      <!-- It knows only cuboids. With the default, ODE's, a box in a tall stack fell through. -->
      <dart><collision_detector>dart</collision_detector></dart>
    </physics>
    <plugin filename="gz-sim-physics-system" name="gz::sim::systems::Physics"/>
    <plugin filename="gz-sim-user-commands-system" name="gz::sim::systems::UserCommands"/>
    <plugin filename="gz-sim-scene-broadcaster-system" name="gz::sim::systems::SceneBroadcaster">
      <dynamic_pose_hertz>50</dynamic_pose_hertz>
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
                    height="$(arg conveyor_height)"/>
    <xacro:patches left="$(arg patches)"/>
    <xacro:pallet name="pallet" pose="$(arg station_0)" length="$(arg pallet_length)"
                  width="$(arg pallet_width)" height="$(arg deck_thickness)"/>
    <xacro:if value="$(arg two_stations)">
      <xacro:pallet name="pallet_1" pose="$(arg station_1)" length="$(arg pallet_length)"
                    width="$(arg pallet_width)" height="$(arg deck_thickness)"/>
    </xacro:if>

    <include>
      <uri>$(arg robot_file)</uri>
      <name>$(arg robot)</name>
    </include>
  </world>
</sdf>
