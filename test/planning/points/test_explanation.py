from dataclasses import replace

import pytest

from palletizer_ros import Arm, Box, InputError, Options, Palletizer, Placement, Rules
from palletizer_ros.generated import generate

SCORING = Options(effort=0)


def at(name, position, size=(400, 300, 200)):
    box = Box(id=name, length=size[0], width=size[1], height=size[2], weight=5)
    return Placement(box=box, position=position, size=size)


def test_features_come_by_name_and_measure_what_they_say():
    palletizer = Palletizer(placements=[at("a", (0, 0, 0)), at("b", (400, 0, 0))])
    bridge = palletizer.explain(at("c", (200, 60, 200))).features
    assert bridge["support"] == pytest.approx(0.8)
    assert bridge["bridging"] == 0.5
    assert bridge["carriers_covered"] == pytest.approx(0.4)
    assert bridge["altitude"] == pytest.approx(200 / 1800)
    assert bridge["min_support"] == pytest.approx(0.7)
    beside = palletizer.explain(at("c", (800, 0, 0)))
    assert (beside.features["bridging"], beside.features["hollow"]) == (-1, 0)
    assert beside.features["ring_flush"] == pytest.approx(300 / 1400)
    assert "the share of its base that is carried" in str(beside)


def test_with_no_search_the_place_chosen_is_fitter_than_its_mirror_image():
    palletizer = Palletizer(options=SCORING, arm=Arm(start_corner="max-x-max-y"))
    compared = 0
    for box in generate("cartons", 1, 8):
        chosen = palletizer.propose([box])
        (x, y, z), (dx, dy, _) = chosen.position, chosen.size
        other = replace(chosen, position=(1200 - x - dx, 800 - y - dy, 0))
        if z == 0 and palletizer.resting_height(*other.position[:2], dx, dy) == 0:
            assert palletizer.explain(chosen).fitness > palletizer.explain(other).fitness
            compared += 1
        palletizer.commit(chosen)
    assert compared >= 3


def test_what_cannot_be_explained_says_why():
    placed = [at("a", (0, 0, 0))]
    with pytest.raises(InputError, match="paper-point has no features"):
        Palletizer(options=Options(algorithm="paper-point")).explain(placed[0])
    with pytest.raises(InputError, match="would rest at 200"):
        Palletizer(placements=placed).explain(at("b", (0, 0, 0)))
    with pytest.raises(InputError, match="within the gap"):
        Palletizer(placements=placed, rules=Rules(gap=10)).explain(at("b", (402, 0, 0)))
    with pytest.raises(InputError, match="not among the waiting"):
        Palletizer().explain(at("b", (0, 0, 0)), [placed[0].box])
