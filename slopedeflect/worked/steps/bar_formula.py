"""The bar equation as each notation writes it. The same functions write it in general letters and for one bar."""

from typing import NamedTuple

from ...algebra.field import Scalar
from ...typeset.numbers import decimal
from ...typeset.tree import ZERO, Bracket, Letter, Math, Minus, Ratio, Sum, equal, negated, product, total, whole
from ..working import Working


class End(NamedTuple):
    """What stands for the movements and the load term in the equation of one end."""

    near: Math
    far: Math
    chord: Math  # ψ, or v_a − v_b where the notation has deflections
    fixed: Math


def rigidity(w: Working) -> Letter:
    return w.local("EI", Letter("EI"))


def general_stiffnesses(w: Working, pinned: bool = False) -> list[Math]:
    EI, s, name = rigidity(w), w.s, w.notation.name
    if w.notation.by_deflections:
        return [3 * EI / s, 3 * EI / s**2] if pinned else [4 * EI / s, 2 * EI / s, 6 * EI / s**2]
    if name == "bazant":
        return [decimal(1.5, 4) * w.local("k") if pinned else w.local("k")]
    factor = 3 if pinned else 2
    return [factor * Letter("E") * Letter("K") if name == "hibbeler" else factor * EI / s]


def stiffnesses(w: Working, k: Scalar, length: Scalar, pinned: bool = False) -> list[Scalar]:
    """The values of `general_stiffnesses`, from k = 2EI/s."""
    if w.notation.by_deflections:
        return [3 * k / 2, 3 * k / (2 * length)] if pinned else [2 * k, k, 3 * k / length]
    return [3 * k / 2 if pinned else k]


def grouped(math: Math) -> Math:
    return Bracket(math) if isinstance(math, Sum) else math


def bending(w: Working, k: list[Math], end: End, pinned: bool = False, carried: Math = ZERO) -> Math:
    """`carried` is what a pinned far end passes over: half of its known moment less its fixed-end moment."""
    if w.notation.by_deflections:
        movements = (end.near, end.chord) if pinned else (end.near, end.far, end.chord)
        elastic = [product(stiffness, movement) for stiffness, movement in zip(k, movements)]
    else:
        turn = (
            [end.near, negated(grouped(end.chord))]
            if pinned
            else [_multiple(2, end.near), end.far, _multiple(-3, end.chord)]
        )
        elastic = [product(k[0], total(turn))]
    loads = [end.fixed, carried]
    return total([*loads, *elastic] if w.notation.name == "gehler" else [*elastic, *loads])


def _multiple(factor: int, math: Math) -> Math:
    return product(whole(factor), math)


def half_difference(moment: Math, fixed: Math) -> Math:
    difference = total([moment, negated(grouped(fixed))])
    if isinstance(difference, Minus):
        return Minus(Ratio(difference.of, whole(2)))
    return difference if difference == ZERO else Ratio(difference, whole(2))


class General:
    """The letters of the general formulas."""

    def __init__(self, w: Working) -> None:
        self.w, name = w, w.notation.name
        a, b = {"hibbeler": ("N", "F"), "kassimali": ("n", "f")}.get(name, ("a", "b"))
        self.ends = (a, b) if name == "hibbeler" else (a + b, b + a)
        self.near, self.far = (Letter(w.notation.rotation, end) for end in (a, b))
        self.psi = Letter("ψ")
        self.gap = Letter("v", a) - Letter("v", b)
        self.moments = [Letter("M", end) for end in self.ends]
        base = w.notation.fixed_end
        self.fixed = [Letter(base.base, f"{base.sub},{end}" if base.sub else end, base.sup) for end in self.ends]

    def equation(self, pinned: bool = False) -> Math:
        w = self.w
        end = End(self.near, self.far, self.gap if w.notation.by_deflections else self.psi, self.fixed[0])
        carried = half_difference(self.moments[1], self.fixed[1]) if pinned else ZERO
        return equal(self.moments[0], bending(w, general_stiffnesses(w, pinned), end, pinned, carried))
