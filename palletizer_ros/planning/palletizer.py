"""`Palletizer`: one pallet, and boxes as they come."""

from __future__ import annotations

import copy
from collections import deque
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice

from ..model import Arm, Box, InputError, Options, Order, Pallet, Placement, Rules, Stack, Unplaced
from ..model.fitting import rounded_for
from ..model.placement import is_over
from ..model.plan import check_unique_ids
from ._kernel import MEMORY, Item, Move, Refusal
from .futures import Expected, as_planned, expected_of
from .kinds import Kinds
from .paper import Paper
from .points import Explanation, load_weights
from .question import Question, Stop, question_of
from .site import Site
from .strategy import Strategy
from .tuned import Tuned

HISTORY = 200  # boxes remembered

_Decision = tuple[Placement, Move, Item]  # the same, for the caller and for the kernel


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
        self._options, self._window = options, options.window
        self._weights = load_weights(options.weights)
        self._clear_site = Site(pallet=pallet, rules=rules, arm=arm)
        self._unsearched: Strategy | None = None  # an empty pallet, once `never_fits` needs one
        self._history = deque(history, maxlen=HISTORY)
        self._past = deque(map(self._clear_site.item, self._history), maxlen=HISTORY)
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
    def volume(self) -> float:
        """Of the boxes on the pallet as they are planned, in mm³."""
        return self._strategy.layout.volume

    @property
    def order_id(self) -> str | None:
        """That of the boxes on the pallet; None while it is empty."""
        for placement in self._placed.values():
            return placement.box.order_id
        return None

    @property
    def history(self) -> tuple[Box, ...]:
        """The last boxes committed, on any pallet. Likely futures are drawn from them."""
        return tuple(self._history)

    @property
    def unreachable(self) -> tuple[Placement, ...]:
        return self._unreachable

    @property
    def unsafe(self) -> frozenset[str]:
        return self._unsafe

    def place(self, box: Box) -> Placement | Unplaced:
        """Decide where the box goes and put it there, or say what blocks it."""
        return self.place_next([box])

    def place_next(
        self,
        waiting: Iterable[Box],
        *,
        order: Order | None = None,
        shared: bool = False,
        stop: Stop = None,
    ) -> Placement | Unplaced:
        """As `propose`, and put the chosen box there."""
        decision = self._decide(waiting, order, shared, stop)
        if isinstance(decision, Unplaced):
            return decision
        self._record(*decision)
        return decision[0]

    def propose(
        self,
        waiting: Iterable[Box],
        *,
        order: Order | None = None,
        shared: bool = False,
        stop: Stop = None,
    ) -> Placement | Unplaced:
        """Choose one of the first `options.buffer` boxes, and its place. Changes nothing.

        Only boxes of the pallet's order are chosen, and `order` says what is still to come.
        `shared` says that a box with no place here may go on another pallet, so less room is kept.
        Once `stop` returns true the search ends, with the best place so far.
        """
        decision = self._decide(waiting, order, shared, stop)
        return decision if isinstance(decision, Unplaced) else decision[0]

    def check(self, placement: Placement) -> Placement | Unplaced:
        """The placement with its `grip_offset`, or the first rule that it would break."""
        site, layout, box = self._site, self._strategy.layout, placement.box
        self._check_new(box)
        if reason := site.too_large(box):
            return Unplaced(box=box, reason=reason)
        move = site.move(placement)
        if refusal := layout.check(move, site.placed_item(placement)):
            return Unplaced(box=box, reason=f"{refusal.name}: it breaks that rule there")
        return site.placement(move, layout, box)

    def commit(self, placement: Placement) -> None:
        """Record that a box is on the pallet, as proposed or as measured.

        It must lie within the pallet, where lowering it would leave it. The other rules are not
        checked, since the box is there whatever they say; `checking.check_stack` does that.
        """
        self._check_new(placement.box)
        move = self._site.resting_move(placement, self._strategy.layout)
        self._record(placement, move, self._site.placed_item(placement))

    def remember(self, box: Box) -> None:
        """Add to the history a box that went on another pallet of the same line."""
        self._history.append(box)
        self._past.append(self._site.item(box))
        self._strategy.recall(list(self._past)[-MEMORY:])

    def explain(
        self, placement: Placement, waiting: Iterable[Box] = (), *, shared: bool = False
    ) -> Explanation:
        """The fitness of a place for a box, and each feature behind it.

        Ask before the box is committed, and pass the `waiting` and `shared` that `propose` had.
        """
        if not isinstance(self._strategy, Tuned):
            raise InputError(f"{self._options.algorithm} has no features; only tuned has")
        box = placement.box
        known = self._in_sight(list(waiting) or [box])
        if box not in known:
            raise InputError(f"box {box.id!r} is not among the waiting boxes that are in sight")
        move = self._site.resting_move(placement, self._strategy.layout)
        move = Move(move.position, move.size, slot=known.index(box))
        question = replace(self._question(known, len(known), None), is_shared=shared)
        explanation = self._strategy.explain(question, move)
        if explanation is None:
            raise InputError(f"box {box.id!r} would be within the gap of another there")
        return explanation

    def remove(self, box_id: str) -> Placement:
        """Take a box off the pallet."""
        if box_id not in self._placed:
            raise InputError(f"box {box_id!r} is not on the pallet")
        gone = self._placed[box_id]
        above = [p.box.id for p in self._placed.values() if is_over(p, gone)]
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
        self._unsearched = self._unsearched or self._empty(site, replace(self._options, effort=0))
        move = self._unsearched.decide(Question(known=[site.item(box)], choices=1))
        return site.reason(move) if isinstance(move, Refusal) else None

    def doubt_about(self, box: Box) -> str | None:
        """A warning if the box is not the size of the last boxes of its SKU."""
        if not self.rules.size_tolerance:
            return None
        others = (other for other in self._history if other.sku == box.sku and other.id != box.id)
        return Kinds([*others, box], self.rules.size_tolerance).warnings.get(box.id)

    def resting_height(self, x: int, y: int, length: int, width: int) -> int:
        """Where a box with this footprint comes to rest, in mm."""
        x, y, _ = self._site.inward((x, y, 0), (length, width))
        return self._strategy.layout.resting_height(x, y, length, width)

    def free_points(self) -> list[tuple[int, int, int]]:
        """The corner nearest the start of each free space, in mm."""
        return sorted({self._site.outward(point) for point in self._strategy.points()})

    def copy(self) -> Palletizer:
        twin = copy.copy(self)
        twin._placed, twin._strategy = self._placed.copy(), self._strategy.copy()
        twin._history, twin._past = self._history.copy(), self._past.copy()
        return twin

    def _in_sight(self, waiting: Iterable[Box]) -> list[Box]:
        site, known = self._site, []
        for box in islice(waiting, self._window):
            self._check_new(box)
            known.append(rounded_for(box, site.pallet, site.rules))
        if not known:
            raise InputError("no box is waiting")
        return known

    def _decide(
        self, waiting: Iterable[Box], order: Order | None, shared: bool, stop: Stop
    ) -> _Decision | Unplaced:
        site, strategy, in_sight = self._site, self._strategy, self._in_sight(waiting)
        if (name := self.order_id) is None:
            name = order.id if order else in_sight[0].order_id
        known, choices = [], 0
        for place, box in enumerate(in_sight):
            if box.order_id == name and site.arm.can_lift(box):
                known.append(box)
                choices += place < self._options.buffer
        if not choices:
            return self._no_choice(in_sight[: self._options.buffer], name)
        expected = None
        if order and order.manifest:
            expected = expected_of(order, self.placements, known, site.rules.size_tolerance)
        if expected and expected.is_built and self._placed:
            return Unplaced(box=known[0], reason="follow: the plan has it on another pallet")
        if expected and (planned := as_planned(site, strategy.layout, expected, known[:choices])):
            return planned, site.move(planned), site.placed_item(planned)

        question = self._question(known, choices, expected)
        question.stop, question.is_shared = stop, shared
        move = strategy.decide(question)
        if isinstance(move, Refusal):
            return Unplaced(box=known[0], reason=site.too_large(known[0]) or site.reason(move))
        slot = move.slot
        placement = site.placement(move, strategy.layout, known[slot])
        item = site.placed_item(placement) if placement.size_tolerance else question.known[slot]
        return placement, move, item

    def _no_choice(self, buffer: list[Box], order_id: str) -> Unplaced:
        """Each box of the buffer is too heavy for the arm, or of another order."""
        for box in buffer:
            if box.order_id == order_id and (reason := self._site.too_large(box)):
                return Unplaced(box=box, reason=reason)
        return Unplaced(box=buffer[0], reason=f"order_id: the pallet is for order {order_id!r}")

    def _question(self, known: list[Box], choices: int, expected: Expected | None) -> Question:
        site = self._site
        if not (expected or site.rules.size_tolerance):
            return Question(list(map(site.item, known)), choices, self._past)
        history, placed = self.history, self.placements
        return question_of(site, history, self._past, placed, known, choices, expected)

    def _record(self, placement: Placement, move: Move, item: Item) -> None:
        self._strategy.add(move, item)
        self._placed[placement.box.id] = placement
        self._history.append(placement.box)
        self._past.append(item)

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
        placements, unsafe = tuple(placements), frozenset(unsafe)
        check_unique_ids(placement.box for placement in placements)
        placed = {placement.box.id: placement for placement in placements}
        if absent := unsafe - placed.keys():
            raise InputError(f"unsafe box {min(absent)!r} is not on the pallet")
        strategy = self._empty(site, self._options)
        for placement in placements:
            is_unsafe = placement.box.id in unsafe
            move = site.resting_move(placement, strategy.layout, may_stick_out=is_unsafe)
            if is_unsafe:
                placement = replace(placement, box=replace(placement.box, max_load=0))
            strategy.add(move, site.placed_item(placement))
        strategy.recall(list(self._past)[-MEMORY:])
        self._site, self._strategy, self._placed = site, strategy, placed
        self._unreachable, self._unsafe = unreachable, unsafe

    def _empty(self, site: Site, options: Options) -> Strategy:
        if options.algorithm == "tuned":
            return Tuned(site, options, self._weights)
        return Paper(site, options)

    def _check_new(self, box: Box) -> None:
        if box.id in self._placed:
            raise InputError(f"box {box.id!r} is already on the pallet")
