"""Large sparse matrices in floating point. One that is symmetric and positive definite is factorised once."""

from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import LinAlgError, cho_solve_banded, cholesky_banded
from scipy.sparse import csc_matrix
from scipy.sparse.linalg import splu

from ..errors import PrecisionError

NARROW = 100  # the widest band about the diagonal that is quicker to fill than to reorder


class Entries(NamedTuple):
    """A sparse matrix, in which entries at one place add up. One of scipy's takes longer to make than these to use."""

    rows: Any
    columns: Any
    values: Any
    shape: tuple[int, int]

    @classmethod
    def of(cls, rows: Mapping[int, Mapping[int, Any]], shape: tuple[int, int]) -> "Entries":
        down, across, values = np.array([(i, *x) for i, row in rows.items() for x in row.items()]).reshape(-1, 3).T
        return cls(down.astype(int), across.astype(int), values, shape)

    @property
    def T(self) -> "Entries":
        return Entries(self.columns, self.rows, self.values, self.shape[::-1])

    def __matmul__(self, vector: Any) -> Any:
        return np.bincount(self.rows, self.values * vector[self.columns], self.shape[0])

    def with_diagonal(self, places: Any, values: Any) -> "Entries":
        if not len(places):
            return self
        rows, columns = np.append(self.rows, places), np.append(self.columns, places)
        return Entries(rows, columns, np.append(self.values, values), self.shape)

    def in_columns(self, columns: Any) -> "Entries":
        """With only these, in this order."""
        number = np.full(self.shape[1], -1)
        number[columns] = np.arange(len(columns))
        kept = (across := number[self.columns]) >= 0
        return Entries(self.rows[kept], across[kept], self.values[kept], (self.shape[0], len(columns)))

    def between(self, other: "Entries") -> "Entries":
        """Bᵀ A B, where the `other` is B."""
        size, count = other.shape
        if np.bincount(other.rows).max() > 1:
            found = (other.T.compressed() @ self.compressed() @ other.compressed()).tocoo()
            return Entries(found.row, found.col, found.data, (count, count))
        # Where no row of B has two entries, those of A need only new numbers and a factor.
        number, share = np.zeros(size, np.int32), np.zeros(size)
        number[other.rows], share[other.rows] = other.columns, other.values
        values = self.values * share[self.rows]
        values *= share[self.columns]
        kept = values != 0
        return Entries(number[self.rows][kept], number[self.columns][kept], values[kept], (count, count))

    def compressed(self) -> Any:
        return csc_matrix((self.values, (self.rows, self.columns)), self.shape)


class Factors:
    """Of the matrix that is `half` plus its transpose, which spares making each entry twice."""

    def __init__(self, half: Entries) -> None:
        rows, columns, entries, (size, _) = half
        below = np.abs(rows - columns)  # the diagonal
        on_diagonal, band = np.flatnonzero(below == 0), int(below.max(initial=0))
        diagonal = 2 * np.bincount(rows[on_diagonal], entries[on_diagonal], size)
        if not (diagonal > 0).all():
            raise PrecisionError("a stiffness is lost in rounding")
        try:
            if band <= NARROW:
                below += np.minimum(rows, columns) * (band + 1)
                bands = np.bincount(below, entries, size * (band + 1)).reshape(size, -1).T
                bands[0] = diagonal
                lower = cholesky_banded(bands, overwrite_ab=True, lower=True, check_finite=False)
                self.solve, pivots = partial(cho_solve_banded, (lower, True), check_finite=False), lower[0] ** 2
            else:
                matrix = half.compressed()
                factors = splu(
                    matrix + matrix.T, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True}
                )
                self.solve, pivots = factors.solve, factors.U.diagonal()[factors.perm_c]
        except (RuntimeError, LinAlgError) as error:
            raise PrecisionError("the equations are singular in floating point") from error
        self.smallest_pivot = float((pivots / diagonal).min())  # which tells how many of the digits are left
