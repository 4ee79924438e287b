"""The formulas of cross-sections: rectangles, circles and tubes."""

import math
from typing import TypeVar

import sympy

from ..algebra.field import Expr
from ..errors import ModelError
from ..typeset.tree import Math
from .parts import Bar, Section

Value = TypeVar("Value", Expr, Math)  # the reader works these formulas out, and a page prints them


def rectangle_inertia(b: Value, h: Value) -> Value:
    return b * h**3 / 12


def tube_inertia(pi: Value, d: Value, t: Value) -> Value:
    return pi * (d**4 - (d - 2 * t) ** 4) / 64


def torsion_constant(gamma: Value, h: Value, b: Value) -> Value:
    """Of a rectangle whose shorter side is b."""
    return gamma * h * b**3


def shear_modulus(E: Value, nu: Value) -> Value:
    return E / (2 * (1 + nu))


def saint_venant(ratio: float) -> float:
    """γ in J = γhb³ for a rectangle with h/b = ratio ≥ 1."""
    series = math.fsum(math.tanh(n * math.pi * ratio / 2) / n**5 for n in range(1, 2000, 2))
    return (1 - 192 / math.pi**5 / ratio * series) / 3


def rectangle_torsion(section: Section, digits: int) -> tuple[Expr, Expr]:
    """γ, rounded to so many digits, and J."""
    ratio = sympy.cancel(section.depth / section.width)
    if not ratio.is_number:
        raise ModelError(
            f"the J of a rectangle needs the ratio of its sides as a number, not {ratio}. "
            'Give J or GJ, or write the sides as { b = "b", h = "2*b" }.'
        )
    short, long = (section.width, section.depth) if ratio >= 1 else (section.depth, section.width)
    gamma = sympy.Rational(round(saint_venant(max(float(ratio), 1 / float(ratio))) * 10**digits), 10**digits)
    return gamma, torsion_constant(gamma, long, short)


def bends_by_section(bar: Bar) -> bool:
    """Whether the bar's EI is that of its section, and was not given in its place."""
    return bool(bar.section and bar.E is not None and sympy.expand(bar.E * bar.section.Iz - bar.EIz) == 0)


def properties(bar: Bar, space: bool) -> list[Expr | None]:
    """I, and in space J; for a rectangle in space I_y′, I_z′, γ and J."""
    section = bar.section
    assert section
    if section.J is not None or not space:
        return [section.Iz, section.J][: 1 + space]
    return [section.Iy, section.Iz, *(rectangle_torsion(section, 8) if bar.GJ_rounded else (None, None))]
