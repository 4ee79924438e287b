"""What every way of printing a formula shares: where brackets, signs and multiplication dots belong."""

import copy
from abc import ABC, abstractmethod
from dataclasses import replace
from itertools import pairwise

from .tree import (
    Bracket,
    Call,
    Equality,
    Integral,
    Letter,
    Math,
    Matrix,
    Minus,
    Number,
    OfBar,
    Power,
    Product,
    Ratio,
    Sum,
    Summation,
    Words,
)

_MODULI = Letter("E"), Letter("G")


class Printer(ABC):
    """Turns a formula into text when it is called. A subclass gives the marks of one format."""

    minus = "-"
    dot = "*"  # between factors that would otherwise run together
    gap = "*"  # between other factors
    slash = "/"
    integral = "∫ "
    summation = "Σ "
    stacked = False  # whether a fraction stands one part above the other
    joins_rigidities = True

    def __init__(self, point: str = ".") -> None:
        self.point = point

    @abstractmethod
    def number(self, number: Number) -> str: ...

    @abstractmethod
    def letter(self, letter: Letter) -> str: ...

    @abstractmethod
    def power(self, base: str, exponent: Math) -> str: ...

    def subscripted(self, base: str, text: str) -> str:
        return f"{base}_{text}"

    def integral_between(self, low: str, high: str) -> str:
        return f"∫[{low} … {high}] "

    def words(self, text: str) -> str:
        return text

    def bracket(self, inside: str, square: bool = False) -> str:
        return f"[{inside}]" if square else f"({inside})"

    def call(self, function: str, argument: Math) -> str:
        return function + self.bracket(self(argument))

    def matrix(self, rows: list[list[str]]) -> str:
        return "[" + ", ".join("[" + ", ".join(row) + "]" for row in rows) + "]"

    def fraction(self, top: Math, bottom: Math) -> str:
        raise NotImplementedError("only a printer that is `stacked` has fractions")

    def ratio(self, top: Math, bottom: Math) -> str:
        if self.stacked:
            return self.fraction(top, bottom)
        above = self.enclosed(top, isinstance(top, (Sum, Ratio)))
        return above + self.slash + self.enclosed(bottom, not self.is_atom(bottom) and not isinstance(bottom, Power))

    def in_text(self, math: Math) -> str:
        """For a sentence: with slashes, as stacked fractions would be tiny there."""
        flat = copy.copy(self)
        flat.stacked = False
        return flat(math)

    def in_cell(self, math: Math) -> str:
        """For a table: with slashes where that needs no brackets."""
        return self.in_text(math) if self._is_simple(math) else self(math)

    def _is_simple(self, math: Math) -> bool:
        size = math.of if isinstance(math, Minus) else math
        if not isinstance(size, Ratio):
            return not isinstance(size, Sum)
        return (self.is_atom(size.bottom) or isinstance(size.bottom, Power)) and not isinstance(size.top, Sum)

    def is_atom(self, math: Math) -> bool:
        return isinstance(math, (Letter, Call, Bracket, Words, Matrix)) or (
            isinstance(math, Number) and not math.exponent
        )

    def is_base(self, math: Math) -> bool:
        """Whether a power needs no bracket: EI² would read as E·I²."""
        return (
            self.is_atom(math) and not isinstance(math, Call) and not (isinstance(math, Letter) and len(math.base) > 1)
        )

    def enclosed(self, math: Math, needed: bool) -> str:
        return self.bracket(self(math)) if needed else self(math)

    def __call__(self, math: Math) -> str:
        match math:
            case Number():
                return self.number(math)
            case Letter():
                return self.letter(math)
            case Words(text):
                return self.words(text)
            case Minus(of):
                return self.minus + self._after_sign(of)
            case Sum(terms):
                return self(terms[0]) + "".join(f" {self.following(term)}" for term in terms[1:])
            case Product(factors):
                return self._product(factors)
            case Ratio(top, bottom):
                return self.ratio(top, bottom)
            case Power(base, exponent):
                return self.power(self.enclosed(base, not self.is_base(base)), exponent)
            case Call(function, argument):
                return self.call(function, argument)
            case Integral(of, along, limits):
                sign = self.integral_between(*map(self.in_text, limits)) if limits else self.integral
                return (
                    f"{sign}{self.enclosed(of, isinstance(of, (Sum, Minus)))}{self.gap}{self.words('d')}{self(along)}"
                )
            case Summation(of):
                return self.summation + self.enclosed(of, isinstance(of, Sum))
            case Bracket(inside, square):
                return self.bracket(self(inside), square)
            case OfBar(inside, bar):
                return self.subscripted(self.bracket(self(inside)), bar)
            case Matrix(rows):
                return self.matrix(self._entries(rows))
            case Equality(sides):
                return " = ".join(map(self, sides))
        raise TypeError(f"{math!r} is not a formula")

    def following(self, term: Math) -> str:
        """A term after the first, with its sign."""
        sign, size = (self.minus, term.of) if isinstance(term, Minus) else ("+", term)
        return f"{sign} {self._after_sign(size)}"

    def _after_sign(self, math: Math) -> str:
        """In brackets if it is a sum, or starts with a sign of its own."""
        first = math.top if isinstance(math, Ratio) and not self.stacked else math
        return self.enclosed(math, isinstance(math, Sum) or isinstance(first, Minus))

    def _entries(self, rows: tuple[tuple[Math, ...], ...]) -> list[list[str]]:
        """With slashes where possible, so that the rows have one height and line up with a matrix beside them."""
        flat = len(rows[0]) == 1 or all(self._is_simple(entry) for row in rows for entry in row)
        return [[self.in_text(entry) if flat else self(entry) for entry in row] for row in rows]

    def _product(self, factors: tuple[Math, ...]) -> str:
        text, factors = "", _with_rigidities(factors) if self.joins_rigidities else factors
        for i, factor in enumerate(factors):
            is_last = 0 < i == len(factors) - 1
            wrapped = isinstance(factor, (Sum, Minus)) or (isinstance(factor, Ratio) and not (self.stacked or is_last))
            if i:
                before = factors[i - 1]
                runs_on = not wrapped and (_starts_with_digit(factor) or isinstance(factor, Ratio))
                text += self.dot if runs_on or (isinstance(before, Number) and before.exponent) else self.gap
            text += self.enclosed(factor, wrapped)
        return text


def _with_rigidities(factors: tuple[Math, ...]) -> tuple[Math, ...]:
    """E times I is written EI, whether the model has one symbol for it or two."""
    for i, (first, second) in enumerate(pairwise(factors)):
        if isinstance(second, Letter) and second.base in ("I", "A", "S", "J", "K") and first in _MODULI:
            return (*factors[:i], replace(second, base=first.base + second.base), *factors[i + 2 :])
    return factors


def _starts_with_digit(math: Math) -> bool:
    if isinstance(math, Product):
        return _starts_with_digit(math.factors[0])
    return isinstance(math, Number) or (isinstance(math, Power) and isinstance(math.base, Number))
