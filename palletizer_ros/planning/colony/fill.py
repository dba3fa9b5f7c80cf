"""One pallet from boxes that may go in any order."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from random import Random

from ...model import Options, Size
from .._kernel import Item, Layout, Move, Networks, Packing
from ..budget import Budget
from ..patterns import lay_courses, layers_of, stack_run
from ..points import interlock_of, load_weights, regime_of
from ..site import Site
from .colony import Colony, rank
from .footprints import promising_footprints
from .sequence import lowest_first

WORK = 800_000  # for each box at effort 1
ROUNDS = 12
FRESH = 3  # the first rounds start from the empty pallet
FOOTPRINTS = 24

_Standing = Callable[[Packing], tuple[float, int]]


def fill_pallet(site: Site, items: Sequence[Item], options: Options, budget: Budget) -> list[Move]:
    """The moves of the best stack found; a move names its box by `kind`."""
    networks = load_weights(options.weights)[regime_of(site.rules, "offline")].networks
    if not site.arm.gripper_length:
        return _search(site, items, networks, options, budget)
    # A gripper is only in the way of a box that comes after a taller one, and here none has to.
    bare_arm = replace(site.arm, gripper_length=0, gripper_width=0)
    bare = Site(pallet=site.pallet, rules=site.rules, arm=bare_arm)
    return lowest_first(site, _search(bare, items, networks, options, budget), items, networks)


def _search(
    site: Site, items: Sequence[Item], networks: Networks, options: Options, budget: Budget
) -> list[Move]:
    random, runs = Random(options.seed), _runs(items)
    compact = options.objective == "bounding-box"
    footprints = [(site.pallet.length, site.pallet.width)]
    if compact:
        footprints = promising_footprints(site, items, FOOTPRINTS if options.effort else 4)

    colonies: list[Colony] = []
    for footprint in footprints:
        if colonies and budget.interrupted:
            break
        colony = Colony(
            site=site,
            items=items,
            footprint=footprint,
            networks=networks,
            interlock=interlock_of(site.rules, options),
            random=random,
            budget=budget,
        )
        colonies.append(colony)
        is_best = _scout(colony, site, runs, (*footprint, site.pallet.height), budget)
        if is_best and not compact:
            return colony.best.layout.moves

    # Weight or crush limits may have ended the pallet sooner than the caller expected.
    placed = max(len(colony.best.layout) for colony in colonies)
    budget.work = min(budget.work, 1.25 * WORK * options.effort * placed)

    standing = _compactness if compact else rank
    _race(colonies, standing, budget)
    _improve(colonies[0], budget, fresh_rounds=0 if compact else FRESH)
    return max((colony.best for colony in colonies), key=standing).layout.moves


def _scout(
    colony: Colony, site: Site, runs: list[list[Item]], bounds: Size, budget: Budget
) -> bool:
    """Give the colony its first stacks, and say whether nothing can be better."""
    for start in _layered_starts(site, runs, bounds, budget.cut_off):
        colony.scout(start)
    if len(runs) == 1 and _cannot_be_bettered(site, colony.best, runs[0][0], bounds):
        return True
    if not (len(colony.best.layout) and budget.interrupted):
        colony.scout()
        colony.scout_strongest_first()
    return False


def _race(colonies: list[Colony], standing: _Standing, budget: Budget) -> None:
    """Footprints race as moves do online: the worse half drops out after each heat."""
    while len(colonies) > 1 and budget.left:
        work = budget.left / (1 + math.ceil(math.log2(len(colonies)))) / len(colonies)
        for colony in colonies:
            colony.round(work, fresh=True)
        colonies.sort(key=lambda colony: standing(colony.best), reverse=True)
        del colonies[(len(colonies) + 1) // 2 :]


def _improve(colony: Colony, budget: Budget, fresh_rounds: int) -> None:
    for done in range(4 * ROUNDS):
        if not budget.left:
            break
        colony.round(budget.left / max(2, ROUNDS - done), fresh=done < fresh_rounds)


def _compactness(packing: Packing) -> tuple[float, int]:
    return (packing.layout.volume, -math.prod(packing.layout.extent))


def _runs(items: Sequence[Item]) -> list[list[Item]]:
    """The items by size, the size with most volume first, and in each the heaviest first."""
    by_size: dict[object, list[Item]] = defaultdict(list)
    for item in sorted(items, key=lambda item: -item.weight):
        by_size[item.shape].append(item)
    return sorted(by_size.values(), key=lambda run: -len(run) * run[0].volume)


def _layered_starts(
    site: Site, runs: list[list[Item]], bounds: Size, cut_off: float
) -> Iterator[list[Move]]:
    """Stacks of layer patterns to go on from: of the main size, and of all that fill a layer."""
    volumes = [len(run) * run[0].volume for run in runs]
    if volumes[0] >= 0.6 * min(sum(volumes), math.prod(bounds)):
        yield stack_run(site, runs[0], bounds, cut_off)
    layout, deck = Layout(site.rulebook), bounds[0] * bounds[1]
    for run in sorted(runs, key=lambda run: -run[0].strength) if len(runs) > 1 else []:
        if len(run) * run[0].volume < 0.85 * deck * run[0].lowest:
            continue
        layers = [layer for layer in layers_of(site, run[0], bounds) if layer.count <= len(run)]
        layer = max(layers, key=lambda layer: layer.count / layer.height, default=None)
        if layer and layer.count * run[0].volume >= 0.85 * deck * layer.height:
            count = min(len(run) // layer.count, (bounds[2] - layout.extent[2]) // layer.height)
            lay_courses(layout, run, layer.courses(count), cut_off)
    if len(layout):
        yield layout.moves


def _cannot_be_bettered(site: Site, packing: Packing, item: Item, bounds: Size) -> bool:
    """Whether upright boxes of one size fill their best layers, with none refused by a rule."""
    layers = layers_of(site, item, bounds)
    if len(layers) != 1:
        return False
    (layer,), placed = layers, len(packing.layout)
    wanted = min(placed + packing.waiting, layer.count * (bounds[2] // layer.height))
    lowest = math.ceil(placed / layer.count) * layer.height
    return placed >= wanted and packing.layout.extent[2] <= lowest
