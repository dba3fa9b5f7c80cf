"""The episodes that a regime is tuned on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from random import Random

from ...generated import as_measured, draw
from ...model import Box
from .._kernel import MEMORY, Item, Networks, Packing, Sight
from ..points import interlock_of
from ..site import Site
from .cells import Cell, varied_cell

_STREAM = 400  # boxes in a generated order, of which an episode takes a random stretch
_POOL = 1500  # generated orders of each family
_MEASURED_POOL = 200  # the same where sizes may be wrong, as those take long to make
_SMALL_FIRST = 0.25  # of the generated grocery streams: large crates come late, and unannounced
_MOVING_DENSITY = 0.85  # that a stack for a forklift reaches, against one that stands still
_BREADTH = 14  # kinds scored at each move
_MOVING_BREADTH = 6  # the same for moving-offline, whose moves cost most

# How often each source of boxes comes up; "given" are the user's orders.
_MIXES = {
    "loose": {"grid": 88, "cartons": 4, "crates": 5, "given": 3},
    "loose-tipping": {"grid": 88, "cartons": 4, "crates": 5, "given": 3},
    "supported": {"grid": 4, "cartons": 10, "crates": 46, "given": 40},
    "several": {"cartons": 15, "crates": 10, "given": 75},
    "moving": {"grid": 4, "cartons": 16, "crates": 20, "given": 60},
    "line": {"cartons": 12, "crates": 8, "shop": 3, "given": 77},
    "offline": {"grid": 3, "cartons": 7, "crates": 65, "given": 25},
    "moving-offline": {"cartons": 5, "crates": 17, "shop": 3, "given": 75},
}


class Curriculum:
    """Deals out episodes: for one `cell`, or for a spread of them when there is none."""

    def __init__(
        self, *, regime: str, orders: Sequence[Sequence[Box]], cell: Cell | None, seed: int
    ) -> None:
        self._regime, self._orders, self._cell = regime, orders, cell
        self._random = Random(seed)
        self._is_offline = regime.endswith("offline")
        self.is_patient = regime == "several"  # a box with no place goes to another pallet
        self._mix = {name: share for name, share in _MIXES[regime].items() if name != "given"}
        if orders:
            self._mix = {"given": 1} if cell else _MIXES[regime]
        self._lengths = [len(order) for order in orders]
        self._items: dict[tuple[str, int, bool, int], list[Item]] = {}

    def episode(self, networks: Networks) -> Packing:
        """An empty pallet, and the boxes that will come to it."""
        random = self._random
        source = random.choices(list(self._mix), list(self._mix.values()))[0]
        cell = self._cell or varied_cell(self._regime, source, random)
        site = Site(pallet=cell.pallet, rules=cell.rules, arm=cell.arm)
        length, width, height = site.size
        if self._is_offline:
            queue = self._order(source, site)
            # A ceiling that the order only just fits under, or a pallet that it overfills.
            density = random.uniform(0.75, 1.0) if random.random() < 0.9 else random.uniform(1, 2)
            density *= _MOVING_DENSITY if self._regime == "moving-offline" else 1
            needed = sum(item.volume for item in queue) / (length * width * density)
            height = min(height, int(needed) + 1)
            past: list[Item] = []
            buffer = window = len(queue)
        else:
            queue = self._stream(
                source, site, (1.45 if self.is_patient else 1.1) * cell.pallet.volume
            )
            past = queue[-MEMORY:] if random.random() < 0.3 else []
            buffer, window = cell.options.buffer, cell.options.window
        packing = Packing(site.rulebook, (length, width, height), networks)
        packing.recall(past)
        interlock = interlock_of(cell.rules, cell.options)
        breadth = _MOVING_BREADTH if self._regime == "moving-offline" else _BREADTH
        packing.expect(queue, Sight(buffer, window, breadth, self._is_offline, interlock))
        return packing

    def _stream(self, source: str, site: Site, volume: float) -> list[Item]:
        """A stretch of one order, and more of others until they would overfill the pallet."""
        stream: list[Item] = []
        while volume > 0 or len(stream) < 2 * MEMORY:
            items = self._pick(source, site)
            stretch = (
                items[self._random.randrange(len(items)) :][:200] if len(items) > 200 else items
            )
            stream += stretch
            volume -= sum(item.volume for item in stretch)
        if source == "crates" and self._random.random() < _SMALL_FIRST:
            count = self._random.randint(8, 40)
            stream[:count] = sorted(stream[:count], key=lambda item: item.shape[0] * item.shape[1])
        return stream

    def _order(self, source: str, site: Site) -> list[Item]:
        """Up to a pallet or so of one order's boxes, shuffled."""
        random = self._random
        items = self._pick(source, site)
        least = 0.35 if self._regime == "moving-offline" else 0.3
        volume = site.pallet.volume * random.uniform(least, 0.7)
        order = []
        for item in items[random.randrange(max(1, len(items) - 200)) :][:150]:
            order.append(item)
            if (volume := volume - item.volume) < 0:
                break
        random.shuffle(order)
        return order

    def _pick(self, source: str, site: Site) -> list[Item]:
        given = source == "given"
        if given:
            index = self._random.choices(range(len(self._orders)), self._lengths)[0]
        else:
            index = self._random.randrange(_MEASURED_POOL if site.rules.size_tolerance else _POOL)
        key = (source, index, site.rules.tipping, site.rules.size_tolerance)
        if key not in self._items:
            # Negative seeds keep these apart from the benchmark's orders.
            boxes = self._orders[index] if given else draw(source, -1 - index, _STREAM)
            distinct = {id(box): box for box in boxes}
            if not given and source != "grid" and index % 4 == 0:
                distinct = {name: self._crushable(box) for name, box in distinct.items()}
            if site.rules.size_tolerance:
                order = [distinct[id(box)] for box in boxes]
                self._items[key] = site.items(self._as_given(order, site, index, given))
            else:
                items = {name: site.item(box) for name, box in distinct.items()}
                self._items[key] = [items[id(box)] for box in boxes]
        return self._items[key]

    def _as_given(self, order: list[Box], site: Site, index: int, given: bool) -> list[Box]:
        """Orders come from a catalogue. On a line, a scanner measures their boxes anew."""
        if self._is_offline or (given and self._cell):
            return order
        return list(as_measured(order, index, error=site.rules.size_tolerance - 1))

    def _crushable(self, box: Box) -> Box:
        """The box with a crush limit of about 0.5 N/cm², which varies widely."""
        limit = box.length * box.width / 2000 * self._random.lognormvariate(0, 0.9)
        return replace(box, max_load=round(limit))
