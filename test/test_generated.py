from itertools import islice

from palletizer_ros.files import random_boxes


def test_a_seed_gives_one_stream_whatever_its_length():
    boxes = list(random_boxes(1, 50))
    assert boxes == list(islice(random_boxes(1), 50))
    assert boxes != list(random_boxes(2, 50))
    assert len({box.id for box in boxes}) == 50
    assert len({box.size for box in boxes}) > 8
