"""What an order's manifest, or its plan, says about one pallet's future."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ...model import Box, Order, Placement, Plan
from ...model.placement import is_over, misfit
from .._kernel import Layout
from ..site import Site

_LATE = 3  # steps by which a box may be overdue and still be expected
_DISORDER = 0.3  # the share of overdue boxes at which a plan's sequence is no longer believed


@dataclass(frozen=True, kw_only=True)
class Expected:
    """`coming` are the boxes after those in sight. The rest is empty where no plan is followed."""

    coming: tuple[Box, ...]
    in_sequence: bool = False
    places: tuple[Placement, ...] = ()  # all of the stack that this pallet follows
    open_places: tuple[Placement, ...] = ()  # those that no box has taken
    is_on_plan: bool = False  # every box on the pallet is in one of those places
    is_built: bool = False  # that stack is all but done, and the boxes in sight are for another


def expected_of(
    order: Order, placed: Sequence[Placement], known: Sequence[Box], size_tolerance: int
) -> Expected | None:
    """None if nothing is known of the order but its boxes so far."""
    if order.follow and _unbuilt(order.follow, order.gone):
        return _by_plan(order, order.follow, placed, known)
    if not order.manifest:
        return None
    present = [*(placement.box for placement in placed), *known]
    tally = order.tally(present, size_tolerance=size_tolerance)
    # A manifest that the boxes have outrun, or that is of other boxes, says nothing of the rest.
    if len(tally.extra) > max(2, _DISORDER * (len(present) + len(order.gone))):
        return None
    return Expected(coming=tally.missing)


def as_planned(
    site: Site, layout: Layout, expected: Expected, boxes: Sequence[Box]
) -> Placement | None:
    """The first box that can take its own place, for as long as nothing has left the plan."""
    if not expected.is_on_plan:
        return None
    by_id, tolerance = {box.id: box for box in boxes}, site.rules.size_tolerance
    for index, place in enumerate(expected.open_places):
        box = by_id.get(place.box.id)
        if not box or any(is_over(place, lower) for lower in expected.open_places[:index]):
            continue
        ways = box.orientations(tipping=site.rules.tipping)
        if any(misfit(way, place.size) <= tolerance for way in ways):
            move = site.move(place)
            placement = site.placement(move, layout, box)
            if not layout.check(move, site.placed_item(placement)):
                return placement
    return None


def stack_followed(plan: Plan, boxes: Sequence[Box], gone: Sequence[Box]) -> int | None:
    """The index of the stack that has most of these boxes, among those still to be built."""
    ids = {box.id for box in boxes}
    votes = {
        index: sum(placement.box.id in ids for placement in plan.stacks[index].placements)
        for index in _unbuilt(plan, gone)
    }
    return max((index for index in votes if votes[index]), key=votes.__getitem__, default=None)


def _unbuilt(plan: Plan, gone: Sequence[Box]) -> list[int]:
    """A box that comes after its pallet has left must not begin that pallet again."""
    ids = {box.id for box in gone}
    return [
        index
        for index, stack in enumerate(plan.stacks)
        if 2 * sum(placement.box.id in ids for placement in stack.placements)
        < len(stack.placements)
    ]


def _by_plan(
    order: Order, plan: Plan, placed: Sequence[Placement], known: Sequence[Box]
) -> Expected:
    here = [placement.box for placement in placed]
    come = {box.id for box in (*order.gone, *here, *known)}
    index = stack_followed(plan, here, order.gone)
    if index is None:
        index = stack_followed(plan, known[:1], order.gone)
    if index is None:
        index = _unbuilt(plan, order.gone)[0]
    places = plan.stacks[index].placements
    steps = [step for step, placement in enumerate(places) if placement.box.id in come]
    due = max(steps, default=-1) - _LATE
    absent = [(step, p.box) for step, p in enumerate(places) if p.box.id not in come]
    overdue = sum(step < due for step, _ in absent)
    in_sequence = overdue <= max(2, _DISORDER * len(steps))
    coming = [box for step, box in absent if step >= due or not in_sequence]
    if len(plan.stacks) == 1:
        coming += [left.box for left in plan.unplaced if left.box.id not in come]
    spots = {(placement.position, placement.size) for placement in places}
    taken = {(placement.position, placement.size) for placement in placed}
    later = set(_unbuilt(plan, order.gone)) - {index}
    others = {p.box.id for stack, p in plan.sequence if stack in later}
    return Expected(
        coming=tuple(coming),
        in_sequence=in_sequence,
        places=places,
        open_places=tuple(p for p in places if (p.position, p.size) not in taken),
        is_on_plan=taken <= spots,
        is_built=len(absent) <= max(2, len(places) // 10)
        and all(box.id in others for box in known),
    )
