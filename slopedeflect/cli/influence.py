"""`slopedeflect influence`"""

import argparse
import json
from typing import Any

from ..typeset.text import to_text
from ..worked.language import language
from ..worked.solution import worked, working_of
from ..worked.working import Manner
from ..worked.writers import check_suffix
from ..worst import influence
from .report import WRITING, add_writing_options
from .solve import add_model_options, frame_of
from .terminal import shown_when_done


def add_result_options(parser: argparse.ArgumentParser) -> None:
    add_model_options(parser)
    parser.add_argument("--path", action="append", metavar="BARS", help="as in AB,BC (default: the whole beam)")
    parser.add_argument("--train", metavar="NAME", help="one of the model's trains, which runs along the path")
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.add_argument("--plot", metavar="FILE", help="draw it into a .png, .svg or .pdf file")
    add_writing_options(parser, required=False)


def give(result: Any, options: argparse.Namespace, *what: str) -> str:
    """Print an influence line or an envelope, and write its figure and its worked solution."""
    if options.out:
        check_suffix(options.out)
    if options.json:
        text = json.dumps(result.to_dict(options.at), indent=1)
    else:
        manner = Manner(words := language(options.lang), numbers=options.numbers, at=tuple(options.at))
        text = to_text(list(working_of(result, manner).summary()), words.point)
    if options.plot:
        from ..drawing import save_figure

        save_figure(result.plot(*what), options.plot)
    if options.out:
        worked(result, **{name: getattr(options, name) for name in WRITING}).save(options.out)
    return f"Wrote {options.out}" if options.out and not options.json else text


def add_options(parser: argparse.ArgumentParser) -> None:
    add_result_options(parser)
    parser.add_argument("quantity", metavar="QUANTITY", help='such as "Ry(B)", "M(BC,B)" or "V(AB:2)"')


@shown_when_done
def run(options: argparse.Namespace) -> str:
    frame = frame_of(options)
    return give(
        influence(frame, options.quantity, options.path, train=options.train, notation=options.notation), options
    )
