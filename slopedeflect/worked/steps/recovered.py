"""The rotations and deflections that the shortcuts left out, now that the end moments are known."""

from collections.abc import Iterator

from ...algebra.field import Scalar
from ...bars.member import Action, Member
from ...results.sways import chord_form
from ...typeset.document import Block, Display
from ...typeset.tree import ZERO, Bracket, Letter, Math, Ratio, equal, negated, product, total, whole
from ...virtual_work.structure import Freedom
from ..working import Working, formulas
from .bar_formula import General, grouped
from .chords import psi_letter
from .end_moments import turn_letter
from .pieces import signed


def _from_chord(w: Working, member: Member, end: int) -> Math:
    """φ − ψ at one end, in numbers."""
    span, turn, view = member.spans["z"], w.lettering.turn, w.view
    moments = [view.moment(Action(member.name, "z", each)) for each in (end, 1 - end)]
    if span.plain:
        near, far = (
            total(
                [
                    w.put(w.lettering.moment(Action(member.name, "z", each)), moment),
                    negated(
                        grouped(
                            w.data(
                                span.table_moments[each] * turn
                                + span.curvature * w.field.of(span.EI) * (-turn if each else turn)
                            )
                        )
                    ),
                ]
            )
            for each, moment in zip((end, 1 - end), moments)
        )
        top = total([product(whole(2), near), negated(grouped(far))])
        return top if top == whole(0) else product(Ratio(w.data(span.length), product(whole(6), w.given(span.EI))), top)
    f = span.flexibility[end]
    joint = span.joints[end]
    terms = [product(w.result(each), w.result(moment)) for each, moment in zip((f[end] + joint, f[1 - end]), moments)]
    return total([*terms, w.result(span.free_rotations[end] * turn)])


def _psi(w: Working, member: Member) -> Scalar:
    psi = w.structure.chord_rotation(member, "z").at(w.view.state.moved) * w.lettering.turn
    return w.view.state.cleaned(psi, "rotation")


def _end_rotation(w: Working, member: Member, end: int) -> Display:
    node, action = member.nodes[end], Action(member.name, "z", end)
    hinged = node in member.bar.hinges
    letter = turn_letter(w, action) if hinged else w.lettering.movement(Freedom(node, "rz"))
    value = w.view.end_rotation(action) if hinged else w.view.movement(Freedom(node, "rz"))
    psi = _psi(w, member)
    return w.outcome(letter, total([w.result(psi), _from_chord(w, member, end)]), value=value, kind="rotation")


def _overhang(w: Working, member: Member, tip: int) -> Iterator[Display]:
    view, root = w.view, member.nodes[1 - tip]
    turned, psi = view.movement(Freedom(root, "rz")), _psi(w, member)
    yield w.line(
        psi_letter(w, member, "z"),
        total([w.result(turned), negated(grouped(_from_chord(w, member, 1 - tip)))]),
        w.result(psi),
    )
    yield _end_rotation(w, member, tip)
    stretch = member.rods["N"].strain(view.state.forces[Action(member.name, "N")])
    if stretch and not (rod := member.rods["N"]).rigid:
        mean = Ratio(
            product(w.result(view.state.forces[Action(member.name, "N")]), w.data(rod.reduced_length)),
            w.given(rod.rigidity),
        )
        formula = Letter("N", "m") * w.s / Letter("EA") + (Letter("λ") if rod.growth else ZERO)
        yield w.line(Letter("e", member.name), formula, mean + w.data(rod.growth), w.result(stretch))
    for i, axis in enumerate("xy"):
        key, sign = Freedom(member.nodes[tip], axis), w.lettering.sign(axis) * (1 if tip else -1)
        arm = member.spans["z"].across[i] * member.length * w.lettering.turn
        terms = [product(w.data(arm), w.result(psi)), product(w.data(member.axes[0][i]), w.result(stretch))]
        if value := view.movement(key):
            numbers = total([w.result(view.movement(Freedom(root, axis))), *(signed(term, sign) for term in terms)])
            yield w.outcome(w.lettering.movement(key), numbers, value=value, kind="length")


def recovered(w: Working) -> Iterator[Block]:
    found = w.method.shortcuts
    if w.brief or not w.method.uses_shortcuts:
        return
    if w.model.space:
        keys = [key for key in w.structure.freedoms if key not in w.view.linkage.motion and w.view.movement(key)]
        if keys:
            yield w.say("recovered.space")
            kinds = {key: "rotation" if key.turns else "length" for key in keys}
            yield from formulas(
                w.outcome(w.lettering.movement(key), value=w.view.movement(key), kind=kinds[key]) for key in keys
            )
        return
    ends = [
        *found.pinned.values(),
        *((m, end) for m in w.method.members for end, node in enumerate(m.nodes) if node in m.bar.hinges),
    ]
    if not (ends or found.overhangs):
        return
    general = General(w)
    near, far = (Bracket(moment - fixed) for moment, fixed in zip(general.moments, general.fixed))
    formula = equal(general.near, general.psi + Ratio(w.s, 6 * Letter("EI")) * Bracket(2 * near - far, square=True))
    spans = [member.spans["z"] for member, _ in (*ends, *found.overhangs)]
    if any(span.plain for span in spans):
        yield w.say("recovered.why", psi=general.psi, fixed=general.fixed[0])
        yield from formulas([Display(formula)])
    if not all(span.plain for span in spans):
        f = Letter("f", "aa") * general.moments[0] + Letter("f", "ab") * general.moments[1]
        yield w.say("recovered.special", formula=equal(general.near, general.psi + f + Letter("α", "a")))
    chords = [(member, chord_form(w.view, member, "z")) for member in dict.fromkeys(member for member, _ in ends)]
    yield from formulas(
        w.line(
            psi_letter(w, member, "z"), w.with_values(form, w.view.values, w.view.letters), w.result(_psi(w, member))
        )
        for member, form in chords
        if form.terms
    )
    yield from formulas(_end_rotation(w, member, end) for member, end in ends)
    for member, tip in reversed(found.overhangs):
        span = member.spans["z"]
        stretches = not member.rods["N"].rigid and w.view.state.forces[Action(member.name, "N")]
        yield w.sentences(
            w.words(
                "recovered.overhang",
                bar=member.name,
                root=member.nodes[1 - tip],
                tip=member.nodes[tip],
                psi=general.psi,
            ),
            w.words("recovered.stretch", N=Letter("N", "m"), e=Letter("e")) if stretches else (),
        )
        fixed = [w.lettering.fixed_end(Action(member.name, "z", end)) for end in (0, 1)]
        if span.plain and any(span.clamped):
            yield from formulas(
                w.line(letter, w.result(value * w.lettering.turn)) for letter, value in zip(fixed, span.clamped)
            )
        yield from formulas(_overhang(w, member, tip))
