"""How well marking does on labelled scripts: `python tests/marking_rates.py` prints the table of the manual."""

import json
import warnings
from collections import Counter
from multiprocessing import Pool
from pathlib import Path
from typing import NamedTuple

import student

import slopedeflect as sd

STORED = Path(__file__).parent / "exercises" / "scripts"
FRESH = range(10_000, 11_000)  # seeds that were not looked at while the marking was tuned
ROWS = {
    "right": "Right ones get full marks and no finding",
    "place": "Wrong, with working: the step and the place",
    "cause": "The same, and the cause",
    "final place": "Wrong, end moments alone: the place",
    "no wrong place": "The same: no wrong place is named",
}


class Paper(NamedTuple):
    model: str
    full: dict
    final: dict
    labels: list | None  # the fair steps, places and causes


def stored():
    """Sixty scripts that a language model wrote, each labelled by it with its first slip."""
    for each in json.loads((STORED / "answers.json").read_text("utf-8")):
        labels = [x if isinstance(x, list) else [x] for x in map(each.get, ("step", "where", "cause"))]
        model = (STORED / f"{each['model']}.toml").read_text("utf-8")
        yield Paper(model, each["full"], each["final"], labels if each["kind"] == "wrong" else None)


def seeded(seeds):
    for seed in seeds:
        for is_wrong in (False, True):
            model, writer, labels = student.paper(seed, is_wrong)
            yield Paper(model, writer.script, writer.answers, labels)


def outcomes(paper):
    """Each row of the table that the paper counts in, and whether it was met."""
    warnings.simplefilter("ignore", sd.ModelWarning)
    full, final = (sd.check(sd.loads(paper.model), answers) for answers in (paper.full, paper.final))
    if paper.labels is None:
        return [("right", each.score == 1 and not each.findings) for each in (full, final)]
    steps, places, causes = paper.labels
    is_placed = any(x.step in steps and x.where in places for x in full.findings[:1])
    return [
        ("place", is_placed),
        ("cause", is_placed and full.findings[0].cause in causes),
        ("final place", any(x.where in places for x in final.findings[:1])),
        ("no wrong place", all(x.where in (None, *places) for x in final.findings[:1])),
    ]


def rates(every_outcome):
    counts = Counter(outcome for each in every_outcome for outcome in each)
    return {row: (counts[row, True], counts[row, True] + counts[row, False]) for row in ROWS}


if __name__ == "__main__":
    with Pool() as pool:
        columns = [rates(pool.map(outcomes, list(papers), 5)) for papers in (stored(), seeded(FRESH))]
    for row, title in ROWS.items():
        print(f"| {title} | {' | '.join('{:,} of {:,}'.format(*column[row]) for column in columns)} |")
