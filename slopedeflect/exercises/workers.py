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
from typing import Any, TypeVar

Result = TypeVar("Result")

JOBS_PER_WORKER = 8  # fewer do not repay the start of an interpreter


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_parallel(
    function: Callable[..., Result], jobs: Sequence[tuple[Any, ...]], progress: Callable[[int], object]
) -> list[Result]:
    """`function(*job)` for each job, in order. `progress` gets the number done, in the calling thread."""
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

    workers, feeders = [], []
    try:
        with suppress(OSError, RuntimeError):  # where no process or thread can be started
            for _ in range(0 if getattr(sys, "frozen", False) else min(cores() - 1, len(jobs) // JOBS_PER_WORKER)):
                workers.append(_started())
                feeder = threading.Thread(target=feed, args=(workers[-1],), daemon=True)
                feeder.start()
                feeders.append(feeder)
        while (index := _next(waiting)) is not None:
            results[index] = function(*jobs[index])
            progress(len(results))
        for feeder in feeders:
            feeder.join(timeout=0 if len(results) == len(jobs) else 60)
    finally:
        waiting.clear()
        for worker in workers:
            worker.kill()
            with suppress(OSError, ValueError), worker:
                pass  # leaving the block closes its pipes and waits for it
    finished = [results[i] if i in results else function(*job) for i, job in enumerate(jobs)]
    progress(len(jobs))
    return finished


def _next(waiting: deque[int]) -> int | None:
    try:
        return waiting.popleft()
    except IndexError:
        return None


def _started() -> "subprocess.Popen[bytes]":
    paths = os.pathsep.join(path for path in sys.path if path)
    return subprocess.Popen(
        [sys.executable or "python", "-P", "-c", f"from {__name__} import serve; serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,  # a job that fails is run again by the caller, who then sees why
        env={**os.environ, "PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1"},
    )


def serve() -> None:
    channel, sys.stdout, result = sys.stdout.buffer, sys.stderr, None
    while True:
        pickle.dump(result, channel)
        channel.flush()
        function, job = pickle.load(sys.stdin.buffer)
        result = function(*job)
