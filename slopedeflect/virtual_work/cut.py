"""The sway equation of a rectangular frame as Hibbeler and Kassimali find it: by a cut.

Each sway slides one part of the frame, such as a floor. The shears of the bars that hold this part balance its loads.
That is the same equation as virtual work gives.
"""

from typing import NamedTuple

from ..algebra.field import Scalar
from ..calculation.lines import Calculation, Line, Quantity
from ..calculation.quantities import SPRING_EQUATION
from ..calculation.terms import Operand, Term, Use, added, shared
from ..calculation.unknowns import Unknown
from ..loads.loading import Loading
from ..model.parts import AXES
from ..model.places import Action, Freedom, Whole
from .equation import forces_on, moment_in_unknowns
from .linkage import Linkage
from .mirror import weighted
from .williot import Mode

SHEAR_EQUATION = Quantity("shear", "V", in_unknowns=True, power=1)


def shears_balance(shears: list[Scalar], loads: Scalar) -> tuple[Scalar, Scalar]:
    return sum(shears), loads


class Cut(NamedTuple):
    """The `nodes` that slide along `axis`, each with its sense, and the `ends` of the bars that this turns."""

    axis: str
    nodes: dict[str, int]
    ends: list[Action]


def cut_of(linkage: Linkage, mode: Mode) -> Cut | None:
    """None where the motion does more than that."""
    field, members = linkage.field, linkage.structure.members
    moves = {key: move.value for key, move in mode.moves.items() if isinstance(move, Term)}
    senses = {key.node: 1 if field.approx(move) > 0 else -1 for key, move in moves.items()}
    axes = {key.component for key in mode.moves}
    slides = axes in ({"x"}, {"y"}) and all(field.is_zero(x - senses[key.node], 1.0) for key, x in moves.items())
    if not slides or any(place.kind == "N" or members[place.bar].bending["z"].rigid for place in mode.strains):
        return None
    ends = [end for place in mode.strains for end in place.ends if members[end.bar].nodes[end.end] in senses]
    return Cut(axes.pop(), senses, ends)


def cut_equation(
    lines: Calculation, linkage: Linkage, loading: Loading, unknown: Unknown, cut: Cut, whole_load: bool
) -> Line:
    """With `whole_load`, half a frame takes half of all loads, and not those that stand on it."""
    structure, field = linkage.structure, linkage.field
    forces: list[Operand] = []
    for end in filter(linkage.weight, cut.ends):
        member, moments = structure.members[end.bar], [moment_in_unknowns(lines, each) for each in end.whole.ends]
        shear = lines.get(SHEAR_EQUATION, end) or Line(SHEAR_EQUATION, end, loading.bars[end.bar].shear(end, moments))
        along = member.across["z"][AXES.index(cut.axis)] * (cut.nodes[member.nodes[end.end]] * (-1 if end.end else 1))
        forces += (weighted(linkage.weight(end), term) for term in shared(field, [(along, shear)]))
    loads: list[tuple[float, Term]] = []
    for node, sense in cut.nodes.items():
        key = Freedom(node, cut.axis)
        forces += (
            [weighted(linkage.weight(key), sense * lines[SPRING_EQUATION, key])] if key in structure.springs else []
        )
        loads += ((linkage.weight(key), sense * load) for load in forces_on(lines, linkage, loading, key))
    for member in linkage.members:
        if sense := cut.nodes.get(member.nodes[0], 0) * (
            cut.nodes.get(member.nodes[0]) == cut.nodes.get(member.nodes[1])
        ):
            weight = linkage.weight(Whole(member.name))
            loads += ((weight, sense * each.size) for each in loading.bars[member.name].along_axis(cut.axis))
    total = added(field, (weighted(0.5 if whole_load else weight, load) for weight, load in loads))
    rule = Use(shears_balance, [force for force in forces if force], total)
    return Line(unknown.equation.quantity, unknown.tag, rule, about=cut)
