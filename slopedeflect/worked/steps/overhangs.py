"""Overhangs by statics, and the moments that are then known at pinned ends."""

from collections.abc import Iterator

from ...bars.member import Member
from ...calculation.quantities import EQUATION, MOMENT, TENSION
from ...model.places import Freedom, Whole
from ...typeset.document import Block
from ...virtual_work.equation import PASSED
from ..page import Page, formulas


def overhangs(page: Page) -> Iterator[Block]:
    found = page.linkage.shortcuts
    for member, tip in found.overhangs:
        yield from _overhang(page, member, tip) if page.in_half(Whole(member.name)) else ()
    for node, (member, _) in found.pinned.items():
        known = (x for x in page.lines.of(EQUATION, step="overhangs") if x.place.bar == member.name and x.value)
        known = (line for line in known if page.in_half(line.place))
        why = "overhangs.balance" if found.hanging_from(node) else "overhangs.couple"
        yield from formulas((page.worked(line, MOMENT) for line in known), page.say(why, node=node, bar=member.name))


def _overhang(page: Page, member: Member, tip: int) -> Iterator[Block]:
    name, root = member.name, member.nodes[1 - tip]
    own = (line for line in page.lines.of(MOMENT, TENSION, step="overhangs") if line.place.bar == name)
    shown = (line for line in own if line.value or (line.quantity is MOMENT and line.place.end != tip))
    yield from formulas(
        map(page.worked, shown), page.say("overhangs.moments", bar=name, root=root, tip=member.nodes[tip])
    )
    if page.linkage.sways or Freedom(root, "x") not in page.linkage.motion:  # the root sways, or is another's tip
        passed = (line for line in page.lines.of(PASSED, mark=None) if line.place.bar == name and line.value)
        yield from formulas(map(page.worked, passed), page.say("overhangs.force", root=root))
