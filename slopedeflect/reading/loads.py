"""The [[loads]] tables."""

from collections.abc import Collection, Mapping
from functools import cache
from typing import Any

import sympy

from ..algebra.field import Expr
from ..errors import ModelError, listed
from ..loads.kinds import LineLoad, Load, Misfit, NodeLoad, PointLoad, Settlement, Temperature
from ..model.parts import FORCE_NAMES, Bar, Support
from .entry import Reader, check_keys, other_dimension, pair
from .units import MOMENT, ROTATION

_FORCES = {name: component for component, name in FORCE_NAMES.items()}
_MOVEMENTS = {"dx": "x", "dy": "y", "dz": "z", "rx": "rx", "ry": "ry", "rz": "rz"}
_POINT = {**_FORCES, "fn": "n"}
_LINE = {"qx": "x", "qy": "y", "qz": "z", "qn": "n"}
_HEAT = ("alpha", "dT", "top", "bottom", "depth")
_SPACE = ("fz", "mx", "my", "dz", "rx", "ry", "qz")
_ON_NODE = ("node", *_FORCES, *_MOVEMENTS)
_ON_BAR = ("bar", "at", *_POINT, *_LINE, "from", "to", "per", *_HEAT, "misfit")


def check_load_keys(entry: Mapping[str, Any], space: bool) -> None:
    if ("node" in entry) == ("bar" in entry):
        check_keys(entry, _ON_NODE + _ON_BAR)
        raise ModelError('a load acts on one node or on one bar. Give either node = "B" or bar = "BC".')
    check_keys(entry, *_allowed("node" in entry, space))


@cache
def _allowed(on_node: bool, space: bool) -> tuple[list[str], dict[str, str]]:
    keys, others, place = (_ON_NODE, _ON_BAR, "a bar") if on_node else (_ON_BAR, _ON_NODE, "a node")
    elsewhere = dict.fromkeys(others, f"belongs to a load on {place}. Move it to a load of its own.")
    return [key for key in keys if space or key not in _SPACE], elsewhere | other_dimension(space, [], _SPACE)


def _values(reader: Reader, entry: Mapping[str, Any], keys: Mapping[str, str], role: str) -> dict[str, Expr]:
    turning = MOMENT if role == "force" else ROTATION
    values = {
        c: reader.value(entry[key], role, turning if c[0] == "r" else None) for key, c in keys.items() if key in entry
    }
    return {component: value for component, value in values.items() if value is not sympy.S.Zero}


def read_node_loads(reader: Reader, entry: Mapping[str, Any], node: str, support: Support | None) -> list[Load]:
    if len(entry) == 1:
        raise ModelError("it has no value. Give a force such as fy, a couple mz or a movement such as dy.")
    forces, movements = _values(reader, entry, _FORCES, "force"), _values(reader, entry, _MOVEMENTS, "movement")
    if loose := [component for component in movements if not (support and support.acts_along(component))]:
        raise ModelError(
            f"no support holds {node} in {listed(loose)}, so nothing can move it that way. "
            f"Hold {node} in that direction, or remove the movement."
        )
    return [load for load in (NodeLoad(node, forces), Settlement(node, movements)) if load.components]


def read_bar_loads(reader: Reader, entry: Mapping[str, Any], name: str, bar: Bar | None) -> list[Load]:
    def has(keys: Collection[str]) -> bool:
        return not entry.keys().isdisjoint(keys)

    loads: list[Load] = []
    if has(_POINT) or "at" in entry:
        if not (has(_POINT) and "at" in entry):
            raise ModelError("a force or couple on a bar needs both a value, such as fy, and its distance, at.")
        at, components = reader.value(entry["at"], "position"), _values(reader, entry, _POINT, "force")
        loads += [PointLoad(name, at, components)] if components else []
    if has(_LINE):
        loads += _line_load(reader, entry, name)
    elif has(("from", "to", "per")):
        raise ModelError("from, to and per need a load per length. Add one, such as qy.")
    if has(_HEAT):
        loads.append(_temperature(reader, entry, name, bar))
    if "misfit" in entry:
        loads.append(Misfit(name, reader.value(entry["misfit"], "movement")))
    if len(entry) == 1:
        raise ModelError("it has no value. Give a load such as qy, or fy with at.")
    return loads


def _line_load(reader: Reader, entry: Mapping[str, Any], name: str) -> list[Load]:
    components = {}
    for key, component in (item for item in _LINE.items() if item[0] in entry):
        raw = entry[key]
        ends = pair(raw, f"{key} = [0, -5]") if isinstance(raw, (list, tuple)) else (raw, raw)
        first, last = (reader.value(end, "intensity") for end in ends)
        if first is not sympy.S.Zero or last is not sympy.S.Zero:
            components[component] = (first, last)
    per = str(entry.get("per", "length")).strip().lower()
    per = "projection" if per == "projected" else per
    if per not in ("length", "projection"):
        raise ModelError(
            f'per is "{entry["per"]}". Write per = "projection", or leave it out for the length of the bar.'
        )
    start = reader.value(entry["from"], "position") if "from" in entry else sympy.S.Zero
    end = reader.value(entry["to"], "position") if "to" in entry else None
    return [LineLoad(name, start, end, components, per == "projection")] if components else []


def _temperature(reader: Reader, entry: Mapping[str, Any], name: str, bar: Bar | None) -> Temperature:
    given = entry.keys() & _HEAT
    section_depth = bar.section.depth if bar and bar.section else None
    if given == {"alpha", "dT"}:
        change = reader.value(entry["dT"], "temperature")
        return Temperature(name, reader.value(entry["alpha"], "expansion"), change, change, None)
    if given - {"depth"} != {"alpha", "top", "bottom"} or ("depth" not in given and section_depth is None):
        raise ModelError("a temperature needs alpha with dT, or alpha with top, bottom and depth.")
    alpha = reader.value(entry["alpha"], "expansion")
    top, bottom = (reader.value(entry[face], "temperature") for face in ("top", "bottom"))
    depth = reader.positive(entry["depth"], "section", "depth") if "depth" in entry else section_depth
    return Temperature(name, alpha, top, bottom, depth)
