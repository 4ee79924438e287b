"""A template: a model, the values that its symbols may take, and the conditions on them."""

import operator
import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import sympy

from ..algebra.field import Expr
from ..errors import ModelError, listed, suggestion
from ..frame import Frame, frame_from, tables_of
from ..loads.cases import under
from ..reading.entry import check_keys, several, table
from ..reading.formula import is_symbol_name, symbol, to_expr
from ..reading.measures import measured
from ..reading.saving import map_formulas
from ..reading.tables import Tables
from .problem import exercise_table

MOST_VALUES = 10_000  # of one symbol

_COMPARISONS = {
    **dict.fromkeys(("<=", "≤"), operator.le),
    **dict.fromkeys((">=", "≥"), operator.ge),
    **dict.fromkeys(("!=", "<>", "≠"), operator.ne),
    **dict.fromkeys(("==", "="), operator.eq),
    "<": operator.lt,
    ">": operator.gt,
}


@dataclass(frozen=True)
class Requirement:
    """A comparison, or a chain of them such as 1 <= L/h <= 2."""

    text: str
    sides: tuple[Expr, ...]
    marks: tuple[str, ...]

    def is_broken(self, values: Mapping[Expr, Expr]) -> bool:
        """False as long as a value is missing."""
        sides = [side.xreplace(values) for side in self.sides]
        if not all(side.is_number for side in sides):
            return False
        return not all(side.is_real for side in sides) or not all(
            _COMPARISONS[mark](left, right) for mark, (left, right) in zip(self.marks, pairwise(sides))
        )


@dataclass(frozen=True)
class Layout:
    """One arrangement of bars, supports and kinds of load. A file has one; a built-in family has many."""

    tables: Mapping[str, Any]  # of the model, with `ask` and `case` as its only exercise entries
    vary: Mapping[Expr, tuple[Expr, ...]]
    require: tuple[Requirement, ...] = ()

    def frame(self, values: Mapping[Expr, Expr]) -> Frame:
        given = {each.name: value for each, value in values.items()}
        return frame_from(Tables.read({**self.tables, "symbols": {**self.tables.get("symbols", {}), **given}}))


@contextmanager
def _noting(faults: list[str], where: str) -> Iterator[None]:
    try:
        yield
    except ModelError as error:
        faults.extend(f"{where}: {fault}" for fault in error.faults)


def read_template(frame: Frame) -> Layout:
    exercise, tables = exercise_table(frame), tables_of(frame)
    model = tables.model
    if not exercise.get("ask"):
        raise ModelError(
            'The template asks for nothing. Add an [exercise] table with a line such as ask = ["M(AB,A)"], '
            "and under [exercise.vary] lines such as q = [8, 10, 12]."
        )
    entries = table(exercise.get("vary", {}), "[exercise.vary] followed by q = [8, 10, 12]")
    names = [*(each.name for each in model.samples), *filter(is_symbol_name, entries)]
    faults, vary, require = list[str](), {}, []
    for name, raw in entries.items():
        with _noting(faults, f"[exercise.vary] {name}"):
            vary[symbol(name)] = _values(raw, names, model.units)
    if faults:
        raise ModelError(*faults)

    # Listing the varied names can change how a formula reads: qL becomes q times L.
    used = _symbols_in(tables.with_entries("symbols", dict.fromkeys(entries, "1")), vary)
    known = {*names, *(each.name for each in model.roles)}
    faults += [
        f"[exercise.vary] {each}: the model does not use it. {suggestion(each.name, map(str, model.roles))}"
        for each in vary
        if each not in used
    ]
    for text in several(exercise.get("require", [])):
        with _noting(faults, "[exercise] require"):
            require.append(_requirement(text, known, names))
    if faults:
        raise ModelError(*faults)
    own = {"ask": several(exercise["ask"])} | ({"case": exercise["case"]} if "case" in exercise else {})
    if "case" in own:
        under(model, str(own["case"]))
    return Layout({**tables, "exercise": own}, vary, tuple(require))


def _symbols_in(tables: Tables, vary: Mapping[Expr, tuple[Expr, ...]]) -> set[Expr]:
    """Those in any formula of the model, of its sample values or of the varied values."""
    found = {each for values in vary.values() for value in values for each in value.free_symbols}

    def collect(raw: object) -> None:
        if isinstance(raw, (str, sympy.Expr)):
            found.update(tables.value(raw).free_symbols)

    map_formulas(tables, collect)
    return found


def _values(raw: object, names: Collection[str], units: Mapping[str, str]) -> tuple[Expr, ...]:
    if isinstance(raw, Mapping):
        span = {str(key).lower(): measured(value, (), None, units)[0] for key, value in raw.items()}
        check_keys(span, ("from", "to", "step"))
        if not {"from", "to"} <= span.keys() or not all(value.is_number for value in span.values()):
            raise ModelError("a range needs numbers, as in { from = 4, to = 8, step = 0.5 }.")
        first, last, step = span["from"], span["to"], span.get("step", sympy.S.One)
        if step <= 0 or last < first:
            raise ModelError(f"the range from {first} to {last} by {step} is empty. Let it rise by a positive step.")
        count = min(int((last - first) / step) + 1, MOST_VALUES + 1)
        values = [first + i * step for i in range(count)]
    else:
        values = [measured(each, names, None, units)[0] for each in several(raw)[: MOST_VALUES + 1]]
    if not 0 < len(values) <= MOST_VALUES:
        raise ModelError(f"give it between 1 and {MOST_VALUES} values, such as [8, 10, 12].")
    if negative := [value for value in values if value.is_negative]:
        raise ModelError(f"it takes the value {negative[0]}, but symbols are positive. Put the sign in the formulas.")
    return tuple(dict.fromkeys(values))


def _requirement(text: object, known: Collection[str], valued: Collection[str]) -> Requirement:
    parts = re.split(f"({'|'.join(_COMPARISONS)})", str(text))
    if len(parts) < 3:
        raise ModelError(f'"{text}" compares nothing. Write a condition such as "L >= h".')
    sides = tuple(to_expr(part, known) for part in parts[::2])
    if missing := sorted({each.name for side in sides for each in side.free_symbols} - set(valued)):
        raise ModelError(f'"{text}" holds {listed(missing)}, which has no value. {suggestion(missing[0], valued)}')
    return Requirement(str(text), sides, tuple(parts[1::2]))
