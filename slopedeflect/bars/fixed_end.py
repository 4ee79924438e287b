"""The table of fixed-end moments of a prismatic bar of length s, as textbooks print it.

Each formula gives the two moments without their signs. a and b run from the two ends to the load, or to its centroid;
c is the loaded length.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from ..algebra.field import Field, Scalar
from .loads import Couple, Force, SpanLoad, Spread

Pair: TypeAlias = tuple[Scalar, Scalar]


def central_force(P: Scalar, s: Scalar) -> Pair:
    return P * s / 8, P * s / 8


def force(P: Scalar, a: Scalar, b: Scalar, s: Scalar) -> Pair:
    return P * a * b**2 / s**2, P * a**2 * b / s**2


def couple(M: Scalar, a: Scalar, b: Scalar, s: Scalar) -> Pair:
    return M * b * (2 * a - b) / s**2, M * a * (2 * b - a) / s**2


def uniform(q: Scalar, s: Scalar) -> Pair:
    return q * s**2 / 12, q * s**2 / 12


def rising(q: Scalar, s: Scalar) -> Pair:
    return q * s**2 / 30, q * s**2 / 20


def falling(q: Scalar, s: Scalar) -> Pair:
    return rising(q, s)[::-1]


def uniform_from_start(q: Scalar, c: Scalar, s: Scalar) -> Pair:
    return q * c**2 * (6 * s**2 - 8 * c * s + 3 * c**2) / (12 * s**2), q * c**3 * (4 * s - 3 * c) / (12 * s**2)


def uniform_to_end(q: Scalar, c: Scalar, s: Scalar) -> Pair:
    return uniform_from_start(q, c, s)[::-1]


def uniform_part(q: Scalar, a: Scalar, b: Scalar, c: Scalar, s: Scalar) -> Pair:
    def near(a: Scalar, b: Scalar) -> Scalar:
        return q * c * (12 * a * b**2 + c**2 * (a - 2 * b)) / (12 * s**2)

    return near(a, b), near(b, a)


def rising_part(q: Scalar, a: Scalar, b: Scalar, c: Scalar, s: Scalar) -> Pair:
    return (
        q * c * (270 * a * b**2 + 15 * c**2 * (a - 2 * b) - 2 * c**3) / (540 * s**2),
        q * c * (270 * a**2 * b + 15 * c**2 * (b - 2 * a) + 2 * c**3) / (540 * s**2),
    )


def falling_part(q: Scalar, a: Scalar, b: Scalar, c: Scalar, s: Scalar) -> Pair:
    return rising_part(q, b, a, c, s)[::-1]


class Case(NamedTuple):
    """A row of the table with its letters filled in. The load is positive along local y, or counter-clockwise."""

    formula: Callable[..., Pair]
    load: Scalar
    lengths: dict[str, Scalar]

    @property
    def signs(self) -> tuple[int, int]:
        return (1, 1) if self.formula is couple else (-1, 1)

    def moments(self) -> Pair:
        """Counter-clockwise on the bar's two ends."""
        first, second = self.formula(self.load, **self.lengths)
        return first * self.signs[0], second * self.signs[1]


def cases(field: Field, positions: Sequence[Scalar], load: SpanLoad) -> Iterator[Case]:
    s = positions[-1]
    if isinstance(load, Spread):
        yield from _spread_cases(field, positions, load)
        return
    a = positions[load.station]
    if isinstance(load, Force) and field.is_zero(2 * a - s, field.approx(s)):
        yield Case(central_force, load.value, {"s": s})
    else:
        yield Case(couple if isinstance(load, Couple) else force, load.value, {"a": a, "b": s - a, "s": s})


def _spread_cases(field: Field, positions: Sequence[Scalar], load: Spread) -> Iterator[Case]:
    """A trapezium is a uniform load and a triangle."""
    s, start = positions[-1], positions[load.start]
    c = positions[load.end] - start
    at_start, at_end = load.start == 0, load.end == len(positions) - 1
    rise = load.last - load.first
    rises = bool(rise) and abs(field.approx(load.last)) >= abs(field.approx(load.first))
    if level := load.first if rises else load.last:
        if at_start and at_end:
            yield Case(uniform, level, {"s": s})
        elif at_start or at_end:
            yield Case(uniform_from_start if at_start else uniform_to_end, level, {"c": c, "s": s})
        else:
            yield Case(uniform_part, level, {"a": start + c / 2, "b": s - start - c / 2, "c": c, "s": s})
    if rise:
        peak, a = (rise, start + 2 * c / 3) if rises else (-rise, start + c / 3)
        if at_start and at_end:
            yield Case(rising if rises else falling, peak, {"s": s})
        else:
            yield Case(rising_part if rises else falling_part, peak, {"a": a, "b": s - a, "c": c, "s": s})
