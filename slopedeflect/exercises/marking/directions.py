"""A direction in words or as an arrow, in place of a sign: `15.3 kNm CCW`, `63 hogging`, `12 kN ←`."""

import re

from ...analysis.analysis import Analysis
from ...calculation import quantities as q
from ...errors import ModelError
from ...methods.three_moments import OVER_SUPPORT
from ...model.places import Action, Freedom
from ..askable import PEAK, Askable

# Each stands for a sense along a global axis, or of the bending moment or the tension. The longer words come first.
_WORDS = (
    ("rz", 1, r"a\.?c\.?w\.?|c\.?c\.?w\.?|(?:anti|counter)[- ]?clockwise|(?:sens )?(?:anti-?horaire|trigo\w*)|[↺⟲↶]"),
    ("rz", -1, r"c\.?w\.?|clockwise|(?:sens )?horaire|[↻⟳↷]"),
    ("bending", 1, r"sagging|sag|en travée"),
    ("bending", -1, r"hogging|hog"),
    ("x", 1, r"(?:to the )?right(?:wards?)?|(?:vers la|à) droite|→|->"),
    ("x", -1, r"(?:to the )?left(?:wards?)?|(?:vers la|à) gauche|←|<-"),
    ("y", 1, r"up(?:wards?)?|vers le haut|↑"),
    ("y", -1, r"down(?:wards?)?|vers le bas|↓"),
    ("N", 1, r"(?:in )?tension|tensile|(?:en )?traction|(?<=\()T(?=\))"),
    ("N", -1, r"(?:in |en )?compression|compressive|(?<=\()C(?=\))"),
)
SAGGING = ("bending", 1)


def split_direction(text: str) -> tuple[str, tuple[str, int] | None]:
    """The text without the direction that ends it, and that direction."""
    for axis, sense, words in _WORDS if len(text) < 200 else ():
        if match := re.search(rf"[\s,]*\(?(?<![^\W\d_])(?:{words})\)?\s*$", text, re.IGNORECASE):
            return text[: match.start()], (axis, sense)
    return text, None


def sign_of(direction: tuple[str, int], quantity: Askable, analysis: Analysis) -> int:
    """The sign that a value in this direction has in the notation."""
    (axis, sense), (kind, place, _), structure = direction, quantity.key, analysis.structure
    axis = structure.model.axes[-1] if axis == "y" else axis
    if structure.model.space and axis in ("rz", "bending") and kind is not PEAK:
        raise ModelError("in space, a word cannot tell which way it turns. Give it with its sign.")
    if axis == "rz" and quantity.turns:
        return sense * structure.turn
    if (axis, kind) in (("N", q.TENSION), ("bending", PEAK), ("bending", OVER_SUPPORT)):
        return sense
    if axis == "bending" and quantity.kind == "moment":
        if isinstance(place, Freedom) and len(structure.ends[place.node]) == 1:
            place = Action(structure.ends[place.node][0][0].name, "z", structure.ends[place.node][0][1])
        if isinstance(place, Action) and (run := structure.members[place.bar].axes[0][0]):
            return sense * structure.turn * (1 if (float(run) > 0) == bool(place.end) else -1)
        raise ModelError("only a beam hogs or sags. Give it with its sign, or as CW or CCW.")
    if isinstance(place, Freedom) and place.component == axis:
        return sense * (structure.sign(place) if kind is q.TRANSLATION else 1)
    sways = [sway for key, sway in analysis.linkage.sways.items() if key.component == axis]
    if kind is q.SWAY and sways:
        return sense * sways[0].sign
    is_force = kind is q.SHEAR and axis in structure.model.axes
    if is_force and (part := structure.members[place.bar].across[place.kind]["xyz".index(axis)]):
        return sense * (1 if (float(part) > 0) != bool(place.end) else -1)
    raise ModelError("that direction does not fit this quantity. Give it with its sign.")
