"""The online door: one pallet, and boxes as they come."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import islice

from ..model import Arm, Box, InputError, Options, Pallet, Placement, Rules, Stack, Unplaced
from ..model.fitting import rounded_for
from ..model.plan import check_unique_ids
from ._kernel import Item, Refusal
from .budget import stopped_by
from .online import Paper, Strategy, Tuned
from .site import Site
from .weights import load_weights, regime_of

HISTORY = 200  # boxes remembered


class Palletizer:
    """Decides where each box goes, knowing only the boxes that it has been shown.

    A decision depends on nothing but the constructor's arguments and the waiting boxes. Store
    `placements`, `history`, `unreachable` and `unsafe`, and a new `Palletizer` gives the same
    answers. One object is not for two threads at once; give the other a `copy()`.

    `unsafe` are ids among the `placements`. Such a box gets nothing more to carry, directly or
    through others, and may stick out of the pallet's space.
    """

    def __init__(
        self,
        pallet: Pallet = Pallet(),
        *,
        rules: Rules = Rules(),
        options: Options = Options(),
        arm: Arm = Arm(),
        placements: Iterable[Placement] = (),
        history: Iterable[Box] = (),
        unreachable: Iterable[Placement] = (),
        unsafe: Iterable[str] = (),
    ) -> None:
        self._options = options
        self._weights = load_weights(options.weights)[regime_of(rules, "online")]
        self._clear_site = Site(pallet=pallet, rules=rules, arm=arm)
        self._history = tuple(history)[-HISTORY:]
        self._past = tuple(map(self._clear_site.item, self._history))
        self._load(placements, tuple(unreachable), unsafe)

    @property
    def pallet(self) -> Pallet:
        return self._site.pallet

    @property
    def rules(self) -> Rules:
        return self._site.rules

    @property
    def arm(self) -> Arm:
        return self._site.arm

    @property
    def options(self) -> Options:
        return self._options

    @property
    def placements(self) -> tuple[Placement, ...]:
        return tuple(self._placed.values())

    @property
    def stack(self) -> Stack:
        return Stack(pallet=self.pallet, placements=self.placements)

    @property
    def history(self) -> tuple[Box, ...]:
        """The last boxes committed, on any pallet. Likely futures are drawn from them."""
        return self._history

    @property
    def unreachable(self) -> tuple[Placement, ...]:
        return self._unreachable

    @property
    def unsafe(self) -> frozenset[str]:
        return self._unsafe

    def place(self, box: Box) -> Placement | Unplaced:
        """Decide where the box goes and put it there, or say what blocks it."""
        answer = self.propose([box])
        if isinstance(answer, Placement):
            self.commit(answer)
        return answer

    def propose(
        self, waiting: Sequence[Box], *, stop: Callable[[], bool] | None = None
    ) -> Placement | Unplaced:
        """Choose one of the first `options.buffer` boxes, and its place. Changes nothing.

        Once `stop` returns true the search ends, with the best place so far.
        """
        seen = islice(waiting, self._options.window)
        known = [rounded_for(box, self.pallet, self.rules) for box in seen]
        if not known:
            raise InputError("no box is waiting")
        for box in known:
            self._check_new(box)
        seed = self._options.seed * 1_000_003 + len(self._placed)
        items = list(map(self._site.item, known))
        with stopped_by(stop):
            move = self._strategy.decide(items, self._past, self._options, seed)
        if isinstance(move, Refusal):
            reason = self._site.too_large(known[0]) or self._site.reason(move)
            return Unplaced(box=known[0], reason=reason)
        return self._site.placement(move, self._strategy.layout.grip_offset(move), known[move.slot])

    def commit(self, placement: Placement) -> None:
        """Record that a box is on the pallet, as proposed or as measured.

        It must lie within the pallet, where lowering it would leave it. The other rules are not
        checked, since the box is there whatever they say; `checking.check_stack` does that.
        """
        self._check_new(placement.box)
        item = _add(self._site, self._strategy, placement)
        self._placed[placement.box.id] = placement
        self._remember((placement.box,), (item,))

    def remove(self, box_id: str) -> Placement:
        """Take a box off the pallet."""
        if box_id not in self._placed:
            raise InputError(f"box {box_id!r} is not on the pallet")
        gone = self._placed[box_id]
        above = [p.box.id for p in self._placed.values() if _is_over(p, gone)]
        if above:
            raise InputError(f"box {box_id!r} is under {', '.join(map(repr, above[:5]))}")
        rest = [p for p in self._placed.values() if p is not gone]
        self._load(rest, self._unreachable, self._unsafe - {box_id})
        return gone

    def mark_unreachable(self, placement: Placement) -> None:
        """Until the pallet changes, offer no box a place whose centre lies inside this one."""
        self._load(self.placements, (*self._unreachable, placement), self._unsafe)

    def change_pallet(
        self, placements: Iterable[Placement] = (), *, unsafe: Iterable[str] = ()
    ) -> None:
        """Start a new pallet, which may arrive with boxes on it."""
        self._load(placements, (), unsafe)

    def never_fits(self, box: Box) -> str | None:
        """Why the box has no place even on an empty pallet; None if it has one."""
        site, box = self._clear_site, rounded_for(box, self.pallet, self.rules)
        if reason := site.too_large(box):
            return reason
        move = self._empty(site).decide([site.item(box)], (), _hasty(self._options), 0)
        return site.reason(move) if isinstance(move, Refusal) else None

    def resting_height(self, x: int, y: int, length: int, width: int) -> int:
        """Where a box with this footprint comes to rest, in mm."""
        x, y, _ = self._site.mirrored((x, y, 0), (length, width))
        return self._strategy.layout.resting_height(x, y, length, width)

    def free_points(self) -> list[tuple[int, int, int]]:
        """The corner nearest the start of each free space, in mm."""
        return sorted({self._site.mirrored(point) for point in self._strategy.points()})

    def copy(self) -> Palletizer:
        twin = copy.copy(self)
        twin._placed, twin._strategy = dict(self._placed), self._strategy.copy()
        return twin

    def _load(
        self,
        placements: Iterable[Placement],
        unreachable: tuple[Placement, ...],
        unsafe: Iterable[str],
    ) -> None:
        """Replace the pallet's contents, or change nothing if a placement is refused."""
        site = self._clear_site
        if unreachable:
            site = Site(pallet=site.pallet, rules=site.rules, arm=site.arm, unreachable=unreachable)
        placements, strategy = tuple(placements), self._empty(site)
        check_unique_ids(placement.box for placement in placements)
        unsafe = frozenset(unsafe)
        if absent := unsafe - {placement.box.id for placement in placements}:
            raise InputError(f"unsafe box {min(absent)!r} is not on the pallet")
        for placement in placements:
            _add(site, strategy, placement, unsafe=placement.box.id in unsafe)
        self._site, self._strategy, self._unreachable = site, strategy, unreachable
        self._placed = {placement.box.id: placement for placement in placements}
        self._unsafe = unsafe

    def _remember(self, boxes: Sequence[Box], items: Sequence[Item]) -> None:
        self._history = (*self._history, *boxes)[-HISTORY:]
        self._past = (*self._past, *items)[-HISTORY:]

    def _empty(self, site: Site) -> Strategy:
        tuned = self._options.algorithm == "tuned"
        return Tuned(site, self._weights.networks) if tuned else Paper(site)

    def _check_new(self, box: Box) -> None:
        if box.id in self._placed:
            raise InputError(f"box {box.id!r} is already on the pallet")


def rush(palletizer: Palletizer, waiting: list[Box]) -> None:
    """At effort 0, do what `propose` and `commit` would do, in one call to the kernel.

    The boxes placed leave `waiting`. It stops at a box that is hard to place, and leaves a window.
    """
    site, strategy = palletizer._site, palletizer._strategy
    if palletizer.options.effort or not isinstance(strategy, Tuned):
        return
    queue, boxes, items = list(map(site.item, waiting)), [], []
    for move, grip_offset in strategy.rush(queue, palletizer._past, palletizer.options):
        box = waiting.pop(slot := move.slot)
        palletizer._placed[box.id] = site.placement(move, grip_offset, box)
        boxes.append(box)
        items.append(queue.pop(slot))
    palletizer._remember(boxes, items)


@lru_cache(maxsize=8)
def _hasty(options: Options) -> Options:
    return replace(options, effort=0)


def _add(site: Site, strategy: Strategy, placement: Placement, *, unsafe: bool = False) -> Item:
    box = replace(placement.box, max_load=0) if unsafe else placement.box
    move, name, item = site.move(placement), box.id, site.item(box)
    (x, y, z), (dx, dy, _) = move.position, move.size
    length, width, height = site.pallet.size
    outside = min(x, y, z) < 0 or x + dx > length or y + dy > width or placement.top > height
    if outside and not unsafe:
        raise InputError(f"box {name!r} is outside the pallet")
    if (rest := strategy.layout.resting_height(x, y, dx, dy)) != z:
        raise InputError(f"box {name!r} is at a height of {z} mm, but would rest at {rest} mm")
    strategy.add(move, item)
    return item


def _is_over(upper: Placement, lower: Placement) -> bool:
    return upper.position[2] >= lower.top and all(
        abs(upper.centre[axis] - lower.centre[axis]) < (upper.size[axis] + lower.size[axis]) / 2
        for axis in (0, 1)
    )
