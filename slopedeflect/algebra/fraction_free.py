"""Linear systems over polynomials, solved without fractions: every unknown shares one denominator."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property

from flint import fmpz, fmpz_mat

from ..errors import PrecisionError
from .field import Rows
from .quotient import Quotient
from .ring import Poly, Ring

MOST_ROOTS = 3  # beyond this, letting the powers of the roots grow costs more than a method without division

PolyRow = dict[int, Poly]
Solve = Callable[[list[Poly]], tuple[list[Poly], Poly]]  # from a right-hand side to numerators and their denominator


class FractionFree:
    """A system with its denominators cleared. Calling it with a right-hand side solves it."""

    def __init__(self, ring: Ring, rows: Rows) -> None:
        self.ring = ring
        cleared = [_cleared_row(ring, row) for row in rows]
        self.multiples, self.rows = [multiple for multiple, _ in cleared], [row for _, row in cleared]
        self.entries = [entry for row in self.rows for entry in row.values()]

    @cached_property
    def _in_polynomials(self) -> Solve:
        rows = [{column: self.ring.lift(entry) for column, entry in row.items()} for row in self.rows]
        roots = self.ring.roots(*map(self.ring.lift, self.entries))
        return (_faddeev if len(roots) > MOST_ROOTS else _bareiss)(self.ring, rows)

    def _in_integers(self, side: list[Poly]) -> tuple[list[Poly], Poly]:
        def integer(poly: Poly | None) -> fmpz | int:
            return poly.leading_coefficient() if poly else 0

        size, constant = len(side), self.ring.context.constant
        self.ring.spend(size**3 / 20)
        matrix = fmpz_mat([[integer(row.get(j)) for j in range(size)] for row in self.rows])
        tops, bottom = matrix.solve(fmpz_mat([[integer(entry)] for entry in side])).numer_denom()  # type: ignore[attr-defined]
        return [constant(tops[i, 0]) for i in range(size)], constant(bottom)

    def __call__(self, side: Sequence[Quotient]) -> list[Quotient]:
        if not side:
            return []
        ring, one = self.ring, self.ring.context.constant(1)
        scaled = [entry * Quotient(ring, ring.lift(multiple), one) for entry, multiple in zip(side, self.multiples)]
        common = _common_denominator(scaled)
        whole = [_cleared(entry, common) for entry in scaled]
        in_integers = all(entry.is_constant() for entry in (*self.entries, *whole))
        tops, bottom = (self._in_integers if in_integers else self._in_polynomials)(whole)
        bottom = ring.reduce(bottom * common)
        if bottom.is_zero():
            raise PrecisionError("the equations are singular")
        return [Quotient(ring, ring.reduce(top), bottom) for top in tops]


def _common_denominator(values: Iterable[Quotient]) -> Poly:
    multiple, *others = (value.parts()[1] for value in values)
    for bottom in others:
        multiple *= bottom / multiple.gcd(bottom)
    return multiple


def _cleared(value: Quotient, multiple: Poly) -> Poly:
    top, bottom = value.parts()
    return top * (multiple / bottom)


def _cleared_row(ring: Ring, row: Mapping[int, Quotient]) -> tuple[Poly, PolyRow]:
    """What clears its denominators, and the row times that.

    For a sloping bar, 1/r is held as r/(a² + f²). Clearing that with r, not a² + f², keeps the determinant far shorter.
    """
    multiple = _common_denominator(row.values())
    polys = [multiple, *(_cleared(entry, multiple) for entry in row.values())]
    for index in ring.roots(*polys) if len(multiple) > 1 else ():
        if (variable := ring.variables[index]).plain and variable.square is not None and len(variable.square) > 1:
            over_root = [divmod(ring.reduce(x * ring.context.gen(index)), ring.lift(variable.square)) for x in polys]
            polys = polys if any(rest for _, rest in over_root) else [whole for whole, _ in over_root]
    return polys[0], dict(zip(row, polys[1:]))


def _bareiss(ring: Ring, rows: list[PolyRow]) -> Solve:
    """Bareiss's elimination, shortest row first. A row that a step does not touch is scaled only when next used."""
    zero, pivot = ring.context.constant(0), ring.context.constant(1)
    divisor = dict.fromkeys(range(len(rows)), pivot)  # of each waiting row: the last pivot that it saw
    order, steps = [], []  # in a step, row j becomes (row j × a − row i × b) / c
    while divisor:
        i = min(divisor, key=lambda index: len(rows[index]))
        seen = divisor.pop(i)
        if i not in rows[i]:
            raise PrecisionError("a pivot is zero")
        if seen is not pivot:
            rows[i] = {column: ring.product(entry, pivot) / seen for column, entry in rows[i].items()}
            steps.append((i, i, pivot, zero, seen))
        row, pivot = rows[i], rows[i][i]
        order.append(i)
        for j, seen in divisor.items():
            if i in (other := rows[j]):
                changed = {
                    column: ring.product(other.get(column, zero), pivot) - ring.product(row.get(column, zero), other[i])
                    for column in (other.keys() | row.keys()) - {i}
                }
                rows[j] = {column: entry / seen for column, entry in changed.items() if not entry.is_zero()}
                steps.append((j, i, pivot, other[i], seen))
                divisor[j] = pivot

    def solve(side: list[Poly]) -> tuple[list[Poly], Poly]:
        lift, product = ring.lift, ring.product  # later loads may have brought new symbols
        for j, i, a, b, c in steps:
            side[j] = (product(side[j], lift(a)) - product(side[i], lift(b))) / lift(c)
        for i in reversed(order):
            rest = sum((product(lift(entry), side[j]) for j, entry in rows[i].items() if j != i), lift(zero))
            side[i] = (product(side[i], lift(pivot)) - rest) / lift(rows[i][i])
        return side, lift(pivot)

    return solve


def _faddeev(ring: Ring, rows: list[PolyRow]) -> Solve:
    """The adjugate by Faddeev and LeVerrier. It divides only by integers, so roots can be reduced as they arise."""
    count, zero = len(rows), ring.context.constant(0)

    def dot(pairs: Iterable[tuple[Poly, Poly]]) -> Poly:
        total = sum((ring.product(ring.lift(first), second) for first, second in pairs), ring.lift(zero))
        ring.spend(len(total) * len(ring.variables))
        return ring.reduce(total)

    adjugate = [[zero + int(i == j) for j in range(count)] for i in range(count)]
    for step in range(1, count + 1):
        product = [[dot((entry, adjugate[m][j]) for m, entry in row.items()) for j in range(count)] for row in rows]
        trace = sum((product[i][i] for i in range(count)), zero) / step
        if step < count:
            adjugate = [
                [entry - trace if i == j else entry for j, entry in enumerate(line)] for i, line in enumerate(product)
            ]
    return lambda side: ([dot(zip(line, side)) for line in adjugate], ring.lift(trace))
