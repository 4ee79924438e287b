"""The moments that statics gives before any equation is written: those of overhangs, and at pinned ends."""

from collections.abc import Iterator

from ...algebra.field import Scalar
from ...algebra.vectors import dot
from ...bars.member import Member
from ...calculation.lines import Calculation, Line
from ...calculation.quantities import EQUATION, MOMENT, TENSION
from ...calculation.terms import Given, Term, added, shared
from ...loads.loading import Loading
from ...model.places import Action, Freedom, Whole
from ...virtual_work.equation import PASSED, forces_on
from ...virtual_work.linkage import Linkage


def overhangs(lines: Calculation, linkage: Linkage, loading: Loading) -> Iterator[Line]:
    """From the free end inwards: each overhang's moments, and the force that it passes to its root."""
    field, axes = linkage.field, linkage.structure.model.axes
    for member, tip in linkage.shortcuts.overhangs:
        loaded, outwards = loading.bars[member.name], 1 if tip else -1
        at_tip = [forces_on(lines, linkage, loading, Freedom(member.nodes[tip], axis)) for axis in axes]
        for action in (action for action in member.moments if action.end == tip):
            free_end = Line(MOMENT, action, added(field, _couples(lines, linkage, loading, action)))
            terms = _turning(loading, action)
            for part, forces in zip(member.across.get(action.kind, ()), at_tip):
                arm = Given(part * member.length * (outwards * member.sense[action.kind]))
                terms += [force * arm for force in forces if not field.is_zero(part, 1e-3)]
            yield free_end
            yield Line(MOMENT, action.far, added(field, (-term for term in (free_end, *terms))))
        for axis, forces in zip(axes, at_tip):
            loads = (each.size for each in loaded.along_axis(axis))
            yield Line(PASSED, Whole(member.name), added(field, [*loads, *forces]), axis)
        if member.stretches:  # its lengthening will be needed
            pulls = shared(
                field, ((part * outwards, force) for part, each in zip(member.axes[0], at_tip) for force in each)
            )
            along = [each.size for each in loaded.resultants("N")] if tip else []
            yield Line(TENSION, Action(member.name, "N"), added(field, [*pulls, *along]))


def pinned_ends(lines: Calculation, linkage: Linkage, loading: Loading) -> Iterator[Line]:
    """Where a couple or an overhang loads a node at which only one bar resists turning, that bar takes it all."""
    for member, end in linkage.shortcuts.pinned.values():
        for action in (action for action in member.moments if action.end == end):
            couples = _couples(lines, linkage, loading, action)
            torques = _turning(loading, action) if action.kind == "T" else []
            if couples or torques:
                yield (line := Line(EQUATION, action, added(linkage.field, couples)))
                if action.kind == "T":
                    yield Line(EQUATION, action.far, added(linkage.field, (-term for term in (line, *torques))))


def _couples(lines: Calculation, linkage: Linkage, loading: Loading, action: Action) -> list[Term]:
    """The couple on the node, less the moments of the overhangs that hang from it, about the axis of one end moment."""
    member = linkage.structure.members[action.bar]
    node, field = member.nodes[action.end], linkage.field
    pairs = [
        (cosine, couple) for c, cosine in member.cosines(action.kind) for couple in loading.applied(Freedom(node, c))
    ]
    for other in linkage.shortcuts.hanging_from(node):
        roots = (root for root in other.moments if other.nodes[root.end] == node)
        pairs += [(-_cosine(member, action.kind, other, root.kind), lines[MOMENT, root]) for root in roots]
    return shared(field, pairs)


def _cosine(first: Member, first_kind: str, second: Member, second_kind: str) -> Scalar:
    return (
        dot(first.normal[first_kind], second.normal[second_kind]) * first.sense[first_kind] * second.sense[second_kind]
    )


def _turning(loading: Loading, action: Action) -> list[Term]:
    """The moment of each of the bar's own loads about its other end, in the notation's sense."""
    loaded = loading.bars[action.bar]
    sense, root = loaded.member.sense[action.kind], 0 if action.end else loaded.member.length
    loads = loaded.resultants(action.kind)
    return [sense * (each.size if each.turns else each.size * Given(each.at - root)) for each in loads]
