"""A pick and place as a list of named stages, free of ROS."""

from .ahead import Ahead
from .backend import Attempt, Backend, BoxDroppedError, FluentBackend, NoPathError, StageError
from .dry_run import DryRun
from .logbook import Entry, Logbook, Whereabouts
from .safety import SafetyLatch
from .stages import Job, Outcome, Report, Stage
from .supervisor import Supervisor
from .task import Picker

__all__ = [
    "Ahead",
    "Attempt",
    "Backend",
    "BoxDroppedError",
    "DryRun",
    "Entry",
    "FluentBackend",
    "Job",
    "Logbook",
    "NoPathError",
    "Outcome",
    "Picker",
    "Report",
    "SafetyLatch",
    "Stage",
    "StageError",
    "Supervisor",
    "Whereabouts",
]
