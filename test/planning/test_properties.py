"""Any order under any rules gives a plan that the checker passes."""

from dataclasses import replace

from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from palletizer_ros import Arm, Box, Options, Pallet, Rules, plan
from palletizer_ros.checking import check_plan
from palletizer_ros.model import settings_of

# To shrink a failing case takes minutes.
quick = settings(
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=HealthCheck,
    phases=[Phase.generate],
)

edges = st.one_of(st.sampled_from([100, 200, 300, 400]), st.integers(1, 700))
kinds = st.fixed_dictionaries(
    {
        "length": edges,
        "width": edges,
        "height": edges,
        "weight": st.sampled_from([0, 0.3, 5, 20, 90]),
        "max_load": st.sampled_from([None, None, 0, 5, 30]),
        "upright": st.booleans(),
        "upright_edges": st.sampled_from(["", "", "wh", "lh"]),
        "stack_class": st.sampled_from([None, None, 0, 1, 2]),
        "stop": st.sampled_from([None, None, None, 1, 2]),
        "order_id": st.sampled_from(["", "", "", "", "other"]),
    }
)
orders = st.lists(st.tuples(kinds, st.integers(1, 7)), min_size=1, max_size=6).map(
    lambda runs: [
        Box(id=f"{run}-{n}", sku=str(run), **kind)
        for run, (kind, count) in enumerate(runs)
        for n in range(count)
    ]
)
pallets = st.builds(
    Pallet,
    length=st.integers(400, 1200),
    width=st.integers(400, 800),
    height=st.integers(300, 1800),
    max_weight=st.sampled_from([1000, 100]),
    weight=st.sampled_from([25, 0]),
)
rule_sets = st.builds(
    Rules,
    min_support=st.sampled_from([0.7, 0, 0.4, 1]),
    contact_tolerance=st.sampled_from([5, 0, 40]),
    max_overhang=st.sampled_from([0.3, 0, 1]),
    cog_zone=st.sampled_from([1, 0.5, 0.1, 0]),
    gap=st.sampled_from([0, 10, 33]),
    tipping=st.booleans(),
    max_acceleration=st.sampled_from([0, 0.5, 3]),
    size_tolerance=st.sampled_from([0, 0, 3, 20]),
    max_rise=st.sampled_from([0, 0, 300]),
    deck_overhang=st.sampled_from([0, 0, 10, 150]),
)
corners = st.sampled_from(next(s.choices for s in settings_of(Arm) if s.name == "start_corner"))
arms = st.one_of(
    st.builds(Arm, start_corner=corners, max_payload=st.sampled_from([0, 0, 5, 19.5])),
    st.builds(
        Arm,
        start_corner=corners,
        gripper_length=st.just(351),
        gripper_width=st.just(240),
        reach=st.sampled_from([0, 1100]),
        shoulder_x=st.just(300),
        shoulder_y=st.just(-400),
        shoulder_z=st.just(400),
    ),
)
option_sets = st.builds(
    Options,
    mode=st.sampled_from(["online", "offline"]),
    algorithm=st.sampled_from(["tuned", "tuned", "tuned", "paper-point", "paper-aco"]),
    objective=st.sampled_from(["height", "height", "bounding-box"]),
    preview=st.integers(1, 4),
    buffer=st.integers(1, 3),
    max_pallets=st.sampled_from([None, None, 1, 2]),
    interlock=st.sampled_from([None, None, 3]),
    open_pallets=st.sampled_from([1, 1, 2, 3]),
    split=st.sampled_from(["fullest", "even", "by-sku"]),
    effort=st.sampled_from([0.01, 0]),
)


@settings(quick, max_examples=120)
@given(orders, pallets, rule_sets, arms, option_sets)
def test_every_plan_passes_the_checker_and_accounts_for_every_box(
    boxes, pallet, rules, arm, options
):
    result = plan(boxes, pallet, rules=rules, arm=arm, options=options)
    assert check_plan(result) == []
    placed = [placement.box for stack in result.stacks for placement in stack.placements]
    assert {*placed, *(left.box for left in result.unplaced)} == set(boxes)
    assert all(stack.placements for stack in result.stacks)
    assert len(result.stacks) <= (options.max_pallets or len(boxes))
    assert all(left.reason for left in result.unplaced)


@settings(quick, max_examples=25)
@given(orders, pallets, rule_sets, option_sets, st.randoms(use_true_random=False))
def test_swapping_length_and_width_changes_nothing(boxes, pallet, rules, options, random):
    def turned(box):
        edges = box.upright_edges.translate(str.maketrans("lw", "wl"))
        return replace(box, length=box.width, width=box.length, upright_edges=edges)

    swapped = [turned(box) if random.random() < 0.5 else box for box in boxes]

    def positions(order):
        stacks = plan(order, pallet, rules=rules, options=options).stacks
        return [[(p.box.id, p.position, p.size) for p in stack.placements] for stack in stacks]

    assert positions(swapped) == positions(boxes)
