"""A closed form compiled once, to be evaluated for new values in microseconds, or for whole arrays of them."""

import math
from collections.abc import Mapping
from typing import Any

import sympy

from ..algebra.exact import Exact
from ..algebra.field import Expr, Scalar
from ..analysis.analysis import Analysis
from ..errors import ModelError, listed, suggestion
from ..model.samples import LOAD_ROLES
from ..typeset.plain import Python
from ..typeset.textbook import Textbook
from .export import results


class Evaluator:
    """Called with values of the symbols, it gives the movements and forces as floats."""

    def __init__(self, analysis: Analysis) -> None:
        field, model = analysis.field, analysis.model
        assert isinstance(field, Exact)
        exprs: list[Expr] = []

        def numbered(value: Scalar, kind: str) -> int:
            exprs.append(field.expr(value))
            return len(exprs) - 1

        self._layout = results(analysis, numbered)
        gaps = [gap for bar in analysis.loading.bars.values() for gap in bar.stations.assumed_gaps]
        self._assumed = [*map(field.expr, gaps), *field.assumed_positive]
        self._names = [symbol.name for symbol in model.roles]
        self._positive = [symbol.name for symbol, role in model.roles.items() if role not in (*LOAD_ROLES, "angle")]
        self._samples = {symbol.name: float(value) for symbol, value in model.samples.items()}
        self._arguments, self._exprs = list(model.roles), [*exprs, *self._assumed]
        self._book = Textbook(model.roles)
        self._compiled: dict[str, Any] = {}

    def _function(self, module: str) -> Any:
        if module not in self._compiled:  # with dummies for the symbols, no name of the user's enters the code
            self._compiled[module] = sympy.lambdify(self._arguments, self._exprs, module, dummify=True, cse=True)
        return self._compiled[module]

    def __call__(self, given: Mapping[str, Any]) -> dict[str, Any]:
        values = self._samples | dict(given)
        if unknown := [name for name in given if name not in self._names and name not in self._samples]:
            raise ModelError(f'The model has no symbol "{unknown[0]}". {suggestion(unknown[0], self._names)}')
        if missing := [name for name in self._names if name not in values]:
            raise ModelError(f"There is no value for {listed(missing)}. Give one here or under [symbols].")
        plain = all(type(value) in (int, float) for value in given.values())
        found, least = self._for_numbers(values) if plain else self._for_arrays(values)
        if wrong := [name for name in self._positive if not least(values[name]) > 0]:
            raise ModelError(f"{listed(wrong)} must be positive here. For a special case, use subs.")
        for assumed, value in zip(self._assumed, found[len(found) - len(self._assumed) :]):
            if least(value) < -1e-12:
                raise ModelError(
                    f"The closed form assumes that {Python()(self._book.math(assumed))} is not negative. "
                    "For other values, use subs."
                )
        return _filled(self._layout, found)

    def _for_numbers(self, values: Mapping[str, Any]) -> tuple[list[Any], Any]:
        try:
            found = list(map(float, self._function("math")(*(values[name] for name in self._names))))
        except (ArithmeticError, ValueError, TypeError):
            found = [math.nan]
        if not math.isfinite(sum(found)):
            raise _no_value()
        return found, float

    def _for_arrays(self, values: Mapping[str, Any]) -> tuple[list[Any], Any]:
        import numpy as np

        try:
            arrays = np.broadcast_arrays(*(np.asarray(values[name], dtype=float) for name in self._names))
        except (TypeError, ValueError):
            raise ModelError(
                "evaluate takes numbers, or arrays of them that fit together. For formulas and units, use subs."
            ) from None
        with np.errstate(all="ignore"):
            found = [value + np.zeros(arrays[0].shape if arrays else ()) for value in self._function("numpy")(*arrays)]
        if not all(np.isfinite(value).all() for value in found):
            raise _no_value()
        return found, lambda value: np.min(np.asarray(value, dtype=float))


def _no_value() -> ModelError:
    return ModelError(
        "The closed form has no finite value there. For a special case such as a length of zero, use subs."
    )


def _filled(layout: Mapping[str, Any], values: list[Any]) -> dict[str, Any]:
    return {key: values[entry] if type(entry) is int else _filled(entry, values) for key, entry in layout.items()}
