"""The `moveit` backend: the stages of a pick and place as MoveIt motions."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from threading import Condition, Event

import numpy as np
import yaml
from moveit_msgs.msg import AttachedCollisionObject, CollisionObject
from rclpy.node import Node

from palletizer_ros.msg import Box, CellState, PalletState, Placement
from palletizer_ros.srv import LocateBox

from ....cell.picking import Attempt, BoxDroppedError, Stage, StageError
from ....model import InputError
from ...poses import Matrix, arcs, at_height, from_pose, inverse, shift, tilt, turn
from ...qos import LATCHED
from ..calls import call
from ..gripper.client import Gripper
from ..planner_link import Target, is_same
from ..settings import MoveItSettings
from .frames import Frames
from .move_group import MoveGroup
from .route import Route
from .scene import Scene, is_over
from .way_out import WayOut

_WITH_THE_BOX = (Stage.LIFT, Stage.CARRY, Stage.LOWER)
_RETREAT_TRIES = 3
_NEAR = 0.5  # m beside a deck, within which a carried box could touch its stack


@dataclass(frozen=True)
class _Planned:
    """A route, and what the scene shows along it."""

    route: Route
    surroundings: list[CollisionObject]
    carried: AttachedCollisionObject
    placed: CollisionObject
    box: Box
    held: Matrix  # its pose in the tool link's frame


class MoveItBackend:
    """Blocks, so it is not for use in a callback."""

    moves_boxes = True

    def __init__(self, node: Node, settings: MoveItSettings, closing: Event) -> None:
        self._settings = settings
        self._logger = node.get_logger()
        self._ready = _read_posture(settings.ready_posture)
        self._frames = Frames(node, settings.base_frame)
        self._move_group = MoveGroup(node, settings, closing)
        self._scene = Scene(node, self._move_group, self._frames, settings)
        self._way_out = WayOut(self._scene, self._frames, settings.clearance / 1000)
        self._gripper = Gripper(node, settings)
        locate = settings.locate_service
        self._camera = node.create_client(LocateBox, locate) if locate else None
        self._planned: _Planned | None = None
        self._in_charge = False  # of the arm; until then, whoever moves it is left alone
        self._faltered = False  # a motion has failed since the arm last left the stack
        self._state: CellState | None = None
        self._shown: CellState | None = None
        self._news = Condition()
        node.create_subscription(CellState, "cell_state", self._on_state, LATCHED)

    def prepare(self) -> None:
        """Bring the scene up to date between boxes, or say what is not there yet."""
        if not self._move_group.is_up():
            self._shown = None
            raise StageError("move_group is not running")
        self._frames.origin(self._settings.tool_link)  # known once the joints are reported
        self._gripper.check_ready()
        if self._camera and not self._camera.service_is_ready():
            raise StageError(f"the camera's service {self._camera.srv_name} is not running")
        if (state := self._state) is None:
            raise StageError("the planner has published no cell_state")
        if state is not self._shown:
            self._scene.show(self._scene.surroundings(state))
            self._shown = state

    def plan(self, target: Target, attempt: Attempt) -> None:
        placement, box = target.placement, target.placement.box
        state = self._state_for(placement)
        pallet = self._frames.origin(placement.pose.header.frame_id)
        place = pallet @ from_pose(placement.tool_pose.pose) @ turn(math.pi * attempt.half_turn)
        placed = pallet @ from_pose(placement.pose.pose)
        waiting = self._waiting_pose(box)
        held = inverse(place) @ placed
        pick = waiting @ inverse(held)
        if not np.isfinite(pick).all():
            raise StageError("the box's pose is not finite")
        if tilt(pick) > self._settings.max_tilt:
            raise StageError("the box would have to be tipped, which a top-down gripper cannot do")

        clearance = self._settings.clearance / 1000
        stack_top = self._top_of(state.pallets[placement.station])
        surroundings = self._scene.surroundings(state)
        before_the_pick = [*surroundings, self._scene.box(box, waiting)]
        carried = self._scene.carried(box, held)

        self._scene.show(before_the_pick)
        route = self._new_route(varied=attempt.number > 0 or self._faltered)
        self._way_out.begin(route, before_the_pick, state)
        route.search(Stage.APPROACH, shift(z=clearance) @ pick, self._ready)
        route.vertical(Stage.DESCEND, pick[2, 3])

        self._scene.suppose(surroundings)
        route.carried = carried
        headroom = placement.size.z + clearance
        if attempt.detour:
            route.vertical(Stage.LIFT, pick[2, 3] + clearance)
            route.search(Stage.CARRY, at_height(place, stack_top + headroom), {})
        else:
            passed = [self._top_of(each) for each in self._on_the_way(state, pick, place)]
            height = max(max([stack_top, *passed]) + headroom, pick[2, 3] + clearance)
            route.vertical(Stage.LIFT, height)
            route.swing(Stage.CARRY, at_height(place, height))
        route.vertical(Stage.LOWER, place[2, 3] + self._settings.release_height / 1000)
        route.carried = None
        route.vertical(Stage.RETREAT, max(stack_top, route.tool[2, 3]) + clearance)

        self._scene.suppose(before_the_pick)
        on_target = self._scene.box(box, placed)
        self._planned = _Planned(route, surroundings, carried, on_target, box, held)

    def move(self, stage: Stage, cancel: Event) -> None:
        if stage is Stage.RETREAT:
            self._retreat(cancel)
            return
        planned = self._planned
        if planned is None:
            raise StageError("no motion has been planned")
        # Here and not in grip and release, whose failures must be the gripper's alone.
        if stage is Stage.LIFT:
            self._scene.show(planned.surroundings, planned.carried)
        self._execute(planned.route, stage, cancel)
        if stage in _WITH_THE_BOX:
            self._gripper.check_holding()

    def grip(self) -> bool:
        if planned := self._planned:
            self._gripper.announce(planned.box, planned.held)
        return self._gripper.grip()

    def release(self) -> None:
        self._gripper.release()

    def locate(self, target: Target) -> None:
        if self._camera:
            request = LocateBox.Request(box_id=target.placement.box.id)
            answer = call(self._camera, request, self._settings.service_timeout)
            if not answer.found:
                raise BoxDroppedError(f"the box is not on the pallet: {answer.reason}")
            target.measured = answer.pose

    def _new_route(self, *, varied: bool) -> Route:
        if not self._in_charge:
            self._move_group.halt()  # an arm_node that was killed leaves its motion running
            self._in_charge = True
        return Route(self._move_group, self._settings, varied=varied)

    def _execute(self, route: Route, stage: Stage, cancel: Event) -> None:
        try:
            for motion in route.motions[stage]:
                self._move_group.execute(motion, cancel)
        except StageError:
            self._faltered = True
            raise

    def _retreat(self, cancel: Event) -> None:
        """Leave the released box. The pallet may be taken away next, so a failure is not final."""
        planned, self._planned = self._planned, None
        if planned:
            objects = [*planned.surroundings, planned.placed]
        else:  # the box was released before a restart
            objects = self._with_the_released_box()
        self._scene.show(objects)
        route = planned.route if planned else None
        for tries_left in reversed(range(_RETREAT_TRIES)):
            try:
                if route is None:
                    route = self._new_route(varied=True)
                    self._way_out.retreat(route, objects)
                self._execute(route, Stage.RETREAT, cancel)
                break
            except StageError as error:
                if cancel.is_set() or not tries_left:
                    raise
                self._logger.warning(f"the retreat failed, and is planned again: {error}")
                route = None
                self._move_group.halt()
        self._faltered = False

    def _top_of(self, pallet: PalletState) -> float:
        return float(self._frames.origin(pallet.header.frame_id)[2, 3] + pallet.height)

    def _on_the_way(self, state: CellState, pick: Matrix, place: Matrix) -> Iterator[PalletState]:
        """The pallets that a swing from the pick to the place comes near."""
        poses = [pose for way in arcs(pick, place) for pose in way]
        for pallet in state.pallets:
            to_pallet = inverse(self._frames.origin(pallet.header.frame_id))
            if any(is_over(pallet, to_pallet @ pose, margin=_NEAR) for pose in poses):
                yield pallet

    def _with_the_released_box(self) -> list[CollisionObject]:
        state = self._shown
        released = _outstanding(state)
        if state is None or released is None:
            raise StageError("cell_state does not show the released box")
        centre = self._frames.origin(released.pose.header.frame_id) @ from_pose(released.pose.pose)
        return [*self._scene.surroundings(state), self._scene.box(released.box, centre)]

    def _waiting_pose(self, box: Box) -> Matrix:
        if frame := box.pose.header.frame_id:
            return self._frames.origin(frame) @ from_pose(box.pose.pose)
        return self._frames.origin(self._settings.pick_frame) @ shift(z=box.size.z / 2)

    def _state_for(self, placement: Placement) -> CellState:
        """The pallets as the planner saw it: an older state could lack the box placed last."""

        def current() -> CellState | None:
            state = self._state
            offered = _outstanding(state)
            return state if offered and is_same(offered, placement) else None

        with self._news:
            state = self._news.wait_for(current, self._settings.service_timeout)
        if state is None:
            raise StageError("cell_state does not show this placement as outstanding")
        return state

    def _on_state(self, state: CellState) -> None:
        with self._news:
            self._state = state
            self._news.notify_all()


def _outstanding(state: CellState | None) -> Placement | None:
    pallets = state.pallets if state else ()
    return next((each for pallet in pallets for each in pallet.outstanding), None)


def _read_posture(text: str) -> dict[str, float]:
    try:
        joints = yaml.safe_load(text) or {}
        return {str(name): float(position) for name, position in joints.items()}
    except (yaml.YAMLError, AttributeError, TypeError, ValueError) as error:
        raise InputError(f"ready_posture must be {{joint: rad, ...}}, not {text!r}") from error
