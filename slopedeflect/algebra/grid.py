"""A matrix whose rows and columns have names, so that the matrix method's rules read as they do in the book."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from .field import Scalar

COLUMN = (None,)  # the columns of a vector


class Grid:
    """`entries` holds those that are not zero, by row and column."""

    def __init__(self, rows: Sequence[Any], columns: Sequence[Any], entries: Mapping[tuple[Any, Any], Scalar]) -> None:
        self.rows, self.columns = rows, columns
        self.entries = {place: value for place, value in entries.items() if value}

    def __bool__(self) -> bool:
        return bool(self.entries)

    def __add__(self, other: Grid) -> Grid:
        return summed(self.rows, self.columns, (self, other))

    def __mul__(self, other: Grid) -> Grid:
        by_row = defaultdict(list)
        for (row, column), value in other.entries.items():
            by_row[row].append((column, value))
        entries: dict[tuple[Any, Any], Scalar] = {}
        for (row, middle), a in self.entries.items():
            for column, b in by_row[middle]:
                entries[row, column] = entries.get((row, column), 0) + a * b
        return Grid(self.rows, other.columns, entries)

    @property
    def T(self) -> Grid:
        return Grid(self.columns, self.rows, {(column, row): value for (row, column), value in self.entries.items()})

    def part(self, rows: Sequence[Any], columns: Sequence[Any] = COLUMN) -> Grid:
        return Grid(rows, columns, {(r, c): self.entries.get((r, c), 0) for r in rows for c in columns})

    def dense(self, zero: Scalar) -> list[list[Scalar]]:
        return [[self.entries.get((row, column), zero) for column in self.columns] for row in self.rows]


def vector(values: Mapping[Any, Scalar]) -> Grid:
    return Grid(list(values), COLUMN, {(row, None): value for row, value in values.items()})


def summed(rows: Sequence[Any], columns: Sequence[Any], grids: Iterable[Grid]) -> Grid:
    entries: dict[tuple[Any, Any], Scalar] = {}
    for grid in grids:
        for place, value in grid.entries.items():
            entries[place] = entries.get(place, 0) + value
    return Grid(rows, columns, entries)
