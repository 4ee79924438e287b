"""The matrix method for the whole frame: its stiffness in three ways, its load vector, and the end forces."""

from collections.abc import Iterator
from itertools import combinations

from ...analysis.further.inspection import by_inspection
from ...bars.matrices import HELD
from ...calculation.pen import SHORT
from ...calculation.quantities import MOMENT, SUPPORT_FORCE, SUPPORT_MOMENT
from ...methods import matrix as rules
from ...methods.matrix import BLOCK, DISPLACEMENTS, END_FORCES, HOLDING, SOLVED_FORCE
from ...model.places import Action
from ...results.matrices import matrix_method, moving_slots, slot_letter
from ...typeset.breaking import width
from ...typeset.document import Block, Display
from ...typeset.tree import ONE, ZERO, Letter, Math, equal, stack
from ...virtual_work.construction import MOVE
from ...virtual_work.williot import IMPOSED
from ..page import Page, formulas, table
from .chords import free_lengthenings, movements
from .matrix_bars import LOADS, STIFFNESS, bar_relation


def whole_matrix(page: Page) -> Math:
    return page.value(matrix_method(page.analysis).stiffness)


def _state(page: Page, tag: str) -> Math:
    return equal(Letter("Δ", tag), ONE)


def assembly(page: Page) -> Iterator[Block]:
    nodes = list(dict.fromkeys(key.node for key in page.analysis.unknowns))
    upper = [x for x in page.lines.of(BLOCK) if nodes.index(x.about[0]) <= nodes.index(x.about[1])]
    yield from formulas((page.worked(line, letters=True) for line in upper), page.say("matrix.blocks"))
    if upper and len(nodes) > 1:
        yield from formulas([Display(equal(STIFFNESS, whole_matrix(page)))], page.say("matrix.together"))


def links(page: Page) -> Iterator[Block]:
    method, moving, (theta, k) = matrix_method(page.analysis), moving_slots(page.analysis), map(Letter, "Θk")
    yield from free_lengthenings(page)
    if method.is_free or not moving:
        return
    forms = {
        (name, slot): page.lines[method.end_movement(name, slot)].value for name in moving for slot in moving[name]
    }
    imposed, tags = any(form.constant for form in forms.values()), {key: x.tag for key, x in method.unknowns.items()}
    yield page.sentences(page.words("matrix.links", Theta=theta), page.when(imposed, "matrix.imposed"))
    for tag in (tag for key, tag in tags.items() if not (key.turns or page.brief)):
        yield from movements(page, tag, page.words("matrix.motion", state=_state(page, tag)))
    rows = (
        [
            slot_letter(page.analysis, page.members[name], slot),
            *map(page.style.data, [*map(form.coefficient, tags), *[form.constant] * imposed]),
        ]
        for (name, slot), form in forms.items()
    )
    yield table([theta, *(Letter("Δ", tag) for tag in tags.values()), *[ONE] * imposed], rows)
    if tags:
        lines = ((method.bars[name].k, slots) for name, slots in moving.items())
        yield page.say("matrix.kept")
        yield from formulas(
            Display(equal(page.pen.letter(x), page.style.matrix(x.value.part(slots, slots), power=1)))
            for x, slots in lines
        )
        product, springs = page.general(rules.linked, theta=theta, k=k), page.structure.springs
        yield page.sentences(page.words("matrix.product", product=product, k=k), page.when(springs, "matrix.springs"))
        yield from formulas([Display(equal(STIFFNESS, *([] if springs else [product]), whole_matrix(page)))])


def unit_states(page: Page) -> Iterator[Block]:
    if page.analysis.unknowns and not page.brief:
        yield page.say("matrix.plate", entry=Letter("x", "ij"), i=Letter("i"), state=_state(page, "j"))
        yield from page.plate("unit states", page.words("matrix.plate_picture"))


def inspection(page: Page) -> Iterator[Block]:
    unknowns = page.analysis.unknowns
    if page.brief or not unknowns or not page.structure.is_orthogonal or page.structure.springs:
        return
    entries = by_inspection(page.analysis)
    yield page.say("matrix.inspection")
    yield page.figure("inspection", page.words("matrix.inspection_picture"))
    for moved, unknown in unknowns.items():
        column = (page.worked(entries[row, moved], letters=True) for row in unknowns if (row, moved) in entries)
        yield from formulas(column, page.say("matrix.motion", state=_state(page, unknown.tag)))
    pairs = [
        (entries[a, b], entries[b, a])
        for a, b in combinations(unknowns, 2)
        if (a, b) in entries and entries[a, b].value
    ]
    yield from formulas(
        (Display(equal(*map(page.pen.letter, pair), page.value(pair[0]))) for pair in pairs),
        page.say("matrix.reciprocal"),
    )


def load_vector(page: Page) -> Iterator[Block]:
    force, imposed = Letter("x", "i0"), page.lines.of(MOVE, mark=IMPOSED) or page.analysis.loading.settlements
    why = page.sentences(
        page.words("matrix.loads", i=Letter("i"), force=force, vector=equal(LOADS, -stack([force]))),
        page.when(imposed, "matrix.imposed_loads"),
    )
    yield from formulas(map(page.worked, page.lines.of(HOLDING)), why)


def end_forces(page: Page) -> Iterator[Block]:
    method, lines, (d, T, delta) = matrix_method(page.analysis), [], map(Letter, "dTδ")
    for name, bar in method.bars.items():
        if slots := bar.slots if method.is_free else bar.resisted:
            held, moves = (page.lines[each, bar.place].value for each in (HELD, DISPLACEMENTS))
            moved = {x: page.pen.solved(moves.entries[x, None], x.kind) for x in slots if (x, None) in moves.entries}
            moved = {slot: value for slot, value in moved.items() if value != ZERO}
            fixed = page.pen.written(held.part(slots)) if held.part(slots) else ZERO
            working = page.general(
                rules.end_forces,
                held=fixed,
                k=page.style.matrix(bar.k.value.part(slots, list(moved)), power=1),
                d=stack(moved.values()),
            )
            result = stack(page.value(page.lines[SOLVED_FORCE[x.component], Action(name, "N", x.end)]) for x in slots)
            shown = [working] if moved and width(working) < 5 * SHORT else []
            lines.append(page.chain(page.pen.letter(page.lines[END_FORCES, bar.place]), *shown, result))
    key = "matrix.free_forces" if method.is_free else "matrix.local_forces"
    yield from formulas(
        lines, page.say(key, d=equal(d, T.T * delta) if method.is_free else d, equation=bar_relation(page))
    )
    moments = (
        () if page.model.space else [x for x in page.lines.of(MOMENT, step="end_moments") if not page.in_truss_bar(x)]
    )
    yield from formulas(map(page.result, moments), page.say("matrix.moments"))


def reactions(page: Page) -> Iterator[Block]:
    lines = [line for line in page.lines.in_step("forces") if line.quantity in (SUPPORT_FORCE, SUPPORT_MOMENT)]
    shown = (page.worked(line) if width(page.pen.in_numbers(line)) < 4 * SHORT else page.result(line) for line in lines)
    yield from formulas(shown, page.say("matrix.reactions"))
