"""The matrix method for the whole frame: its stiffness in three ways, its load vector, and the end forces."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations_with_replacement

from ...algebra.field import Scalar
from ...algebra.linear import Linear
from ...bars.matrices import BarMatrices, Slot
from ...model.parts import COMPONENTS
from ...results.matrices import column, grid, written
from ...results.method_views import is_orthogonal
from ...results.sways import translations
from ...typeset.breaking import width
from ...typeset.document import Block, Display, Picture
from ...typeset.tree import ZERO, Equality, Letter, Math, OfBar, equal, negated, product, total, whole
from ...virtual_work.structure import Freedom
from ..working import SHORT, Working, formulas, table
from .bar_formula import rigidity
from .chords import free_lengthenings, length_conditions, movements
from .matrix_bars import LOADS, STIFFNESS, results, stack, stiffness_grid, view_of


def _whole_matrix(w: Working, *before: Math) -> Iterator[Block]:
    yield from formulas([Display(Equality((STIFFNESS, *before, written(w.style, stiffness_grid(w)))))])


def _entry(w: Working, row: Freedom, column: Freedom | None) -> Letter:
    tags = w.view.tags[row], "0" if column is None else w.view.tags[column]
    return Letter("x", ("," if len(w.view.letters) > 9 else "").join(tags))


def assembly(w: Working) -> Iterator[Block]:
    view = view_of(w)
    if not (view.is_free and view.letters):
        return
    free: dict[str, list[Freedom]] = {}
    for key in view.letters:
        free.setdefault(key.node, []).append(key)
    sense = {key: view.linkage.motion[key].terms[key] * view.signs[key] for key in view.letters}
    lines = []
    for first, second in combinations_with_replacement(free, 2):
        letters, parts = [], []
        pair = first + ("," if len(first + second) > 2 else "") + second
        for member, end in w.structure.ends[first]:
            if second in member.nodes:
                rho, far = view.method.bars[member.name].rho, member.nodes.index(second)
                letters.append(Letter("ρ", pair, member.name))
                parts.append(
                    [
                        [
                            sense[a] * sense[b] * rho.get((Slot(end, a.component), Slot(far, b.component)), 0)
                            for b in free[second]
                        ]
                        for a in free[first]
                    ]
                )
        if first == second and any(key in w.structure.springs for key in free[first]):
            letters.append(Letter("c", first))
            parts.append(
                [[w.field.zero + w.structure.springs.get(a, 0) * (a == b) for b in free[first]] for a in free[first]]
            )
        if parts:
            block = [[view.equations[a].coefficient(b) for b in free[second]] for a in free[first]]
            added = total(written(w.style, part) for part in parts)
            lines.append(w.line(Letter("x", pair), total(letters), added, written(w.style, block)))
    yield w.say("matrix.blocks")
    yield from formulas(lines)
    if len(free) > 1:
        yield w.say("matrix.together")
        yield from _whole_matrix(w)


def links(w: Working) -> Iterator[Block]:
    view, Theta, k = view_of(w), Letter("Θ"), Letter("k")
    yield from free_lengthenings(w, w.method.members)
    rows = [(name, slot) for name in view.method.bars for slot in view.moving_slots(name)]
    if view.is_free or not rows:
        return
    imposed = any(view.link(*row).constant for row in rows)
    yield w.sentences(w.words("matrix.links", Theta=Theta), w.words("matrix.imposed") if imposed else ())
    for key in (key for key in view.letters if not key.turns and not w.brief):
        moves = {node: tuple(part * view.signs[key] for part in move) for node, move in translations(view, key).items()}
        state = w.words("matrix.motion", state=equal(Letter("Δ", view.tags[key]), whole(1)))
        conditions = list(length_conditions(w, moves, imposed=False))
        yield w.sentences(state, movements(w, moves), w.words("chords.lengths", len(conditions)) if conditions else ())
        yield from formulas(conditions)
    header = [Theta, *(Letter("Δ", tag) for tag in view.tags.values()), *([whole(1)] if imposed else [])]
    body = []
    for name, slot in rows:
        form = view.link(name, slot)
        values = [*(form.coefficient(key) for key in view.letters), *([form.constant] if imposed else [])]
        body.append([view.slot_letter(w.structure.members[name], slot), *map(w.data, values)])
    yield table(header, body)
    if not view.letters:
        return
    yield w.say("matrix.kept")
    kept = ((name, bar, view.moving_slots(name)) for name, bar in view.method.bars.items())
    yield from formulas(
        Display(Equality((Letter("k", sup=name), written(w.style, grid(view, bar.k, slots, slots)))))
        for name, bar, slots in kept
        if slots
    )
    both = Letter("Θ", sup="T") * k * Theta
    yield w.sentences(
        w.words("matrix.product", product=both, k=k), w.words("matrix.springs") if w.structure.springs else ()
    )
    yield from _whole_matrix(w, *([] if w.structure.springs else [both]))


def unit_states(w: Working) -> Iterator[Block]:
    if w.view.letters and not w.brief:
        yield w.say("matrix.plate", entry=Letter("x", "ij"), i=Letter("i"), state=equal(Letter("Δ", "j"), whole(1)))
        yield from w.plate("unit states", w.words("matrix.plate_picture"))


def _by_inspection(w: Working, bar: BarMatrices, row: Freedom, moved: Freedom) -> Iterator[tuple[Math, Math]]:
    """Each of the bar's coefficients that enters one entry: as a formula, and as a number."""
    view, EI, L = view_of(w), rigidity(w), w.length("L")
    name, hinged = bar.member.name, bool(bar.member.bar.hinges)
    found: dict[Math, tuple[Scalar, Scalar]] = {}
    for (first, second), stiffness in bar.k.items():
        count = view.shown(view.method.links[name][first]).coefficient(row) * view.shown(
            view.method.links[name][second]
        ).coefficient(moved)
        if count:
            power = 1 + (first.component == "y") + (second.component == "y")
            factor = 3 if hinged else {1: 4 if first == second else 2, 2: 6, 3: 12}[power]
            formula, sign = factor * EI / (L**power if power > 1 else L), w.sign(stiffness)
            found[formula] = found.get(formula, (0, 0))[0] + count * sign, stiffness * sign
    for formula, (count, size) in found.items():
        if count:
            yield product(w.data(count), OfBar(formula, name)), product(w.data(count), w.data(size))


def inspection(w: Working) -> Iterator[Block]:
    from ...drawing import plot_solution

    view = view_of(w)
    if w.brief or not view.letters or not is_orthogonal(view) or w.structure.springs:
        return
    yield w.say("matrix.inspection")
    yield Picture(
        "inspection",
        w.words("matrix.inspection_picture"),
        partial(plot_solution, view, "inspection", wording=w.wording),
    )
    for moved in view.letters:
        lines = []
        for row in view.letters:
            if terms := [term for bar in view.method.bars.values() for term in _by_inspection(w, bar, row, moved)]:
                named, numbers = map(total, zip(*terms))
                lines.append(
                    w.line(_entry(w, row, moved), named, numbers, w.data(view.equations[row].coefficient(moved)))
                )
        yield w.say("matrix.motion", state=equal(Letter("Δ", view.tags[moved]), whole(1)))
        yield from formulas(lines)
    pairs = [
        (a, b) for a, b in combinations_with_replacement(view.letters, 2) if a != b and view.equations[a].coefficient(b)
    ]
    if pairs:
        yield w.say("matrix.reciprocal")
        yield from formulas(
            Display(equal(_entry(w, a, b), _entry(w, b, a), w.data(view.equations[a].coefficient(b)))) for a, b in pairs
        )


def load_terms(w: Working, unknown: Freedom) -> list[Math]:
    """The loads on the nodes, each times its movement in one unit state."""
    motion, terms = w.view.linkage.motion, []
    for key, load in w.structure.loads.items():
        sign = w.lettering.sign(key.component)
        terms.append(product(w.data(load * sign), w.data(w.view.shown(motion[key], sign).coefficient(unknown))))
    return terms


def load_vector(w: Working) -> Iterator[Block]:
    view = view_of(w)
    if not view.letters:
        return
    imposed = any(form.constant for form in view.linkage.motion.values()) or any(w.structure.settlements.values())
    force, lines = Letter("x", "i0"), []
    yield w.sentences(
        w.words("matrix.loads", i=Letter("i"), force=force, vector=equal(LOADS, -stack([force]))),
        w.words("matrix.imposed_loads") if imposed else (),
    )
    for key, form in view.equations.items():
        ends = (
            (view.end_force(name, slot), view.link(name, slot)) for name in view.method.bars for slot in view.slots()
        )
        springs = (
            (view.shown(spring), view.shown(view.linkage.motion[at]))
            for at, spring in view.method.spring_forces.items()
        )
        terms = [product(w.data(held.constant), w.data(link.coefficient(key))) for held, link in (*ends, *springs)]
        lines.append(
            w.line(_entry(w, key, None), total([*terms, *map(negated, load_terms(w, key))]), w.data(form.constant))
        )
    yield from formulas(lines)


def solved(w: Working, form: Linear, kind: str) -> Scalar:
    return w.view.state.cleaned(form.at(w.view.values), kind)


def _kind(slot: Slot, force: bool) -> str:
    return ("moment" if force else "rotation") if slot.component[0] == "r" else "force" if force else "translation"


def end_forces(w: Working) -> Iterator[Block]:
    view, F, d = view_of(w), Letter("F"), Letter("d")
    Phi = equal(Letter("Φ"), Letter("Φ", "0") + Letter("ρ") * Letter("δ"))
    if view.is_free:
        yield w.say("matrix.global_forces", equation=Phi, local=equal(F, Letter("T", sup="T") * Letter("Φ")))
    else:
        yield w.say("matrix.local_forces", d=d, equation=equal(F, Letter("F", "0") + Letter("k") * d))
    lines = []
    for name, bar in view.method.bars.items():
        slots = [slot for slot in view.slots() if view.is_free or (slot, slot) in bar.k]
        if not slots:
            continue
        local = results(w, [[solved(w, view.end_force(name, slot), _kind(slot, True))] for slot in slots])
        if view.is_free:
            moves = [view.movement(Freedom(bar.member.nodes[slot.end], slot.component)) for slot in slots]
            ends = view.state.end_forces[name]
            found = {
                slot: view.state.cleaned(ends[slot.end][COMPONENTS.index(slot.component)], _kind(slot, True))
                for slot in slots
            }
            letter, matrix, held, value = "Φ", "ρ", bar.held_global, results(w, column(view, found, slots))
        else:
            moves = [solved(w, view.link(name, slot), _kind(slot, False)) for slot in slots]
            letter, matrix, held, value = "F", "k", bar.held, local
        moving = [slot for slot, move in zip(slots, moves) if move]
        parts: list[Math] = [results(w, column(view, held, slots)) if any(held[slot] for slot in slots) else ZERO]
        if moving:
            stiffness = written(w.style, grid(view, bar.rho if matrix == "ρ" else bar.k, slots, moving))
            parts.append(stiffness * stack(w.result(move) for move in moves if move))
        working = [total(parts)] if moving and width(total(parts)) < 5 * SHORT else []
        lines.append(w.line(Letter(letter, sup=name), *working, value))
        if view.is_free and local != value:
            lines.append(w.line(Letter("F", sup=name), local))
    yield from formulas(lines)
    yield from end_moment_list(w)


def end_moment_list(w: Working) -> Iterator[Block]:
    view = w.view
    actions = [a for member in w.method.members for a in view.end_actions(member) if view.moment_form(a) is not None]
    if actions and not w.model.space:
        yield w.say("matrix.moments")
        yield from formulas(w.outcome(w.lettering.moment(a), value=view.moment(a), kind="moment") for a in actions)


def reactions(w: Working) -> Iterator[Block]:
    view, lines = w.view, []
    for key in view.held():
        letter, sign = w.lettering.reaction(key)
        i, kind = COMPONENTS.index(key.component), "moment" if key.turns else "force"
        ends = (
            view.state.cleaned(view.state.end_forces[m.name][end][i] * sign, kind)
            for m, end in w.structure.ends[key.node]
        )
        terms = [*map(w.result, ends), w.data(w.field.zero - w.structure.loads.get(key, 0) * sign)]
        lines.append(
            w.outcome(
                letter,
                *([total(terms)] if width(total(terms)) < 4 * SHORT else []),
                value=view.reaction(key),
                kind=kind,
            )
        )
    yield w.say("matrix.reactions")
    yield from formulas(lines)
