"""The Williot motions: how far each node moves and each chord turns, in each unit sway and under imposed movements."""

from collections.abc import Iterator
from functools import partial

from ...bars.gehler_equation import deflection_gap
from ...calculation.lines import Line
from ...calculation.quantities import CHORD, DEFLECTION_GAP, LENGTHENING
from ...loads.kinds import Misfit, thermal_growth
from ...model.places import Freedom
from ...typeset.document import Block, Inline, Picture
from ...typeset.tree import ONE, Letter, Minus, equal
from ...virtual_work import williot
from ...virtual_work.williot import IMPOSED, MOVE, UNIT_CHORD, UNIT_LENGTHENING
from ..language import inline
from ..page import Page, formulas
from .unknowns import end_of, way

MOST_PICTURES = 6


def movements(page: Page, mark: str) -> Inline:
    """Where the nodes go in one motion, in words."""
    parts: dict[str, list[Inline]] = {}
    slips = []
    for line in (line for line in page.lines.of(MOVE, mark=mark) if line.value and not line.place.turns):
        amount, key = page.value(line), line.place
        size, sign = (amount.of, -1) if isinstance(amount, Minus) else (amount, 1)
        how = inline(size, " ", way(page, key, sign))
        if key.slips:
            slips.append(page.words("chords.slides", end=end_of(page, key.bar, key.node), how=how))
        else:
            parts.setdefault(key.node, []).append(how)
    alike: dict[Inline, list[str]] = {}
    for node, each in parts.items():
        alike.setdefault(page.words.listed(each), []).append(node)
    moves = (page.words("chords.moves", **page.names(nodes), how=how) for how, nodes in alike.items())
    return page.sentences(*moves, *slips).parts


def kept_lengths(page: Page, mark: str) -> list[Line]:
    """The lengthenings of the sloping bars that cannot stretch, which are the reason for the movements."""
    lines = page.lines.of(UNIT_LENGTHENING, mark=mark)
    return [] if page.brief else [line for line in lines if not page.members[line.place.bar].stretches]


def _matters(page: Page, strain: Line) -> bool:
    """The lengthening of a bar that stretches does, and the chord rotation of any but an unloaded truss bar."""
    loaded, kind = page.analysis.loading.bars[strain.place.bar], strain.place.kind
    if kind == "N":
        return loaded.member.stretches
    return (
        not loaded.member.bar.truss
        or loaded.is_bent(kind)
        or any(key.bar == loaded.member.name for key in page.linkage.rotations)
    )


def _motion(page: Page, key: Freedom | None, mark: str) -> Iterator[Block]:
    from ...drawing import plot_unit_sway

    sways, kept = page.linkage.sways, kept_lengths(page, mark)
    unit = ONE if key is None else equal(page.analysis.letters[key], ONE)
    start = ("imposed_held" if sways else "imposed") if key is None else "unit_among" if len(sways) > 1 else "unit"
    yield page.sentences(page.words(f"chords.{start}", sway=unit), movements(page, mark))
    yield from formulas(
        map(page.worked, kept), page.say("chords.lengths" if key else "chords.lengths_imposed", len(kept))
    )
    strains = [line for line in page.lines.of(UNIT_CHORD, UNIT_LENGTHENING, mark=mark) if line.value]
    strains = [line for line in strains if _matters(page, line)]
    yield from formulas(map(page.worked, strains), page.say("chords.turn") if kept and not page.is_truss else None)
    if not page.brief and (key is None or (key in sways and len(sways) <= MOST_PICTURES and not page.is_truss)):
        caption = page.words("chords.picture" if key else "chords.imposed_picture", sway=unit)
        yield Picture(f"sway-{mark}", caption, partial(plot_unit_sway, page.analysis, key, wording=page.wording))


def free_lengthenings(page: Page) -> Iterator[Block]:
    growth, T = Letter("λ"), Letter("T")
    if any(isinstance(load, Misfit) for load in page.model.loads):
        why = page.say("chords.misfit", e=growth)
    else:
        why = page.say("chords.growth", e=equal(growth, page.general(thermal_growth, change=T)), T=T)
    yield from formulas((page.worked(bar.growth) for bar in page.analysis.loading.bars.values() if bar.growth), why)


def chords(page: Page) -> Iterator[Block]:
    general, members = page.general, page.linkage.members
    yield from free_lengthenings(page)
    marks = {None: IMPOSED} | {key: williot.mark_of(key, x, page.notation) for key, x in page.analysis.unknowns.items()}
    motions = {
        key: mark
        for key, mark in marks.items()
        if any(x.value and not x.place.turns for x in page.lines.of(MOVE, mark=mark))
    }
    if not motions:
        return
    runs = dict(zip("xyuv", (Letter(base, axis) for base in (page.notation.length, "ρ") for axis in "xy")))
    psi = equal(general.psi, general(williot.chord_rotation, sense=page.structure.turn, **runs))
    sloping, e = any(m.is_sloping and not m.space for m in members), Letter("e")
    yield page.sentences(
        page.words("chords.why", psi=general.psi, s=general.s, e=e),
        page.when(any(member.stretches for member in members) and not page.is_truss, "chords.stretch", e=e),
        page.when(sloping, "chords.sloping", 1, psi=psi, e=general(williot.lengthening, **runs), **runs),
    )
    for key, mark in motions.items():
        yield from _motion(page, key, mark)
    yield from formulas(
        (page.result(line) for line in page.lines.of(CHORD, LENGTHENING) if line.value and _matters(page, line)),
        page.say("chords.totals"),
    )
    why = page.say("chords.deflections", gap=equal(general.gap, general(deflection_gap)), a=Letter("a"))
    yield from formulas(
        (page.result(line) for line in page.lines.of(DEFLECTION_GAP) if line.value and _matters(page, line)), why
    )
