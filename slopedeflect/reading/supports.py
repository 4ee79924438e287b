"""The [supports] table."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import sympy

from ..algebra.field import Expr
from ..errors import ModelError, suggestion
from ..loads.kinds import NodeLoad, PointLoad, SpreadLoad
from ..model.notes import note
from ..model.parts import AXES, COMPONENTS, PLANE_COMPONENTS, Chord, Model, Support, are_parallel
from .entry import Reader, check_keys, name_among, other_dimension, several, table
from .spelling import SUPPORT_KEYS, support_kind
from .units import INTENSITY, MOMENT


def read_support(reader: Reader, node: str, raw: object, chords: Callable[[], list[Chord]] = list) -> Support:
    """`chords` gives those of the bars at the node, where they are known yet."""
    entry = {"type": raw} if isinstance(raw, str) else table(raw, '{ fix = ["x", "y"] }, or a word such as "pinned"')
    keys = [key for key in SUPPORT_KEYS if key != "angle" or not reader.space]
    check_keys(entry, keys, other_dimension(reader.space, ["angle"], []))
    components = COMPONENTS if reader.space else PLANE_COMPONENTS
    fixed, angle = _rigid_restraints(reader, node, entry, components, chords)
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
    reader: Reader, node: str, entry: Mapping[str, Any], components: tuple[str, ...], chords: Callable[[], list[Chord]]
) -> tuple[set[str], Expr | None]:
    """The global directions that are held, and the angle of the surface if it is a sloping roller."""
    held: Mapping[str, tuple[str, ...]] = {
        "fixed": components,
        "pinned": tuple(axis for axis in AXES if axis in components),
        "roller": ("z" if reader.space else "y",),
        "guided": ("y",),
    }
    fixed = {name_among(component, components, "direction") for component in several(entry.get("fix", []))}
    kind = support_kind(str(entry.get("type", "")))
    if "type" in entry and kind not in held:
        raise ModelError(f'"{entry["type"]}" is not a kind of support. {suggestion(kind, held)}')
    angle = reader.value(entry["angle"], "angle") if "angle" in entry else None
    if angle is not None and (kind not in ("roller", "guided") or fixed & {"x", "y"}):
        raise ModelError('an angle is for a roller or a guide alone. Write { type = "roller", angle = 30 }.')
    if kind == "guided":
        fixed |= {component for component in components if component[0] == "r"}
        if angle is None or _is_nearly_across(angle, chords()):
            if angle is not None:
                reader.note("square", node=node)
            axis, angle = _across(chords(), reader.space)
            return fixed | set(axis), angle
        if angle in (90, -90):
            return fixed | {"x"}, None
    return (fixed | set(held.get(kind, ())), None) if angle is None or angle == 0 else (fixed, angle)


def _is_nearly_across(angle: Expr, chords: list[Chord]) -> bool:
    """As with 126.87° for a slope of 3 in 4. A bar that keeps its length could not slide on that guide at all."""
    if not chords or not all(part.is_number for part in (angle, *chords[0])):
        return False
    off = (float(angle) - math.degrees(math.atan2(chords[0][1], chords[0][0]))) % 180 - 90
    return 1e-9 < abs(off) < 0.06 and all(are_parallel(chords[0], other) for other in chords[1:])


def _across(chords: list[Chord], space: bool) -> tuple[str, Expr | None]:
    """For a guide that slides across its bar: the global axis that it holds, or else the angle of its surface."""
    chord = chords[0] if chords else (sympy.S.One, sympy.S.Zero, sympy.S.Zero)
    axes = [axis for axis, part in zip(AXES, chord) if part != 0]
    if not all(are_parallel(chord, other) for other in chords[1:]) or (space and len(axes) > 1):
        remedy = 'fix = ["x", "rx", "ry", "rz"]' if space else 'type = "guided", angle = 90'
        raise ModelError(f"its bars do not tell which way the guide slides. Say so, as in {{ {remedy} }}.")
    return (axes[0], None) if len(axes) == 1 else ("", sympy.atan(-chord[0] / chord[1]) * 180 / sympy.pi)


def steadied(model: Model) -> Model:
    """A straight beam on rollers alone could roll away. With no load along it, holding one node changes no force."""
    free = [axis for axis in "xy" if not any(support.acts_along(axis) for support in model.supports.values())]
    if model.space or len(free) != 1:
        return model
    axis, (first, *others) = free[0], (model.chord(bar) for bar in model.bars.values())
    pushing = {axis, "n"} if first[1 - AXES.index(axis)] != 0 else {axis}
    forces = (load for load in model.loads if isinstance(load, (NodeLoad, PointLoad, SpreadLoad)))
    if not all(are_parallel(first, other) for other in others) or any(
        pushing & load.components.keys() for load in forces
    ):
        return model
    support = next(iter(model.supports.values()))
    held = replace(
        support, fixed=tuple(key for key in PLANE_COMPONENTS if key in (axis, *support.fixed)), steadied=axis
    )
    notes = (*model.notes, note("steadied", axis=axis, node=held.node))
    return replace(model, supports={**model.supports, held.node: held}, notes=notes)
