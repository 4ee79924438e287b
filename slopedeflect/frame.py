"""The frame that a user builds: the model file's own words, as Python calls."""

from __future__ import annotations

import copy
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .errors import ModelError
from .model.parts import Model
from .reading.bars import check_bar_keys
from .reading.entry import Reader, name_among
from .reading.files import LARGEST_FILE, read_text, write_whole
from .reading.formula import plain_spelling
from .reading.loads import check_load_keys
from .reading.model import read_notation
from .reading.saving import to_toml
from .reading.source import Source
from .reading.spelling import bar_spelling, load_spelling, respelt, support_spelling
from .reading.supports import read_support
from .reading.tables import Tables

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
        self._tables = Tables(
            respelt({"nodes": {}} | {key: copy.copy(value) for key, value in options.items() if value})
        )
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
        check_bar_keys(keys, self._tables.space)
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
        reader = Reader(self._tables.names, self._tables.get("units"))
        reader.space = self._tables.space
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
            check_load_keys(entry, self._tables.space)
        self._tables = self._tables.with_table("loads", [*self._tables.loads, *self._tables.parsable("loads", entries)])

    def subs(self, values: Mapping[Any, object] | None = None, /, **named: object) -> Frame:
        """A new frame with these values, numbers or formulas, in place of the symbols."""
        return frame_from(self._tables.substituted({**(values or {}), **named}))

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
            return f"Frame({dict(self._tables)!r})"

    def _repr_png_(self) -> tuple[bytes, dict[str, int]] | None:
        from .drawing import notebook_picture

        try:
            return notebook_picture(self.plot())
        except ModelError:  # a frame that is still being built shows as text
            return None

    def _model(self) -> Model:
        return self._tables.model

    def _update(self, key: str, entries: Mapping[str, Any]) -> None:
        self._tables = self._tables.with_entries(key, entries)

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
        check_bar_keys(keys, self._tables.space)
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
            model,
            name_among(bar, model.bars, "bar"),
            read_notation(notation or model.notation),
            self._tables.own_symbols(),
        )


def tables_of(frame: Frame) -> Tables:
    """For the package's own use: the frame as it was written. Later changes to the frame do not reach it."""
    return frame._tables  # noqa: SLF001


def model_of(frame: Frame) -> Model:
    """For the package's own use: the checked model."""
    return tables_of(frame).model


def frame_from(tables: Tables) -> Frame:
    frame = Frame.__new__(Frame)
    frame._tables = tables  # noqa: SLF001
    return frame


def loads(text: str) -> Frame:
    """Read a model from the text of a model file."""
    if not isinstance(text, str) or len(text) > LARGEST_FILE:
        raise ModelError(f"loads takes the text of a model, up to {LARGEST_FILE // 10**6} MB. For a path, use load.")
    source = Source(text)
    return frame_from(Tables.read(source.tables(), source))


def load(path: str | os.PathLike[str]) -> Frame:
    """Read a model file."""
    source = Source(read_text(Path(path)), str(path))
    return frame_from(Tables.read(source.tables(), source))
