"""Small orders whose best plans are known."""

from pathlib import Path

import pytest

from palletizer_ros.files import read_plan

CASES = Path(__file__).with_name("cases")


@pytest.fixture
def stacks_of(palletize):
    def planned(name, flags=""):
        run = palletize(f"plan {CASES / name}.csv {flags} --effort 0.1 --output p.json")
        assert (run.status, run.err) == (0, "")
        assert palletize("check p.json").status == 0
        return read_plan("p.json").stacks

    return planned


def bases(stack, sku):
    return {placement.position[2] for placement in stack.placements if placement.box.sku == sku}


@pytest.mark.parametrize(
    ("name", "flags", "pallets"),
    [
        ("big-last", "", 4),
        ("weight-mix", "", 4),
        ("tipping-count", "--pallet 840x840x520 --tipping", 1),
        ("overhang", "", 2),
        ("overhang", "--deck-overhang 10", 1),
    ],
)
def test_an_order_takes_the_fewest_pallets(stacks_of, name, flags, pallets):
    assert len(stacks_of(name, flags)) == pallets


def test_the_search_stops_at_a_pallet_that_is_full(stacks_of):
    (stack,) = stacks_of("two-sku-slow")
    assert stack.rounds == (1.0,)


def test_tissue_goes_on_top_of_cans(stacks_of):
    (stack,) = stacks_of("heavy-on-light")
    assert (stack.height, bases(stack, "tissue")) == (1450, {850, 1150})


def test_the_first_stop_goes_on_top(stacks_of):
    (stack,) = stacks_of("drop-sequence")
    assert (stack.height, bases(stack, "first-drop")) == (900, {300, 600})


def test_an_even_split_differs_by_one_box(stacks_of):
    stacks = stacks_of("even-weight", "--max-weight 450 --split even")
    assert [len(stack.placements) for stack in stacks] == [12, 11, 11]


def test_a_split_by_sku_mixes_only_the_remainders(stacks_of):
    stacks = stacks_of("sku-pure-pallets", "--split by-sku")
    assert sorted(len({p.box.sku for p in stack.placements}) for stack in stacks) == [1] * 5 + [3]
