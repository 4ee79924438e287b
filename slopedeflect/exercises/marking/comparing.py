"""Whether an answer agrees with a calculation, right or mistaken."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ...algebra.field import Scalar
from ...algebra.linear import Linear, as_form
from ...analysis.analysis import Analysis
from ...bars.bar_equations import PINNED_FIXED_END
from ...calculation.lines import Key
from ...calculation.quantities import EQUATION
from ...errors import ModelError
from ...model.places import Freedom
from ...model.samples import sample_values
from ..askable import Askable, largest_of_kind
from .answers import Answer, evaluated

NEGLIGIBLE = 0.02  # of the tolerance times the largest of its kind: what may stand for a zero


def reworked(right: Analysis, values: Mapping[Key, Any]) -> Analysis | None:
    """With these lines replaced. None if the equations then have no solution."""
    try:
        return right.with_lines(right.lines.replace(values))
    except (ModelError, ArithmeticError):
        return None


@dataclass(frozen=True)
class Standard:
    """What answers are held against: the right calculation, or one with a mistake in it."""

    analysis: Analysis
    turn: int = 1  # −1 in the opposite sign convention
    factors: Mapping[str, float] = field(default_factory=dict)  # on each kind of result, for a slip in units

    def sign(self, quantity: Askable) -> int:
        return self.turn if quantity.turns else 1

    def form(self, quantity: Askable) -> Linear:
        """In terms of the unknowns; a constant where it does not depend on them."""
        form = quantity.form(self.analysis)
        return (Linear({}, quantity.value(self.analysis)) if form is None else form) * self.sign(quantity)

    def written(self, answer: Answer) -> Linear | None:
        """What the student wrote, with this calculation's values for its symbols."""
        values = {s: Linear({}, float(value)) for s, value in sample_values(self.analysis.model).items()}
        return evaluated(answer.expr, values | {s: self.form(each) for s, each in answer.working.items()})

    def agrees(self, answer: Answer, tolerance: float) -> bool:
        quantity, given = answer.quantity, self.written(answer)
        if given is None:
            return False
        if quantity.is_equation:
            return self._is_equation(quantity, given, tolerance)
        if answer.working:
            return _alike(self._sizes(given), self._sizes(self.form(quantity)), tolerance)
        factor = self.sign(quantity) * self.factors.get(quantity.kind, 1.0)
        slack = NEGLIGIBLE * largest_of_kind(self.analysis, quantity.kind)
        return any(
            abs(given.constant - value * factor) <= tolerance * (abs(value * factor) or slack) * (1 + 1e-9)
            for value in self._readings(quantity)
        )

    def _readings(self, quantity: Askable) -> list[Scalar]:
        """Its value, and what else a textbook would write under the same name."""
        analysis, place = self.analysis, quantity.key.place
        values: list[Scalar] = [quantity.value(analysis)]
        if quantity.head == "psi" and (form := self.form(quantity) * self.turn).terms and not form.constant:
            values += list(form.terms.values()) if len(analysis.linkage.sways) == 1 else []  # for Δ = 1
        if quantity.head == "FEM":  # corrected for a pinned end, where it is then the known moment
            is_known = place in analysis.linkage.shortcuts.known
            corrected = analysis.lines.get(EQUATION if is_known else PINNED_FIXED_END, place)
            values += [as_form(corrected.value).constant] if corrected else []
        return values

    def _sizes(self, form: Linear) -> dict[Freedom | None, float]:
        """Its terms, made comparable by a typical size of each unknown."""
        turn = largest_of_kind(self.analysis, "rotation") or 1.0
        sizes = {key: float(value) * turn * self.analysis.structure.unit(key) for key, value in form.terms.items()}
        return {None: float(form.constant), **sizes}

    def _is_equation(self, quantity: Askable, given: Linear, tolerance: float) -> bool:
        ours, theirs = self._sizes(self.form(quantity)), self._sizes(given)
        largest = max(ours, key=lambda key: abs(ours[key]))
        if theirs.get(largest):
            scale = ours[largest] / theirs[largest]
            if _alike({key: value * scale for key, value in theirs.items()}, ours, tolerance):
                return True
        return quantity.head == "sway" and self._is_other_sway_equation(quantity, given, tolerance)

    def _is_other_sway_equation(self, quantity: Askable, given: Linear, tolerance: float) -> bool:
        """Shears across a cut, or moments about a point, give the sway equation plus multiples of the others."""
        analysis = self.analysis
        terms = [given.constant, *(value * analysis.values[key] for key, value in given.terms.items())]
        size = sum(map(abs, terms))
        if len(given.terms) < 2 or abs(sum(terms)) > tolerance * size / 10:
            return False
        # With the joint equations taken out of it, the sway must be left.
        rows = {key: analysis.equations[key] for key in analysis.linkage.rotations}
        for joint in list(rows):
            pivot = rows.pop(joint)
            if not pivot.coefficient(joint):
                return False
            pivot = pivot * (1 / pivot.terms[joint])
            given = given - pivot * given.coefficient(joint)
            rows = {key: row - pivot * row.coefficient(joint) for key, row in rows.items()}
        sway = next(key for key, unknown in analysis.unknowns.items() if unknown.equation == quantity.key)
        return bool(abs(self._sizes(given).get(sway, 0.0)) > 2 * tolerance * size)


def _alike(given: Mapping[Freedom | None, float], right: Mapping[Freedom | None, float], tolerance: float) -> bool:
    slack = NEGLIGIBLE * 1e-2 * max(map(abs, right.values()))
    return all(
        abs(given.get(key, 0.0) - right.get(key, 0.0)) <= tolerance * max(abs(right.get(key, 0.0)), slack)
        for key in {*given, *right}
    )
