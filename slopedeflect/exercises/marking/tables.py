"""Scripts of moment distribution and of the three-moment equation: their names, and the tables that they follow."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from math import isclose
from typing import TYPE_CHECKING, Any

from ...analysis.analysis import Analysis
from ...calculation.lines import Calculation, Key
from ...errors import ModelError
from ...methods.moment_distribution import BALANCE, CARRY, CARRY_FACTOR, FACTOR, LIMIT, REST, START, TRIAL, row_mark
from ...methods.protocol import Options
from ...methods.three_moments import LOAD_TERM, RELATIVE, SUPPORT
from ...model.places import Action
from ..problem import TOLERANCE, Problem

if TYPE_CHECKING:
    from .claims import Script

CROSS, CLAPEYRON = "moment-distribution", "three-moment"
UNSHOWN_CYCLES = 2  # in which a slip is looked for, where the student shows no table
_HEADS = {
    "DF|μ|mu|factor": FACTOR,
    "COF": CARRY_FACTOR,
    "bal(?:ance)?|dist": BALANCE,
    "co|carry(?:-?over)?": CARRY,
    "(?:limit_)?sum": LIMIT.sums,
    "FEM|start": START,
    "Λ|Lambda|load_?term": LOAD_TERM,
}
_MARK = r"(?P<stage>[IVX]*)\.?(?P<cycle>\d\d?)?"
_STEPS = {FACTOR: "factors", CARRY_FACTOR: "factors", LOAD_TERM: "load_terms"}


def is_row(name: str) -> bool:
    """Whether a table of values under this name is a row, as in bal1 = { BA = 12, BC = 18 }."""
    return bool(re.fullmatch(rf"(?i:{'|'.join(_HEADS)}|M|K){_MARK}", name.replace(" ", "")))


def with_rows_spread(entries: Mapping[Any, Any]) -> dict[str, Any]:
    rows = {str(x): raw if isinstance(raw, Mapping) and is_row(str(x)) else {None: raw} for x, raw in entries.items()}
    return {name if end is None else f"{name}_{end}": raw for name, row in rows.items() for end, raw in row.items()}


def of_tables(text: str, end_named: Callable[[str], Action | None]) -> Iterator[tuple[Key, str, str]]:
    """The line that a name means, with its step and its method. A sum stands for the limit that it is meant to be."""
    for head, quantity in _HEADS.items():
        forms = rf"(?i:{head}){_MARK}_(?P<end>.+)", rf"(?i:{head})\((?P<end>[^,]+,[^,]+?)(?:,{_MARK})?\)"
        match = next(filter(None, (re.fullmatch(form, text) for form in forms)), None)
        if match and (end := end_named(match["end"])):
            stage, cycle = match["stage"] or "", int(match["cycle"] or 0)
            is_whole = bool(cycle) == (quantity in (BALANCE, CARRY)) and not (stage and quantity in _STEPS)
            if is_whole and (stage or not text.upper().startswith("FEM")):
                key = Key(quantity, end, row_mark(stage, cycle) if cycle else stage)
                step = _STEPS.get(quantity, "swayed" if stage else "held")
                yield key, step, CLAPEYRON if quantity is LOAD_TERM else CROSS
    if match := re.fullmatch(r"(?:limit_)?holding[_(]?([IVX]*)(?:,([IVX]+))?\)?", text):
        yield Key(LIMIT.holding, match[1] or "I", match[2] or ""), "holding", CROSS
    if match := re.fullmatch(r"(?:(?:limit_)?correction|c(?=.))[_(]?([IVX]*)\)?", text):
        yield Key(LIMIT.correction, match[1] or "I"), "correction", CROSS
    if match := re.fullmatch(r"(?i:support|appui|three-?moments?|clapeyron)[_(]?(.+?)\)?", text):
        yield Key(SUPPORT, match[1].replace("'", "′")), "three_moments", CLAPEYRON


def _stage(key: Key) -> str:
    return key.mark.rstrip("0123456789").rstrip(".")


def distributions(problem: Problem, script: "Script") -> Iterator[tuple[Analysis, float]]:
    """With a pinned end let go at the start, in the first cycle, or in every one; or of half the frame."""
    own = frozenset(x.key for x in script.answers if x.key.quantity in (BALANCE, CARRY))
    ends = [end for member in problem.analysis.structure.members.values() for end in member.moments]
    last = {_stage(key): 0 for key in own}
    for key in own:
        last[_stage(key)] = max(last[_stage(key)], int(key.mark.rpartition(".")[2]))
    rows = (row_mark(stage, cycle) for stage, count in last.items() for cycle in range(1, count + 1))
    usual = Options(CROSS, cycles=UNSHOWN_CYCLES, entered=own | {Key(BALANCE, end, x) for x in rows for end in ends})
    ways = [(usual, 0.0)]
    if any(each.method for each in script.answers):
        shortcuts = problem.analysis.linkage.shortcuts
        pins = {*shortcuts.pinned, *(node for bar in problem.model.bars.values() for node in bar.hinges)}
        ways += [(usual._replace(kept=frozenset(pins)), 1.0), (usual._replace(shortcuts=False), 1.0)] if pins else []
        ways += [(x._replace(find_symmetry=True), odd + 0.5) for x, odd in ways]
        ways += [(x._replace(entered=own), odd + 1.0) for x, odd in ways if own]  # one joint at a time
    seen: list[object] = []
    for options, oddness in ways:
        try:
            analysis = problem.worked_by(options)
        except ModelError:
            if options is usual:
                raise
            continue
        if (values := [(x.key, round(x.value, 9)) for x in analysis.lines.of(FACTOR, BALANCE, mark=None)]) not in seen:
            seen.append(values)
            yield from ((each, oddness + more) for each, more in _as_the_student_has_it(analysis, script))


def _as_the_student_has_it(analysis: Analysis, script: "Script") -> Iterator[tuple[Analysis, float]]:
    """With their own trial sways; and first, if it hardly matters, without the cycles that they did not work."""
    lines = analysis.lines
    sizes = {x.key: x.value * ratio for x in lines.of(TRIAL) if (ratio := _trial_ratio(analysis, script, x.place))}
    lines = lines.replace(sizes) if sizes else lines
    shown = {_stage(key) for key in analysis.options.entered}
    rests = {
        rest.key: 0.0
        for stage in sorted(shown)
        if all(abs(x.value) <= TOLERANCE * largest_in(lines, stage) for x in lines.of(REST, mark=stage))
        for rest in lines.of(REST, mark=stage)
    }
    yield from [(analysis.with_lines(lines.replace(rests)), 0.01)] if rests else ()
    yield analysis.with_lines(lines), 0.3 * bool(rests) + 0.01 * bool(sizes)


def largest_in(lines: Calculation, stage: str) -> float:
    return max((abs(float(x.value)) for x in lines.of(START, LIMIT.sums, mark=stage)), default=0.0)


def _trial_ratio(analysis: Analysis, script: "Script", stage: str) -> float:
    """The student's trial sway over ours: that which most of their first figures for it agree on."""
    for quantity in (START, BALANCE, LIMIT.sums, LIMIT.holding):
        given = ((x.key, form) for x, form in script.forms.items() if form and x.key.quantity is quantity)
        pairs = [(form, line) for key, form in given if _stage(key) == stage and (line := analysis.lines.get(*key))]
        ratios: Sequence[float] = [float(form.constant / line.value) for form, line in pairs if abs(line.value) > 1e-9]
        if ratios:
            return max(ratios, key=lambda ratio: sum(isclose(ratio, x, rel_tol=TOLERANCE) for x in ratios))
    return 0.0


def slack(analysis: Analysis, key: Key, value: float) -> float:
    """A table keeps to a number of decimals, however small a figure is. Their rounding adds up to a few units."""
    if analysis.options.method != CROSS:
        return 0.0
    unit = next((10.0**-places for places in range(7) if round(value, places) == value), 0.0)
    if key.quantity is FACTOR:
        return min(0.7 * unit, 0.007)
    is_in_table = key.quantity.kind == "moment" and analysis.options.entered
    return min(3 * unit, 0.6 * TOLERANCE * largest_in(analysis.lines, _stage(key))) if is_in_table else 0.0


def load_term_multiples(analysis: Analysis, key: Key) -> list[float]:
    """Books list 6Aā/L or Aā/L, with either sign, and some divide it by the relative stiffness."""
    n = analysis.lines.get(RELATIVE, key.place.whole)
    return [sign * x / by for by in (1.0, float(n.value) if n else 1.0) for x in (1, 1 / 6) for sign in (1, -1)]
