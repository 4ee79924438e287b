"""Solving the equations as by hand: each uncoupled group of rotations in terms of the sways, then the sways."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ...algebra.grouped import uncoupled_groups
from ...algebra.linear import Linear
from ...calculation import quantities
from ...calculation.lines import Line
from ...calculation.terms import Given, PutIn, Term
from ...errors import TooLargeError
from ..analysis import Analysis

MOST_WORK = 1e6  # in products of two terms of a polynomial

REDUCED = quantities.equation("reduced")  # an equation from which some unknowns are gone; its place is its tag


class Stage(NamedTuple):
    """One move of the elimination: `what` is done, to which unknowns, from which equation, and what comes of it."""

    what: str
    how_many: int
    unknowns: Sequence[Any] = ()
    tag: str = ""
    lines: Sequence[Line] = ()


def by_hand(analysis: Analysis, last: Sequence[Any], most_together: int) -> list[Stage]:
    """With the unknowns in `last` left to the end. Nothing where more than so many would be eliminated together."""
    groups = uncoupled_groups(analysis.equations, [key for key in analysis.unknowns if key not in last])
    try:
        with analysis.field.bounded(MOST_WORK):
            return [] if max(map(len, [*groups, last])) > most_together else list(_Gauss(analysis).stages(groups, last))
    except TooLargeError:
        return []


class _Gauss:
    """`known` has each eliminated unknown in terms of those that are left."""

    def __init__(self, analysis: Analysis) -> None:
        self.unknowns, self.forms = analysis.unknowns, dict(analysis.equations)
        self.solved = {key: analysis.lines[unknown.line] for key, unknown in self.unknowns.items()}
        self.changes = dict.fromkeys(self.forms, 0)  # how often each equation has been rewritten
        self.known: dict[Any, Linear] = {}

    def stages(self, groups: list[list[Any]], last: Sequence[Any]) -> Iterator[Stage]:
        if last and groups:
            yield Stage("grouped", len(groups))
        for group in groups:
            yield from [Stage("group", len(group), group)] if len(groups) > 1 else ()
            yield from self._solve(group)
        rotations = dict(self.known)
        if any(self.forms[key].terms.keys() & rotations for key in last):
            yield Stage("remaining", len(last), lines=[self._put_in(key, rotations) for key in last])
        yield from self._solve(last)
        if dependent := [self._value(key, form) for key, form in rotations.items() if form.terms]:
            yield Stage("rotations", len(dependent), lines=sorted(dependent, key=self._order))

    def _order(self, line: Line) -> int:
        return [unknown.line for unknown in self.unknowns.values()].index(line.key)

    def _tag(self, key: Any) -> str:
        return self.unknowns[key].tag + (f".{self.changes[key]}" if self.changes[key] else "")

    def _put_in(self, key: Any, known: dict[Any, Linear]) -> Line:
        term = PutIn(Given(self.forms[key]), {other: Given(form) for other, form in known.items()})
        self.changes[key] += len(term.parts) > 1
        line = Line(REDUCED, self._tag(key), term)
        self.forms[key] = line.value
        return line

    def _line(self, key: Any, term: Term) -> Line:
        return Line(self.unknowns[key].line.quantity, self.unknowns[key].line.place, term)

    def _value(self, key: Any, form: Linear) -> Line:
        return self._line(key, PutIn(Given(form), self.solved))

    def _solve(self, group: Sequence[Any]) -> Iterator[Stage]:
        pivots = {}
        for i, key in enumerate(group, 1):
            form = self.forms[key].copy()
            pivots[key] = form = form / -form.terms.pop(key)
            changed = [self._put_in(other, {key: form}) for other in group[i:] if key in self.forms[other].terms]
            lines = [self._line(key, Given(form if form.terms else form.constant)), *changed]
            yield Stage("isolate" if changed else "last", len(changed), [key], self._tag(key), lines)
        lines = []
        for key, form in reversed(pivots.items()):
            self.known[key] = form.substituted(self.known)
            if form.terms.keys() & self.known:
                in_numbers = all(other in self.known and not self.known[other].terms for other in form.terms)
                lines.append(self._value(key, form) if in_numbers else self._line(key, Given(self.known[key])))
        yield from [Stage("back", 1, lines=lines)] if lines else ()
