"""Rectangles and convex polygons, seen from above."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..model import Placement

Point = tuple[float, float]
Polygon = Sequence[Point]  # convex, anticlockwise


class Rectangle(NamedTuple):
    left: float
    front: float
    right: float
    back: float

    @classmethod
    def under(cls, placement: Placement) -> Rectangle:
        (x, y, _), (length, width, _) = placement.position, placement.size
        return cls(x, y, x + length, y + width)

    @property
    def area(self) -> float:
        return (self.right - self.left) * (self.back - self.front)

    @property
    def corners(self) -> Polygon:
        left, front, right, back = self
        return ((left, front), (right, front), (right, back), (left, back))

    def grown(self, along_x: float, along_y: float) -> Rectangle:
        left, front, right, back = self
        return Rectangle(left - along_x, front - along_y, right + along_x, back + along_y)

    def moved(self, along_x: float, along_y: float) -> Rectangle:
        left, front, right, back = self
        return Rectangle(left + along_x, front + along_y, right + along_x, back + along_y)

    def within(self, other: Rectangle) -> Rectangle:
        return Rectangle(*map(max, self[:2], other[:2]), *map(min, self[2:], other[2:]))

    def holds(self, point: Point) -> bool:
        return self.left <= point[0] <= self.right and self.front <= point[1] <= self.back

    def corner_shares(self, point: Point) -> tuple[float, ...]:
        """How a unit load at `point` divides among the corners."""
        u = (point[0] - self.left) / (self.right - self.left)
        v = (point[1] - self.front) / (self.back - self.front)
        return ((1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v)


def clip(polygon: Polygon, window: Rectangle) -> Polygon:
    """The part of a polygon inside a rectangle."""
    for side, edge in enumerate(window):
        axis, inward = side % 2, 1 if side < 2 else -1
        kept: list[Point] = []
        for index, b in enumerate(polygon):
            a = polygon[index - 1]
            depth_a, depth_b = inward * (a[axis] - edge), inward * (b[axis] - edge)
            if depth_a * depth_b < 0:
                share = depth_a / (depth_a - depth_b)
                kept.append((a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])))
            if depth_b >= 0:
                kept.append(b)
        polygon = kept
    return polygon


def hull(points: Iterable[Point]) -> Polygon:
    """The smallest convex polygon around the points."""
    ordered = sorted(set(points))
    outline: list[Point] = []
    for sweep in (ordered, ordered[::-1]):
        chain: list[Point] = []
        for point in sweep:
            while len(chain) > 1 and _turn(chain[-2], chain[-1], point) <= 0:
                chain.pop()
            chain.append(point)
        outline += chain[:-1]
    return outline


def tripod(polygon: Polygon, point: Point) -> list[tuple[Point, float]]:
    """Three corners, and their shares of a unit load at `point`. Empty if it lies outside."""
    for index in range(2, len(polygon)):
        a, b, c = polygon[0], polygon[index - 1], polygon[index]
        opposite_b = _turn(a, point, c)
        if opposite_b < -1e-3:  # it lies in a later triangle, if in any
            continue
        whole = _turn(a, b, c)
        if whole > 1e-6:
            parts = (_turn(point, b, c), opposite_b, _turn(a, b, point))
            if min(parts) > -1e-10 * whole:
                return [(a, parts[0] / whole), (b, parts[1] / whole), (c, parts[2] / whole)]
    return []


def _turn(a: Point, b: Point, c: Point) -> float:
    """Twice the triangle's area; negative when clockwise."""
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
