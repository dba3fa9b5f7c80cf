"""Whether pushing forces at the contacts can hold a stack, box after box.

A set of forces that holds the stack so far is kept as proof. Most boxes extend it with no
solver: their weight has a way down to the deck that needs no counterweight, and forces add up.
For the others, a few Newton steps shift the forces beneath. Failing that, a linear program shares
them out anew, first among the boxes beneath and then among all that are connected. Short of a box
that plainly falls, only that last program can condemn a stack.

Under sideways acceleration every force is parallel to the tilted gravity. Each contact and
centre is then projected along that direction onto the deck, which gives the upright problem.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from operator import attrgetter

from .bodies import Body, Collapse, Contact
from .layout import Layout
from .polygons import Point, Rectangle, clip, hull, tripod

GRAVITY = 9.81  # m/s²
DIRECTIONS = {"+x": (1, 0), "-x": (-1, 0), "+y": (0, 1), "-y": (0, -1)}

LIGHTEST = 0.001  # kg; a box of unknown weight can still fall
_MAX_INSET = 10  # mm
# After this many faults only the boxes beneath are tried: the stack has failed whatever follows,
# and solving thousands of boxes for each further fault would take many minutes.
_THOROUGH = 10
_INDEX = attrgetter("index")
_NEAR = 4  # boxes down


class Statics:
    """One stack under one gravity. Crush limits count only when the pallet stands still."""

    def __init__(self, layout: Layout, acceleration: float = 0, direction: str = "+x") -> None:
        self._layout = layout
        self._moving = acceleration > 0
        self._tilt = [step * acceleration / GRAVITY for step in DIRECTIONS[direction]]
        self._bodies: list[Body] = []
        self._unproven: list[Body] = []  # their weights are not yet in the forces
        self._held = 0

    def add_next(self) -> None:
        """Put down the layout's next box."""
        body = self._body(len(self._bodies))
        self._bodies.append(body)
        for contact in body.seats:
            if contact.lower:
                contact.lower.burdens.append(contact)
        if body.seats and not _send_down(body):
            self._unproven.append(body)

    def collapse(self) -> Collapse | None:
        """None if the boxes put down so far can stand."""
        if not self._unproven:
            return None
        if any(map(_falls_alone, self._unproven)):
            return Collapse()
        from .shifting import shift  # SciPy is slow to load, and most stacks never need it

        if any(map(shift, self._widening())):
            self._unproven.clear()
            return None
        from .forces import share_out

        # Beneath many boxes lies most of the stack, and trying that first would save nothing.
        beneath = _linked(self._unproven, upwards=len(self._unproven) > 1)
        outcome = share_out(beneath)
        if outcome and self._held < _THOROUGH:
            connected = _linked(beneath, upwards=True)
            outcome = share_out(connected) if len(connected) > len(beneath) else outcome
        if outcome is None:
            self._unproven.clear()
        return outcome

    def _widening(self) -> Iterator[list[Body]]:
        """Ever more of the boxes that could take up the new weight."""
        yield _ways_down(self._unproven)
        yield _linked(self._unproven, upwards=False)
        if self._held < _THOROUGH:
            yield _linked(self._unproven, upwards=True)

    def hold_last(self) -> None:
        """Fix the last box in the air, so that one fault is not blamed on all that follow."""
        body = self._bodies[-1]
        if body in self._unproven:
            self._unproven.remove(body)
            self._held += 1
            for contact in body.seats:
                if contact.lower:
                    contact.lower.burdens.remove(contact)
            body.seats.clear()

    def _body(self, index: int) -> Body:
        placement = self._layout.placements[index]
        box, (x, y, z), level = placement.box, placement.centre, placement.position[2]
        tilt_x, tilt_y = self._tilt
        body = Body(
            index=index,
            weight=max(box.weight, LIGHTEST),
            centre=(x + tilt_x * z, y + tilt_y * z),
            edges=placement.size[:2],
            limit=math.inf if self._moving or box.max_load is None else box.max_load,
        )
        areas: list[tuple[Body | None, Rectangle]]
        areas = [(self._bodies[lower], area) for lower, area in self._layout.seats[index]]
        # At rest, nothing can tip a box that is wholly on the deck.
        on_deck = self._layout.on_deck(index)
        if on_deck and (self._moving or on_deck != self._layout.footprints[index]):
            areas = [(None, on_deck)]
        for lower, area in areas:
            pad = inset(area).moved(tilt_x * level, tilt_y * level)
            firm = clip(lower.firm, pad) if lower and lower.seats else pad.corners
            body.seats.append(Contact(upper=body, lower=lower, pad=pad, firm=firm))
        body.firm = hull(point for contact in body.seats for point in contact.firm)
        return body


def inset(area: Rectangle) -> Rectangle:
    """Cardboard gives way at an edge, so the outer tenth of a contact bears nothing."""
    length, width = area.right - area.left, area.back - area.front
    return area.grown(-min(length / 10, _MAX_INSET), -min(width / 10, _MAX_INSET))


def _falls_alone(body: Body) -> bool:
    """Nothing holds it down, and its centre is clearly outside its contacts."""
    reach = hull(corner for contact in body.seats for corner in contact.pad.grown(1, 1).corners)
    return not body.burdens and not tripod(reach, body.centre)


def _send_down(new: Body) -> bool:
    """Add a box's weight to the forces, if it can reach the deck unaided and crush nothing."""
    arriving: dict[Body, list[tuple[Point, float]]] = defaultdict(list)
    arriving[new].append((new.centre, new.weight))
    steps: list[tuple[Contact, Point, float]] = []
    while arriving:
        body = max(arriving, key=_INDEX)  # nothing more can arrive on the latest
        loads = arriving.pop(body)
        total = moment_x = moment_y = 0.0
        for (x, y), load in loads:
            total += load
            moment_x += x * load
            moment_y += y * load
        if body is not new and body.limit < math.inf and body.carried + total > body.limit:
            return False
        if not body.seats:
            continue
        shares = _shares(body, (moment_x / total, moment_y / total))
        if not shares:
            return False
        for contact, point, share in shares:
            steps.append((contact, point, share * total))
            if contact.lower:
                arriving[contact.lower].append((point, share * total))
    for contact, point, load in steps:
        contact.press(point, load)
    return True


def _shares(body: Body, point: Point) -> list[tuple[Contact, Point, float]]:
    """Pass a unit load through a box: straight on where it can, else to three firm points."""
    for contact in body.seats:
        if contact.pad.holds(point) and tripod(contact.firm, point):
            return [(contact, point, 1.0)]
    owners = {corner: contact for contact in body.seats for corner in contact.firm}
    return [(owners[at], at, share) for at, share in tripod(body.firm, point) if share > 1e-12]


def _ways_down(start: list[Body]) -> list[Body]:
    """These boxes, those near them, and the chains of most loaded seats from there to the deck."""
    found = set(start)
    for _ in range(_NEAR):
        found |= {seat.lower for body in found for seat in body.seats if seat.lower}
    frontier = list(found)
    while frontier:
        seats = frontier.pop().seats
        lower = max(seats, key=lambda seat: sum(seat.forces)).lower if seats else None
        if lower and lower not in found:
            found.add(lower)
            frontier.append(lower)
    return sorted(found, key=lambda body: body.index)


def _linked(start: list[Body], *, upwards: bool) -> list[Body]:
    """These boxes and all that carry them; with `upwards`, all that those carry too."""
    found, frontier = set(start), list(start)
    while frontier:
        body = frontier.pop()
        touching = [contact.lower for contact in body.seats if contact.lower]
        if upwards:
            touching += [contact.upper for contact in body.burdens]
        frontier += set(touching) - found
        found.update(touching)
    return sorted(found, key=lambda body: body.index)
