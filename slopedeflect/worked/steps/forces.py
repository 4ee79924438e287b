"""Shears from each bar's equilibrium; axial forces and reactions from the nodes'."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial

from ...algebra.elimination import eliminate
from ...algebra.field import Scalar
from ...algebra.floats import Floats
from ...algebra.linear import Linear
from ...bars.loads import SpanLoad, Spread
from ...bars.member import Action, Member
from ...model.parts import AXES
from ...typeset.breaking import width
from ...typeset.document import Block, Display, Inline, Picture
from ...typeset.tree import ONE, ZERO, Equality, Letter, Math, Ratio, equal, product, total
from ...virtual_work.structure import Freedom
from ..language import Part, inline
from ..working import Working, formulas, table
from .bar_formula import General
from .end_moments import tension_letter
from .joints import couple_at, moments_at
from .opening import sample_values
from .peaks import peaks
from .pieces import lever_share, over, pieces, signed

MOST_FREE_BODIES = 12
LONGEST_MOMENT = 24.0  # ems: beyond this a closed form is no longer carried through the statics


def shear_letter(w: Working, action: Action) -> Letter:
    """In space V_y′ goes with bending about z′."""
    member = w.structure.members[action.bar]
    end = w.lettering.end(member, action.end)
    return Letter("V", f"{end},{'y' if action.kind == 'z' else 'z'}′" if w.model.space else end)


def _shear_terms(w: Working, action: Action) -> tuple[list[Math], Math]:
    """The simply supported bar's shear, and what the end moments add."""
    member = w.structure.members[action.bar]
    turn, sense = w.view.sign_of(action), 1 if action.end else -1
    simple = [
        over(piece.math, w.data(member.length))
        if piece.turns
        else signed(lever_share(w, member, piece, action.end), sense)
        for piece in pieces(w, member, member.spans[action.kind].loads)
    ]
    ends = [action._replace(end=end) for end in (0, 1)]
    moments = total(w.put(w.lettering.moment(end), w.view.moment(end)) for end in ends)
    return simple, signed(over(moments, w.data(member.length)), turn)


def _shear_lines(w: Working, member: Member, plane: str) -> Iterator[Display]:
    ends = [Action(member.name, plane, end) for end in (0, 1)]
    loaded = bool(member.spans[plane].loads)
    for action in ends if loaded else ends[:1]:
        simple, moments = _shear_terms(w, action)
        named = signed(Ratio(total(map(w.lettering.moment, ends)), w.data(member.length)), w.view.sign_of(action))
        letters = [total([*simple, named])] if w.model.space else []
        line = w.outcome(
            shear_letter(w, action), *letters, total([*simple, moments]), value=w.view.shear(action), kind="force"
        )
        assert isinstance(line.math, Equality)
        sides = line.math.sides
        yield line if loaded else line._replace(math=Equality((sides[0], shear_letter(w, ends[1]), *sides[1:])))


@dataclass
class Balance:
    """Σ share × quantity + loads = 0"""

    tag: str
    place: str
    loads: list[Math]
    shares: dict[Letter, Scalar] = field(default_factory=dict)

    def add(self, letter: Letter, share: Scalar) -> None:
        self.shares[letter] = self.shares.get(letter, 0) + share


def _rank(matrix: list[list[float]]) -> int:
    rows = (Linear({i: value for i, value in enumerate(row) if value}, 0.0) for row in matrix)
    return len(eliminate(Floats({}), rows).solved)


class _Nodes:
    """The equilibrium equations, taken in an order in which each gives what it can."""

    def __init__(self, w: Working) -> None:
        self.w, self.view = w, w.view
        self.values: dict[Letter, tuple[Scalar, str]] = {}
        self.known: set[Letter] = set()
        self.reactions: set[Letter] = set()
        self.balances: list[Balance] = []
        self.open_spans: list[tuple[Member, str]] = []
        for member in w.structure.members.values():
            self._bar(member)
        for key in w.structure.freedoms:
            self._node(key)

    def _bar(self, member: Member) -> None:
        w, view = self.w, self.view
        for action in view.end_actions(member):
            self.values[w.lettering.moment(action)] = view.moment(action), "moment"
            if view.moment_form(action) is not None:
                self.known.add(w.lettering.moment(action))
        for plane, span in member.spans.items():
            ends = [Action(member.name, plane, end) for end in (0, 1)]
            self.values |= {shear_letter(w, end): (view.shear(end), "force") for end in ends}
            if all(w.lettering.moment(end) in self.known for end in ends):
                self.known |= {shear_letter(w, end) for end in ends}
                continue
            self.open_spans.append((member, plane))
            for end in ends:
                shares = {w.lettering.moment(each): view.sign_of(each) / span.length for each in ends}
                self.balances.append(
                    Balance(
                        member.name, member.name, _shear_terms(w, end)[0], shares | {shear_letter(w, end): -w.field.one}
                    )
                )
        first, second = (tension_letter(w, member, end) for end in (0, 1))
        self.values |= {first: (view.tension(member, 0), "force"), second: (view.tension(member, 1), "force")}
        if not view.analysis.force and not member.rods["N"].rigid and member in w.method.members and view.letters:
            self.known.add(first)
        if first != second:
            loads = [piece.math for piece in pieces(w, member, member.rods["N"].loads)]
            self.balances.append(Balance(member.name, member.name, loads, {second: w.field.one, first: -w.field.one}))
        if member.space and w.lettering.moment(twist := Action(member.name, "T")) not in self.known:
            loads = [signed(piece.math, view.sign_of(twist)) for piece in pieces(w, member, member.rods["T"].loads)]
            self.balances.append(
                Balance(
                    member.name,
                    member.name,
                    loads,
                    {w.lettering.moment(twist._replace(end=end)): w.field.one for end in (0, 1)},
                )
            )

    def _node(self, key: Freedom) -> None:
        w = self.w
        tag = f"{key.node}, {'M' if key.turns else 'F'}{key.component[-1] if w.model.space or not key.turns else ''}"
        load = couple_at(w, key) if key.turns else w.structure.loads.get(key, w.field.zero)
        balance = Balance(tag, key.node + "r" * key.turns, [w.data(load)])
        if key in self.view.held():
            letter = w.lettering.reaction(key)[0]
            self.values[letter] = self.view.reaction(key), "moment" if key.turns else "force"
            self.reactions.add(letter)
            balance.add(letter, w.field.one)
        if key.turns:
            for action, share in moments_at(w, key):
                balance.add(w.lettering.moment(action), -share)
        for member, end in () if key.turns else w.structure.ends[key.node]:
            i, sense = AXES.index(key.component), -1 if end else 1
            balance.add(tension_letter(w, member, end), member.axes[0][i] * sense)
            for plane, span in member.spans.items():
                balance.add(shear_letter(w, Action(member.name, plane, end)), span.across[i] * -sense)
        balance.shares = {letter: share for letter, share in balance.shares.items() if not w.is_zero(share)}
        self.balances.append(balance)
        support = w.model.supports.get(key.node)
        if key.component == "y" and support and support.angle is not None:
            normal = next(
                form.terms
                for node, form in w.structure.holds
                if node == key.node and key._replace(component="rz") not in form.terms
            )
            x, y = (w.field.zero + normal.get(key._replace(component=axis), 0) for axis in "xy")
            shares = {
                w.lettering.reaction(key._replace(component=axis))[0]: part
                for axis, part in (("x", y), ("y", -x))
                if part
            }
            self.balances.append(Balance(key.node, key.node, [], shares))

    def _open(self, balance: Balance) -> list[Letter]:
        return [letter for letter in balance.shares if letter not in self.known]

    def _equation(self, balance: Balance) -> Display:
        terms = (product(self.w.data(share), letter) for letter, share in balance.shares.items())
        return Display(Equality((total([*terms, *balance.loads]), ZERO)), balance.tag)

    def _known_part(self, balance: Balance) -> Math:
        w, shares = self.w, balance.shares
        terms = (product(w.data(shares[key]), w.put(key, self.values[key][0])) for key in shares if key in self.known)
        return total([*terms, *balance.loads])

    def _single(self, balance: Balance, letter: Letter) -> Display:
        w, share, (value, kind) = self.w, balance.shares[letter], self.values[letter]
        numbers = signed(self._known_part(balance), -w.sign(share))
        if (size := w.data(share * w.sign(share))) != ONE:
            numbers = over(numbers, size)
        result = w.outcome(letter, numbers, value=value, kind=kind)
        return self._equation(balance)._replace(then=result.math, unit=result.unit)

    def _in_numbers(self, balance: Balance) -> Display:
        terms = total(product(self.w.data(balance.shares[letter]), letter) for letter in self._open(balance))
        line = self._equation(balance)
        known = any(letter in self.known for letter in balance.shares)
        return line._replace(then=Equality((total([terms, self._known_part(balance)]), ZERO))) if known else line

    def _result(self, letter: Letter) -> Display:
        value, kind = self.values[letter]
        return self.w.outcome(letter, value=value, kind=kind)

    def _next(self) -> list[Balance]:
        """One equation with one unknown, or else the equations of one node if they settle all of its unknowns."""
        self.balances = [balance for balance in self.balances if self._open(balance)]
        if singles := [balance for balance in self.balances if len(self._open(balance)) == 1]:
            return [min(singles, key=lambda balance: self._open(balance)[0] in self.reactions)]
        for place in dict.fromkeys(balance.place for balance in self.balances):
            there = [balance for balance in self.balances if balance.place == place]
            letters = list(dict.fromkeys(letter for balance in there for letter in self._open(balance)))
            matrix = [
                [self.w.field.approx(b.shares[letter]) if letter in b.shares else 0.0 for letter in letters]
                for b in there
            ]
            if _rank(matrix) == len(letters):
                return there
        return []

    def blocks(self) -> Iterator[Block]:
        w, zeros = self.w, []
        lines: list[Display] = []
        while found := self._next():
            letters = list(dict.fromkeys(letter for balance in found for letter in self._open(balance)))
            if len(found) == 1 and self._known_part(found[0]) == ZERO:
                zeros += letters
            elif w.brief:
                lines += map(self._result, letters)
            elif len(found) == 1:
                lines.append(self._single(found[0], letters[0]))
            else:
                lines += [*map(self._in_numbers, found), *map(self._result, letters)]
            self.known.update(letters)
        yield from formulas(lines)
        if zeros:
            yield w.say("forces.zeros", len(zeros), letters=w.words.listed(zeros))
        if rest := [letter for letter in self.values if letter not in self.known]:
            open_notes = [note for note in self.view.analysis.notes if note.key.startswith("equal")]
            if not any(self.values[letter][0] for letter in rest):
                yield w.say("forces.unloaded", len(rest), letters=w.words.listed(rest))
                return
            yield w.sentences(w.words("forces.together"), *((w.words.note(note),) for note in open_notes))
            yield from formulas(map(self._in_numbers, self.balances))
            yield from formulas(map(self._result, rest))


def for_statics(w: Working) -> Working:
    """The working itself, or at the sample values where its closed forms are too long to carry further."""
    moments = (
        w.view.moment(action) for member in w.structure.members.values() for action in w.view.end_actions(member)
    )
    too_long = (
        w.field.exact and bool(w.model.roles) and any(width(w.result(moment)) > LONGEST_MOMENT for moment in moments)
    )
    return w.in_numbers if too_long and w.in_numbers else w


def _slopes(w: Working) -> Iterator[Block]:
    sloping = [m for m in w.structure.members.values() if not (w.model.space or any(map(w.is_zero, m.axes[0][:2])))]
    if not sloping or w.brief:
        return

    def intensities(loads: list[SpanLoad]) -> Inline:
        spreads = (load for load in loads if isinstance(load, Spread))
        ends = (inline(w.data(q.first), *((" … ", w.data(q.last)) if q.first - q.last else ())) for q in spreads)
        return w.words.listed(ends, conjunction=False)

    parts = [[intensities(m.rods["N"].loads), intensities(m.spans["z"].loads)] for m in sloping]
    letters = [Letter("q", "t"), Letter("q", "n")] if any(map(any, parts)) else []
    yield w.sentences(
        w.words("forces.slopes"), w.words("forces.resolved", along=letters[0], across=letters[1]) if letters else ()
    )
    rows: list[list[Part]] = [
        [m.name, *map(w.data, (m.length, *m.axes[0][:2])), *own[: len(letters)]] for m, own in zip(sloping, parts)
    ]
    yield table([w.words("tables.bar"), w.s, "cos", "sin", *letters], rows)


def forces(working: Working) -> Iterator[Block]:
    w = for_statics(working)
    if w is not working:
        yield w.say("forces.at_samples", values=sample_values(w))
        actions = [action for member in w.structure.members.values() for action in w.view.end_actions(member)]
        yield from formulas(w.outcome(w.lettering.moment(a), value=w.view.moment(a), kind="moment") for a in actions)
    yield from _slopes(w)
    nodes, general = _Nodes(w), General(w)
    spans = [
        (m, plane) for m in w.structure.members.values() for plane in m.spans if (m, plane) not in nodes.open_spans
    ]
    if spans:
        moments = Ratio(general.moments[0] + general.moments[1], w.s)
        V, simple = Letter("V"), Letter("V", "0")
        if w.model.space:
            pairs = {axis: Ratio(total(Letter("M", f"{end},{axis}′") for end in general.ends), w.s) for axis in "yz"}
            Vy, Vz = equal(Letter("V", "y′"), simple + pairs["z"]), equal(Letter("V", "z′"), simple - pairs["y"])
            yield w.say("forces.shears_space", Vy=Vy, Vz=Vz, simple=simple)
        else:
            yield w.say(
                "forces.shears",
                formula=equal(V, total([simple, signed(moments, w.lettering.turn)])),
                simple=simple,
                V=V,
            )
        yield from formulas(line for member, plane in spans for line in _shear_lines(w, member, plane))
    yield from _free_bodies(working, "bar")
    yield w.sentences(
        w.words("forces.nodes", N=Letter("N"), R=Letter("R")),
        w.words("forces.along") if any(m.rods["N"].loads for m in w.structure.members.values()) else (),
        w.words("forces.rigid") if nodes.open_spans else (),
    )
    yield from nodes.blocks()
    yield from _free_bodies(working, "joint")
    yield from peaks(w)


def _free_bodies(w: Working, kind: str) -> Iterator[Block]:
    from ...drawing import plot_bar_free_bodies, plot_joint_free_bodies

    if not (w.brief or w.model.space or max(len(w.model.bars), len(w.model.nodes)) > MOST_FREE_BODIES):
        plot = plot_bar_free_bodies if kind == "bar" else plot_joint_free_bodies
        yield Picture(
            f"{kind}-free-bodies", w.words(f"forces.{kind}_picture"), partial(plot, w.view, wording=w.wording)
        )
