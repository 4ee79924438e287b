"""Linear systems over polynomials, solved without fractions: every unknown shares one denominator."""

from collections.abc import Sequence

from flint import fmpz_mat

from .field import Rows
from .quotient import Quotient
from .ring import Poly, Ring

MOST_ROOTS = 3  # beyond this, letting the powers of the roots grow costs more than a method without division

PolyRow = dict[int, Poly]  # right-hand side number k stands in column −1 − k
Answer = tuple[list[list[Poly]], Poly]


def solve_exactly(ring: Ring, rows: Rows, sides: Sequence[Sequence[Quotient]]) -> list[list[Quotient]]:
    if not rows:
        return [[] for _ in sides]
    cleared = [
        _cleared({**row, **{-1 - k: side[i] for k, side in enumerate(sides) if side[i]}}) for i, row in enumerate(rows)
    ]
    entries = [entry for row in cleared for column, entry in row.items() if column >= 0]
    if all(entry.is_constant() for row in cleared for entry in row.values()):
        method = _in_integers
    else:
        method = _faddeev if len(ring.roots(*entries)) > MOST_ROOTS else _bareiss
    tops, bottom = method(ring, cleared, len(sides))
    bottom = ring.reduce(bottom)
    return [[Quotient(ring, ring.reduce(top), bottom) for top in answer] for answer in tops]


def _cleared(row: dict[int, Quotient]) -> PolyRow:
    parts = {column: entry.parts() for column, entry in row.items()}
    bottoms = [bottom for _, bottom in parts.values()]
    multiple = bottoms[0]
    for bottom in bottoms[1:]:
        multiple *= bottom / multiple.gcd(bottom)
    return {column: top * (multiple / bottom) for column, (top, bottom) in parts.items()}


def _in_integers(ring: Ring, rows: list[PolyRow], sides: int) -> Answer:
    def block(columns: range) -> object:
        return fmpz_mat([[row[j].leading_coefficient() if j in row else 0 for j in columns] for row in rows])

    ring.spend(len(rows) ** 3 / 20)
    matrix: fmpz_mat = block(range(len(rows)))
    tops, bottom = matrix.solve(block(range(-1, -1 - sides, -1))).numer_denom()
    constant = ring.context.constant
    return [[constant(tops[i, k]) for i in range(len(rows))] for k in range(sides)], constant(bottom)


def _bareiss(ring: Ring, rows: list[PolyRow], sides: int) -> Answer:
    """Bareiss's elimination, shortest row first. A row that a step does not touch is scaled only when next used."""
    zero, pivot = ring.context.constant(0), ring.context.constant(1)
    divisor = dict.fromkeys(range(len(rows)), pivot)  # of each waiting row: the last pivot that it saw
    order = []
    while divisor:
        i = min(divisor, key=lambda index: sum(column >= 0 for column in rows[index]))
        seen = divisor.pop(i)
        if seen is not pivot:
            rows[i] = {column: ring.product(entry, pivot) / seen for column, entry in rows[i].items()}
        row, pivot = rows[i], rows[i][i]
        order.append(i)
        for j, seen in divisor.items():
            if i in rows[j]:
                other = rows[j]
                changed = {
                    column: ring.product(other.get(column, zero), pivot) - ring.product(row.get(column, zero), other[i])
                    for column in (other.keys() | row.keys()) - {i}
                }
                rows[j] = {column: entry / seen for column, entry in changed.items() if not entry.is_zero()}
                divisor[j] = pivot
    answers = []
    for k in range(sides):
        tops = [zero] * len(rows)
        for i in reversed(order):
            rest = sum((ring.product(entry, tops[j]) for j, entry in rows[i].items() if j >= 0 and j != i), zero)
            tops[i] = (ring.product(rows[i].get(-1 - k, zero), pivot) - rest) / rows[i][i]
        answers.append(tops)
    return answers, pivot


def _faddeev(ring: Ring, rows: list[PolyRow], sides: int) -> Answer:
    """The adjugate by Faddeev and LeVerrier. It divides only by integers, so roots can be reduced as they arise."""
    count, zero = len(rows), ring.context.constant(0)

    def dot(pairs: list[tuple[Poly, Poly]]) -> Poly:
        total = sum((ring.product(first, second) for first, second in pairs), zero)
        ring.spend(len(total) * len(ring.variables))
        return ring.reduce(total)

    adjugate = [[zero + int(i == j) for j in range(count)] for i in range(count)]
    for step in range(1, count + 1):
        product = [
            [dot([(entry, adjugate[m][j]) for m, entry in row.items() if m >= 0]) for j in range(count)] for row in rows
        ]
        trace = sum((product[i][i] for i in range(count)), zero) / step
        if step < count:
            adjugate = [
                [entry - trace if i == j else entry for j, entry in enumerate(line)] for i, line in enumerate(product)
            ]
    right = [[row.get(-1 - k, zero) for row in rows] for k in range(sides)]
    return [[dot(list(zip(line, side))) for line in adjugate] for side in right], trace
