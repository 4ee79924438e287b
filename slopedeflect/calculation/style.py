"""How the scalars of one analysis are written for people: decimals or fractions, and short names for long parts."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

import sympy

from ..algebra.exact import Exact
from ..algebra.field import Expr, Field, Scalar
from ..algebra.floats import LongFloats
from ..algebra.grid import Grid
from ..algebra.linear import Linear
from ..algebra.quotient import Quotient
from ..algebra.tidy import rounded
from ..model.parts import Model
from ..model.samples import LENGTH_ROLES, STIFFNESS_ROLES, symbols_in_role
from ..reading.formula import symbol
from ..typeset.numbers import decimal
from ..typeset.textbook import Textbook
from ..typeset.tree import ONE, Equality, Letter, Math, Matrix, Minus, Number, Ratio, equal, negated, product, total

SPARE = 2  # further digits that data and coefficients may take, if that writes them in full
LONG_SUM = 4  # terms from which a common denominator gets a letter


class Factor(NamedTuple):
    value: Scalar
    written: Math


class Style:
    """It turns scalars, linear forms and matrices into formulas."""

    def __init__(self, model: Model, field: Field, digits: int = 4, fractions: bool = False) -> None:
        self.model, self.field, self.digits = model, field, digits
        self.fractions = fractions and isinstance(field, Exact) and not field.has_rounded
        self.in_letters = field.exact and bool(symbols_in_role(model, LENGTH_ROLES))
        self._stiffnesses = set(symbols_in_role(model, STIFFNESS_ROLES))
        self._books = {spare: Textbook(model.roles, digits, spare) for spare in (0, SPARE)}
        self._taken = {each.name for each in model.roles}
        self.reference: Scalar | None = None  # a number for which EI stands, so that it stays a factor
        self.roots: dict[Expr, Expr] = {}
        self._exprs: dict[tuple[object, ...], Expr] = {}
        self.denominators: dict[Expr, Expr] = {}
        if isinstance(field, Exact):
            roots = [
                v.expr for v in reversed(field.ring.variables) if v.expr.is_Pow and v.square and v.expr.free_symbols
            ]
            self.roots = self._named("r", roots)

    def _named(self, letter: str, parts: list[Expr]) -> dict[Expr, Expr]:
        while any(name.split("_")[0] == letter for name in self._taken):
            letter += letter[0]
        return {part: symbol(f"{letter}_{i}" if len(parts) > 1 else letter) for i, part in enumerate(parts, 1)}

    def name_denominators(self, values: Iterable[Scalar]) -> None:
        """Give a letter to each long sum that divides these values."""
        found = []
        for value in values if self.field.exact else ():
            for term in sympy.Add.make_args(self.expr(value)):
                for base, exponent in (factor.as_base_exp() for factor in sympy.Mul.make_args(term)):
                    if base.is_Add and exponent.is_negative and len(base.args) >= LONG_SUM and base not in found:
                        found.append(base)
        self.denominators = self._named(next((name for name in "DQZ" if name not in self.model.nodes), "Λ"), found)

    def definitions(self, parts: Mapping[Expr, Expr]) -> list[Equality]:
        return [equal(self.written(name), self.written(part)) for part, name in parts.items()]

    def expr(self, value: Scalar) -> Expr:
        if not (isinstance(self.field, Exact) and isinstance(value, Quotient)):
            return self.field.expr(value)
        key = value.key()  # a page shows most values several times
        if key not in self._exprs:
            self._exprs[key] = self._closed(value)
        return self._exprs[key]

    def _closed(self, value: Quotient) -> Expr:
        assert isinstance(self.field, Exact)
        if self.fractions:
            return self.field.expr(value, self.roots)
        if self.in_letters:  # qL²/12, not 0.08333 qL²
            neat = self.field.expr(value, self.roots)
            if has_short_numbers(neat) and (neat.is_Rational or not neat.is_number):
                return neat
        plain = rounded(value, self.roots)
        return self.field.expr(value, self.roots) if plain is None else plain

    def is_symbolic(self, value: Scalar) -> bool:
        return isinstance(self.field, Exact) and bool(self.field.symbols(value))

    def written(self, expr: Expr, spare: int = SPARE) -> Math:
        return self._books[spare].math(expr)

    def result(self, value: Scalar, spare: int = 0) -> Math:
        if not self.field.exact:
            is_noise = isinstance(self.field, LongFloats) and abs(value) < 1e-40
            return decimal(0.0 if is_noise else float(value), self.digits, spare)
        return self.written(self._with_letters(self.expr(value)), spare)

    def _with_letters(self, expr: Expr) -> Expr:
        """For the long denominators, which stand as factors of its terms."""

        def lettered(part: Expr, is_factor: bool) -> Expr:
            if part in self.denominators or not part.args or (part.is_Add and is_factor):
                return self.denominators.get(part, part)
            parts = tuple(lettered(each, not part.is_Add) for each in part.args)
            return part if parts == part.args else part.func(*parts)

        return lettered(expr, False) if self.denominators else expr

    def data(self, value: Scalar) -> Math:
        """A given value or a coefficient."""
        return self.result(value, SPARE)

    def given(self, expr: Expr) -> Math:
        """A value of the model."""
        return self.data(self.field.of(expr))

    def shape(self, expr: Expr) -> Math:
        """A formula of the model that holds the distance, and so is no scalar."""
        expr = expr if self.field.exact else expr.xreplace(self.model.samples)
        clumsy = {n: sympy.Float(n) for n in expr.atoms(sympy.Rational) if n.q > 12 and 10**9 % n.q == 0}
        return self.written(expr if self.fractions else expr.xreplace(clumsy))

    def formula(self, expr: Expr) -> Math:
        """Any function of the distance. Unless fractions or letters are wanted, each term starts with one decimal."""
        if self.fractions or (self.in_letters and all(n.q < 10**4 for n in expr.atoms(sympy.Rational))):
            return self.written(expr, 0)
        terms = (term.as_independent(*term.free_symbols, as_Add=False) for term in sympy.Add.make_args(expr))
        return self.written(sympy.Add(*(number.evalf() * rest for number, rest in terms)), 0)

    def polynomial(self, powers: Sequence[Scalar], x: Math, written: Callable[[Scalar], Math] | None = None) -> Math:
        return total(product((written or self.data)(c), x**n if n else ONE) for n, c in enumerate(powers))

    def ratio(self, value: Scalar) -> Math:
        """A coefficient that is best written as a short fraction where it is one, such as 1/6."""
        if not self.is_symbolic(value):
            number = self.field.approx(value)
            near = Fraction(number).limit_denominator(60)
            if abs(near.numerator) < 10 and abs(near - number) < 1e-13 * abs(number):
                return self.written(sympy.Rational(near.numerator, near.denominator))
        return self.data(value)

    def common_stiffness(self, values: Iterable[Scalar], power: int = 1) -> Factor:
        """The EI, or the like, that can be taken out of all of the values; else 1.

        A number does not show what it holds, so for the `reference` the `power` of EI must be given.
        """
        field, nonzero = self.field, [value for value in values if value]
        if self.reference is not None and power:
            size, letter = self.reference ** abs(power), Letter("EI") ** abs(power)
            return Factor(size, letter) if power > 0 else Factor(1 / size, 1 / letter)
        if not (isinstance(field, Exact) and nonzero and self._stiffnesses):
            return Factor(field.one, ONE)
        factors = sympy.Mul.make_args(field.expr(nonzero[0]))
        common = field.of(sympy.Mul(*(f for f in factors if f.as_base_exp()[0] in self._stiffnesses)))
        is_common = not any(field.symbols(value / common) & self._stiffnesses for value in nonzero)
        return Factor(common, self.data(common)) if is_common else Factor(field.one, ONE)

    def with_factor(self, value: Scalar, power: int, spare: int = SPARE) -> Math:
        """As 0.5 EI or 12/EI, even where EI is a number."""
        if self.reference is None or not power:
            return self.result(value, spare)
        size, letter = self.common_stiffness([], abs(power))
        return (
            product(self.result(value / size, spare), letter)
            if power > 0
            else self.result(value * size, spare) / letter
        )

    def term(self, coefficient: Scalar, letter: Math) -> Math:
        return scaled(self.data(coefficient), letter)

    def terms(self, form: Linear, letters: Mapping[Any, Math], power: int = 0) -> Math:
        """The unknowns' part of a form, in the order of `letters`, with EI taken out."""
        own = {key: letter for key, letter in letters.items() if key in form.terms}
        if len(own) < 2:
            return total(scaled(self.with_factor(form.terms[key], power), letter) for key, letter in own.items())
        size, factor = self.common_stiffness(form.terms.values(), power)
        return product(factor, total(self.term(form.terms[key] / size, letter) for key, letter in own.items()))

    def matrix(self, grid: Grid, take_out: bool = True, power: int = 0) -> Math:
        """With EI in front, where every entry has it."""
        size, factor = self.common_stiffness(grid.entries.values() if take_out else (), power * take_out)
        rows = (tuple(self.data(value / size) for value in row) for row in grid.dense(self.field.zero))
        return product(factor, Matrix(tuple(rows)))

    def linear(self, form: Linear, letters: Mapping[Any, Math], power: int = 0) -> Math:
        return total([self.terms(form, letters, power), self.data(form.constant)])


@lru_cache(maxsize=4096)
def has_short_numbers(expr: Expr) -> bool:
    return bool(max(abs(expr.p), expr.q) < 10**4) if expr.is_Rational else all(map(has_short_numbers, expr.args))


def scaled(coefficient: Math, letter: Math) -> Math:
    """The coefficient times the letter, as 3Δ/4 rather than (3/4)Δ where the fraction is a short one."""
    if isinstance(coefficient, Minus):
        return negated(scaled(coefficient.of, letter))
    if isinstance(coefficient, Ratio) and isinstance(coefficient.top, Number) and isinstance(letter, Letter):
        return Ratio(product(coefficient.top, letter), coefficient.bottom)
    return product(coefficient, letter)
