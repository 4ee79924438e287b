"""The arithmetic that the mechanics is written in.

Formulas use only + − × ÷ on scalars, so each is written once. A field supplies what those four cannot do.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Any, TypeAlias

Scalar: TypeAlias = Any  # a float, a many-digit float or an exact Quotient
Expr: TypeAlias = Any  # a sympy expression; sympy ships no types
Rows: TypeAlias = Sequence[Mapping[int, Scalar]]  # a square matrix without its zeros
Factorised: TypeAlias = Callable[[Sequence[Scalar]], list[Scalar]]  # from a right-hand side to the solution


class Field(ABC):
    """One kind of arithmetic: exact, floating point, or arrays of floats."""

    exact: bool
    zero: Scalar
    one: Scalar

    def bounded(self, allowance: float = 1e9) -> AbstractContextManager[None]:
        """Within this, exact arithmetic raises TooLargeError rather than do more than that much work."""
        return nullcontext()

    @abstractmethod
    def of(self, expr: Expr) -> Scalar:
        """The scalar for a value of the model."""

    @abstractmethod
    def expr(self, value: Scalar) -> Expr:
        """The tidy sympy expression for a scalar."""

    @abstractmethod
    def approx(self, value: Scalar) -> float:
        """The value at the symbols' sample values."""

    @abstractmethod
    def is_zero(self, value: Scalar, scale: float = 0.0) -> bool:
        """Whether the value is zero. In floating point: nothing but rounding, beside numbers of size `scale`."""

    @abstractmethod
    def sqrt(self, value: Scalar) -> Scalar: ...

    @abstractmethod
    def log(self, value: Scalar) -> Scalar: ...

    @abstractmethod
    def factorise(self, rows: Rows) -> Factorised:
        """Eliminate a system with a strong diagonal, such as a stiffness, once for all its right-hand sides."""
