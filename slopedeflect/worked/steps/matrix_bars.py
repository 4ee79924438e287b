"""The matrix method up to its bars: the unknowns, one bar's relations, and each bar's matrices."""

from collections.abc import Iterator
from functools import partial

from ...analysis.further.other_frames import general_bar
from ...bars import matrices
from ...bars.bending import COEFFICIENTS, PINNED_ACROSS, PINNED_SHEARING, PINNED_STIFFNESS
from ...bars.matrices import HELD, Slot
from ...bars.member import AXIAL_STIFFNESS, Member
from ...calculation.lettering import Lettering
from ...calculation.quantities import FIXED_END, SWAY
from ...methods.matrix import end_forces
from ...model.places import Action, Freedom
from ...results.matrices import matrix_method
from ...typeset.document import Block, Display, Picture
from ...typeset.tree import Letter, Math, Matrix, equal, identity, stack
from ..language import Part
from ..page import Page, formulas
from .fixed_end import fixed_end
from .sections import own_axes, sections
from .stiffness import flexibilities, sloping_lengths
from .symmetry import symmetry
from .unknowns import end_of, releases, way

STIFFNESS, LOADS = Letter("x"), Letter("x", "0")


def bar_relation(page: Page) -> Math:
    return equal(Letter("F"), page.general(end_forces, held=Letter("F", "0"), k=Letter("k")))


def freedoms(page: Page) -> Iterator[Block]:
    method, letters = matrix_method(page.analysis), page.analysis.letters
    why = page.words("matrix.free"), page.when(not method.is_free, "matrix.linked")
    yield page.sentences(
        *symmetry(page),
        *releases(page),
        *why,
        page.words("matrix.unknowns" if letters else "matrix.none", len(letters)),
    )
    if not letters:
        return
    numbered, listed = (
        Matrix((tuple(Letter("Δ", x.tag) for x in method.unknowns.values()),)),
        Matrix((tuple(letters.values()),)),
    )
    yield from formulas([Display(listed if method.isolates_nodes else equal(numbered, listed))])
    reversed_ones = (
        (letters[key], key, x.sign) for key, x in method.unknowns.items() if x.line.quantity is SWAY or key.slips
    )
    remarks = page.sentences(
        *(
            page.words("matrix.is", letter=letter, node=end_of(page, key.bar, key.node), way=way(page, key, sign))
            for letter, key, sign in reversed_ones
        ),
        page.when(
            not method.isolates_nodes,
            "matrix.idea",
            len(letters),
            equation=equal(STIFFNESS * Letter("Δ"), LOADS),
            x=STIFFNESS,
            loads=LOADS,
        ),
    )
    yield from [remarks] if remarks.parts else ()


def action_letter(page: Page, lettering: Lettering, member: Member, slot: Slot, held: bool = False) -> Letter:
    """What a node exerts on a bar's end, in the bar's axes.

    N and V serve where no later step needs those letters for the forces within a bar.
    """
    own = {"x": "N", "y": page.notation.shear} if matrix_method(page.analysis).is_free else {"x": "X", "y": "Y"}
    if held and slot.component not in own:
        return lettering.letter(FIXED_END, Action(member.name, "z", slot.end))
    return Letter(own.get(slot.component, "M"), lettering.end(member, slot.end), "0" if held else "")


def one_bar(page: Page) -> Iterator[Block]:
    from ...drawing import plot_bar_states

    stretches = any(member.stretches for member in page.members.values())
    if page.is_truss and not stretches:
        return
    general = general_bar(page.notation.name, page.general.s.name or page.general.s.base, stretches, page.is_truss)
    (bar,) = matrix_method(general).bars.values()
    yield page.say("matrix.states")
    if not (page.brief or page.is_truss):
        yield Picture(
            "one-bar",
            page.words("matrix.states_picture"),
            partial(plot_bar_states, general.model, "AB", wording=page.wording),
        )
    k = general.style.matrix(bar.k.value.part(bar.resisted, bar.resisted), take_out=False)
    moved = stack(
        general.lettering.movement(Freedom(bar.member.nodes[end], component)) for end, component in bar.resisted
    )
    forces, held = (
        stack(action_letter(page, general.lettering, bar.member, x, flag) for x in bar.resisted)
        for flag in (False, True)
    )
    yield page.say("matrix.general", u=Letter("u"), equation=bar_relation(page))
    yield from formulas([Display(equal(forces, page.general(end_forces, held=held, k=k, d=moved)))])
    three = page.words.listed(map(page.general.stiffness, (PINNED_STIFFNESS, PINNED_ACROSS, PINNED_SHEARING)))
    remarks = page.sentences(
        page.when(page.model.space and not page.is_truss, "matrix.general_space", k=Letter("GJ") / page.general.s),
        page.when(any(bar.hinges and not bar.truss for bar in page.model.bars.values()), "matrix.hinged", three=three),
    )
    yield from [remarks] if remarks.parts else ()
    yield from own_axes(page)
    yield from sloping_lengths(page)
    yield from sections(page)
    yield from _coefficients(page)
    yield from flexibilities(page)


def _coefficients(page: Page) -> Iterator[Block]:
    general, kinds = page.general, [kind for kind in "NT" if page.lines.of(AXIAL_STIFFNESS[kind])]
    bends, kinds = ((), kinds[:1]) if page.is_truss else (COEFFICIENTS, kinds)
    rows: list[tuple[str, str, list[Part]]] = []
    for name, member in page.members.items():
        axial = [page.lines.get(AXIAL_STIFFNESS[kind], member.axial[kind].place) for kind in kinds]
        for plane, bending in list(member.bending.items())[: 2 if bends else 1]:
            lines = [member.s, *(bending.derived(each) if bending.plain else None for each in bends), *axial]
            rows.append(
                (
                    name,
                    f"{plane}′" * bool(member.space and bends),
                    [page.value(line) if line else "–" for line in lines],
                )
            )
    header = [
        general.s,
        *map(general.stiffness, bends),
        *(Letter("EA" if x == "N" else "GJ") / general.s for x in kinds),
    ]
    yield page.say("matrix.coefficients")
    yield page.bar_table(header, rows, apart=4)


def clamped_state(page: Page) -> Iterator[Block]:
    method, lines = matrix_method(page.analysis), []
    yield from fixed_end(page, page.linkage.members, with_tension=False)
    for held in (line for line in page.lines.of(HELD) if line.value):
        member, slots = page.members[held.place.bar], held.value.rows
        named = method.isolates_nodes and not (member.bar.hinges or member.bending["z"].rigid)
        letters = [stack(action_letter(page, page.lettering, member, slot, True) for slot in slots)] if named else []
        lines.append(page.ending_in(held, page.pen.letter(held), *letters, page.pen.in_numbers(held)))
    yield from formulas(lines, page.say("matrix.fixed"))


def bar_matrices(page: Page) -> Iterator[Block]:
    method, (T, k, rho), letter = matrix_method(page.analysis), map(Letter, "Tkρ"), page.pen.letter
    if not (method.is_free and method.unknowns):
        return
    turned, fixed = equal(rho, page.general(matrices.turned, k=k)), equal(Letter("Φ", "0"), T * Letter("F", "0"))
    yield page.say("matrix.turning", T=T, rho=turned, fixed=fixed, letter=rho)
    for name, bar in method.bars.items():
        if page.value(bar.T) == identity(len(bar.slots)):
            yield from formulas(
                [Display(equal(letter(bar.rho), letter(bar.k), page.value(bar.k)))],
                page.say("matrix.aligned", bar=name),
            )
            continue
        corner = bar.slots[:3]  # in space the same three rows recur four times
        turning = (
            Display(equal(Letter("t", sup=name), page.style.matrix(bar.T.value.part(corner, corner))))
            if page.model.space
            else page.result(bar.T)
        )
        held = bar.held_global(page.lines[HELD, bar.place])
        lines = [page.result(bar.k), turning, page.result(bar.rho), *([page.result(held)] if held.value else [])]
        yield from formulas(lines[-2:] if page.brief else lines, page.say("matrix.bar", bar=name))
