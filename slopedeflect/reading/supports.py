"""The [supports] table."""

from collections.abc import Mapping
from typing import Any

from ..algebra.field import Expr
from ..errors import ModelError, suggestion
from ..model.parts import AXES, COMPONENTS, PLANE_COMPONENTS, Support
from .entry import Reader, check_keys, name_among, other_dimension, several, table
from .spelling import SUPPORT_KEYS, support_kind
from .units import INTENSITY, MOMENT


def read_support(reader: Reader, node: str, raw: object) -> Support:
    entry = {"type": raw} if isinstance(raw, str) else table(raw, '{ fix = ["x", "y"] }, or a word such as "pinned"')
    keys = [key for key in SUPPORT_KEYS if key != "angle" or not reader.space]
    check_keys(entry, keys, other_dimension(reader.space, ["angle"], []))
    components = COMPONENTS if reader.space else PLANE_COMPONENTS
    fixed, angle = _rigid_restraints(reader, entry, components)
    springs = {
        name_among(component, components, "direction"): reader.positive(
            k, "spring", f"the {component} spring", True, MOMENT if str(component)[:1] == "r" else INTENSITY
        )
        for component, k in table(entry.get("springs", {}), 'springs = { y = "k" }').items()
    }
    if both := sorted(fixed & springs.keys()):
        raise ModelError(f"{both[0]} is held both rigidly and by a spring. Keep one of them.")
    if not (fixed or springs or angle is not None):
        raise ModelError("it holds nothing. Give a type, fix or springs, or remove it.")
    return Support(
        node,
        tuple(component for component in components if component in fixed),
        {component: springs[component] for component in components if springs.get(component, 0) != 0},
        angle,
    )


def _rigid_restraints(
    reader: Reader, entry: Mapping[str, Any], components: tuple[str, ...]
) -> tuple[set[str], Expr | None]:
    """The global directions that are held, and the angle of the surface if it is a sloping roller."""
    held: Mapping[str, tuple[str, ...]] = {
        "fixed": components,
        "pinned": tuple(axis for axis in AXES if axis in components),
        "roller": ("z" if reader.space else "y",),
    }
    fixed = {name_among(component, components, "direction") for component in several(entry.get("fix", []))}
    kind = support_kind(str(entry.get("type", "")))
    if "type" in entry and kind not in held:
        raise ModelError(f'"{entry["type"]}" is not a kind of support. {suggestion(kind, held)}')
    angle = reader.value(entry["angle"], "angle") if "angle" in entry else None
    if angle is not None and (kind != "roller" or fixed & {"x", "y"}):
        raise ModelError('an angle is for a roller alone. Write { type = "roller", angle = 30 }.')
    return (fixed | set(held.get(kind, ())), None) if angle is None or angle == 0 else (fixed, angle)
