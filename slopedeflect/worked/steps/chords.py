"""The Williot motions: how far each node moves and each chord turns, in each unit sway and under imposed movements."""

from collections.abc import Iterator, Mapping
from functools import partial

from ...algebra.field import Scalar
from ...algebra.linear import Linear
from ...bars.member import Action, Member
from ...calculation.style import scaled
from ...model.parts import Misfit, Temperature
from ...results.sways import chord_form, translations
from ...typeset.document import Block, Display, Inline, Picture
from ...typeset.tree import ZERO, Bracket, Equality, Letter, Math, Minus, Ratio, equal, negated, product, total, whole
from ...virtual_work.structure import Freedom
from ..language import inline
from ..working import Working, formulas
from .bar_formula import General, grouped
from .pieces import in_full, over
from .unknowns import way

MOST_PICTURES = 6

Moves = Mapping[str, tuple[Scalar, ...]]


def psi_letter(w: Working, member: Member, plane: str, mode: str = "") -> Letter:
    own = w.lettering.of_bar(Letter("ψ"), member, plane)
    return Letter(own.base, own.sub, mode)


def in_sways(w: Working, form: Linear) -> Math:
    """With short fractions where there are any: Δ₁/4."""
    terms = (
        scaled(w.style.ratio(form.terms[key]), letter) for key, letter in w.view.letters.items() if key in form.terms
    )
    return total([*terms, w.data(form.constant)])


def lengthening(w: Working, member: Member) -> Linear:
    return w.view.shown(w.method.deformations[Action(member.name, "N")])


def gap(w: Working, member: Member, plane: str) -> Math:
    first, second = (w.lettering.at_end(Letter("v"), Action(member.name, plane, end)) for end in (0, 1))
    return first - second


def movements(w: Working, moves: Moves) -> Inline:
    groups: dict[Inline, list[str]] = {}
    for node, move in moves.items():
        parts = [
            inline(w.data(part * w.sign(part)), " ", way(w, axis, w.sign(part)))
            for axis, part in zip(w.model.axes, move)
            if part
        ]
        if parts:
            groups.setdefault(w.words.listed(parts), []).append(node)
    sentences = (w.words("chords.moves", **w.names(nodes), how=how) for how, nodes in groups.items())
    return w.sentences(*sentences).parts


def _relative(w: Working, member: Member, moves: Moves) -> list[tuple[Math, Scalar]]:
    """The second node's movement less the first's, along each global axis."""
    first, second = (moves[node] for node in member.nodes)
    return [(total([w.data(b), negated(grouped(w.data(a)))]), b - a) for a, b in zip(first, second)]


def _projected(w: Working, member: Member, moves: Moves, direction: tuple[Scalar, ...], sign: int, powers: int) -> Math:
    """The relative movement along a direction, over the length to a power. Offsets stand in for sines and cosines."""
    parts = [
        (math, part * sign)
        for (math, value), part in zip(_relative(w, member, moves), direction)
        if value and not w.is_zero(part)
    ]
    length = w.data(member.length)
    if len(parts) == 1 and w.is_zero(parts[0][1] ** 2 - 1):
        top = parts[0][0] if w.sign(parts[0][1]) > 0 else negated(parts[0][0])
    else:
        top, powers = total(in_full(w.data(part * member.length), math) for math, part in parts), powers + 1
    return over(top, length**powers if powers > 1 else length) if powers else top


def length_conditions(w: Working, moves: Moves, imposed: bool) -> Iterator[Display]:
    for member in w.method.members:
        relative, rod = _relative(w, member, moves), member.rods["N"]
        sloping = sum(not w.is_zero(part) for part in member.axes[0]) > 1
        if rod.rigid and sloping and any(value for _, value in relative):
            terms = [
                in_full(w.data(offset), Bracket(math) if isinstance(math, Minus) else math)
                for (math, value), offset in zip(relative, member.chord)
                if value
            ]
            growth = product(w.data(member.length), w.data(rod.growth)) if imposed else ZERO
            if total(terms) != ZERO:
                yield Display(Equality((total(terms), growth)), member.name)


def _motion(w: Working, sway: Freedom | None) -> Iterator[Block]:
    from ...drawing import plot_unit_sway

    view, moves = w.view, translations(w.view, sway)
    mode = "0" if sway is None else view.tags[sway]
    others = len(view.linkage.sways) > 1
    if sway is None:
        start = w.words("chords.imposed_held" if view.linkage.sways else "chords.imposed")
    else:
        start = w.words("chords.unit_among" if others else "chords.unit", sway=equal(view.letters[sway], whole(1)))
    yield w.sentences(start, movements(w, moves))
    if not w.brief and (conditions := list(length_conditions(w, moves, sway is None))):
        yield w.say("chords.lengths_imposed" if sway is None else "chords.lengths", len(conditions))
        yield from formulas(conditions)
    lines = []
    for member in w.method.members:
        for plane, span in member.spans.items():
            form = chord_form(w.view, member, plane)
            if value := form.constant if sway is None else form.terms.get(sway):
                numbers = _projected(w, member, moves, span.across, w.lettering.axis(member, plane)[1], 1)
                lines.append(w.line(psi_letter(w, member, plane, mode), numbers, w.style.ratio(value)))
        form = lengthening(w, member)
        if not member.rods["N"].rigid and (value := form.constant if sway is None else form.terms.get(sway)):
            lines.append(
                w.line(
                    Letter("e", member.name, mode), _projected(w, member, moves, member.axes[0], 1, 0), w.data(value)
                )
            )
    yield from formulas(lines)
    if not w.brief and (sway is None or len(view.linkage.sways) <= MOST_PICTURES):
        caption = (
            w.words("chords.imposed_picture")
            if sway is None
            else w.words("chords.picture", sway=equal(view.letters[sway], whole(1)))
        )
        yield Picture(f"sway-{mode}", caption, partial(plot_unit_sway, view, sway, wording=w.wording))


def free_lengthenings(w: Working, members: list[Member]) -> Iterator[Block]:
    lines = []
    for member in members:
        terms: list[Math] = []
        for load in member.loads:
            if isinstance(load, Misfit):
                terms.append(w.given(load.excess))
            elif isinstance(load, Temperature):
                mean = (
                    w.given(load.top)
                    if load.depth is None
                    else Ratio(w.given(load.top) + w.given(load.bottom), whole(2))
                )
                terms.append(product(w.given(load.alpha), mean, w.data(member.length)))
        if member.rods["N"].growth:
            lines.append(
                w.outcome(Letter("λ", member.name), total(terms), value=member.rods["N"].growth, kind="length")
            )
    if lines:
        misfit = any(isinstance(load, Misfit) for member in members for load in member.loads)
        yield (
            w.say("chords.misfit", e=Letter("λ"))
            if misfit
            else w.say("chords.growth", e=equal(Letter("λ"), Letter("α") * Letter("T") * w.s), T=Letter("T"))
        )
        yield from formulas(lines)


def chords(w: Working) -> Iterator[Block]:
    view, members = w.view, w.method.members
    yield from free_lengthenings(w, list(w.structure.members.values()))
    imposed = any(any(move) for move in translations(view, None).values())
    if not (imposed or view.linkage.sways):
        return
    stretching = [member for member in members if not member.rods["N"].rigid]
    sloping = any(sum(not w.is_zero(part) for part in member.axes[0]) > 1 for member in members)
    x, y, u, v = (Letter(base, axis) for base in (w.notation.length, "ρ") for axis in "xy")
    across = equal(Letter("ψ"), (y * u - x * v if w.lettering.turn < 0 else x * v - y * u) / w.s**2)
    yield w.sentences(
        w.words("chords.why", psi=Letter("ψ"), s=w.s),
        w.words("chords.stretch", e=Letter("e")) if stretching else (),
        w.words("chords.sloping", x=x, y=y, u=u, v=v, psi=across, e=(x * u + y * v) / w.s)
        if sloping and not w.model.space
        else (),
    )
    for sway in [*([None] if imposed else []), *view.linkage.sways]:
        yield from _motion(w, sway)
    yield from chord_totals(w)


def chord_totals(w: Working) -> Iterator[Block]:
    turning = [
        (m, plane, form) for m in w.method.members for plane in m.spans if (form := chord_form(w.view, m, plane))
    ]
    lines = [w.line(psi_letter(w, member, plane), in_sways(w, form)) for member, plane, form in turning]
    lines += [
        w.line(Letter("e", member.name), w.style.linear(form, w.view.letters))
        for member in w.method.members
        if not member.rods["N"].rigid and (form := lengthening(w, member))
    ]
    if lines:
        yield w.say("chords.totals")
        yield from formulas(lines)
    if turning and w.notation.by_deflections:
        general = General(w)
        yield w.say("chords.deflections", gap=equal(general.gap, -(general.psi * w.s)), a=Letter("a"))
        yield from formulas(w.line(gap(w, m, plane), in_sways(w, form * -m.length)) for m, plane, form in turning)
