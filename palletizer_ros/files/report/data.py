"""A plan as the pages' scripts read it."""

from __future__ import annotations

from typing import Any

from ...model import Box, Pallet, Placement, Plan, Stack, settings_of
from .bridging import bridging_share
from .loads import loads_on, most_burdened


def page_data(plan: Plan) -> dict[str, Any]:
    return {
        "pallets": [_pallet(stack, plan) for stack in plan.stacks],
        "hasStations": any(stack.station for stack in plan.stacks),
        "unplaced": [{**_box(left.box), "reason": left.reason} for left in plan.unplaced],
        "cogZone": plan.rules.cog_zone,
        "rules": [
            (entry.flag, getattr(plan.rules, entry.field), entry.unit, entry.help)
            for entry in settings_of(plan.rules)
        ],
    }


def _pallet(stack: Stack, plan: Plan) -> dict[str, Any]:
    loads = loads_on(stack, plan.rules.contact_tolerance)
    burdens = most_burdened([stack], plan.rules.contact_tolerance)
    return {
        "id": stack.id,
        "order": stack.order_id,
        "station": stack.station,
        "finished": stack.finished and stack.finished.isoformat(),
        "size": stack.pallet.size,
        "maxWeight": stack.pallet.max_weight,
        "ownWeight": stack.pallet.weight,
        "fill": stack.fill,
        "density": stack.density,
        "rounds": stack.rounds,
        "bridging": bridging_share([stack], plan.rules.contact_tolerance),
        "height": stack.height,
        "weight": stack.weight,
        "grossWeight": stack.gross_weight,
        "cog": stack.centre_of_gravity,
        "burdened": [burden.box.id for burden in burdens],
        "boxes": [
            {
                **_box(placed.box),
                "step": step,
                "at": placed.position,
                "laid": placed.size,
                "overhang": _overhang(placed, stack.pallet),
                "load": load,
            }
            for step, (placed, load) in enumerate(
                zip(stack.placements, loads, strict=True), start=1
            )
        ],
    }


def _box(box: Box) -> dict[str, Any]:
    return {
        "id": box.id,
        "sku": box.sku,
        "size": box.size,
        "weight": box.weight,
        "maxLoad": box.max_load,
        "upright": box.upright,
        "uprightEdges": box.upright_edges,
        "stackClass": box.stack_class,
        "stop": box.stop,
    }


def _overhang(placed: Placement, pallet: Pallet) -> int:
    """The most by which a box reaches past an edge of the deck, in mm."""
    (x, y, _), (length, width, _) = placed.position, placed.size
    return max(0, -x, -y, x + length - pallet.length, y + width - pallet.width)
