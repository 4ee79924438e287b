"""Functions along one segment of a bar: polynomials, what a haunch makes of their integrals, and any others."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import zip_longest
from typing import Any

from ..algebra.field import Expr, Field, Scalar
from .functions import XI, Multiple
from .stations import Segment

GENTLE = 0.2  # a change of depth below which, in floating point, a series is more accurate than the logarithms


def _added(first: Sequence[Scalar], second: Sequence[Scalar]) -> tuple[Scalar, ...]:
    return tuple(a + b for a, b in zip_longest(first, second, fillvalue=0))


def _value(coefficients: Sequence[Scalar], at: Scalar) -> Scalar:
    result = at * 0
    for coefficient in reversed(coefficients):
        result = result * at + coefficient
    return result


@dataclass(frozen=True)
class Curve:
    """Σ powers[n] ξⁿ + Σ poles[n] / tⁿ⁺¹ + Σ logs[n] ξⁿ log t, where t = 1 + taper ξ is the depth over `ratio`.

    ξ is here the distance into the segment. The `rest` are terms of any other kind.
    """

    powers: tuple[Scalar, ...]
    taper: Any = None  # a scalar, unless the curve is a plain polynomial
    poles: tuple[Scalar, ...] = ()
    logs: tuple[Scalar, ...] = ()
    ratio: Scalar = 1
    rest: tuple[Multiple, ...] = ()

    @classmethod
    def of(cls, field: Field, formula: Expr, start: Scalar, end: Scalar, s: Scalar) -> Curve:
        """A formula in x/s, between two distances along a bar of length s."""
        if not formula.is_polynomial(XI):
            return Curve((), rest=(Multiple.of(field, formula, start, end, s),))
        share, one = Curve((start / s, 1 / s)), Curve((field.one,))

        def expanded(part: Expr) -> Curve:
            if part == XI or not part.has_free(XI):
                return share if part == XI else Curve((field.of(part),))
            if part.is_Add:
                return sum(map(expanded, part.args), Curve(()))
            factors = [expanded(part.base)] * int(part.exp) if part.is_Pow else map(expanded, part.args)
            return reduce(Curve.times, factors, one)

        powers = expanded(formula).powers
        return Curve(powers[: max((n + 1 for n, each in enumerate(powers) if each), default=1)])

    @property
    def is_polynomial(self) -> bool:
        return self.taper is None and not self.rest

    @property
    def coefficients(self) -> tuple[Scalar, ...]:
        return (*self.powers, *self.poles, *(part for each in self.rest for part in (each.size, each.s)))

    def __add__(self, other: Curve) -> Curve:
        tapered = other if self.taper is None else self
        parts = _added(self.powers, other.powers), _added(self.poles, other.poles), _added(self.logs, other.logs)
        return Curve(parts[0], tapered.taper, *parts[1:], tapered.ratio, self.rest + other.rest)

    def __mul__(self, factor: Scalar) -> Curve:
        powers, poles, logs = (tuple(c * factor for c in part) for part in (self.powers, self.poles, self.logs))
        rest = tuple(each.scaled(factor) for each in self.rest if factor)
        return Curve(powers, self.taper, poles, logs, self.ratio, rest)

    def at(self, field: Field, distance: Scalar) -> Scalar:
        value = _value(self.powers, distance)
        if self.taper is not None:
            t = 1 + self.taper * distance
            value += _value(self.poles, 1 / t) / t
            if distance and any(self.logs):
                # As a difference, the logarithms of successive segments cancel in exact arithmetic.
                value += _value(self.logs, distance) * (field.log(t * self.ratio) - field.log(self.ratio))
        return sum((each.at(distance) for each in self.rest), value)

    def times(self, other: Curve) -> Curve:
        """The product, where neither was divided by a depth."""
        product = sum((Curve((c * 0,) * n + other.powers) * c for n, c in enumerate(self.powers)), Curve(()))
        rest = [a.scaled(b.size, a.function.of(a.function, b.function)) for a in self.rest for b in other.rest]
        for one, two in ((self, other), (other, self)):
            rest += [each.times_power(c, n) for each in one.rest for n, c in enumerate(two.powers) if c]
        return Curve(product.powers, rest=tuple(rest))

    def trimmed(self) -> Curve:
        """Without the highest powers that it does not have."""
        return Curve(self.powers[:-1], rest=self.rest).trimmed() if self.powers and not self.powers[-1] else self

    def slope(self) -> Curve:
        """The derivative of a force's diagram."""
        return Curve(tuple(c * n for n, c in enumerate(self.powers))[1:], rest=tuple(map(Multiple.slope, self.rest)))

    def integral(self, start: Scalar) -> Curve:
        """The integral that equals `start` at ξ = 0. Twice is all that a deflection needs."""
        powers = start, *(c / (n + 1) for n, c in enumerate(self.powers))
        result = Curve(powers, rest=tuple(map(Multiple.integral, self.rest)))
        m = self.taper
        if self.poles:
            poles = tuple(-c / (m * n) for n, c in enumerate(self.poles) if n)
            result += Curve((-sum(poles),), m, poles, (self.poles[0] / m,), self.ratio)
        if self.logs:
            (c,) = self.logs
            result += Curve((c * 0, -c), m, (), (c / m, c), self.ratio)
        return result

    def softened(self, segment: Segment, kind: str) -> Curve:
        """Divided by the ratio of one of the bar's rigidities here to its nominal one: a `kind` of RIGIDITIES."""
        if kind in segment.varying:
            return self.times(Curve((), rest=(segment.varying[kind],)))
        return self.over_depth(segment, 3 if kind in "yz" else 1)

    def over_depth(self, segment: Segment, power: int) -> Curve:
        """Divided by a power of the depth ratio."""
        scaled: Curve = self * (1 / segment.ratio**power)
        m = segment.taper
        if not m:
            return scaled
        if scaled.rest:
            rest = tuple(each.over_depth(m, power) for each in scaled.rest)
            return Curve(self.powers).over_depth(segment, power) + Curve((), rest=rest)
        if isinstance(m, float) and (change := abs(m * segment.length)) < GENTLE:
            count = 3 + int(-42 / math.log(max(change, 1e-300)))
            result = Curve(())
            for n in range(count):
                result += Curve((0.0,) * n + scaled.powers) * (math.comb(n + power - 1, n) * (-m) ** n)
            return result
        quotient, poles = list(scaled.powers), []
        for _ in range(power):  # synthetic division by t; each remainder is the top of one pole
            carry = m * 0
            for n in reversed(range(1, len(quotient))):
                carry = quotient[n] = (quotient[n] - carry) / m
            poles.append(quotient.pop(0) - carry if quotient else carry)
        return Curve(tuple(quotient), m, tuple(reversed(poles)), (), segment.ratio)
