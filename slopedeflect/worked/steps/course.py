"""The route of the French course: the isolated bars, the isolated nodes, and only then F = K D + F⁰."""

from collections.abc import Iterator

from ...bars.matrices import BarMatrices, Slot
from ...results.equations import balance_line
from ...results.matrices import written
from ...typeset.breaking import width
from ...typeset.document import Block, Display
from ...typeset.tree import ZERO, Bracket, Equality, Letter, equal, product, total
from ..working import SHORT, Working, formulas
from .chords import free_lengthenings
from .end_moments import spring_form, spring_letter
from .matrix_bars import action_letter, stack, stiffness_grid, view_of
from .matrix_frame import load_terms, solved


def _actions(w: Working) -> Iterator[tuple[BarMatrices, Slot, Letter]]:
    """Those that have a relation: a bar that keeps its length has none along it."""
    view = view_of(w)
    for bar in view.method.bars.values():
        slots = (
            slot
            for slot in view.slots()
            if (slot, slot) in bar.k or (any(view.link(bar.member.name, slot).terms) and bar.held[slot])
        )
        yield from ((bar, slot, action_letter(w, view, bar.member, slot)) for slot in slots)


def _letter(w: Working, bar: BarMatrices, slot: Slot, letter: Letter) -> Letter:
    """Where statics will add to an action, this is only its clamped part."""
    partial = (slot, slot) not in bar.k or any(law.locks for law in bar.laws.values())
    return Letter(letter.base, letter.sub, "*") if partial else letter


def superposed(w: Working) -> Iterator[Block]:
    view, lines = view_of(w), []
    yield from free_lengthenings(w, w.method.members)
    for bar, slot, letter in _actions(w):
        name = bar.member.name
        moves = ((bar.k.get((slot, other)), view.link(name, other)) for other in view.slots())
        terms = [product(w.data(k), w.style.linear(link, view.letters)) for k, link in moves if k and link]
        numbers = total([*terms, w.data(bar.held[slot])])
        simple = (
            all(len(view.link(name, other).terms) + bool(view.link(name, other).constant) < 2 for other in view.slots())
            and view.is_free
        )
        collected = w.style.linear(view.end_force(name, slot), view.letters)
        lines.append(
            w.line(
                _letter(w, bar, slot, letter), numbers, *([] if simple and not w.structure.settlements else [collected])
            )
        )
    lines += [
        w.line(spring_letter(w, key), w.style.linear(spring_form(w, key), view.letters)) for key in w.structure.springs
    ]
    if lines:
        yield w.say("matrix.superposed")
        yield from formulas(lines)


def nodes(w: Working) -> Iterator[Block]:
    view, lines = view_of(w), []
    for key, form in view.equations.items():
        terms = [
            product(w.data(view.link(bar.member.name, slot).coefficient(key)), _letter(w, bar, slot, letter))
            for bar, slot, letter in _actions(w)
        ]
        terms += [
            product(w.data(view.shown(view.linkage.motion[at]).coefficient(key)), spring_letter(w, at))
            for at in w.structure.springs
        ]
        collected = balance_line(view, w.style, form, view.tags[key])
        lines.append(Display(Equality((total(terms), total(load_terms(w, key)))), collected.tag, then=collected.math))
    if lines:
        yield w.sentences(w.words("matrix.nodes"), () if view.is_free else w.words("matrix.linked_nodes"))
        yield from formulas(lines)


def actions(w: Working) -> Iterator[Block]:
    view, lines = view_of(w), []
    for bar, slot, letter in _actions(w):
        form, kind = view.end_force(bar.member.name, slot), "moment" if slot.component == "rz" else "force"
        numbers = w.with_values(form, view.values, view.letters)
        working = [numbers] if form.terms and width(numbers) < 5 * SHORT else []
        lines.append(w.outcome(_letter(w, bar, slot, letter), *working, value=solved(w, form, kind), kind=kind))
    if view.letters:
        yield w.say("matrix.actions")
        yield from formulas(lines)


def matrix_form(w: Working) -> Iterator[Block]:
    view, (F, K, D), held = view_of(w), map(Letter, "FKD"), Letter("F", sup="0")
    if not view.letters:
        return
    motion = view.linkage.motion
    loads = {
        key: sum(
            (load * view.shown(motion[at]).coefficient(key) for at, load in w.structure.loads.items()), w.field.zero
        )
        for key in view.letters
    }
    clamped = stack(w.data(form.constant + loads[key]) for key, form in view.equations.items())
    right = total(
        [
            written(w.style, stiffness_grid(w)) * stack(view.letters.values()),
            clamped if any(row != (ZERO,) for row in clamped.rows) else ZERO,
        ]
    )
    yield w.say("matrix.form", equation=equal(F, K * D + held))
    yield from formulas([Display(Equality((stack(map(w.data, loads.values())), right)))])
    yield w.say("matrix.inverse", equation=equal(D, Letter("K", sup="−1") * Bracket(F - held)))
