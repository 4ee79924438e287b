"""The rotations and deflections that the shortcuts left out, now that the end moments are known."""

from collections.abc import Collection, Iterator
from itertools import groupby

from ...bars.flexibility import special_rotation
from ...bars.gehler_equation import rotation_from_chord
from ...calculation.lines import Line
from ...calculation.quantities import FIXED_END, ROTATION, STIFFNESS
from ...model.places import Freedom
from ...typeset.document import Block, Display, Inline
from ...typeset.tree import Letter, equal
from ..page import Page, formulas


def _not_shown_yet(page: Page, lines: list[Line]) -> Iterator[Line]:
    """An overhang had no part in the equations, so its stiffness and its fixed-end moments come only now."""
    for each in (each for line in lines for each in line.inputs if each.quantity in (STIFFNESS, FIXED_END)):
        if each.value and not page.is_determinate:
            yield from (*_not_shown_yet(page, [each]), each)


def rotation_formulas(page: Page, plain: Collection[bool]) -> Iterator[Inline]:
    """For prismatic bars, for the others, or for both."""
    general = page.general
    for key, rule in (("plain", rotation_from_chord), ("special", special_rotation)):
        yield page.when(
            (key == "plain") in plain,
            f"recovered.{key}",
            formula=equal(general.turns[0], general(rule)),
            psi=general.psi,
        )


def recovered(page: Page) -> Iterator[Block]:
    general, found = page.general, page.linkage.shortcuts
    lines = [
        line for line in page.lines.in_step("recovered") if line.is_result and (line.value or line.quantity is ROTATION)
    ]
    lines = [line for line in lines if not page.in_truss_bar(line) and page.in_half(line.place)]
    if page.brief or not lines:
        return
    overhang_at = {
        key: (m.name, m.nodes[1 - tip], m.nodes[tip])
        for m, tip in found.overhangs
        for key in ((m.name, ""), ("", m.nodes[tip]))
    }
    ends = [
        *found.pinned.values(),
        *found.overhangs,
        *((m, 0) for m in page.members.values() if m.is_hinged(0) or m.is_hinged(1) if not m.bar.truss),
    ]
    ends += [(member, 0) for member in page.linkage.members if any(x.place in page.linkage.rotations for x in lines)]
    plain = {each.plain for member, _ in ends for each in member.bending.values()}
    is_known = page.is_determinate and bool(page.analysis.unknowns)  # the formula came with the equations of fit
    yield page.sentences(
        page.words(
            "recovered.likewise" if is_known else "recovered.determinate" if page.is_determinate else "recovered.why"
        ),
        *(() if is_known else rotation_formulas(page, plain)),
        page.when(any(m.stretches for m, _ in found.overhangs), "recovered.stretch", e=Letter("e")),
    )

    def shown(line: Line) -> Display:
        """At a hinge, the node turns with the one bar that is joined to it, unless that is by a spring."""
        node = line.place.node if isinstance(line.place, Freedom) and line.quantity is ROTATION else ""
        is_hinge = node in found.pinned and any(m.is_hinged(end) for m, end in page.structure.ends[node])
        is_shared = is_hinge and node not in found.pinned[node][0].bar.joints
        letters = [Letter(page.notation.rotation, page.lettering.end(*found.pinned[node]))] if is_shared else []
        return page.ending_in(line, page.pen.letter(line), *letters, page.pen.in_numbers(line))

    def overhang_of(line: Line) -> tuple[str, str, str] | None:
        return overhang_at.get((line.place.bar, "" if line.place.bar else line.place.node))

    for overhang, group in groupby(lines, overhang_of):
        own = list(group)
        if overhang:
            yield page.say("recovered.overhang", bar=overhang[0], root=overhang[1], tip=overhang[2], psi=general.psi)
        yield from formulas(map(shown, dict.fromkeys([*(_not_shown_yet(page, own) if overhang else ()), *own])))
