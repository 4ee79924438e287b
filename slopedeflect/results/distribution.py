"""The tables of moment distribution as JSON data, in the notation's signs."""

from collections.abc import Callable, Iterable
from typing import Any

from ..algebra.field import Scalar
from ..analysis.analysis import Analysis
from ..analysis.further.distribution import decimals_of, distribution_method, totals
from ..calculation.quantities import MOMENT
from ..methods.moment_distribution import BALANCE, CARRY_FACTOR, FACTOR, HELD, START, TABLE, End, rows_of
from ..model.places import Action

SPRING = "spring"  # stands in place of a bar's name


def distribution_dict(analysis: Analysis, value: Callable[[Scalar], Any]) -> dict[str, Any]:
    method, lines = distribution_method(analysis), analysis.lines

    def names(end: End) -> tuple[str, str]:
        return (end.bar, analysis.model.bars[end.bar].nodes[end.end]) if isinstance(end, Action) else (SPRING, end.node)

    def nested(entries: Iterable[tuple[tuple[str, ...], Scalar]]) -> dict[str, dict[str, Any]]:
        found: dict[str, dict[str, Any]] = {}
        for (outer, inner), scalar in entries:
            found.setdefault(outer, {})[inner] = value(scalar)
        return found

    def stage_of(stage: str) -> dict[str, Any]:
        rows = (
            {
                "kind": "balance" if quantity is BALANCE else "carry",
                "moments": nested((names(x.place), x.value) for x in row if x.inputs and x.inputs[0].value),
            }
            for quantity, _, row in rows_of(lines, stage)
        )
        found: dict[str, Any] = {
            "name": f"sway {stage}" if stage else "held",
            "fixed_end": nested((names(x.place), x.value) for x in lines.of(START, mark=stage)),
            "rows": list(rows),
            "sums": nested((names(x.place), x.value) for x in lines.of(TABLE.sums, mark=stage)),
        }
        found |= (
            {"holding": {x.place: value(x.value) for x in lines.of(TABLE.holding, mark=stage)}} if method.stages else {}
        )
        return found | ({"correction": value(lines[TABLE.correction, stage].value)} if stage else {})

    is_limit = decimals_of(lines) is None and not analysis.options.cycles
    reached = {} if is_limit else method.whole(totals(lines))
    ends = (end for member in analysis.structure.members.values() for end in member.moments)
    return {
        "factors": nested((names(x.place)[::-1], x.value) for x in lines.of(FACTOR) if x.inputs),
        "carry_over": nested((names(x.place), x.value) for x in lines.of(CARRY_FACTOR)),
        "stages": [stage_of(stage) for stage in (HELD, *method.stages)],
        "end_moments": nested((names(end), (reached.get(end) or lines[MOMENT, end]).value) for end in ends),
    }
