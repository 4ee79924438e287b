"""A model as its user wrote it, before it is checked."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import sympy

from ..algebra.field import Expr
from ..errors import ModelError, suggestion
from ..model.parts import Model
from .formula import plain_spelling, symbol, to_expr, with_values
from .model import read_model
from .saving import map_formulas
from .source import Source
from .spelling import respelt
from .units import check_dimensions, measured, split_unit

_PLACES = ("node", "bar")
_POSITIONS = ("at", "from", "to", "per")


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
        loads = self.get("loads", [])
        return [loads] if isinstance(loads, Mapping) else loads

    def value(self, raw: object) -> Expr:
        """A number or a formula, converted to the model's units if it ends in a unit."""
        return measured(raw, self.names, None, self.get("units", {}))[0]

    def parsable(self, key: str, entries: Any) -> Any:
        """A copy of new entries for the table `key`. A bad formula is refused now, by the call that brings it."""

        def parsed(raw: object) -> object:
            to_expr(split_unit(raw)[0] if isinstance(raw, str) else raw, self.names)
            return raw

        return map_formulas({key: entries}, parsed)[key]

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
            if key in _PLACES:
                return str(raw)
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
        nearby: dict[object, list[Mapping[str, Any]]] = {place_of(load): [] for load in loads}
        for load in self.loads:
            if (place := place_of(load)) in nearby:
                nearby[place].append(load)
        found: dict[str, int] = {}
        for load in loads:
            others = nearby[place := place_of(load)]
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
        measures |= {key: dimension for key, (_, dimension) in found.items() if dimension}
        if faults := [f"Symbol {key}: {fault}" for key, fault in check_dimensions(model.uses, measures)]:
            raise ModelError(*faults)
        return {key: value for key, (value, _) in found.items()}

    def substituted(self, values: Mapping[Any, object]) -> "Tables":
        replacements, own = self.replacements(values), self.own_symbols()

        def put_in(raw: object) -> object:
            formula, unit = self.formula_and_unit(raw)
            expr = to_expr(formula, self.names)
            if not expr.free_symbols:
                return raw
            expr = with_values(expr, replacements)
            return f"({expr}) {unit}" if unit else expr.xreplace(own)

        tables = map_formulas(self, put_in)
        kept = {each.name for value in replacements.values() for each in value.free_symbols}
        gone = {each.name for each in replacements} - kept
        samples = (
            {each.name: value for each, value in self.model.samples.items()} if kept else tables.get("symbols", {})
        )
        return Tables.read(tables | {"symbols": {name: value for name, value in samples.items() if name not in gone}})

    def formula_and_unit(self, raw: object) -> tuple[object, str]:
        """The N of "2N" is a unit, unless the model has a symbol N."""
        formula, unit = split_unit(raw) if isinstance(raw, str) else (raw, "")
        is_symbol = unit and {symbol(name) for name in re.findall("[A-Za-z]+", unit)} <= self.model.roles.keys()
        return (raw, "") if is_symbol else (formula, unit)


def place_of(load: Mapping[str, Any]) -> tuple[str, str]:
    """Where a load acts, such as ("bar", "AB")."""
    return ("node", str(load["node"])) if "node" in load else ("bar", str(load["bar"]))
