"""The unit of each kind of quantity, from the model's units of force and length."""

from ..model.dimension import Dimension
from ..model.parts import Model

_PATTERNS = {
    "force": "{force}",
    "length": "{length}",
    "translation": "{length}",
    "moment": "{force}·{length}",
    "rotation": "rad",
    "intensity": "{force}/{length}",
    "stiffness": "{force}·{length}²",
}


def unit_of(model: Model, kind: str) -> str:
    """Empty where the model does not say."""
    try:
        return _PATTERNS[kind].format(**model.units) if model.units else ""
    except KeyError:
        return ""


def unit_for(model: Model, dimension: Dimension) -> str:
    """Such as kN/m²."""
    powers = [(model.units.get(key, ""), power) for key, power in zip(("force", "length"), dimension)]
    above, below = (
        "·".join(unit + ("", "", "²", "³", "⁴")[min(sign * power, 4)] for unit, power in powers if sign * power > 0)
        for sign in (1, -1)
    )
    return f"{above or 1}/{below}" if below else above


def kind_of(quantity: str) -> str:
    """Of a quantity along a bar."""
    return "moment" if quantity[0] in "MT" else "force" if quantity[0] in "NV" else "translation"
