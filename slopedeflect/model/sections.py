"""Properties of cross-sections: rectangles, circles and tubes."""

import math
from collections.abc import Mapping
from typing import Any

import sympy

from ..algebra.field import Expr
from ..errors import ModelError
from ..reading.entry import Reader, check_keys
from .parts import Section


def saint_venant(ratio: float) -> float:
    """γ in J = γhb³ for a rectangle with h/b = ratio ≥ 1."""
    series = math.fsum(math.tanh(n * math.pi * ratio / 2) / n**5 for n in range(1, 2000, 2))
    return (1 - 192 / math.pi**5 / ratio * series) / 3


def rectangle_torsion(section: Section, digits: int) -> Expr:
    ratio = sympy.cancel(section.depth / section.width)
    if not ratio.is_number:
        raise ModelError(
            f"the J of a rectangle needs the ratio of its sides as a number, not {ratio}. "
            'Give J or GJ, or write the sides as { b = "b", h = "2*b" }.'
        )
    short, long = (section.width, section.depth) if ratio >= 1 else (section.depth, section.width)
    gamma = saint_venant(max(float(ratio), 1 / float(ratio)))
    return sympy.Rational(round(gamma * 10**digits), 10**digits) * long * short**3


def read_section(reader: Reader, entry: Mapping[str, Any]) -> Section:
    check_keys(entry, ("b", "h", "d", "t"))
    size = {key: reader.positive(raw, "section", key) for key, raw in entry.items()}
    if size.keys() == {"b", "h"}:
        b, h = size["b"], size["h"]
        strong, weak = b * h**3 / 12, h * b**3 / 12
        return Section(size, b * h, weak if reader.space else strong, strong, None, h, b)
    if size.keys() not in ({"d"}, {"d", "t"}):
        raise ModelError("a section is { b, h } for a rectangle, { d } for a circle or { d, t } for a tube.")
    outer = size["d"]
    inner = outer - 2 * size["t"] if "t" in size else sympy.S.Zero
    if inner.xreplace(reader.samples).is_negative:
        raise ModelError("the wall t of the tube is more than half of its outer diameter d. Make it thinner.")
    second = sympy.pi * (outer**4 - inner**4) / 64
    return Section(size, sympy.pi * (outer**2 - inner**2) / 4, second, second, 2 * second, outer, outer)
