"""The `moveit` backend: the stages of a pick and place as MoveIt motions."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from threading import Condition, Event

import yaml
from rclpy.node import Node

from palletizer_ros.msg import CellState, Placement
from palletizer_ros.srv import LocateBox

from ....cell.picking import Attempt, BoxDroppedError, NoPathError, Stage, StageError
from ....model import InputError
from ...poses import from_pose
from ...qos import LATCHED
from ..calls import call
from ..gripper.client import Gripper
from ..planner_link import Target, is_same
from ..settings import MoveItSettings
from .driver import Driver
from .frames import Frames
from .motions import Motion
from .move_group import MoveGroup
from .paths.cuboids import Cuboid
from .plans import Plan, Planner
from .robot import RobotReader
from .scene import Scene
from .things import MOVING, Things

_RETREAT_TRIES = 3


class MoveItBackend:
    """Blocks, so it is not for use in a callback."""

    moves_boxes = True

    def __init__(self, node: Node, settings: MoveItSettings, closing: Event) -> None:
        self._settings = settings
        self._logger = node.get_logger()
        self._ready = _read_posture(settings.ready_posture)
        self._frames = Frames(node, settings.base_frame)
        self._things = Things(self._frames, settings)
        self._move_group = MoveGroup(node, settings, closing)
        self._robot = RobotReader(node, self._move_group, settings, closing)
        self._scene = Scene(node, self._move_group, settings)
        self._driver = Driver(self._move_group, self._frames, settings, closing)
        self._gripper = Gripper(node, settings)
        locate = settings.locate_service
        self._camera = node.create_client(LocateBox, locate) if locate else None
        self._planner: Planner | None = None  # for the robot of the move_group that is up
        self._plan: Plan | None = None
        self._in_charge = False  # of the arm; until then, whoever moves it is left alone
        self._state: CellState | None = None
        self._shown: CellState | None = None  # what the scene has, and nothing more
        self._news = Condition()
        node.create_subscription(CellState, "cell_state", self._on_state, LATCHED)

    def prepare(self) -> None:
        """Bring the scene up to date between boxes, or say what is not there yet."""
        if not self._move_group.is_up():
            self._shown = self._planner = None
            raise StageError("move_group is not running")
        self._frames.origin(self._settings.tool_link)  # known once the joints are reported
        self._planning()
        self._gripper.check_ready()
        if self._camera and not self._camera.service_is_ready():
            raise StageError(f"the camera's service {self._camera.srv_name} is not running")
        if (state := self._state) is None:
            raise StageError("the planner has published no cell_state")
        if state is not self._shown:
            self._scene.show(standing=self._things.standing(state), waiting=(), moving=None)
            self._shown = state

    def plan(self, target: Target, attempt: Attempt) -> None:
        state = self._state_for(target.placement)
        self._take_charge()
        self._plan = self._shown = None
        self._plan = self._planning().from_rest(target, state, attempt)

    def plan_ahead(self, target: Target, attempt: Attempt) -> Plan:
        in_hand, state = self._plan, self._state
        if in_hand is None or state is None:
            raise StageError("there is no plan in hand to go on from")
        try:
            return self._planning().ahead(target, state, attempt, in_hand)
        finally:
            self._shown = None

    def adopt(self, plan: Plan, target: Target) -> bool:
        if not self._driver.is_on(plan.fetch[0]):
            return False  # from rest, a whole new plan takes hardly longer
        state = self._state_for(target.placement)
        self._plan = self._shown = None
        try:
            self._plan = self._planning().refitted(plan, target, state)
        except NoPathError as error:
            self._logger.info(f"the plan made ahead no longer serves: {error}")
        return self._plan is not None

    def move(self, stage: Stage, cancel: Event) -> None:
        if stage is Stage.RETREAT:
            self._retreat(self._plan.retreat if self._plan else None, cancel)
            return
        if (plan := self._plan) is None:
            raise StageError("no motion has been planned")
        if stage in (Stage.APPROACH, Stage.DESCEND):
            self._driver.move(plan.fetch, stage, cancel)
            return

        # Here and not in grip and release, whose failures must be the gripper's alone.
        def attach() -> None:
            if stage is Stage.LIFT:
                box = self._things.box(MOVING, plan.task.box, plan.task.held)
                self._scene.show(moving=box, gripped=True)

        watch = self._gripper.check_holding
        self._driver.move(plan.carry, stage, cancel, once_under_way=attach, watch=watch)

    def retreat_into(self, plan: Plan, target: Target, cancel: Event) -> None:
        if self._plan and self._planning().is_clear(plan, target):
            self._retreat(plan.fetch, cancel)
        else:
            self.move(Stage.RETREAT, cancel)

    def halt(self) -> None:
        self._driver.halt()

    def grip(self) -> bool:
        if plan := self._plan:
            self._gripper.announce(plan.task.box, plan.task.held)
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

    def _planning(self) -> Planner:
        if self._planner is None:
            robot = self._robot.read()
            self._planner = Planner(
                self._move_group, robot, self._scene, self._frames, self._settings, self._ready
            )
        return self._planner

    def _take_charge(self) -> None:
        self._driver.halt()
        if not self._in_charge:
            self._move_group.halt()  # an arm_node that was killed leaves its motion running
            self._in_charge = True

    def _retreat(self, motions: Sequence[Motion] | None, cancel: Event) -> None:
        """Leave the released box. The pallet may be taken away next, so a failure is not final."""
        plan, self._plan, self._shown = self._plan, None, None
        if plan:
            standing = plan.task.standing
            released = self._things.box(MOVING, plan.task.box, plan.task.placed)
        else:  # the box was released before a restart
            standing, released = self._with_the_released_box()
        detach = partial(self._scene.show, standing=standing, moving=released, gripped=False)
        for tries_left in reversed(range(_RETREAT_TRIES)):
            try:
                if motions is None:
                    self._take_charge()
                    detach()
                    motions = self._planning().retreat([*standing, released])
                return self._driver.move(motions, Stage.RETREAT, cancel, once_under_way=detach)
            except StageError as error:
                if cancel.is_set() or not tries_left:
                    raise
                self._logger.warning(f"the retreat failed, and is planned again: {error}")
                motions = None

    def _with_the_released_box(self) -> tuple[Sequence[Cuboid], Cuboid]:
        state = self._state
        released = _outstanding(state)
        if state is None or released is None:
            raise StageError("cell_state does not show the released box")
        centre = self._frames.origin(released.pose.header.frame_id) @ from_pose(released.pose.pose)
        return self._things.standing(state), self._things.box(MOVING, released.box, centre)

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
