<?xml version="1.0"?>
<!-- Macros for SDF. Metres and kilograms. -->
<sdf xmlns:xacro="http://www.ros.org/wiki/xacro">
  <xacro:macro name="drawn" params="name x y z colour at:='0 0 0'">
    <visual name="${name}_visual">
      <pose>${at} 0 0 0</pose>
      <geometry><box><size>${x} ${y} ${z}</size></box></geometry>
      <material>
        <ambient>${colour} 1</ambient>
        <diffuse>${colour} 1</diffuse>
      </material>
    </visual>
  </xacro:macro>

  <!-- Two solids collide if their masks share a bit. -->
  <xacro:macro name="solid" params="name x y z friction mask at">
    <collision name="${name}_collision">
      <pose>${at} 0 0 0</pose>
      <geometry><box><size>${x} ${y} ${z}</size></box></geometry>
      <surface>
        <friction><ode><mu>${friction}</mu><mu2>${friction}</mu2></ode></friction>
        <contact><collide_bitmask>${mask}</collide_bitmask></contact>
      </surface>
    </collision>
  </xacro:macro>

  <xacro:macro name="block" params="name x y z colour mask:=1 at:='0 0 0'">
    <xacro:solid name="${name}" x="${x}" y="${y}" z="${z}" friction="0.6" mask="${mask}" at="${at}"/>
    <xacro:drawn name="${name}" x="${x}" y="${y}" z="${z}" colour="${colour}" at="${at}"/>
  </xacro:macro>

  <xacro:macro name="cuboid_inertial" params="mass x y z">
    <inertial>
      <mass>${mass}</mass>
      <inertia>
        <ixx>${mass * (y**2 + z**2) / 12}</ixx>
        <iyy>${mass * (x**2 + z**2) / 12}</iyy>
        <izz>${mass * (x**2 + y**2) / 12}</izz>
        <ixy>0</ixy>
        <ixz>0</ixz>
        <iyz>0</iyz>
      </inertia>
    </inertial>
  </xacro:macro>
</sdf>
