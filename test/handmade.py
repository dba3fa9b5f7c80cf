"""Stacks laid out by hand, for tests that must not depend on the planner."""

from palletizer_ros.model import Box, Pallet, Placement, Plan, Rules, Stack

# Leaves only the rules that cannot be switched off.
LENIENT = Rules(min_support=0, max_overhang=1, cog_zone=1)


def put(name, position, size, weight=5.0, **details):
    length, width, height = size
    box = Box(id=name, length=length, width=width, height=height, weight=weight, **details)
    return Placement(box=box, position=position, size=size)


def stack_of(*placements, pallet=Pallet()):
    return Stack(pallet=pallet, placements=placements)


def plan_of(*placements, rules=Rules(), unplaced=()):
    return Plan(pallet=Pallet(), rules=rules, stacks=(stack_of(*placements),), unplaced=unplaced)


def tower(count, size=(200, 200, 300)):
    """Boxes t0, t1, ... on top of each other, near the middle of the deck."""
    return [put(f"t{n}", (500, 300, n * size[2]), size) for n in range(count)]
