"""The planner node's own parameters, and which of all its parameters may change at run time."""

from __future__ import annotations

from dataclasses import dataclass

from ...cell.policy import Policy
from ...model import InputError, Options, settings_of
from ...model.settings import check_settings, setting

MAX_GOAL_SIZE = 10_000  # boxes in a plan_order goal
MAX_LOAD_SIZE = 2_000  # boxes on a pallet that arrives loaded


@dataclass(frozen=True, kw_only=True)
class Reporting:
    pallet_frame: str = setting(str, "pallet", "the name of the pallet's frame")
    approach_clearance: int = setting(
        int, 50, "how far above the stack a box is at approach_pose", unit="mm", low=0, high=2000
    )
    stall_time: float = setting(
        float,
        120.0,
        "diagnostics warn of a placement that is outstanding for longer",
        unit="s",
        low=0,
        high=86_400,
    )

    def __post_init__(self) -> None:
        check_settings(self)
        if not self.pallet_frame:
            raise InputError("pallet_frame must not be empty")


# None of these alters what the boxes on the pallet must obey, or who moves them.
CHANGEABLE = frozenset(
    entry.name for group in (Options, Policy) for entry in settings_of(group)
) - {"auto_confirm", "wait_for_disk"}
