"""Whether an answer agrees with a calculation, right or mistaken."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ...algebra.linear import Linear
from ...bars.member import Action
from ...model.samples import sample_values
from ...results.view import View
from ...virtual_work.structure import Freedom
from ..quantities import Quantity, largest_of_kind
from .answers import Answer, evaluated

NEGLIGIBLE = 0.02  # of the tolerance times the largest of its kind: what may stand for a zero


@dataclass(frozen=True)
class Calculation:
    view: View
    turn: int = 1  # −1 in the opposite sign convention
    factors: Mapping[str, float] = field(default_factory=dict)  # on each kind of result, for a slip in units

    def sign(self, quantity: Quantity) -> int:
        return self.turn if quantity.turns else 1

    def form(self, quantity: Quantity) -> Linear:
        """In terms of the unknowns; a constant where it does not depend on them."""
        form = quantity.form(self.view) if quantity.form else None
        return (Linear({}, quantity.value(self.view)) if form is None else form) * self.sign(quantity)

    def written(self, answer: Answer) -> Linear | None:
        """What the student wrote, with this calculation's values for its symbols."""
        values = {s: Linear({}, float(value)) for s, value in sample_values(self.view.model).items()}
        return evaluated(answer.expr, values | {s: self.form(each) for s, each in answer.working.items()})

    def agrees(self, answer: Answer, tolerance: float) -> bool:
        quantity, given = answer.quantity, self.written(answer)
        if given is None:
            return False
        if quantity.read is None:
            return self._is_equation(quantity, given, tolerance)
        if answer.working:
            return _alike(self._sizes(given), self._sizes(self.form(quantity)), tolerance)
        factor = self.sign(quantity) * self.factors.get(quantity.kind, 1.0)
        slack = NEGLIGIBLE * largest_of_kind(self.view, quantity.kind)
        return any(
            abs(given.constant - value * factor) <= tolerance * (abs(value * factor) or slack) * (1 + 1e-9)
            for value in self._readings(quantity)
        )

    def _readings(self, quantity: Quantity) -> list[float]:
        """Its value, and what else a textbook would write under the same name."""
        view, key = self.view, quantity.key
        values = [quantity.value(view)]
        if quantity.head == "psi" and (form := self.form(quantity) * self.turn).terms and not form.constant:
            values += list(form.terms.values()) if len(view.linkage.sways) == 1 else []  # for Δ = 1
        if quantity.head == "FEM" and isinstance(key, Action) and (law := view.method.laws.get((key.bar, key.kind))):
            values.append(law.constants[key.end] * view.sign_of(key))  # corrected for a pinned end
        return values

    def _sizes(self, form: Linear) -> dict[Freedom | None, float]:
        """Its terms, made comparable by a typical size of each unknown."""
        turn = largest_of_kind(self.view, "rotation") or 1.0
        sizes = {key: float(value) * turn * self.view.structure.unit(key) for key, value in form.terms.items()}
        return {None: float(form.constant), **sizes}

    def _is_equation(self, quantity: Quantity, given: Linear, tolerance: float) -> bool:
        ours, theirs = self._sizes(self.form(quantity)), self._sizes(given)
        largest = max(ours, key=lambda key: abs(ours[key]))
        if theirs.get(largest):
            scale = ours[largest] / theirs[largest]
            if _alike({key: value * scale for key, value in theirs.items()}, ours, tolerance):
                return True
        return quantity.head == "sway" and self._is_other_sway_equation(quantity, given, tolerance)

    def _is_other_sway_equation(self, quantity: Quantity, given: Linear, tolerance: float) -> bool:
        """Shears across a cut, or moments about a point, give the sway equation plus multiples of the others."""
        view = self.view
        terms = [given.constant, *(value * view.values[key] for key, value in given.terms.items())]
        size = sum(map(abs, terms))
        if len(given.terms) < 2 or abs(sum(terms)) > tolerance * size / 10:
            return False
        # With the joint equations taken out of it, the sway must be left.
        rows = {key: view.equations[key] for key in view.linkage.rotations}
        for joint in list(rows):
            pivot = rows.pop(joint)
            if not pivot.coefficient(joint):
                return False
            pivot = pivot * (1 / pivot.terms[joint])
            given = given - pivot * given.coefficient(joint)
            rows = {key: row - pivot * row.coefficient(joint) for key, row in rows.items()}
        assert isinstance(quantity.key, Freedom)
        return bool(abs(self._sizes(given).get(quantity.key, 0.0)) > 2 * tolerance * size)


def _alike(given: Mapping[Freedom | None, float], right: Mapping[Freedom | None, float], tolerance: float) -> bool:
    slack = NEGLIGIBLE * 1e-2 * max(map(abs, right.values()))
    return all(
        abs(given.get(key, 0.0) - right.get(key, 0.0)) <= tolerance * max(abs(right.get(key, 0.0)), slack)
        for key in {*given, *right}
    )
