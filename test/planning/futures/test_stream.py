import math
from random import Random

from palletizer_ros.planning.futures import Stream

SMALL, TALL = (
    (300, 200, 100, 1, 1.0, math.inf, (0, 0, 0), (-1, -1)),
    (300, 250, 400, 1, 4.0, math.inf, (0, 0, 0), (-1, -1)),
)


def next_boxes(seen):
    futures = Stream(seen, (1200, 800), Random(0))
    return [futures.kinds[futures.draw(1)[0]] for _ in range(1000)]


def test_a_long_run_is_expected_to_go_on_and_a_stream_without_runs_to_change():
    assert next_boxes([TALL] * 10 + [SMALL] * 10).count(SMALL) > 850
    assert next_boxes([TALL, SMALL] * 10).count(SMALL) < 550


def test_a_short_stream_may_bring_a_larger_box_but_none_narrower():
    coming = next_boxes([SMALL, TALL])
    assert 100 < sum(length * width > 300 * 250 for length, width, *_ in coming) < 500
    assert min(width for _, width, *_ in coming) == 200


def test_new_heights_come_only_where_sizes_have_had_heights_of_their_own():
    def heights(seen_heights):
        seen = [
            (300 + n, 200, high, 1, 1.0, math.inf, (0, 0, 0), (-1, -1))
            for n, high in enumerate(seen_heights)
        ]
        return {kind[2] for kind in next_boxes(seen)}

    assert heights([100, 200] * 5) == {100, 200}
    assert len(heights(range(100, 200, 10))) > 30
