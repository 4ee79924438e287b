"""`slopedeflect report`"""

import argparse
from pathlib import Path

from ..errors import listed
from ..worked.solution import DETAILS, NUMBERS, PAPERS, worked
from ..worked.wanted import GROUPS
from ..worked.writers import check_suffix
from .solve import add_solving_options, solved
from .terminal import shown_when_done

WRITING = ("lang", "numbers", "digits", "detail", "paper", "title", "course", "author", "at")


def add_writing_options(parser: argparse.ArgumentParser, required: bool) -> None:
    parser.add_argument(
        "--out",
        required=required,
        type=Path,
        metavar="FILE",
        help="the worked solution: a .pdf, .html, .tex, .md or .ipynb file",
    )
    parser.add_argument("--lang", default="en", metavar="CODE", help="en or fr")
    parser.add_argument("--digits", type=int, default=4, metavar="N", help="significant digits (default 4)")
    parser.add_argument("--paper", type=str.lower, choices=PAPERS, default="a4")
    parser.add_argument("--title", help="in place of the model's own")
    parser.add_argument("--course", default="")
    parser.add_argument("--author", default="")
    parser.add_argument("--detail", choices=DETAILS, default="full")
    parser.add_argument("--numbers", choices=NUMBERS, help="keep every symbol, or put in the sample values")


def add_options(parser: argparse.ArgumentParser) -> None:
    add_solving_options(parser)
    add_writing_options(parser, required=True)
    parser.add_argument(
        "--find",
        action="append",
        default=[],
        metavar="WHAT",
        help=f"stop at this: a name such as M_BC, or {listed(GROUPS, 'or')}",
    )
    parser.add_argument("--mu", metavar="NUMBER", help="work in Bazant's relative stiffnesses k = mu J/s")


@shown_when_done
def run(options: argparse.Namespace) -> str:
    check_suffix(options.out)
    names = (*WRITING, "mu", "find")
    worked(solved(options, symmetry=True), **{name: getattr(options, name) for name in names}).save(options.out)
    return f"Wrote {options.out}"
