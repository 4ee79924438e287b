"""Reading what a student wrote: a number, a value with a unit, a formula, or an equation in the unknowns."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import sympy

from ...algebra.field import Expr
from ...algebra.linear import Linear
from ...calculation.quantities import GLOBAL_MOMENT
from ...errors import ModelError, listed, suggestion
from ...reading import units
from ...reading.files import read_text
from ...reading.formula import read_equation, to_expr
from ...reading.measures import measured
from ...reading.source import Source
from ..askable import Askable
from ..problem import Problem

MOST_ANSWERS = 500

_DIMENSIONS = {
    "force": units.FORCE,
    "moment": units.MOMENT,
    "stiffness": units.MOMENT,
    "translation": units.LENGTH,
    "rotation": units.ROTATION,
}
_UNKNOWNS = ("phi", "Delta")
_MAY_HOLD = {
    "psi": ("Delta",),
    "M": (*_UNKNOWNS, "psi", "k", "FEM"),
    **dict.fromkeys(("joint", "sway"), (*_UNKNOWNS, "psi", "k", "FEM", "M")),
}
_FUNCTIONS = {"sin": math.sin, "cos": math.cos, "tan": math.tan, "cot": lambda x: 1 / math.tan(x), "log": math.log}


@dataclass(frozen=True, eq=False)
class Answer:
    """One answer, as it was read."""

    name: str  # as the student wrote it
    quantity: Askable
    expr: Expr  # of an equation: its left side less its right
    working: Mapping[Expr, Askable]  # its symbols that stand for unknowns, end moments and the like

    @property
    def is_result(self) -> bool:
        """A value, as opposed to an equation or an expression in the unknowns."""
        return not self.working and not self.quantity.is_equation

    @property
    def step(self) -> str:
        return "bar_equations" if self.working and self.quantity.head == "M" else self.quantity.step


def read_answers_file(path: Path) -> dict[str, Any]:
    # TOML wants quotes round M(BC,B) and joint B, which can mean nothing else without them.
    text = re.sub(
        r"(?m)^[ \t]*(\w[\w'′ \t]*?(?:\([\w'′,; ]*\))?)[ \t]*=",
        r'"\1" =',
        read_text(path).replace("\r\n", "\n").replace("\r", "\n"),
    )
    tables = Source(text, str(path)).tables()
    sole = next(iter(tables.values()), None)
    return dict(sole) if len(tables) == 1 and isinstance(sole, Mapping) else tables  # under a heading such as [answers]


def is_blank(raw: object) -> bool:
    return raw is None or raw is Ellipsis or (isinstance(raw, str) and not raw.strip())


def read_answer(problem: Problem, name: str, quantity: Askable, raw: object) -> Answer:
    model = problem.model
    own = {each.name for each in (*model.roles, *model.samples)}
    text = str(raw)
    working = {key: each for key, each in problem.quantities.in_formulas.items() if key in text and key not in own}
    names = [*own, *working]
    if quantity.is_equation:
        expr = read_equation(raw, names)
    elif isinstance(raw, sympy.Equality):
        expr = to_expr(raw.rhs)
    else:
        expr = measured(raw, names, _DIMENSIONS[quantity.kind], model.units)[0]
    held = {each: working[each.name] for each in expr.free_symbols if each.name in working}
    if strange := sorted(each.name for each in expr.free_symbols if each.name not in names):
        advice = suggestion(strange[0], sorted(own)) if own else "Give a number."
        raise ModelError(f"it holds {listed(strange)}, which this problem does not have. {advice}")
    if early := sorted(str(s) for s, each in held.items() if each.head not in _MAY_HOLD.get(quantity.head, ())):
        raise ModelError(f"it still holds {listed(early)}. Put in the value, to leave only the problem's data.")
    if held and quantity.key.quantity is GLOBAL_MOMENT:
        raise ModelError("this moment has no bar equation of its own. Give its value.")
    return Answer(name, quantity, expr, held)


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
