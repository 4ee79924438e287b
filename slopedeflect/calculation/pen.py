"""Writing a line down: its letter, its rule in letters, its rule with the numbers put in, and its value.

No formula is known here. Each is had by calling the line's own rule on formulas in place of numbers.
"""

from collections.abc import Callable, Mapping
from typing import Any

from ..algebra.field import Scalar
from ..algebra.grid import Grid
from ..algebra.linear import Linear, as_form
from ..model.places import Freedom, Whole
from ..typeset.breaking import width
from ..typeset.document import Display
from ..typeset.tree import ZERO, Equality, Letter, Math, Number, OfBar, as_math, equal, product, stack, total
from .general import General
from .lettering import Lettering, lettered, subscripted
from .lines import Key, Line, Quantity
from .quantities import DEFLECTION_GAP, LENGTH, LOAD, RESOLVED, SUPPORT_MOMENT
from .style import Style, scaled
from .terms import Called, Column, Found, Given, Incidental, Isolated, PutIn, Term, Use, Variable
from .units import unit_of

SHORT = 9.0  # ems: a result up to this width is put into a formula; a longer one is referred to by its letter

Naming = Callable[[Term], Math | None]  # what stands for a term, where that is not its value


class Pen:
    """`unknowns` has the letters of a method's unknowns. `cleaned` takes the rounding off a value of some kind."""

    def __init__(
        self,
        lettering: Lettering,
        style: Style,
        unknowns: Mapping[Any, Letter],
        cleaned: Callable[[Scalar, str], Scalar],
    ) -> None:
        self.lettering, self.style, self.unknowns, self.cleaned = lettering, style, unknowns, cleaned
        self.general = General(lettering, style)
        self.without_unit: tuple[str, ...] = ()  # kinds whose values are only in proportion to the true ones

    def letter(self, line: Line) -> Math:
        quantity, place, mark = line.key
        if quantity is LOAD:
            return subscripted(lettered(line.about.letter), "", f"({place.split()[0]})")
        if quantity is RESOLVED:
            return self.general.local(lettered(line.about.letter), self.value(line))
        if quantity is LENGTH:
            return self.general.s
        if quantity is DEFLECTION_GAP:
            return Letter("v", self.lettering.subscript(Key(quantity, place.ends[0]))) - Letter(
                "v", self.lettering.subscript(Key(quantity, place.ends[1]))
            )
        if quantity.written:
            formula, sub = self.general.stiffness(quantity), self.lettering.subscript(line.key)
            return Letter(formula.base, sub) if isinstance(formula, Letter) else OfBar(formula, sub)
        if isinstance(line.value, Grid) and isinstance(place, Whole):
            base = self.lettering.base(quantity)
            return Letter(base.base, base.sub, place.bar)
        letter = self.lettering.letter(quantity, place, mark)
        # Over a clamp, the three-moment equation has M_A for the bending moment.
        is_taken = quantity is SUPPORT_MOMENT and any(each.base == "M" for each in self.unknowns.values())
        return subscripted(letter, "", "r") if is_taken else letter

    def value(self, line: Line) -> Math:
        quantity = line.quantity
        if isinstance(line.value, (Linear, Grid)) or not line.is_result:
            return self.written(line.value, quantity.fraction, quantity.power)
        return self.solved(line.value, quantity.kind)

    def solved(self, value: Scalar, kind: str) -> Math:
        return self.style.result(self.cleaned(value, kind))

    def written(self, value: Any, fraction: bool = False, power: int = 0) -> Math:
        """A scalar, a linear form or a matrix. With `fraction`, Δ/4 and not 0.25 Δ."""
        if isinstance(value, Grid):
            return self.style.matrix(value, len(value.columns) > 1, power)
        if not isinstance(value, Linear):
            return self.style.ratio(value) if fraction else self.style.with_factor(value, power)
        letters = self._letters_in(value)
        if not fraction:
            return self.style.linear(value, letters, power)
        if (over := self._over_one_length(value, letters)) is not None:
            return over + self.style.data(value.constant)
        terms = (scaled(self.style.ratio(value.terms[key]), letter) for key, letter in letters.items())
        return total([*terms, self.style.data(value.constant)])

    def _over_one_length(self, form: Linear, letters: Mapping[Any, Math]) -> Math | None:
        """(Δ₂ − Δ₁)/3.5, where all coefficients have one size."""
        field, signs = (
            self.style.field,
            {key: 1 if self.style.field.approx(x) > 0 else -1 for key, x in form.terms.items()},
        )
        sizes = {self.style.data(field.one * signs[key] / part) for key, part in form.terms.items()}
        if len(sizes) != 1:
            return None
        (length,) = sizes
        is_short = isinstance(length, Letter) or (
            isinstance(length, Number) and length.value > 1 and len(length.digits) < 5
        )
        is_exact = not isinstance(length, Number) or abs(float(length.digits) - length.value) < 1e-9
        ordered = sorted(letters, key=lambda key: -signs[key])
        return total(signs[key] * letters[key] for key in ordered) / length if is_short and is_exact else None

    def _letters_in(self, form: Linear) -> dict[Any, Math]:
        """The method's own unknowns in their order, and then any of statics."""
        own: dict[Any, Math] = {key: letter for key, letter in self.unknowns.items() if key in form.terms}
        return own | {key: self.lettering.letter(*key) for key in form.terms if key not in own}

    def collected(self, form: Linear, power: int = 0) -> Math:
        """The equation that the form is zero, with the unknowns on the left and the loads on the right."""
        left = self.style.terms(form, self._letters_in(form), power)
        return Equality((left, self.style.with_factor(-form.constant, min(power, 0))))

    def in_letters(self, line: Line) -> Math:
        return self.formula(line.term, self.any_letter)

    def in_numbers(self, line: Line, *named: Quantity) -> Math:
        """Lines of the `named` quantities keep their letters."""

        def naming(term: Term) -> Math | None:
            return self.letter(term) if isinstance(term, Line) and term.quantity in named else None

        return self.formula(line.term, naming)

    def any_letter(self, term: Term) -> Math | None:
        if isinstance(term, Line):
            return None if term.quantity is LOAD or term.quantity.inline else self.letter(term)
        if isinstance(term, (Given, Called)) and term.letter:
            return self.general.local(lettered(term.letter), self.written(term.value))
        return None

    def formula(self, term: Term, naming: Naming = lambda term: None) -> Math:
        if (named := naming(term)) is not None:
            return named
        if isinstance(term, Line):
            return self.formula(term.term, naming) if term.quantity.inline else self.put_in(term)
        if isinstance(term, PutIn):
            return self._substituted(term, naming)
        if isinstance(term, Isolated):
            return self._isolated(term.parts[0], naming)
        if isinstance(term, Column):
            return stack(self.formula(part, naming) for part in term.parts[0])
        if (
            not isinstance(term, Use)
            or isinstance(term, (Found, Called))
            or (type(term) is Incidental and not term.value)
        ):
            return self.written(term.value)

        def shown(part: Any) -> Any:
            if isinstance(part, list):
                return list(map(shown, part))
            return self.formula(part, naming) if isinstance(part, Term) else part or ZERO  # else it is a sign

        result = term.rule(*map(shown, term.parts))
        return Equality(tuple(map(as_math, result))) if isinstance(result, tuple) else as_math(result)

    def put_in(self, line: Line) -> Math:
        """Its value, to stand in a formula, unless that is too long."""
        value = self.value(line)
        room = SHORT if line.is_result else 1.5 * SHORT if line.quantity.fraction else None
        return self.letter(line) if room and width(value) > room else value

    def are_movements(self, form: Linear) -> bool:
        return all(isinstance(key, Freedom) for key in form.terms)

    def _substituted(self, term: PutIn, naming: Naming) -> Math:
        """EI is cancelled between each coefficient and the unknown that it multiplies."""
        form, style = as_form(term.parts[0].value), self.style
        power = term.parts[0].quantity.power if isinstance(term.parts[0], Line) else 0
        common, terms = style.common_stiffness(form.terms.values(), power * self.are_movements(form)).value, []
        for key in self._letters_in(form):
            known = term.known.get(key)
            if not isinstance(known, Line) or naming(known) is not None:
                return self.written(form)
            value = style.result(self.cleaned(known.value, known.quantity.kind) * common)
            if width(value) > 1.5 * SHORT:  # nobody multiplies such closed forms by hand
                return style.result(term.value)
            terms.append(product(style.data(form.terms[key] / common), value))
        return total([*terms, style.data(form.constant)]) if terms else style.result(form.constant)

    def _isolated(self, equation: Line, naming: Naming) -> Math:
        """The rest of the equation, taken to the other side."""
        sides = self.formula(equation.term, lambda term: ZERO if isinstance(term, Variable) else naming(term))
        assert isinstance(sides, Equality)
        (coefficient,) = equation.value.terms.values()
        sign = -1 if self.style.field.approx(coefficient) < 0 else 1
        rest, size = -sign * (sides.sides[0] - sides.sides[1]), self.style.data(coefficient * sign)
        return rest if size == as_math(1) else rest / size

    def unit(self, value: Scalar, kind: str) -> str:
        """Only a plain number has one: a closed form carries the units of its symbols."""
        plain = (
            not isinstance(value, (Linear, Grid)) and self.cleaned(value, kind) and not self.style.is_symbolic(value)
        )
        return unit_of(self.style.model, kind) if plain and kind not in self.without_unit else ""

    def in_full(self, line: Line, tag: str = "") -> Display:
        """All that there is to say of a line."""
        if line.quantity.kind == "equation":
            stated = self.in_letters(line) if isinstance(line.term, Use) else self.collected(line.value)
            return Display(
                stated, tag, then=None if stated == self.collected(line.value) else self.collected(line.value)
            )
        working = (self.in_letters(line), self.in_numbers(line)) if not isinstance(line.term, (Given, Found)) else ()
        return Display(
            equal(self.letter(line), *working, self.value(line)), tag, self.unit(line.value, line.quantity.kind)
        )
