"""Live: rounds of ants order and orient the boxes in sight."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from random import Random

from .._kernel import Item, Move, Packing
from ..budget import Budget
from .ants import BY_BOX, Column
from .pheromones import Pheromones

ROUNDS = 4
ROUTES = 3  # that go on to the race
LONGEST = 5  # moves in a route
REMEMBERED = 20  # placements; the trails of earlier ones have all but evaporated

_BRANCH = 300  # the work of one, roughly


def trails_of(laid: Iterable[tuple[Move, Item]], known: Sequence[Item], height: int) -> Pheromones:
    """What earlier decisions have left on the kinds in sight.

    Each decision's winner lays its trail along the move that was then made. So the trails follow
    from the pallet alone, and a restarted planner finds them as they were.
    """
    pheromones = Pheromones(height)
    for move, item in laid:
        turn = next((turn for turn in range(6) if item.turned(turn) == list(move.size)), 0)
        alike = {other.kind for other in known if other.shape == item.shape}
        pheromones.evaporate()
        pheromones.deposit([Move(move.position, move.size, 0, kind, turn) for kind in alike])
    return pheromones


def best_routes(
    start: Packing, known: Sequence[Item], pheromones: Pheromones, random: Random, budget: Budget
) -> list[list[Move]]:
    """Moves for all the known boxes but the last, by which the stack is then valued.

    After the first round, ants begin with a part of the best route, and go on by the trails of all
    the best so far.
    """
    length, placed = min(LONGEST, len(known) - 1), len(start.layout)
    unit = sum(item.volume for item in known) / len(known)
    found: list[tuple[float, list[Move]]] = []
    for done in range(ROUNDS if length > 1 else 0):
        if not budget.left:
            break
        kept = found[0][1][: random.randrange(length - 1)] if found else []
        ant = start.copy()
        ant.trails = pheromones.trails(item.kind for item in known)
        for move in kept:
            ant.apply(move)
        column = Column(ant, BY_BOX, unit=unit, cost=_BRANCH, random=random, budget=budget)
        work = budget.left / (ROUNDS - done) / (length - len(kept))
        for _ in range(length - len(kept)):
            if column.walking:
                column.step(work)
        if not column.walking:
            break  # no order places them all
        if all(abs(column.value - value) > 1e-3 * unit for value, _ in found):
            found.append((column.value, column.walking[0].moves[placed:]))
            found.sort(key=lambda entry: -entry[0])
        pheromones.evaporate()
        pheromones.deposit(found[0][1])
    return [route for _, route in found[:ROUTES]]
