"""What the API answers. It is written for pydantic 1 and 2 alike: Ubuntu 24.04 has the first."""

from __future__ import annotations

from datetime import datetime
from typing import Any, Literal

from pydantic import BaseModel, Field

from .requests import NewBox


def as_json(answer: BaseModel) -> str:
    return answer.model_dump_json() if hasattr(answer, "model_dump_json") else answer.json()


class Problem(BaseModel):
    """Why a request was refused."""

    cause: str = Field(description="a word for programs")
    detail: str = Field(description="a sentence for people")


class Done(BaseModel):
    note: str = Field(default="", description="a warning, or why there was nothing to do")


class Added(BaseModel):
    added: int
    known: int = Field(description="passed over, since the cell has them already")


class Box(BaseModel):
    id: str
    sku: str
    order_id: str
    size_mm: list[float] = Field(description="length, width and height")
    weight_kg: float


class PlacedBox(Box):
    size_mm: list[float] = Field(description="along the pallet's x, y and z")
    position_mm: list[float] = Field(description="the lowest corner, from a corner of the deck")


class Outstanding(PlacedBox):
    """The placement that awaits its confirmation."""

    decision: int


class RefusedBox(BaseModel):
    id: str
    reason: str


class Rejection(RefusedBox):
    key: str = Field(description="tells this refusal from another of the same box")
    cause: str


class Load(BaseModel):
    size_mm: list[float] = Field(description="the deck, and the height allowed above it")
    fill: float = Field(description="box volume over the allowed volume, 0 to 1")
    height_mm: float
    weight_kg: float = Field(description="of the boxes")
    boxes: list[PlacedBox] = Field(description="in stacking order")


class Station(Load):
    station: int = Field(description="counts from 0")
    pallet_id: str
    pallet_number: int = Field(description="unlike an id, it never comes round again")
    order_id: str
    in_service: bool
    full: bool = Field(description="the pallet must be changed")
    finished: bool = Field(description="it gets no further box")
    next: Outstanding | None


class Order(BaseModel):
    id: str
    status: Literal["open", "closing", "closed"]
    follows_plan: bool
    expected: int = Field(description="boxes on its list; 0: it has none")
    waiting: int
    placed: int
    lost: int
    pallets: int
    missing: int = Field(description="once closed: listed, and neither placed nor waiting")
    extra: int = Field(description="once closed: not listed")


class Alarm(BaseModel):
    key: str = Field(description="stays the same for as long as the alarm lasts")
    code: str = Field(description="one of msg/Alarm.msg, or planner_silent or arm_silent")
    text: str
    stops_line: bool
    station: int | None = None
    box_id: str = ""
    order_id: str = ""
    decision: int = 0


class Arm(BaseModel):
    online: bool
    backend: str
    stage: str = Field(description="empty between boxes")
    box_id: str
    stopped: bool = Field(description="it stays still until /api/arm/recover")
    needs_outcome: bool = Field(description="recovering needs an outcome, and opens the gripper")


class State(BaseModel):
    """The whole cell at one moment."""

    planner_online: bool = Field(description="if not, the rest is the last that was heard")
    paused: bool = False
    auto_change_pallet: bool = False
    boxes_per_hour: float = 0.0
    boxes_placed: int = 0
    pallets_finished: int = 0
    stations: list[Station] = []
    queue: list[Box] = Field(default=[], description="in conveyor order, up to queue_limit")
    queue_length: int = 0
    orders: list[Order] = []
    arm: Arm | None = Field(description="null if no arm_node has been heard")
    alarms: list[Alarm] = Field(description="those that stop the line first")
    rejections: list[Rejection] = Field(description="the last boxes that left the queue unplaced")


class Pallet(BaseModel):
    number: int
    id: str
    order_id: str
    station: int
    in_cell: bool = Field(description="it still stands at its station")
    finished: datetime | None
    boxes: int
    fill: float
    height_mm: float
    weight_kg: float
    gross_weight_kg: float


class PalletWithPlan(Pallet):
    plan: dict[str, Any] = Field(description="a JSON plan, with each box and its place")


class Opened(Added):
    order: Order


class Closed(BaseModel):
    order: Order
    missing: list[Box]
    extra: list[Box]


class FileOrder(BaseModel):
    id: str
    boxes: list[NewBox]
    warnings: list[str]


class Planned(BaseModel):
    pallets: list[Load]
    unplaced: list[RefusedBox]
    note: str
    plan: dict[str, Any] = Field(description="a JSON plan, for /api/orders to follow")
