"""A formula as it is written: nothing is reordered or simplified.

The operators build larger formulas, so a function that computes with numbers also writes itself out in letters.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field


class Math:
    """A formula. Its operators write as a person does: without zeros and idle ones, and with the sign in front."""

    def __add__(self, other: Math | int) -> Math:
        return total([self, as_math(other)])

    def __radd__(self, other: int) -> Math:
        return as_math(other) + self

    def __sub__(self, other: Math | int) -> Math:
        return total([self, negated(grouped(as_math(other)))])

    def __rsub__(self, other: int) -> Math:
        return as_math(other) - self

    def __neg__(self) -> Math:
        return negated(self)

    def __mul__(self, other: Math | int) -> Math:
        if isinstance(other, int) or ZERO in (self, other):
            return product(self, as_math(other))
        (first, sign), (second, other_sign) = _unsigned(self), _unsigned(other)
        # Between numbers a 1 is kept, so that the reader sees where each number comes from.
        factors = (*_factors(first), *_factors(second))
        both = Product(factors) if all(map(_is_number, factors)) else product(first, second)
        return both if sign == other_sign else negated(both)

    def __rmul__(self, other: int) -> Math:
        return product(whole(other), self) if abs(other) < 2 else whole(other) * self

    def __truediv__(self, other: Math | int) -> Math:
        (top, sign), (bottom, other_sign) = _unsigned(self), _unsigned(as_math(other))
        ratio = top if top == ZERO or (bottom == ONE and not _is_number(top)) else Ratio(top, bottom)
        return ratio if sign == other_sign else negated(ratio)

    def __rtruediv__(self, other: int) -> Math:
        return whole(other) / self

    def __pow__(self, other: Math | int) -> Math:
        return self if other == 1 else Power(self, as_math(other))

    @property
    def T(self) -> Math:
        """The transpose of a matrix."""
        return Power(self, Words("T"))


@dataclass(frozen=True)
class Number(Math):
    """`digits` × 10^`exponent`, never negative. `value` is what it stands for, before rounding."""

    digits: str
    value: float = field(compare=False)
    exponent: int = 0


@dataclass(frozen=True)
class Letter(Math):
    base: str
    sub: str = ""
    sup: str = ""  # a prime or a short mark, never a power
    name: str = field(default="", compare=False)  # of a model's symbol, as the user spelt it


@dataclass(frozen=True)
class Words(Math):
    text: str


@dataclass(frozen=True)
class Minus(Math):
    of: Math


@dataclass(frozen=True)
class Sum(Math):
    terms: tuple[Math, ...]


@dataclass(frozen=True)
class Product(Math):
    factors: tuple[Math, ...]


@dataclass(frozen=True)
class Ratio(Math):
    top: Math
    bottom: Math


@dataclass(frozen=True)
class Power(Math):
    base: Math
    exponent: Math


@dataclass(frozen=True)
class Call(Math):
    function: str
    argument: Math


@dataclass(frozen=True)
class Integral(Math):
    of: Math
    along: Math
    limits: tuple[Math, Math] | None = None


@dataclass(frozen=True)
class Summation(Math):
    of: Math


@dataclass(frozen=True)
class Bracket(Math):
    inside: Math
    square: bool = False


@dataclass(frozen=True)
class OfBar(Math):
    """A formula in brackets, with the bar that it is taken for as a subscript."""

    inside: Math
    bar: str


@dataclass(frozen=True)
class Matrix(Math):
    rows: tuple[tuple[Math, ...], ...]


@dataclass(frozen=True)
class Equality(Math):
    sides: tuple[Math, ...]


ZERO, ONE = Number("0", 0.0), Number("1", 1.0)


def whole(value: int) -> Math:
    return Minus(whole(-value)) if value < 0 else Number(str(value), float(min(value, 10**300)))


def as_math(value: Math | int) -> Math:
    return value if isinstance(value, Math) else whole(value)


def grouped(math: Math) -> Math:
    return Bracket(math) if isinstance(math, Sum) else math


def _unsigned(math: Math) -> tuple[Math, int]:
    return (math.of, -1) if isinstance(math, Minus) else (math, 1)


def _is_number(math: Math) -> bool:
    return isinstance(math.base if isinstance(math, Power) else math, Number)


def _factors(value: Math) -> tuple[Math, ...]:
    return value.factors if isinstance(value, Product) else (value,)


def total(terms: Iterable[Math]) -> Math:
    """A sum without its zeros."""
    flat = [part for term in terms for part in (term.terms if isinstance(term, Sum) else (term,))]
    zeros = ZERO, Minus(ZERO)
    kept = tuple(term for term in flat if term not in zeros)
    return Sum(kept) if len(kept) > 1 else kept[0] if kept else ZERO


def negated(value: Math) -> Math:
    if isinstance(value, Sum):
        return Sum(tuple(map(negated, value.terms)))
    return value.of if isinstance(value, Minus) else value if value == ZERO else Minus(value)


def product(*factors: Math) -> Math:
    """A product without its ones, and with its sign in front."""
    if ZERO in factors:
        return ZERO
    bare = [factor.of if isinstance(factor, Minus) else factor for factor in factors]
    kept = tuple(part for factor in bare for part in _factors(factor) if part != ONE)
    result = Product(kept) if len(kept) > 1 else kept[0] if kept else ONE
    return negated(result) if sum(isinstance(factor, Minus) for factor in factors) % 2 else result


def equal(*sides: Math) -> Equality:
    """A chain of equal things, in which none repeats the one before it."""
    sides = tuple(part for side in sides for part in (side.sides if isinstance(side, Equality) else (side,)))
    kept = tuple(side for i, side in enumerate(sides) if not i or side != sides[i - 1])
    return Equality(kept if len(kept) > 1 else sides[:2])


def stack(entries: Iterable[Math]) -> Matrix:
    return Matrix(tuple((entry,) for entry in entries))


def identity(size: int) -> Matrix:
    return Matrix(tuple(tuple(whole(int(i == j)) for j in range(size)) for i in range(size)))


def letter_for(name: str) -> Letter:
    """How a model's symbol is set: EI_b and EI2 with a subscript, alpha as α."""
    match = re.fullmatch(r"([^\W\d_]+)(?:_(\w+)|([0-9]+))?('*)", name)
    if not match:
        return Letter(name, name=name)
    base = match[1]
    if base.isascii() and len(base) > 1 and base[1:].islower():
        case = "CAPITAL" if base[0].isupper() else "SMALL"
        try:
            base = unicodedata.lookup(f"GREEK {case} LETTER {base.upper().replace('LAMBDA', 'LAMDA')}")
        except KeyError:
            base = match[1]
    return Letter(base, match[2] or match[3] or "", "′" * len(match[4]), name)
