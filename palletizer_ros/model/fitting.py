"""Which way to round a box that is no whole number of millimetres, on a given pallet.

Three 16 in cases span a 48 in deck, but three of 407 mm do not fit on 1219 mm. Edges that are
rounded down fit wherever the true ones do, so that is the rule for a footprint: each box is put at
a position of its own, and is then less than 1 mm too close to its neighbour. Errors in height add
up along a column and make a gripper press, so a height is rounded down only to keep a layer.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from .box import Box
from .pallet import Pallet
from .rules import Rules
from .units import INCH, NOISE

# A 48 in deck is called 1219 mm and is 1219.2, so a row may be this much longer than its deck.
SLACK = 0.25  # mm

_Span = tuple[float, int]  # mm: the room along one axis, and the gap between boxes along it


def rounded_for(box: Box, pallet: Pallet, rules: Rules) -> Box:
    """The same box, with each edge rounded so that what truly fits the pallet fits the plan."""
    if box.exact_size == box.size:
        return box
    along, across, above = pallet.exact_size
    overhang = 2 * rules.deck_overhang
    flat, upwards = [(along + overhang, rules.gap), (across + overhang, rules.gap)], [(above, 0)]
    length, width, height = box.exact_size
    if rules.tipping and not box.upright:
        length, width, height = (
            _rounded(edge, flat + upwards, prefer_down=True) for edge in box.exact_size
        )
    else:
        length = _rounded(length, flat, prefer_down=True)
        width = _rounded(width, flat, prefer_down=True)
        # Unlike heights in inches can add up to a limit in inches exactly.
        in_inches = _is_multiple(height, INCH / 16) or _is_multiple(height, INCH / 10)
        height = _rounded(height, upwards, prefer_down=in_inches and _is_multiple(above, INCH / 2))
    return replace(box, length=length, width=width, height=height)


def _rounded(edge: float, spans: Sequence[_Span], *, prefer_down: bool) -> int:
    """The rounding that keeps the number of such edges in a row, and else the preferred one."""
    down, up = max(1, math.floor(edge)), math.ceil(edge)
    loses_one = gains_one = False
    for room, gap in spans:
        truly = (room + SLACK + gap) // (edge + gap)
        loses_one |= (math.floor(room) + gap) // (up + gap) < truly
        gains_one |= (math.floor(room) + gap) // (down + gap) > truly
    return down if loses_one or (prefer_down and not gains_one) else up


def _is_multiple(length: float, step: float) -> bool:
    return abs(math.remainder(length, step)) <= NOISE
