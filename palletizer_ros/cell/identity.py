"""Whether a box that comes with a known id is the same box."""

from __future__ import annotations

from ..model import Box

# Two weighings of one box differ by no more than the larger of these.
_MASS_SHARE = 0.1
_MASS_STEP = 0.1  # kg

_ADVICE = (
    "Each box needs an id of its own: if this is a product's barcode, send it as the sku, "
    "and add a serial number to the id"
)


def id_in_use(box_id: str, owner: str) -> str:
    return f"the id {box_id!r} is already used by {owner}. {_ADVICE}"


def mismatch(known: Box, new: Box, size_tolerance: int) -> str:
    """Why the new box cannot be the known one; empty if it can.

    What the new one leaves unset matches anything, except its order.
    """
    apart = max(abs(a - b) for a, b in zip(known.exact_size, new.exact_size, strict=True))
    # Two measurements may err in opposite ways. And a host may send back the size in whole
    # millimetres, as a placement has it.
    if apart > 2 * size_tolerance and apart >= 1:
        size = "x".join(f"{edge:g}" for edge in known.exact_size)
        return id_in_use(new.id, f"a {size} mm box")
    if known.sku and new.sku and known.sku != new.sku:
        return id_in_use(new.id, f"a box with the sku {known.sku!r}, not {new.sku!r}")
    lighter, heavier = sorted((known.weight, new.weight))
    if lighter and heavier - lighter > max(_MASS_STEP, _MASS_SHARE * heavier):
        return id_in_use(new.id, f"a box with a mass of {known.weight:g} kg, not {new.weight:g} kg")
    if known.order_id != new.order_id:
        return id_in_use(new.id, f"a box with the order_id {known.order_id!r}")
    # A rule that comes only with the second call would not be kept.
    for rule in ("stack_class", "stop", "upright_edges"):
        before, now = getattr(known, rule), getattr(new, rule)
        if now not in (None, "", before):
            had = f"no {rule}" if before in (None, "") else f"the {rule} {before!r}"
            return id_in_use(new.id, f"a box with {had}, not {now!r}")
    return ""
