"""Closed forms as text in Python's arithmetic, straight from their polynomials: sympy's printer is the slow part."""

import math
from collections.abc import Iterable

from flint import fmpz

from ..algebra.exact import Exact
from ..algebra.field import Expr, Scalar
from ..algebra.ring import Poly
from ..algebra.tidy import Term
from ..typeset.plain import Python
from ..typeset.textbook import Textbook

LONGEST_SUM = 200  # terms; Python cannot parse thousands in a row, so they are bracketed in runs


class ClosedFormText:
    def __init__(self, field: Exact, order: Iterable[Expr]) -> None:
        self.field, self.order = field, list(order)
        self._count = -1
        self._sums: dict[str, str] = {}
        self._products: dict[tuple[int, ...], tuple[Term, str]] = {}  # the term is kept, so that its id stays its own

    def _name_variables(self) -> None:
        """Numbers such as √2 come first in a product, then the symbols in the textbook's order, then other roots."""
        atoms, book, printer = [v.expr for v in self.field.ring.variables], Textbook(self.order), Python()
        written = [book.math(atom) for atom in atoms]
        self._names = [printer.enclosed(each, not printer.is_atom(each)) for each in written]
        ranks = [-1 if a.is_number else self.order.index(a) if a in self.order else len(self.order) for a in atoms]
        self._ranked = sorted(range(len(atoms)), key=ranks.__getitem__)
        self._primes = {
            i: int(a.base) for i, a in enumerate(atoms) if a.is_Pow and a.base.is_Integer and 2 * a.exp == 1
        }
        self._count, self._sums = len(atoms), {}

    def __call__(self, value: Scalar) -> str:
        terms = self.field.closed_form(value)
        if self._count != len(self.field.ring.variables):
            self._name_variables()
        return _joined([self._product(term) for term in terms]) if terms else "0"

    def _monomial(self, number: object, powers: tuple[int, ...]) -> str:
        radicand = math.prod(prime ** int(powers[i]) for i, prime in self._primes.items()) if self._primes else 1
        letters = [f"sqrt({radicand})"] * (radicand > 1) + [
            self._names[i] + (f"**{powers[i]}" if powers[i] > 1 else "")
            for i in self._ranked
            if powers[i] and i not in self._primes
        ]
        return "*".join(letters if letters and number == 1 else [str(number), *letters])

    def _sum(self, poly: Poly) -> str:
        key = str(poly)
        if key not in self._sums:
            terms = sorted(poly.terms(), key=lambda term: [term[0][i] for i in self._ranked], reverse=True)
            self._sums[key] = f"({_joined([(c < 0, self._monomial(abs(c), powers)) for powers, c in terms])})"
        return self._sums[key]

    def _product(self, term: Term) -> tuple[bool, str]:
        key = id(term.factors), abs(term.top), term.bottom  # a result and its opposite share their factors
        if key not in self._products:
            self._products[key] = term, self._size_of(term)
        return term.top < 0, self._products[key][1]

    def _size_of(self, term: Term) -> str:
        def side(number: int, sense: int) -> list[str]:
            factors = [(factor, power * sense) for factor, power in term.factors if power * sense > 0]
            powers = [0] * (self._count + 1)
            for factor, power in (each for each in factors if len(each[0]) == 1):
                powers = [a + power * int(b) for a, b in zip(powers, factor.degrees())]
            sums = [self._sum(f) + (f"**{power}" if power > 1 else "") for f, power in factors if len(f) > 1]
            letters = self._monomial(fmpz(number), tuple(powers))
            return sums if sums and letters == "1" else [letters, *sums]

        above, below = "*".join(side(abs(term.top), 1)), side(term.bottom, -1)
        if below == ["1"]:
            return above
        single = len(below) == 1 and (below[0][0] == "(" or "*" not in below[0].replace("**", ""))
        return f"{above}/{below[0]}" if single else f"{above}/({'*'.join(below)})"


def _joined(terms: list[tuple[bool, str]]) -> str:
    """Each term says whether it is negative. A positive one goes first."""
    if len(terms) > LONGEST_SUM:
        return _joined([(False, f"({_joined(terms[i : i + LONGEST_SUM])})") for i in range(0, len(terms), LONGEST_SUM)])
    first = next((i for i, (negative, _) in enumerate(terms) if not negative), 0)
    rest = (f" {'-' if negative else '+'} {text}" for negative, text in (*terms[:first], *terms[first + 1 :]))
    return "-" * terms[first][0] + terms[first][1] + "".join(rest)
