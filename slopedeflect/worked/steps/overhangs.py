"""Overhangs by statics, and the moments that are then known at pinned ends."""

from collections.abc import Iterator

from ...algebra.field import Scalar
from ...bars.member import Action, Member
from ...model.parts import AXES
from ...typeset.document import Block, Display
from ...typeset.tree import Letter, Math, product, total
from ...virtual_work.structure import Freedom
from ..working import Working, formulas
from .pieces import global_pieces, pieces, signed


def known_moment(w: Working, action: Action) -> Scalar:
    form = w.view.moment_form(action)
    assert form is not None
    return form.constant


def passed_forces(w: Working, node: str, axis: str) -> list[Scalar]:
    """What each overhang that hangs on the node passes to it, along a global axis."""
    found = w.method.shortcuts
    roots = [(member, 1 - end) for member, end in found.overhangs if member.nodes[1 - end] == node]
    return [-member.end_forces(found.known)[root][AXES.index(axis)] for member, root in roots]


def _end_couple(w: Working, action: Action) -> Math:
    """The moment on an end whose node holds nothing else but a couple and overhangs."""
    member = w.structure.members[action.bar]
    node, turn = member.nodes[action.end], w.view.sign_of(action)
    direction = member.axes[0] if action.kind == "T" else member.spans[action.kind].normal
    terms = [
        product(w.data(w.structure.loads[key] * turn), w.data(part))
        for key, part in w.structure.component(node, direction, turning=True).terms.items()
        if key in w.structure.loads
    ]
    for other, tip in w.method.shortcuts.overhangs:
        for root in w.view.end_actions(other) if other.nodes[1 - tip] == node else ():
            axis = other.axes[0] if root.kind == "T" else other.spans[root.kind].normal
            cosine = sum(a * b for a, b in zip(axis, direction)) * turn * w.view.sign_of(root)
            if root.end != tip and not w.is_zero(cosine):
                terms.append(product(w.data(-cosine), w.result(known_moment(w, root))))
    return total(terms)


def _root_moment(w: Working, member: Member, tip: int, kind: str) -> Math:
    turn = w.lettering.axis(member, kind)[1]
    terms = [signed(w.result(known_moment(w, Action(member.name, kind, tip))), -1)]
    if kind == "T":
        return total([*terms, *(signed(piece.math, -turn) for piece in pieces(w, member, member.rods["T"].loads))])
    span, root, node = member.spans[kind], w.field.zero if tip else member.length, member.nodes[tip]
    for piece in pieces(w, member, span.loads):
        terms.append(signed(piece.math if piece.turns else product(piece.math, w.data(piece.at - root)), -turn))
    for axis, part in zip(AXES, span.across):
        force = w.method.shortcuts.loads.get(Freedom(node, axis))
        if force and not w.is_zero(part):
            terms.append(product(w.data(force), w.data(part * member.length * (-turn if tip else turn))))
    return total(terms)


def _passed(w: Working, member: Member, tip: int) -> Iterator[Display]:
    for i, axis in enumerate(w.model.axes):
        value = -member.end_forces(w.method.shortcuts.known)[1 - tip][i]
        at_tip = w.method.shortcuts.loads.get(Freedom(member.nodes[tip], axis), w.field.zero)
        if w.view.state.cleaned(value, "force"):
            loads = total([*(piece.math for piece in global_pieces(w, member, axis)), w.data(at_tip)])
            yield w.outcome(Letter("F", f"{member.name},{axis}"), loads, value=value, kind="force")


def overhangs(w: Working) -> Iterator[Block]:
    found, moment = w.method.shortcuts, w.lettering.moment
    roots = {member.nodes[1 - tip] for member, tip in found.overhangs}
    for member, tip in found.overhangs:
        root = member.nodes[1 - tip]
        yield w.say("overhangs.moments", bar=member.name, root=root, tip=member.nodes[tip])
        lines = []
        for action in (action for action in w.view.end_actions(member) if action.end == tip):
            other = action._replace(end=1 - tip)
            if value := known_moment(w, action):
                lines.append(w.outcome(moment(action), _end_couple(w, action), value=value, kind="moment"))
            lines.append(
                w.outcome(
                    moment(other),
                    _root_moment(w, member, tip, action.kind),
                    value=known_moment(w, other),
                    kind="moment",
                )
            )
        yield from formulas(lines)
        if (w.view.linkage.sways or root in found.tips) and (passed := list(_passed(w, member, tip))):
            yield w.say("overhangs.force", root=root)
            yield from formulas(passed)
    for node, (member, end) in found.pinned.items():
        actions = [action for action in w.view.end_actions(member) if action.end == end and known_moment(w, action)]
        if actions:
            yield w.say("overhangs.balance" if node in roots else "overhangs.couple", node=node, bar=member.name)
            yield from formulas(
                w.outcome(moment(a), _end_couple(w, a), value=known_moment(w, a), kind="moment") for a in actions
            )
