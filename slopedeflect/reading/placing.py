"""Putting each [[loads]] table on the nodes or the bars that it names."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import sympy

from ..algebra.field import Expr
from ..errors import ModelError
from ..loads.carrying import Stretch, carried
from ..loads.kinds import BarLoad, Load
from ..model.parts import Bar, Model, Section, Support
from .cases import case_name
from .entry import Reader, likeness, name_among, several, table
from .loads import BarLoadReader, check_load_keys, is_same_on_any_bar, numbered, read_node_loads
from .names import bar_named

_ONE = sympy.S.One


class LoadPlacer:
    """`tables` are as the user wrote them. `nodes`, `bars` and `supports` lack the entries that have faults."""

    def __init__(
        self,
        reader: Reader,
        tables: Mapping[str, Mapping[str, Any]],
        nodes: Mapping[str, tuple[Expr, ...]],
        bars: Mapping[str, Bar],
        supports: Mapping[str, Support],
    ) -> None:
        self.reader, self.tables, self.nodes, self.bars, self.supports = reader, tables, nodes, bars, supports
        self.reversed: dict[str, Bar] = {}  # those that a load names from their other end, under that name
        self.cases: dict[str, None] = {}
        self._alike: dict[object, list[Load]] = {}

    def loads(self, entries: Sequence[Any], most: int) -> list[Load]:
        loads = list[Load]()
        for number, raw in enumerate(entries, 1):
            # Tables that differ only in their bar are read once.
            like = self._alike.get(likeness(raw, "bar")) if self._names_a_plain_bar(raw) else None
            loads += numbered(like, number, bar=raw["bar"]) if like else numbered(self._of_table(raw, number), number)
            if len(loads) > 4 * most:  # one table may hold four kinds of load
                raise ModelError(f"The lists of this model make more than {most} loads. Solve it in parts.")
        return loads

    def _of_table(self, raw: Any, number: int) -> list[Load]:
        loads, target = list[Load](), raw.get("node", raw.get("bar")) if isinstance(raw, Mapping) else None
        where = f"Load {number}" + (f" on {target}" if isinstance(target, (str, int)) else "")
        with self.reader.place(where, "loads", number - 1):
            entry = table(raw, '[[loads]] followed by bar = "AB" and qy = -5')
            self.cases[case := case_name(entry.get("case", Load.case))] = None
            check_load_keys(entry, self.reader.space)
            entry = {key: value for key, value in entry.items() if key != "case"}
            for place in list(self.tables["bars"]) if target is None else _each_once(target):
                own = self._on_node(entry, place) if "node" in entry else self._on_bar(entry, place)
                loads += own if case == Load.case else (replace(load, case=case) for load in own)
            if self._names_a_plain_bar(raw) and is_same_on_any_bar(raw):
                self._alike[likeness(raw, "bar")] = loads
        return loads

    def _names_a_plain_bar(self, raw: Any) -> bool:
        """By its own name; and the bar has no distance along it that a formula could hold."""
        name = raw.get("bar") if type(raw) is dict else None
        return type(name) is str and name in self.bars and not self._has_distance(name)

    def _has_distance(self, bar: str) -> bool:
        return "along" in self.tables["bars"][bar] or "along" in self.tables["defaults"]

    def _on_node(self, entry: Mapping[str, Any], raw: object) -> list[Load]:
        node = name_among(raw, self.tables["nodes"], "node")
        is_faulty = node not in self.supports and any(path == ("supports", node) for path, _ in self.reader.faults)
        return [] if is_faulty else read_node_loads(self.reader, entry, node, self.supports.get(node))

    @cached_property
    def _ends(self) -> dict[str, Sequence[object]]:
        entries = self.tables["bars"].items()
        return {name: several(raw.get("nodes", [])) if isinstance(raw, Mapping) else [] for name, raw in entries}

    def _on_bar(self, entry: Mapping[str, Any], raw: object) -> list[Load]:
        name, backwards = (raw, False) if type(raw) is str and raw in self.bars else bar_named(raw, self._ends)
        if name not in self.bars:  # its fault is reported already, but the load may have its own
            stand_in = Bar(name, ("", ""), _ONE, area=_ONE, section=Section({}, *[_ONE] * 6))
            return list(BarLoadReader(self.reader, entry, stand_in, [(sympy.S.Zero,), (_ONE,)], None).loads())
        bar, along = self.bars[name], self.tables["bars"][name].get("along", self.tables["defaults"].get("along"))
        if backwards and entry.keys() != {"bar", "unit_weight"}:
            _refuse_local_directions(entry, str(raw), name)
            self.reader.note("other_end", name=raw, bar=name, node=bar.nodes[1])
            bar = self.reversed[str(raw)] = Bar(str(raw), (bar.nodes[1], bar.nodes[0]), bar.EIz)
        elif str(raw) != name:
            self.reader.note("other_case", name=raw, bar=name, node=bar.nodes[0])
        return list(BarLoadReader(self.reader, entry, bar, [self.nodes[node] for node in bar.nodes], along).loads())

    def forwards(self, model: Model, load: Load) -> Load:
        """A load on a bar that was named from its other end, as one on the bar itself."""
        if not (isinstance(load, BarLoad) and load.bar in self.reversed):
            return load
        length = model.length(self.reversed[load.bar])
        return carried(load, bar_named(load.bar, self._ends).bar, Stretch(length, sympy.S.Zero, length)) or load


def _each_once(raw: object) -> list[Any]:
    places = several(raw)
    if len(places) != 1 and (not places or len(set(map(str, places))) < len(places)):
        raise ModelError("its list of nodes or bars is empty, or holds one twice. Name each once.")
    return places


def _refuse_local_directions(entry: Mapping[str, Any], name: str, bar: str) -> None:
    if "unit_weight" in entry:
        raise ModelError(f'unit_weight goes with the bar\'s own name. Write bar = "{bar}".')
    if keys := [key for key in ("qn", "fn", "top") if key in entry]:
        raise ModelError(
            f"{keys[0]} on {name} can be read two ways: by the bar {bar}'s own y, or by the opposite one of a bar "
            f'that runs the other way. Write bar = "{bar}".'
        )
