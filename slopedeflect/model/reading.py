"""From the tables of a model, as a file or Python gave them, to a checked Model."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import sympy

from ..algebra.field import Expr
from ..errors import ModelError, listed, suggestion
from ..notes import note
from .entry import Reader, check_keys, name_among, several, table
from .formula import is_symbol_name, symbol, to_expr
from .parts import AXES, NOTATIONS, Bar, Load, Model, NodeLoad, Settlement, Support, Sway
from .read_bars import BarReader, check_bar_keys, read_ends
from .read_loads import check_load_keys, read_bar_loads, read_node_loads
from .read_supports import read_support
from .samples import main_roles, position_faults

FORMAT = 1
_TABLES = ("symbols", "defaults", "nodes", "supports", "bars", "units", "exercise")
_KEYS = ("format", "title", "notation", "sways", "loads", *_TABLES)


def read_model(source: Mapping[str, Any]) -> Model:
    return _ModelReader(source).model()


def read_notation(raw: object) -> str:
    name = str(raw).strip().lower().replace("ž", "z")
    if name not in NOTATIONS:
        raise ModelError(f'"{raw}" is not a notation. {suggestion(name, NOTATIONS)}')
    return name


class _ModelReader:
    def __init__(self, source: Mapping[str, Any]) -> None:
        if source.get("format", FORMAT) != FORMAT:
            raise ModelError(f"This model has format {source['format']}, and this release reads {FORMAT}. Upgrade it.")
        self.source, self.reader = source, Reader(())
        self.tables: dict[str, Mapping[str, Any]] = {key: {} for key in _TABLES}
        with self.reader.place("The model"):
            check_keys(source, _KEYS)
        for key in _TABLES:
            with self.reader.place(f"[{key}]"):
                self.tables[key] = table(source.get(key, {}), f"[{key}] with one entry to a line")
        self.reader.names = [name for name in self.tables["symbols"] if is_symbol_name(name)]

    def model(self) -> Model:
        reader = self.reader
        self.symbols()
        nodes = self.nodes()
        bars, supports = self.bars(nodes), self.supports()
        loads, sways = self.loads(bars, supports), self.sways()
        notation = NOTATIONS[0]
        with reader.place("notation"):
            notation = read_notation(self.source.get("notation", notation))
        with reader.place("units"):
            check_keys(self.tables["units"], ("force", "length"))
        joined = {node for bar in bars.values() for node in bar.nodes}
        loose = [node for node in nodes if node not in joined]
        if len(bars) == len(self.tables["bars"]):
            loaded = {load.node for load in loads if isinstance(load, (NodeLoad, Settlement))} | {s.node for s in sways}
            reader.faults += [
                f"Node {n}: no bar ends there to take its load or sway. Add one." for n in loose if n in loaded
            ]
        model = Model(
            reader.space,
            {name: point for name, point in nodes.items() if name in joined},
            bars,
            {node: support for node, support in supports.items() if node in joined},
            tuple(loads),
            tuple(sways),
            reader.samples,
            main_roles(reader.roles),
            str(self.source.get("title", "")),
            {key: str(unit) for key, unit in self.tables["units"].items()},
            notation,
        )
        if faults := reader.faults + position_faults(model):
            raise ModelError(*faults)
        return replace(model, notes=(note("loose", nodes=", ".join(loose)),)) if loose else model

    def symbols(self) -> None:
        values = {}
        for name, raw in self.tables["symbols"].items():
            with self.reader.place(f"Symbol {name}"):
                if not is_symbol_name(name):
                    raise ModelError(
                        "this cannot name a symbol. Use letters, digits and underscores, and not sin or pi."
                    )
                values[symbol(name)] = to_expr(raw, self.reader.names)
        for _ in values:  # a sample may be a formula in other samples
            numbers = {key: value for key, value in values.items() if value.is_number}
            values = {key: value.xreplace(numbers) for key, value in values.items()}
            if len(numbers) == len(values):
                break
        for key, value in values.items():
            with self.reader.place(f"Symbol {key}"):
                if not value.is_number:
                    unknown = listed(sorted(map(str, value.free_symbols)))
                    raise ModelError(f"its value depends on {unknown}, for which there is no number. Give one.")
                if not (value.is_nonnegative and value.is_finite):
                    raise ModelError(f"its value is {value}, but symbols are positive. Put the sign in the formulas.")
                self.reader.samples[key] = value

    def nodes(self) -> dict[str, tuple[Expr, ...]]:
        entries, nodes = self.tables["nodes"], {}
        counts = [len(raw) for raw in entries.values() if isinstance(raw, (list, tuple))]
        self.reader.space = counts.count(3) > counts.count(2)
        count = 3 if self.reader.space else 2
        if not entries:
            self.reader.faults.append("The model has no nodes. Add a [nodes] table with lines such as A = [0, 0].")
        for name, raw in entries.items():
            with self.reader.place(f"Node {name}"):
                if not name.strip() or not name.isprintable():
                    raise ModelError("its name is empty or holds a control character. Rename it.")
                if not isinstance(raw, (list, tuple)) or len(raw) != count:
                    raise ModelError(f"give it {count} coordinates like every other node, such as {[0] * count}.")
                roles = ("span", "span", "height") if self.reader.space else ("span", "height")
                point = tuple(self.reader.value(value, role) for value, role in zip(raw, roles))
                nodes[name] = (*point, sympy.S.Zero)[:3]
        return nodes

    def bars(self, nodes: Mapping[str, tuple[Expr, ...]]) -> dict[str, Bar]:
        reader, defaults, bars = self.reader, self.tables["defaults"], {}
        if not self.tables["bars"]:
            reader.faults.append(
                'The model has no bars. Add [bars] with lines such as AB = { nodes = ["A", "B"], EI = 1 }.'
            )
        with reader.place("[defaults]"):
            check_bar_keys(defaults, reader.space)
        for name, raw in self.tables["bars"].items():
            with reader.place(f"Bar {name}"):
                if not name.strip() or not name.isprintable():
                    raise ModelError("its name is empty or holds a control character. Rename it.")
                entry = table(raw, '{ nodes = ["A", "B"], EI = 1000 }')
                check_bar_keys(entry, reader.space)
                ends = read_ends(entry, self.tables["nodes"])
                placed = all(end in nodes for end in ends)
                if placed and self.coincide(nodes[ends[0]], nodes[ends[1]]):
                    placed = False
                    reader.faults.append(
                        f"Bar {name}: it has no length, as {listed(ends)} are at the same point. Move one of them."
                    )
                bar = BarReader(reader, entry, defaults).bar(name, ends)
                if placed:
                    bars[name] = bar
        return bars

    def coincide(self, first: tuple[Expr, ...], second: tuple[Expr, ...]) -> bool:
        if all(value.is_Rational for value in first + second):
            return first == second
        return all(sympy.expand((a - b).xreplace(self.reader.samples)).is_zero for a, b in zip(first, second))

    def supports(self) -> dict[str, Support]:
        supports = {}
        for node, raw in self.tables["supports"].items():
            with self.reader.place(f"Support {node}"):
                supports[node] = read_support(self.reader, name_among(node, self.tables["nodes"], "node"), raw)
        return supports

    def loads(self, bars: Mapping[str, Bar], supports: Mapping[str, Support]) -> list[Load]:
        reader, loads = self.reader, []
        for number, raw in enumerate(several(self.source.get("loads", [])), 1):
            target = raw.get("node", raw.get("bar")) if isinstance(raw, Mapping) else None
            with reader.place(f"Load {number}" + (f" on {target}" if isinstance(target, (str, int)) else "")):
                entry = table(raw, '[[loads]] followed by bar = "AB" and qy = -5')
                check_load_keys(entry, reader.space)
                if "bar" in entry:
                    name = name_among(entry["bar"], self.tables["bars"], "bar")
                    loads += read_bar_loads(reader, entry, name, bars.get(name))
                    continue
                node = name_among(entry["node"], self.tables["nodes"], "node")
                if node in supports or node not in self.tables["supports"]:  # else its support is at fault
                    loads += read_node_loads(reader, entry, node, supports.get(node))
        return loads

    def sways(self) -> list[Sway]:
        sways: list[Sway] = []
        for raw in several(self.source.get("sways", [])):
            with self.reader.place("sways"):
                match = re.fullmatch(r"(.*?)\s*:\s*([-+−]?)\s*([xyzXYZ])\s*", str(raw))
                if not match or match[3].lower() not in AXES[: 2 + self.reader.space]:
                    raise ModelError(f'"{raw}" is not a node and an axis. Write "B:x", or "B:-x" for the other sense.')
                node = name_among(match[1], self.tables["nodes"], "node")
                sway = Sway(node, match[3].lower(), 1 if match[2] in ("", "+") else -1)
                if any(other[:2] == sway[:2] for other in sways):
                    raise ModelError(f"{node}:{sway.axis} is listed twice. Remove one.")
                sways.append(sway)
        return sways
