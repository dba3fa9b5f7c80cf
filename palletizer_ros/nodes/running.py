"""A node's life as a program."""

from __future__ import annotations

import gc
import signal
import sys
from collections.abc import Callable
from pathlib import Path

import rclpy
from rclpy.clock import Clock, ClockType
from rclpy.node import Node
from rclpy.signals import SignalHandlerOptions

from ..model import InputError
from .answering import resend_dropped_answers
from .executor import StrictExecutor

_SIGNAL_LATENCY = 0.2  # s; Python sees a signal only when the executor returns from its wait


def run(make_node: Callable[[], Node], *, fatal: tuple[type[Exception], ...] = ()) -> int:
    """Spin a node until SIGINT or SIGTERM, and return its exit status.

    Bad settings give 2 and the `fatal` errors 1, each with its cause and no traceback.
    Any other failure, in whichever callback, is raised.
    """
    # rclpy's own handlers would end the context in the middle of a callback.
    signals: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda received, _: signals.append(received))
    try:
        rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    except RuntimeError as error:
        return _report(error, 2)
    node = None
    try:
        node = make_node()
        resend_dropped_answers(node, steady_clock())
        executor = StrictExecutor()
        executor.add_node(node)
        node.create_timer(_SIGNAL_LATENCY, lambda: None, clock=steady_clock())
        # The modules last as long as the node. To search them for garbage would hold up answers.
        gc.collect()
        gc.freeze()
        while not signals:
            executor.spin_once()
    except InputError as error:
        return _report(error, 2)
    except fatal as error:
        return _report(error, 1)
    finally:
        if node is not None:
            node.destroy_node()
        rclpy.shutdown()
    return 0


def steady_clock() -> Clock:
    """For timers that must go on while simulation time stands still."""
    return Clock(clock_type=ClockType.STEADY_TIME)


def _report(error: Exception, status: int) -> int:
    print(f"{Path(sys.argv[0]).name}: {error}", file=sys.stderr)
    return status
