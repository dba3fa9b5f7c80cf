"""Decision times, time limits, and how time and memory grow with the order."""

from __future__ import annotations

import argparse
import resource
import statistics
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace

from palletizer_ros import Arm, Box, Options, Palletizer, Placement, Rules, plan
from palletizer_ros.generated import as_measured, generate

REAL_LINE = Rules(gap=10, size_tolerance=3, max_acceleration=1.5)
GRIPPER = Arm(gripper_length=300, gripper_width=200)
TWO_STATIONS = Options(mode="online", open_pallets=2, preview=5, buffer=3)


def decision_times(order: Sequence[Box], options: Options) -> list[float]:
    """In ms, over as many pallets as the order needs."""
    palletizer, times = Palletizer(options=options), []
    waiting = list(order)
    while waiting:
        start = time.perf_counter()
        answer = palletizer.propose(waiting)
        times.append(1000 * (time.perf_counter() - start))
        if isinstance(answer, Placement):
            palletizer.commit(answer)
            waiting.remove(answer.box)
        else:
            palletizer.change_pallet()
    return times


def two_station_time(order: Sequence[Box]) -> float:
    """The mean in ms, with a buffer of three."""
    return 1000 * timed(order, TWO_STATIONS)[0] / len(order)


def real_line_times(order: Sequence[Box]) -> Iterator[str]:
    """With measured boxes, a gap, a gripper and a forklift, so that every move is shaken."""
    measured = list(as_measured(order, 0))
    for name, options in (("one station", Options(mode="online")), ("two", TWO_STATIONS)):
        start = time.perf_counter()
        plan(measured, rules=REAL_LINE, arm=GRIPPER, options=options)
        mean = 1000 * (time.perf_counter() - start) / len(order)
        yield f"a real line, {name}: a decision takes {mean:.0f} ms"


def timed(order: Sequence[Box], options: Options) -> tuple[float, int]:
    """Seconds, and pallets used."""
    start = time.perf_counter()
    result = plan(order, options=options)
    return time.perf_counter() - start, len(result.stacks)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--effort", type=float, default=1, help="for the long offline orders")
    effort = parser.parse_args().effort
    stream = generate("cartons", 0, 10_000)

    for options in (Options(), Options(preview=5, buffer=3)):
        times = decision_times(stream[:100], options)
        mean = statistics.fmean(times)
        print(f"buffer {options.buffer}: a decision takes {mean:.0f} ms, at most {max(times):.0f}")
    print(f"two stations, buffer 3: a decision takes {two_station_time(stream[:100]):.0f} ms")
    for line in real_line_times(stream[:150]):
        print(line)
    times = decision_times(stream[:30], Options(effort=1000, time_limit=0.1))
    print(f"online, time limit 100 ms: at most {max(times):.0f} ms")
    seconds, _ = timed(stream[:100], Options(effort=1000, time_limit=2))
    print(f"offline, time limit 2 s: {seconds:.2f} s")

    times = decision_times(stream, Options(effort=0))
    first, last = (statistics.fmean(part) for part in (times[:1000], times[-1000:]))
    print(f"10,000 boxes at effort 0: {first:.2f} ms for the first 1,000, {last:.2f} for the last")
    few, many = (timed(stream[:count], Options(effort=effort))[0] for count in (100, 1000))
    print(f"offline, effort {effort:g}: 100 boxes {few:.1f} s, 1,000 boxes {many:.1f} s")

    kinds = list({box.size: box for box in stream}.values())[:3]
    alike = [replace(kinds[n % 3], id=str(n)) for n in range(500)]
    for name, order in (("100 boxes", stream[:100]), ("500 boxes of three kinds", alike)):
        print(f"offline, effort 1: {name} {timed(order, Options())[0]:.1f} s")

    small = [
        replace(
            box, length=box.length // 4, width=box.width // 4, height=box.height // 5, weight=0.2
        )
        for box in stream[:2000]
    ]
    seconds, pallets = timed(small, Options(effort=effort))
    print(f"2,000 small boxes, effort {effort:g}: {seconds:.1f} s, {pallets} pallet(s)")
    print(f"peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


if __name__ == "__main__":
    main()
