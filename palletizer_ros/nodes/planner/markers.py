"""The picture for RViz."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, product

from geometry_msgs.msg import Pose
from std_msgs.msg import ColorRGBA, Header
from visualization_msgs.msg import Marker, MarkerArray

from ...cell.ledger import Ledger
from ...cell.station import Station
from ...model import Placement
from ..colours import colour_of
from ..conversions import point, vector
from .messages import Reuse

_DECK = 144  # mm thick, as a Euro pallet is
_SEAM = 3  # mm drawn between boxes, so that neighbours of one colour can be told apart
_MAX_LABEL = 24  # characters
_IDS = 100_000  # that a station has in each namespace

_Colour = tuple[float, float, float, float]
_WOOD, _WHITE, _GREY = (0.72, 0.56, 0.35, 1.0), (1.0, 1.0, 1.0, 1.0), (0.8, 0.8, 0.8, 0.6)
_GREEN, _BLUE, _RED = (0.1, 1.0, 0.3, 0.55), (0.2, 0.6, 1.0, 1.0), (1.0, 0.15, 0.1, 1.0)


class Picture:
    """Each kind of thing has its own marker namespace, which RViz can switch off."""

    def __init__(self, ledger: Ledger, frames: Sequence[str]) -> None:
        self._first_frame = frames[0]
        pairs = zip(ledger.stations, frames, strict=True)
        self._parts = [_StationPicture(ledger, station, frame) for station, frame in pairs]

    def __call__(self) -> MarkerArray:
        clear = Marker(header=Header(frame_id=self._first_frame), action=Marker.DELETEALL)
        return MarkerArray(markers=[clear, *(each for part in self._parts for each in part())])


class _StationPicture:
    def __init__(self, ledger: Ledger, station: Station, frame: str) -> None:
        self._ledger, self._station = ledger, station
        # With no stamp, RViz uses the frame's latest transform.
        self._header = Header(frame_id=frame)
        self._first_id = station.index * _IDS
        self._boxes = Reuse(self._box)

    def __call__(self) -> list[Marker]:
        station, markers = self._station, self._pallet()
        pairs = self._boxes(entry.placement for entry in station.load)
        for number, pair in enumerate(pairs, start=self._first_id):
            for marker in pair:
                marker.id = number
                markers.append(marker)
        if offer := self._ledger.outstanding_at(station):
            target = offer.placement
            markers.append(self._marker("target", Marker.CUBE, _GREEN, target.centre, target.size))
        if free := station.palletizer.free_points():
            markers.append(self._marker("free_points", Marker.SPHERE_LIST, _BLUE, size=(20,) * 3))
            markers[-1].points = [point(at) for at in free]
        return [*markers, *self._balance(), self._figures()]

    def _pallet(self) -> list[Marker]:
        length, width, height = size = self._ledger.pallet.size
        centre = (length / 2, width / 2, -_DECK / 2)
        return [
            self._marker("pallet", Marker.CUBE, _WOOD, centre, (length, width, _DECK)),
            self._frame("limits", _GREY, (length / 2, width / 2, height / 2), size),
        ]

    def _box(self, placement: Placement) -> tuple[Marker, Marker]:
        box, (x, y, _) = placement.box, placement.centre
        size = [max(edge - _SEAM, edge / 2) for edge in placement.size]
        cube = self._marker("boxes", Marker.CUBE, (*colour_of(box), 1.0), placement.centre, size)
        letters = min(40, min(placement.size[:2]) / 4)
        above = (x, y, placement.top + letters / 2)
        label = self._marker("labels", Marker.TEXT_VIEW_FACING, _WHITE, above, (0, 0, letters))
        label.text = box.id[-_MAX_LABEL:]
        return cube, label

    def _balance(self) -> list[Marker]:
        """The centre of gravity with a plumb line that shows above the stack, and its zone."""
        stack, zone = self._station.palletizer.stack, self._ledger.rules.cog_zone
        (length, width, _), (x, y, z) = stack.pallet.size, stack.centre_of_gravity
        top = stack.height + 100
        ball = self._marker("centre_of_gravity", Marker.SPHERE, _RED, (x, y, z), (60, 60, 60))
        line = self._marker(
            "centre_of_gravity", Marker.CYLINDER, _RED, (x, y, top / 2), (8, 8, top)
        )
        line.id += 1
        allowed = (length * zone, width * zone, 0)
        return [ball, line, self._frame("cog_zone", _RED, (length / 2, width / 2, top), allowed)]

    def _figures(self) -> Marker:
        ledger, station = self._ledger, self._station
        stack = station.palletizer.stack
        title = [
            station.deck.id,
            stack.order_id and f"({stack.order_id[-_MAX_LABEL:]})",
            "FULL" if ledger.why_full(station) else "",
            "" if ledger.is_in_service(station) else "OUT OF SERVICE",
        ]
        queue = "" if station.index else f", {len(ledger.waiting)} waiting"
        above = (stack.pallet.length / 2, stack.pallet.width / 2, stack.pallet.height + 300)
        marker = self._marker("figures", Marker.TEXT_VIEW_FACING, _WHITE, above, (0, 0, 90))
        # RViz draws a space very wide unless it is given the width, as scale.x.
        marker.scale.x = 0.04
        marker.text = (
            f"{' '.join(filter(None, title))}\n"
            f"{len(station.load)} boxes{queue}\n"
            f"fill {stack.fill:.0%}, {stack.height / 1000:.2f} m, {stack.weight:.0f} kg"
        )
        return marker

    def _frame(
        self, name: str, colour: _Colour, centre: Sequence[float], size: Sequence[float]
    ) -> Marker:
        """The edges of a cuboid."""
        marker = self._marker(name, Marker.LINE_LIST, colour, centre, (5, 0, 0))
        corners = sorted(set(product(*((-edge / 2, edge / 2) for edge in size))))
        marker.points = [
            point(end)
            for one, other in combinations(corners, 2)
            if sum(a != b for a, b in zip(one, other, strict=True)) == 1
            for end in (one, other)
        ]
        return marker

    def _marker(
        self,
        name: str,
        shape: int,
        colour: _Colour,
        centre: Sequence[float] = (0, 0, 0),
        size: Sequence[float] = (1, 1, 1),
    ) -> Marker:
        red, green, blue, alpha = colour
        return Marker(
            header=self._header,
            ns=name,
            id=self._first_id,
            type=shape,
            pose=Pose(position=point(centre)),
            scale=vector(size),
            color=ColorRGBA(r=red, g=green, b=blue, a=alpha),
            frame_locked=True,
        )
