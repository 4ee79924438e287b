"""The key, as CSV."""

from collections.abc import Sequence

from ..record import Entry
from ..spreadsheet import to_csv
from .markup import Question


def key_csv(questions: Sequence[tuple[Entry, Question]]) -> bytes:
    rows: list[Sequence[str | float]] = [("variant", "student", "quantity", "value", "unit")]
    for entry, question in questions:
        rows += [(entry.variant, entry.label, box.name, box.number, box.key_unit) for box in question.boxes]
    return to_csv(rows)
