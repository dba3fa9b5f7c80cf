"""The arm's side of its conversation with `planner_node`."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from threading import Event

from geometry_msgs.msg import PoseStamped
from rclpy.node import Node

from palletizer_ros.msg import Box, Placement
from palletizer_ros.srv import ConfirmPlacement, PlaceBox

from ...cell.answers import UNKNOWN_BOX
from ...cell.picking import Job, Outcome, StageError
from .calls import call

OUTCOME_CODES: dict[Outcome, int] = {
    outcome: getattr(ConfirmPlacement.Request, outcome.name)
    for outcome in Outcome
    if outcome is not Outcome.STOPPED
}

_TIMEOUT = 2.0  # s; a request to a planner that has died is never answered
_RETRY = 0.2  # s


@dataclass
class Target:
    """A placement, and what else is known of its box and those around it."""

    placement: Placement  # `box.pose` is the newest that is known
    measured: PoseStamped = field(default_factory=PoseStamped)  # on the pallet, by the camera
    others: tuple[Box, ...] = ()  # at rest on the conveyor, each with its size and pose


def job_of(placement: Placement) -> Job:
    return Job(
        box_id=placement.box.id,
        pallet_id=placement.pallet_id,
        sequence=placement.sequence,
        decision=placement.decision,
    )


def is_same(first: Placement, second: Placement) -> bool:
    """Whether both put one box in one place, whenever they were published."""
    one, other = (replace(job_of(each), decision=0) for each in (first, second))
    in_one_place = first.station == second.station and first.pose.pose == second.pose.pose
    return one == other and bool(in_one_place)


class PlannerLink:
    """Blocks, so it is not for use in a callback."""

    def __init__(self, node: Node, closing: Event) -> None:
        self._closing = closing
        self._place = node.create_client(PlaceBox, "place_box")
        self._confirm = node.create_client(ConfirmPlacement, "confirm_placement")

    def outstanding(self) -> Placement | None:
        """Ask, since the last message on `placements` may be of a box confirmed long ago."""
        answer = call(self._place, PlaceBox.Request(), _TIMEOUT, unless=self._closing)
        waits = answer.result == PlaceBox.Response.PLACED and not answer.confirmed
        return answer.placement if waits else None

    def confirm(self, job: Job, outcome: Outcome, measured: PoseStamped) -> str:
        """Report until the planner answers, which may be after it restarts. Returns its refusal."""
        request = ConfirmPlacement.Request(
            box_id=job.box_id, outcome=OUTCOME_CODES[outcome], decision=job.decision
        )
        if outcome is Outcome.PLACED:
            request.measured_pose = measured
        while True:
            try:
                answer = call(self._confirm, request, _TIMEOUT)
            except StageError as error:
                # The planner may have acted before it fell silent, and a repeat that names no
                # decision could condemn the box's next placement. This one will be offered again.
                if outcome is Outcome.UNREACHABLE and not job.decision:
                    return ""
                if self._closing.wait(_RETRY):
                    return str(error)
            else:
                # A planner that has started afresh agrees that the box is not in the cell.
                agreed = outcome is Outcome.LOST and answer.reason.startswith(UNKNOWN_BOX)
                return "" if answer.success or agreed else answer.reason or "no reason given"
