"""The frame that a user builds: the model file's own words, as Python calls."""

from __future__ import annotations

import copy
import inspect
import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .arguments import ANYTHING, POINT, WORD, Public, checked
from .errors import ModelError, listed, warn
from .loads.cases import under
from .model.parts import Model
from .reading.bars import check_bar_keys
from .reading.entry import Reader, as_list, check_keys, name_among
from .reading.files import LARGEST_FILE, read_text, write_whole
from .reading.formula import plain_spelling
from .reading.loads import check_load_keys
from .reading.model import read_notation
from .reading.names import piece_of
from .reading.saving import to_toml
from .reading.source import Source
from .reading.spelling import LOAD_KEYS, bar_spelling, load_spelling, respelt, support_spelling
from .reading.supports import read_support
from .reading.tables import Tables, one_by_one

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from .results.equations import Equations
    from .results.one_bar import OneBar

_BAR_KEYS = """\
EI, or E and I     bending stiffness; "rigid" for a bar that does not bend
section            with E: {"b": , "h": } for a rectangle, {"d": } for a circle, {"d": , "t": } for a tube
EA, or E and A     axial stiffness, which axial=True takes from the section; without it the bar is inextensible
GAs                shear stiffness; without it shear strain is neglected
hinges             the nodes at which the bar is hinged, such as ["B"]
releases           what an end does not pass on, such as {"B": ["V"]}: N, V or M; in space N, Vy, Vz, My, Mz or T
truss              True for a bar that is hinged at both ends, and needs no EI
along              "x" lets a stiffness, and the bar's loads, be formulas in the distance x from its first node
In the plane:
  joints           a rotational spring between an end and its node, such as {"B": "k"}
  EI_steps         pairs of a distance and the EI up to it
  haunch           pairs of a distance and a depth ratio
In space:
  EIy, EIz         or E with Iy and Iz, about the bar's own axes; EI sets both
  GJ               or J with G or nu; GJ=0 neglects torsion
  roll             degrees about the bar's axis"""


def _naming_bar_keys(method: Public) -> Public:
    """Put the keys of a bar into a method's docstring, so that `help` shows them."""
    method.__doc__ = inspect.cleandoc(method.__doc__ or "").replace("{bar keys}", _BAR_KEYS)
    return method


@checked()
class Frame:
    """Nodes, bars, supports and loads. Any value is a number, a formula in quotes or a sympy expression.

    Nodes come as keywords, or as a dict where their names are no Python names. Three coordinates make a space frame.
    `title` heads the reports. `units`, such as {"force": "kN", "length": "m"}, lets values carry units of their own.
    `notation` chooses the signs and letters, `sways` places fictitious bars, as in ["B:x"], and `symbols` gives
    sample values.

    >>> frame = sd.Frame(A=(0, 0), B=("L", 0), symbols={"L": 6})
    >>> frame.bars("AB", EI="EI")
    >>> frame.support("A", type="fixed")
    >>> frame.load("B", fy="-P")
    """

    @checked(named=POINT)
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

    @checked(named=POINT)
    def nodes(self, nodes: Mapping[Any, Sequence[object]] | None = None, /, **named: Sequence[object]) -> None:
        """Add nodes, or move them: as keywords, or as a dict of coordinates by name.

        >>> frame.nodes({"B'": (8, 4)}, E=(9, 4))
        """
        points = {**(nodes or {}), **named}
        self._update("nodes", {str(name): list(p) if hasattr(p, "__array__") else p for name, p in points.items()})

    def symbols(self, values: Mapping[Any, object] | None = None, /, **named: object) -> None:
        """Give sample values, for the drawing, the order of positions and the numeric answer.

        >>> frame.symbols(L=6, q=10)
        """
        self._update(
            "symbols", {plain_spelling(str(name)): value for name, value in {**(values or {}), **named}.items()}
        )

    @_naming_bar_keys
    def defaults(self, **keys: object) -> None:
        """Keys that every bar takes unless it has its own.

        {bar keys}

        >>> frame.defaults(E=30e6, section={"b": 0.3, "h": 0.6})
        """
        keys = bar_spelling(keys)
        check_bar_keys(keys, self._tables.space)
        if keys.get("hinges") is True:
            raise ModelError('hinges cannot be True. List the nodes at which the bars are hinged, such as ["B", "C"].')
        self._update("defaults", keys)

    @_naming_bar_keys
    def bar(self, name: object, first: object, second: object, **keys: object) -> None:
        """Add one bar, under any name, from node `first` to node `second`.

        {bar keys}

        >>> frame.bar("brace", "A", "C", EI="EI", hinges=["A", "C"])
        """
        self._add_bars({str(name): (first, second)}, keys)

    @_naming_bar_keys
    def bars(self, *names: str, **keys: object) -> None:
        """Add bars that are named after their nodes, "AB" or "A1-B1", all with the same keys.

        {bar keys}

        >>> frame.bars("AB", "CD", EI="2*EI")
        """
        self._add_bars({name: self._ends(name) for name in map(str, self._flat(names))}, keys)

    def support(self, *nodes: object, **keys: object) -> None:
        """Support each of the nodes, in place of any support that it has.

        type     "fixed", "pinned", "roller" or "guided", which holds the rotation and slides across its bar
        angle    of the surface under a roller or a guide, in degrees or as "atan(3/4)" (plane)
        fix      the directions that are held, from "x", "y", "z", "rx", "ry" and "rz"
        springs  a stiffness by direction, such as {"y": "k"}

        >>> frame.support("A", "D", type="pinned", springs={"rz": "k"})
        """
        keys = support_spelling(keys)
        entry = keys["type"] if keys.keys() == {"type"} else keys
        reader = Reader(self._tables.names, self._tables.get("units"))
        reader.space = self._tables.space
        names = [name_among(node, self._tables["nodes"], "node") for node in self._flat(nodes)]
        if not names:
            raise ModelError('A support needs its node, as in frame.support("A", type="fixed").')
        read_support(reader, names[0], entry)
        self._update("supports", dict.fromkeys(names, entry))

    def load(self, *targets: object, **keys: object) -> None:
        """Add a load to each of the nodes or bars, which may come in a list. Loads add up; `unload` removes them.

        Forces are in the global axes, couples are counter-clockwise, and distances run from a bar's first node.

        On a node:
          fx fy fz, mx my mz        force, couple
          dx dy dz, rx ry rz        movement of its support
        On a bar:
          fx fy fz fn, mx my mz     force or couple at the distance `at`; fn acts along the bar's own y
          qx qy qz qn               load per length; two or more values are equally spaced, and linear between
          along="x"                 lets it, or a temperature, be a formula in the distance x
          from_, to                 the part of the bar that carries it
          per="projection"          makes it per projected length, as for snow
          alpha, dT                 expansion per degree, and a change of temperature
          alpha, top, bottom, depth a change that differs from face to face
          misfit                    how much too long the bar was made
          unit_weight               self weight, from the section or A; with no target, on every bar
        On either:
          case                      the name of its load case, such as "live"
        Where a name is both a node and a bar, write node="A" or bar="A" in place of the target.

        >>> frame.load("BC", qy=(0, "-q"), from_=1)
        >>> frame.load("B", "C", fx=5)
        """
        keys = load_spelling(keys)
        entries = [{**self._target(target), **keys} for target in self._flat(targets)] or one_by_one(keys)
        for entry in entries:
            check_load_keys(entry, self._tables.space)
        entries = self._tables.parsable("loads", entries)
        if repeats := self._tables.repeats(entries):
            warn(
                f"The same load is now on {listed(repeats)} {max(repeats.values())} times, and loads add up. "
                f'If a cell ran again, start it with frame.unload("{next(iter(repeats))}"), or build the frame anew.'
            )
        self._tables = self._tables.with_table("loads", [*self._tables.loads, *entries])

    def unload(self, *targets: object, **keys: object) -> None:
        """Remove the loads on these nodes or bars, or with no target all loads.

        With keys of `load`, only the loads that have those values go. To replace a load, unload and load again:
        that is safe in a notebook cell that is run several times.

        >>> frame.unload("BC")
        >>> frame.load("BC", qy=-12)
        >>> frame.unload("BC", qy=-12)
        """
        tables, keys = self._tables, load_spelling(keys)
        check_keys(keys, LOAD_KEYS)
        places = {tables.place_of(self._target(target)) for target in self._flat(targets)}
        wanted = tables.meaning(tables.parsable("loads", [keys])[0])

        def goes(load: Mapping[str, Any]) -> bool:
            if places and tables.place_of(load) not in places:
                return False
            meaning = tables.meaning(load) if keys else {}
            return all(meaning.get(key) == wanted.get(key) for key in keys)

        kept = [load for load in tables.loads if not goes(load)]
        for key, names in (("node", tables["nodes"]), ("bar", tables.get("bars", {}))):
            if key in keys:
                name_among(keys[key], names, key)
        if len(kept) == len(tables.loads) and keys.keys() - {"node", "bar"}:
            warn("No load has those values, so none was removed. print(frame) lists the loads.")
        self._tables = tables.with_table("loads", kept)

    @checked(name=WORD, factors=ANYTHING)
    def combination(self, name: str, /, **factors: object) -> None:
        """Add a combination of load cases, or replace it. With a pair of factors, each loaded bar or node takes either.

        >>> frame.load("BC", qy=-5, case="live")
        >>> frame.combination("ULS", default=1.35, live=(0, 1.5))
        """
        self._update("combinations", {name: factors})

    @checked(name=WORD)
    def train(self, name: str, axles: object, spacing: object = ()) -> None:
        """Add a train of downward forces that move together, with the distances between neighbours.

        >>> frame.train("truck", axles=[35, 145, 145], spacing=[4.3, 4.3])
        """
        self._update("trains", {name: {"axles": axles, "spacing": spacing}})

    def subs(self, values: Mapping[Any, object] | None = None, /, **named: object) -> Frame:
        """A new frame with these values, numbers or formulas, in place of the symbols: as keywords, or as a dict.

        >>> numeric = frame.subs(L=6, h="L/2")
        """
        return frame_from(self._tables.substituted({**(values or {}), **named}))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the model file, which `sd.load` reads back.

        >>> frame.save("portal.toml")
        """
        self._model()
        write_whole(path, to_toml(self._tables).encode())

    def bar_equations(self, bar: object, notation: str | None = None) -> Equations:
        """One bar's equations in general end movements: Bažant's form with ψ, or with "gehler" the end deflections.

        `notation` is the frame's own unless it is given.

        >>> equation = frame.bar_equations("BC", "hibbeler")["M_BC"]
        """
        return self._one_bar(bar, notation).equations()

    def fixed_end_actions(self, bar: object, notation: str | None = None) -> Equations:
        """One bar's end moments, shears and axial forces with both of its nodes held, in the `notation`'s signs.

        >>> actions = frame.fixed_end_actions("BC")
        """
        return self._one_bar(bar, notation).fixed_end_actions()

    def plot(
        self, *, ax: Axes | None = None, view: tuple[float, float] | None = None, case: str | None = None
    ) -> Figure:
        """Draw the structure with its loads, in a new figure or in the matplotlib axes `ax`.

        For a space frame, `view` is the azimuth and the elevation in degrees. `case` names a case or a combination.

        >>> frame.plot().savefig("portal.png")
        """
        from .drawing import plot_model

        return plot_model(under(self._model(), case), view=view).figure(ax)

    def plot_bar_states(self, bar: object, notation: str | None = None) -> Figure:
        """Draw one plane bar with each of its end movements 1 in turn: where its stiffness coefficients come from.

        >>> figure = frame.plot_bar_states("BC", notation="kassimali")
        """
        from .drawing import plot_bar_states

        model = self._model()
        model = replace(model, notation=read_notation(notation or model.notation))
        return plot_bar_states(model, piece_of(model, bar)).figure()

    def __repr__(self) -> str:
        try:
            return to_toml(self._tables).rstrip()
        except (ModelError, AttributeError, TypeError):
            return f"Frame({dict(self._tables)!r})"

    def _repr_png_(self) -> tuple[bytes, dict[str, int]] | None:
        from .drawing import plot_model

        try:
            drawing = plot_model(under(self._model(), None))
            return drawing.png(), drawing.on_screen
        except ModelError:  # a frame that is still being built shows as text
            return None

    def _model(self) -> Model:
        return self._tables.model

    def _update(self, key: str, entries: Mapping[str, Any]) -> None:
        self._tables = self._tables.with_entries(key, entries)

    def _ends(self, name: str) -> tuple[str, str]:
        nodes = self._tables["nodes"]
        gaps = ((i, gap) for i in range(1, len(name)) for gap in ((0, 1) if name[i] in "- " else (0,)))
        cuts = [(name[:i], name[i + gap :]) for i, gap in gaps]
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

    def _flat(self, names: Sequence[Any]) -> list[Any]:
        """With each list or array spread out. A tuple may be a name itself."""
        known = (self._tables["nodes"], self._tables.get("bars", {}))
        lists = (as_list(each) for each in names)
        flat = [
            name
            for each in lists
            for name in (each if isinstance(each, (list, tuple)) and not any(str(each) in x for x in known) else [each])
        ]
        if names and not flat:
            raise ModelError("The list of names is empty. Name at least one node or bar.")
        return flat

    def _target(self, target: object) -> dict[str, str]:
        name, nodes, bars = str(target), self._tables["nodes"], self._tables.get("bars", {})
        if name in nodes and name in bars:
            raise ModelError(f'"{name}" names a node and a bar. Write frame.load(node="{name}", ...) or bar="{name}".')
        if name not in nodes and name not in bars:
            try:
                self._tables.bar_named(name)
            except ModelError as error:
                if "can mean" not in str(error):
                    name_among(name, [*nodes, *bars], "node or bar")
                raise
        return {"node" if name in nodes else "bar": name}

    def _one_bar(self, bar: object, notation: str | None) -> OneBar:
        from .results.one_bar import OneBar

        model = self._model()
        model = replace(model, notation=read_notation(notation or model.notation))
        return OneBar(model, piece_of(model, bar), self._tables.own_symbols())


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


@checked()
def loads(text: str) -> Frame:
    """Read a model from the text of a model file.

    >>> frame = sd.loads('''
    ... nodes = { A = [0, 0], B = [4, 0] }
    ... bars = { AB = { nodes = ["A", "B"], EI = 1000 } }
    ... ''')
    """
    if len(text) > LARGEST_FILE:
        raise ModelError(f"loads takes the text of a model, up to {LARGEST_FILE // 10**6} MB. For a path, use load.")
    source = Source(text)
    return frame_from(Tables.read(source.tables(), source))


@checked()
def load(path: str | os.PathLike[str]) -> Frame:
    """Read the model file at `path`.

    >>> sd.portal().save("portal.toml")
    >>> frame = sd.load("portal.toml")
    """
    source = Source(read_text(Path(path)), str(path))
    return frame_from(Tables.read(source.tables(), source))
