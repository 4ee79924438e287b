"""Telling a user who waits that the work goes on."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

PATIENCE = 2.0  # seconds


def is_watched() -> bool:
    """In a terminal or a notebook, and not in a log."""
    return "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())


@contextmanager
def on_one_line(patience: float = PATIENCE) -> Iterator[Callable[[str], None]]:
    """Shows each text in place of the last, once the work has lasted a while. At the end the line is cleared."""
    start, width = time.monotonic(), 0

    def say(text: str) -> None:
        nonlocal width
        if is_watched() and time.monotonic() - start >= patience and (text or width):
            print(f"\r{text:{width}}", end="" if text else "\r", file=sys.stderr, flush=True)
            width = len(text)

    try:
        yield say
    finally:
        say("")


@contextmanager
def in_stages() -> Iterator[Callable[[str], None]]:
    """For a command: one line in a terminal, and in a log a line for each stage."""
    stages = set[str]()

    def log(text: str) -> None:
        if (stage := text.partition(":")[0]) not in stages:
            stages.add(stage)
            print(stage, file=sys.stderr, flush=True)

    with on_one_line(0) as say:
        yield say if is_watched() else log


@contextmanager
def ticking(what: str) -> Iterator[None]:
    """Counts the seconds of work whose length is not known."""
    done, start = threading.Event(), time.monotonic()

    def tick() -> None:
        with on_one_line(PATIENCE) as say:
            while not done.wait(PATIENCE / 8):
                say(f"{what}: {time.monotonic() - start:.0f} s. Ctrl-C stops it.")

    clock = threading.Thread(target=tick, daemon=True)
    with suppress(RuntimeError):  # where no thread can be started
        if is_watched():
            clock.start()
    try:
        yield
    finally:
        done.set()
        if clock.is_alive():
            clock.join()
