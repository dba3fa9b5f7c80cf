"""What `make bench-cell` holds a run to."""

import runpy
from dataclasses import replace
from pathlib import Path

import pytest

from palletizer_ros import Box, Options, plan
from palletizer_ros.nodes.gazebo.figures import PalletFigures, Report

VERDICT = runpy.run_path(str(Path(__file__).parents[3] / "benchmarks" / "cell_verdict.py"))
PALLET = PalletFigures(
    number=1, station=0, fill=0.1, full=False, loose=True, errors={"a": (5, 0), "b": (1, 0)}
)
SOUND = Report(
    pallets=[PALLET],
    seconds={"moving empty": 7, "waiting for a pallet": 5},
    real_time_factor=0.5,
    dropped=[],
    cleared_away=[],
    touches=[],
    greatest_load=100,
)


def faults(report=SOUND, plans=(), fed=2):
    return VERDICT["faults"](
        VERDICT["Run"](fed=fed, report=report, plans=plans, arm={}, planner={})
    )


def test_a_run_at_the_limits_passes(tmp_path):
    SOUND.save(tmp_path / "report.json")
    assert faults(Report.read(tmp_path / "report.json")) == []


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"dropped": ["c"]}, "dropped c"),
        ({"touches": ["a, by gripper_link"]}, "touched a, by gripper_link"),
        ({"seconds": {"waiting for a pallet": 12.01}}, "fewer than 600 boxes an hour"),
        (
            {"pallets": [replace(PALLET, errors={"a": (5.1, 0), "b": (1, 0)})]},
            "a lies 5.1 mm from its target",
        ),
    ],
)
def test_each_fault_fails_it(change, fault):
    assert faults(replace(SOUND, **change)) == [fault]


def test_a_missing_box_fails_it():
    assert faults(fed=3) == ["2 of 3 boxes were stacked"]


def test_a_plan_that_breaks_a_rule_fails_it():
    sound = plan([Box(id="a", length=400, width=300, height=200)], options=Options(effort=0))
    (stack,) = sound.stacks
    floating = replace(stack, placements=(replace(stack.placements[0], position=(0, 0, 50)),))
    assert faults(plans=[sound]) == []
    assert "breaks a rule" in faults(plans=[replace(sound, stacks=(floating,))])[0]
