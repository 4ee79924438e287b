"""Reading what a student wrote: a number, a value with a unit, a formula, or an equation in the unknowns."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import sympy

from ...algebra.field import Expr
from ...algebra.grid import Grid
from ...algebra.linear import Linear
from ...calculation import quantities as q
from ...calculation.lines import Key
from ...errors import ModelError, listed, suggestion
from ...methods.force import REDUNDANT
from ...methods.protocol import Options
from ...methods.three_moments import OVER_SUPPORT
from ...reading import units
from ...reading.files import read_text
from ...reading.formula import LONGEST, read_equation
from ...reading.measures import measured
from ...reading.source import Source
from ..askable import Askable
from .directions import SAGGING, sign_of, split_direction
from .names import Names
from .tables import is_row

MOST_ANSWERS = 500

_DIMENSIONS = {
    "force": units.FORCE,
    "moment": units.MOMENT,
    "stiffness": units.MOMENT,
    "translation": units.LENGTH,
    "rotation": units.ROTATION,
}
_SWAYS = (q.SWAY, q.TRANSLATION, q.CHORD)
_IN_BARS = (*_SWAYS, q.ROTATION, q.STIFFNESS, q.FIXED_END, OVER_SUPPORT, *REDUNDANT.values())
FORCES = (q.SHEAR, q.SUPPORT_FORCE, q.SUPPORT_MOMENT)  # these are read as the end moments that give them
_MAY_HOLD = {q.CHORD: _SWAYS, q.MOMENT: _IN_BARS, q.EQUATION: _IN_BARS}
_FUNCTIONS = {"sin": math.sin, "cos": math.cos, "tan": math.tan, "cot": lambda x: 1 / math.tan(x), "log": math.log}


@dataclass(frozen=True, eq=False)
class Answer:
    """One answer, as it was read."""

    name: str  # as the student wrote it
    quantity: Askable
    expr: Expr = sympy.S.Zero  # of an equation: its left side less its right
    working: Mapping[Expr, Askable] = field(default_factory=dict)  # its symbols that stand for other lines
    text: str = ""  # as the student wrote it
    cells: Mapping[tuple[int, int], Expr] = field(default_factory=dict)  # of a matrix, in place of `expr`
    has_rigidity: bool = False  # whether it holds EI, so that EI was not taken as 1
    has_direction: bool = False  # whether a word gave its sign, which then holds in any convention
    method: str = ""  # if only one has such a line

    @property
    def key(self) -> Key:
        return self.quantity.key

    @property
    def is_result(self) -> bool:
        """A value, as opposed to an equation or an expression in the unknowns."""
        return not self.working and not self.quantity.is_equation

    @property
    def is_in_moments(self) -> bool:
        return any(each.key.quantity in (q.MOMENT, *FORCES) for each in self.working.values())

    @property
    def step(self) -> str:
        return "bar_equations" if self.working and self.key.quantity is q.MOMENT else self.quantity.step


def read_answers_file(path: Path) -> dict[str, Any]:
    # TOML wants quotes round M(BC,B) and joint B, which can mean nothing else without them.
    text = re.sub(
        r"(?m)^[ \t]*(\w[\w'′^{}*· \t]*?(?:\([\w'′,;:./*() ]*\))?)[ \t]*=",
        r'"\1" =',
        read_text(path).replace("\r\n", "\n").replace("\r", "\n"),
    )
    tables = Source(text, str(path)).tables()
    sole = next(iter(tables.values()), None)
    is_headed = len(tables) == 1 and isinstance(sole, Mapping) and not is_row(next(iter(tables)))  # as by [answers]
    return dict(sole or {}) if is_headed else tables


def as_written(raw: object) -> str:
    """For quoting. A number that a program gave is cut to six digits."""
    return f"{float(raw):.6g}" if isinstance(raw, (float, sympy.Float)) else " ".join(str(raw).split())


def is_blank(raw: object) -> bool:
    return raw is None or raw is Ellipsis or (isinstance(raw, str) and not raw.strip())


def read_answer(names: Names, name: str, raw: object) -> Answer:
    quantity, times, sagging, cell, method = names[name]
    line = names.problem.worked_by(Options(method)).lines.get(*quantity.key) if method == "matrix" else None
    if line and isinstance(line.value, Grid):
        cells = {place: _formula(names, quantity, x)[0] for place, x in _cells(raw, cell, line.value).items()}
        has_rigidity = any(each.free_symbols for each in cells.values())
        cells = {place: each.xreplace(names.stand_ins) for place, each in cells.items()}
        return Answer(name, quantity, cells=cells, has_rigidity=has_rigidity, method=method)
    value, direction = split_direction(raw) if isinstance(raw, str) and not quantity.is_equation else (raw, None)
    expr, working = _formula(names, quantity, value)
    allowed = (*_IN_BARS, q.MOMENT, *FORCES) if quantity.is_equation else _MAY_HOLD.get(quantity.key.quantity, ())
    if early := sorted(str(s) for s, each in working.items() if each.key.quantity not in allowed):
        if quantity.key.quantity is q.GLOBAL_MOMENT:
            raise ModelError("this moment has no bar equation of its own. Give its value.")
        raise ModelError(f"it still holds {listed(early)}. Put in the value, to leave only the problem's data.")
    if direction or sagging:
        sign = sign_of(direction or SAGGING, quantity, names.problem.analysis)
        # In "−15.3 CCW", where clockwise is positive, the word only repeats the sign.
        expr = expr if direction and expr.could_extract_minus_sign() else sign * expr
    has_rigidity = times != 1 or expr.has(*names.rigidity.free_symbols, *names.stand_ins)
    expr = (expr / times).xreplace(names.stand_ins)
    return Answer(name, quantity, expr, working, as_written(raw), {}, has_rigidity, bool(direction or sagging), method)


def _formula(names: Names, quantity: Askable, raw: object) -> tuple[Expr, dict[Expr, Askable]]:
    """With the lines that its symbols stand for."""
    if isinstance(raw, str) and len(raw) <= LONGEST:
        raw, working = names.in_formula(raw if quantity.is_equation else raw.rpartition("=")[2])
    else:
        spelt = {each: sympy.Symbol(str(each).replace(",", "_")) for each in getattr(raw, "free_symbols", ())}
        raw = raw.xreplace(spelt) if isinstance(raw, sympy.Basic) else raw
        working = names.in_formula(" ".join(map(str, spelt.values())))[1]
    known = [*names.own, *working, *(each.name for each in names.stand_ins if each.name == "EI" or _is_apart(raw))]
    if quantity.is_equation or isinstance(raw, sympy.Equality):
        expr = read_equation(raw, known, quantity.is_equation)
    else:
        dimension = None if quantity.key.quantity in REDUNDANT.values() else _DIMENSIONS.get(quantity.kind)
        expr = measured(raw, known, dimension, names.model.units)[0]
    if strange := sorted(each.name for each in expr.free_symbols if each.name not in known):
        advice = suggestion(strange[0], sorted(names.own)) if names.own else "Give a number."
        raise ModelError(f"it holds {listed(strange)}, which this problem does not have. {advice}")
    return expr, {each: working[each.name] for each in expr.free_symbols if each.name in working}


def _is_apart(raw: object) -> bool:
    """Whether E or I stands alone. If both were always symbols, EI could be read in two ways."""
    return bool(re.search(r"(?<![^\W\d])[EI](?![\w])", str(raw)))


def _cells(raw: Any, cell: tuple[int, int] | None, grid: Grid) -> dict[tuple[int, int], object]:
    rows, columns = len(grid.rows), len(grid.columns)
    if cell and cell[0] < rows and cell[1] < columns:
        return {cell: raw}
    entries = sympy.flatten(raw.tolist() if hasattr(raw, "tolist") else raw if isinstance(raw, (list, tuple)) else [])
    if cell or len(entries) != rows * columns:
        raise ModelError(f"that matrix has {rows} rows of {columns}. Give them all, or one entry of it.")
    return {divmod(i, columns): entry for i, entry in enumerate(entries)}


def evaluated(expr: Expr, values: Mapping[Expr, Linear]) -> Linear | None:
    """In floats, so that no formula can take long. None if it is not finite, or not linear in the unknowns."""
    try:
        form = _linear(expr, values)
    except (ArithmeticError, ValueError):
        return None
    return form if all(map(math.isfinite, (form.constant, *form.terms.values()))) else None


def _linear(expr: Expr, values: Mapping[Expr, Linear]) -> Linear:
    if expr.is_Atom:
        return values[expr] if expr.is_Symbol else Linear({}, float(expr))
    parts = [_linear(each, values) for each in expr.args]
    if expr.is_Add:
        return sum(parts[1:], parts[0])
    forms, numbers = [each for each in parts if each.terms], [float(each.constant) for each in parts if not each.terms]
    if len(forms) > expr.is_Mul:
        raise ValueError("not linear")
    if expr.is_Mul:
        return (forms[0] if forms else Linear({}, 1.0)) * math.prod(numbers)
    function: Any = math.pow if expr.is_Pow else abs if isinstance(expr, sympy.Abs) else _FUNCTIONS[type(expr).__name__]
    return Linear({}, function(*numbers))
