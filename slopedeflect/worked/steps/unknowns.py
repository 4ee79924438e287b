"""Which rotations and sways are unknown, and why the others are not."""

from collections.abc import Iterator

from ...bars.member import Member
from ...model.parts import AXES, RIGID
from ...model.places import SLIPS, Freedom
from ...typeset.document import Block, Inline
from ...typeset.tree import Letter
from ...virtual_work.construction import MOVE
from ...virtual_work.linkage import Linkage
from ...virtual_work.williot import IMPOSED, TIED
from ..page import Page, formulas
from .symmetry import symmetry

MOST_NAMED = 12
MOST_PICTURES = 3


def rigid_bars(page: Page) -> list[str]:
    held = (action for condition in page.linkage.conditions for action in condition.weights)
    names = dict.fromkeys(action.bar for action in held if action.kind in page.members[action.bar].bending)
    return [name for name in names if not page.members[name].bar.truss]


def end_of(page: Page, bar: str, node: str) -> Inline:
    return page.words("unknowns.end", bar=bar, node=node) if bar else (node,)


def releases(page: Page) -> Iterator[Inline]:
    """What sets some bars apart from those that are rigidly joined or plainly hinged."""
    trusses = [name for name, bar in page.model.bars.items() if bar.truss]
    yield page.when(trusses and not page.is_truss, "unknowns.truss_bars", **page.names(trusses))
    for name, member in page.members.items():
        for node, kind in sorted(member.bar.releases):
            letter = Letter("M", f"{kind}′") if kind in "yz" else Letter(kind[0], kind[1:] + "′" * len(kind[1:]))
            yield page.words(
                f"unknowns.{'released' if kind in 'yzT' else 'slides'}", end=end_of(page, name, node), force=letter
            )


def shortcuts(page: Page) -> list[Inline]:
    found, rigid = page.linkage.shortcuts, rigid_bars(page)
    hinged = [
        (name, node)
        for name, bar in page.model.bars.items()
        for node in bar.nodes
        if node in bar.hinges and not (bar.truss and (found.wanted or bar.EIz is RIGID))
    ]
    ends = page.words.listed(end_of(page, *each) for each in hinged[:MOST_NAMED])
    ends += ("…",) * (len(hinged) > MOST_NAMED)
    return [
        page.when(found.overhangs, "unknowns.overhangs", **page.names(member.name for member, _ in found.overhangs)),
        page.when(found.pinned, "unknowns.pinned", **page.names(found.pinned)),
        page.when(
            hinged,
            "unknowns.hinges" if found.wanted and not found.kept else "unknowns.own_rotations",
            len(hinged),
            ends=ends,
        ),
        page.when(rigid, "unknowns.rigid", **page.names(rigid)),
        *releases(page),
    ]


def _rotations(page: Page) -> Inline:
    rotations = page.linkage.rotations
    if not 0 < len(rotations) <= MOST_NAMED:
        return page.words("unknowns.many_rotations" if rotations else "unknowns.no_rotations", len(rotations))
    letters = page.words.listed((page.analysis.letters[key] for key in rotations), conjunction=False)
    return page.words("unknowns.rotations", **page.names(key.node for key in rotations), letters=letters)


def sliding(page: Page) -> Iterator[Inline]:
    """The sways as movements of the nodes, with no word of fictitious bars."""
    for key, sway in page.linkage.sways.items():
        moves = page.lines.of(MOVE, mark=page.analysis.unknowns[key].tag)
        own = next(line for line in moves if line.place == key)
        alike = (x.place for x in moves if x.place.component == key.component and not x.value - own.value)
        names = page.names(place.node for place in alike)
        names |= {"names": end_of(page, key.bar, key.node)} if key.bar else {}
        yield page.words(
            "unknowns.slides_by", **names, way=way(page, key, sway.sign), letter=page.analysis.letters[key]
        )


def sways(page: Page) -> list[Inline]:
    sways, letters = page.linkage.sways, [page.analysis.letters[key] for key in page.linkage.sways]
    if not sways:
        if page.mirror and Linkage(page.structure, page.linkage.shortcuts).sways:
            return [page.words("symmetry.no_sways")]
        is_plain = not (page.linkage.shortcuts.overhangs or page.lines.of(MOVE, mark=IMPOSED))
        return [page.words("unknowns.no_sways" if is_plain else "unknowns.no_free_sways")]
    if getattr(page.analysis.method, "cuts", None) and len(sways) <= MOST_NAMED:
        return list(sliding(page))
    stretch = any(member.stretches for member in page.linkage.members)
    why = page.words(
        "unknowns.free_half"
        if page.mirror and not page.mirror.is_flat
        else "unknowns.free_stretching"
        if stretch
        else "unknowns.free",
        len(sways),
    )
    if len(sways) > MOST_NAMED:
        return [why, page.words("unknowns.many_sways", first=letters[0], last=letters[-1])]
    places = page.words.listed(
        page.words(
            "unknowns.slip" if key.slips else "unknowns.place",
            bar=page.analysis.unknowns[key].tag,
            node=end_of(page, key.bar, key.node),
            way=way(page, key, sway.sign),
        )
        for key, sway in sways.items()
    )
    return [why, page.words("unknowns.sways", len(sways), places=places, letters=page.words.listed(letters))]


def way(page: Page, key: Freedom, sign: int) -> Inline:
    """The direction of a translation, or of a slip."""
    return own_way(page, page.members[key.bar], key.component, sign) if key.slips else _way(page, key.component, sign)


def own_way(page: Page, member: Member, movement: str, sign: int) -> Inline:
    """That of a bar's own "u", "v" or "w", which may follow a global axis."""
    own = SLIPS.index(movement)
    if aligned := member.global_axis(member.axes[own]):
        return _way(page, aligned[0], sign * aligned[1])
    return page.words("ways.along", axis=sign * Letter(AXES[own], sup="′"))


def _way(page: Page, axis: str, sign: int) -> Inline:
    if page.model.space:
        return page.words("ways.along", axis=sign * Letter(axis))
    return page.words("ways." + {"x": ("left", "right"), "y": ("down", "up")}[axis][sign > 0])


def unknowns(page: Page) -> Iterator[Block]:
    count = len(page.analysis.unknowns)
    counted = page.words("unknowns.count" if count else "unknowns.none", count)
    if page.is_truss and not page.linkage.rotations:
        moving = sways(page) if count else [page.words("unknowns.still")]
        yield page.sentences(page.words("unknowns.truss"), *symmetry(page), *moving)
    else:
        moving = [_rotations(page), *sways(page)] if page.linkage.members else []
        yield page.sentences(*symmetry(page), *shortcuts(page), *moving, counted)
    yield from figures(page)


def figures(page: Page) -> Iterator[Block]:
    sways = page.linkage.sways
    if page.mirror and not (page.brief or page.mirror.is_flat):
        yield page.figure("half", page.words("symmetry.picture"), ())
    if sways and not (page.brief or getattr(page.analysis.method, "cuts", None) or has_motion_pictures(page)):
        yield page.figure("linkage", page.words("unknowns.linkage", len(sways)), ())
    tied = [x for x in page.lines.of(TIED) if isinstance(x.place, Freedom) and x.value and page.in_half(x.place)]
    yield from formulas(map(page.result, tied[: 2 * MOST_NAMED]), page.say("unknowns.tied", len(tied)))


def has_motion_pictures(page: Page) -> bool:
    """Each unit sway gets a figure, unless there are many, or each moves only its own node."""
    return len(page.linkage.sways) <= MOST_PICTURES and not (page.brief or page.is_truss or moves_singly(page))


def moves_singly(page: Page) -> bool:
    """As where all bars stretch. Nothing need then be derived."""
    marks = (page.analysis.unknowns[key].tag for key in page.linkage.sways)
    alone = all(sum(page.in_half(line.place) for line in page.lines.of(MOVE, mark=mark)) == 1 for mark in marks)
    return alone and any(member.stretches for member in page.linkage.members)
