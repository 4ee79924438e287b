"""From the tables of a model, as a file or Python gave them, to a checked Model."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import sympy

from ..algebra.collector import paused
from ..algebra.field import Expr
from ..errors import ModelError, listed, suggestion
from ..loads.kinds import Load, NodeLoad
from ..model.dimension import Dimension
from ..model.notations import NOTATIONS
from ..model.parts import AXES, Bar, Model, Support, Sway
from ..model.samples import main_roles, position_faults
from .bars import BarReader, check_bar_keys, read_ends
from .entry import Reader, check_keys, name_among, several, table
from .formula import is_symbol_name, symbol, with_values
from .loads import check_load_keys, read_bar_loads, read_node_loads
from .source import Source
from .supports import read_support
from .units import check_dimensions, measured

FORMAT = 1
MOST_FAULTS = 25
LIMITS = {"nodes": 20_000, "bars": 20_000, "loads": 50_000, "symbols": 500}
_TABLES = ("symbols", "defaults", "nodes", "supports", "bars", "units", "exercise")
_KEYS = ("format", "title", "notation", "sways", "loads", *_TABLES)


def read_model(tables: Mapping[str, Any], source: Source | None = None) -> Model:
    """With the `source` that the tables came from, each fault gets its file and line."""
    reader = _ModelReader(tables)
    with paused(len(reader.tables["bars"]) > 500):
        model = reader.model()
    if faults := reader.reader.faults:
        shown = [(source.locate(path, fault) if source else "") + fault for path, fault in faults[:MOST_FAULTS]]
        raise ModelError(*shown, *([f"... and {len(faults) - len(shown)} more."] if len(faults) > len(shown) else []))
    return model


def read_notation(raw: object) -> str:
    name = str(raw).strip().lower().replace("ž", "z")
    if name not in NOTATIONS:
        raise ModelError(f'"{raw}" is not a notation. {suggestion(name, NOTATIONS)}')
    return name


def _numbered(loads: list[Load], number: int) -> list[Load]:
    """One table of the file may hold loads of several kinds, which are then 2a, 2b and so on."""
    return [replace(load, number=f"{number}{letter * (len(loads) > 1)}") for load, letter in zip(loads, "abcd")]


def _check_name(name: str) -> None:
    if not name.strip() or not name.isprintable():
        raise ModelError("its name is empty or holds a control character. Rename it.")


class _ModelReader:
    """Reads the tables in turn, with a method for each, and goes on after a fault."""

    def __init__(self, source: Mapping[str, Any]) -> None:
        if source.get("format", FORMAT) != FORMAT:
            raise ModelError(f"This model has format {source['format']}, and this release reads {FORMAT}. Upgrade it.")
        self.source, self.reader = source, Reader(())
        self.tables: dict[str, Mapping[str, Any]] = {key: {} for key in _TABLES}
        for key, most in LIMITS.items():
            if isinstance(entries := source.get(key), (Mapping, list)) and len(entries) > most:
                raise ModelError(f"The model has {len(entries)} {key}, and the limit is {most}. Solve it in parts.")
        with self.reader.place("The model"):
            check_keys(source, _KEYS)
        for key in _TABLES:
            with self.reader.place(f"[{key}]", key):
                self.tables[key] = table(source.get(key, {}), f"[{key}] with one entry to a line")
        self.reader.names = [name for name in self.tables["symbols"] if is_symbol_name(name)]
        self.reader.units = {key: str(unit) for key, unit in self.tables["units"].items()}
        self.measures: dict[Expr, Dimension] = {}  # of the samples that were given with a unit
        self.alike: dict[str, Bar] = {}  # a bar that was read, by the text of its keys

    def model(self) -> Model:
        reader = self.reader
        self.symbols()
        nodes = self.nodes()
        bars, supports = self.bars(nodes), self.supports()
        loads, sways = self.loads(bars, supports), self.sways()
        notation = Model.notation
        with reader.place("notation", "notation"):
            notation = read_notation(self.source.get("notation", notation))
        with reader.place("units", "units"):
            check_keys(self.tables["units"], ("force", "length"))
        joined = {node for bar in bars.values() for node in bar.nodes}
        loose = [node for node in nodes if node not in joined]
        if len(bars) == len(self.tables["bars"]):
            loaded = {load.node for load in loads if isinstance(load, NodeLoad)} | {s.node for s in sways}
            stranded = (node for node in loose if node in loaded)
            reader.faults += [
                (("nodes", n), f"Node {n}: no bar ends there to take its load or sway. Add one.") for n in stranded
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
            reader.units,
            notation,
            tuple(loose),
            tuple(reader.uses),
            self.measures,
        )
        for culprit, fault in position_faults(model):
            path = (
                ("bars", culprit.name)
                if isinstance(culprit, Bar)
                else ("loads", int(culprit.number.rstrip("abcd")) - 1)
            )
            reader.faults.append((path, fault))
        reader.faults += [
            (("symbols", s.name), f"Symbol {s}: {fault}") for s, fault in check_dimensions(reader.uses, self.measures)
        ]
        return model

    def symbols(self) -> None:
        values = {}
        for name, raw in self.tables["symbols"].items():
            with self.reader.place(f"Symbol {name}", "symbols", name):
                if not is_symbol_name(name):
                    raise ModelError(
                        "this cannot name a symbol. Use letters, digits and underscores, and not sin or pi."
                    )
                values[symbol(name)], dimension = measured(raw, self.reader.names, None, self.reader.units)
                self.measures |= {symbol(name): dimension} if dimension else {}
        numbers: dict[Expr, Expr] = {}
        while len(numbers) < len(found := {key: value for key, value in values.items() if value.is_number}):
            numbers = found  # a sample may be a formula in other samples
            for key in values.keys() - numbers.keys():
                formula, values[key] = values[key], sympy.S.One  # stands in for a faulty formula
                with self.reader.place(f"Symbol {key}", "symbols", key.name):
                    values[key] = with_values(formula, numbers)
        for key, value in values.items():
            with self.reader.place(f"Symbol {key}", "symbols", key.name):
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
            self.reader.faults.append(((), "The model has no nodes. Add [nodes] with lines such as A = [0, 0]."))
        for name, raw in entries.items():
            with self.reader.place(f"Node {name}", "nodes", name):
                _check_name(name)
                if not isinstance(raw, (list, tuple)) or len(raw) != count:
                    comma = " Write decimals with a point: a comma starts a new coordinate." * (
                        len(several(raw)) > count
                    )
                    raise ModelError(f"give it {count} coordinates, such as {[0] * count}.{comma}")
                roles = ("span", "span", "height") if self.reader.space else ("span", "height")
                point = tuple(self.reader.value(value, role) for value, role in zip(raw, roles))
                nodes[name] = (*point, sympy.S.Zero)[:3]
        return nodes

    def bars(self, nodes: Mapping[str, tuple[Expr, ...]]) -> dict[str, Bar]:
        reader, defaults, bars = self.reader, self.tables["defaults"], {}
        if not self.tables["bars"]:
            reader.faults.append(
                ((), 'The model has no bars. Add [bars] with lines such as AB = { nodes = ["A", "B"] }.')
            )
        with reader.place("[defaults]", "defaults"):
            check_bar_keys(defaults, reader.space)
        for name, raw in self.tables["bars"].items():
            with reader.place(f"Bar {name}", "bars", name):
                _check_name(name)
                entry = table(raw, '{ nodes = ["A", "B"], EI = 1000 }')
                check_bar_keys(entry, reader.space)
                ends = read_ends(entry, self.tables["nodes"])
                placed = all(end in nodes for end in ends)
                if placed and self.coincide(nodes[ends[0]], nodes[ends[1]]):
                    placed = False
                    fault = f"Bar {name}: it has no length, as {listed(ends)} are at the same point. Move one of them."
                    reader.faults.append((("bars", name), fault))
                bar = self.bar(name, ends, entry)
                if placed:
                    bars[name] = bar
        return bars

    def bar(self, name: str, ends: tuple[str, str], entry: Mapping[str, Any]) -> Bar:
        """Bars with the same keys are read once, unless hinges or joints make the keys depend on the nodes."""
        defaults = self.tables["defaults"]
        if any(key in keys for keys in (entry, defaults) for key in ("hinges", "joints")):
            return BarReader(self.reader, entry, defaults).bar(name, ends)
        key = repr([item for item in entry.items() if item[0] != "nodes"])
        if key not in self.alike:
            self.alike[key] = BarReader(self.reader, entry, defaults).bar(name, ends)
        return Bar(**{**vars(self.alike[key]), "name": name, "nodes": ends})

    def coincide(self, first: tuple[Expr, ...], second: tuple[Expr, ...]) -> bool:
        if all(value.is_Rational for value in first + second):
            return first == second
        return all((a - b).xreplace(self.reader.samples) == 0 for a, b in zip(first, second))

    def supports(self) -> dict[str, Support]:
        supports = {}
        for node, raw in self.tables["supports"].items():
            with self.reader.place(f"Support {node}", "supports", node):
                supports[node] = read_support(self.reader, name_among(node, self.tables["nodes"], "node"), raw)
        return supports

    def loads(self, bars: Mapping[str, Bar], supports: Mapping[str, Support]) -> list[Load]:
        reader, loads = self.reader, []
        for number, raw in enumerate(several(self.source.get("loads", [])), 1):
            target = raw.get("node", raw.get("bar")) if isinstance(raw, Mapping) else None
            with reader.place(
                f"Load {number}" + (f" on {target}" if isinstance(target, (str, int)) else ""), "loads", number - 1
            ):
                entry = table(raw, '[[loads]] followed by bar = "AB" and qy = -5')
                check_load_keys(entry, reader.space)
                if "bar" in entry:
                    name = name_among(entry["bar"], self.tables["bars"], "bar")
                    loads += _numbered(read_bar_loads(reader, entry, name, bars.get(name)), number)
                    continue
                node = name_among(entry["node"], self.tables["nodes"], "node")
                if node in supports or node not in self.tables["supports"]:  # a faulty support is reported already
                    loads += _numbered(read_node_loads(reader, entry, node, supports.get(node)), number)
        return loads

    def sways(self) -> list[Sway]:
        sways: list[Sway] = []
        for raw in several(self.source.get("sways", [])):
            with self.reader.place("sways", "sways"):
                match = re.fullmatch(r"(.*?)\s*:\s*([-+−]?)\s*([xyzXYZ])\s*", str(raw))
                if not match or match[3].lower() not in AXES[: 2 + self.reader.space]:
                    raise ModelError(f'"{raw}" is not a node and an axis. Write "B:x", or "B:-x" for the other sense.')
                node = name_among(match[1], self.tables["nodes"], "node")
                sway = Sway(node, match[3].lower(), 1 if match[2] in ("", "+") else -1)
                if any(other[:2] == sway[:2] for other in sways):
                    raise ModelError(f"{node}:{sway.axis} is listed twice. Remove one.")
                sways.append(sway)
        return sways
