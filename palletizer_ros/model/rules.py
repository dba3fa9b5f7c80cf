"""What a stack must obey after every placement."""

from __future__ import annotations

from dataclasses import dataclass

from .settings import check_settings, setting
from .units import MAX_LENGTH


@dataclass(frozen=True, kw_only=True)
class Rules:
    """The rules that can be set.

    Others always hold: a box goes in straight down, the whole stack is in static equilibrium,
    and each box's own `max_load`, `upright_edges`, `stack_class`, `stop` and `order_id` are kept.
    """

    min_support: float = setting(
        float, 0.7, "share of a box's base that must be carried", low=0, high=1
    )
    contact_tolerance: int = setting(
        int, 5, "how much lower a top may be and still carry", unit="mm", low=0, high=100
    )
    max_overhang: float = setting(
        float, 0.3, "share of an edge that may stick out past its supports", low=0, high=1
    )
    cog_zone: float = setting(
        float,
        0.5,
        "central share of the deck in which the centre of gravity stays, pallet included",
        low=0,
        high=1,
    )
    gap: int = setting(int, 0, "space kept between neighbours", unit="mm", low=0, high=1000)
    tipping: bool = setting(bool, False, "boxes may lie on their side, except upright ones")
    max_acceleration: float = setting(
        float, 0.0, "sideways acceleration that the stack must stand", unit="m/s²", low=0, high=10
    )

    size_tolerance: int = setting(
        int, 0, "the most by which a box's given edge may be wrong", unit="mm", low=0, high=50
    )
    max_rise: int = setting(
        int,
        0,
        "how far a box's top may be above the mean height of the stack round it; 0: no limit",
        unit="mm",
        low=0,
        high=MAX_LENGTH,
    )
    deck_overhang: int = setting(
        int, 0, "how far a box may reach past each edge of the deck", unit="mm", low=0, high=500
    )

    def __post_init__(self) -> None:
        check_settings(self)
