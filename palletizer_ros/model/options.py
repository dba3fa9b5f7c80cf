"""How to search."""

from __future__ import annotations

from dataclasses import dataclass

from .settings import check_settings, setting

MAX_PREVIEW = 100  # boxes
MAX_STATIONS = 8


@dataclass(frozen=True, kw_only=True)
class Options:
    """The same boxes and options give the same plan, unless `time_limit` cuts the search short."""

    mode: str = setting(
        str,
        "offline",
        "online: boxes come in the order given; offline: any order",
        choices=("offline", "online"),
    )
    preview: int = setting(
        int,
        1,
        "online: how many boxes are known, the one in hand included",
        low=1,
        high=MAX_PREVIEW,
    )
    buffer: int = setting(
        int, 1, "online: any of this many boxes may go first", low=1, high=MAX_PREVIEW
    )
    max_pallets: int | None = setting(int, None, "the most pallets to fill", low=1, high=1_000_000)
    objective: str = setting(
        str,
        "height",
        "offline, after most volume and fewest pallets: the lowest stack, or the fullest "
        "bounding box",
        choices=("height", "bounding-box"),
    )
    algorithm: str = setting(
        str,
        "tuned",
        "the planner; the other two are the paper's methods as published",
        choices=("tuned", "paper-point", "paper-aco"),
    )
    effort: float = setting(float, 1.0, "scales the search; 0 only scores", low=0, high=1000)
    time_limit: float | None = setting(
        float,
        None,
        "longest time for one decision (offline: for the order); the best so far is returned",
        unit="s",
        low=0.001,
        high=86_400,
    )
    seed: int = setting(int, 0, "seeds the search", low=0, high=2**31 - 1)
    weights: str | None = setting(
        str, None, "a weights file from `palletize tune`, in place of the shipped one"
    )
    interlock: float | None = setting(
        float,
        None,
        "how hard tuned tries to rest each box on two or more; unset: 1 with a size tolerance, "
        "and else 0",
        low=0,
        high=10,
    )
    open_pallets: int = setting(
        int, 1, "online: a box may go on any of this many pallets", low=1, high=MAX_STATIONS
    )
    split: str = setting(
        str,
        "fullest",
        "offline: how an order is shared among the fewest pallets: each as full as may be, even "
        "by weight, or with the fewest that mix SKUs",
        choices=("fullest", "even", "by-sku"),
    )

    def __post_init__(self) -> None:
        check_settings(self)

    @property
    def window(self) -> int:
        """How many waiting boxes an online decision sees: a box in the buffer is known too."""
        return max(self.preview, self.buffer)
