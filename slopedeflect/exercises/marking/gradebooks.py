"""The scores as CSV: in our own layout, or in the one that a learning platform imports."""

import html
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from ...errors import ModelError, listed
from ...worked.language import Language
from ..spreadsheet import to_csv
from ..students import ANY, CANVAS, EMAIL, NUMBER, USERNAME
from .feedback import for_the_register
from .whole_class import Result

Rows: TypeAlias = list[Sequence[str | float]]


class Column(NamedTuple):
    """The gradebook's column for this set."""

    title: str
    points: float
    words: Language

    def grade(self, result: Result) -> str | float:
        """An import would record a 0, so one who handed in nothing gets a blank."""
        return (
            "" if result.feedback is None else round(result.feedback.score * self.points, 4 if self.points < 1 else 2)
        )

    def feedback(self, result: Result) -> str:
        if result.feedback is None:
            return ""
        hints, alike = for_the_register(result.feedback).hints, dict[str, list[str]]()
        for name in (name for name, mark in result.feedback.answers.items() if not mark.correct):
            alike.setdefault(hints[name], []).append(name)
        wrong = (f"{', '.join(names)}: {hint}" for hint, names in alike.items())
        return " ".join(filter(None, (*wrong, result.comment))) or self.words.text("marking.right")


def scores_csv(results: Sequence[Result], words: Language) -> bytes:
    credits = {x.key: for_the_register(x.feedback).asked for x in results if x.feedback is not None}
    asked = list(dict.fromkeys(name for each in credits.values() for name in each))
    rows: Rows = [["variant", "student", "score", *asked, "mistake", "feedback"]]
    for each in results:
        if each.feedback is None:
            rows.append([each.variant, each.label, 0, *[0] * len(asked), "", words.text("marking.blank")])
        else:
            own = (credits[each.key].get(name, "") for name in asked)
            score, mistake = round(each.feedback.score, 4), each.feedback.mistake or ""
            rows.append([each.variant, each.label, score, *own, mistake, each.comment])
    return to_csv(rows)


def _identified(results: Sequence[Result], what: str, *kinds: str) -> list[Result]:
    """One unknown user ends an import. So all who have a grade need the identifier, and the others may be left out."""
    if lacking := [x.label or x.key for x in results if x.feedback is not None and not x.student.of_kind(*kinds)]:
        raise ModelError(
            f"The platform finds a student by {what}, and the set has none for {listed(lacking[:5])}. Give it the "
            "platform's class list first: slopedeflect exercises --add --roster FILE --out SET."
        )
    return [each for each in results if each.student.of_kind(*kinds)]


def _moodle(results: Sequence[Result], column: Column) -> Rows:
    choices = {"Email address": (EMAIL,), "ID number": (NUMBER, ANY), "Username": (USERNAME,)}

    def covered(title: str) -> list[int]:
        having = [x for x in results if x.student.of_kind(*choices[title])]
        return [sum(x.feedback is not None for x in having), len(having)]

    kinds = choices[title := max(choices, key=covered)]
    own = _identified(results, "address, ID number or username", *kinds)
    rows = ([x.student.of_kind(*kinds), x.student.name, column.grade(x), column.feedback(x)] for x in own)
    return [[title, "Full name", column.title, "Feedback"], *rows]


def _canvas(results: Sequence[Result], column: Column) -> Rows:
    """It goes by the first identifier that it knows, and else by the name."""
    names = [each.student.name for each in results]
    _identified([x for x in results if not x.student.name or names.count(x.student.name) > 1], "ID", *_CANVAS_KINDS)
    rows: Rows = [["Student", "ID", "SIS User ID", "SIS Login ID", "Section", column.title]]
    rows.append(["Points Possible", "", "", "", "", column.points])
    for each in (each for each in results if each.student.name):
        ids = (each.student.of_kind(*kinds) for kinds in ((CANVAS,), (NUMBER, ANY), (USERNAME, EMAIL)))
        rows.append([each.student.name, *ids, "", column.grade(each)])
    return rows


def _blackboard(results: Sequence[Result], column: Column) -> Rows:
    title = column.title if "[" in column.title else f"{column.title} [Total Pts: {column.points:g} Score]"
    rows: Rows = [["Username", title, "Grading Notes", "Notes Format", "Feedback to Learner", "Feedback Format"]]
    for each in _identified(results, "username", USERNAME):
        text = html.escape(column.feedback(each))
        rows.append([each.student.of_kind(USERNAME), column.grade(each), "", "", text, "HTML" if text else ""])
    return rows


_CANVAS_KINDS = (CANVAS, NUMBER, ANY, USERNAME, EMAIL)
GRADEBOOKS: dict[str, Callable[[Sequence[Result], Column], Rows]] = {
    "moodle": _moodle,
    "canvas": _canvas,
    "blackboard": _blackboard,
}


def gradebook_csv(platform: str, results: Sequence[Result], column: Column) -> bytes:
    return to_csv(GRADEBOOKS[platform](results, column), quoted=platform == "blackboard")
