<?xml version="1.0"?>
<!-- What Gazebo needs on top of the arm in urdf/. The arguments come from nodes/gazebo/descriptions.py. -->
<robot name="palletizer_arm" xmlns:xacro="http://www.ros.org/wiki/xacro">
  <xacro:include filename="../urdf/arm.urdf.xacro"/>

  <!-- Else the link that boxes are joined to is merged into the wrist. -->
  <gazebo reference="gripper_link_joint">
    <preserveFixedJoint>true</preserveFixedJoint>
  </gazebo>

  <gazebo>
    <plugin filename="gz_ros2_control-system" name="gz_ros2_control::GazeboSimROS2ControlPlugin">
      <parameters>$(arg controllers)</parameters>
      <ros>
        <namespace>$(arg namespace)</namespace>
        <!--
          With no /clock, the controllers go by the time of Gazebo's step. On a busy machine /clock
          comes in bursts, and an arm that follows it jerks hard enough to lose its box.
        -->
        <remapping>/clock:=unheard_clock</remapping>
      </ros>
      <!-- The share of a joint's error that one control period removes; the default lags by 0.1 s. -->
      <position_proportional_gain>0.8</position_proportional_gain>
    </plugin>
  </gazebo>
</robot>
