"""The pallets, rules and arms that a regime is tuned for."""

from __future__ import annotations

from dataclasses import dataclass, replace
from random import Random

from ...model import Arm, Options, Pallet, Rules

_DECKS = ((1200, 800),) * 7 + ((1200, 1000), (1219, 1016), (800, 600))  # mm
_TIPPING = {"offline": 0.25, "loose": 0, "loose-tipping": 1}  # how often, in each regime
_GRIPPERS = ((300, 200),) * 6 + ((0, 0), (0, 0), (200, 150), (400, 250))  # mm


@dataclass(frozen=True, kw_only=True)
class Cell:
    """One cell's pallet, rules, arm and options."""

    pallet: Pallet
    rules: Rules
    arm: Arm
    options: Options


def varied_cell(regime: str, source: str, random: Random) -> Cell:
    """One of the many cells that the regime serves, for boxes from this source."""
    if regime in ("line", "moving-offline"):
        return _real_cell(regime == "line", random)
    return _exact_cell(regime, source, random)


def _real_cell(online: bool, random: Random) -> Cell:
    """With a gap, a gripper and a forklift, and nearly always with sizes that may be wrong."""
    length, width = random.choice(_DECKS)
    height = random.choice((1500, 1500, 1500, 1800, random.randint(1000, 2000))) if online else 2400
    is_exact = not online and random.random() < 0.2
    rules = Rules(
        gap=random.choice((0, 10) if is_exact else (10,) * 8 + (5, 15)),
        size_tolerance=0 if is_exact else 3,
        max_acceleration=random.choice((1.5,) * 7 + (0.5, 1.0, 2.0 if is_exact else 0.2)),
        max_overhang=random.choice((0.3, 1.0)),
        cog_zone=random.choice((0.5, 1.0, 1.0)),
        max_rise=random.choice((0,) * 7 + (700,)),
    )
    gripper_length, gripper_width = random.choice(_GRIPPERS)
    buffer = random.choice((1,) * 8 + (3, 3))
    return Cell(
        pallet=Pallet(length=length, width=width, height=height, max_weight=10_000),
        rules=rules,
        arm=Arm(gripper_length=gripper_length, gripper_width=gripper_width),
        options=Options(mode="online", buffer=buffer, preview=5 if buffer > 1 else 1),
    )


def _exact_cell(regime: str, source: str, random: Random) -> Cell:
    length, width = random.choice(_DECKS)
    height = random.choice((1500, 1500, 1800, 2000, random.randint(900, 2200)))
    if source == "grid":
        usual = random.random() < 0.85
        length, width, height = (1000 if usual else 100 * random.randint(7, 14) for _ in "xyz")
    is_loose = regime.startswith("loose")
    tipping = random.random() < _TIPPING.get(regime, 0.03)
    if regime == "offline":
        height = 2400
        if tipping:  # as when the search for the fullest bounding box tries a small footprint
            length, width = random.choice((600, 800, 1000, 1200)), random.choice((600, 800))
    rules = Rules(
        min_support=random.choice((0.7,) * 8 + (0.5, 0.85)),
        gap=random.choice((0,) * 9 + (10,)) if source != "grid" else 0,
        max_overhang=random.choice((0.3, 1.0)),
        cog_zone=random.choice((0.5, 1.0, 1.0)),
        tipping=tipping,
    )
    if is_loose:
        rules = replace(rules, min_support=0, max_overhang=random.choice((1,) * 9 + (0.3,)))
    elif regime == "moving":
        rules = replace(rules, max_acceleration=random.choice((0.5, 1.0, 1.5, 1.5, 1.5, 2.5)))
    buffer = random.choice((1, 1, 1, 1, 3, 5, 5) if is_loose else (1,) * 7 + (3, 3, 5))
    options = Options(mode="online", buffer=buffer, preview=5 if buffer > 1 else 1)
    pallet = Pallet(length=length, width=width, height=height, max_weight=10_000)
    return Cell(pallet=pallet, rules=rules, arm=Arm(), options=options)
