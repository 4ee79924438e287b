"""Can the frame move without straining a bar? That is a question of geometry, whatever the stiffnesses and loads."""

from typing import NamedTuple

from ..algebra.elimination import eliminate
from ..algebra.linear import Linear
from ..bars.member import Action
from ..errors import ModelError, listed
from .structure import Freedom, Structure

NEARLY_UNSTABLE = 1e-4
_WAYS = {"x": ("move{s} to the left", "move{s} to the right"), "y": ("drop{s}", "rise{s}")}


class IdleRotations(NamedTuple):
    """A node where every bar is hinged may turn and strain nothing. That is no mechanism unless a couple drives it."""

    held: list[Freedom]  # holding these stops every such turn
    undefined: set[Freedom]


def _restraints(structure: Structure) -> list[Linear]:
    return [*(form for _, form in structure.holds), *map(structure.spring_strain, structure.springs)]


def idle_rotations(structure: Structure) -> IdleRotations:
    field, hinges = structure.field, {node for node in structure.points if structure.is_hinge(node)}
    if not hinges:
        return IdleRotations([], set())
    turns = dict.fromkeys(freedom for freedom in structure.freedoms if freedom.turns and freedom.node in hinges)
    twists = [Action(name, "T") for name, m in structure.members.items() if m.space and hinges.intersection(m.nodes)]
    forms = _restraints(structure) + [
        structure.strain(a) for a in twists if not structure.members[a.bar].is_released(a)
    ]
    rows = (Linear({key: value for key, value in form.terms.items() if key in turns}, field.zero) for form in forms)
    solved = eliminate(field, rows).solved
    couples = {freedom: structure.loads.get(freedom, field.zero) for freedom in turns}
    for twist in twists:
        member = structure.members[twist.bar]
        for node, torque in zip(member.nodes, member.rods["T"].clamped):
            for freedom, part in structure.component(node, member.axes[0], True).terms.items():
                if freedom in couples:
                    couples[freedom] -= torque * part
    work = Linear({}, field.zero)
    for freedom, couple in couples.items():
        work.accumulate(solved.get(freedom, Linear({freedom: field.one}, field.zero)), couple)
    largest = max(abs(field.approx(couple)) for couple in couples.values())
    if driven := list(
        dict.fromkeys(key.node for key, value in work.terms.items() if not field.is_zero(value, largest))
    ):
        raise ModelError(
            *(
                f"No bar can take the couple at {node}: every bar is hinged there. Remove one of the hinges, "
                "or put the couple on the end of a bar, with bar and at."
                for node in driven
            )
        )
    held = [freedom for freedom in turns if freedom not in solved]
    moved = {key for key, form in solved.items() if any(not field.is_zero(v, 1.0) for v in form.terms.values())}
    return IdleRotations(held, {*held, *moved})


def refuse_mechanism(structure: Structure) -> list[str]:
    """What comes back are doubts about a frame that only just stands."""
    field = structure.field
    _refuse_sliding(structure)
    rank = _outwards(structure)
    rows = _restraints(structure) + [Linear({key: field.one}, field.zero) for key in idle_rotations(structure).held]
    for member in sorted(structure.members.values(), key=lambda member: max(rank[node] for node in member.nodes)):
        rows += [structure.strain(action) for action in member.actions if not member.is_released(action)]
    result = eliminate(field, rows, lambda freedom: -rank[freedom.node], structure.unit)
    solved = result.solved
    if free := [freedom for freedom in structure.freedoms if freedom not in solved]:
        mode = {key: field.approx(form.terms.get(free[0], field.zero)) for key, form in solved.items()} | {free[0]: 1.0}
        others = f" It has {len(free)} independent motions in all." if len(free) > 1 else ""
        raise ModelError(_described(structure, mode) + others)
    share, weakest = result.weakest
    if share > NEARLY_UNSTABLE:
        return []
    near = listed(dict.fromkeys(freedom.node for freedom in rows[weakest].terms))
    return [
        f"The frame is almost a mechanism near {near}, so its movements and forces are huge. "
        "Look for hinges or supports that are almost in line."
    ]


def _outwards(structure: Structure) -> dict[str, int]:
    """Nodes numbered outwards from the supports, which keeps the elimination short."""
    order = list(structure.model.supports)
    rank = {node: i for i, node in enumerate(order)}
    for node in order:
        for member, end in structure.ends[node]:
            if (other := member.nodes[1 - end]) not in rank:
                rank[other] = len(order)
                order.append(other)
    if adrift := [node for node in structure.points if node not in rank]:
        raise ModelError(
            f"The frame is a mechanism: no bar joins {listed(adrift)} to a support. Add a support there, or a bar. "
            "Bars are joined only at the nodes that they share."
        )
    return rank


def _refuse_sliding(structure: Structure) -> None:
    supports = list(structure.model.supports)
    if not supports:
        raise ModelError('The frame is a mechanism: it has no supports. Add some, such as A = "fixed".')
    held = {freedom.component for form in _restraints(structure) for freedom in form.terms}
    if free := [axis for axis in structure.model.axes if axis not in held]:
        raise ModelError(
            f"The frame is a mechanism: nothing holds it along {listed(free)}. Change a support so that it does: "
            f'make {supports[0]} "pinned", for example.'
        )


def _described(structure: Structure, mode: dict[Freedom, float]) -> str:
    field, space = structure.field, structure.model.space
    size = {freedom: value / structure.unit(freedom) for freedom, value in mode.items()}
    largest = max(map(abs, size.values()))
    mode = {freedom: value for freedom, value in mode.items() if abs(size[freedom]) > 1e-8 * largest}
    moves = {freedom: value for freedom, value in mode.items() if not freedom.turns}
    if not moves:
        axes = listed(dict.fromkeys(freedom.component[1] for freedom in mode))
        nodes = list(dict.fromkeys(f.node for f in structure.freedoms if f in mode))
        soft = [m.name for node in nodes for m, _ in structure.ends[node] if m.bar.GJ == 0]
        cause = f"With GJ = 0 in {listed(dict.fromkeys(soft))}, nothing" if soft else "Nothing"
        remedy = "Give such a bar a GJ, or hold" if soft else "Hold"
        return (
            f"The frame is a mechanism. {cause} resists the rotation of {listed(nodes)} about {axes}. "
            f"{remedy} that rotation at a support."
        )
    main = max(moves, key=lambda freedom: abs(moves[freedom]))
    sense = (-1 if main.component == "y" else 1) * (1 if moves[main] > 0 else -1)
    ways: dict[str, list[str]] = {}
    for node in structure.points:
        parts = {axis: moves[key] * sense for axis in structure.model.axes if (key := Freedom(node, axis)) in moves}
        if parts and space:
            ways.setdefault("move{s} along " + listed(parts), []).append(node)
        elif parts:
            ways.setdefault(listed(_WAYS[axis][value > 0] for axis, value in parts.items()), []).append(node)

    def turns(form: Linear) -> bool:
        return abs(sum(field.approx(c) * mode.get(key, 0.0) for key, c in form.terms.items())) > 1e-8 * largest

    turning = [n for n, m in structure.members.items() if any(turns(structure.chord_rotation(m, p)) for p in m.spans)]
    clauses = [f"{listed(nodes)} {way.format(s='s' * (len(nodes) == 1))}" for way, nodes in ways.items()]
    clauses += [f"{listed(turning)} {'turn' if len(turning) > 1 else 'turns'}"] if turning else []
    remedy = "Add a support or a bar"
    remedy += ", or remove a hinge" if any(m.bar.hinges for m in structure.members.values()) else ""
    remedy += (
        ", or give GJ to the bars that have GJ = 0" if any(m.bar.GJ == 0 for m in structure.members.values()) else ""
    )
    return f"The frame is a mechanism: {', '.join(clauses)}, and no bar is strained. {remedy}."
