"""The plan as one HTML page that needs no network."""

from __future__ import annotations

import json
from pathlib import Path
from string import Template
from typing import Any

from ...model import Box, InputError, Plan, Stack, settings_of
from ..installing import install_hint
from .bridging import bridging_share
from .loads import loads_on


def to_page(plan: Plan) -> str:
    data = {
        "pallets": [_pallet(stack, plan) for stack in plan.stacks],
        "unplaced": [{**_box(left.box), "reason": left.reason} for left in plan.unplaced],
        "cogZone": plan.rules.cog_zone,
        "rules": [
            (entry.flag, getattr(plan.rules, entry.field), entry.unit, entry.help)
            for entry in settings_of(plan.rules)
        ],
    }
    return Template(_part("page.html")).substitute(
        style=_part("page.css"),
        plotly=_plotly_script(),
        # Users' text reaches the page only as data, in which nothing can close the script.
        data=json.dumps(data).replace("<", "\\u003c"),
        script="\n".join(map(_part, ("parts.js", "scene.js", "layers.js", "page.js"))),
    )


def _plotly_script() -> str:
    try:
        from plotly.offline import get_plotlyjs

        script: str = get_plotlyjs()
    except ImportError as error:  # rosdep cannot install it
        raise InputError(f"an HTML page needs Plotly. {install_hint('plotly')}") from error
    except OSError as error:  # Debian's package leaves the script out
        hint = install_hint("--upgrade plotly")
        raise InputError(f"an HTML page needs a Plotly that has plotly.js. {hint}") from error
    return script


def _part(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def _pallet(stack: Stack, plan: Plan) -> dict[str, Any]:
    loads = loads_on(stack, plan.rules.contact_tolerance)
    return {
        "size": stack.pallet.size,
        "maxWeight": stack.pallet.max_weight,
        "ownWeight": stack.pallet.weight,
        "fill": stack.fill,
        "density": stack.density,
        "bridging": bridging_share([stack], plan.rules.contact_tolerance),
        "height": stack.height,
        "weight": stack.weight,
        "cog": stack.centre_of_gravity,
        "boxes": [
            {
                **_box(placed.box),
                "step": step,
                "at": placed.position,
                "laid": placed.size,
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
    }
