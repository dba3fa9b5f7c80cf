"""Boxes as rigid bodies, and the forces between them. Forces are in kilograms of weight."""

from __future__ import annotations

from dataclasses import dataclass, field

from .polygons import Point, Polygon, Rectangle


@dataclass(eq=False, kw_only=True)
class Body:
    """A box. One with no seats is held fast, as by the deck."""

    index: int
    weight: float
    centre: Point
    edges: tuple[int, int]  # mm along x and y
    limit: float  # the most that it may carry
    seats: list[Contact] = field(default_factory=list)  # under it
    burdens: list[Contact] = field(default_factory=list)  # on it
    firm: Polygon = ()  # where any load on it reaches the deck with no counterweight

    @property
    def carried(self) -> float:
        return sum(sum(contact.forces) for contact in self.burdens)


@dataclass(eq=False, kw_only=True)
class Contact:
    """Where one box presses on another, with a force at each corner."""

    upper: Body
    lower: Body | None  # None: the deck
    pad: Rectangle
    firm: Polygon  # the part of the pad that is firm in the lower box
    forces: list[float] = field(default_factory=lambda: [0.0] * 4)

    def press(self, point: Point, load: float) -> None:
        for corner, share in enumerate(self.pad.corner_shares(point)):
            self.forces[corner] += share * load


@dataclass(frozen=True)
class Collapse:
    """Why no forces hold the stack."""

    crushed: int | None = None  # the box that must carry too much; None: the stack topples
    load: float = 0.0  # kg on it, with the weight shared as well as can be
