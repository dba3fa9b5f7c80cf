"""The parameters of `gazebo_node`, besides those that say which boxes come."""

from __future__ import annotations

from dataclasses import dataclass

from ...model.settings import check_settings, setting


@dataclass(frozen=True, kw_only=True)
class LineSettings:
    freeze: bool = setting(
        bool, False, "make each box static once it is confirmed: fast, but a stack cannot fall"
    )
    loose_pallets: int = setting(
        int, 0, "with freeze: so many pallets, the first, stay loose", low=0, high=1_000_000
    )
    holding_force: float = setting(
        float, 0.0, "the load at which the suction lets go; 0: never", unit="N", low=0, high=1e6
    )
    change_time: float = setting(
        float, 0.0, "how long it takes to change a pallet", unit="s", low=0, high=3600
    )
    buffer: int = setting(
        int, 1, "the planner's: so many boxes must be in the arm's reach", low=1, high=100
    )
    record_dir: str = setting(str, "", "a folder for report.json and poses.jsonl; empty: none")

    def __post_init__(self) -> None:
        check_settings(self)
