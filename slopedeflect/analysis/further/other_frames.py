"""Frames that a page solves beside its own: one general bar, and the frame in relative stiffnesses."""

from dataclasses import replace
from functools import cache
from typing import Any

import sympy

from ...algebra.field import Expr
from ...errors import ModelError
from ...methods.protocol import Options
from ...model.notations import NOTATIONS
from ...model.parts import RIGID, Model
from ...reading.model import read_model
from ..analysis import Analysis
from ..arithmetic import analyse


@cache
def general_bar(notation: str, length: str, stretches: bool, truss: bool) -> Analysis:
    """A clamped bar with the notation's letters for its ends."""
    a, b = NOTATIONS[notation].ends
    bar = {"nodes": [a, b], "EI": "EI", "truss": truss, **({"EA": "EA"} if stretches else {})}
    tables = {"nodes": {a: [0, 0], b: [length, 0]}, "supports": dict.fromkeys((a, b), "fixed"), "bars": {"AB": bar}}
    return analyse(read_model({**tables, "notation": notation}), True, Options("matrix", fractions=True))


def relative_factor(model: Model, mu: Expr) -> Expr:
    """μ/2E. Bažant's relative stiffnesses k = μJ/s are those of the frame with E replaced by μ/2."""
    moduli = {bar.E for bar in model.bars.values() if bar.EIz is not RIGID}
    if len(moduli) != 1 or None in moduli:
        raise ModelError(
            "Relative stiffnesses need one modulus E for all bars. Give E with I or a section, or leave out mu."
        )
    if not all(load.is_force for load in model.loads):
        raise ModelError("Settlement, temperature and misfit need the true stiffnesses. Leave out mu.")
    return mu / (sympy.Integer(2) * moduli.pop())


def in_relative_stiffnesses(analysis: Analysis, factor: Expr) -> Analysis:
    """Every stiffness times the factor, which leaves the forces as they are."""

    def scaled(value: Expr | None) -> Any:
        return value if value is None or value is RIGID else value * factor

    model = analysis.model
    bars = {
        name: replace(
            bar,
            **{key: scaled(getattr(bar, key)) for key in ("EIz", "EIy", "GJ", "GJ_rounded", "EA", "GAs", "E", "G")},
            joints={node: scaled(spring) for node, spring in bar.joints.items()},
            steps=tuple((at, scaled(EI)) for at, EI in bar.steps),
        )
        for name, bar in model.bars.items()
    }
    supports = {
        node: replace(s, springs={key: scaled(k) for key, k in s.springs.items()}) for node, s in model.supports.items()
    }
    return analyse(replace(model, bars=bars, supports=supports), analysis.field.exact, analysis.options)
