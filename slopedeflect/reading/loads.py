"""The [[loads]] tables."""

import string
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from itertools import pairwise
from typing import Any

import sympy

from ..algebra.field import Expr
from ..errors import ModelError, listed
from ..loads.carrying import between
from ..loads.kinds import BarLoad, LineLoad, Load, Misfit, NodeLoad, PointLoad, SelfWeight, Settlement, Temperature
from ..loads.varying import VaryingTemperature, line_load
from ..model.parts import FORCE_NAMES, RIGID, Bar, Distance, Support, length_between
from .entry import Reader, check_keys, other_dimension, several
from .formula import symbol
from .units import MOMENT, ROTATION, UNIT_WEIGHT

MOST_VALUES = 101  # in a list of intensities

_FORCES = {name: component for component, name in FORCE_NAMES.items()}
_MOVEMENTS = {"dx": "x", "dy": "y", "dz": "z", "rx": "rx", "ry": "ry", "rz": "rz"}
_POINT = {**_FORCES, "fn": "n"}
_LINE = {"qx": "x", "qy": "y", "qz": "z", "qn": "n"}
_HEAT = ("alpha", "dT", "top", "bottom", "depth")
_SPACE = ("fz", "mx", "my", "dz", "rx", "ry", "qz")
_ON_NODE = ("node", *_FORCES, *_MOVEMENTS, "case")
_ON_BAR = ("bar", "at", *_POINT, *_LINE, "from", "to", "per", "along", *_HEAT, "misfit", "unit_weight", "case")
_GUIDES = {
    "node": "A node takes forces such as fy = -10, a couple mz, or a movement such as dy.",
    "bar": "A bar takes a load per length such as qy = -5, or a force such as fy = -10 with its distance, at.",
}


def check_load_keys(entry: Mapping[str, Any], space: bool) -> None:
    if ("node" in entry) == ("bar" in entry or "unit_weight" in entry):
        check_keys(entry, _ON_NODE + _ON_BAR, guide='Give node = "B" or bar = "BC", and a value such as fy or qy.')
        raise ModelError('a load acts on nodes or on bars. Give either node = "B" or bar = "BC".')
    check_keys(entry, *_allowed("node" in entry, space), _GUIDES["node" if "node" in entry else "bar"])


@cache
def _allowed(on_node: bool, space: bool) -> tuple[list[str], dict[str, str]]:
    keys, others, place = (_ON_NODE, _ON_BAR, "a bar") if on_node else (_ON_BAR, _ON_NODE, "a node")
    elsewhere = dict.fromkeys(others, f"belongs to a load on {place}. Move it to a load of its own.")
    elsewhere["angle"] = 'is not a key of a load. Give its components, such as fx = "10*cos(30°)".'
    return [key for key in keys if space or key not in _SPACE], elsewhere | other_dimension(space, [], _SPACE)


def is_same_anywhere(entry: Mapping[str, Any]) -> bool:
    """Whether reading it asks nothing of its bar or node, such as the length, the section or the support."""
    values = {key: value for key, value in entry.items() if key not in ("bar", "node")}
    plain = values.keys() <= {"at", *_POINT, *_LINE, "from", "to", "per", "case"}
    return plain and all(len(several(value)) <= 2 for value in values.values())


def numbering(table: int, count: int) -> list[str]:
    """Loads have the number of their table. Where it gives several, they are 2a, 2b and so on."""
    return [str(table)] if count == 1 else [f"{table}{_letters(i)}" for i in range(count)]


def _letters(index: int) -> str:
    return (_letters(index // 26 - 1) if index >= 26 else "") + string.ascii_lowercase[index % 26]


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


class BarLoadReader:
    """Reads what one table puts on one bar, whose nodes are at `points`."""

    def __init__(
        self, reader: Reader, entry: Mapping[str, Any], bar: Bar, points: Sequence[tuple[Expr, ...]], along: object
    ) -> None:
        """`along` is the bar's own, which holds for its loads too."""
        self.reader, self.entry, self.bar, self.points = reader, entry, bar, points
        raw = entry.get("along", along)
        self.along = "" if raw is None else reader.distance_name(raw)

    @cached_property
    def length(self) -> Expr:
        return length_between(self.points[0], self.points[1], self.reader.samples)

    def has(self, keys: Collection[str]) -> bool:
        return not self.entry.keys().isdisjoint(keys)

    def loads(self) -> Iterator[BarLoad]:
        entry, name = self.entry, self.bar.name
        if not entry.keys() - {"bar", "along"}:
            raise ModelError("it has no value. Give a load such as qy, or fy with at.")
        if self.has(_POINT) or "at" in entry:
            if not (self.has(_POINT) and "at" in entry):
                raise ModelError("a force or couple on a bar needs both a value, such as fy, and its distance, at.")
            at, components = self.constant("at", "position"), _values(self.reader, entry, _POINT, "force")
            self.refuse_distance(components.values())
            yield from [PointLoad(name, at, components)] if components else []
        if self.has(_LINE):
            yield from self.line_loads()
        elif "per" in entry or (self.has(("from", "to")) and not self.has(_HEAT)):
            raise ModelError("from, to and per need a load per length. Add one, such as qy.")
        if self.has(_HEAT):
            yield from self.temperatures()
        if "misfit" in entry:
            yield Misfit(name, self.constant("misfit", "movement"))
        if "unit_weight" in entry:
            yield from self.weights()

    def refuse_distance(self, values: Iterable[Expr]) -> None:
        if self.along and any(symbol(self.along) in value.free_symbols for value in values):
            raise ModelError(
                f"{self.along} is the distance along the bar, so only a load per length or a temperature can hold it. "
                "Use another symbol here."
            )

    def constant(self, key: str, role: str) -> Expr:
        self.refuse_distance([value := self.reader.value(self.entry[key], role)])
        return value

    def extent(self) -> tuple[Expr, Expr | None, int]:
        """Where the load starts and ends, in rising order; and −1 if it was given the other way round."""
        start = self.constant("from", "position") if "from" in self.entry else sympy.S.Zero
        end = self.constant("to", "position") if "to" in self.entry else None
        if end is not None and start is not sympy.S.Zero and (start - end).xreplace(self.reader.samples).is_positive:
            return end, start, -1
        return start, end, 1

    def values(self, key: str, role: str) -> list[Expr]:
        """One for the whole extent, which may be a formula in the distance; or several at equal steps along it."""
        found = [self.reader.value(raw, role, along=self.along) for raw in several(self.entry[key])]
        is_list = isinstance(self.entry[key], (list, tuple))
        if is_list and not 2 <= len(found) <= MOST_VALUES:
            raise ModelError(f"{key} is one value, or a list of 2 to {MOST_VALUES}, such as {key} = [0, -5].")
        if is_list and any(value.has(Distance) for value in found):
            raise ModelError(
                f"{key} has a formula in {self.along} within a list. Give the formula alone, without brackets."
            )
        return found

    def steps(self, start: Expr, end: Expr | None, count: int) -> list[tuple[Expr, Expr | None]]:
        """The extent, cut into so many equal parts."""
        inner = [start + ((self.length if end is None else end) - start) * i / count for i in range(1, count)]
        return list(zip([start, *inner], [*inner, end]))

    def line_loads(self) -> Iterator[BarLoad]:
        per = str(self.entry.get("per", "length")).strip().lower()
        if per not in ("length", "projection", "projected"):
            raise ModelError(
                f'per is "{self.entry["per"]}". Write per = "projection", or leave it out for the length of the bar.'
            )
        start, end, sense = self.extent()
        formulas, by_count = {}, dict[int, dict[str, list[Expr]]]()
        for key, component in (item for item in _LINE.items() if item[0] in self.entry):
            values = self.values(key, "intensity")[::sense]
            if self.along and values[0].has(Distance):
                formulas[component] = values[0]
            else:
                by_count.setdefault(max(len(values) - 1, 1), {})[component] = values * 2 if len(values) == 1 else values
        for count, lists in by_count.items():
            for i, part in enumerate(self.steps(start, end, count)):
                ends = {key: (values[i], values[i + 1]) for key, values in lists.items()}
                if ends := {key: pair for key, pair in ends.items() if any(x is not sympy.S.Zero for x in pair)}:
                    yield LineLoad(self.bar.name, *part, ends, per != "length")
        if formulas:
            yield line_load(self.bar.name, start, end, formulas, per != "length", self.length)

    def temperatures(self) -> Iterator[BarLoad]:
        entry, bar, given = self.entry, self.bar, self.entry.keys() & _HEAT
        depth = bar.section.depth if bar.section and "dT" not in given else None
        if "depth" in given:
            depth = self.reader.positive(entry["depth"], "section", "depth", along=self.along)
        if given != {"alpha", "dT"} and (given - {"depth"} != {"alpha", "top", "bottom"} or depth is None):
            raise ModelError("a temperature needs alpha with dT, or alpha with top, bottom and depth.")
        start, end, sense = (sympy.S.Zero, None, 1) if self.has(_LINE) else self.extent()
        alpha = self.constant("alpha", "expansion")
        faces = [self.values("dT" if "dT" in given else face, "temperature")[::sense] for face in ("top", "bottom")]
        counts = {len(values) - 1 for values in faces} - {0}
        if len(counts) > 1:
            raise ModelError("top and bottom are lists of different lengths. Give as many values for each.")
        is_formula = any(each is not None and each.has(Distance) for each in (faces[0][0], faces[1][0], depth))
        if not (counts or is_formula or start != 0 or end is not None):
            yield Temperature(bar.name, alpha, faces[0][0], faces[1][0], depth)
            return
        x = Distance(self.along or "x", nonnegative=True)
        for i, (first, last) in enumerate(self.steps(start, end, max(counts, default=1))):
            reach = first, self.length if last is None else last
            top, bottom = (between(*reach, (v[i], v[i + 1]), x) if len(v) > 1 else v[0] for v in faces)
            if reach[0] != reach[1]:
                yield VaryingTemperature(bar.name, alpha, top, bottom, depth, first, last, self.length)

    def weights(self) -> Iterator[BarLoad]:
        bar, down = self.bar, "z" if self.reader.space else "y"
        gamma = self.reader.positive(self.entry["unit_weight"], "intensity", "unit_weight", True, UNIT_WEIGHT)
        if bar.area is None or bar.area is RIGID:
            raise ModelError(
                f"the bar {bar.name} has no area to give its weight. Give it a section or A, or list the bars that "
                'have a weight, as in bar = ["AB", "BC"].'
            )
        q = -gamma * bar.area
        if q.has(Distance):
            yield line_load(bar.name, sympy.S.Zero, None, {down: q}, False, self.length)
        elif q != 0:
            yield SelfWeight(bar.name, sympy.S.Zero, None, {down: (q, q)}, False, gamma, bar.area)
        for (start, near), (end, far) in pairwise(bar.haunch):  # what a haunch adds
            if start != end and (near != 1 or far != 1):
                yield LineLoad(bar.name, start, end, {down: (q * (near - 1), q * (far - 1))}, False)
