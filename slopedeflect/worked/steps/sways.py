"""The sway equations by virtual work, and for rectangular storeys the same as storey shears."""

from collections.abc import Iterator
from typing import NamedTuple

from ...algebra.field import Scalar
from ...algebra.linear import Linear
from ...bars.member import Action, Member
from ...model.parts import AXES, COMPONENTS
from ...results.equations import balance_line
from ...results.sways import chord_form
from ...typeset.document import Block, Display
from ...typeset.tree import (
    ZERO,
    Bracket,
    Equality,
    Letter,
    Math,
    Ratio,
    Sum,
    Summation,
    equal,
    negated,
    product,
    total,
    whole,
)
from ...virtual_work.structure import Freedom
from ..working import Working, formulas
from .bar_formula import General, general_stiffnesses, grouped
from .chords import in_sways, lengthening
from .end_moments import is_known, spring_letter, tension_letter, turn_math
from .fixed_end import clamped, held_tension
from .joints import is_plain_joint
from .overhangs import passed_forces
from .pieces import global_pieces, in_full, lever_share, over, pieces, signed


class NodalLoad(NamedTuple):
    letter: Letter
    sign: int  # of the letter, against the global axis
    terms: list[Math]
    value: Scalar  # along the global axis


def _held_ends(w: Working, member: Member, fixed: bool) -> tuple[tuple[Scalar, ...], ...]:
    """The forces on the bar's ends when it is clamped, or else simply supported."""
    forces = dict.fromkeys(member.actions, w.field.zero)
    for plane in member.spans if fixed else ():
        forces |= {Action(member.name, plane, end): value for end, value in enumerate(clamped(w, member, plane))}
    return member.end_forces(forces)


def _passed_terms(w: Working, member: Member, end: int, axis: str, fixed: bool) -> Iterator[Math]:
    """What a bar passes to its node along a global axis: by the lever rule, and to balance its moments."""
    i, field = AXES.index(axis), w.field
    explained = field.zero
    for piece in global_pieces(w, member, axis):
        yield lever_share(w, member, piece, end)
        explained += piece.value * (piece.at if end else member.length - piece.at) / member.length
    for plane, span in member.spans.items():
        turn = w.lettering.axis(member, plane)[1]
        couples = [
            *(clamped(w, member, plane) if fixed else ()),
            *(p.value for p in pieces(w, member, span.loads) if p.turns),
        ]
        size = max((abs(field.approx(couple)) for couple in couples), default=0.0)
        if couples and not w.is_zero(span.across[i]) and not field.is_zero(sum(couples), size):
            factor = span.across[i] * (turn if end else -turn)
            yield product(
                w.data(factor), over(total(w.data(couple * turn) for couple in couples), w.data(member.length))
            )
            explained += factor * turn * sum(couples) / member.length
    rest = -_held_ends(w, member, fixed)[end][i] - explained  # a haunch shares an axial load unevenly
    yield w.data(w.view.state.cleaned(rest, "force")) if member.bar.haunch else ZERO


def nodal_load(w: Working, freedom: Freedom, fixed: bool = True) -> NodalLoad:
    structure, node, component = w.structure, freedom.node, freedom.component
    ends = [(member, end) for member, end in structure.ends[node] if member in w.method.members]
    value = w.method.shortcuts.loads.get(freedom, w.field.zero)
    if freedom.turns:
        terms = [w.data(value)]
        for member, end in ends:
            couple = _held_ends(w, member, fixed and node not in member.bar.hinges)[end][COMPONENTS.index(component)]
            terms, value = [*terms, w.data(-couple)], value - couple
        return NodalLoad(Letter("C", w.lettering.joint(freedom)), w.lettering.turn, terms, value)
    terms = [w.data(structure.loads.get(freedom, w.field.zero)), *map(w.data, passed_forces(w, node, component))]
    for member, end in ends:
        terms += _passed_terms(w, member, end, component, fixed)
        value -= _held_ends(w, member, fixed)[end][AXES.index(component)]
    if w.model.space:
        return NodalLoad(Letter("F", f"{node},{component}"), 1, terms, value)
    return NodalLoad(Letter("H" if component == "x" else "V", node), 1 if component == "x" else -1, terms, value)


def _virtual(w: Working, form: Linear, unknown: Freedom) -> Scalar:
    return form.coefficient(unknown) * w.view.signs[unknown]


def _bending_work(w: Working, member: Member, plane: str, unknown: Freedom) -> tuple[Scalar, Math] | list[Math]:
    """For a prismatic bar between two unknown ends, k and the rest of −3kψ(φa + φb − 2ψ). Otherwise its terms."""
    view, span, turn = w.view, member.spans[plane], w.lettering.axis(member, plane)[1]
    actions = [Action(member.name, plane, end) for end in (0, 1)]
    virtual = [_virtual(w, w.method.deformations[action], unknown) * turn for action in actions]
    chord = chord_form(view, member, plane)
    if (
        span.plain
        and not any(is_known(w, a) for a in actions)
        and not any(v + chord.coefficient(unknown) for v in virtual)
    ):
        if not virtual[0]:
            return []
        inside = total([*(turn_math(w, action) for action in actions), in_sways(w, chord * -2)])
        return span.k, product(w.style.ratio(-virtual[0]), inside)
    terms = []
    for action, part, fixed in zip(actions, virtual, clamped(w, member, plane)):
        moment = w.lettering.moment(action) if view.moment_form(action) is not None else None
        written = (
            w.style.linear(view.shown(w.method.forces[action], turn), view.letters)
            if moment is None or is_known(w, action)
            else moment
        )
        terms.append((part, total([written, negated(grouped(w.data(fixed * turn)))])))
    if not virtual[0] - virtual[1]:
        terms = [(virtual[0], total(math for _, math in terms))]
    return [product(w.style.ratio(part), math) for part, math in terms if part]


def _internal_work(w: Working, unknown: Freedom) -> Math:
    prismatic, others = [], []
    for member in w.method.members:
        for plane in member.spans:
            work = _bending_work(w, member, plane, unknown)
            if isinstance(work, list):
                others += work
            else:
                prismatic.append(work)
        if not member.rods["N"].rigid and (stretch := lengthening(w, member).coefficient(unknown)):
            held = held_tension(w, member) if member.rods["N"].loads else ZERO
            others.append(product(w.data(stretch), total([tension_letter(w, member), negated(held)])))
        twist = Action(member.name, "T")
        if member.space and (part := _virtual(w, w.method.deformations[twist], unknown)):
            others.append(product(w.data(part), w.style.linear(w.view.shown(w.method.forces[twist]), w.view.letters)))
    for freedom in w.structure.springs:
        if part := _virtual(w, w.view.linkage.motion[freedom], unknown):
            others.append(product(w.data(part * (w.lettering.turn if freedom.turns else 1)), spring_letter(w, freedom)))
    common = w.style.common_stiffness(k for k, _ in prismatic)
    inside = total(product(w.data(k / common), rest) for k, rest in prismatic)
    bracket = Bracket(inside, square=True) if isinstance(inside, Sum) else inside
    return total([product(whole(-3), w.data(common), bracket), *others])


def _general(w: Working, unknowns: list[Freedom]) -> Iterator[Block]:
    general, psi = General(w), Letter("ψ", sup="I")
    differences = [moment - fixed for moment, fixed in zip(general.moments, general.fixed)]
    work = Letter("W", "I")
    yield w.say("sways.principle", len(unknowns), W=work)
    sides = [work, negated(Summation(psi * Bracket(total(differences))))]
    k = general_stiffnesses(w)[0] if not w.notation.by_deflections else 2 * Letter("EI") / w.s
    term = k * psi * Bracket(general.near + general.far - 2 * general.psi)
    short = product(whole(-3), Summation(term))
    works = [_bending_work(w, m, plane, key) for key in unknowns for m in w.method.members for plane in m.spans]
    mixed, plain = any(work for work in works if isinstance(work, list)), any(isinstance(work, tuple) for work in works)
    yield from formulas([Display(equal(*sides, *([short] if plain and not mixed else [])))])
    motion = w.view.linkage.motion
    extras = [
        w.words("sways.prismatic", term=product(whole(-3), term)) if plain and mixed else (),
        w.words("sways.stretching", term=Letter("e", sup="I") * Letter("N"))
        if any(not m.rods["N"].rigid for m in w.method.members)
        else (),
        w.words("sways.springs")
        if any(key in motion[spring].terms for key in unknowns for spring in w.structure.springs)
        else (),
        w.words("sways.rigid", psi=psi)
        if any(f.turns and f != key and key in form.terms for key in unknowns for f, form in motion.items())
        else (),
    ]
    if any(extras):
        yield w.sentences(*extras)


def sways(w: Working) -> Iterator[Block]:
    view, motion = w.view, w.view.linkage.motion
    unknowns = [key for key in view.letters if not is_plain_joint(w, key)]
    if not unknowns:
        return
    yield from _general(w, unknowns)
    moving = [
        key for key in w.method.freedoms if not key.bar and any(unknown in motion[key].terms for unknown in unknowns)
    ]
    loads = {key: load for key in moving if total((load := nodal_load(w, key)).terms) != ZERO}
    if loads:
        directions = (
            w.words("sways.directions_space")
            if w.model.space
            else w.words("sways.directions", H=Letter("H"), V=Letter("V"))
        )
        spans = [
            (m, plane)
            for key in loads
            for m, _ in w.structure.ends[key.node]
            if m in w.method.members
            for plane in m.spans
        ]
        uneven = any(view.state.cleaned(sum(clamped(w, *span)), "moment") for span in spans)
        carried = any(member.loads for key in loads for member, _ in w.structure.ends[key.node])
        yield w.sentences(
            w.words("sways.nodal" if carried else "sways.applied"), w.words("sways.pairs") if uneven else (), directions
        )
        yield from formulas(
            w.line(
                load.letter,
                total(signed(term, load.sign) for term in load.terms),
                w.data(view.state.cleaned(load.value * load.sign, "force")),
            )
            for load in loads.values()
        )
    for unknown in unknowns:
        moves = [
            (load, _virtual(w, motion[key], unknown)) for key, load in loads.items() if unknown in motion[key].terms
        ]
        work = view.state.cleaned(sum((load.value * move for load, move in moves), w.field.zero), "force")
        numbers = total(in_full(w.data(load.value * load.sign), w.data(move * load.sign)) for load, move in moves)
        yield w.say("sways.motion" if moves else "sways.unloaded", sway=equal(view.letters[unknown], whole(1)))
        yield from formulas(
            [
                *([w.line(Letter("W", view.tags[unknown]), numbers, w.data(work))] if moves else []),
                Display(Equality((_internal_work(w, unknown), w.data(work)))),
                balance_line(view, w.style, view.equations[unknown], view.tags[unknown]),
            ]
        )
    yield from _storeys(w)


class Storey(NamedTuple):
    nodes: list[str]
    columns: list[tuple[Member, Scalar]]  # each with the factor of its two end moments in the floor's equilibrium
    load: Scalar
    terms: list[Math]


def storey(w: Working, sway: Freedom) -> Storey | None:
    """The floor that this sway slides sideways on upright columns, if that is all that it does."""
    motion = w.view.linkage.motion
    moved = [key for key, form in motion.items() if sway in form.terms]
    sense = motion[sway].terms[sway]
    if w.model.space or any(
        key.component != "x" or motion[key].terms[sway] - sense or key in w.structure.springs for key in moved
    ):
        return None
    columns = []
    for member in w.method.members:
        if lengthening(w, member).coefficient(sway):
            return None
        if psi := chord_form(w.view, member, "z").coefficient(sway):
            columns.append((member, -psi * sense))
    if not columns or any(
        not w.is_zero(member.axes[0][0]) or w.method.laws[member.name, "z"].locks for member, _ in columns
    ):
        return None
    loads = [nodal_load(w, key, fixed=False) for key in moved]
    terms = [term for load in loads for term in load.terms]
    return Storey([key.node for key in moved], columns, sum(load.value for load in loads), terms)


def column_shears(w: Working, floor: Storey, moments: dict[Action, Math]) -> Math:
    return total(
        signed(over(total(moments[Action(m.name, "z", end)] for end in (0, 1)), w.data(m.length)), w.sign(factor))
        for m, factor in floor.columns
    )


def _storeys(w: Working) -> Iterator[Block]:
    floors = {sway: floor for sway in w.view.linkage.sways if (floor := storey(w, sway))}
    if floors and not w.brief:
        letters: dict[Action, Math] = {
            a: w.lettering.moment(a) for m in w.method.members for a in w.view.end_actions(m)
        }
        general = General(w)
        shear = signed(Ratio(general.moments[0] + general.moments[1], w.s), w.lettering.turn)
        yield w.say(
            "sways.storey", len(floors), shear=shear, tags=w.words.listed(f"({w.view.tags[key]})" for key in floors)
        )
        yield from formulas(
            Display(equal(column_shears(w, floor, letters), total(floor.terms), w.data(floor.load)))
            for sway, floor in floors.items()
        )
