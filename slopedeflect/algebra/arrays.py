"""The scalar that is one value for each of many bars, so that one bar's formulas run on all of them at once."""

from typing import Any

import numpy as np

from .field import Expr, Scalar
from .floats import ROUNDING, Floats


class Many(np.ndarray[Any, Any]):
    """Like a float, it is true unless it is zero throughout, and `+=` leaves the old value alone."""

    def __bool__(self) -> bool:
        return bool(np.count_nonzero(self))

    def __iadd__(self, other: Any) -> Any:  # type: ignore[misc]
        return self + other


class Column:
    """Stands in a bar or a load where the model has an expression, for the values of all the bars of a batch."""

    def __init__(self, values: Any) -> None:
        self.values = np.array(values, dtype=float).view(Many)


class Arrays(Floats):
    """Floating point for a batch of bars at once."""

    def of(self, expr: Expr) -> Scalar:
        return expr.values if isinstance(expr, Column) else super().of(expr)

    def approx(self, value: Scalar) -> float:
        """Of the first bar: those of a batch agree in whatever this decides."""
        return float(np.asarray(value).ravel()[0])

    def is_zero(self, value: Scalar, scale: float = 0.0) -> bool:
        return bool(np.abs(np.asarray(value)).max() <= ROUNDING * scale)

    def sqrt(self, value: Scalar) -> Scalar:
        return value**0.5
