"""The frame's stiffness matrix by inspection: each entry as a sum of the bars' four coefficients."""

from collections import defaultdict
from itertools import product

from ...algebra.field import Scalar
from ...bars.bending import ACROSS, FAR, NEAR, PINNED_ACROSS, PINNED_SHEARING, PINNED_STIFFNESS, SHEARING
from ...calculation.lines import Line, Quantity
from ...calculation.terms import added, shared
from ...model.places import Freedom
from ...results.matrices import matrix_method
from ..analysis import Analysis

ENTRY = Quantity("x", power=1)


def entry_place(analysis: Analysis, *tags: str) -> str:
    return ("," if len(analysis.unknowns) > 9 else "").join(tags)


def by_inspection(analysis: Analysis) -> dict[tuple[Freedom, Freedom], Line]:
    """By row and column, for those that some bar adds to."""
    method, field = matrix_method(analysis), analysis.field
    counts: dict[tuple[Freedom, Freedom], dict[Line, Scalar]] = defaultdict(lambda: defaultdict(int))
    for name, bar in method.bars.items():
        theta = method.links[name].value.entries
        for (first, second), stiffness in bar.k.value.entries.items():
            across = (first.component == "y") + (second.component == "y")
            usual = NEAR if first == second else FAR, ACROSS, SHEARING
            which = ((PINNED_STIFFNESS, PINNED_ACROSS, PINNED_SHEARING) if bar.member.bar.hinges else usual)[across]
            coefficient, sign = bar.member.bending["z"].derived(which), 1 if field.approx(stiffness) > 0 else -1
            for row, column in product(method.unknowns, repeat=2):
                if (first, row) in theta and (second, column) in theta:
                    counts[row, column][coefficient] += theta[first, row] * theta[second, column] * sign
    sums = {place: shared(field, ((count, line) for line, count in each.items())) for place, each in counts.items()}
    return {
        place: Line(ENTRY, entry_place(analysis, *(method.unknowns[key].tag for key in place)), added(field, terms))
        for place, terms in sums.items()
        if terms
    }
