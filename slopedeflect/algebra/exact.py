"""Exact arithmetic: closed forms and exact numbers alike."""

import math
import random
from collections.abc import Collection, Mapping
from contextlib import AbstractContextManager
from typing import Any

import mpmath
import sympy
from flint import fmpz

from ..errors import ModelError, listed
from .field import Expr, Factorised, Field, Rows
from .fraction_free import FractionFree
from .quotient import Quotient
from .ring import Poly, Ring, factorised
from .tidy import Term, closed_form, in_sympy

MOST_ALIKE = 40  # closed forms of one size that are kept for comparing
_LONG = mpmath.mp.clone()
_LONG.dps = 60


class Exact(Field):
    """`values` has a sample for every symbol; only those in `given` came from the user and may decide an order."""

    exact = True
    zero: Quotient
    one: Quotient

    def __init__(
        self,
        values: Mapping[Expr, Expr],
        given: Collection[Expr] = (),
        loads: Collection[Expr] = (),
        allowance: float = math.inf,
    ) -> None:
        self.ring = Ring(allowance)
        self.values, self.given, self.loads = values, frozenset(given), frozenset(loads)
        self.assumed_positive: list[Expr] = []
        self.has_rounded = False
        self._known: dict[Expr, Quotient] = {}
        self._written: dict[tuple[object, ...], Expr] = {}
        self._closed: dict[tuple[int, ...], list[tuple[Poly, Poly, list[Term]]]] = {}
        self._sizes: dict[tuple[str, str], float] = {}
        self._numbers: dict[tuple[str, bool], Any] = {}
        spread = random.Random(0)
        # Near the samples but on no special value: where a formula vanishes here, it vanishes everywhere.
        self._generic = {
            symbol: value + (value or 1) * sympy.Rational(spread.randrange(10**20), 10**24)
            for symbol, value in values.items()
        }
        self.zero, self.one = self.of(sympy.S.Zero), self.of(sympy.S.One)

    def bounded(self, allowance: float = 1e9) -> AbstractContextManager[None]:
        return self.ring.bounded(allowance)

    def whole(self, poly: Poly) -> Quotient:
        return Quotient(self.ring, self.ring.lift(poly), self.ring.context.constant(1))

    def of(self, expr: Expr) -> Quotient:
        if expr not in self._known:
            self._known[expr] = self._convert(expr)
        return self._known[expr]

    def rounded(self, number: float) -> Quotient:
        """A result of quadrature. With it, the answer is exact only to so many digits."""
        self.has_rounded = True
        return self.of(sympy.Rational(f"{number:.15g}"))

    def _convert(self, expr: Expr) -> Quotient:
        if expr.is_Rational:
            return Quotient(self.ring, self.ring.context.constant(expr.p), self.ring.context.constant(expr.q))
        if expr.is_Add:
            return sum(map(self.of, expr.args), self.zero)
        if expr.is_Mul:
            return math.prod(map(self.of, expr.args), start=self.one)
        if expr.is_Pow and expr.exp.is_Integer:
            return self.of(expr.base) ** int(expr.exp)
        if expr.is_Pow and expr.exp.is_Rational and expr.exp.q == 2:
            return self.sqrt(self.of(expr.base)) ** int(expr.exp.p)
        if isinstance(expr, sympy.Abs):
            return self.sqrt(self.of(expr.args[0]) ** 2)
        if isinstance(expr, sympy.log):
            return self.log(self.of(expr.args[0]))
        if isinstance(expr, sympy.tan):
            return self.of(sympy.sin(expr.args[0])) / self.of(sympy.cos(expr.args[0]))
        if isinstance(expr, sympy.cot):
            return self.of(sympy.cos(expr.args[0])) / self.of(sympy.sin(expr.args[0]))
        if isinstance(expr, sympy.cos):
            square, bottom = (1 - self.of(sympy.sin(expr.args[0])) ** 2).parts()
            return self._variable(expr, square if bottom.is_one() else None, plain=False)
        return self._variable(expr, plain=bool(expr.is_Symbol or expr is sympy.pi))

    def _variable(self, expr: Expr, square: Poly | None = None, plain: bool = True) -> Quotient:
        for index, variable in enumerate(self.ring.variables):
            if variable.expr == expr:
                return self.whole(self.ring.context.gen(index))
        return self.whole(self.ring.add(expr, square, plain))

    def sqrt(self, value: Any) -> Quotient:
        if not value:
            return value
        top, bottom = value.parts()
        self.ring.spend(100 * (len(top) * len(bottom)) ** 2)
        content, factors = factorised(top * bottom)
        result = self.one / (self.whole(bottom) * self.sign(self.whole(bottom)))
        for prime, power in _prime_powers(abs(content)):
            result *= prime ** (power // 2)
            if power % 2:
                result *= self._variable(sympy.sqrt(prime), self.ring.context.constant(prime))
        odd = [self.whole(factor) for factor, power in factors if power % 2]
        for factor, power in factors:
            base = self.whole(factor)
            if power // 2:
                result *= base ** (power // 2) * (self.sign(base) if power // 2 % 2 else 1)
        if any(self._deduced_sign(factor) is None for factor in odd):
            odd = [math.prod(odd, start=self.one)]  # only their product is known to be positive
        for root in odd:
            square = (root if self.approx(root) > 0 else -root).parts()[0]
            plain = all(self.ring.variables[index].expr.is_Symbol for index in self.ring.used(square))
            radicand = self.expr(self.whole(square))
            result *= self._variable(sympy.sqrt(radicand), square, plain and not radicand.is_Symbol)
        return result

    def log(self, value: Any) -> Quotient:
        argument = self.expr(value)
        if argument == 1:
            return self.zero
        if argument.is_Rational and argument < 1:
            return -self.log(1 / value)
        base, power = (argument.is_Integer and sympy.perfect_power(argument)) or (argument, 1)
        return self._variable(sympy.log(base, evaluate=False), plain=False) * int(power)

    def closed_form(self, value: Any) -> list[Term]:
        """Most results come twice or more, with one sign or the other, and are worked out once."""
        top, bottom = value.parts()
        alike = self._closed.setdefault((len(self.ring.variables), len(top), len(bottom)), [])
        for other, below, terms in alike:
            if below == bottom and (top == other or top == -other):
                return terms if top == other else [term._replace(top=-term.top) for term in terms]
        terms = closed_form(value, self.loads, lambda poly: len(poly) > 50 or _total(self._terms(poly, True)) > 0)
        alike[-MOST_ALIKE:] = [*alike[1 - MOST_ALIKE :], (top, bottom, terms)]
        return terms

    def expr(self, value: Any, names: Mapping[Expr, Expr] | None = None) -> Expr:
        """`names` puts a letter in place of a root, such as r for a rafter's length."""
        top, bottom = value.parts()
        if top.is_constant() and bottom.is_constant():
            return sympy.Rational(int(top.leading_coefficient()), int(bottom.leading_coefficient()))
        key = (*value.key(), *(names or {}).values())  # a worked solution asks for each value many times
        if key not in self._written:
            atoms = [(names or {}).get(variable.expr, variable.expr) for variable in self.ring.variables]
            self._written[key] = in_sympy(self.closed_form(value), atoms)
        return self._written[key]

    def symbols(self, value: Any) -> set[Expr]:
        return {symbol for i in self.ring.used(*value.parts()) for symbol in self.ring.variables[i].expr.free_symbols}

    def _terms(self, poly: Poly, generic: bool = False) -> list[Any]:
        numbers = {}
        for index in self.ring.used(poly):
            variable = self.ring.variables[index]
            if (variable.name, generic) not in self._numbers:
                number = variable.expr.xreplace(self._generic if generic else self.values).evalf(_LONG.dps)
                self._numbers[variable.name, generic] = _LONG.mpf(number) if number.is_real else _LONG.nan
            numbers[index] = self._numbers[variable.name, generic]
        return [
            math.prod((number ** int(powers[i]) for i, number in numbers.items() if powers[i]), start=_LONG.mpf(int(c)))
            for powers, c in poly.terms()
        ]

    def approx(self, value: Any) -> float:
        top, bottom = value.parts()
        if top.is_constant() and bottom.is_constant():
            return float(value)
        if len(top) + len(bottom) > 4:
            return self._approx(top, bottom)
        if (key := (str(top), str(bottom))) not in self._sizes:  # lengths and loads are asked for again and again
            self._sizes[key] = self._approx(top, bottom)
        return self._sizes[key]

    def _approx(self, top: Poly, bottom: Poly) -> float:
        if not (below := _total(self._terms(bottom))):  # the samples are a special case: step just aside
            return float(_total(self._terms(top, True)) / _total(self._terms(bottom, True)))
        return float(_total(self._terms(top)) / below)

    def is_zero(self, value: Any, scale: float = 0.0) -> bool:
        top = value.parts()[0]
        if len(top) < 2 or all(self.ring.variables[index].plain for index in self.ring.used(top)):
            return not value
        return not _total(self._terms(top, generic=True))  # such as cos 40° − cos² 20° + sin² 20°

    def _deduced_sign(self, value: Any) -> int | None:
        if self.is_zero(value):
            return 0
        if not self.symbols(value):
            return 1 if self.approx(value) > 0 else -1
        expr = self.expr(value)
        return 1 if expr.is_nonnegative else -1 if expr.is_nonpositive else None

    def is_certain(self, value: Any) -> bool:
        """Whether the sign holds for all values of the symbols."""
        return self._deduced_sign(value) is not None

    def is_decided(self, value: Any) -> bool:
        """Whether the sign follows from the user's sample values, whatever the other symbols are."""
        if self.symbols(value) <= self.given:
            return True
        rest = self.expr(value).xreplace({symbol: self.values[symbol] for symbol in self.given})
        return bool(rest.is_nonnegative or rest.is_nonpositive)

    def sign(self, value: Any) -> int:
        deduced = self._deduced_sign(value)
        if deduced is not None:
            return deduced
        if not self.is_decided(value):
            names = listed(sorted(map(str, self.symbols(value) - self.given)))
            raise ModelError(
                f"A length depends on whether {self.expr(value)} is positive or negative. "
                f"Give sample values to {names} under [symbols]; the closed form stays general."
            )
        sign = -1 if self.approx(value) < 0 else 1
        if (positive := self.expr(value * sign)) not in self.assumed_positive:
            self.assumed_positive.append(positive)
        return sign

    def factorise(self, rows: Rows) -> Factorised:
        return FractionFree(self.ring, rows)


def _total(terms: list[Any]) -> Any:
    total = _LONG.fsum(terms)
    return _LONG.zero if abs(total) < 1e-50 * max(map(abs, terms), default=0) else total


def _prime_powers(number: int) -> list[tuple[int, int]]:
    """Beyond 40 digits only small primes are sought, and the rest counts as one."""
    whole = fmpz(number)
    pairs = whole.factor() if whole.bit_length() < 133 else whole.factor_smooth(20)
    return [(int(prime), int(power)) for prime, power in pairs]


def tidied(expr: Expr, values: Mapping[Expr, Expr], loads: Collection[Expr] = ()) -> Expr:
    """Any exact expression in the form that results have."""
    field = Exact(values, values, loads)
    return field.expr(field.of(expr))
