"""A statically determinate structure, as it is solved by hand.

Equilibrium gives the reactions, and then every force. With the moments known, each bar's equation tells how far its
ends turn from its chord, and the nodes must move so that the bars fit together.
"""

from collections.abc import Iterator, Mapping
from functools import partial

from ..algebra.field import Scalar
from ..algebra.vectors import times
from ..bars.bar_equations import end_rotation, lengthening
from ..calculation import quantities
from ..calculation.lines import Calculation, Line, Sheet
from ..calculation.quantities import MOMENT, SUPPORT_MOMENT, TENSION
from ..calculation.terms import Found, Given, Operand, Term, Use, added, entry
from ..loads.loading import Loading
from ..model.places import Action, Freedom
from ..virtual_work.structure import Structure
from ..virtual_work.williot import Motion, unit_modes
from .protocol import Options
from .slope_deflection import rotations_and_sways
from .steps import movements
from .steps.bars import fixed_end_moments, stiffnesses
from .steps.free_bodies import Body, balance_of, either_side, of_whole_frame
from .steps.solving import solve_any
from .steps.statics import Balance, InTurn, of_support, statics

FIT = quantities.equation("fit", power=0)


def fit(movement: Scalar, strain: Scalar) -> tuple[Scalar, Scalar]:
    """The movements of the nodes deform a bar just as much as its forces do."""
    return movement, strain


class Statics:
    """Its `unknowns` are only the movements that are found last."""

    def __init__(self, structure: Structure, options: Options) -> None:
        self.structure, self.field, self.linkage = structure, structure.field, options.linkage_of(structure)
        self.unknowns = rotations_and_sways(self.linkage, FIT, FIT)
        self.modes = unit_modes(self.linkage, self.unknowns)
        supports = structure.model.supports
        self.pole = max(supports, key=lambda node: sum(key.node == node for key in structure.held))

    def calculate(self, loading: Loading, proposed: Mapping[Freedom, Scalar] | None = None) -> Calculation:
        sheet, ties = Sheet(), self._ties(loading)
        sheet.notes += self.linkage.notes
        sheet.write("reactions", InTurn(sheet, loading, self._reaction_balances(loading, ties)).solved())
        sheet.write("end_moments", () if ties is None else self._end_moments(sheet, loading, ties))
        sheet.write("forces", statics(sheet, loading, {}))
        motion = Motion(self.linkage, self.modes, loading)
        sheet.write("stiffness", stiffnesses(self.linkage))
        sheet.write("fixed_end", fixed_end_moments(loading))
        sheet.write("chords", motion.lines())
        pairs = zip(self.unknowns.values(), self._fits(sheet, motion), strict=True)
        equations = [Line(FIT, x.tag, Use(fit, *sides), about=str(i)) for i, (x, sides) in enumerate(pairs, 1)]
        sheet.write("fit", equations)
        system = Found(partial(solve_any, self.field, list(self.unknowns)), equations)
        solved = {key: Line(x.line.quantity, x.line.place, entry(system, key)) for key, x in self.unknowns.items()}
        sheet.write("solution", solved.values())
        sheet.write("solution", movements.of_linkage(sheet, motion, solved))
        sheet.write("recovered", movements.recovered(sheet, motion, solved))
        return sheet.finished()

    def _ties(self, loading: Loading) -> list[str] | None:
        """The bars to cut so that no closed ring is left, if unloaded links will do. Else all goes node by node."""
        structure = self.structure
        group = {node: {node} for node in structure.points}
        links = {name for name, bar in loading.bars.items() if len(bar.member.bar.hinges) == 2 and not bar.parts}
        ties = []
        for member in sorted(structure.members.values(), key=lambda member: member.name in links):
            first, second = (group[node] for node in member.nodes)
            ties += [member.name] if first is second else []
            group |= dict.fromkeys(first | second, first | second)
        is_one = len(group[self.pole]) == len(group)
        return ties if is_one and links.issuperset(ties) and not loading.is_truss else None

    def _reaction_balances(self, loading: Loading, ties: list[str] | None) -> list[Balance]:
        """Those of the whole frame, and of the part beyond each hinge or release."""
        structure = self.structure
        whole = [balance for _, balance in of_whole_frame(loading, self.pole)]
        if ties is None and len(structure.restraints) > len(whole):
            return []
        of_supports = (x for key in structure.held for x in of_support(loading, key, Balance(f"R{key}", "", "M", [])))
        parts = () if ties is None else self._beyond_releases(loading, ties)
        return [*parts, *sorted(whole, key=lambda balance: balance.group != "M"), *of_supports]

    def _beyond_releases(self, loading: Loading, ties: list[str]) -> Iterator[Balance]:
        structure, spare = self.structure, {key.node for key in self.structure.idle}

        def beyond(action: Action) -> Body:
            return next(body for body in either_side(structure, action, ties) if self.pole not in body.nodes)

        members = [member for name, member in structure.members.items() if name not in ties]
        hinged = [a for member in members for a in member.moments if member.is_released(a)]
        # Where all bars are hinged, one of their equations follows from the others: that of the bar towards the pole.
        for action in sorted(hinged, key=lambda action: action.bar in beyond(action).bars):
            member = structure.members[action.bar]
            if (node := member.nodes[action.end]) in spare:
                spare.remove(node)
                continue
            # Either side will do. Those towards the pole are kept apart, as they say nothing new together.
            for body in sorted(either_side(structure, action, ties), key=lambda body: self.pole in body.nodes):
                found = balance_of(loading, body, times(member.normal["z"], structure.turn), node, f"ΣM, {node}")
                found.name += f" {member.name}" + "′" * (self.pole in body.nodes)
                found.group = found.name if self.pole in body.nodes else found.group
                yield found
        for slip, direction in structure.slips.items():
            body = beyond(structure.members[slip.bar].force_at(slip))
            found = balance_of(loading, body, direction, name=f"ΣF, {slip.node}")
            found.name, found.group = f"{found.name} {slip.bar} {slip.component}", "M"
            yield found

    def _end_moments(self, sheet: Sheet, loading: Loading, ties: list[str]) -> Iterator[Line]:
        """Each from the side of its cut on which least acts, or from its joint if all others there are known."""
        structure, field = self.structure, self.field
        for member in structure.members.values():
            yield from (Line(MOMENT, a, Given(field.zero)) for a in member.moments if member.is_released(a))
        for member in structure.members.values():
            for action in (action for action in member.moments if not member.is_released(action)):
                node, ways = member.nodes[action.end], self._from_joint(sheet, loading, action)
                for sign, body in zip((1, -1), either_side(structure, action, ties)):
                    axis = times(member.normal[action.kind], sign * member.sense[action.kind])
                    ways.append(balance_of(loading, body, axis, node).terms(sheet, field))
                shortest = min(ways, key=len)
                yield Line(MOMENT, action, added(field, shortest))

    def _from_joint(self, sheet: Sheet, loading: Loading, action: Action) -> list[list[Term]]:
        member = self.structure.members[action.bar]
        key = Freedom(member.nodes[action.end], "rz")
        others = [sheet.get(MOMENT, other) for _, other in self.structure.moments_at(key) if other != action]
        if member.space or not all(others):
            return []
        held = filter(None, [sheet.get(SUPPORT_MOMENT, key)])
        return [[*loading.applied(key), *held, *(-other for other in others if other)]]

    def _fits(self, sheet: Sheet, motion: Motion) -> Iterator[tuple[Term, Operand]]:
        field, known = self.field, self.linkage.shortcuts.known
        for member in self.linkage.members:
            loaded = motion.loading.bars[member.name]
            for bending in member.bending.values():
                ends = [action for action in bending.place.ends if action not in known]
                bent = bending.bent_end([action.end for action in ends]) if bending.rigid else None
                moments = [sheet[MOMENT, action] for action in bending.place.ends]
                for action in (action for action in ends if not bending.rigid or action.end == bent):
                    turn = added(field, [motion.turn(action), -motion.chords[bending.place]])
                    yield turn, end_rotation(loaded, action, moments, 0)
            if member.stretches:
                yield motion.lengthenings[member.name], lengthening(loaded, sheet[TENSION, Action(member.name, "N")])
        for line in motion.spring_equations():
            yield line, sheet[quantities.spring(line.place.component), line.place]
