"""`slopedeflect check`"""

import argparse
import json
from pathlib import Path

from ..errors import ModelError
from ..exercises import check, mark_class
from ..progress import in_stages
from .solve import open_model
from .terminal import show

_FOR_A_CLASS = ("gradebook", "points", "column", "feedback", "summary")


def add_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("problem", metavar="MODEL", help="a model file or a built-in example; for a class, the folder of its set")
    add("answers", metavar="ANSWERS", help='a TOML file of lines such as "M(BC,B)" = -12.3; for a class, CSV or .xlsx')
    add("--json", action="store_true", help="print JSON")
    add("--reveal", action="store_true", help="show the right answers")
    add("--tolerance", metavar="SHARE", help="such as 0.02 or 2%% (default: the exercise's own, or 1%%)")
    add("--notation", metavar="NAME", help="whose signs the answers use, in place of the model's own")
    add("--case", metavar="NAME", help="the load case or the combination that was solved")
    add("--lang", metavar="CODE", help="en or fr")
    add("--out", metavar="FILE.csv", help="for a class: where to write the scores")
    add("--gradebook", metavar="NAME", help="write them as moodle, canvas or blackboard imports them")
    add("--points", metavar="N", help="what the exercise is worth in that gradebook (default 100)")
    add("--column", metavar="TITLE", help="its column there (default: the name of the set's folder)")
    add("--feedback", metavar="DIR", help="write a page of feedback for each student into this folder")
    add("--summary", metavar="FILE", help="draw the scores and the commonest slips into a .png, .svg or .pdf file")
    add("--force", action="store_true", help="replace those files")


def run(options: argparse.Namespace) -> None:
    (_run_class if Path(options.problem).is_dir() else _run_one)(options)


def _run_one(options: argparse.Namespace) -> None:
    is_table = Path(options.answers).suffix.lower() in (".csv", ".xlsx", ".xls")
    if is_table or options.out or any(getattr(options, name) for name in _FOR_A_CLASS):
        raise ModelError(f"{options.problem} is not a folder. To mark a class from a CSV, give the folder of its set.")
    settings = {"tolerance": options.tolerance, "notation": options.notation, "lang": options.lang or "en"}
    result = check(open_model(options.problem), options.answers, reveal=options.reveal, case=options.case, **settings)
    show(json.dumps(result.to_dict(), indent=1) if options.json else repr(result))


def _run_class(options: argparse.Namespace) -> None:
    if options.reveal or options.notation or options.case:
        options.usage_error("--reveal, --notation and --case are for one student's answers")
    settings = {x: getattr(options, x) for x in ("tolerance", "lang", "force", *_FOR_A_CLASS)}
    with in_stages() as progress:
        marks = mark_class(options.problem, options.answers, options.out, progress=progress, **settings)
    if options.json:
        variants = {key: {"student": marks.students[key], **each.to_dict()} for key, each in marks.feedback.items()}
        show(
            json.dumps(
                {
                    "format": 1,
                    "variants": variants,
                    "mistakes": marks.mistakes,
                    "steps": marks.steps,
                    "notes": marks.notes,
                },
                indent=1,
            )
        )
    else:
        show(repr(marks))
        show(f"Wrote {options.out}" if options.out else "Add --out scores.csv for each student's score.")
