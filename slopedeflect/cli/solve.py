"""`slopedeflect solve`"""

import argparse
import json
from pathlib import Path

from ..errors import ModelError, listed, suggestion
from ..examples import example_files
from ..frame import Frame, load
from ..methods import METHODS, OTHER_NAMES, WITHOUT_SYMMETRY, method_named
from ..model.notations import NOTATIONS
from ..results.summary import summary
from ..solution import Solution, analysis_of, solve
from ..typeset.text import to_text
from .terminal import shown_when_done


def _assignment(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not (equals and name.strip() and value.strip()):
        raise argparse.ArgumentTypeError(f'"{text}" is not NAME=VALUE, such as L=6')
    return name.strip(), value


def add_model_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help="a model file, or the name of a built-in example")
    parser.add_argument(
        "--set", action="append", default=[], type=_assignment, metavar="NAME=VALUE", help="substitute for a symbol"
    )
    parser.add_argument(
        "--at", action="append", default=[], metavar="BAR:DISTANCE", help="add the results at a section"
    )
    parser.add_argument("--notation", type=str.lower, choices=NOTATIONS, metavar="NAME", help=", ".join(NOTATIONS))


def add_solving_options(parser: argparse.ArgumentParser) -> None:
    add_model_options(parser)
    parser.add_argument("--case", metavar="NAME", help="a load case or a combination, in place of all loads")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--exact", action="store_const", const=True, help="closed form and fractions")
    mode.add_argument("--numeric", dest="exact", action="store_const", const=False, help="floating point")
    parser.add_argument("--no-axial", action="store_true", help="make every bar inextensible")
    parser.add_argument(
        "--method",
        type=str.lower,
        choices=[*METHODS, *OTHER_NAMES],
        default="slope-deflection",
        metavar="NAME",
        help=f"{listed(METHODS, 'or')}; cross is moment-distribution",
    )
    parser.add_argument("--cycles", type=int, metavar="N", help="end moment distribution's tables on the Nth balance")
    parser.add_argument(
        "--redundant",
        action="append",
        default=[],
        metavar="FORCE",
        help='for the force method, such as "Ry(B)" or "M(BC,B)"',
    )
    parser.add_argument("--no-shortcuts", action="store_true", help="keep pinned ends and overhangs as unknowns")
    parser.add_argument(
        "--symmetry",
        action=argparse.BooleanOptionalAction,
        help="solve only half of a symmetric or antisymmetric frame, as a report does by default",
    )


def open_model(name: str) -> Frame:
    path, examples = Path(name), example_files()
    if not path.is_file() and name in examples:
        return load(examples[name])
    if not path.exists() and not path.suffix:
        raise ModelError(f'"{name}" is neither a file nor a built-in example. {suggestion(name, examples)}')
    return load(path)


def frame_of(options: argparse.Namespace) -> Frame:
    frame = open_model(options.model)
    return frame.subs(dict(options.set)) if options.set else frame


def solved(options: argparse.Namespace, symmetry: bool = False) -> Solution:
    """`symmetry` holds where the options say nothing of it."""
    symmetry = symmetry and method_named(options.method) not in WITHOUT_SYMMETRY
    return solve(
        frame_of(options),
        options.exact,
        shortcuts=not options.no_shortcuts,
        axial=not options.no_axial,
        notation=options.notation,
        method=options.method,
        redundants=options.redundant,
        symmetry=symmetry if options.symmetry is None else options.symmetry,
        cycles=options.cycles,
        case=options.case,
    )


def add_options(parser: argparse.ArgumentParser) -> None:
    add_solving_options(parser)
    parser.add_argument("--json", action="store_true", help="print JSON, in global axes")
    parser.add_argument("--compare-axial", action="store_true", help="add a table with and without axial strain")
    parser.add_argument("--plot", metavar="FILE", help="draw the deflected shape into a .png, .svg or .pdf file")
    parser.add_argument(
        "--show",
        default="deflection",
        metavar="WHAT",
        help="what --plot draws: structure, linkage, M, V, N, T, reactions, ...",
    )
    parser.add_argument(
        "--view", nargs=2, type=float, metavar=("AZIMUTH", "ELEVATION"), help="from where to see a space frame"
    )


@shown_when_done
def run(options: argparse.Namespace) -> str:
    solution = solved(options)
    text = (
        json.dumps(solution.to_dict(options.at), indent=1)
        if options.json
        else to_text(summary(analysis_of(solution), options.at))
    )
    if options.compare_axial and not options.json:
        text += f"\n\n{solution.axial_comparison}"
    if options.plot:
        from ..drawing import save_figure

        save_figure(solution.plot(options.show, view=tuple(options.view) if options.view else None), options.plot)
    return text
