"""Halting the arm, and going on after it has stopped."""

from __future__ import annotations

from fastapi import APIRouter

from ....cell.answers import Outcome
from ..link import HALT_ARM, until
from ..refusal import RefusalError
from .answers import Alarm, Arm, Done
from .context import Cell, Context
from .requests import Halt, Recovery

_ECHO = 1.5  # s in which the arm's state shows what it was told

router = APIRouter(tags=["arm"])


@router.post("/arm/recover")
async def recover_arm(cell: Cell, recovery: Recovery) -> Done:
    """Go on after a stop. **This starts the arm, and may open the gripper.**"""
    arm, alarm = _heard(cell)
    if not (arm.stopped and alarm):
        return Done(note="the arm is not stopped")
    if alarm.key != recovery.alarm:
        raise RefusalError(409, "other_stop", f"the arm is in another stop now: {alarm.text}")
    answer = await cell.link.call(
        "recover_arm",
        box_id=alarm.box_id,
        outcome=Outcome[recovery.outcome.upper()].value if recovery.outcome else 0,
        decision=alarm.decision,
    )
    # A repeat that comes before the arm's next state is refused by the arm, though all is well.
    has_ended = await until(lambda: cell.mirror.picture.arm_alarm != alarm, _ECHO)
    if not answer.success and not has_ended:
        raise RefusalError(409, "refused", answer.reason)
    return Done()


@router.post("/arm/halt")
async def halt_arm(cell: Cell, halt: Halt) -> Done:
    """Cancel the arm's goal. It then stays where it is. This is not a safety stop."""
    arm, _ = _heard(cell)
    if arm.box_id != halt.box_id or not cell.mirror.picture.arm_is_working:
        return Done(note="the arm is not working on that box")
    await cell.link.call(HALT_ARM)
    return Done()


def _heard(cell: Context) -> tuple[Arm, Alarm | None]:
    picture = cell.mirror.picture
    if not (picture.arm and picture.arm.online):
        raise RefusalError(503, "not_running", "arm_node is silent, so nothing was done")
    return picture.arm, picture.arm_alarm
