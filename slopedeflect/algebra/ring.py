"""Integer polynomials in the model's symbols and in the roots, logarithms and sines that the geometry brings.

Each such quantity is a variable of its own. A root also carries its square, which keeps its exponents below two.
"""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeAlias

from flint import fmpq_mpoly_ctx, fmpz_mpoly, fmpz_mpoly_ctx
from flint.utils.flint_exceptions import DomainError

from ..errors import TooLargeError
from .field import Expr

Poly: TypeAlias = fmpz_mpoly

LARGEST_PRODUCT = 1e8  # pairs of terms in one multiplication, which cannot be interrupted
LONGEST_DENOMINATOR = 3000  # terms, up to which it is worth factorising
LONGEST_WAIT = 30  # seconds; a backstop for the costs that the count of work misses


@dataclass(frozen=True, eq=False)
class Variable:
    name: str
    expr: Expr
    square: Poly | None = None
    plain: bool = True  # known to be positive, and tied to the other variables by nothing but its square


class Ring:
    def __init__(self, allowance: float) -> None:
        self.variables: list[Variable] = []  # newest first, so that a root leads its own relation in lex order
        self.context = fmpz_mpoly_ctx.get(("unused",), "lex")
        self.allowance = allowance
        self.deadline = time.monotonic() + LONGEST_WAIT if allowance < math.inf else math.inf
        self._factorised: dict[tuple[int, ...], list[tuple[Poly, list[tuple[Poly, int]]]]] = {}
        self.rewritten: dict[tuple[int, str], tuple[Poly, Poly]] = {}  # the factors of denominators, as they are shown
        self._relations: list[tuple[int, Poly]] = []
        self._letters = self.context.gens()
        self.has_numbers = False  # among its variables, such as √2

    def add(self, expr: Expr, square: Poly | None = None, plain: bool = True) -> Poly:
        self.variables.insert(0, Variable(f"v{len(self.variables)}", expr, square, plain))
        self.context = fmpz_mpoly_ctx.get((*(variable.name for variable in self.variables), "unused"), "lex")
        self._letters, self.has_numbers = self.context.gens(), self.has_numbers or bool(expr.is_number)
        self._relations = [
            (index, self.context.gen(index) ** 2 - self.lift(variable.square))
            for index, variable in enumerate(self.variables)
            if variable.square is not None
        ]
        return self.context.gen(0)

    def lift(self, poly: Poly) -> Poly:
        """The same polynomial among today's variables."""
        if poly.context() is self.context:
            return poly
        if poly.is_constant():
            return self.context.constant(poly.leading_coefficient() if poly else 0)
        return poly.project_to_context(self.context)

    def spend(self, work: float) -> None:
        """Count work rather than time, so that a model gets the same kind of answer on every machine."""
        self.allowance -= work
        if self.allowance < 0 or work > LARGEST_PRODUCT or (work > 100 and time.monotonic() > self.deadline):
            raise TooLargeError

    @contextmanager
    def bounded(self, allowance: float) -> Iterator[None]:
        before = self.allowance, self.deadline
        self.allowance, self.deadline = allowance, min(self.deadline, time.monotonic() + LONGEST_WAIT)
        try:
            yield
        finally:
            self.allowance, self.deadline = before

    def lift_limits(self) -> None:
        self.allowance = self.deadline = math.inf

    def product(self, first: Poly, second: Poly) -> Poly:
        pairs = len(first) * len(second)
        self.spend(pairs if pairs < 16 else pairs * (1 + _words(first)) * (1 + _words(second)))
        return first * second

    def reduce(self, poly: Poly) -> Poly:
        """Replace the square of every root."""
        if self._relations and not poly.is_constant():
            degrees = poly.degrees()
            for index, relation in self._relations:
                if degrees[index] > 1:
                    self.spend(len(poly) * len(relation))
                    poly %= relation
                    degrees = poly.degrees()
        return poly

    def used(self, *polys: Poly) -> list[int]:
        degrees = polys[0].degrees() if len(polys) == 1 else map(max, *(poly.degrees() for poly in polys))
        return [index for index, degree in enumerate(degrees) if degree > 0]

    def roots(self, *polys: Poly) -> list[int]:
        return (
            [index for index in self.used(*polys) if self.variables[index].square is not None]
            if self._relations
            else []
        )

    def factors(self, poly: Poly, longest: int) -> tuple[int, list[tuple[Poly, int]]]:
        """The content and the factors. A sum of more than `longest` terms stays whole, unless it was split before."""
        if len(poly) == 1:
            powers = zip(self._letters, poly.degrees())
            return int(poly.leading_coefficient()), [(letter, int(power)) for letter, power in powers if power]
        common = poly.term_content()
        (content, letters), rest = self.factors(common, 1), poly / common
        if rest.leading_coefficient() < 0:
            content, rest = -content, -rest
        alike = self._factorised.setdefault((len(self.variables), len(rest), int(rest.leading_coefficient())), [])
        sums = next((found for other, found in alike if other == rest), None)  # denominators come again and again
        if sums is None and len(rest) <= longest:
            sums = factorised(rest)[1]
            alike.append((rest, sums))
        return content, [*letters, *(sums or [(rest, 1)])]

    def cancelled(self, top: Poly, bottom: Poly) -> tuple[Poly, Poly]:
        """Lowest terms. Trying the denominator's known factors is much quicker than a new gcd each time."""
        if not 1 < len(bottom) <= LONGEST_DENOMINATOR or top.is_zero():
            return lowest_terms(top, bottom)
        common = top.term_content().gcd(bottom.term_content())
        top, bottom, factors = top / common, bottom / common, self.factors(bottom, LONGEST_DENOMINATOR)[1]
        for factor, power in (each for each in factors if len(each[0]) > 1):
            for _ in range(power):
                try:
                    top = top / factor
                except DomainError:
                    break
                bottom = bottom / factor
        return (top, bottom) if bottom.leading_coefficient() > 0 else (-top, -bottom)

    def conjugate(self, poly: Poly, index: int) -> Poly:
        """The reduced polynomial with the sign of one root changed."""
        return poly - 2 * self.context.gen(index) * poly.derivative(index)

    def rationalised(self, top: Poly, bottom: Poly, most: int) -> tuple[Poly, Poly]:
        """The same fraction with no root below the line, if `most` conjugates achieve that."""
        above, below = top, bottom
        for _ in range(most + 1):
            common = below.term_content()
            for index in self.roots(common):
                root = self.context.gen(index)
                if self.variables[index].plain:
                    above, below = self.reduce(above * root), self.reduce(below * root)
            roots = self.roots(below)
            if not roots:
                return above, below
            if _ == most or not all(self.variables[index].plain for index in roots):
                break
            conjugate = self.conjugate(below, roots[0])
            above, below = self.reduce(self.product(above, conjugate)), self.reduce(self.product(below, conjugate))
        return top, bottom


def factorised(poly: Poly) -> tuple[int, list[tuple[Poly, int]]]:
    """The content and the irreducible factors."""
    try:
        content, factors = poly.factor()
    except OverflowError:  # python-flint 0.9 cannot sort factors with long coefficients, except over the rationals
        context = poly.context()
        fraction, rational = fmpq_mpoly_ctx.get(context.names(), "lex").from_dict(poly.to_dict()).factor()
        factors = [(context.from_dict({key: c.p for key, c in each.terms()}), power) for each, power in rational]
        content = fraction.p
    return int(content), [(factor, int(power)) for factor, power in factors]


def _words(poly: Poly) -> float:
    return float(poly.leading_coefficient().bit_length() / 128)


def lowest_terms(top: Poly, bottom: Poly) -> tuple[Poly, Poly]:
    if not bottom.is_one():
        common = top.gcd(bottom)
        if bottom.leading_coefficient() < 0:
            common = -common
        if not common.is_one():
            return top / common, bottom / common
    return top, bottom
