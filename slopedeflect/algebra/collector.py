"""Python's cycle collector, kept out of the way while many small objects are made."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def paused(wanted: bool = True) -> Iterator[None]:
    """None of those objects is garbage, and searching them again and again takes longer than making them."""
    pausing = wanted and gc.isenabled()
    if pausing:
        gc.disable()
    try:
        yield
    finally:
        if pausing:
            gc.enable()


@contextmanager
def importing() -> Iterator[None]:
    """Modules last, so what they make joins the oldest objects at once, and is not searched twice on its way there."""
    with paused():
        yield
        if not gc.get_freeze_count():  # or the program has frozen objects of its own
            gc.freeze()
            gc.unfreeze()


@contextmanager
def seldom() -> Iterator[None]:
    """For long work, which does leave garbage."""
    usual = gc.get_threshold()
    gc.set_threshold(usual[0] and max(usual[0], 200_000), *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)
