"""Other packers, whose answers become plans for our checker to judge."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import packingsolver3d as solver
import py3dbp
from suites import Suite

from palletizer_ros import Box, Pallet, Placement, Plan, Stack, Unplaced
from palletizer_ros.model import Size

_FIRST_ANSWER = 60  # s more that PackingSolver may take, while it has no answer at all
_AT_ONCE = 1e-3
_MEMORY = 2048  # MiB; its search has no limit of its own


def with_py3dbp(suite: Suite, order: Sequence[Box]) -> Plan:
    """py3dbp knows none of the rules: it tips boxes and lets them float. It has no buffer."""
    online = suite.options.mode == "online"
    waiting = list(order) if online else sorted(order, key=lambda box: -box.volume)
    stacks: list[list[Placement]] = []
    while waiting and len(stacks) != suite.options.max_pallets:
        placements = _py3dbp_pallet(suite.pallet, waiting, online=online)
        if not placements:
            break
        stacks.append(placements)
        placed = {placement.box.id for placement in placements}
        waiting = [box for box in waiting if box.id not in placed]
    return _plan_of(suite, order, stacks)


def _py3dbp_pallet(pallet: Pallet, boxes: Sequence[Box], *, online: bool) -> list[Placement]:
    packer = py3dbp.Packer()
    target = py3dbp.Bin("pallet", *pallet.size, pallet.max_weight)
    target.format_numbers(3)
    placements = []
    for box in boxes:
        item = py3dbp.Item(box.id, *box.size, box.weight)
        item.format_numbers(3)
        packer.pack_to_bin(target, item)
        if target.items and target.items[-1] is item:
            x, y, z = map(int, item.position)
            dx, dy, dz = map(int, item.get_dimension())
            placements.append(Placement(box=box, position=(x, y, z), size=(dx, dy, dz)))
        elif online:
            break
    return placements


def with_packingsolver(suite: Suite, order: Sequence[Box], seconds: float) -> Plan:
    """PackingSolver's `box` solver, for `seconds` or until its first answer if that is later.

    It is told the pallet's size and weight limit and each box's orientations, which is all that
    it knows of. Its boxes are put down from the lowest up.
    """
    groups: dict[tuple[Size, float, tuple[Size, ...]], list[Box]] = defaultdict(list)
    for box in order:
        if sizes := _fitting(box, suite):
            groups[box.size, box.weight, sizes].append(box)
    if not groups:
        return _plan_of(suite, order, [])
    kinds = list(groups.values())
    instance = _instance(suite, kinds)
    algorithms = {}
    if instance.objective is solver.Objective.BIN_PACKING:
        # Left to choose, it may run only the second, which has no answer for some seconds.
        algorithms = {
            "use_sequential_single_knapsack": True,
            "use_sequential_value_correction": True,
        }
    result = solver.box.solve(
        instance,
        stop_when_unimproved_after=seconds,
        stop_when_unimproved_for=_AT_ONCE,
        stop_when_unimproved_ratio=_AT_ONCE,  # with a ratio, it waits for its first answer
        time_limit=seconds + _FIRST_ANSWER,
        memory_limit=_MEMORY,
        **algorithms,
    )
    stacks = [
        [
            Placement(
                box=kinds[at.item_type_id].pop(),
                position=_swapped((at.x, at.y, at.z)),
                size=_swapped((at.lx, at.ly, at.lz)),
            )
            for at in sorted(packed.placements, key=lambda at: (at.x, at.y, at.z))
            if at.x + at.lx <= suite.pallet.height
        ]
        for packed in result.bins
        for _ in range(packed.copies)
    ]
    return _plan_of(suite, order, stacks)


def _swapped(size: Size) -> Size:
    """Our z is PackingSolver's x, as it cannot minimise its z. The same swap goes both ways."""
    x, y, z = size
    return (z, y, x)


def _fitting(box: Box, suite: Suite) -> tuple[Size, ...]:
    """Its orientations on this pallet. A box that has none would leave the order with no answer."""
    if box.weight > suite.pallet.max_weight:
        return ()
    return tuple(
        size
        for size in box.orientations(tipping=suite.rules.tipping)
        if all(edge <= limit for edge, limit in zip(size, suite.pallet.size, strict=True))
    )


def _instance(suite: Suite, kinds: Sequence[Sequence[Box]]) -> solver.Instance:
    """With the objective that `Suite.score` rewards: few pallets, much volume, or little height."""
    pallet, boxes = suite.pallet, [box for kind in kinds for box in kind]
    height, copies = pallet.height, 1
    if suite.options.max_pallets is None:
        objective, copies = solver.Objective.BIN_PACKING, len(boxes)
    elif (
        sum(box.volume for box in boxes) > pallet.volume
        or sum(box.weight for box in boxes) > pallet.max_weight
    ):
        objective = solver.Objective.KNAPSACK
    else:
        # With the real limit, one box too many would mean no answer. What sticks out is left off.
        objective, height = solver.Objective.OPEN_DIMENSION_X, sum(max(box.size) for box in boxes)
    size = _swapped((pallet.length, pallet.width, height))
    return solver.Instance(
        bin_types=[solver.BinType(*size, copies=copies, maximum_weight=pallet.max_weight)],
        item_types=[_item_type(kind[0], len(kind), suite) for kind in kinds],
        objective=objective,
    )


def _item_type(box: Box, copies: int, suite: Suite) -> solver.ItemType:
    edges = dict(zip("XYZ", box.size, strict=True))
    by_size = {tuple(edges[axis] for axis in turn.value): turn for turn in solver.ALL_ROTATIONS}
    rotations = [by_size[_swapped(size)] for size in _fitting(box, suite)]
    return solver.ItemType(*box.size, weight=box.weight, copies=copies, rotations=rotations)


def _plan_of(suite: Suite, order: Sequence[Box], stacks: Sequence[Sequence[Placement]]) -> Plan:
    placed = {placement.box.id for stack in stacks for placement in stack}
    return Plan(
        pallet=suite.pallet,
        rules=suite.rules,
        arm=suite.arm,
        stacks=tuple(Stack(pallet=suite.pallet, placements=tuple(stack)) for stack in stacks),
        unplaced=tuple(
            Unplaced(box=box, reason="no room") for box in order if box.id not in placed
        ),
    )
