"""The exact scalar: one polynomial over another."""

from __future__ import annotations

from .ring import Poly, Ring, lowest_terms

SMALL = 12  # terms of a denominator up to which cancelling at every step is cheaper than waiting


class Quotient:
    __slots__ = ("_bottom", "_key", "_top", "ring")

    def __init__(self, ring: Ring, top: Poly, bottom: Poly) -> None:
        if len(bottom) <= SMALL or top.is_zero():
            top, bottom = lowest_terms(top, bottom)
        self.ring, self._top, self._bottom = ring, top, bottom

    def parts(self) -> tuple[Poly, Poly]:
        if self._top.context() is not self.ring.context:
            self._top, self._bottom = self.ring.lift(self._top), self.ring.lift(self._bottom)
        return self._top, self._bottom

    def key(self) -> tuple[str, str]:
        """The same for equal values, unless a root hides a common factor. It leaves the value in lowest terms."""
        if not hasattr(self, "_key"):
            self._top, self._bottom = self.ring.cancelled(*self.parts())
            self._key = str(self._top), str(self._bottom)
        return self._key

    def __bool__(self) -> bool:
        return not self._top.is_zero()

    def __repr__(self) -> str:
        return f"({self._top})/({self._bottom})"

    def __float__(self) -> float:
        if not (self._top.is_constant() and self._bottom.is_constant()):
            raise TypeError(f"{self} is no plain number")
        return int(self._top.leading_coefficient()) / int(self._bottom.leading_coefficient())

    def __abs__(self) -> Quotient:
        return -self if float(self) < 0 else self

    def __neg__(self) -> Quotient:
        opposite = object.__new__(Quotient)  # it has no more to cancel than this one
        opposite.ring, opposite._top, opposite._bottom = self.ring, -self._top, self._bottom
        return opposite

    def _unit(self) -> int:
        """1 or −1 if it is that, as most cosines are; else 0."""
        return (1 if self._top.is_one() else -1 if (-self._top).is_one() else 0) if self._bottom.is_one() else 0

    def __add__(self, other: Quotient | int) -> Quotient:
        if not isinstance(other, (Quotient, int)):
            return NotImplemented
        if not other:
            return self
        ring, (top, bottom) = self.ring, self.parts()
        if isinstance(other, int):
            return Quotient(ring, top + other * bottom, bottom)
        if not self:
            return other
        other_top, other_bottom = other.parts()
        if bottom == other_bottom:
            return Quotient(ring, top + other_top, bottom)
        common = bottom.gcd(other_bottom)
        mine, theirs = bottom / common, other_bottom / common
        total = ring.product(top, theirs) + ring.product(other_top, mine)
        return Quotient(ring, ring.reduce(total), ring.reduce(ring.product(bottom, theirs)))

    __radd__ = __add__

    def __sub__(self, other: Quotient | int) -> Quotient:
        return self + -other

    def __rsub__(self, other: int) -> Quotient:
        return -self + other

    def __mul__(self, other: Quotient | int) -> Quotient:
        if not isinstance(other, (Quotient, int)):
            return NotImplemented
        if not self:
            return self
        if (unit := other if isinstance(other, int) else other._unit()) in (1, -1):
            return self if unit == 1 else -self
        ring, (top, bottom) = self.ring, self.parts()
        if isinstance(other, int):
            return Quotient(ring, top * other, bottom)
        if not other or (unit := self._unit()):
            return -other if unit == -1 else other
        other_top, other_bottom = other.parts()
        return Quotient(
            ring, ring.reduce(ring.product(top, other_top)), ring.reduce(ring.product(bottom, other_bottom))
        )

    __rmul__ = __mul__

    def __truediv__(self, other: Quotient | int) -> Quotient:
        if not other:
            raise ZeroDivisionError
        if isinstance(other, int):
            return Quotient(self.ring, self._top, self._bottom * other)
        return Quotient(self.ring, *lowest_terms(*(self * other._inverse()).parts()))

    def __rtruediv__(self, other: int) -> Quotient:
        if not self:
            raise ZeroDivisionError
        return self._inverse() * other

    def __pow__(self, exponent: int) -> Quotient:
        if exponent < 0:
            return 1 / self**-exponent
        result = Quotient(self.ring, self.ring.context.constant(1), self.ring.context.constant(1))
        for _ in range(exponent):
            result *= self
        return result

    def _inverse(self) -> Quotient:
        top, bottom = self.parts()
        # Roots below the line hide common factors; conjugates of a long sum would cost more than they save.
        return Quotient(self.ring, *self.ring.rationalised(bottom, top, 2 if len(top) <= 4 else 0))
