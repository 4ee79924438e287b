"""The `slopedeflect` command."""

import argparse
import gc
import os
import sys
import warnings
from collections.abc import Sequence

from ..algebra.collector import seldom
from ..errors import ModelError, ModelWarning
from . import check, envelope, examples, exercises, influence, lessons, report, site, solve
from .terminal import show

# Each module is named after its command, and has the functions `add_options` and `run`.
COMMANDS = {
    solve: "solve a model and print its equations and results",
    report: "write the worked solution of a model",
    envelope: "find the least and the greatest forces under load combinations, or under a train",
    influence: "find the influence line of a force or a movement, and where a train is worst",
    exercises: "make a different exercise for each student, with sheets, solutions, key and exports",
    check: "mark one student's answers, or a whole class's, and say what went wrong",
    examples: "list the built-in models, or print one",
    lessons: "copy the Jupyter lessons into a folder",
    site: "write a web page on which students draw a frame, read its worked solution and check their own",
}


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="slopedeflect", description="The slope-deflection method for any frame, in closed form or in numbers."
    )
    commands = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")
    for command, about in COMMANDS.items():
        own = commands.add_parser(command.__name__.rpartition(".")[2], help=about, description=about)
        own.set_defaults(run=command.run, usage_error=own.error)
        command.add_options(own)
    options = parser.parse_args(arguments)
    try:
        with seldom(), warnings.catch_warnings():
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
    if arguments is None:  # the program ends here, and Python need not search all that it made for garbage
        gc.freeze()
    return 0
