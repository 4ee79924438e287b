"""Running jobs on all cores.

`multiprocessing` imports the caller's script again where it cannot fork, which fails in a notebook and in a script
without a `__main__` guard. So each worker is a fresh interpreter that imports only this package. The calling process
works too, and does whatever a worker cannot.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib import import_module
from typing import Any, Self, TypeVar

from ..algebra.collector import seldom

Result = TypeVar("Result")
Progress = Callable[[int], object]  # gets the number of jobs done, in the calling thread

JOBS_PER_WORKER = 8  # students; fewer do not repay the start of an interpreter
MOST_WORKERS = 7  # each takes a few hundred MB


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Workers:
    """Enough for so many students. They start at once, and import the `modules` while the caller finds their jobs."""

    def __init__(self, students: int, *modules: str) -> None:
        self._workers: list[subprocess.Popen[bytes]] = []
        count = 0 if getattr(sys, "frozen", False) else min(cores() - 1, students // JOBS_PER_WORKER, MOST_WORKERS)
        with suppress(OSError):  # where no process can be started
            for _ in range(count):
                self._workers.append(_started(modules))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        for worker in self._workers:
            worker.kill()
            with suppress(OSError, ValueError), worker:
                pass  # leaving the block closes its pipes and waits for it

    def run(self, function: Callable[..., Result], jobs: Sequence[tuple[Any, ...]], progress: Progress) -> list[Result]:
        """`function(*job)` for each job, in order. It can be called only once."""
        waiting, results = deque(range(len(jobs))), dict[int, Result]()

        def feed(worker: "subprocess.Popen[bytes]") -> None:
            assert worker.stdin and worker.stdout
            with suppress(OSError, EOFError, ValueError, IndexError, pickle.PickleError):
                pickle.load(worker.stdout)  # the worker's first message says that it has started
                while True:
                    index = waiting.popleft()
                    pickle.dump((function, jobs[index]), worker.stdin)
                    worker.stdin.flush()
                    results[index] = pickle.load(worker.stdout)

        feeders = []
        try:
            with suppress(RuntimeError):  # where no thread can be started
                for worker in self._workers:
                    feeder = threading.Thread(target=feed, args=(worker,), daemon=True)
                    feeder.start()
                    feeders.append(feeder)
            progress(0)
            while (index := _next(waiting)) is not None:
                results[index] = function(*jobs[index])
                progress(len(results))
            for feeder in feeders:
                feeder.join(timeout=0 if len(results) == len(jobs) else 120)
        finally:
            waiting.clear()
        finished = [results[i] if i in results else function(*job) for i, job in enumerate(jobs)]
        progress(len(jobs))
        return finished


def in_parallel(function: Callable[..., Result], jobs: Sequence[tuple[Any, ...]], progress: Progress) -> list[Result]:
    with Workers(len(jobs)) as workers:
        return workers.run(function, jobs, progress)


def _next(waiting: deque[int]) -> int | None:
    try:
        return waiting.popleft()
    except IndexError:
        return None


def _started(modules: Sequence[str]) -> "subprocess.Popen[bytes]":
    paths = os.pathsep.join(path for path in sys.path if path)
    return subprocess.Popen(
        [sys.executable or "python", "-P", "-c", f"from {__name__} import serve; serve()", *modules],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,  # a job that fails is run again by the caller, who then sees why
        env={**os.environ, "PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1", "RAYON_NUM_THREADS": "1"},
    )


@seldom()
def serve() -> None:
    channel, sys.stdout, result = sys.stdout.buffer, sys.stderr, None
    for module in sys.argv[1:]:
        import_module(module)
    while True:
        pickle.dump(result, channel)
        channel.flush()
        function, job = pickle.load(sys.stdin.buffer)
        result = function(*job)
