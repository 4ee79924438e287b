"""The tables of moment distribution as a person works them, and how fast they come to the answer."""

from collections import defaultdict
from fractions import Fraction
from typing import Any

import sympy

from ...calculation.lines import Calculation, Key, Line
from ...calculation.quantities import MOMENT
from ...errors import ModelError
from ...methods.moment_distribution import BALANCE, CARRY, HELD, START, TABLE, End, MomentDistribution, rows_of
from ..analysis import Analysis


def distribution_method(analysis: Analysis) -> MomentDistribution:
    if not isinstance(analysis.method, MomentDistribution):
        raise ModelError('This belongs to moment distribution. Solve with method="moment-distribution" first.')
    return analysis.method


def totals(lines: Calculation) -> dict[End, Line]:
    """The end moments where the tables stop."""
    return {line.place: line for line in lines.of(TABLE.total) or lines.of(TABLE.sums)}


def decimals_of(lines: Calculation, stage: str = HELD) -> int | None:
    """None in closed form."""
    found: int | None = lines.of(TABLE.sums, mark=stage)[0].about
    return found


def cycles_of(analysis: Analysis) -> int:
    """In the longest table."""
    stages = (HELD, *distribution_method(analysis).stages)
    return max((cycle for stage in stages for _, cycle, _ in rows_of(analysis.lines, stage)), default=0)


def as_by_hand(analysis: Analysis) -> Calculation:
    """Each figure is rounded as it is written down, and is used as written. So the columns add up."""
    lines, field = analysis.lines, analysis.field
    shared: dict[Any, Fraction] = defaultdict(Fraction)  # so far, of each moment that is out of balance

    def written(line: Line) -> Any:
        if line.quantity not in (START, BALANCE, CARRY, TABLE.share) or not line.value:
            return None
        stage = line.mark if line.quantity is START else line.mark.rpartition(".")[0]
        unit = Fraction(10) ** -(decimals_of(lines, HELD if line.quantity is TABLE.share else stage) or 0)
        # The last bar at a joint takes what the others' rounding has left.
        group: Key = line.inputs[-1].key if line.quantity is BALANCE else line.key
        before = round(shared[group] / unit)
        shared[group] += Fraction(f"{field.approx(line.value):.12g}")
        return field.of(sympy.Rational((round(shared[group] / unit) - before) * unit))

    if decimals_of(lines) is None:
        return lines
    return lines.leading_to(*totals(lines).values()).reworked(written)


def errors_by_cycle(analysis: Analysis) -> list[float]:
    """The largest error in an end moment, as a share of the largest, if all tables end on the 1st, 2nd, … balance."""
    numbers = analysis.sampled
    limits = {line.place: abs(line.value) for line in numbers.lines.of(MOMENT)}
    largest, errors = max(limits.values()), []
    for cycles in (
        range(1, max(cycles_of(analysis), cycles_of(numbers)) + 1) if numbers.state.cleaned(largest, "moment") else ()
    ):
        method = MomentDistribution(numbers.structure, numbers.options._replace(cycles=cycles))
        found = method.whole(totals(method.calculate(numbers.loading)))
        errors.append(
            float(max(abs(found[x].value - numbers.lines[MOMENT, x].value) for x in limits if x in found) / largest)
        )
    return errors
