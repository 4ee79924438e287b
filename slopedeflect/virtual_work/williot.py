"""Williot's motions of the linkage, and from them each bar's chord rotation in terms of the unknowns:

    ψ = ψ₀ + Σ ψ_I Δ_I

ψ_I is that of the unit motion I. ψ₀ comes from settlement, temperature and misfit.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from functools import cached_property

from ..algebra.field import Scalar
from ..algebra.vectors import Vector
from ..bars.bar_equations import Ends
from ..bars.gehler_equation import deflection_gap
from ..bars.member import Member
from ..calculation.lines import Line, Quantity
from ..calculation.quantities import CHORD, DEFLECTION_GAP, LENGTHENING, SPRING_EQUATION
from ..calculation.terms import Given, Operand, Term, Use, Variable, added, share, shared
from ..calculation.unknowns import Unknown
from ..loads.loading import Loading
from ..model.notations import Notation
from ..model.parts import AXES
from ..model.places import Action, Freedom, Whole
from .construction import MOVE, Construction, can_construct
from .linkage import Condition, Linkage

IMPOSED = "0"  # marks the lines of the motion that the loads impose
UNIT_CHORD = Quantity("psi", "ψ", fraction=True)
UNIT_LENGTHENING = Quantity("e")
TIED = Quantity(
    "turn", "φ", in_unknowns=True, fraction=True
)  # a rotation that is no unknown of its own, or is about a skew axis


def chord_rotation(x: Scalar, y: Scalar, u: Scalar, v: Scalar, s: Scalar, sense: int) -> Scalar:
    """Of a plane bar that runs x and y, whose second node moves u and v further than its first."""
    return (x * v - y * u if sense > 0 else y * u - x * v) / s**2


def square_chord_rotation(across: Scalar, along: Scalar, sense: int) -> Scalar:
    """The same where it keeps its length: the movement along one global axis, over the bar's run along the other."""
    return sense * (across / along)


def lengthening(x: Scalar, y: Scalar, u: Scalar, v: Scalar, s: Scalar) -> Scalar:
    return (x * u + y * v) / s


def _relative(member: Member, moves: Mapping[Freedom, Operand]) -> list[Operand]:
    """The second end's movement less the first's, along each global axis."""
    pairs = ([moves.get(Freedom(node, axis), 0) for node in member.nodes] for axis in AXES)
    parts = [second - first if isinstance(second, Term) and first else second or -first for first, second in pairs]
    for slip, direction in member.slips.items():
        amount = moves.get(slip, 0) if slip.node == member.nodes[1] else -moves.get(slip, 0)
        sums = ([part, *shared(member.field, [(cosine, amount)])] for part, cosine in zip(parts, direction))
        parts = [added(member.field, terms) if any(terms) else 0 for terms in sums]
    return parts


def _along(member: Member, relative: list[Operand], direction: Vector) -> Operand:
    terms = shared(member.field, zip(direction, relative))
    return added(member.field, terms) if terms else 0


def chord_of(member: Member, plane: str, moves: Mapping[Freedom, Operand], keeps_length: bool = False) -> Operand:
    """ψ when the nodes move so much along the global axes."""
    relative, sense = _relative(member, moves), member.sense[plane]
    if member.is_sloping and not member.space and any(relative):
        if keeps_length:
            x, y = (abs(member.field.approx(part)) for part in member.chord[:2])
            across, along, sign = (relative[1], member.chord[0], 1) if x > y else (relative[0], member.chord[1], -1)
            return Use(square_chord_rotation, across, Given(along), sign * sense) if across else 0
        return Use(chord_rotation, *map(Given, member.chord[:2]), *relative[:2], member.s, sense)
    across = _along(member, relative, member.across[plane])
    return sense * across / member.s if isinstance(across, Term) else 0


def _lengthening_of(member: Member, moves: Mapping[Freedom, Operand]) -> Operand:
    relative = _relative(member, moves)
    if member.is_sloping and not member.space and any(relative):
        return Use(lengthening, *map(Given, member.chord[:2]), *relative[:2], member.s)
    return _along(member, relative, member.axes[0])


class Mode:
    """One motion of the linkage. Translations follow the global axes, and rotations the notation."""

    def __init__(
        self,
        linkage: Linkage,
        mark: str,
        moves: dict[Freedom, Operand],
        variable: Variable | None,
        grown: Collection[str] = (),
    ) -> None:
        self.mark, self.moves, self.variable = mark, moves, variable
        self.strains: dict[Whole, Line] = {}  # each ψ, and under the kind "N" each lengthening
        structure, field = linkage.structure, linkage.field
        shifted = {key: move for key, move in moves.items() if not key.turns and isinstance(move, Term)}
        size = 0.0 if field.exact else 1e-3 * max((abs(move.value) for move in shifted.values()), default=0.0)
        near = {member for key in shifted for member, _ in structure.ends[key.node]}
        for member in sorted(near & linkage.order.keys(), key=linkage.order.__getitem__):
            keeps_length = not (member.stretches or member.name in grown)
            terms = {plane: chord_of(member, plane, moves, keeps_length) for plane in member.bending}
            terms |= {"N": _lengthening_of(member, moves)} if member.stretches else {}
            for kind, term in terms.items():
                if isinstance(term, Term) and not (
                    variable and field.is_zero(term.value, size / structure.typical_length)
                ):
                    quantity = UNIT_LENGTHENING if kind == "N" else UNIT_CHORD
                    self.strains[Whole(member.name, kind)] = Line(quantity, Whole(member.name, kind), term, mark)

    def lines(self) -> list[Line]:
        return [*(move for move in self.moves.values() if isinstance(move, Line)), *self.strains.values()]

    def times(self, amount: Operand) -> Operand:
        """Its share of a total: so much for each unit of its unknown."""
        return amount if self.variable is None else amount * self.variable


def mark_of(key: Freedom, unknown: Unknown, notation: Notation) -> str:
    """What sets apart the lines of an unknown's unit motion."""
    return notation.rotation * key.turns + unknown.tag


def unit_modes(linkage: Linkage, unknowns: Mapping[Freedom, Unknown]) -> dict[Freedom, Mode]:
    """The motion in which each unknown is 1 and the others are 0."""
    structure, field = linkage.structure, linkage.field
    moves: dict[Freedom, dict[Freedom, Operand]] = {key: {} for key in unknowns}
    marks = {key: mark_of(key, unknown, structure.notation) for key, unknown in unknowns.items()}
    for freedom in linkage.freedoms:
        for key, part in linkage.motion[freedom].terms.items():
            amount = part * unknowns[key].sign
            if freedom.turns:
                moves[key][freedom] = share(field, amount * structure.sign(freedom))
            else:
                moves[key][freedom] = Line(MOVE, freedom, Given(amount), marks[key])
    if any(member.is_sloping for member in linkage.members) and can_construct(linkage):
        for key in linkage.sways:
            amounts = {freedom: line.value for freedom, line in moves[key].items() if isinstance(line, Line)}
            moves[key] = Construction(linkage, marks[key], amounts, {}).lines
    return {key: Mode(linkage, marks[key], moves[key], Variable(field, key)) for key in unknowns}


def imposed_amount(condition: Condition, loading: Loading) -> list[Term]:
    field, settlements = loading.field, loading.settlements
    if condition.support:
        return shared(field, ((part, settlements.get(key, 0)) for key, part in condition.form.terms.items()))
    pairs: list[tuple[Scalar, Operand]] = []
    for action, weight in condition.weights.items():
        loaded = loading.bars[action.bar]
        if action.kind == "N":
            pairs.append((weight, loaded.growth or 0))
        elif action.kind != "T" and loaded.is_bent(action.kind):
            alpha = loaded.free_rotations(action.kind)[action.end]
            pairs.append((weight * loaded.member.sense[action.kind], alpha if alpha.value else 0))
    return shared(field, pairs)


def imposed_amounts(linkage: Linkage, loading: Loading) -> dict[int, Term]:
    """What the loading adds to each of the linkage's conditions, by their numbers."""
    terms = {i: imposed_amount(condition, loading) for i, condition in enumerate(linkage.conditions)}
    return {i: added(linkage.field, each) for i, each in terms.items() if each}


def imposed_mode(linkage: Linkage, loading: Loading) -> Mode:
    """The motion that settlement, temperature and misfit force on the linkage while every unknown is 0."""
    field, moves = linkage.field, dict[Freedom, Operand]()
    if amounts := imposed_amounts(linkage, loading):
        forms = linkage.imposed({i: amount.value for i, amount in amounts.items()})
        for key in (key for key in linkage.freedoms if key in forms):
            sign = linkage.structure.sign(key) if key.turns else 1
            parts = shared(field, ((part * sign, amounts[i]) for i, part in forms[key].terms.items()))
            moves[key] = Line(MOVE, key, added(field, parts), IMPOSED)
        if can_construct(linkage):
            turns = {key: line for key, line in moves.items() if key.turns}
            shifts = {key: line.value for key, line in moves.items() if isinstance(line, Line) and not key.turns}
            moves = turns | Construction(linkage, IMPOSED, shifts, amounts).lines
    return Mode(linkage, IMPOSED, moves, None, [name for name, bar in loading.bars.items() if bar.growth])


class Motion:
    """All the motions together: every movement and strain in terms of the unknowns, in the notation's signs."""

    def __init__(self, linkage: Linkage, modes: Mapping[Freedom, Mode], loading: Loading) -> None:
        self.linkage, self.structure, self.field, self.loading = linkage, linkage.structure, linkage.field, loading
        self.imposed = imposed_mode(linkage, loading)
        self.modes = [*modes.values(), self.imposed]
        self._shares: dict[Freedom | Whole, list[Operand]] = defaultdict(list)
        for mode in self.modes:
            for place, amount in (mode.moves | mode.strains).items():
                self._shares[place].append(mode.times(amount))
        tied = (key for key in linkage.freedoms if key.turns and key not in modes and key in self._shares)
        self.tied = {key: Line(TIED, key, self._total(key)) for key in tied}

    def _total(self, place: Freedom | Whole) -> Term:
        return added(self.field, self._shares.get(place, ()))

    def of(self, freedom: Freedom) -> Operand:
        if freedom in self.tied or freedom not in self._shares:
            return self.tied.get(freedom, 0)
        return (1 if freedom.turns else self.structure.sign(freedom)) * self._total(freedom)

    @cached_property
    def chords(self) -> dict[Whole, Line]:
        places = (bending.place for member in self.linkage.members for bending in member.bending.values())
        return {place: Line(CHORD, place, self._total(place)) for place in places}

    @cached_property
    def lengthenings(self) -> dict[str, Line]:
        names = (member.name for member in self.linkage.members if member.stretches)
        return {name: Line(LENGTHENING, Whole(name), self._total(Whole(name))) for name in names}

    def turn(self, action: Action, named: bool = True) -> Operand:
        """The rotation that enters a bar's equation at one end."""
        member = self.structure.members[action.bar]
        if action.kind != "T" and member.is_released(action):
            return self.of(self.structure.hinge_freedom(action))
        node = member.nodes[action.end]
        terms = shared(self.field, ((cosine, self.of(Freedom(node, c))) for c, cosine in member.cosines(action.kind)))
        total = added(self.field, terms)
        return Line(TIED, action, total) if named and len(terms) > 1 else total if terms else 0

    def ends(self, member: Member, kind: str, known: list[Operand | None]) -> Ends:
        """What goes into a bar's equations for one kind of moment."""
        place = Whole(member.name, kind)
        turns = [self.turn(action) if known[action.end] is None else 0 for action in place.ends]
        if kind == "T":
            return Ends(turns, 0, known)
        by_deflections = member.notation.by_deflections and member.bending[kind].plain
        gap = Line(DEFLECTION_GAP, place, Use(deflection_gap, self.chords[place], member.s)) if by_deflections else None
        return Ends(turns, self.chords[place], known, gap)

    def spring_equations(self) -> Iterator[Line]:
        """What each node exerts on its spring: along the global axis, or in the notation's sense of turning."""
        for key, stiffness in self.structure.springs.items():
            sign = self.structure.sign(key)
            moved, foot = self.of(key), self.loading.settlements.get(key, 0)
            strain = [moved, -sign * foot] if key.turns else [sign * moved, -foot]
            yield Line(SPRING_EQUATION, key, Given(stiffness, "c") * added(self.field, strain))

    def lines(self) -> Iterator[Line]:
        yield from (loaded.growth for loaded in self.loading.bars.values() if loaded.growth)
        for mode in (self.imposed, *self.modes[:-1]):
            yield from mode.lines()
        yield from (*self.tied.values(), *self.chords.values(), *self.lengthenings.values())
