"""Marking: one student's answers with a diagnosis, or a whole class's from a spreadsheet."""

import os
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...arguments import PATH, checked
from ...progress import on_one_line

if TYPE_CHECKING:
    from ...frame import Frame
    from ...solution import Solution
    from .feedback import Feedback
    from .whole_class import ClassMarks


@checked()
def check(
    problem: "Frame | Solution",
    answers: Mapping[str, Any] | str | os.PathLike[str],
    *,
    tolerance: float | str | None = None,
    reveal: bool = False,
    notation: str | None = None,
    lang: str = "en",
    case: str | None = None,
) -> "Feedback":
    """Mark answers, such as {"M_BC": -12.3, "phi_B": "65/EI", "joint B": "4EI phi_B = 30"}, or an answers file.

    Any choice of unknowns is accepted. The result's `findings` say where each slip is, and what caused it. It shows
    the right answers only with `reveal=True`. `tolerance` is a share of the right answer: 1% unless the model's
    [exercise] table has its own. `problem` is a frame, or a solution whose method the answers follow. `notation` says
    whose signs they use, and `lang` is "en" or "fr". `case` names the load case or combination.

    >>> sd.check(sd.beam([4, 4], q=10), {"M_BA": 20, "Ry(B)": "50"}).score
    1.0
    """
    from ...reading.source import located
    from .answers import read_answers_file
    from .marker import marker_for

    marker = marker_for(problem, tolerance, notation, lang, case)
    if not isinstance(answers, (str, os.PathLike)):
        return marker.mark(answers, reveal=reveal)
    return marker.mark(read_answers_file(Path(answers)), reveal=reveal, located=partial(located, path=answers))


@checked(answers=PATH)
def mark_class(
    folder: str | os.PathLike[str],
    answers: str | os.PathLike[str],
    out: str | os.PathLike[str] | None = None,
    *,
    tolerance: float | str | None = None,
    lang: str | None = None,
    force: bool = False,
    gradebook: str | None = None,
    points: float | None = None,
    column: str | None = None,
    feedback: str | os.PathLike[str] | None = None,
    summary: str | os.PathLike[str] | None = None,
    progress: Callable[[str], object] | None = None,
) -> "ClassMarks":
    """Mark a table of `answers` against the set in `folder`, and write the scores to the CSV `out`, if it is given.

    `tolerance` and `lang` are the set's own unless they are given. `force=True` replaces existing files.
    `gradebook` is "moodle", "canvas" or "blackboard": `out` then imports there, out of `points` (100), as `column`.
    `feedback` is a folder for a page to each student, and `summary` a picture of the class's scores and slips.

    >>> made = sd.make_exercises("continuous-beam", "week2", count=2, level=1, solutions=False)
    >>> sd.mark_class("week2", "week2/key.csv", "scores.csv").feedback["001"].score
    1.0
    """
    from .handing_back import Outputs, mark_and_write

    scores, pages, picture = (None if path is None else Path(path) for path in (out, feedback, summary))
    outputs = Outputs(scores, pages, picture, gradebook, points, column)
    with on_one_line() as say:
        return mark_and_write(Path(folder), Path(answers), outputs, tolerance, lang, force, progress or say)
