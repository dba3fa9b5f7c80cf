"""How the cell runs, apart from where boxes go."""

from __future__ import annotations

from dataclasses import dataclass

from ..model.settings import check_settings, setting

MAX_WAITING = 10_000  # boxes


@dataclass(frozen=True, kw_only=True)
class Policy:
    auto_confirm: bool = setting(
        bool, False, "take each placement as done at once; for a planner with no arm"
    )
    auto_change_pallet: bool = setting(
        bool, False, "begin a new pallet as soon as one is full, with no call to change_pallet"
    )
    finish_early: float = setting(
        float,
        0.0,
        "once the last pallet with room has this fill, finish an older one; 0: never",
        low=0,
        high=1,
    )
    max_waiting: int = setting(
        int, MAX_WAITING, "the most boxes in the queue", low=1, high=MAX_WAITING
    )
    pose_tolerance: int = setting(
        int,
        5,
        "how far a measured box may be moved in the record to keep the rules",
        unit="mm",
        low=0,
        high=50,
    )
    angle_tolerance: float = setting(
        float, 0.06, "how far out of square a measured box may lie", unit="rad", low=0, high=0.3
    )
    warn_distance: int = setting(
        int,
        25,
        "a measured box that is farther from its target gets a warning",
        unit="mm",
        low=0,
        high=10_000,
    )
    wait_for_disk: bool = setting(
        bool, False, "answer only once the disk has the entry, not just the operating system"
    )
    keep_pallets: int = setting(
        int, 100, "how many finished pallets, and their ids, the journal keeps", low=1, high=10_000
    )
    plan_dir: str = setting(
        str, "", "a folder in which each finished pallet is saved as a plan; empty: none"
    )

    def __post_init__(self) -> None:
        check_settings(self)
