"""Which rotations and sways are unknown, and why the others are not."""

from collections.abc import Iterator

from ...typeset.document import Block, Inline, Picture
from ...typeset.tree import Letter
from ...virtual_work.structure import Freedom
from ..working import Working, formulas

MOST_NAMED = 12


def linkage_picture(w: Working) -> Block:
    from ...drawing import plot_solution

    caption = w.words("unknowns.linkage", len(w.view.linkage.sways))
    return Picture("linkage", caption, lambda: plot_solution(w.view, "linkage", wording=w.wording))


def tied_rotations(w: Working) -> list[Freedom]:
    """Node rotations that are no unknowns and yet not zero: a support turns, or a rigid bar ties them to others."""
    motion = w.view.linkage.motion
    return [key for key in w.method.freedoms if key.turns and key not in w.view.letters and motion[key] and not key.bar]


def _shortcuts(w: Working) -> list[Inline]:
    found, members = w.method.shortcuts, w.structure.members.values()
    sentences = []
    if found.overhangs:
        sentences.append(w.words("unknowns.overhangs", **w.names(member.name for member, _ in found.overhangs)))
    if found.pinned:
        sentences.append(w.words("unknowns.pinned", **w.names(found.pinned)))
    hinged = [(member, node) for member in members for node in member.nodes if node in member.bar.hinges]
    if hinged:
        ends = w.words.listed(
            w.words("unknowns.end", bar=member.name, node=node) for member, node in hinged[:MOST_NAMED]
        )
        key = "unknowns.hinges" if w.method.uses_shortcuts else "unknowns.own_rotations"
        sentences.append(w.words(key, len(hinged), ends=(*ends, "…") if len(hinged) > MOST_NAMED else ends))
    if rigid := [name for (name, _), law in w.method.laws.items() if law.locks]:
        sentences.append(w.words("unknowns.rigid", **w.names(rigid)))
    return sentences


def _rotations(w: Working) -> Inline:
    rotations = w.view.linkage.rotations
    if not rotations:
        return w.words("unknowns.no_rotations")
    if len(rotations) > MOST_NAMED:
        return w.words("unknowns.many_rotations", len(rotations))
    letters = w.words.listed((w.view.letters[key] for key in rotations), conjunction=False)
    return w.words("unknowns.rotations", **w.names(key.node for key in rotations), letters=letters)


def _sways(w: Working) -> list[Inline]:
    view, sways = w.view, w.view.linkage.sways
    if not sways:
        return [w.words("unknowns.no_other_sways" if w.method.shortcuts.overhangs else "unknowns.no_sways")]
    stretch = any(not member.rods["N"].rigid for member in w.method.members)
    why = w.words("unknowns.free_stretching" if stretch else "unknowns.free", len(sways))
    if len(sways) > MOST_NAMED:
        return [why, w.words("unknowns.many_sways", first=Letter("Δ", "1"), last=Letter("Δ", str(len(sways))))]
    places = [
        w.words("unknowns.place", bar=view.tags[key], node=sway.node, way=way(w, sway.axis, sway.sign))
        for key, sway in sways.items()
    ]
    letters = w.words.listed(view.letters[key] for key in sways)
    return [why, w.words("unknowns.sways", len(sways), places=w.words.listed(places), letters=letters)]


def way(w: Working, axis: str, sign: int) -> Inline:
    if w.model.space:
        return w.words("ways.along", axis=Letter(axis) if sign > 0 else -Letter(axis))
    return w.words("ways." + {"x": ("left", "right"), "y": ("down", "up")}[axis][sign > 0])


def unknowns(w: Working) -> Iterator[Block]:
    view = w.view
    if shortcuts := _shortcuts(w):
        yield w.sentences(*shortcuts)
    if not w.method.members:
        yield w.say("unknowns.none")
        return
    count = w.words("unknowns.count", len(view.letters)) if view.letters else w.words("unknowns.none")
    yield w.sentences(_rotations(w), *_sways(w), count)
    if view.linkage.sways and not w.brief:
        yield linkage_picture(w)
    if tied := tied_rotations(w)[: 2 * MOST_NAMED]:
        yield w.say("unknowns.tied", len(tied))
        forms = ((w.lettering.rotation(key), view.linkage.motion[key]) for key in tied)
        yield from formulas(
            w.line(letter, w.style.linear(view.shown(form, sign), view.letters)) for (letter, sign), form in forms
        )
