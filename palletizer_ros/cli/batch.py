"""Plan many orders: here, in several processes, or on a Dask cluster. The plans are the same."""

from __future__ import annotations

import signal
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from .. import __version__
from ..model import Arm, Box, InputError, Options, Pallet, Plan, Rules
from .extras import require

if TYPE_CHECKING:
    from concurrent.futures import Executor

Progress = Callable[[float], None]

_PATIENCE = 10  # seconds, for a scheduler to answer
_WORKER_PATIENCE = 60  # seconds, for its first worker to join


@dataclass(frozen=True, kw_only=True)
class Job:
    """An order's boxes, and what is known of them ahead."""

    boxes: Sequence[Box] = ()
    manifest: Sequence[Box] = ()
    follow: Plan | None = None


@dataclass(frozen=True, kw_only=True)
class Planner:
    """All that decides a plan but the boxes, in a form that can be sent to another machine."""

    pallet: Pallet
    rules: Rules
    options: Options
    arm: Arm
    weights: bytes | None = None  # a cluster's workers may not have the file
    version: str = __version__

    def __call__(self, job: Job, progress: Progress | None = None) -> Plan:
        from ..planning import plan

        if self.version != __version__:
            raise InputError(f"a worker has palletizer_ros {__version__}, not {self.version}")
        with self._options() as options:
            return plan(
                job.boxes,
                self.pallet,
                rules=self.rules,
                options=options,
                arm=self.arm,
                manifest=job.manifest,
                follow=job.follow,
                progress=progress,
            )

    @contextmanager
    def _options(self) -> Iterator[Options]:
        if self.weights is None:
            yield self.options
            return
        from tempfile import NamedTemporaryFile

        with NamedTemporaryFile(suffix=".json") as copy:
            Path(copy.name).write_bytes(self.weights)
            yield replace(self.options, weights=copy.name)


def plan_all(
    planner: Planner, orders: Sequence[Job], jobs: int, cluster: str | None, progress: Progress
) -> Generator[tuple[int, Plan | Exception], None, None]:
    """Each order's index, with its plan or what stopped it, as soon as it is done."""
    if cluster is None and min(jobs, len(orders)) <= 1:
        yield from _one_by_one(planner, orders, progress)
        return
    from concurrent.futures import as_completed

    if cluster is not None and planner.options.weights:
        planner = replace(planner, weights=Path(planner.options.weights).read_bytes())
    with _processes(min(jobs, len(orders))) if cluster is None else _cluster(cluster) as executor:
        futures = {executor.submit(planner, job): index for index, job in enumerate(orders)}
        for done, future in enumerate(as_completed(futures), start=1):
            progress(done / len(orders))
            try:
                yield futures[future], future.result()
            except Exception as error:
                yield futures[future], error


def _one_by_one(
    planner: Planner, orders: Sequence[Job], progress: Progress
) -> Iterator[tuple[int, Plan | Exception]]:
    for index, job in enumerate(orders):

        def advance(share: float, done: int = index) -> None:
            progress((done + share) / len(orders))

        try:
            yield index, planner(job, advance)
        except Exception as error:
            yield index, error


@contextmanager
def _processes(count: int) -> Iterator[Executor]:
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    others = set(multiprocessing.active_children())
    context = multiprocessing.get_context("spawn")  # the progress bar's thread makes fork unsafe
    pool = ProcessPoolExecutor(count, context, initializer=_serve_parent)
    try:
        yield pool
    except BaseException:
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        raise
    finally:
        pool.shutdown()


def _serve_parent() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it if it is killed."""
    import multiprocessing
    import os
    import threading

    def follow() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    distributed = require("distributed", extra="cluster", flag="--cluster")
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("--cluster needs a scheduler's address, such as tcp://127.0.0.1:8786")
    try:
        client = distributed.Client(address, timeout=_PATIENCE, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from error
    with client:
        try:
            client.wait_for_workers(1, timeout=_WORKER_PATIENCE)
        except (TimeoutError, distributed.TimeoutError):
            raise InputError(f"the Dask cluster at {address} has no workers") from None
        yield client.get_executor(pure=False)
