"""Solving a method's equations, and putting the solution back."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...algebra.elimination import eliminate
from ...algebra.field import Factorised, Field, Rows, Scalar
from ...algebra.linear import Linear
from ...calculation.lines import Calculation, Line
from ...calculation.quantities import EQUATION, MOMENT, SPRING_EQUATION, TENSION, TENSION_EQUATION, spring
from ...calculation.terms import Found, PutIn, Term, entry
from ...calculation.unknowns import Unknown
from ...errors import ModelError
from ...model.notes import note
from ...virtual_work.mirror import Mirror


def solve_any(field: Field, keys: Sequence[Any], forms: Sequence[Linear]) -> dict[Any, Scalar]:
    """Equations in any order, such as a student might have."""
    solved = eliminate(field, forms).solved
    if any(key not in solved or solved[key].terms for key in keys):
        raise ModelError("With these values the equations have no single solution. Check the lines that were replaced.")
    return {key: solved[key].constant for key in keys}


class Solver:
    """It factorises the structure's own equations once. Other loads change only their right-hand side."""

    def __init__(self, field: Field, unknowns: Mapping[Any, Unknown]) -> None:
        self.field, self.unknowns = field, unknowns
        self._index = {key: i for i, key in enumerate(unknowns)}
        self._rows: Rows | None = None
        self._factorised: Factorised | None = None

    def _rows_of(self, forms: Sequence[Linear]) -> Rows:
        return [{self._index[key]: value for key, value in form.terms.items()} for form in forms]

    def _is_own(self, rows: Rows) -> bool:
        return all(
            row.keys() == own.keys() and not any(row[j] is not own[j] and row[j] - own[j] for j in row)
            for row, own in zip(rows, self._rows or ())
        )

    def _solve(self, forms: Sequence[Linear]) -> dict[Any, Scalar]:
        rows, side = self._rows_of(forms), [-form.constant for form in forms]
        if self._is_own(rows):
            self._factorised = self._factorised or self.field.factorise(rows)
            return dict(zip(self.unknowns, self._factorised(side)))
        try:  # some lines were replaced, so the diagonal may be weak
            if all(i in row for i, row in enumerate(rows)):
                return dict(zip(self.unknowns, self.field.factorise(rows)(side)))
        except ArithmeticError:
            pass
        return solve_any(self.field, list(self.unknowns), forms)

    def solution(self, lines: Calculation, proposed: Mapping[Any, Scalar] | None) -> dict[Any, Line]:
        """The line of each unknown. `proposed` values are taken as they are; exact ones, if they fit the equations."""
        equations = [lines[unknown.equation] for unknown in self.unknowns.values()]
        own = [line.value for line in equations]
        self._rows = self._rows or self._rows_of(own)
        if proposed is not None and not self._fits(proposed, own):
            proposed = None
            lines.notes.append(note("solved_again"))

        def solve(forms: list[Linear]) -> Mapping[Any, Scalar]:
            return proposed if proposed is not None and forms == own else self._solve(forms)

        system = Found(solve, equations)
        return {
            key: Line(each.line.quantity, each.line.place, entry(system, key)) for key, each in self.unknowns.items()
        }

    def _fits(self, values: Mapping[Any, Scalar], forms: Sequence[Linear]) -> bool:
        field = self.field
        same = values.keys() == self.unknowns.keys()
        return same and (not field.exact or all(field.is_zero(form.at(values)) for form in forms))


def put_back(lines: Calculation, solved: Mapping[Any, Term], mirror: Mirror | None = None) -> Iterator[Line]:
    """The end moments, the tensions of bars that stretch, and the forces in springs, from their equations.

    Beyond a `mirror`, the moments are the images of the others. Each line must be written as it comes.
    """
    beyond = []
    for line in list(lines):
        is_spring = line.quantity is SPRING_EQUATION
        result = (
            spring(line.place.component)
            if is_spring
            else {EQUATION: MOMENT, TENSION_EQUATION: TENSION}.get(line.quantity)
        )
        if not result or lines.get(result, line.place):  # the method may have found it already
            continue
        if result is MOMENT and mirror and not mirror.weight(line.place):
            beyond.append((line, *mirror.moment(line.place)))
        else:
            yield Line(result, line.place, PutIn(line, solved))
    for line, image, sign in beyond:
        found = lines.get(MOMENT, image)
        yield Line(MOMENT, line.place, sign * found if found else PutIn(line, solved))
