"""Which rotations and sways are unknown, and why the others are not."""

from collections.abc import Iterator

from ...model.places import Freedom
from ...typeset.document import Block, Inline
from ...typeset.tree import Letter
from ...virtual_work.williot import TIED
from ..page import Page, formulas

MOST_NAMED = 12


def rigid_bars(page: Page) -> list[str]:
    held = (action for condition in page.linkage.conditions for action in condition.weights)
    return list(dict.fromkeys(action.bar for action in held if action.kind in page.members[action.bar].bending))


def _shortcuts(page: Page) -> list[Inline]:
    found, rigid = page.linkage.shortcuts, rigid_bars(page)
    hinged = [
        (name, node) for name, member in page.members.items() for node in member.nodes if node in member.bar.hinges
    ]
    ends = page.words.listed(page.words("unknowns.end", bar=bar, node=node) for bar, node in hinged[:MOST_NAMED])
    ends += ("…",) * (len(hinged) > MOST_NAMED)
    return [
        page.when(found.overhangs, "unknowns.overhangs", **page.names(member.name for member, _ in found.overhangs)),
        page.when(found.pinned, "unknowns.pinned", **page.names(found.pinned)),
        page.when(hinged, "unknowns.hinges" if found.wanted else "unknowns.own_rotations", len(hinged), ends=ends),
        page.when(rigid, "unknowns.rigid", **page.names(rigid)),
    ]


def _rotations(page: Page) -> Inline:
    rotations = page.linkage.rotations
    if not 0 < len(rotations) <= MOST_NAMED:
        return page.words("unknowns.many_rotations" if rotations else "unknowns.no_rotations", len(rotations))
    letters = page.words.listed((page.analysis.letters[key] for key in rotations), conjunction=False)
    return page.words("unknowns.rotations", **page.names(key.node for key in rotations), letters=letters)


def _sways(page: Page) -> list[Inline]:
    sways, letters = page.linkage.sways, [page.analysis.letters[key] for key in page.linkage.sways]
    if not sways:
        return [page.words("unknowns.no_other_sways" if page.linkage.shortcuts.overhangs else "unknowns.no_sways")]
    stretch = any(member.stretches for member in page.linkage.members)
    why = page.words("unknowns.free_stretching" if stretch else "unknowns.free", len(sways))
    if len(sways) > MOST_NAMED:
        return [why, page.words("unknowns.many_sways", first=letters[0], last=letters[-1])]
    places = page.words.listed(
        page.words(
            "unknowns.place", bar=page.analysis.unknowns[key].tag, node=sway.node, way=way(page, sway.axis, sway.sign)
        )
        for key, sway in sways.items()
    )
    return [why, page.words("unknowns.sways", len(sways), places=places, letters=page.words.listed(letters))]


def way(page: Page, axis: str, sign: int) -> Inline:
    if page.model.space:
        return page.words("ways.along", axis=sign * Letter(axis))
    return page.words("ways." + {"x": ("left", "right"), "y": ("down", "up")}[axis][sign > 0])


def unknowns(page: Page) -> Iterator[Block]:
    count = len(page.analysis.unknowns)
    if any(shortcuts := _shortcuts(page)):
        yield page.sentences(*shortcuts)
    counted = page.words("unknowns.count" if count else "unknowns.none", count)
    yield page.sentences(*([_rotations(page), *_sways(page)] if page.linkage.members else ()), counted)
    if page.linkage.sways and not page.brief:
        yield page.figure("linkage", page.words("unknowns.linkage", len(page.linkage.sways)))
    tied = [line for line in page.lines.of(TIED) if isinstance(line.place, Freedom) and line.value][: 2 * MOST_NAMED]
    yield from formulas(map(page.result, tied), page.say("unknowns.tied", len(tied)))
