"""A large symmetric positive definite matrix in floating point, factorised once."""

from typing import Any

import numpy as np
from scipy.sparse import csc_matrix
from scipy.sparse.linalg import splu

from ..errors import PrecisionError


class Factors:
    def __init__(self, size: int, rows: Any, columns: Any, entries: Any) -> None:
        on_diagonal = rows == columns
        diagonal = np.bincount(rows[on_diagonal], entries[on_diagonal], size)
        if not (diagonal > 0).all():
            raise PrecisionError("a stiffness is lost in rounding")
        self._scale = diagonal**-0.5
        matrix = csc_matrix((entries * self._scale[rows] * self._scale[columns], (rows, columns)), (size, size))
        try:
            self._factors = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
        except RuntimeError as error:
            raise PrecisionError("the equations are singular in floating point") from error

    @property
    def smallest_pivot(self) -> float:
        """As a share of its diagonal entry: how many of the digits are left."""
        return float(self._factors.U.diagonal().min())

    def solve(self, side: Any) -> Any:
        return self._factors.solve(side * self._scale) * self._scale
