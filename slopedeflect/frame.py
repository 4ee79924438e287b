"""The frame that a user builds: the model file's own words, as Python calls."""

from __future__ import annotations

import copy
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import sympy

from .algebra.field import Expr
from .errors import ModelError, suggestion
from .model.parts import Model
from .reading.bars import check_bar_keys
from .reading.entry import Reader, name_among
from .reading.files import LARGEST_FILE, read_text, write_whole
from .reading.formula import plain_spelling, symbol, to_expr, to_text, with_values
from .reading.loads import check_load_keys
from .reading.model import read_model, read_notation
from .reading.saving import map_formulas, to_toml
from .reading.source import Source
from .reading.spelling import bar_spelling, load_spelling, respelt, support_spelling
from .reading.supports import read_support
from .reading.units import check_dimensions, measured, split_unit

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from .results.equations import Equations
    from .results.one_bar import OneBar


class Frame:
    """Nodes, bars, supports and loads. Any value is a number, a formula in quotes or a sympy expression.

    Nodes come as keywords, `Frame(A=(0, 0), B=("L", 0))`, or as a dict where their names are no Python names.
    """

    def __init__(
        self,
        nodes: Mapping[Any, Sequence[object]] | None = None,
        /,
        *,
        title: str = "",
        units: Mapping[str, str] | None = None,
        notation: str | None = None,
        sways: Sequence[str] | None = None,
        symbols: Mapping[Any, object] | None = None,
        **named: Sequence[object],
    ) -> None:
        options = {"title": title, "units": units, "notation": notation, "sways": sways}
        self._tables: dict[str, Any] = respelt({key: copy.copy(value) for key, value in options.items() if value})
        self._checked: Model | None = None
        self.symbols(symbols or {})
        self.nodes(nodes or {}, **named)

    def nodes(self, nodes: Mapping[Any, Sequence[object]] | None = None, /, **named: Sequence[object]) -> None:
        """Add nodes, or move them."""
        points = {**(nodes or {}), **named}
        self._update("nodes", {str(name): list(p) if hasattr(p, "__array__") else p for name, p in points.items()})

    def symbols(self, values: Mapping[Any, object] | None = None, /, **named: object) -> None:
        """Give sample values, for the drawing, the order of positions and the numeric answer."""
        self._update(
            "symbols", {plain_spelling(str(name)): value for name, value in {**(values or {}), **named}.items()}
        )

    def defaults(self, **keys: object) -> None:
        """Keys that every bar takes unless it has its own."""
        keys = bar_spelling(keys)
        check_bar_keys(keys, self._space)
        self._update("defaults", keys)

    def bar(self, name: object, first: object, second: object, **keys: object) -> None:
        """Add one bar, under any name, from node `first` to node `second`."""
        self._add_bars({str(name): (first, second)}, keys)

    def bars(self, *names: str, **keys: object) -> None:
        """Add bars that are named after their nodes, "AB" or "A1-B1", all with the same keys."""
        self._add_bars({name: self._ends(name) for name in names}, keys)

    def support(self, *nodes: object, **keys: object) -> None:
        """Support the nodes: `type="fixed"`, or `fix` and `springs`."""
        keys = support_spelling(keys)
        entry = keys["type"] if keys.keys() == {"type"} else keys
        reader = Reader(self._names, self._tables.get("units"))
        reader.space = self._space
        names = [name_among(node, self._tables["nodes"], "node") for node in nodes]
        if not names:
            raise ModelError('A support needs its node, as in frame.support("A", type="fixed").')
        read_support(reader, names[0], entry)
        self._update("supports", dict.fromkeys(names, entry))

    def load(self, *targets: object, **keys: object) -> None:
        """Load each of the nodes or bars. The file's key `from` is `from_` here."""
        keys = load_spelling(keys)
        entries = [{**self._target(target), **keys} for target in targets] or [keys]
        for entry in entries:
            check_load_keys(entry, self._space)
        earlier = self._tables.get("loads", [])
        self._tables["loads"] = [
            *([earlier] if isinstance(earlier, Mapping) else earlier),
            *self._parsable("loads", entries),
        ]
        self._checked = None

    def subs(self, values: Mapping[Any, object] | None = None, /, **named: object) -> Frame:
        """A new frame with these values, numbers or formulas, in place of the symbols."""
        replacements = self._replacements({**(values or {}), **named})
        own = self._own_symbols()

        def substituted(raw: object) -> object:
            formula, unit = self._split(raw)
            expr = to_expr(formula, self._names)
            if not expr.free_symbols:
                return raw
            expr = with_values(expr, replacements)
            return f"({to_text(expr)}) {unit}" if unit else expr.xreplace(own)

        tables = map_formulas(self._tables, substituted)
        kept = {each.name for value in replacements.values() for each in value.free_symbols}
        gone = {each.name for each in replacements} - kept
        samples = (
            {each.name: value for each, value in self._model().samples.items()} if kept else tables.get("symbols", {})
        )
        tables["symbols"] = {name: value for name, value in samples.items() if name not in gone}
        return _from_tables(tables)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the model file."""
        self._model()
        write_whole(path, to_toml(self._tables).encode())

    def bar_equations(self, bar: object, notation: str | None = None) -> Equations:
        """One bar's equations in general end movements: Bažant's form with ψ, or with "gehler" the end deflections."""
        return self._one_bar(bar, notation).equations()

    def fixed_end_actions(self, bar: object, notation: str | None = None) -> Equations:
        """One bar's end moments, shears and axial forces with both of its nodes held."""
        return self._one_bar(bar, notation).fixed_end_actions()

    def plot(self, *, ax: Axes | None = None, view: tuple[float, float] | None = None) -> Figure:
        """Draw the structure. For a space frame, `view` is the azimuth and the elevation in degrees."""
        from .drawing import plot_model

        return plot_model(self._model(), ax=ax, view=view)

    def plot_bar_states(self, bar: object, notation: str | None = None) -> Figure:
        """Draw one plane bar with each of its end movements 1 in turn: where its stiffness coefficients come from."""
        from .drawing import plot_bar_states

        model = self._model()
        return plot_bar_states(model, name_among(bar, model.bars, "bar"), read_notation(notation or model.notation))

    def __repr__(self) -> str:
        try:
            return to_toml(self._tables).rstrip()
        except (ModelError, AttributeError, TypeError):
            return f"Frame({self._tables!r})"

    def _repr_png_(self) -> tuple[bytes, dict[str, int]] | None:
        from .drawing import notebook_picture

        try:
            return notebook_picture(self.plot())
        except ModelError:  # a frame that is still being built shows as text
            return None

    def _model(self) -> Model:
        if self._checked is None:
            self._checked = read_model(self._tables)
        return self._checked

    def _copy(self) -> Frame:
        frame = copy.copy(self)
        frame._tables = dict(self._tables)  # enough, as a table is replaced and never changed
        return frame

    @property
    def _names(self) -> list[str]:
        return list(self._tables.get("symbols", {}))

    @property
    def _space(self) -> bool:
        return any(isinstance(point, Sequence) and len(point) == 3 for point in self._tables["nodes"].values())

    def _own_symbols(self) -> dict[Expr, Expr]:
        """The symbols that the user made in sympy, so that results hold those very objects."""
        found: dict[Expr, Expr] = {}

        def collect(raw: object) -> None:
            if isinstance(raw, sympy.Expr):
                found.update({symbol(each.name): each for each in raw.free_symbols})

        map_formulas(self._tables, collect)
        return {ours: theirs for ours, theirs in found.items() if ours != theirs}

    def _replacements(self, values: Mapping[Any, object]) -> dict[Expr, Expr]:
        model, values = self._model(), {plain_spelling(str(name)): raw for name, raw in values.items()}
        names = [each.name for each in (*model.roles, *model.samples)]
        if unknown := [str(name) for name in values if str(name) not in names]:
            raise ModelError(
                *(f'The model has no symbol "{name}". {suggestion(name, dict.fromkeys(names))}' for name in unknown)
            )
        found = {symbol(str(name)): measured(raw, names, None, model.units) for name, raw in values.items()}
        measures = {key: dimension for key, dimension in model.measures.items() if key not in found}
        measures |= {key: dimension for key, (_, dimension) in found.items() if dimension}
        if faults := [f"Symbol {key}: {fault}" for key, fault in check_dimensions(model.uses, measures)]:
            raise ModelError(*faults)
        return {key: value for key, (value, _) in found.items()}

    def _split(self, raw: object) -> tuple[object, str]:
        """A value's formula and its unit. The last letter of 2N is no unit where the model reads it as a symbol."""
        formula, unit = split_unit(raw) if isinstance(raw, str) else (raw, "")
        is_symbol = unit and {symbol(name) for name in re.findall("[A-Za-z]+", unit)} <= self._model().roles.keys()
        return (raw, "") if is_symbol else (formula, unit)

    def _parsable(self, key: str, entries: Any) -> Any:
        """A copy of new entries, so that a bad formula is reported by the call that brings it."""

        def checked(raw: object) -> object:
            to_expr(split_unit(raw)[0] if isinstance(raw, str) else raw, self._names)
            return raw

        return map_formulas({key: entries}, checked)[key]

    def _update(self, key: str, entries: Mapping[str, Any]) -> None:
        self._tables[key] = {**self._tables.get(key, {}), **self._parsable(key, entries)}
        self._checked = None

    def _ends(self, name: str) -> tuple[str, str]:
        nodes = self._tables["nodes"]
        text = name if isinstance(name, str) else ""
        cuts = [
            (text[:i], text[i + gap :]) for i in range(1, len(text)) for gap in ((0, 1) if text[i] in "- " else (0,))
        ]
        found = [(first, second) for first, second in cuts if first in nodes and second in nodes]
        if len(found) != 1:
            problem = "can be split into two nodes in several ways" if found else "is not the names of two nodes"
            raise ModelError(f'"{name}" {problem}. Write "A-B", or frame.bar(name, first, second).')
        return found[0]

    def _add_bars(self, ends: Mapping[str, tuple[object, object]], keys: Mapping[str, object]) -> None:
        keys = bar_spelling(keys)
        check_bar_keys(keys, self._space)
        pairs = {
            name: [name_among(node, self._tables["nodes"], "node") for node in pair] for name, pair in ends.items()
        }
        self._update("bars", {name: {"nodes": pair, **keys} for name, pair in pairs.items()})

    def _target(self, target: object) -> dict[str, str]:
        name, nodes, bars = str(target), self._tables["nodes"], self._tables.get("bars", {})
        if name in nodes and name in bars:
            raise ModelError(f'"{name}" names a node and a bar. Write frame.load(node="{name}", ...) or bar="{name}".')
        name_among(name, [*nodes, *bars], "node or bar")
        return {"node" if name in nodes else "bar": name}

    def _one_bar(self, bar: object, notation: str | None) -> OneBar:
        from .results.one_bar import OneBar

        model = self._model()
        return OneBar(
            model, name_among(bar, model.bars, "bar"), read_notation(notation or model.notation), self._own_symbols()
        )


def _from_tables(tables: dict[str, Any], source: Source | None = None) -> Frame:
    frame = Frame()
    frame._tables = respelt(tables)
    frame._checked = read_model(frame._tables, source)
    return frame


def loads(text: str) -> Frame:
    """Read a model from the text of a model file."""
    if not isinstance(text, str) or len(text) > LARGEST_FILE:
        raise ModelError(f"loads takes the text of a model, up to {LARGEST_FILE // 10**6} MB. For a path, use load.")
    source = Source(text)
    return _from_tables(source.tables(), source)


def load(path: str | os.PathLike[str]) -> Frame:
    """Read a model file."""
    source = Source(read_text(Path(path)), str(path))
    return _from_tables(source.tables(), source)
