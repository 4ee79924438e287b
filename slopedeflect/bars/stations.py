"""The points along a bar where a load or the section changes, and the segments between them."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import sympy

from ..algebra.exact import Exact
from ..algebra.field import Expr, Field, Scalar
from ..errors import ModelError, listed
from ..model.notes import Note, note
from ..model.parts import RIGID, Bar, at_distance
from .functions import XI, Multiple


class Segment(NamedTuple):
    """The stretch between two stations. At a distance ξ into it, the depth ratio is `ratio × (1 + taper × ξ)`."""

    start: Scalar
    length: Scalar
    ratio: Scalar
    taper: Scalar
    EI: Expr | None  # where a step replaces the bar's own
    varying: Mapping[str, Multiple]  # for each rigidity that is a formula, its nominal value over that formula

    @property
    def end(self) -> Scalar:
        return self.start + self.length

    @property
    def last_ratio(self) -> Scalar:
        return self.ratio * (1 + self.taper * self.length)


class Stations:
    """The `positions` along one bar in rising order, from 0 to its length."""

    def __init__(self, field: Field, bar: Bar, length: Scalar, of_loads: Sequence[Sequence[Expr | None]] = ()) -> None:
        """`of_loads` has the distances that each load names, in rising order."""
        self.field, self.bar = field, bar
        runs = [[at for at, _ in bar.steps], [at for at, _ in bar.haunch], *of_loads]
        wanted = {at: field.of(at) for run in runs for at in run if at is not None and at is not sympy.S.Zero}
        self.positions: list[Scalar] = [field.zero, length]
        self._index: dict[Expr | None, int] = {}
        self.note: Note | None = None
        self.assumed_gaps: list[Scalar] = []  # distances between stations that the closed form takes to be positive
        if wanted:
            for value in sorted(wanted.values(), key=field.approx):
                if self.find(value) is None:
                    self.positions.insert(-1, value)
            self._index = {at: self.find(value) or 0 for at, value in wanted.items()}
        self._index |= {sympy.S.Zero: 0, None: len(self.positions) - 1}
        if isinstance(field, Exact) and len(self.positions) > 2:
            self._state_order(field, {(self[a], self[b]) for run in runs for a, b in pairwise(run)})

    def __getitem__(self, at: Expr | None) -> int:
        """The station's number for a distance in the model; None is the far end."""
        return self._index[at]

    def find(self, value: Scalar) -> int | None:
        scale = self.field.approx(self.positions[-1])
        return next((i for i, other in enumerate(self.positions) if self.field.is_zero(value - other, scale)), None)

    def _state_order(self, field: Exact, rising: set[tuple[int, int]]) -> None:
        last = len(self.positions) - 1
        for i, (before, after) in enumerate(pairwise(self.positions)):
            if field.is_certain(after - before):
                continue
            self.assumed_gaps.append(after - before)
            if not (i in (0, last - 1) or (i, i + 1) in rising or field.is_decided(after - before)):
                names = listed(sorted(map(str, field.symbols(after - before) - field.given)))
                raise ModelError(
                    f"Bar {self.bar.name}: the order of {field.expr(before)} and {field.expr(after)} along it cannot "
                    f"be deduced. Give sample values to {names} under [symbols]; the closed form stays general."
                )
        if self.assumed_gaps:
            self.note = note("order", bar=self.bar.name, order=" ≤ ".join(str(field.expr(at)) for at in self.positions))

    def segments(self) -> list[Segment]:
        field, found = self.field, []
        for i, (start, end) in enumerate(pairwise(self.positions)):
            ratio, taper = field.one, field.zero
            for (first, near), (second, far) in pairwise(self.bar.haunch):
                if self[first] <= i < self[second]:
                    slope = (field.of(far) - field.of(near)) / (field.of(second) - field.of(first))
                    ratio = field.of(near) + slope * (start - self.positions[self[first]])
                    taper = slope / ratio
            step = next((EI for at, EI in self.bar.steps if i < self[at]), None)
            varying = {
                kind: self._softness(kind, start, end) for kind in self.bar.varying if step is None or kind != "z"
            }
            found.append(Segment(start, end - start, ratio, taper, step, varying))
        return found

    def _softness(self, kind: str, start: Scalar, end: Scalar) -> Multiple:
        field, s = self.field, self.positions[-1]
        length = field.expr(s) if field.exact else sympy.Rational(f"{float(s):.16g}")
        return Multiple.of(field, 1 / at_distance(self.bar.varying[kind], length * XI), start, end, s)


def compliance(field: Field, stiffness: Expr) -> Scalar:
    return field.zero if stiffness is RIGID else field.one / field.of(stiffness)
