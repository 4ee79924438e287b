"""What to print for the results in one figure: closed forms if they are short, or else numbers, or else nothing."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import sympy

from ...algebra.field import Scalar
from ...algebra.quotient import Quotient
from ...algebra.ring import lowest_terms
from ...analysis.analysis import Analysis
from ...bars.landmarks import Landmark
from ...calculation.style import SPARE, Style, has_short_numbers
from ...errors import ModelError
from ...model.samples import unsampled
from ...results.points import closed_point, exact_segment
from ...typeset.plain import Terminal
from ...typeset.tree import Math
from ..paper.writer import Writer

LONGEST = 24  # characters of a closed form in a label, without its spaces
MOST_TERMS = 8  # beyond this it is not worth tidying to find out


class Value(NamedTuple):
    """`number` is at the sample values. `exact` gives the same in the solution's own arithmetic, or None."""

    number: float
    exact: Callable[[], Scalar | None]

    def times(self, sign: float) -> "Value":
        if sign >= 0:
            return self
        return Value(-self.number, lambda: None if (value := self.exact()) is None else -value)

    @property
    def size(self) -> "Value":
        return self.times(self.number)


def value_of(solved: Analysis, find: Callable[[Analysis], Scalar]) -> Value:
    return Value(float(find(solved.sampled)), lambda: find(solved))


def value_along(solved: Analysis, bar: str, quantity: str, mark: Landmark) -> Value:
    def exact() -> Scalar | None:
        analysis, field = solved, solved.field
        index, along = exact_segment(analysis, bar, mark), analysis.along(bar)
        curve, length = along.curves(quantity)[index], along.segments[index].length
        if mark.kind != "root":
            return curve.at(field, length if mark.kind == "end" else field.zero)
        if not any(field.symbols(part) for part in (*curve.coefficients, length)):  # type: ignore[attr-defined]
            return sympy.Float(mark.value)
        if not all(map(_is_small, curve.powers)):
            return None
        try:
            peak = closed_point(analysis, bar, quantity, mark).value
        except ModelError:
            return None
        return peak if peak.free_symbols else None

    return Value(mark.value, exact)


def _is_small(value: Scalar) -> bool:
    assert isinstance(value, Quotient)
    return sum(map(len, lowest_terms(*value.parts()))) <= MOST_TERMS


def _has_sum(form: Math) -> bool:
    return any(sign in Terminal()(form) for sign in (" + ", " - "))


class Values:
    """`texts` has one entry for each value, empty if nothing true can be said. `note` says what the numbers are for."""

    def __init__(self, solved: Analysis, writer: Writer, values: Sequence[Value], *, given: bool = False) -> None:
        """`given` values are exact data, such as 0.375, that may take further digits."""
        model, self._spare = solved.model, SPARE * given
        self._style = Style(model, solved.field, writer.wording.digits, solved.options.fractions and given)
        missing = unsampled(model) if solved.field.exact else []  # else the stand-ins are what is to be shown
        forms: list[Math | None] = []
        for value in values if solved.field.exact and (model.roles or given) else ():
            forms.append(self._closed_form(value))
            if forms[-1] is None and not missing:
                break
        self.in_numbers = not missing and (not forms or None in forms)
        if self.in_numbers:
            self.texts = [writer.number(value.number, self._spare) for value in values]
            self.note = writer.samples(x for x in model.roles if x in model.samples) if values else ""
        else:
            self.texts = ["" if form is None else writer.math(form) for form in forms]
            symbols = writer.comma.join(map(writer.given, missing))
            # With a sum in a formula, the proportions of the drawing depend on the stand-ins.
            general = all(form is not None and not _has_sum(form) for form in forms)
            self.note = writer.say("assumed_values", symbols=symbols) if missing and not general else ""
        # A closed form carries the units of its symbols; only a stiffness leaves the numbers in the model's.
        self.have_units = self.in_numbers or not set(model.roles.values()) - {
            "multiple",
            "stiffness",
            "modulus",
            "section",
            "axial",
        }

    def _closed_form(self, value: Value) -> Math | None:
        exact = value.exact()
        if exact is None:
            return None
        style = self._style
        if isinstance(exact, sympy.Basic):
            tidy = has_short_numbers(exact) and style.in_letters
            if not tidy or any(power.is_number for power in exact.atoms(sympy.Pow)):
                exact = sympy.expand(exact).evalf()
            math = style.written(exact, 0)
        elif _is_small(exact):
            expr = style.expr(exact)
            if expr.free_symbols - style.model.roles.keys():  # the letter of a root, which the figure does not define
                expr = expr.xreplace({name: root for root, name in style.roots.items()})
            math = style.written(expr, self._spare)
        else:
            return None
        return math if len(Terminal()(math).replace(" ", "")) <= LONGEST else None
