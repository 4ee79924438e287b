"""A large symmetric positive definite matrix in floating point, factorised once."""

from functools import partial
from typing import Any

import numpy as np
from scipy.linalg import LinAlgError, cho_solve_banded, cholesky_banded
from scipy.sparse import csc_matrix
from scipy.sparse.linalg import splu

from ..errors import PrecisionError

NARROW = 100  # the widest band about the diagonal that is quicker to fill than to reorder


class Factors:
    """Entries at one place add up."""

    def __init__(self, size: int, rows: Any, columns: Any, entries: Any) -> None:
        on_diagonal = rows == columns
        diagonal = np.bincount(rows[on_diagonal], entries[on_diagonal], size)
        if not (diagonal > 0).all():
            raise PrecisionError("a stiffness is lost in rounding")
        self._scale = diagonal**-0.5
        entries, band = entries * self._scale[rows] * self._scale[columns], int(np.abs(rows - columns).max())
        try:
            if band <= NARROW:
                below = rows >= columns
                places = columns[below] * (band + 1) + (rows - columns)[below]
                bands = np.bincount(places, entries[below], size * (band + 1)).reshape(size, -1).T
                lower = cholesky_banded(bands, overwrite_ab=True, lower=True, check_finite=False)
                self._solve, pivots = partial(cho_solve_banded, (lower, True), check_finite=False), lower[0] ** 2
            else:
                matrix = csc_matrix((entries, (rows, columns)), (size, size))
                factors = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
                self._solve, pivots = factors.solve, factors.U.diagonal()
        except (RuntimeError, LinAlgError) as error:
            raise PrecisionError("the equations are singular in floating point") from error
        self.smallest_pivot = float(pivots.min())  # as a share of its diagonal entry: how many of the digits are left

    def solve(self, side: Any) -> Any:
        return self._solve(side * self._scale) * self._scale
