"""Solving the equations as by hand: each gives one unknown in terms of the rest, and then we go back."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ...algebra.grouped import uncoupled_groups
from ...algebra.linear import Linear
from ...errors import TooLargeError
from ..analysis import Analysis

MOST_WORK = 1e6  # in products of two terms of a polynomial


class Row(NamedTuple):
    """An unknown as a `form` in those that are left. It comes from the equation `tag`, which by now is `reduced`."""

    unknown: Any
    form: Linear
    tag: str = ""
    reduced: Linear | None = None  # None where nothing was put into it


class Stage(NamedTuple):
    """One part of the elimination: "forward", "back" in the sways that are left, or back to the "values"."""

    what: str
    rows: Sequence[Row]


def by_hand(analysis: Analysis, last: Sequence[Any], most_together: int) -> list[Stage]:
    """With the unknowns in `last` left to the end. Nothing where more than so many would be eliminated together."""
    groups = uncoupled_groups(analysis.equations, [key for key in analysis.unknowns if key not in last]) if last else []
    if len(groups) < 2 or max(map(len, groups)) < 2:
        groups, last = [], sorted(analysis.unknowns, key=last.__contains__)
    try:
        with analysis.field.bounded(MOST_WORK):
            return [] if max(map(len, [*groups, last])) > most_together else list(_stages(analysis, groups, last))
    except TooLargeError:
        return []


def _stages(analysis: Analysis, groups: list[list[Any]], last: Sequence[Any]) -> Iterator[Stage]:
    """Bažant's way: each uncoupled group of rotations in terms of the sways, and only then the sways."""
    rotations: dict[Any, Linear] = {}
    for group in groups:
        yield Stage("forward", rows := _forward(analysis, group, {}))
        for row in reversed(rows):
            rotations[row.unknown] = row.form.substituted(rotations)
        yield Stage("back", [Row(x.unknown, rotations[x.unknown]) for x in rows[::-1] if x.form.terms.keys() & group])
    yield Stage("forward", rows := _forward(analysis, last, rotations))
    others = [Row(key, rotations[key]) for key in analysis.unknowns if key in rotations]
    yield Stage("values", [row for row in (*rows[::-1], *others) if row.form.terms])


def _forward(analysis: Analysis, keys: Sequence[Any], known: dict[Any, Linear]) -> list[Row]:
    """An equation gives its own unknown if it holds that. Equations of fit have none, so the shortest goes first."""
    field, rows = analysis.field, []
    lines = {key: analysis.lines[analysis.unknowns[key].equation] for key in keys}
    forms = {key: line.value.substituted(known) for key, line in lines.items()}
    while forms:
        is_fit = analysis.options.method == "statics"
        key = min(forms, key=lambda each: len(forms[each].terms) * is_fit)
        form = forms.pop(key)
        size = max(abs(field.approx(part)) for part in form.terms.values())
        held = [x for x in keys if x in form.terms and abs(field.approx(form.terms[x])) > 1e-3 * size * is_fit]
        pivot = held[0] if is_fit else key
        rest = form.copy()
        rest = rest / -rest.terms.pop(pivot)
        is_changed = form.terms.keys() != lines[key].value.terms.keys()
        rows.append(Row(pivot, rest, lines[key].about if is_fit else lines[key].place, form if is_changed else None))
        forms = {other: each.substituted({pivot: rest}) for other, each in forms.items()}
    return rows
