"""The stages of a pick and place, and the ways in which it can end."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto


class Stage(Enum):
    """In the order in which they run. The values are the names that the action reports."""

    PLAN = "plan"
    APPROACH = "approach"
    DESCEND = "descend"
    GRIP = "grip"
    LIFT = "lift"
    CARRY = "carry"
    LOWER = "lower"
    RELEASE = "release"
    RETREAT = "retreat"
    LOCATE = "locate"


class Outcome(Enum):
    """What became of the box."""

    PLACED = auto()
    RETURNED = auto()  # still at the pick station
    UNREACHABLE = auto()  # still at the pick station, and in need of another placement
    LOST = auto()
    STOPPED = auto()  # in the gripper, or nobody knows where: a person must look


@dataclass(frozen=True, kw_only=True)
class Job:
    """Names one placement of one box."""

    box_id: str
    pallet_id: str
    sequence: int
    decision: int = 0  # the planner's number for it; 0: it has none


@dataclass(frozen=True, kw_only=True)
class Report:
    """How a pick and place ended."""

    outcome: Outcome
    stage: Stage  # the one that failed, else the last
    reason: str = ""  # empty when every stage ran
    has_path: bool = False  # planning succeeded
    attempts: int = 0  # at planning
    planning_time: float = 0.0  # s, over all attempts
    planned_ahead: bool = False  # while the box before it was carried
    blended: bool = False  # and the arm ran on to it from that box's retreat
