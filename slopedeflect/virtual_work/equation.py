"""The virtual-work equation of a fictitious support bar: Bažant's (6) of 1951.

    −Σ ψ_I (M_ab − 𝔐_ab + M_ba − 𝔐_ba) = Σ (H ρ′_I + V ρ″_I)

H and V are the loads on the nodes, with what the clamped bars pass on to them. For a prismatic bar between two joints,
Gehler's equation turns its term on the left into Bažant's −3kψ_I (φ_a + φ_b − 2ψ). Bars that stretch, springs, and
joints that a rigid bar makes turn add their own work.
"""

from collections.abc import Iterator

from ..algebra.field import Scalar
from ..bars.gehler_equation import end_moment
from ..calculation.lines import Calculation, Line, Quantity
from ..calculation.quantities import ELASTIC_PART, EQUATION, MOMENT, SPRING_EQUATION, TENSION_EQUATION
from ..calculation.terms import Given, Operand, Term, Use, added, shared
from ..calculation.unknowns import Unknown
from ..loads.loading import Loading
from ..model.places import Action, Freedom, Whole
from .linkage import Linkage
from .mirror import weighted
from .williot import Mode

PASSED = Quantity("F", kind="force")  # what an overhang passes to its root; its mark is the axis
LEVEL_LOAD = Quantity("H", subscript="{node}", name="H({node})")  # to the right
UPRIGHT_LOAD = Quantity("V", subscript="{node}", name="V({node})")  # downwards
NODAL_LOAD = Quantity("F")  # in space along a global axis, or on a released end along its slip
WORK = Quantity("W")


def work_of_bar(psi: Scalar, moment: Scalar, fixed: Scalar, far_moment: Scalar, far_fixed: Scalar) -> Scalar:
    return -psi * (moment - fixed + far_moment - far_fixed)


def work_of_prismatic_bar(k: Scalar, unit_psi: Scalar, phi_a: Scalar, phi_b: Scalar, psi: Scalar) -> Scalar:
    """The same with Gehler's equation put in, as Bažant prints it."""
    return -end_moment(1, 1, 1, 0, 0) * k * unit_psi * (phi_a + phi_b - 2 * psi)


def work_of_loads(loads: list[Scalar], movements: list[Scalar]) -> Scalar:
    return sum(load * movement for load, movement in zip(loads, movements))


def virtual_work(taken_up: list[Scalar], work: Scalar) -> tuple[Scalar, Scalar]:
    """The bars and springs take up the work that the loads do."""
    return sum(taken_up), work


def moment_in_unknowns(lines: Calculation, action: Action) -> Operand:
    """What is known of an end moment before solving. The part that a rigid bar adds does no work."""
    return lines.get(EQUATION, action) or lines.get(ELASTIC_PART, action) or lines.get(MOMENT, action) or 0


def forces_on(lines: Calculation, linkage: Linkage, loading: Loading, freedom: Freedom) -> list[Term]:
    """The force that is applied to a node, and those that its overhangs pass on."""
    hanging = linkage.shortcuts.hanging_from(freedom.node)
    return [*loading.applied(freedom), *(lines[PASSED, Whole(each.name), freedom.component] for each in hanging)]


def passed_on(lines: Calculation, linkage: Linkage, loading: Loading, freedom: Freedom, clamped: bool) -> list[Term]:
    """The same, and what the other bars pass on when they are clamped, or else simply supported."""
    if freedom.slips:
        return loading.bars[freedom.bar].passed_through(freedom, clamped)
    ends = ((member, end) for member, end in linkage.structure.ends[freedom.node] if member in linkage.order)
    shares = (
        term for member, end in ends for term in loading.bars[member.name].passed(end, freedom.component, clamped)
    )
    return [*forces_on(lines, linkage, loading, freedom), *shares]


def nodal_quantity(linkage: Linkage, freedom: Freedom) -> tuple[Quantity, int]:
    """What the load on a node is called, and its sign against the global axis."""
    if linkage.structure.model.space or freedom.slips:
        return NODAL_LOAD, 1
    return (LEVEL_LOAD, 1) if freedom.component == "x" else (UPRIGHT_LOAD, -1)


def sway_equation(
    lines: Calculation,
    linkage: Linkage,
    loading: Loading,
    unknown: Unknown,
    mode: Mode,
    whole_load: bool,
    clamped: bool,
) -> Iterator[Line]:
    """The loads on the nodes that move, their work, and the equation. Each line must be written as it comes.

    With `whole_load`, half a frame takes half the work of all loads, and not that of those which stand on it.
    Unless the bars are `clamped`, they are simply supported, and no fixed-end moment enters.
    """
    field, loads, movements = linkage.field, list[Operand](), []
    for freedom, move in mode.moves.items():
        if not (weight := 0.5 if whole_load else linkage.weight(freedom)):
            continue
        if freedom.turns:
            loads += (couples := [weighted(weight, couple) for couple in loading.applied(freedom)])
            movements += [move] * len(couples)
            continue
        quantity, sign = nodal_quantity(linkage, freedom)
        if not lines.get(quantity, freedom):
            terms = passed_on(lines, linkage, loading, freedom, clamped)
            yield Line(quantity, freedom, added(field, (sign * term for term in terms)))
        loads.append(weighted(weight, lines[quantity, freedom]))
        movements.append(sign * move)
    work = Line(WORK, unknown.tag, Use(work_of_loads, loads, movements) if loads else added(field, []))
    terms = [
        term for each in _taken_up(lines, linkage, loading, mode, clamped) if isinstance(term := weighted(*each), Term)
    ]
    yield Line(unknown.equation.quantity, unknown.tag, Use(virtual_work, terms, work))


def _taken_up(
    lines: Calculation, linkage: Linkage, loading: Loading, mode: Mode, clamped: bool
) -> Iterator[tuple[float, Operand]]:
    """Each work, with the share of it that counts."""
    structure, field, weight = linkage.structure, linkage.field, linkage.weight
    for place, strain in mode.strains.items():
        member, loaded = structure.members[place.bar], loading.bars[place.bar]
        if place.kind != "N":
            fixed = loaded.fixed_end(place.kind) if clamped and not member.bending[place.kind].rigid else (0, 0)
            first, second = ((moment_in_unknowns(lines, a), fixed[a.end]) if weight(a) else (0, 0) for a in place.ends)
            is_idle = member.bar.truss and not any(x.value for x in (*first, *second) if isinstance(x, Term))
            if (first[0] or second[0]) and not is_idle:
                work = Use(work_of_bar, strain, *first, *second)
                yield 1, work if max(map(weight, place.ends)) == 1 else Given(field.one / 2) * work
        elif member.stretches:
            on_first_node = (-each for each in loaded.lever_shares(loaded.resultants("N"), 0))
            tension = added(field, [lines[TENSION_EQUATION, Action(place.bar, "N")], *on_first_node])
            yield weight(place), strain * tension
    for freedom, move in mode.moves.items():
        if freedom in structure.springs:
            yield weight(freedom), move * lines[SPRING_EQUATION, freedom]
        for cosine, action in structure.moments_at(freedom) if freedom.turns else ():
            yield from (
                (weight(action), move * x) for x in shared(field, [(cosine, moment_in_unknowns(lines, action))])
            )
