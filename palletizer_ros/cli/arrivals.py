"""The boxes that came, against the manifest and the plan that was to be followed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from ..model import Box, Order, Placement, Plan
from ..model.fitting import rounded_for
from ..model.placement import misfit
from .batch import Job
from .console import counted, named


def comparisons(job: Job, plan: Plan) -> Iterator[str]:
    """A line for each of the two that was given."""
    if job.manifest:
        tolerance = plan.rules.size_tolerance
        tally = Order(manifest=tuple(job.manifest)).tally(job.boxes, size_tolerance=tolerance)
        came = len(job.manifest) - len(tally.missing)
        listed = counted(len(job.manifest), "box", "boxes")
        yield f"Manifest: {came} of {listed} came{_odd(missing=tally.missing, extra=tally.extra)}"
    if job.follow:
        yield _against_plan(job.boxes, job.follow, plan)


def _against_plan(boxes: Sequence[Box], followed: Plan, built: Plan) -> str:
    planned = {placement.box.id: placement for _, placement in followed.sequence}
    known = {*planned, *(left.box.id for left in followed.unplaced)}
    came, tolerance = {box.id for box in boxes}, built.rules.size_tolerance

    def has_changed(box: Box) -> bool:
        size = rounded_for(box, built.pallet, built.rules).size
        own = planned[box.id].box
        is_alike = sorted(box.exact_size) == sorted(own.exact_size)
        return not is_alike and misfit(sorted(size), sorted(own.size)) > tolerance

    odd = _odd(
        missing=[placement.box for name, placement in planned.items() if name not in came],
        extra=[box for box in boxes if box.id not in known],
        resized=[box for box in boxes if box.id in planned and has_changed(box)],
    )
    places = f"{_as_planned(followed, built)} of {counted(len(planned), 'box', 'boxes')}"
    return f"Followed: {places} went where the plan had them{odd}"


def _as_planned(followed: Plan, built: Plan) -> int:
    """Pallets may be finished in any order, so each stands for the one that it is most like."""
    planned = {placement.box.id: (index, placement) for index, placement in followed.sequence}
    tolerance = built.rules.size_tolerance
    kept: Counter[tuple[int, int]] = Counter()
    for index, placement in built.sequence:
        if placement.box.id in planned:
            planned_index, wanted = planned[placement.box.id]
            kept[planned_index, index] += _is_at(placement, wanted, tolerance)
    total, paired_planned, paired_built = 0, set(), set()
    for (planned_index, index), count in kept.most_common():
        if planned_index not in paired_planned and index not in paired_built:
            total += count
            paired_planned.add(planned_index)
            paired_built.add(index)
    return total


def _is_at(placement: Placement, wanted: Placement, tolerance: int) -> bool:
    """The same corner, and turned the same way. Errors in height add up, so a layer will do."""
    return (
        misfit(placement.position[:2], wanted.position[:2]) <= tolerance
        and 2 * abs(placement.position[2] - wanted.position[2]) < wanted.size[2]
        and misfit(placement.size, wanted.size) <= tolerance
    )


def _odd(*, missing: Sequence[Box], extra: Sequence[Box], resized: Sequence[Box] = ()) -> str:
    kinds = {"missing": missing, "extra": extra, "of another size": resized}
    told = [
        f"; {len(boxes)} {kind}: {named([box.id for box in boxes])}"
        for kind, boxes in kinds.items()
        if boxes
    ]
    return "".join(told) or "; none missing, none extra"
