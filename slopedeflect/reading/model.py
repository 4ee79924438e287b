"""From the tables of a model, as a file or Python gave them, to a checked Model."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any

import sympy

from ..algebra.collector import paused
from ..algebra.field import Expr
from ..errors import ModelError, listed, suggestion
from ..loads.kinds import NodeLoad
from ..model.copies import Bars
from ..model.dimension import Dimension
from ..model.notations import NOTATIONS
from ..model.parts import AXES, Bar, Chord, Model, Support, Sway, chord_between
from ..model.samples import main_roles, position_faults
from .bars import BarReader, check_bar_keys, read_ends
from .cases import read_combinations, read_trains
from .doubts import formula_doubts, layout_doubts, symbol_doubts, written_doubts
from .ends import KEYS_OF_ENDS
from .entry import Reader, check_keys, likenesses, name_among, several, table
from .formula import is_symbol_name, symbol, with_values
from .placing import LoadPlacer
from .source import Source
from .spelling import folded
from .splitting import nodes_on_bars, split_at_nodes
from .supports import read_support, steadied
from .units import check_dimensions

FORMAT = 1
MOST_FAULTS = 25
_HINGES = ("hinge", "hinged", "articulation", "articule", "rotule")
LIMITS = {"nodes": 20_000, "bars": 20_000, "loads": 50_000, "symbols": 500}
_TABLES = ("symbols", "defaults", "nodes", "supports", "bars", "units", "exercise", "combinations", "trains")
_EXAMPLES = {"units": 'units = { force = "kN", length = "m" }'}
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


def _check_name(name: str) -> None:
    if not name.strip() or not name.isprintable():
        raise ModelError("its name is empty or holds a control character. Rename it.")


def _plain_ends(name: str, raw: Any, spots: Mapping[str, object]) -> tuple[str, str] | None:
    """A bar's nodes, where neither they nor its name can be wrong. `spots` tell the nodes at rational points apart."""
    try:
        first, second = ends = raw["nodes"]
        is_plain = type(ends) in (list, tuple) and spots[first] != spots[second]
    except (LookupError, TypeError, ValueError):
        return None
    return (first, second) if is_plain and name.isprintable() and name.strip() else None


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
            check_keys(source, _KEYS, {"along": "belongs to a load or a bar. Put it there, or under [defaults]."})
        for key in _TABLES:
            with self.reader.place(f"[{key}]", key):
                self.tables[key] = table(source.get(key, {}), _EXAMPLES.get(key, f"[{key}] with one entry to a line"))
        self.reader.names = [name for name in self.tables["symbols"] if is_symbol_name(name)]
        self.reader.units = {key: str(unit) for key, unit in self.tables["units"].items()}
        self.measures: dict[Expr, Dimension] = {}  # of the samples that were given with a unit
        self.reader.weighs = any(
            isinstance(x, (dict, Mapping)) and "unit_weight" in x for x in several(source.get("loads", []))
        )

    def model(self) -> Model:
        reader = self.reader
        self.symbols()
        nodes = self.nodes()
        bars = self.bars(nodes)
        supports = self.supports(nodes, bars)
        placer = LoadPlacer(reader, self.tables, nodes, bars, supports)
        loads, sways = placer.read(several(self.source.get("loads", [])), LIMITS["loads"]), self.sways()
        combinations = read_combinations(reader, self.tables["combinations"], placer.cases)
        trains, notation = read_trains(reader, self.tables["trains"]), Model.notation
        with reader.place("notation", "notation"):
            notation = read_notation(self.source.get("notation", notation))
        with reader.place("units", "units"):
            check_keys(self.tables["units"], ("force", "length"))
        model = Model(
            reader.space,
            nodes,
            {**bars, **placer.reversed} if placer.reversed else bars,
            supports,
            loads,
            tuple(sways),
            reader.samples,
            main_roles(reader.roles),
            str(self.source.get("title", "")),
            reader.units,
            notation,
            uses=tuple(reader.uses),
            measures=self.measures,
            notes=tuple(reader.notes),
            converted=reader.converted,
            combinations=combinations,
            trains=trains,
        )
        self.check_together(model)
        if placer.reversed and not reader.faults:
            model = replace(model, bars=bars, loads=tuple(placer.forwards(model, load) for load in loads))
        return model if reader.faults else self.joined(model)

    def check_together(self, model: Model) -> None:
        """The faults that no one entry shows."""
        faults = self.reader.faults
        for culprit, fault in position_faults(model):
            faults.append((("bars", culprit.name) if isinstance(culprit, Bar) else ("loads", culprit.table - 1), fault))
        faults += [(("symbols", s.name), f"Symbol {s}: {x}") for s, x in check_dimensions(model.uses, self.measures)]
        faults += [
            (
                (),
                f'"{raw}" can be read two ways, as {word} is a unit there and a symbol elsewhere. Rename the symbol, '
                "or list it under [symbols] if it is meant in both places.",
            )
            for word, raw in self.reader.unit_words.items()
            if symbol(word) in model.roles
        ]

    def joined(self, model: Model) -> Model:
        """With each bar split at the supported and loaded nodes on it, and without the nodes that no bar reaches."""
        touching = nodes_on_bars(model)
        model = split_at_nodes(model, touching)
        reached = set(chain.from_iterable(Bars.of(model.bars).ends))
        loose = tuple(node for node in model.nodes if node not in reached)
        dropped = [node for node in loose if node in model.supports]
        if loose:
            loaded = {load.node for load in model.loads if isinstance(load, NodeLoad)} | {s.node for s in model.sways}
            for node in (node for node in loose if node in loaded):
                fault = f"Node {node}: no bar ends there or passes through it, to take its load or sway. Add one."
                self.reader.faults.append((("nodes", node), fault))
            nodes = {node: point for node, point in model.nodes.items() if node in reached}
            supports = {node: support for node, support in model.supports.items() if node in reached}
            model = replace(model, nodes=nodes, supports=supports, loose=loose)
        layout = layout_doubts(model, nodes_on_bars(model) if model.split else touching, dropped)
        doubts = (*symbol_doubts(model), *formula_doubts(model), *written_doubts(model, self.reader.texts), *layout)
        return replace(steadied(model), doubts=(*doubts, *self.reader.doubts))

    def symbols(self) -> None:
        values = {}
        for name, raw in self.tables["symbols"].items():
            with self.reader.place(f"Symbol {name}", "symbols", name):
                if not is_symbol_name(name):
                    raise ModelError(
                        "this cannot name a symbol. Use letters, digits and underscores, and not sin or pi."
                    )
                values[symbol(name)], dimension = self.reader.measured(raw, None)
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
        roles = ("span", "span", "height") if self.reader.space else ("span", "height")
        value, zero = self.reader.value, sympy.S.Zero
        for name, raw in entries.items():
            try:  # which, unlike a `place`, costs nothing for each of thousands of good nodes
                _check_name(name)
                if not isinstance(raw, (list, tuple)) or len(raw) != count:
                    comma = " Write decimals with a point: a comma starts a new coordinate." * (
                        len(several(raw)) > count
                    )
                    raise ModelError(f"give it {count} coordinates, such as {[0] * count}.{comma}")
                nodes[name] = (*map(value, raw, roles), zero)[:3]
            except ModelError as error:
                self.reader.refuse(error, f"Node {name}", "nodes", name)
        return nodes

    def bars(self, nodes: Mapping[str, tuple[Expr, ...]]) -> Bars:
        reader, defaults, bars = self.reader, self.tables["defaults"], Bars()
        if not self.tables["bars"]:
            reader.faults.append(
                ((), 'The model has no bars. Add [bars] with lines such as AB = { nodes = ["A", "B"] }.')
            )
        with reader.place("[defaults]", "defaults"):
            check_bar_keys(defaults, reader.space)
        spots = {
            node: (x.p, x.q, y.p, y.q, z.p, z.q)
            for node, (x, y, z) in nodes.items()
            if x.is_Rational and y.is_Rational and z.is_Rational
        }
        entries, kinds = self.tables["bars"], dict[object, int]()  # bars with the same keys are read once
        for (name, raw), likeness in zip(entries.items(), likenesses(entries.values(), "nodes")):
            if (kind := kinds.get(likeness)) is not None and (ends := _plain_ends(name, raw, spots)):
                bars.add(kind, name, ends)
                continue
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
                if kind is None:
                    kind = bars.new_kind(BarReader(reader, entry, defaults).bar(name, ends))
                if not any(key in entry or key in defaults for key in KEYS_OF_ENDS):
                    kinds[likeness] = kind
                if placed:
                    bars.add(kind, name, ends)
        return bars

    def coincide(self, first: tuple[Expr, ...], second: tuple[Expr, ...]) -> bool:
        if all(value.is_Rational for value in first + second):
            return first == second
        return all((a - b).xreplace(self.reader.samples) == 0 for a, b in zip(first, second))

    def supports(self, nodes: Mapping[str, tuple[Expr, ...]], bars: Mapping[str, Bar]) -> dict[str, Support]:
        def chords(node: str) -> list[Chord]:
            return [
                chord_between(*(nodes[end] for end in bar.nodes)) for bar in bars.values() if node in bar.nodes
            ] or [chord_between(*(nodes[end] for end in bar.nodes)) for bar in bars.values()]

        supports = {}
        for node, raw in self.tables["supports"].items():
            with self.reader.place(f"Support {node}", "supports", node):
                name_among(node, self.tables["nodes"], "node")
                if folded(raw) != "free":
                    supports[node] = read_support(self.reader, node, raw, partial(chords, node))
                if folded(raw) in _HINGES and sum(node in bar.nodes for bar in bars.values()) > 1:
                    self.reader.doubts.append(
                        f'The support "{raw}" at {node} is a pin to the ground, and the bars stay joined there. For a '
                        f'hinge between them, give a bar hinges = ["{node}"]; for the pin, write "pinned".'
                    )
        return supports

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
