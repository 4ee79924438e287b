"""The `slopedeflect` command."""

import argparse
import os
import sys
from collections.abc import Sequence

from ..errors import ModelError
from . import examples, report, solve
from .terminal import show


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="slopedeflect", description="The slope-deflection method for any frame, in closed form or in numbers."
    )
    commands = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")
    for command in (solve, report, examples):
        command.register(commands)
    options = parser.parse_args(arguments)
    try:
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
