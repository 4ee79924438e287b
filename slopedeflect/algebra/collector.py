"""Python's cycle collector, kept out of the way while a large model is turned into many small objects."""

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
