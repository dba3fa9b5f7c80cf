"""`arm_state`, and the arm's entry on `/diagnostics`."""

from __future__ import annotations

from typing import Any

from diagnostic_msgs.msg import DiagnosticStatus, KeyValue

from palletizer_ros.msg import Alarm, ArmState

from ...cell.picking import Outcome
from ...cell.picking.supervisor import Supervisor, Tally


def arm_state(supervisor: Supervisor[Any], *, waiting: str) -> ArmState:
    """Whether the arm may work, and why not."""
    stop, alarms = supervisor.stop, []
    if stop:
        alarms = [Alarm(code=stop.trouble.value, text=stop.text, stops_line=True)]
        if stop.job:
            alarms[0].box_id, alarms[0].decision = stop.job.box_id, stop.job.decision
    elif waiting:
        alarms = [Alarm(code=Alarm.NOT_READY, text=waiting, stops_line=True)]
    return ArmState(alarms=alarms, stopped=bool(stop), needs_outcome=supervisor.needs_outcome)


def arm_status(
    name: str, backend: str, tally: Tally, *, stage: str, stopped: str, waiting: str
) -> DiagnosticStatus:
    """An error while the arm is stopped, and a warning while something that it needs is missing."""
    if stopped:
        level, message = DiagnosticStatus.ERROR, stopped
    elif waiting:
        level, message = DiagnosticStatus.WARN, f"waiting: {waiting}"
    else:
        level, message = DiagnosticStatus.OK, stage or "idle"
    values = {
        "backend": backend,
        "stage": stage,
        **{outcome.name.lower(): tally.outcomes[outcome] for outcome in Outcome},
        "planned": tally.planned,
        "planned_first_try": tally.first_try,
        "mean_planning_time_s": f"{tally.planning_time / max(1, tally.planned):.3f}",
    }
    return DiagnosticStatus(
        level=level,
        name=name,
        message=message,
        hardware_id=backend,
        values=[KeyValue(key=key, value=str(value)) for key, value in values.items()],
    )
