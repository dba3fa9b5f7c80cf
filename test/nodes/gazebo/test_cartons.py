from dataclasses import replace

import numpy as np

from palletizer_ros.model import Box
from palletizer_ros.nodes.gazebo.cartons import cartons

BOX = Box(
    id="a", length=400, width=300, height=200, weight=6, max_load=40, sku="tea", stack_class=2
)


def test_cartons_vary_by_a_millimetre_and_the_scanner_errs_on_top():
    made = list(cartons([BOX] * 300, seed=1, scanner_error=2))
    real = np.array([carton.real.exact_size for carton in made])
    scanned = np.array([carton.scanned.exact_size for carton in made])
    assert 0.95 < np.abs(real - BOX.size).max() <= 1
    assert 2 < np.abs(scanned - real).max() <= 2.501  # it rounds to a millimetre
    assert {carton.real.weight for carton in made} == {6}
    assert 0.03 < max(abs(carton.scanned.weight - 6) for carton in made) < 0.051


def test_a_scanned_box_keeps_its_rules():
    box = replace(BOX, stop=3, upright_edges="h", order_id="north")
    (carton,) = cartons([box], seed=1, scanner_error=2)
    assert replace(carton.scanned, length=400, width=300, height=200, weight=6) == box


def test_with_no_error_a_carton_is_its_box():
    (carton,) = cartons([BOX], seed=1, scanner_error=0)
    assert carton.real == carton.scanned == BOX
