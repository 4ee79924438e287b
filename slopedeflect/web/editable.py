"""A model file as the drawing board needs it, even while it cannot be solved: plain data, and where its faults are."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any

import sympy

from ..algebra.field import Expr
from ..errors import ModelError
from ..model.parts import Model
from ..model.samples import sample_values
from ..reading.entry import several
from ..reading.formula import to_expr
from ..reading.names import bar_named
from ..reading.source import Source
from ..reading.spelling import respelt, support_kind
from ..reading.tables import Tables, one_by_one
from ..reading.units import FORCE, INTENSITY, LENGTH, MOMENT

_DIMENSIONS = {"a": LENGTH, "t": LENGTH, "from": LENGTH, "f": FORCE, "m": MOMENT, "q": INTENSITY}
_DRAWN = ("at", "from", "to", "fx", "fy", "fn", "mz", "qx", "qy", "qn")


class Editable:
    """The tables of a text that is TOML, in the package's own spelling."""

    def __init__(self, source: Source) -> None:
        self.source, self.written = source, source.tables()
        self.entries = entries = respelt(self.written)
        self.is_in_shape = _is_in_shape(entries)
        if self.is_in_shape:
            entries["loads"] = [dict(each) for load in several(entries.get("loads", [])) for each in one_by_one(load)]
            entries["supports"] = {node: _with_kind(raw) for node, raw in entries.get("supports", {}).items()}
        self.tables = Tables(entries)

    def for_the_board(self, model: Model | None) -> dict[str, Any]:
        """`numbers` places what is written as a formula, and `aliases` has the bars that loads call by another name."""
        if not self.is_in_shape:
            return {"tables": None}
        return {
            "tables": plain(self.entries),
            "comments": self.source.comments(),
            "numbers": dict(self._numbers(model)),
            "aliases": dict(self._aliases()),
            "symbols": [str(each) for each in model.roles] if model else None,
        }

    def _numbers(self, model: Model | None) -> Iterator[tuple[str, float]]:
        samples: dict[Expr, Expr] = {}
        with suppress(ModelError):
            samples = sample_values(model) if model else self._listed_samples()
        raws = [(x, LENGTH) for point in self.entries.get("nodes", {}).values() for x in point]
        for load in self.entries["loads"]:
            drawn = [key for key in _DRAWN if key in load]
            raws += [(x, _DIMENSIONS.get(key) or _DIMENSIONS[key[0]]) for key in drawn for x in several(load[key])]
        for raw, dimension in ((raw, dimension) for raw, dimension in raws if isinstance(raw, str)):
            with suppress(ModelError, TypeError):  # the faults tell of it
                if abs(number := float(self.tables.value(raw, dimension).xreplace(samples))) < 1e300:
                    yield raw, number

    def _listed_samples(self) -> dict[Expr, Expr]:
        return {to_expr(name, [name]): self.tables.value(x) for name, x in self.entries.get("symbols", {}).items()}

    def _aliases(self) -> Iterator[tuple[str, Sequence[object]]]:
        ends = {name: bar["nodes"] for name, bar in self.entries.get("bars", {}).items()}
        for name in {str(load["bar"]) for load in self.entries["loads"] if "bar" in load} - ends.keys():
            with suppress(ModelError):
                yield name, bar_named(name, ends)

    def total(self, terms: Sequence[tuple[object, object]]) -> object:
        """A coordinate: the sum of some lengths, each with its factor."""
        value = sympy.expand(sum(to_expr(factor) * self.tables.value(raw, LENGTH) for factor, raw in terms))
        return plain(Decimal(repr(float(value)))) if value.is_Rational and 10**9 % value.q == 0 else str(value)

    def placed(self, fault: str) -> dict[str, Any]:
        """A fault or a warning, with the line that it names, and the nodes, bars and loads that it is about."""
        found = re.match(r"line (\d+): ", fault)
        entry = self.source.entry_at(int(found[1])) if found else ()
        cause = re.sub(r'"[^"]*"', "", fault.removeprefix(found[0] if found else "")).rsplit(". ", 1)[0]
        words = {*re.findall(r"[\w'′]+", cause), *entry[1:]}
        named = {
            key: [name for name in self.entries.get(key, {}) if name in words] if self.is_in_shape else []
            for key in ("nodes", "bars")
        }
        return {"text": fault, **named}


def _is_in_shape(entries: Mapping[str, Any]) -> bool:
    """Whether each table and entry is of the kind that the board takes for granted."""
    tables = [entries.get(key, {}) for key in ("nodes", "bars", "supports", "symbols", "defaults", "units")]
    if not all(isinstance(each, Mapping) for each in (*tables, *several(entries.get("loads", [])))):
        return False
    nodes, bars, *_ = tables
    return all(isinstance(point, list) and len(point) in (2, 3) for point in nodes.values()) and all(
        isinstance(bar, Mapping) and isinstance(bar.get("nodes"), list) and len(bar["nodes"]) == 2
        for bar in bars.values()
    )


def _with_kind(support: Any) -> Any:
    if isinstance(support, Mapping):
        return {key: support_kind(value) if key == "type" else value for key, value in support.items()}
    return support_kind(support)


def plain(raw: Any) -> Any:
    """As JSON holds it. A number that JavaScript would round becomes text, which means the same in a model."""
    if isinstance(raw, Mapping):
        return {key: plain(value) for key, value in raw.items()}
    if isinstance(raw, list):
        return list(map(plain, raw))
    if isinstance(raw, (str, bool)):
        return raw
    if isinstance(raw, int):
        return raw if abs(raw) < 2**53 else str(raw)
    is_kept = isinstance(raw, Decimal) and raw.is_finite() and Decimal(repr(float(raw))) == raw
    return float(raw) if is_kept else str(raw)
