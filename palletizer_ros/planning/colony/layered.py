"""Stacks of whole layers, for the ants to go on from."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...model import Size
from .._kernel import Item, Layout, Move
from ..patterns import lay_courses, layers_of, stack_run
from .job import Job


def layered_starts(job: Job, bounds: Size) -> Iterator[list[Move]]:
    """Layer patterns of the main size, and then of all the sizes that fill a layer."""
    site, runs, cut_off = job.site, _runs(job.items), job.budget.cut_off
    volumes = [len(run) * run[0].volume for run in runs]
    if volumes[0] >= 0.6 * min(sum(volumes), math.prod(bounds)):
        yield stack_run(site, runs[0], bounds, cut_off)
    layout, deck = Layout(site.rulebook), bounds[0] * bounds[1]
    for run in sorted(runs, key=lambda run: _depth(run[0]), reverse=True) if len(runs) > 1 else []:
        if len(run) * run[0].volume < 0.85 * deck * run[0].lowest:
            continue
        layers = [layer for layer in layers_of(site, run[0], bounds) if layer.count <= len(run)]
        layer = max(layers, key=lambda layer: layer.count / layer.height, default=None)
        if layer and layer.count * run[0].volume >= 0.85 * deck * layer.height:
            count = min(len(run) // layer.count, (bounds[2] - layout.extent[2]) // layer.height)
            lay_courses(layout, run, layer.courses(count), cut_off)
    if len(layout):
        yield layout.moves


def _runs(items: Sequence[Item]) -> list[list[Item]]:
    """The items by size, the size with most volume first, and in each the lowest first."""
    by_size: dict[object, list[Item]] = defaultdict(list)
    for item in sorted(items, key=_depth, reverse=True):
        by_size[item.shape].append(item)
    return sorted(by_size.values(), key=lambda run: -len(run) * run[0].volume)


def _depth(item: Item) -> tuple[tuple[int, int], float, float]:
    """Greater for a box that belongs lower."""
    return (item.tiers, item.strength, item.weight / item.volume)
