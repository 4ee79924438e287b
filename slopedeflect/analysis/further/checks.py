"""Checks that a reader can repeat: the joints, the storeys and the whole frame."""

from collections.abc import Iterator

from ...algebra.vectors import Vector, plus
from ...bars.equilibrium import end_shear
from ...calculation import quantities
from ...calculation.lines import Line, Quantity
from ...calculation.quantities import MOMENT
from ...calculation.terms import Given, Term, Use, added, shared
from ...methods.slope_deflection import JOINT, joint_equation
from ...model.parts import AXES
from ...model.places import Freedom
from ...virtual_work.equation import passed_on
from ...virtual_work.williot import MOVE, UNIT_CHORD, UNIT_LENGTHENING
from ..analysis import Analysis

STOREY_SHEAR = Quantity("storey", kind="force", is_result=True)  # is `about` the load on its floor
FLOOR_LOAD = Quantity("floor")
TOTAL = {
    turns: Quantity("M" if turns else "F", kind=kind, is_result=True) for turns, kind in enumerate(("force", "moment"))
}


def joints(analysis: Analysis) -> Iterator[Line]:
    """The joint equations with the end moments put in."""
    structure, field, held = analysis.structure, analysis.field, set(analysis.structure.held)
    for key in (key for key in structure.freedoms if key.turns and key not in held):
        pairs = [(cosine, analysis.lines[MOMENT, a]) for cosine, a in structure.moments_at(key) if analysis.moment(a)]
        if len(pairs) > 1:
            rule = Use(joint_equation, shared(field, pairs), added(field, analysis.loading.applied(key)))
            yield Line(JOINT, analysis.lettering.joint(key), rule)


def storeys(analysis: Analysis) -> Iterator[Line]:
    """For each sway that only slides a floor on upright columns: the shears of those columns."""
    structure, field, lines = analysis.structure, analysis.field, analysis.lines
    for tag in () if structure.model.space else (analysis.unknowns[key].tag for key in analysis.linkage.sways):
        moves, chords = lines.of(MOVE, mark=tag), lines.of(UNIT_CHORD, mark=tag)
        columns = [structure.members[chord.place.bar] for chord in chords]
        slides = all(
            m.place.component == "x" and m.place not in structure.springs and not m.value - moves[0].value
            for m in moves
        )
        upright = all(field.is_zero(each.axes[0][0], 1e-3) and not each.bending["z"].rigid for each in columns)
        if not (columns and slides and upright) or any(line.value for line in lines.of(UNIT_LENGTHENING, mark=tag)):
            continue
        shears = []
        for column, chord in zip(columns, chords):
            sense = -1 if field.approx(chord.value * moves[0].value) > 0 else 1
            shears.append(Use(end_shear, 0, *(lines[MOMENT, end] for end in chord.place.ends), column.s, sense))
        loads = (x for move in moves for x in passed_on(lines, analysis.linkage, analysis.loading, move.place, False))
        yield Line(STOREY_SHEAR, tag, added(field, shears), about=Line(FLOOR_LOAD, tag, added(field, loads)))


def _acting(analysis: Analysis, component: str) -> Iterator[tuple[Term, Vector]]:
    """Every load and reaction along or about one global axis, with where it acts. Couples have the notation's sign."""
    structure = analysis.structure
    for key in (key for key in structure.held if key.component == component):
        yield analysis.lines[quantities.reaction(component), key], structure.points[key.node]
    for node, point in structure.points.items():
        yield from ((load, point) for load in analysis.loading.applied(Freedom(node, component)))
    for bar in analysis.loading.bars.values():
        start, sign = structure.points[bar.member.nodes[0]], structure.turn if component[0] == "r" else 1
        yield from ((sign * x.size, plus(start, bar.member.axes[0], x.at)) for x in bar.along_axis(component))


def whole_frame(analysis: Analysis, pole: str) -> Iterator[Line]:
    """The sums of all forces, and of their moments about the `pole`."""
    structure, field = analysis.structure, analysis.field
    for component in analysis.model.components:
        terms, turns, i = (
            [term for term, _ in _acting(analysis, component)],
            component[0] == "r",
            AXES.index(component[-1]),
        )
        for along, arm, sign in ((i - 1, i - 2, 1), (i - 2, i - 1, -1)) if turns else ():
            for force, point in _acting(analysis, AXES[along]):
                lever = (point[arm] - structure.points[pole][arm]) * (sign * structure.turn)
                terms += [] if field.is_zero(lever, structure.typical_length) else [force * Given(lever)]
        yield Line(TOTAL[turns], component[-1] if analysis.model.space or not turns else "", added(field, terms))
