"""What the API takes. Only types are checked here; the model and the cell check the values."""

from __future__ import annotations

from typing import Any, Literal

from pydantic import BaseModel, Field, StrictBool, StrictFloat, StrictInt, StrictStr

MAX_COUNTER = 2**63 - 1

Number = StrictFloat | StrictInt  # `float` would take true for 1
Outcome = Literal["placed", "returned", "lost"]

_WITHDRAW = "the arm stands still, so an outstanding placement may be taken back"


class Request(BaseModel, extra="forbid"):
    """A misspelt field is refused: it might be a box's load limit."""


class NewBox(Request):
    id: StrictStr = Field(description="of this one box; a product's barcode belongs in sku")
    length_mm: Number
    width_mm: Number
    height_mm: Number
    weight_kg: Number = Field(description="0 when unknown")
    sku: StrictStr = ""
    order_id: StrictStr = ""
    max_load_kg: Number | None = Field(default=None, description="that may rest on it")
    fragile: StrictBool = Field(default=False, description="it carries nothing")
    stackable: StrictBool = Field(default=True, description="false: it carries nothing")
    upright: StrictBool = Field(default=False, description="it is never laid on its side")
    upright_edges: StrictStr = Field(default="", description="of l, w and h: what may point up")
    stack_class: StrictInt | None = Field(default=None, description="higher for stronger")
    stop: StrictInt | None = Field(default=None, description="lower for earlier unloading")


class Boxes(Request):
    boxes: list[NewBox]


class Removal(Request):
    id: StrictStr
    withdraw: StrictBool = Field(default=False, description=_WITHDRAW)


class Confirmation(Request):
    id: StrictStr
    decision: int = Field(ge=1, le=MAX_COUNTER, description="of the station's `next`")
    outcome: Outcome


class NewOrder(Request):
    id: StrictStr
    boxes: list[NewBox] = Field(default=[], description="all that will come, in any sequence")
    plan: dict[str, Any] | None = Field(default=None, description="a JSON plan to follow")
    queue: StrictBool = Field(
        default=False,
        description="also queue the boxes: in the plan's sequence, or else as they are listed",
    )
    id_prefix: StrictStr = Field(default="", description="is put before each box's id")


class OrderName(Request):
    id: StrictStr


class Pause(Request):
    paused: StrictBool


class Service(Request):
    in_service: StrictBool


class Finish(Request):
    pallet_number: int = Field(
        ge=1, le=MAX_COUNTER, description="of the pallet that is meant; if it has left, all is done"
    )


class Change(Finish):
    new_pallet_id: StrictStr = Field(default="", description="empty: it is given one")
    withdraw: StrictBool = Field(default=False, description=_WITHDRAW)


class Recovery(Request):
    alarm: StrictStr = Field(description="the key of the arm's alarm")
    outcome: Outcome | None = Field(default=None, description="what became of the alarm's box")


class Halt(Request):
    box_id: StrictStr = Field(description="the arm is halted only while it works on this box")
