<?xml version="1.0"?>
<!-- One carton, with its origin at its centre. The arguments come from nodes/gazebo/descriptions.py. -->
<sdf version="1.9" xmlns:xacro="http://www.ros.org/wiki/xacro">
  <xacro:include filename="parts.xacro"/>
  <model name="$(arg model)">
    <static>$(arg frozen)</static>
    <link name="$(arg link)">
      <xacro:cuboid_inertial mass="$(arg mass)" x="$(arg length)" y="$(arg width)" z="$(arg height)"/>
      <xacro:block name="carton" x="$(arg length)" y="$(arg width)" z="$(arg height)"
                   colour="$(arg colour)" mask="$(arg mask)"/>
    </link>
  </model>
</sdf>
