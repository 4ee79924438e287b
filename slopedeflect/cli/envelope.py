"""`slopedeflect envelope`"""

import argparse

from ..worst import envelope
from .influence import add_result_options, give
from .solve import frame_of
from .terminal import shown_when_done


def add_options(parser: argparse.ArgumentParser) -> None:
    add_result_options(parser)
    parser.add_argument("--case", action="append", default=[], metavar="NAME", help="a combination (default: all)")
    parser.add_argument("--show", default="M", metavar="WHAT", help="what --plot draws: M, V, N or reactions")


@shown_when_done
def run(options: argparse.Namespace) -> str:
    if options.train and options.show != "M":
        options.usage_error("a train's envelope is of the moments alone, so leave out --show")
    found = envelope(
        frame_of(options), *options.case, train=options.train, path=options.path, notation=options.notation
    )
    return give(found, options, *([] if options.train else [options.show]))
