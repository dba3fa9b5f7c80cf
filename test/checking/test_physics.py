from handmade import put, stack_of, tower

from palletizer_ros.checking.physics import falls

SQUAT = put("squat", (0, 0, 0), (300, 200, 100))


def test_a_tower_stands_below_its_tipping_point_and_falls_above():
    stack = stack_of(*tower(4), SQUAT)  # with no inset, it tips at 1.6 m/s²
    assert falls(stack, 1.3) == []
    fallen = {fault.box_id: fault.message for fault in falls(stack, 2.0)}
    assert fallen["t3"] == "falls at 2 m/s² towards +x, -x, +y, -y"
    assert "squat" not in fallen


def test_a_box_that_falls_at_rest_is_named_once():
    stack = stack_of(*tower(1, (400, 400, 200)), put("off", (830, 400, 200), (200, 200, 200)))
    assert [str(fault) for fault in falls(stack, 1.0)] == ["off falls at rest (physics)"]


def test_boxes_slide_when_friction_is_too_low():
    assert falls(stack_of(SQUAT), 2.0, friction=0.3) == []
    assert [fault.box_id for fault in falls(stack_of(SQUAT), 2.0, friction=0.1)] == ["squat"]


def test_an_empty_pallet_and_unknown_weights():
    assert falls(stack_of(), 1.0) == []
    assert falls(stack_of(put("light", (0, 0, 0), (300, 200, 100), 0)), 1.0) == []
