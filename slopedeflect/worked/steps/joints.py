"""The joint equations: the end moments at a node balance the couple applied to it."""

from collections.abc import Iterator

from ...algebra.field import Scalar
from ...bars.member import Action
from ...results.equations import balance_line
from ...typeset.document import Block, Display
from ...typeset.tree import Equality, Math, product, total
from ...virtual_work.structure import Freedom
from ..working import Working, formulas
from .end_moments import spring_letter


def moments_at(w: Working, freedom: Freedom) -> Iterator[tuple[Action, Scalar]]:
    """The end moments that turn about the freedom's axis, each with its share, all in the notation's signs."""
    if freedom.bar:
        member = w.structure.members[freedom.bar]
        yield Action(member.name, freedom.component[1], member.nodes.index(freedom.node)), w.field.one
        return
    for member, end in w.structure.ends[freedom.node]:
        for action in (action for action in w.view.end_actions(member) if action.end == end):
            direction = member.axes[0] if action.kind == "T" else member.spans[action.kind].normal
            share = direction["xyz".index(freedom.component[1])] * w.view.sign_of(action) * w.lettering.turn
            if not w.is_zero(share) and not member.is_released(action):
                yield action, share


def couple_at(w: Working, freedom: Freedom) -> Scalar:
    return w.field.zero + w.structure.loads.get(freedom, 0) * w.lettering.turn


def is_plain_joint(w: Working, unknown: Freedom) -> bool:
    """Whether the unknown turns its own node and moves nothing else, as it does unless a rigid bar ties it."""
    return (
        unknown.turns
        and sum(unknown in form.terms for form in w.view.linkage.motion.values()) == 1
        and all(w.view.moment_form(action) is not None for action, _ in moments_at(w, unknown))
    )


def joint_line(w: Working, unknown: Freedom) -> Display:
    terms: list[Math] = [product(w.data(share), w.lettering.moment(action)) for action, share in moments_at(w, unknown)]
    terms += [spring_letter(w, unknown)] if unknown in w.structure.springs else []
    collected = balance_line(w.view, w.style, w.view.equations[unknown], w.view.tags[unknown])
    return Display(Equality((total(terms), w.data(couple_at(w, unknown)))), collected.tag, then=collected.math)


def joints(w: Working) -> Iterator[Block]:
    plain = [key for key in w.view.linkage.rotations if is_plain_joint(w, key)]
    if plain:
        loaded = any(couple_at(w, key) for key in plain)
        yield w.sentences(
            w.words("joints.couples" if loaded else "joints.balance"),
            w.words("joints.space") if w.model.space else (),
            w.words("joints.hinges") if any(key.bar for key in plain) else (),
            w.words("joints.springs") if any(key in w.structure.springs for key in plain) else (),
        )
        yield from formulas(joint_line(w, key) for key in plain)
