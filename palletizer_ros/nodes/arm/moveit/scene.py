"""The floor, conveyor, pallets and boxes in MoveIt's planning scene."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from geometry_msgs.msg import Pose, Vector3
from moveit_msgs.msg import AttachedCollisionObject, CollisionObject, PlanningScene
from rclpy.node import Node
from shape_msgs.msg import SolidPrimitive
from std_msgs.msg import ColorRGBA
from visualization_msgs.msg import Marker, MarkerArray

from palletizer_ros.msg import Box, CellState, PalletState

from ...poses import Matrix, from_pose, shift, to_pose
from ...qos import LATCHED
from ..layout import station_frame
from ..settings import MoveItSettings
from .frames import Frames
from .move_group import MoveGroup

_OURS = "palletizer:"  # begins each of our objects' ids; other people's objects are left alone
_MOVING = "moving_box"
_STACKED = "box:"
_DRAWN = {  # the planner draws the rest
    _OURS + "conveyor": ColorRGBA(r=0.6, g=0.65, b=0.72, a=1.0),
    _OURS + _MOVING: ColorRGBA(r=0.85, g=0.68, b=0.45, a=1.0),
}
_FLOOR_THICKNESS = 0.1  # m
_FLOOR_GAP = 0.01  # m below the pallet's underside, for a robot that stands on the same floor


class Scene:
    """Is told what should be there, and works out the change from what `move_group` has. So it
    does not matter which of the two was restarted, or when."""

    def __init__(
        self, node: Node, move_group: MoveGroup, frames: Frames, settings: MoveItSettings
    ) -> None:
        self._markers = node.create_publisher(MarkerArray, "arm_markers", LATCHED)
        self._move_group = move_group
        self._frames = frames
        self._settings = settings
        self._gripper = [settings.tool_link, *settings.touch_links.replace(",", " ").split()]
        self._sent: dict[str, CollisionObject] = {}

    def surroundings(self, state: CellState) -> list[CollisionObject]:
        """Everything but the box that is being moved."""
        frames = [self._frames.origin(pallet.header.frame_id) for pallet in state.pallets]
        objects = list(self._fixtures(lowest_deck=min(frame[2, 3] for frame in frames)))
        for pallet, frame in zip(state.pallets, frames, strict=True):
            objects += self._pallet(pallet, frame)
        return objects

    def box(self, box: Box, centre: Matrix, name: str = _MOVING) -> CollisionObject:
        """A little smaller than it is, so that resting on something is not a collision."""
        margin = self._settings.contact_margin / 1000
        size = [max(edge - 2 * margin, edge / 2) for edge in (box.size.x, box.size.y, box.size.z)]
        return self._cuboid(name, size, centre)

    def carried(self, box: Box, from_tool: Matrix) -> AttachedCollisionObject:
        tool = self._settings.tool_link
        shape = self.box(box, from_tool)
        shape.header.frame_id = tool
        return AttachedCollisionObject(link_name=tool, object=shape, touch_links=self._gripper)

    def boxes_round_the_gripper(self) -> list[CollisionObject]:
        """Those that the scene shows overlapping it, as when a taller box comes to the station."""
        contacts = self._move_group.contacts()
        touched = set().union(*(pair for pair in contacts if pair.intersection(self._gripper)))
        return [shape for name, shape in self._sent.items() if name in touched and is_box(shape)]

    def show(
        self, objects: Sequence[CollisionObject], carried: AttachedCollisionObject | None = None
    ) -> None:
        """Make these our only objects in the scene, and draw them."""
        self.suppose(objects, carried)
        self._markers.publish(_picture([*objects, carried.object] if carried else objects))

    def suppose(
        self, objects: Sequence[CollisionObject], carried: AttachedCollisionObject | None = None
    ) -> None:
        """The same with nothing drawn, to plan a later stage."""
        now = self._move_group.scene()
        present = {item.id for item in now.world.collision_objects if item.id.startswith(_OURS)}
        wanted = {item.id: item for item in objects}
        change = PlanningScene(is_diff=True)
        change.robot_state.is_diff = True
        attachments = change.robot_state.attached_collision_objects
        for held in now.robot_state.attached_collision_objects:
            if held.object.id.startswith(_OURS):
                attachments.append(AttachedCollisionObject(object=_removal(held.object.id)))
                present.add(held.object.id)  # detaching puts it into the world
        if carried:
            attachments.append(carried)
            present.discard(carried.object.id)  # and attaching takes it out
        change.world.collision_objects = [
            *(_removal(name) for name in present - wanted.keys()),
            *(o for o in objects if o.id not in present or self._sent.get(o.id) != o),
        ]
        if attachments or change.world.collision_objects:
            self._sent = {}
            self._move_group.apply(change)
        self._sent = wanted

    def _pallet(self, state: PalletState, frame: Matrix) -> Iterator[CollisionObject]:
        size = state.size
        if deck := self._settings.deck_thickness / 1000:
            centre = frame @ shift(size.x / 2, size.y / 2, -deck / 2)
            name = station_frame("pallet", state.station)
            yield self._cuboid(name, [size.x, size.y, deck], centre)
        for each in state.placements:
            yield self.box(each.box, frame @ from_pose(each.pose.pose), _STACKED + each.box.id)

    def _fixtures(self, *, lowest_deck: float) -> Iterator[CollisionObject]:
        settings = self._settings
        if side := settings.floor_size / 1000:
            z = lowest_deck - settings.deck_thickness / 1000 - _FLOOR_GAP - _FLOOR_THICKNESS / 2
            yield self._cuboid("floor", [side, side, _FLOOR_THICKNESS], shift(z=z))
        length, height = settings.conveyor_length / 1000, settings.conveyor_height / 1000
        if length:
            offset = shift(x=settings.conveyor_run_out / 1000 - length / 2, z=-height / 2)
            centre = self._frames.origin(settings.pick_frame) @ offset
            yield self._cuboid("conveyor", [length, settings.conveyor_width / 1000, height], centre)

    def _cuboid(self, name: str, size: list[float], centre: Matrix) -> CollisionObject:
        shape = CollisionObject(id=_OURS + name, operation=CollisionObject.ADD)
        shape.header.frame_id, shape.pose = self._settings.base_frame, to_pose(centre)
        shape.primitives = [SolidPrimitive(type=SolidPrimitive.BOX, dimensions=size)]
        shape.primitive_poses = [Pose()]
        return shape


def is_box(shape: CollisionObject) -> bool:
    return bool(shape.id.startswith((_OURS + _STACKED, _OURS + _MOVING)))


def is_over(pallet: PalletState, pose: Matrix, margin: float = 0.0) -> bool:
    """Whether a pose, in the pallet's frame, is in line with the deck or a box that hangs over."""
    x, y = pose[:2, 3]
    areas = [(pallet.size.x / 2, pallet.size.y / 2, pallet.size)]
    areas += [(p.pose.pose.position.x, p.pose.pose.position.y, p.size) for p in pallet.placements]
    return any(
        abs(x - middle_x) <= size.x / 2 + margin and abs(y - middle_y) <= size.y / 2 + margin
        for middle_x, middle_y, size in areas
    )


def top_of(shape: CollisionObject) -> float:
    """The height of a cuboid's highest corner."""
    centre = from_pose(shape.pose)
    return float(centre[2, 3] + abs(centre[2, :3]) @ shape.primitives[0].dimensions / 2)


def _picture(objects: Sequence[CollisionObject]) -> MarkerArray:
    markers = [Marker(action=Marker.DELETEALL)]
    for shape in objects:
        if colour := _DRAWN.get(shape.id):
            x, y, z = shape.primitives[0].dimensions
            cube = Marker(header=shape.header, ns=shape.id, type=Marker.CUBE, pose=shape.pose)
            cube.scale, cube.color, cube.frame_locked = Vector3(x=x, y=y, z=z), colour, True
            markers.append(cube)
    return MarkerArray(markers=markers)


def _removal(name: str) -> CollisionObject:
    return CollisionObject(id=name, operation=CollisionObject.REMOVE)
