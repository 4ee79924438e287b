"""Bažant's relative stiffnesses k = μJ/s: the frame with E replaced by μ/2, which has the same forces."""

from collections.abc import Iterator
from dataclasses import replace

from ..algebra.field import Expr
from ..errors import ModelError
from ..methods.analysis import analyse
from ..model.parts import RIGID, Misfit, Model, Settlement, Temperature
from ..results.view import View
from ..typeset.document import Block
from ..typeset.tree import Letter, Ratio, equal
from .working import Working


def modulus(model: Model) -> Expr:
    moduli = {bar.E for bar in model.bars.values() if bar.EIz is not RIGID}
    if len(moduli) != 1 or None in moduli:
        raise ModelError(
            "Relative stiffnesses need one modulus E for all bars. Give E with I or a section, or leave out mu."
        )
    if any(isinstance(load, (Settlement, Temperature, Misfit)) for load in model.loads):
        raise ModelError("Settlement, temperature and misfit need the true stiffnesses. Leave out mu.")
    return moduli.pop()


def relative_view(view: View, mu: Expr) -> View:
    model = view.model
    factor = mu / (2 * modulus(model))

    def scaled(value: Expr | None) -> Expr:
        return value if value is None or value is RIGID else value * factor

    bars = {
        name: replace(
            bar,
            **{key: scaled(getattr(bar, key)) for key in ("EIz", "EIy", "GJ", "GJ_rounded", "EA", "GAs", "E")},
            joints={node: scaled(spring) for node, spring in bar.joints.items()},
            steps=tuple((at, scaled(EI)) for at, EI in bar.steps),
        )
        for name, bar in model.bars.items()
    }
    supports = {
        node: replace(support, springs={key: scaled(k) for key, k in support.springs.items()})
        for node, support in model.supports.items()
    }
    analysis = analyse(replace(model, bars=bars, supports=supports), view.field.exact, view.analysis.recipe)
    return type(view)(analysis, view.notation.name, view.fractions, {})


def relative_note(w: Working, true: Working, mu: Expr) -> Iterator[Block]:
    letter, J, E = Letter("μ"), Letter("J"), Letter("E")
    factor = true.data(true.field.of(mu / (2 * modulus(true.model))))
    yield w.say(
        "stiffness.relative",
        k=equal(Letter("k"), letter * J / w.s),
        twist=equal(Letter("k", sup="′"), Ratio(Letter("G"), 2 * E) * (letter * J / w.s)),
        mu=equal(letter, w.given(mu)),
        E=equal(E, letter / 2),
        factor=equal(Ratio(letter, 2 * E), factor),
    )
