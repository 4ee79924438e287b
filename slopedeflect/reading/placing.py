"""Putting each [[loads]] table on the nodes or the bars that it names."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import sympy

from ..algebra.field import Expr
from ..errors import ModelError
from ..loads.carrying import Stretch, carried
from ..loads.kinds import BarLoad, Load
from ..model.copies import Loads, place_of
from ..model.parts import Bar, Model, Section, Support
from .cases import case_name
from .entry import Reader, likenesses, name_among, several, table
from .loads import BarLoadReader, check_load_keys, is_same_anywhere, numbering, read_node_loads
from .names import bar_named

_ONE = sympy.S.One
_NEW = "", ()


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
        self._loads = Loads()
        self._alike: dict[object, tuple[str, Sequence[int]]] = {}  # "node" or "bar", and the kinds that a table gave
        # The places on which a table means the same: not a bar with a distance along it, which a formula could hold.
        without_distance = {name for name in bars if "along" not in tables["bars"][name]}
        self._plain: dict[str, Container[str]] = {
            "node": tables["nodes"],
            "bar": () if "along" in tables["defaults"] else without_distance,
        }

    def read(self, entries: Sequence[Any], most: int) -> Loads:
        loads = self._loads
        for number, (raw, likeness) in enumerate(zip(entries, likenesses(entries, "node", "bar")), 1):
            key, kinds = self._alike.get(likeness, _NEW)
            if len(kinds) == 1 and type(place := raw.get(key)) is str and place in self._plain[key]:
                loads.add(kinds[0], place, number)  # as is usual in a large frame, which need not wait for the rest
                continue
            found = self._of_table(raw, likeness, number)
            for (kind, place), label in zip(found, numbering(number, len(found))):
                loads.add(kind, place, label)
            if len(loads) > 4 * most:  # one table may hold four kinds of load
                raise ModelError(f"The lists of this model make more than {most} loads. Solve it in parts.")
        return loads

    def _of_table(self, raw: Any, likeness: object, number: int) -> list[tuple[int, str]]:
        """The kind and the place of each load. What differs only in its node or bar is read once."""
        found = list[tuple[int, str]]()
        target = raw.get("node", raw.get("bar")) if isinstance(raw, Mapping) else None
        where = f"Load {number}" + (f" on {target}" if isinstance(target, (str, int)) else "")
        with self.reader.place(where, "loads", number - 1):
            entry = table(raw, '[[loads]] followed by bar = "AB" and qy = -5')
            self.cases[case := case_name(entry.get("case", Load.case))] = None
            check_load_keys(entry, self.reader.space)
            entry, key = {key: x for key, x in entry.items() if key != "case"}, "node" if "node" in entry else "bar"
            for place in list(self.tables["bars"]) if target is None else _each_once(target):
                is_plain = type(place) is str and place in self._plain[key]
                if is_plain and (known := self._alike.get(likeness, _NEW))[0] == key:
                    found += ((kind, place) for kind in known[1])
                    continue
                own = self._on_node(entry, place) if key == "node" else self._on_bar(entry, place)
                kinds = [self._loads.new_kind(x if case == Load.case else replace(x, case=case)) for x in own]
                found += zip(kinds, map(place_of, own))
                if own and is_plain and is_same_anywhere(entry):
                    self._alike[likeness] = key, kinds
        return found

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
