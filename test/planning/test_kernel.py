"""What the kernel keeps up box by box equals what is worked out afresh."""

from itertools import pairwise, product

import numpy as np
import pytest

from palletizer_ros import Arm, Pallet, Rules
from palletizer_ros.generated import generate
from palletizer_ros.planning._kernel import Move, Packing, Sight
from palletizer_ros.planning.points import load_weights
from palletizer_ros.planning.site import Site

PALLET = Pallet(length=900, width=700, height=1200)
RULES = [
    Rules(),
    Rules(gap=10, max_acceleration=1.5),
    Rules(min_support=0.3, tipping=True),
    Rules(gap=10, max_acceleration=1, size_tolerance=3),
]


def built(rules, seed):
    """A full pallet and its items. Each move is checked, and so tried and undone, as it goes."""
    site = Site(pallet=PALLET, rules=rules, arm=Arm())
    packing = Packing(site.rulebook, PALLET.size, load_weights()["supported"].networks)
    placed = []
    for item in map(site.item, generate(["cartons", "shop"][seed % 2], seed, 40)):
        move = packing.fittest_move([item], Sight(1, 1, 1, closed=False))
        if isinstance(move, Move):
            for shift in (-90, 0, 90):
                x, y, z = move.position
                packing.layout.check(Move((x + shift, y, z), move.size), item)
            packing.receive(move, item)
            placed.append(item)
    assert len(placed) > 10
    return packing, placed


def cells(packing, gap):
    """The deck, cut at every box's edges, and the height of each cell."""
    tops = [
        (x, y, x + dx + gap, y + dy + gap, z + dz)
        for (x, y, z), (dx, dy, dz) in ((m.position, m.size) for m in packing.layout.moves)
    ]
    xs = sorted({0, PALLET.length + gap, *(top[k] for top in tops for k in (0, 2))})
    ys = sorted({0, PALLET.width + gap, *(top[k] for top in tops for k in (1, 3))})
    heights = np.zeros((len(xs) - 1, len(ys) - 1), int)
    for x0, y0, x1, y1, z in tops:
        part = heights[xs.index(x0) : xs.index(x1), ys.index(y0) : ys.index(y1)]
        np.maximum(part, z, out=part)
    return xs, ys, heights


def maximal_spaces(xs, ys, heights):
    """Each rectangle that would have to rise to grow on any side."""
    walled = np.pad(heights, 1, constant_values=10**6)
    for left in range(1, len(xs)):
        columns = walled[left]
        for right in range(left + 1, len(xs) + 1):
            columns = np.maximum(columns, walled[right - 1])
            for back in range(1, len(ys)):
                z = 0
                for front in range(back + 1, len(ys) + 1):
                    z = max(z, columns[front - 1])
                    if min(columns[back - 1], columns[front]) > z and all(
                        walled[side, back:front].max() > z for side in (left - 1, right)
                    ):
                        yield [xs[left - 1], ys[back - 1], xs[right - 1], ys[front - 1], z]


@pytest.mark.parametrize(("rules", "seed"), list(product(RULES, range(2))))
def test_the_running_state_equals_a_fresh_one(rules, seed):
    packing, items = built(rules, seed)
    layout = packing.layout
    assert np.allclose(layout.loads(), layout.loads_afresh(items), rtol=1e-7, atol=1e-5)
    assert layout.volume == sum(item.volume for item in items)
    assert layout.extent == np.max([np.add(m.position, m.size) for m in layout.moves], 0).tolist()

    xs, ys, heights = cells(packing, rules.gap)
    assert sorted(packing.spaces()) == sorted(maximal_spaces(xs, ys, heights))
    faces = packing.faces()
    for (i, (x0, x1)), (j, (y0, y1)) in product(enumerate(pairwise(xs)), enumerate(pairwise(ys))):
        over = [z for a, b, c, d, z in faces if a <= x0 and x1 <= c and b <= y0 and y1 <= d]
        assert over == [heights[i, j]]
