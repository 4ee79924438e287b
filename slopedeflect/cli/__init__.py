"""The `slopedeflect` command."""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence

from ..errors import ModelError, ModelWarning
from . import check, examples, exercises, lessons, report, solve
from .terminal import show


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="slopedeflect", description="The slope-deflection method for any frame, in closed form or in numbers."
    )
    commands = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")
    for command in (solve, report, exercises, check, examples, lessons):
        command.register(commands)
    options = parser.parse_args(arguments)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", ModelWarning)
            warnings.showwarning = lambda message, *where: show(f"Warning: {message}", sys.stderr)
            options.run(options)
    except ModelError as error:
        source = getattr(options, "model", "")
        show(f"{source}: {error}" if source and source not in str(error) else str(error), sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
