"""The movements that were no unknowns: those of the linkage, and those that the shortcuts left out."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from ...bars.bar_equations import end_rotation, lengthening
from ...bars.member import Member
from ...bars.torsion_equation import twisted
from ...calculation.lines import Calculation, Line, Quantity
from ...calculation.quantities import MOMENT, ROTATION, TENSION, TRANSLATION, movement
from ...calculation.terms import Given, Operand, PutIn, Term, Use, added, shared
from ...loads.loaded_bar import LoadedBar
from ...loads.loading import Loading
from ...model.places import Action, Freedom, Whole
from ...virtual_work.williot import Motion

SOLVED_CHORD = Quantity("chord", "ψ", "rotation", is_result=True)
SOLVED_LENGTHENING = Quantity("lengthening", "e", "translation", is_result=True)
SKEW_ROTATION = Quantity("skew", "φ", "rotation", is_result=True)  # of a node, about one of a skew bar's own axes

Rotation = Callable[[LoadedBar, Action, Sequence[Operand], Operand], Term]  # from the end moments and ψ


def of_linkage(lines: Calculation, motion: Motion, solved: Mapping[Any, Term]) -> Iterator[Line]:
    """Each movement of the linkage, with the solution put in."""
    structure = motion.structure
    for freedom in filter(structure.has_movement, motion.linkage.freedoms):
        place = structure.place_of(freedom)
        if not lines.get(movement(freedom.component), place):
            yield Line(movement(freedom.component), place, PutIn(added(motion.field, [motion.of(freedom)]), solved))


def recovered(lines: Calculation, motion: Motion, solved: Mapping[Any, Term]) -> Iterator[Line]:
    """The rotations of pinned and hinged ends, and the movements of overhangs, now that the moments are known."""
    loading, shortcuts = motion.loading, motion.linkage.shortcuts

    def chord(place: Whole) -> Line:
        return lines.get(SOLVED_CHORD, place) or Line(SOLVED_CHORD, place, PutIn(motion.chords[place], solved))

    def twist(action: Action) -> Term:
        member = loading.structure.members[action.bar]
        if not loading.structure.is_hinge(member.nodes[action.end]):
            return _about(lines, member, action)
        return PutIn(added(motion.field, [motion.turn(action, named=False)]), solved)

    for member, end in shortcuts.pinned.values():
        yield from _node_rotation(lines, loading, member, end, chord)
    for member, tip in reversed(shortcuts.overhangs):
        yield from _tip(lines, loading, member, tip)
        yield from _node_rotation(lines, loading, member, tip, chord)
    yield from own_rotations(lines, loading, chord, twist)


def _moments(lines: Calculation, place: Whole) -> list[Operand]:
    """A moment that statics is still to find is one that strains nothing."""
    return [lines.get(MOMENT, action) or 0 for action in place.ends]


def _about(lines: Calculation, member: Member, action: Action) -> Term:
    """The rotation of the node at one end, about the axis of that moment."""
    node, field = member.nodes[action.end], member.field
    pairs = ((cosine, lines[ROTATION, Freedom(node, c)]) for c, cosine in member.cosines(action.kind))
    return added(field, shared(field, pairs))


def _node_rotation(
    lines: Calculation, loading: Loading, member: Member, end: int, chord: Callable[[Whole], Line]
) -> Iterator[Line]:
    field, loaded, node = member.field, loading.bars[member.name], member.nodes[end]
    if node in member.bar.hinges:
        return
    parts: dict[str, list[Term]] = {}
    for action in (action for action in member.moments if action.end == end):
        if action.kind != "T":
            turn = end_rotation(loaded, action, _moments(lines, action.whole), chord(action.whole))
        elif not (twist := member.axial["T"]).rigid:
            fixed = loaded.fixed_end("T")[end] if loaded.acting["T"] else 0
            turn = Use(twisted, twist.stiffness, lines[MOMENT, action], fixed, _about(lines, member, action.far))
        else:
            turn = _about(lines, member, action.far)
        if "′" in member.about[action.kind]:
            yield (turn := Line(SKEW_ROTATION, action, turn))
        for component, cosine in member.cosines(action.kind):
            parts.setdefault(component, []).extend(shared(field, [(cosine, turn)]))
    yield from (Line(ROTATION, Freedom(node, c), added(field, parts[c])) for c in sorted(parts))


def _tip(lines: Calculation, loading: Loading, member: Member, tip: int) -> Iterator[Line]:
    """The rotation at the root gives the chord's, and that carries the tip along."""
    structure, field, loaded = loading.structure, member.field, loading.bars[member.name]
    shifts: list[tuple[list[Any], Term]] = []
    for plane, bending in member.bending.items():
        root = Action(member.name, plane, 1 - tip)
        bent = end_rotation(loaded, root, _moments(lines, bending.place), 0)
        yield (chord := Line(SOLVED_CHORD, bending.place, _about(lines, member, root) - bent))
        shifts.append(([part * member.length * member.sense[plane] for part in member.across[plane]], chord))
    if isinstance(stretch := lengthening(loaded, lines.get(TENSION, Action(member.name, "N"))), Term):
        shifts.append((list(member.axes[0]), Line(SOLVED_LENGTHENING, Whole(member.name), stretch)))
    for i, axis in enumerate(structure.model.axes):
        key = Freedom(member.nodes[tip], axis)
        sign = structure.sign(key) * (1 if tip else -1)
        carried = shared(field, ((arms[i] * sign, amount) for arms, amount in shifts))
        yield Line(TRANSLATION, key, added(field, [lines[TRANSLATION, Freedom(member.nodes[1 - tip], axis)], *carried]))


def own_rotations(
    lines: Calculation,
    loading: Loading,
    chord: Callable[[Whole], Operand],
    twist: Callable[[Action], Term] | None = None,
    rotation: Rotation = end_rotation,
) -> Iterator[Line]:
    """Of the bars' ends that a hinge or a joint spring lets turn otherwise than their nodes.

    In space, `twist` gives the node's own rotation about an axis that the hinge does not free.
    """
    for member in loading.structure.members.values():
        for action in (a for a in member.moments if member.turns_apart(a.end) and not lines.get(ROTATION, a)):
            if twist and member.space and (action.kind == "T" or not member.is_released(action)):
                is_free = (member.nodes[action.end], "T") in member.bar.releases and action.kind == "T"
                yield Line(ROTATION, action, twist(action.far if is_free else action))
            elif member.is_released(action):
                moments = _moments(lines, action.whole)
                yield Line(ROTATION, action, rotation(loading.bars[member.name], action, moments, chord(action.whole)))
            else:
                spring = Given(member.field.of(member.bar.joints[member.nodes[action.end]]), "c")
                yield Line(ROTATION, action, _about(lines, member, action) - lines[MOMENT, action] / spring)
