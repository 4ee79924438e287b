"""`slopedeflect exercises`"""

import argparse
import re

from ..errors import listed
from ..exercises import families, make_exercises
from ..exercises.problem import SET_METHODS
from ..exercises.steps import STEPS
from ..progress import in_stages
from .terminal import show

FAMILIES = listed(families.FAMILIES, "or")


def add_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("template", nargs="?", metavar="TEMPLATE", help=f"a model file with an [exercise] table, or {FAMILIES}")
    add("--out", required=True, metavar="DIR", help="the folder of the set")
    who = parser.add_mutually_exclusive_group(required=True)
    who.add_argument("--count", type=int, metavar="N", help="the number of variants")
    who.add_argument("--roster", metavar="FILE", help="a class list, as downloaded: one variant for each student")
    add("--seed", metavar="S", help="the same seed gives the same set (default 1)")
    add("--level", type=int, choices=(1, 2, 3), help="the difficulty of a built-in family (default 2)")
    add("--round", dest="round_answers", action="store_const", const=True, help="search for round answers")
    add("--tolerance", metavar="SHARE", help="such as 0.02 or 2%% (default 1%%)")
    add("--no-solutions", dest="solutions", action="store_const", const=False, help="leave out solutions.pdf")
    add(
        "--gaps",
        type=lambda text: re.findall(r"[^,\s]+", text),
        metavar="STEP,...",
        help=f"write gaps.pdf, with these steps left blank: {', '.join(STEPS)}",
    )
    add("--no-symmetry", dest="symmetry", action="store_const", const=False, help="work symmetric frames in full")
    add("--method", metavar="NAME", help=f"in which the work is set: {listed(SET_METHODS, 'or')}")
    add("--case", metavar="NAME", help="the load case or the combination to be solved")
    add("--notation", metavar="NAME", help="in place of the template's own")
    add("--lang", metavar="CODE", help="en or fr")
    add("--paper", help="a4 or letter")
    add("--title", help="in place of the template's own")
    add("--course")
    add("--separate", action="store_const", const=True, help="also write each student's sheet as its own file")
    add("--one-quiz", action="store_const", const=True, help="give Canvas one quiz for the whole class")
    existing = parser.add_mutually_exclusive_group()
    existing.add_argument("--add", action="store_true", help="add late students to the set in DIR")
    existing.add_argument("--force", action="store_true", help="replace the set in DIR")


def run(options: argparse.Namespace) -> None:
    if options.template is None and not options.add:
        options.usage_error(f"give a TEMPLATE: a model file, or {FAMILIES}")
    names = "count roster seed level round_answers tolerance solutions gaps symmetry notation lang paper title course"
    names += " method case separate one_quiz add force"
    with in_stages() as progress:
        made = make_exercises(
            options.template, options.out, progress=progress, **{name: getattr(options, name) for name in names.split()}
        )
    show(repr(made))
