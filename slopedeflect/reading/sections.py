"""The `section` of a bar: a rectangle, a circle or a tube."""

from collections.abc import Mapping
from typing import Any

import sympy

from ..errors import ModelError
from ..model.parts import Section
from ..model.sections import rectangle_inertia, tube_inertia
from .entry import Reader, check_keys


def read_section(reader: Reader, entry: Mapping[str, Any], along: str = "") -> Section:
    check_keys(entry, ("b", "h", "d", "t"))
    size = {key: reader.positive(raw, "section", key, along=along) for key, raw in entry.items()}
    if size.keys() == {"b", "h"}:
        b, h = size["b"], size["h"]
        strong, weak = rectangle_inertia(b, h), rectangle_inertia(h, b)
        return Section(size, b * h, weak if reader.space else strong, strong, None, h, b)
    if size.keys() not in ({"d"}, {"d", "t"}):
        raise ModelError("a section is { b, h } for a rectangle, { d } for a circle or { d, t } for a tube.")
    outer = size["d"]
    inner = outer - 2 * size["t"] if "t" in size else sympy.S.Zero
    if inner.xreplace(reader.samples).is_negative:
        raise ModelError("the wall t of the tube is more than half of its outer diameter d. Make it thinner.")
    second = tube_inertia(sympy.pi, outer, size.get("t", outer / 2))
    return Section(size, sympy.pi * (outer**2 - inner**2) / 4, second, second, 2 * second, outer, outer)
