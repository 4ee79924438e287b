"""The fictitious support bars and their Williot motions, as results."""

from collections.abc import Mapping
from typing import NamedTuple

from ..algebra.field import Expr, Scalar
from ..algebra.linear import Linear
from ..bars.member import Member
from ..virtual_work.structure import Freedom
from .view import View


class FictitiousBar(NamedTuple):
    """The motion is that for a lengthening of 1, with every other unknown zero."""

    name: str  # I, II, ...
    place: str  # as under `sways` in a model file
    symbol: Expr
    translations: Mapping[str, tuple[Expr, ...]]  # of the nodes that move, along the global axes
    chord_rotations: Mapping[str, Expr]  # of the bars that turn, in the notation's sign; in space keyed "8,x"


def chord_form(view: View, member: Member, plane: str) -> Linear:
    """ψ in terms of the unknowns, in the notation's signs."""
    form = view.structure.chord_rotation(member, plane).substituted(view.linkage.motion)
    return view.shown(form, view.lettering.axis(member, plane)[1])


def translations(view: View, sway: Freedom | None) -> dict[str, tuple[Scalar, ...]]:
    """Where the nodes of the linkage go in one unit sway; with None, under settlement, temperature and misfit."""
    motion, zero = view.linkage.motion, view.field.zero
    forms = {n: [motion[Freedom(n, a)] for a in view.model.axes] for n in view.model.nodes if Freedom(n, "x") in motion}
    return {
        n: tuple(f.constant if sway is None else f.terms.get(sway, zero) for f in parts) for n, parts in forms.items()
    }


def fictitious_bars(view: View) -> tuple[FictitiousBar, ...]:
    chords = {
        ",".join(filter(None, (member.name, view.lettering.axis(member, plane)[0]))): chord_form(view, member, plane)
        for member in view.method.members
        for plane in member.spans
    }
    return tuple(
        FictitiousBar(
            view.tags[key],
            f"{sway.node}:{'-' * (sway.sign < 0)}{sway.axis}",
            view.symbols[key],
            {node: tuple(map(view.expr, move)) for node, move in translations(view, key).items() if any(move)},
            {name: view.expr(form.terms[key]) for name, form in chords.items() if key in form.terms},
        )
        for key, sway in view.linkage.sways.items()
    )
