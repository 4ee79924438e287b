"""Can the frame move without straining a bar? That is a question of geometry, whatever the stiffnesses and loads."""

from ..algebra.elimination import eliminate
from ..algebra.linear import Linear
from ..errors import ModelError, listed
from ..loads.loading import Loading
from ..model.places import Freedom
from .structure import Structure

NEARLY_UNSTABLE = 1e-4
_WAYS = {"x": ("move{s} to the left", "move{s} to the right"), "y": ("drop{s}", "rise{s}")}


def refuse_idle_couples(loading: Loading) -> None:
    """A node where every bar is hinged may turn and strain nothing. That is no mechanism unless a couple drives it."""
    structure, field = loading.structure, loading.field
    couples = {key: load.value for key, load in loading.on_nodes.items() if key in structure.idle_turns}
    for loaded in (loaded for loaded in loading.bars.values() if loaded.acting.get("T")):
        for node, torque in zip(loaded.member.nodes, loaded.fixed_end("T")):
            for component, cosine in loaded.member.cosines("T"):
                if (key := Freedom(node, component)) in structure.idle_turns:
                    couples[key] = couples.get(key, 0) - torque.value * cosine
    work = Linear({}, field.zero)
    for freedom, couple in couples.items():
        work.accumulate(structure.idle_turns[freedom], couple)
    largest = max((abs(field.approx(couple)) for couple in couples.values()), default=0.0)
    if driven := dict.fromkeys(key.node for key, value in work.terms.items() if not field.is_zero(value, largest)):
        raise ModelError(
            *(
                f"No bar can take the couple at {node}: every bar is hinged there. Remove one of the hinges, "
                "or put the couple on the end of a bar, with bar and at."
                for node in driven
            )
        )


def refuse_mechanism(loading: Loading) -> list[str]:
    """What comes back are doubts about a frame that only just stands."""
    structure, field = loading.structure, loading.field
    _refuse_sliding(structure)
    rank = _outwards(structure)
    refuse_idle_couples(loading)
    rows = structure.restraints + [Linear({key: field.one}, field.zero) for key in structure.idle]
    rows += structure.strains(sorted(structure.members.values(), key=lambda m: max(rank[node] for node in m.nodes)))
    result = eliminate(field, rows, lambda freedom: -rank[freedom.node], structure.unit, NEARLY_UNSTABLE)
    solved = result.solved
    if free := [freedom for freedom in (*structure.freedoms, *structure.slips) if freedom not in solved]:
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
    held = {freedom.component for form in structure.restraints for freedom in form.terms}
    if free := [axis for axis in structure.model.axes if axis not in held]:
        raise ModelError(
            f"The frame is a mechanism: nothing holds it along {listed(free)}. Change a support so that it does: "
            f'make {supports[0]} "pinned", for example.'
        )


def _described(structure: Structure, mode: dict[Freedom, float]) -> str:
    """A mechanism's motion in words, with the remedy."""
    field, bars = structure.field, structure.model.bars.values()
    size = {freedom: abs(value) / structure.unit(freedom) for freedom, value in mode.items()}
    noise = 1e-8 * max(size.values())
    mode = {freedom: value for freedom, value in mode.items() if size[freedom] > noise}
    if all(freedom.turns for freedom in mode):
        return _spinning(structure, mode)

    def turns(form: Linear) -> bool:
        return abs(sum(field.approx(c) * mode.get(key, 0.0) for key, c in form.terms.items())) > noise

    members = structure.members.items()
    turning = [name for name, m in members if any(turns(structure.chord_rotation(m, plane)) for plane in m.bending)]
    moves = {freedom: value for freedom, value in mode.items() if not (freedom.turns or freedom.slips)}
    clauses = _moving(structure, moves) if moves else []
    clauses += dict.fromkeys(f"{freedom.bar} slides at {freedom.node}" for freedom in mode if freedom.slips)
    clauses += [f"{listed(turning)} {'turn' if len(turning) > 1 else 'turns'}"] if turning else []
    remedy = "Add a support or a bar"
    remedy += ", or remove a hinge" if any(bar.hinges for bar in bars) else ""
    remedy += ", or remove a release" if any(bar.releases for bar in bars) else ""
    remedy += (
        ", or give GJ to the bars that have GJ = 0"
        if any(bar.GJ == 0 and not (bar.truss or bar.releases) for bar in bars)
        else ""
    )
    return f"The frame is a mechanism: {', '.join(clauses)}, and no bar is strained. {remedy}."


def _spinning(structure: Structure, mode: dict[Freedom, float]) -> str:
    axes = listed(dict.fromkeys(freedom.component[1] for freedom in mode))
    nodes = list(dict.fromkeys(f.node for f in structure.freedoms if f in mode))
    soft = [m.name for node in nodes for m, _ in structure.ends[node] if m.bar.GJ == 0]
    cause = f"With GJ = 0 in {listed(dict.fromkeys(soft))}, nothing" if soft else "Nothing"
    remedy = "Give such a bar a GJ, or hold" if soft else "Hold"
    return (
        f"The frame is a mechanism. {cause} resists the rotation of {listed(nodes)} about {axes}. "
        f"{remedy} that rotation at a support."
    )


def _moving(structure: Structure, moves: dict[Freedom, float]) -> list[str]:
    main = max(moves, key=lambda freedom: abs(moves[freedom]))
    sense = (-1 if main.component == "y" else 1) * (1 if moves[main] > 0 else -1)
    ways: dict[str, list[str]] = {}
    for node in structure.points:
        parts = {axis: moves[key] * sense for axis in structure.model.axes if (key := Freedom(node, axis)) in moves}
        if parts and structure.model.space:
            ways.setdefault("move{s} along " + listed(parts), []).append(node)
        elif parts:
            ways.setdefault(listed(_WAYS[axis][value > 0] for axis, value in parts.items()), []).append(node)
    return [f"{listed(nodes)} {way.format(s='s' * (len(nodes) == 1))}" for way, nodes in ways.items()]
