"""An order in which the gripper can build a stack that was found without thought for it."""

from __future__ import annotations

import time
from dataclasses import replace

from .. import _kernel
from .._kernel import Packing
from ..site import Site
from .castes import BREADTH
from .job import Job


def for_the_gripper(job: Job, stack: Packing, site: Site) -> Packing:
    """From the lowest top up, so that no taller box is in the gripper's way.

    A box whose turn never comes, and the boxes on it, go wherever they then fit best.
    """
    packing = replace(job, site=site).packing(site.size, site.size[2], job.items, BREADTH)
    packing.build(sorted(stack.moves, key=lambda move: move.top))
    if len(packing.layout) < len(stack.layout):
        packing = _kernel.play_greedily(packing, job.budget.cut_off - time.monotonic())
    return packing
