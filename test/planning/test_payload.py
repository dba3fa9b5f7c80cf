"""No way of planning gives the arm a box that it may not lift."""

import json
from dataclasses import replace

import pytest

from palletizer_ros import Arm, Box, InputError, Options, Palletizer, plan
from palletizer_ros.checking import check_plan
from palletizer_ros.files import read_plan, write_plan

ARM = Arm(max_payload=10)
REASON = "max_payload: it weighs 10.5 kg, and the arm may lift 10 kg"
BOXES = [
    Box(id=f"b{n}", length=400, width=300, height=200, weight=weight)
    for n, weight in enumerate([10.5, 4, 10, 10.5, 0, 7, 10.5])
]
HEAVY = ["b0", "b3", "b6"]


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"mode": "online"},
        {"mode": "online", "effort": 0.02, "preview": 3},
        {"mode": "online", "preview": 3, "buffer": 3, "open_pallets": 2},
        {"mode": "online", "algorithm": "paper-point"},
    ],
)
def test_a_heavy_box_is_left_over_and_costs_no_pallet(settings):
    result = plan(BOXES, arm=ARM, options=Options(**{"effort": 0, **settings}))
    assert [(left.box.id, left.reason) for left in result.unplaced] == [(n, REASON) for n in HEAVY]
    assert sum(len(stack.placements) for stack in result.stacks) == 4
    assert len(result.stacks) <= settings.get("open_pallets", 1)


def test_a_plan_for_a_stronger_arm_is_not_followed_past_the_payload():
    stronger = plan(BOXES, options=Options(effort=0))
    assert stronger.unplaced == ()
    result = plan(BOXES, arm=ARM, options=Options(mode="online", effort=0), follow=stronger)
    assert [left.box.id for left in result.unplaced] == HEAVY
    faults = check_plan(replace(stronger, arm=ARM))
    assert sorted((fault.box_id, fault.rule) for fault in faults) == [
        (name, "max_payload") for name in HEAVY
    ]


def test_a_lighter_box_of_the_buffer_goes_first():
    palletizer = Palletizer(arm=ARM, options=Options(effort=0, preview=3, buffer=2))
    assert palletizer.never_fits(BOXES[0]) == REASON
    assert palletizer.propose(BOXES).box.id == "b1"
    assert palletizer.propose([BOXES[0], BOXES[3], BOXES[1]]).reason == REASON


def test_a_plan_names_the_payload_only_where_there_is_one(tmp_path):
    path = tmp_path / "plan.json"
    for arm in (ARM, Arm()):
        write_plan(plan(BOXES, arm=arm, options=Options(effort=0)), path)
        assert read_plan(path).arm == arm
        assert ("max_payload" in json.loads(path.read_text())["arm"]) == (arm is ARM)


def test_a_negative_payload_is_refused():
    with pytest.raises(InputError, match="max_payload must be from 0"):
        Arm(max_payload=-1)
