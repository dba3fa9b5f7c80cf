<?xml version="1.0"?>
<!--
  A six-axis palletizing arm with a suction gripper, made of simple shapes. Metres, kilograms, radians.

  With every joint at 0 the arm points along +x and the gripper down. The wrist pitches, rolls and
  yaws, so that it is as far as it can be from its singularity whenever the gripper points down.
-->
<robot name="palletizer_arm" xmlns:xacro="http://www.ros.org/wiki/xacro">
  <xacro:arg name="hardware" default="mock_components/GenericSystem"/>
  <xacro:arg name="gripper_length" default="0.28"/>
  <xacro:arg name="gripper_width" default="0.18"/>

  <xacro:property name="pedestal" value="1.4"/>
  <xacro:property name="shoulder" value="0.3"/>
  <xacro:property name="limb" value="1.3"/>
  <xacro:property name="stem" value="0.33"/>
  <xacro:property name="plate" value="0.04"/>

  <material name="orange"><color rgba="0.95 0.5 0.1 1"/></material>
  <material name="grey"><color rgba="0.35 0.37 0.4 1"/></material>
  <material name="blue"><color rgba="0.15 0.4 0.75 1"/></material>

  <xacro:macro name="solid" params="name mass colour xyz rpy ixx iyy izz *shape">
    <link name="${name}">
      <visual>
        <origin xyz="${xyz}" rpy="${rpy}"/>
        <geometry><xacro:insert_block name="shape"/></geometry>
        <material name="${colour}"/>
      </visual>
      <collision>
        <origin xyz="${xyz}" rpy="${rpy}"/>
        <geometry><xacro:insert_block name="shape"/></geometry>
      </collision>
      <inertial>
        <origin xyz="${xyz}" rpy="${rpy}"/>
        <mass value="${mass}"/>
        <inertia ixx="${ixx}" iyy="${iyy}" izz="${izz}" ixy="0" ixz="0" iyz="0"/>
      </inertial>
    </link>
  </xacro:macro>

  <xacro:macro name="cylinder_link" params="name mass colour radius length xyz rpy:='0 0 0'">
    <xacro:property name="across" value="${mass * (3 * radius**2 + length**2) / 12}"/>
    <xacro:solid name="${name}" mass="${mass}" colour="${colour}" xyz="${xyz}" rpy="${rpy}"
                 ixx="${across}" iyy="${across}" izz="${mass * radius**2 / 2}">
      <cylinder radius="${radius}" length="${length}"/>
    </xacro:solid>
  </xacro:macro>

  <xacro:macro name="box_link" params="name mass colour x y z xyz">
    <xacro:solid name="${name}" mass="${mass}" colour="${colour}" xyz="${xyz}" rpy="0 0 0"
                 ixx="${mass * (y**2 + z**2) / 12}" iyy="${mass * (x**2 + z**2) / 12}"
                 izz="${mass * (x**2 + y**2) / 12}">
      <box size="${x} ${y} ${z}"/>
    </xacro:solid>
  </xacro:macro>

  <xacro:macro name="axis" params="name parent child xyz about lower upper speed effort">
    <joint name="${name}" type="revolute">
      <parent link="${parent}"/>
      <child link="${child}"/>
      <origin xyz="${xyz}"/>
      <axis xyz="${about}"/>
      <limit lower="${radians(lower)}" upper="${radians(upper)}" velocity="${speed}" effort="${effort}"/>
    </joint>
  </xacro:macro>

  <xacro:macro name="weld" params="parent child xyz:='0 0 0' rpy:='0 0 0'">
    <joint name="${child}_joint" type="fixed">
      <parent link="${parent}"/>
      <child link="${child}"/>
      <origin xyz="${xyz}" rpy="${rpy}"/>
    </joint>
  </xacro:macro>

  <link name="world"/>
  <xacro:cylinder_link name="base_link" mass="400" colour="grey" radius="0.25" length="${pedestal}"
                       xyz="0 0 ${pedestal / 2}"/>
  <xacro:cylinder_link name="shoulder_link" mass="60" colour="orange" radius="0.2" length="0.45"
                       xyz="0 0 0.225"/>
  <xacro:box_link name="upper_arm_link" mass="40" colour="orange" x="${limb + 0.08}" y="0.18" z="0.16"
                  xyz="${limb / 2 + 0.04} 0 0"/>
  <xacro:cylinder_link name="forearm_link" mass="20" colour="orange" radius="0.06" length="${limb}"
                       xyz="${limb / 2} 0 0" rpy="0 ${pi / 2} 0"/>
  <xacro:cylinder_link name="wrist_pitch_link" mass="4" colour="grey" radius="0.065" length="0.13"
                       xyz="0 0 0" rpy="${pi / 2} 0 0"/>
  <xacro:cylinder_link name="wrist_roll_link" mass="3" colour="orange" radius="0.055" length="0.12"
                       xyz="0 0 -0.06"/>
  <xacro:cylinder_link name="wrist_yaw_link" mass="3" colour="grey" radius="0.035"
                       length="${stem - plate}" xyz="0 0 ${(plate - stem) / 2}"/>
  <xacro:box_link name="gripper_link" mass="3" colour="blue" x="$(arg gripper_length)"
                  y="$(arg gripper_width)" z="${plate}" xyz="0 0 ${-plate / 2}"/>
  <!-- The middle of the suction face: z out of the face, x along the gripper's length. -->
  <link name="tool0"/>

  <xacro:weld parent="world" child="base_link"/>
  <xacro:axis name="shoulder_pan" parent="base_link" child="shoulder_link" xyz="0 0 ${pedestal}"
              about="0 0 1" lower="-60" upper="270" speed="2.0" effort="10000"/>
  <xacro:axis name="shoulder_lift" parent="shoulder_link" child="upper_arm_link" xyz="0 0 ${shoulder}"
              about="0 1 0" lower="-120" upper="30" speed="2.0" effort="10000"/>
  <xacro:axis name="elbow" parent="upper_arm_link" child="forearm_link" xyz="${limb} 0 0"
              about="0 1 0" lower="5" upper="155" speed="2.0" effort="6000"/>
  <xacro:axis name="wrist_pitch" parent="forearm_link" child="wrist_pitch_link" xyz="${limb} 0 0"
              about="0 1 0" lower="-135" upper="45" speed="3.0" effort="1500"/>
  <xacro:axis name="wrist_roll" parent="wrist_pitch_link" child="wrist_roll_link" xyz="0 0 0"
              about="1 0 0" lower="-60" upper="60" speed="3.0" effort="1500"/>
  <xacro:axis name="wrist_yaw" parent="wrist_roll_link" child="wrist_yaw_link" xyz="0 0 -0.12"
              about="0 0 1" lower="-400" upper="400" speed="4.0" effort="800"/>
  <xacro:weld parent="wrist_yaw_link" child="gripper_link" xyz="0 0 ${-stem}" rpy="${pi} 0 0"/>
  <xacro:weld parent="gripper_link" child="tool0"/>

  <xacro:property name="ready" value="${xacro.load_yaml('../config/moveit/ready.yaml')}"/>
  <xacro:macro name="driven" params="name">
    <joint name="${name}">
      <command_interface name="position"/>
      <state_interface name="position"><param name="initial_value">${ready[name]}</param></state_interface>
      <state_interface name="velocity"><param name="initial_value">0.0</param></state_interface>
    </joint>
  </xacro:macro>

  <ros2_control name="arm" type="system">
    <hardware><plugin>$(arg hardware)</plugin></hardware>
    <xacro:driven name="shoulder_pan"/>
    <xacro:driven name="shoulder_lift"/>
    <xacro:driven name="elbow"/>
    <xacro:driven name="wrist_pitch"/>
    <xacro:driven name="wrist_roll"/>
    <xacro:driven name="wrist_yaw"/>
  </ros2_control>
</robot>
