"""Making a set of exercises, adding late students to one, or drawing one problem for practice."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..arguments import checked
from ..errors import ModelError, listed
from ..progress import on_one_line

if TYPE_CHECKING:
    from ..frame import Frame
    from .practising import Practice


@dataclass(frozen=True, repr=False)
class ExerciseSet:
    """What `make_exercises` wrote. `students` maps each variant, such as "001", to its student, or to ""."""

    folder: Path
    students: dict[str, str]
    added: tuple[str, ...]
    notes: tuple[str, ...]

    def __repr__(self) -> str:
        count = f"{len(self.students)} variant{'s' * (len(self.students) != 1)}"
        new = listed(f"{variant} {self.students[variant]}".strip() for variant in self.added)
        if len(self.added) == len(self.students):
            return "\n".join([f"Wrote {count} to {self.folder}", *self.notes])
        return "\n".join([f"Added {new or 'nobody'}. {self.folder} has {count}.", *self.notes])


@checked()
def make_exercises(
    template: "Frame | str | os.PathLike[str] | None",
    out: str | os.PathLike[str],
    *,
    count: int | None = None,
    roster: str | os.PathLike[str] | Sequence[str] | None = None,
    seed: int | str | None = None,
    level: int | None = None,
    round_answers: bool | None = None,
    tolerance: float | str | None = None,
    solutions: bool | None = None,
    gaps: Sequence[str] | None = None,
    symmetry: bool | None = None,
    method: str | None = None,
    case: str | None = None,
    notation: str | None = None,
    lang: str | None = None,
    paper: str | None = None,
    title: str | None = None,
    course: str | None = None,
    separate: bool | None = None,
    one_quiz: bool | None = None,
    add: bool = False,
    force: bool = False,
    progress: Callable[[str], object] | None = None,
) -> ExerciseSet:
    """Write a different problem for each student into the folder `out`, with sheets, solutions, key and exports.

    `template` is a model with an [exercise] table, or the name of a built-in family with a `level` from 1 to 3.
    Give a `count`, or a `roster`: a CSV or Excel file, or a list of names. The same `seed` gives the same variants.
    `round_answers` keeps only variants with round answers, and `tolerance`, such as "2%", is what marking allows.
    `solutions=False` leaves out solutions.pdf. `gaps` names the steps that a fill-the-gaps sheet leaves blank.
    `symmetry=False` works the solutions of symmetric frames in full.
    `method` sets the work in "moment-distribution" or "three-moment", with a table to fill in.
    `case` names the load case or the combination to be solved.
    `notation`, `lang`, `paper`, `title` and `course` are as for a worked solution.
    `separate=True` also writes each sheet as its own file. `one_quiz=True` gives Canvas one quiz for the whole class.
    `add=True` extends the set in `out` with its own settings, and `force=True` replaces it.
    `progress` is called with a line of text as the work goes on. Without it, a notebook or a terminal shows them.

    >>> sd.make_exercises("continuous-beam", "week1", count=2, level=1, solutions=False)
    Wrote 2 variants to week1
    """
    from ..reading.source import entries_located
    from .making import Making
    from .settings import new_settings, unchanged_settings

    if (count is None) == (roster is None):
        raise ModelError("Give either a count or a roster.")
    if count is not None and count < 1:
        raise ModelError(f"The count cannot be {count!r}. Give a whole number from 1.")
    if add and force:
        raise ModelError("A set cannot be both added to and replaced. Choose add or force.")
    given = {"seed": seed, "level": level, "round_answers": round_answers, "tolerance": tolerance, "gaps": gaps}
    given |= {
        "solutions": solutions,
        "symmetry": symmetry,
        "method": method,
        "notation": notation,
        "lang": lang,
        "paper": paper,
        "title": title,
        "course": course,
        "separate": separate,
        "one_quiz": one_quiz,
    }
    wanted = {name: value for name, value in given.items() if value is not None}
    with on_one_line() as say, entries_located(template, "[exercise"):
        making = Making(Path(out), progress or say)
        record = (partial(unchanged_settings, making.folder) if add else new_settings)(template, case, wanted)
        listing = Path(roster) if isinstance(roster, (str, os.PathLike)) else roster
        students, known = making.students(count, listing, record)
        written = making.write(known, students, add or force) if students or known != record else record
    labels = {entry.variant: entry.label for entry in written.entries}
    return ExerciseSet(making.folder, labels, tuple(labels)[len(record.entries) :], tuple(making.notes))


@checked()
def practice(
    template: "Frame | str | os.PathLike[str]",
    *,
    level: int | None = None,
    ask: Sequence[str] = (),
    vary: Mapping[str, Any] | None = None,
    seed: int | str | None = None,
    method: str | None = None,
    notation: str | None = None,
    lang: str | None = None,
) -> "Practice":
    """A new problem each time, unless a `seed` is given. It shows itself, and has `check(answers)` and `solution()`.

    `template` is a built-in family with a `level` from 1 to 3, or a model with an [exercise] table. For a frame with
    symbols, `ask` and `vary` can stand for that table. The other options are those of `make_exercises`.

    >>> problem = sd.practice(sd.beam(6, "fixed roller", q="q"), ask=["M_AB"], vary={"q": [10]})
    >>> problem.check({"M_AB": -45}).score
    1.0
    """
    from .practising import fresh_problem

    given = {"level": level, "seed": seed, "method": method, "notation": notation, "lang": lang}
    return fresh_problem(template, ask, vary, {name: value for name, value in given.items() if value is not None})
