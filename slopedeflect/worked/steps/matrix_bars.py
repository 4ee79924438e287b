"""The matrix method up to its bars: the unknowns, one bar's relations, and each bar's matrices."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache, partial

from ...algebra.field import Scalar
from ...bars.matrices import BarMatrices, Slot
from ...bars.member import Action, Member
from ...builders import beam
from ...calculation.style import Style
from ...methods.analysis import Recipe, analyse
from ...results.matrices import Grid, column, grid, written
from ...results.method_views import MatrixView
from ...typeset.document import Block, Display, Picture
from ...typeset.tree import ZERO, Equality, Letter, Math, Matrix, equal, product, total
from ...virtual_work.structure import Freedom
from ..language import Part
from ..working import Working, formulas, table
from .bar_formula import General, rigidity
from .fixed_end import fixed_end
from .pieces import lever_share, over, pieces, signed
from .stiffness import flexibilities, merged, own_axes, sections
from .unknowns import way

STIFFNESS, UNKNOWNS, LOADS = Letter("x"), Letter("Δ"), Letter("x", "0")


def view_of(w: Working) -> MatrixView:
    assert isinstance(w.view, MatrixView)
    return w.view


def is_course(w: Working) -> bool:
    """The French course isolates bars and nodes first, and comes to the matrices last."""
    return w.notation.name == "french" and not w.model.space


def stack(entries: Iterable[Math]) -> Matrix:
    return Matrix(tuple((entry,) for entry in entries))


def results(w: Working, values: Grid) -> Matrix:
    return Matrix(tuple(tuple(map(w.result, row)) for row in values))


def freedoms(w: Working) -> Iterator[Block]:
    view = view_of(w)
    why = w.words("matrix.free"), () if view.is_free else w.words("matrix.linked")
    if not view.letters:
        yield w.sentences(*why, w.words("matrix.none"))
        return
    yield w.sentences(*why, w.words("matrix.unknowns", len(view.letters)))
    numbered = Matrix((tuple(Letter("Δ", tag) for tag in view.tags.values()),))
    listed = Matrix((tuple(view.letters.values()),))
    yield from formulas([Display(listed if is_course(w) else Equality((numbered, listed)))])
    reversed_ones = [(letter, view.linkage.sways[key]) for key, letter in view.letters.items() if letter.base == "Δ"]
    meanings = (
        w.words(
            "matrix.is",
            letter=letter,
            what=w.words("matrix.reversed", node=sway.node, way=way(w, sway.axis, sway.sign)),
        )
        for letter, sway in reversed_ones
    )
    idea = () if is_course(w) else w.words("matrix.idea", equation=equal(STIFFNESS * UNKNOWNS, LOADS))
    if (paragraph := w.sentences(*meanings, idea)).parts:
        yield paragraph


@cache
def _general_bar(notation: str, ends: tuple[str, str], stretches: bool) -> MatrixView:
    frame = beam("L", "fixed fixed")
    frame.defaults(**({"EA": "EA"} if stretches else {}))
    model = frame._model()
    names = dict(zip("AB", ends))
    model = replace(
        model,
        nodes={names[node]: point for node, point in model.nodes.items()},
        bars={"AB": replace(model.bars["AB"], nodes=ends)},
        supports={names[node]: replace(support, node=names[node]) for node, support in model.supports.items()},
    )
    return MatrixView(analyse(model, True, Recipe("matrix")), notation, True, {})


def action_letter(w: Working, view: MatrixView, member: Member, slot: Slot, held: bool = False) -> Letter:
    """What a node exerts on a bar's end, in the bar's axes.

    N and V serve where no later step needs those letters for the forces within a bar.
    """
    own = {"x": "N", "y": "T" if w.notation.name == "gehler" else "V"} if view_of(w).is_free else {"x": "X", "y": "Y"}
    base, sub = own.get(slot.component, "M"), view.lettering.end(member, slot.end)
    if held and base == "M":
        return view.lettering.fixed_end(Action(member.name, "z", slot.end))
    return Letter(base, sub, "0" if held else "")


def one_bar(w: Working) -> Iterator[Block]:
    from ...drawing import plot_bar_states

    members = w.method.members
    ends = General(w).near.sub, General(w).far.sub
    general = _general_bar(w.notation.name, ends, any(not m.rods["N"].rigid for m in members))
    (bar,) = general.method.bars.values()
    slots = [slot for slot in general.slots() if (slot, slot) in bar.k]
    yield w.say("matrix.states")
    if not w.brief:
        draw = partial(plot_bar_states, general.model, "AB", w.notation.name, wording=w.wording)
        yield Picture("one-bar", w.words("matrix.states_picture"), draw)
    k = written(Style(general.model, general.field, fractions=True), grid(general, bar.k, slots, slots), take_out=False)
    moved = stack(general.lettering.movement(Freedom(ends[slot.end], slot.component)) for slot in slots)
    forces, held = (
        stack(action_letter(w, general, bar.member, slot, flag) for slot in slots) for flag in (False, True)
    )
    yield w.say(
        "matrix.general", u=Letter("u"), equation=equal(Letter("F"), Letter("F", "0") + Letter("k") * Letter("d"))
    )
    yield from formulas([Display(Equality((forces, held + k * moved)))])
    EI, L = rigidity(w), w.length("L")
    three = w.words.listed([3 * EI / L, 3 * EI / L**2, 3 * EI / L**3])
    remarks = w.sentences(
        w.words("matrix.general_space", k=Letter("GJ") / L) if w.model.space else (),
        w.words("matrix.hinged", three=three) if any(m.bar.hinges for m in members) else (),
    )
    yield from [remarks] if remarks.parts else ()
    yield from own_axes(w)
    yield from sections(w, members)
    yield from _coefficients(w)
    yield from flexibilities(w)


def _coefficients(w: Working) -> Iterator[Block]:
    members, EI, L = w.method.members, rigidity(w), w.length("L")
    rods = [kind for kind in "NT" if any(kind in m.rods and not m.rods[kind].rigid for m in members)]
    rows: list[tuple[str, tuple[Part, ...]]] = []
    for member in members:
        for plane, span in member.spans.items():
            k, s = (span.k, span.length) if span.plain else (None, span.length)
            cells: list[Part] = [Letter(f"{plane}′")] if w.model.space else []
            cells += [w.data(s), *(["–"] * 4 if k is None else map(w.data, (2 * k, k, 3 * k / s, 6 * k / s**2)))]
            cells += ["–" if member.rods[kind].rigid else w.data(member.rods[kind].stiffness) for kind in rods]
            rows.append((member.name, tuple(cells)))
    about = [w.words("tables.about")] if w.model.space else []
    header = [
        L,
        4 * EI / L,
        2 * EI / L,
        6 * EI / L**2,
        12 * EI / L**3,
        *(Letter("EA" if kind == "N" else "GJ") / L for kind in rods),
    ]
    yield w.say("matrix.coefficients")
    yield table([w.words("tables.bar"), *about, *header], merged(w, rows, len(rows) <= 4), 1 + len(about))


def _held_force(w: Working, bar: BarMatrices, slot: Slot) -> Math:
    """How one fixed-end force comes about, in the notation's sign."""
    member, sign = bar.member, w.lettering.sign(slot.component)
    plane = {"y": "z", "z": "y"}.get(slot.component)
    if slot.component[0] == "r" or (plane is None and member.bar.haunch):
        return w.data(bar.held[slot] * sign)
    if plane is None:
        rod = member.rods["N"]
        shares = [signed(lever_share(w, member, piece, slot.end), -sign) for piece in pieces(w, member, rod.loads)]
        grown = ZERO if rod.rigid else product(w.data(rod.stiffness), w.data(rod.growth))
        return total([*shares, signed(grown, -sign if slot.end else sign)])
    loads, turn = list(pieces(w, member, member.spans[plane].loads)), w.lettering.axis(member, plane)[1]
    shares = [signed(lever_share(w, member, piece, slot.end), -sign) for piece in loads if not piece.turns]
    couples = [*bar.laws[plane].constants, *(piece.value for piece in loads if piece.turns)]
    uneven = w.view.state.cleaned(sum(couples), "moment")
    pair = over(total(w.data(couple * turn) for couple in couples), w.data(member.length)) if uneven else ZERO
    return total([*shares, signed(pair, turn * (-sign if slot.end else sign))])


def clamped_state(w: Working) -> Iterator[Block]:
    view = view_of(w)
    yield from fixed_end(w)
    slots, lines = view.slots(), []
    for name, bar in view.method.bars.items():
        if any(bar.held.values()):
            named = is_course(w) and not (bar.member.bar.hinges or bar.laws["z"].locks)
            letters = [stack(action_letter(w, view, bar.member, slot, True) for slot in slots)] if named else []
            working = stack(_held_force(w, bar, slot) for slot in slots)
            lines.append(
                w.line(
                    Letter("F", "0", name), *letters, working, written(w.style, column(view, bar.held, slots), False)
                )
            )
    if lines:
        yield w.say("matrix.fixed")
        yield from formulas(lines)


def bar_matrices(w: Working) -> Iterator[Block]:
    view = view_of(w)
    if not (view.is_free and view.letters):
        return
    slots, (T, k, rho) = view.slots(), map(Letter, "Tkρ")
    half = slots[: len(slots) // 2]
    yield w.say(
        "matrix.turning",
        T=T,
        rho=equal(rho, T * k * Letter("T", sup="T")),
        fixed=equal(Letter("Φ", "0"), T * Letter("F", "0")),
        letter=rho,
    )
    for name, bar in view.method.bars.items():
        aligned = all(row == col and not value - 1 for (row, col), value in bar.T.items())
        own, turned = (written(w.style, grid(view, entries, slots, slots)) for entries in (bar.k, bar.rho))
        if aligned:
            lines = [Display(Equality((Letter("ρ", sup=name), Letter("k", sup=name), own)))]
        else:
            block = slots if not w.model.space else half[:3]  # in space the same three rows recur four times
            lines = [
                Display(Equality((Letter("k", sup=name), own))),
                Display(
                    Equality(
                        (
                            Letter("t" if w.model.space else "T", sup=name),
                            written(w.style, grid(view, bar.T, block, block), False),
                        )
                    )
                ),
                Display(Equality((Letter("ρ", sup=name), turned))),
            ]
            if any(bar.held.values()):
                lines.append(
                    Display(
                        Equality(
                            (Letter("Φ", "0", name), written(w.style, column(view, bar.held_global, slots), False))
                        )
                    )
                )
        yield w.say("matrix.aligned" if aligned else "matrix.bar", bar=name)
        yield from formulas(lines[-2:] if w.brief else lines)


def stiffness_grid(w: Working) -> list[list[Scalar]]:
    return [[form.coefficient(key) for key in w.view.letters] for form in w.view.equations.values()]
