"""Which steps a worked solution has, in order."""

from collections.abc import Callable, Iterable
from typing import TypeAlias

from ..typeset.document import Block
from .steps import (
    answers,
    checks,
    chords,
    end_moments,
    fixed_end,
    forces,
    joints,
    large,
    overhangs,
    recovered,
    solving,
    stiffness,
    sways,
    unknowns,
)
from .working import Working

Plan: TypeAlias = dict[str, Callable[[Working], Iterable[Block]]]

_BY_HAND: Plan = {
    "unknowns": unknowns.unknowns,
    "overhangs": overhangs.overhangs,
    "stiffness": stiffness.stiffness,
    "fixed_end": fixed_end.fixed_end,
    "chords": chords.chords,
    "bar_equations": end_moments.bar_equations,
    "joints": joints.joints,
    "sways": sways.sways,
    "solution": solving.solving,
    "end_moments": end_moments.end_moments,
    "recovered": recovered.recovered,
    "forces": forces.forces,
    "checks": checks.checks,
    "results": answers.summary,
    "diagrams": answers.diagrams,
}
_IN_TABLES: Plan = {
    "unknowns": unknowns.unknowns,
    "stiffness": large.stiffness_table,
    "fixed_end": large.fixed_end_table,
    "equations": large.some_equations,
    "solution": large.solution_table,
    "results": answers.summary,
    "checks": large.checked,
    "diagrams": answers.diagrams,
}
_ANSWERS: Plan = {"results": answers.answers, "diagrams": answers.diagrams}

IN_TRUE_STIFFNESSES = ("results", "diagrams")


def plan(w: Working, detail: str) -> Plan:
    return _ANSWERS if detail == "answers" else _IN_TABLES if large.is_large(w) else _BY_HAND
