"""Every motion of one pick and place."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from palletizer_ros.msg import Box, CellState

from ....cell.picking import Attempt, NoPathError, Stage, StageError
from ...poses import Matrix, at_height, from_pose, inverse, shift, tilt, turn
from ..planner_link import Target
from ..settings import MoveItSettings
from . import way_out
from .collisions import Supposed, check
from .frames import Frames
from .motions import Load, Motion
from .move_group import MoveGroup
from .paths.cuboids import Cuboid, least_heights
from .paths.hop import ways
from .robot import Robot
from .route import Route, gripper_of
from .scene import Scene
from .things import MOVING, NEXT, WAITING, Things

_GRAVITY = 9.81  # m/s²
_LEAST_ACCELERATION = 0.1  # m/s²
_SAME = 0.002  # m, or as much in a rotation's matrix, by which a box at rest may seem to move


@dataclass(frozen=True, kw_only=True, eq=False)
class Task:
    """Where a box is, where it goes and what is around it. Poses are in the base frame."""

    box: Box
    waiting: Matrix  # the box's pose on the conveyor
    placed: Matrix  # and on its target
    held: Matrix  # and in the tool's frame
    standing: Sequence[Cuboid]
    others: Sequence[Cuboid]  # on the conveyor
    unseen: Sequence[Cuboid]  # where further boxes may be
    stacks: Sequence[Cuboid]  # for each station
    station: int

    @property
    def pick(self) -> Matrix:
        return self.waiting @ inverse(self.held)

    @property
    def place(self) -> Matrix:
        return self.placed @ inverse(self.held)

    @property
    def obstacles(self) -> list[Cuboid]:
        return [*self.standing, *self.others, *self.unseen]


@dataclass(frozen=True, kw_only=True, eq=False)
class Plan:
    task: Task
    fetch: Sequence[Motion]  # to the grip; if it was planned ahead, from the release before
    at_the_grip: Mapping[str, float]
    carry: Sequence[Motion]
    at_the_release: Mapping[str, float]
    retreat: Sequence[Motion]  # for when no next box is ready


class Planner:
    """Shows in the scene what it learns of the cell. A method that finds no motion raises
    `NoPathError`."""

    def __init__(
        self,
        move_group: MoveGroup,
        robot: Robot,
        scene: Scene,
        frames: Frames,
        settings: MoveItSettings,
        ready: Mapping[str, float],
    ) -> None:
        self._move_group, self._robot, self._scene = move_group, robot, scene
        self._frames, self._settings, self._ready = frames, settings, ready
        self._things = Things(frames, settings)
        self._clearance = settings.clearance / 1000

    def from_rest(self, target: Target, state: CellState, attempt: Attempt) -> Plan:
        route = self._route(self._move_group.joints())
        if unknown := sorted(self._ready.keys() - route.joints.keys()):
            # move_group aborts on a joint that it does not know.
            raise StageError(f"ready_posture names joints that the robot lacks: {unknown}")
        task = _turned(self._task(target, state), route.tool, attempt)
        route.supposed = Supposed(obstacles=[*task.obstacles, self._show(task)])
        if not self._hop_to_the_pick(route, task):
            way_out.begin_approach(route, task.stacks, self._clearance)
            route.search(Stage.APPROACH, shift(z=self._clearance) @ task.pick, self._ready)
            route.vertical(Stage.DESCEND, task.pick[2, 3])
        return self._with_the_box(route, task, route.take(), Supposed(), detour=attempt.detour)

    def ahead(self, target: Target, state: CellState, attempt: Attempt, in_hand: Plan) -> Plan:
        """One motion from the release of the box in hand to the grip, and one on to the release."""
        if attempt.detour:
            raise NoPathError(Stage.CARRY, "a way round obstacles is not searched for ahead")
        route, last = self._route(in_hand.at_the_release), in_hand.task
        put_down = self._things.box(MOVING, last.box, last.placed)
        task = _turned(self._task(target, state, in_hand=last.box), route.tool, attempt)
        task = replace(task, standing=[*task.standing, put_down])
        waiting = self._things.box(WAITING + task.box.id, task.box, task.waiting)
        self._scene.show(standing=task.standing[:-1], waiting=[*task.others, waiting])

        later = Supposed(put_down=put_down, gone=[MOVING])
        route.supposed = replace(later, obstacles=[*task.obstacles, waiting])
        stages = (Stage.RETREAT, Stage.APPROACH, Stage.DESCEND)
        route.hop(stages, task.pick, over_all=self._over_all(task))
        fetch = self._leaving(route.take()[0], last.stacks[last.station])
        later = replace(later, gone=[MOVING, waiting.name], rough=True)
        return self._with_the_box(route, task, [fetch], later)

    def refitted(self, plan: Plan, target: Target, state: CellState) -> Plan:
        """A plan made ahead, for things as they have turned out. The way to the grip is kept."""
        task = replace(self._task(target, state), held=plan.task.held, waiting=plan.task.waiting)
        self._show(task)
        if self._scene.has_other_objects or _newcomers(task.others, plan.task.others):
            check(self._move_group, self._settings, plan.fetch[0], Supposed())
        return self._with_the_box(self._route(plan.at_the_grip), task, plan.fetch, Supposed())

    def is_clear(self, plan: Plan, target: Target) -> bool:
        """Whether the gripper's way to the box passes those that have come since it was planned."""
        new = _newcomers(self._things.waiting(target.others), plan.task.others)
        poses = plan.fetch[0].poses
        least = least_heights(poses, [gripper_of(self._settings)], new, np.zeros(len(poses)))
        return bool(np.all(poses[:, 2, 3] >= least))

    def retreat(self, obstacles: Sequence[Cuboid]) -> list[Motion]:
        """From wherever the arm is."""
        route = self._route(self._move_group.joints())
        route.supposed = Supposed(obstacles=obstacles)
        way_out.retreat(route, self._clearance)
        return route.take()

    def _task(self, target: Target, state: CellState, in_hand: Box | None = None) -> Task:
        placement, box, things = target.placement, target.placement.box, self._things
        pallet = self._frames.origin(placement.pose.header.frame_id)
        placed = pallet @ from_pose(placement.pose.pose)
        waiting = things.waiting_pose(box)
        gone = {box.id, *([in_hand.id] if in_hand else [])}
        others = [each for each in target.others if each.id not in gone]
        located = gone | {each.id for each in others}
        queue = [each for each in state.pallets[0].waiting if each.id not in located]
        seen = things.waiting(others)
        task = Task(
            box=box,
            waiting=waiting,
            placed=placed,
            held=inverse(pallet @ from_pose(placement.tool_pose.pose)) @ placed,
            standing=things.standing(state),
            others=seen,
            unseen=things.unseen(queue, [*seen, things.box(MOVING, box, waiting)]),
            stacks=[things.stack(each) for each in state.pallets],
            station=placement.station,
        )
        if tilt(task.pick) > self._settings.max_tilt:
            raise StageError("the box would have to be tipped, which a top-down gripper cannot do")
        return task

    def _show(self, task: Task) -> Cuboid:
        """The cell before the pick. Returns the box."""
        box = self._things.box(MOVING, task.box, task.waiting)
        self._scene.show(standing=task.standing, waiting=task.others, moving=box, gripped=False)
        return box

    def _hop_to_the_pick(self, route: Route, task: Task) -> bool:
        if tilt(route.tool) > self._settings.max_tilt or not route.has_posture(self._ready):
            return False
        overlapping = way_out.boxes_round_the_gripper(route)
        route.supposed = replace(route.supposed, left_behind=overlapping)
        with suppress(NoPathError):
            stages = (Stage.APPROACH, Stage.APPROACH, Stage.DESCEND)
            route.hop(stages, task.pick, over_all=self._over_all(task))
            return True
        return False

    def _with_the_box(
        self,
        route: Route,
        task: Task,
        fetch: Sequence[Motion],
        later: Supposed,
        *,
        detour: bool = False,
    ) -> Plan:
        """The rest of a plan, from the grip on. `later` is how the scene will have changed."""
        at_the_grip = dict(route.joints)
        box = self._things.box(NEXT if later.put_down else MOVING, task.box, task.held)
        empty = replace(later, obstacles=task.obstacles, gone=[MOVING, *later.gone])
        route.supposed = replace(empty, load=Load(box, self._acceleration(task.box)))
        release = shift(z=self._settings.release_height / 1000) @ task.place
        hangs = box.top  # the tool's z points down
        top = task.stacks[task.station].top
        if detour:
            route.vertical(Stage.LIFT, task.pick[2, 3] + self._clearance)
            with self._scene.without([MOVING]):
                route.search(Stage.CARRY, at_height(release, top + hangs + self._clearance), {})
            route.vertical(Stage.LOWER, release[2, 3])
        else:
            stages = (Stage.LIFT, Stage.CARRY, Stage.LOWER)
            route.hop(stages, release, over_all=self._over_all(task) + hangs)
        carry, at_the_release = route.take(), dict(route.joints)
        route.supposed = empty
        route.vertical(Stage.RETREAT, max(top, release[2, 3]) + self._clearance)
        return Plan(
            task=task,
            fetch=fetch,
            at_the_grip=at_the_grip,
            carry=carry,
            at_the_release=at_the_release,
            retreat=route.take(),
        )

    def _leaving(self, fetch: Motion, stack: Cuboid) -> Motion:
        """Its retreat lasts until the gripper is clear of the stack: the pallet may go then."""
        room = np.full(len(fetch.poses), self._clearance)
        least = least_heights(fetch.poses, [gripper_of(self._settings)], [stack], room)
        (_, risen), approach, descent = fetch.parts
        inside = np.flatnonzero(fetch.poses[: approach[1], 2, 3] < least[: approach[1]])
        clear = max(risen, int(inside.max(initial=-1)) + 1)
        return replace(fetch, parts=[(Stage.RETREAT, clear), approach, descent])

    def _over_all(self, task: Task) -> float:
        """The height that clears every stack."""
        return max(stack.top for stack in task.stacks) + self._clearance

    def _acceleration(self, box: Box) -> float:
        """Upwards the load on the gripper is greatest, and that limit is taken for every way."""
        most, force = self._settings.max_box_acceleration, self._settings.holding_force
        if not force or not box.mass:
            return most
        if (spare := force / box.mass - _GRAVITY) < _LEAST_ACCELERATION:
            raise StageError(f"a holding_force of {force:g} N cannot lift {box.mass:g} kg")
        return min(most, spare)

    def _route(self, joints: Mapping[str, float]) -> Route:
        return Route(self._move_group, self._robot, self._settings, joints)


def _turned(task: Task, tool: Matrix, attempt: Attempt) -> Task:
    """With the gripper the way round that is nearer to `tool`; in every second attempt, not."""
    is_far = abs(ways(tool, task.pick)[0][0].twist) > math.pi / 2
    return task if is_far == attempt.half_turn else replace(task, held=turn(math.pi) @ task.held)


def _newcomers(now: Sequence[Cuboid], before: Sequence[Cuboid]) -> list[Cuboid]:
    """The boxes that were not there, or were elsewhere."""
    known = {each.name: each.centre for each in before}
    return [
        each
        for each in now
        if each.name not in known or np.abs(each.centre - known[each.name]).max() > _SAME
    ]
