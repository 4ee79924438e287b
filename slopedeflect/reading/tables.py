"""A model as its user wrote it, before it is checked."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import sympy

from ..algebra.field import Expr
from ..errors import ModelError, suggestion
from ..loads.kinds import Load
from ..model.dimension import Dimension
from ..model.parts import Model
from .entry import as_list, several
from .formula import ATAN, plain_spelling, symbol, to_expr, with_angles, with_values
from .measures import measured, split_unit
from .model import read_model
from .names import bar_named
from .saving import map_formulas
from .source import Source
from .spelling import respelt
from .units import check_dimensions, words_of

_PLACES = ("node", "bar")
_POSITIONS = ("at", "from", "to", "per", "case")


class Tables(Mapping[str, Any]):
    """The tables of a model file by name: "nodes", "bars", "loads" and so on. A change makes new tables."""

    def __init__(self, entries: Mapping[str, Any]) -> None:
        self._entries = entries

    @classmethod
    def read(cls, entries: Mapping[str, Any], source: Source | None = None) -> "Tables":
        """The tables of a whole model, which is checked at once. With a `source`, each fault gets its line."""
        tables = cls(respelt(entries))
        tables.model = read_model(tables, source)
        return tables

    def __getitem__(self, key: str) -> Any:
        return self._entries[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __reduce__(self) -> tuple[Any, ...]:
        return Tables, (self._entries,)  # the rest is worked out again

    @cached_property
    def model(self) -> Model:
        return read_model(self)

    @cached_property
    def space(self) -> bool:
        return any(isinstance(point, Sequence) and len(point) == 3 for point in self["nodes"].values())

    @property
    def names(self) -> list[str]:
        """The symbols that are listed under [symbols]."""
        return list(self.get("symbols", {}))

    @property
    def loads(self) -> list[Mapping[str, Any]]:
        """With one node or bar to each."""
        return [each for load in several(self.get("loads", [])) for each in one_by_one(load)]

    def value(self, raw: object, dimension: Dimension | None = None) -> Expr:
        """A number or a formula, converted to the model's units if it ends in a unit."""
        return measured(raw, self.names, dimension, self.get("units", {})).value

    def parsable(self, key: str, entries: Any) -> Any:
        """A copy of new entries for the table `key`. A bad formula is refused now, by the call that brings it."""

        def parsed(raw: object) -> object:
            to_expr(split_unit(raw, self.names, None, self.get("units", {}))[0], self.names)
            return raw

        return map_formulas({key: entries}, parsed)[key]

    def bar_named(self, raw: object) -> str:
        bars = self.get("bars", {})
        return str(raw) if str(raw) in bars else bar_named(raw, {name: bar["nodes"] for name, bar in bars.items()}).bar

    def place_of(self, load: Mapping[str, Any]) -> tuple[str, str]:
        """Where a load acts, such as ("bar", "AB")."""
        if "bar" not in load:
            return ("node", str(load["node"])) if "node" in load else ("bar", "every bar")
        try:
            return "bar", self.bar_named(load["bar"])
        except ModelError:  # the bar may be added later
            return "bar", str(load["bar"])

    def with_table(self, key: str, table: object) -> "Tables":
        changed = Tables({**self._entries, key: table})
        if key != "nodes":
            changed.space = self.space  # which saves a pass over the nodes for each bar and load that is added
        return changed

    def with_entries(self, key: str, entries: Mapping[str, Any]) -> "Tables":
        return self.with_table(key, {**self.get(key, {}), **self.parsable(key, entries)})

    def meaning(self, load: Mapping[str, Any]) -> dict[str, object]:
        """A load's keys with their values in one spelling, and without those that change nothing, such as fx = 0."""

        def plain(key: str, raw: Any) -> object:
            if key == "case":
                return "" if raw == Load.case else str(raw)
            if key in _PLACES:
                return str(raw)
            if key == "along":
                return ""
            if key == "per":
                return str(raw).strip().lower() != "length"
            if isinstance(raw, (list, tuple)):
                ends = [plain(key, end) for end in raw]
                return ends[0] if len(ends) == 2 and ends[0] == ends[1] else ends
            try:
                return self.value(raw)
            except ModelError:  # solving will report it
                return raw

        values = {key: plain(key, raw) for key, raw in load.items()}
        return {key: value for key, value in values.items() if value or key == "to"}

    def repeats(self, loads: Sequence[Mapping[str, Any]]) -> dict[str, int]:
        """For each node or bar on which one of the new `loads` would stand more than once, how many times."""
        nearby: dict[object, list[Mapping[str, Any]]] = {self.place_of(load): [] for load in loads}
        for load in self.loads:
            if (place := self.place_of(load)) in nearby:
                nearby[place].append(load)
        found: dict[str, int] = {}
        for load in loads:
            others = nearby[place := self.place_of(load)]
            if others and (meaning := self.meaning(load)).keys() - {*_PLACES, *_POSITIONS}:
                times = 1 + sum(self.meaning(other) == meaning for other in others)
                found |= {place[1]: times} if times > 1 else {}
            others.append(load)
        return found

    def own_symbols(self) -> dict[Expr, Expr]:
        """For each of our symbols, the one of that name that the user made in sympy and expects in the results."""
        found: dict[Expr, Expr] = {}

        def collect(raw: object) -> None:
            if isinstance(raw, sympy.Expr):
                found.update({symbol(each.name): each for each in raw.free_symbols})

        map_formulas(self, collect)
        return {ours: theirs for ours, theirs in found.items() if ours != theirs}

    def replacements(self, values: Mapping[Any, object]) -> dict[Expr, Expr]:
        """The values given to `subs`, by symbol and in the model's units."""
        model, values = self.model, {plain_spelling(str(name)): raw for name, raw in values.items()}
        names = [each.name for each in (*model.roles, *model.samples)]
        if unknown := [name for name in values if name not in names]:
            raise ModelError(
                *(f'The model has no symbol "{name}". {suggestion(name, dict.fromkeys(names))}' for name in unknown)
            )
        found = {symbol(name): measured(raw, names, None, model.units) for name, raw in values.items()}
        measures = {key: dimension for key, dimension in model.measures.items() if key not in found}
        measures |= {key: each.dimension for key, each in found.items() if each.dimension}
        if faults := [f"Symbol {key}: {fault}" for key, fault in check_dimensions(model.uses, measures)]:
            raise ModelError(*faults)
        return {key: each.value for key, each in found.items()}

    def substituted(self, values: Mapping[Any, object]) -> "Tables":
        replacements, own = self.replacements(values), self.own_symbols()
        names, entries = self.names, (self.get("defaults", {}), *self["bars"].values(), *self.loads)
        words = {each.name for each in self.model.roles}
        distances = {plain_spelling(str(entry["along"])).strip() for entry in entries if "along" in entry}
        if both := sorted(distances & {each.name for each in replacements}):
            raise ModelError(f"{both[0]} is also the distance along a bar, which has no one value. Rename the symbol.")

        def put_in(raw: object) -> object:
            formula, unit = split_unit(raw, names, None, self.get("units", {}))
            if unit and set(words_of(unit)) <= words:  # the N of "2N" is a unit, unless the model has a symbol N
                formula, unit = raw, ""
            expr = with_angles(formula, [*self.names, *distances])
            if not expr.free_symbols:
                return raw
            expr = with_values(expr, replacements)
            return f"({expr}) {unit}" if unit else str(expr) if expr.has(ATAN) else expr.xreplace(own)

        tables = map_formulas(self, put_in)
        kept = {each.name for value in replacements.values() for each in value.free_symbols}
        gone = {each.name for each in replacements} - kept
        samples = (
            {each.name: value for each, value in self.model.samples.items()} if kept else tables.get("symbols", {})
        )
        return Tables.read(tables | {"symbols": {name: value for name, value in samples.items() if name not in gone}})


def one_by_one(load: Mapping[str, Any]) -> list[Mapping[str, Any]]:
    """A load on a list of nodes or bars, as one for each."""
    key = "node" if "node" in load else "bar"
    places = as_list(load.get(key))
    return [{**load, key: place} for place in places] if isinstance(places, (list, tuple)) and places else [load]
