"""The Williot motions: how far each node moves and each chord turns, in each unit sway and under imposed movements."""

from collections.abc import Iterator
from functools import partial
from itertools import groupby

from ...bars.gehler_equation import deflection_gap
from ...calculation.lines import Line
from ...calculation.quantities import CHORD, DEFLECTION_GAP, LENGTHENING
from ...calculation.terms import Term, Variable
from ...loads.kinds import Misfit, thermal_growth
from ...model.places import Freedom
from ...typeset.document import Block, Display, Inline, Picture
from ...typeset.tree import ONE, Letter, Math, Minus, equal
from ...virtual_work import williot
from ...virtual_work.construction import MOVE, Reason
from ...virtual_work.williot import IMPOSED, UNIT_CHORD, UNIT_LENGTHENING
from ..language import inline
from ..page import Page, formulas
from .unknowns import end_of, has_motion_pictures, moves_singly, way


def _how(page: Page, line: Line, worked: bool = False) -> Inline:
    """How far and which way, and if it is `worked` out, from what."""
    amount = page.value(line)
    size, sign = (amount.of, -1) if isinstance(amount, Minus) else (amount, 1)
    working = sign * page.pen.in_numbers(line) if worked and not page.brief else size
    return inline(size if working == size else equal(working, size), " ", way(page, line.place, sign))


def _plainly(page: Page, lines: list[Line]) -> Iterator[Inline]:
    parts: dict[str, list[Inline]] = {}
    for line in (line for line in lines if not line.place.slips):
        parts.setdefault(line.place.node, []).append(_how(page, line))
    alike: dict[Inline, list[str]] = {}
    for node, each in parts.items():
        alike.setdefault(page.words.listed(each), []).append(node)
    yield from (page.words("chords.moves", **page.names(sorted(nodes)), how=how) for how, nodes in alike.items())
    for line in (line for line in lines if line.place.slips):
        yield page.words("chords.slides", end=end_of(page, line.place.bar, line.place.node), how=_how(page, line))


def _reason(page: Page, line: Line) -> Reason | None:
    """None where it is plain to see."""
    reason: Reason | None = line.about
    bar = page.analysis.loading.bars.get(reason.bar) if reason else None
    is_plain = not (bar and (bar.member.is_sloping or (bar.growth and line.mark == IMPOSED)))
    return None if not reason or (is_plain and not reason.equations) else reason


def _unknown_movement(term: Term) -> Math | None:
    return Letter("ρ", f"{term.key.place.node},{term.key.place.component}") if isinstance(term, Variable) else None


def _letters(page: Page, reason: Reason) -> Inline:
    axes = sorted({key.place.component for each in reason.equations for key in each.value.terms})
    return page.words.listed(
        inline(Letter("ρ", x), " ", page.words("ways.right" if x == "x" else "ways.up")) for x in axes
    )


def movements(page: Page, mark: str, start: Inline) -> Iterator[Block]:
    """Where the nodes go in one motion, and why, in the order of Williot's construction."""
    lines = [line for line in page.lines.of(MOVE, mark=mark) if line.value and not line.place.turns]
    on_axis = (
        page.mirror
        and page.mirror.sense > 0
        and not page.mirror.lone_hold
        and any(page.linkage.weight(x.place) == 0.5 for x in lines)
    )
    said = [start, page.when(on_axis and not page.model.space, "symmetry.on_axis")]
    for reason, group in groupby(lines, partial(_reason, page)):
        own = list(group)
        if reason and reason.bar:
            bar = page.analysis.loading.bars[reason.bar]
            other = next(node for node in bar.member.nodes if node != own[0].place.node)
            is_moving = any(line.place.node == other for line in lines)
            key = "grown" if bar.growth and mark == IMPOSED else "relative" if is_moving else "square"
            said.append(
                page.words(
                    f"chords.{key}", node=own[0].place.node, bar=reason.bar, other=other, how=_how(page, own[0], True)
                )
            )
            continue
        if reason and not page.brief:
            bars = (each.about for each in reason.equations if each.about in page.members)
            grown = mark == IMPOSED and any(bar.growth for bar in page.analysis.loading.bars.values())
            why = page.words("chords.together" + "_grown" * grown, **page.names(bars), ways=_letters(page, reason))
            yield page.sentences(*said, why, tells=lines)
            tags = (each.about or page.words.text("symmetry.tag") for each in reason.equations)
            yield from formulas(
                Display(page.pen.formula(each.term, _unknown_movement), tag, source=each)
                for each, tag in zip(reason.equations, tags)
            )
            said = []
        said += _plainly(page, own)
    yield page.sentences(*said, tells=lines)


def _matters(page: Page, strain: Line) -> bool:
    """The lengthening of a bar that stretches does, and the chord rotation of any but an unloaded truss bar."""
    loaded, kind = page.analysis.loading.bars[strain.place.bar], strain.place.kind
    if not (strain.value and page.in_half(strain.place)):
        return False
    return (
        kind == "N"
        or not loaded.member.bar.truss
        or loaded.is_bent(kind)
        or any(key.bar == loaded.member.name for key in page.linkage.rotations)
    )


def _motion(page: Page, key: Freedom | None, mark: str, is_only: bool) -> Iterator[Block]:
    """The only unit motion gives its chord rotations at once in terms of its sway."""
    from ...drawing import plot_unit_sway

    sways = page.linkage.sways
    unit = ONE if key is None else equal(page.analysis.letters[key], ONE)
    start = ("imposed_held" if sways else "imposed") if key is None else "unit_among" if len(sways) > 1 else "unit"
    yield from movements(page, mark, page.words(f"chords.{start}", sway=unit))
    strains = [line for line in page.lines.of(UNIT_CHORD, UNIT_LENGTHENING, mark=mark) if _matters(page, line)]
    if key in sways and has_motion_pictures(page) and not page.is_determinate:
        draw = partial(plot_unit_sway, page.analysis, key, wording=page.wording)
        yield Picture(f"sway-{mark}", page.words("chords.picture", sway=unit), draw, tuple(strains))
    if not is_only:
        yield from formulas(map(page.worked, strains))
        return
    totals = [page.lines[LENGTHENING if line.place.kind == "N" else CHORD, line.place] for line in strains]

    def scaled(line: Line) -> Math:
        numbers = page.pen.in_numbers(line)
        return numbers if key is None else numbers * page.analysis.letters[key]

    is_plain = [key is not None and page.pen.in_numbers(line) == page.value(line) for line in strains]
    yield from formulas(
        page.result(total) if plain else page.ending_in(total, page.pen.letter(total), scaled(line))
        for total, line, plain in zip(totals, strains, is_plain)
    )


def free_lengthenings(page: Page) -> Iterator[Block]:
    growth, T = Letter("λ"), Letter("T")
    if any(isinstance(load, Misfit) for load in page.model.loads):
        why = page.say("chords.misfit", e=growth)
    else:
        why = page.say("chords.growth", e=equal(growth, page.general(thermal_growth, change=T)), T=T)
    yield from formulas((page.worked(bar.growth) for bar in page.analysis.loading.bars.values() if bar.growth), why)


def _why(page: Page) -> Block:
    general, members, e = page.general, page.half, Letter("e")
    sloping = [member for member in members if member.is_sloping and not member.space]
    changes = any(m.stretches or page.analysis.loading.bars[m.name].growth for m in sloping)
    runs = dict(zip("xyuv", (Letter(base, axis) for base in (general.s.base, "ρ") for axis in "xy")))
    psi = equal(general.psi, general(williot.chord_rotation, sense=page.structure.turn, **runs))
    return page.sentences(
        page.words("chords.why", psi=general.psi, s=general.s, e=e),
        page.when(any(member.stretches for member in members) and not page.is_truss, "chords.stretch", e=e),
        page.when(changes, "chords.sloping", 1, psi=psi, e=general(williot.lengthening, **runs), **runs),
        page.when(sloping and not changes, "chords.leaning"),
    )


def chords(page: Page) -> Iterator[Block]:
    general = page.general
    yield from free_lengthenings(page)
    moving = ((key, x) for key, x in page.analysis.unknowns.items() if isinstance(key, Freedom))
    marks = {None: IMPOSED} | {key: williot.mark_of(key, x, page.notation) for key, x in moving}
    motions = {
        key: mark
        for key, mark in marks.items()
        if any(x.value and not x.place.turns for x in page.lines.of(MOVE, mark=mark))
    }
    totals = [line for line in page.lines.of(CHORD, LENGTHENING) if _matters(page, line)]
    if not (motions and totals):
        return
    yield _why(page)
    is_square = not any(member.is_sloping for member in page.linkage.members) and all(
        len(page.lines.of(MOVE, mark=mark)) == len({x.place.node for x in page.lines.of(MOVE, mark=mark)})
        for mark in motions.values()
    )
    is_evident = (
        moves_singly(page) or getattr(page.analysis.method, "cuts", None) or (page.is_determinate and is_square)
    )
    derived = {key: mark for key, mark in motions.items() if key is None or not is_evident}
    for key, mark in derived.items():
        yield from _motion(page, key, mark, len(motions) == 1)
    if not derived or len(motions) > 1:
        yield from formulas(map(page.result, totals), page.say("chords.totals") if derived else None)
    why = page.say("chords.deflections", gap=equal(general.gap, general(deflection_gap)), a=Letter("a"))
    yield from formulas((page.result(line) for line in page.lines.of(DEFLECTION_GAP) if _matters(page, line)), why)
