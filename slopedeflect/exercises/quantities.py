"""Everything that can be asked or answered about one frame, under its names: `M(BC,B)`, `M_BC`, `joint B`."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from ..algebra.linear import Linear
from ..bars.member import Action, Member
from ..calculation.notation import spelt
from ..errors import ModelError, listed, suggestion
from ..model.parts import AXES
from ..results.points import extremes_of
from ..results.sways import chord_form
from ..results.view import View
from ..typeset.tree import Letter
from ..virtual_work.structure import Freedom

_ROTATIONS = ("phi", "theta", "Omega", "φ", "ϕ", "θ", "Ω")
_OTHER_HEADS = {"phi": _ROTATIONS, "psi": ("ψ",), "Delta": ("Δ", "∆"), "FEM": ("𝔐", "M0", "MF")}
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


@dataclass(frozen=True)
class Quantity:
    """Its readers take any view of the frame in floating point, and answer in the notation's signs."""

    head: str
    where: tuple[str, ...]
    kind: str = field(compare=False)
    step: str = field(compare=False)  # the key of the worked solution's step that finds it
    letter: Letter = field(compare=False)
    read: Callable[[View], float] | None = field(default=None, compare=False)  # None for an equation
    form: Callable[[View], Linear | None] | None = field(default=None, compare=False)  # in terms of the unknowns
    key: Action | Freedom | None = field(default=None, compare=False)  # its place in the method

    @property
    def name(self) -> str:
        return f"{self.head} {self.where[0]}" if self.read is None else f"{self.head}({','.join(self.where)})"

    @property
    def turns(self) -> bool:
        """Whether its sign depends on which way of turning is positive."""
        return self.kind in ("moment", "rotation") and self.head != "Mmax"

    def value(self, view: View) -> float:
        assert self.read is not None
        return float(self.read(view))

    def spellings(self) -> set[str]:
        """As a textbook has it, in a form that may stand in a formula."""
        heads = {self.letter.base, spelt(Letter(self.letter.base, sup=self.letter.sup))}
        heads = {self.head, *_OTHER_HEADS[self.head]} if self.head in _OTHER_HEADS else heads
        sub = self.letter.sub.replace("′", "'")
        sub = sub.removeprefix("0,") if self.head == "FEM" else sub
        subs = {sub.replace(",", "_"), sub.replace(",", ""), sub.translate(_LOWERED)}
        return {head + gap + each for head in heads for gap in ("_", "") for each in subs}


def largest_of_kind(view: View, kind: str) -> float:
    """The size against which a result counts as small."""
    if kind == "moment":
        return max(abs(float(value)) for action, value in view.state.forces.items() if action.kind != "N")
    return float(view.state.scales.get(kind, 0.0))


class Quantities:
    def __init__(self, view: View) -> None:
        self.all = [*_of_nodes(view), *_of_supports(view), *_of_unknowns(view)]
        self.all += [each for member in view.structure.members.values() for each in _of_bar(view, member)]
        self._sways = [each for each in self.all if each.head == "Delta"]

    @cached_property
    def in_formulas(self) -> dict[str, Quantity]:
        """The names that may stand in a student's equation."""
        found: dict[str, set[Quantity]] = defaultdict(set)
        for each in self.all:
            if each.head in ("phi", "Delta", "psi", "M", "FEM", "k"):
                for spelling in each.spellings():
                    found[spelling].add(each)
        if len(self._sways) == 1:
            found |= {name: set(self._sways) for name in ("Delta", *_OTHER_HEADS["Delta"])}
        return {name: next(iter(meant)) for name, meant in found.items() if len(meant) == 1}

    @cached_property
    def _by_spelling(self) -> list[dict[str, list[Quantity]]]:
        """Exact spellings first; then any letter case."""
        exact: dict[str, list[Quantity]] = defaultdict(list)
        for each in self.all:
            heads = (each.head, *_OTHER_HEADS.get(each.head, ()))
            names = {f"{head}({','.join(each.where)})" for head in heads} | {each.name}
            if each.read is not None:
                names |= each.spellings() | {spelt(each.letter)}
            if each.head[0] in "Ru":
                names |= {f"{each.head}_{each.where[0]}", f"{each.head[0]}_{each.where[0]}{each.head[1]}"}
            if len(self._sways) == 1 and each.head in ("Delta", "sway"):
                names |= set(heads)
            for name in set(map(_plain, names)):
                exact[name].append(each)
        folded: dict[str, list[Quantity]] = defaultdict(list)
        for name, meant in exact.items():
            folded[name.casefold()] += [each for each in meant if each not in folded[name.casefold()]]
        return [exact, folded]

    def named(self, name: object) -> Quantity:
        plain, (exact, folded) = _plain(str(name)), self._by_spelling
        meant = exact.get(plain) or folded.get(plain.casefold()) or []
        if len(meant) == 1:
            return meant[0]
        if meant:
            raise ModelError(f'"{name}" can mean {listed((each.name for each in meant), "or")}. Write one of those.')
        alike = [each.name for each in self.all if each.head == re.split(r"[(_ ]", str(name).strip())[0]]
        advice = suggestion(str(name), alike or [each.name for each in self.all])
        raise ModelError(f'"{name}" is not a quantity of this frame. {advice}')


def _plain(name: str) -> str:
    name = unicodedata.normalize("NFKC", re.sub("[′’]", "'", name).replace("𝔐", "FEM"))
    return re.sub(r"[\s_{}]", "", name if "(" in name else name.replace(",", "")).replace(";", ",")


def _of_nodes(view: View) -> Iterator[Quantity]:
    def of(freedom: Freedom) -> Quantity:
        def form(v: View) -> Linear | None:
            motion = v.linkage.motion.get(freedom)
            return None if motion is None else v.shown(motion, v.lettering.sign(freedom.component))

        axis, node = freedom.component[-1], freedom.node
        head, where = ("phi", (node, axis)[: 1 + view.model.space]) if freedom.turns else (f"u{axis}", (node,))
        kind = "rotation" if freedom.turns else "translation"
        step = "solution" if freedom in view.linkage.motion else "recovered"
        return Quantity(
            head, where, kind, step, view.lettering.movement(freedom), lambda v: v.movement(freedom), form, freedom
        )

    return (of(key) for key in view.structure.freedoms if not key.turns or view.state.has_rotation(key))


def _of_supports(view: View) -> Iterator[Quantity]:
    def of(freedom: Freedom) -> Quantity:
        axis, node = freedom.component[-1], freedom.node
        head, where = ("Mr", (node, axis)[: 1 + view.model.space]) if freedom.turns else (f"R{axis}", (node,))
        kind = "moment" if freedom.turns else "force"
        return Quantity(head, where, kind, "forces", view.lettering.reaction(freedom)[0], lambda v: v.reaction(freedom))

    return map(of, view.held())


def _of_unknowns(view: View) -> Iterator[Quantity]:
    def of(key: Freedom) -> Iterator[Quantity]:
        head, letter = "joint" if key.turns else "sway", view.letters[key]
        yield Quantity(head, (view.tags[key],), "equation", f"{head}s", letter, None, lambda v: v.equations[key], key)
        if key.bar or not key.turns:
            head, kind = ("phi", "rotation") if key.turns else ("Delta", "translation")
            where = (key.bar, key.node, *[f"{key.component[1]}'"] * view.model.space) if key.bar else (letter.sub,)
            alone = Linear({key: 1.0}, 0.0)
            yield Quantity(head, where, kind, "solution", letter, lambda v: v.values[key], lambda v: alone, key)

    return (each for key in view.linkage.unknowns for each in of(key))


def _of_bar(view: View, member: Member) -> Iterator[Quantity]:
    for end in (0, 1):
        yield from _of_end(view, member, end)
    for plane in member.spans:
        yield from _of_span(view, member, plane)
    if not member.rods["N"].loads:
        letter = Letter("N", member.name)
        yield Quantity("N", (member.name,), "force", "forces", letter, lambda v: v.tension(_same(v, member), 0))


def _same(view: View, member: Member) -> Member:
    return view.structure.members[member.name]


def _about(view: View, member: Member, kind: str) -> tuple[str, ...]:
    return (view.lettering.axis(member, kind)[0].replace("′", "'"),) if member.space else ()


def _of_end(view: View, member: Member, end: int) -> Iterator[Quantity]:
    lettering, place = view.lettering, (member.name, member.nodes[end])

    def moments(action: Action) -> Iterator[Quantity]:
        where, letter = (*place, *_about(view, member, action.kind)), lettering.moment(action)
        step = "overhangs" if member not in view.method.members else "end_moments"
        yield Quantity(
            "M", where, "moment", step, letter, lambda v: v.moment(action), lambda v: v.moment_form(action), action
        )
        if action.kind in member.spans:

            def clamped(v: View) -> float:
                return float(_same(v, member).spans[action.kind].clamped[end] * v.sign_of(action))

            yield Quantity("FEM", where, "moment", "fixed_end", lettering.fixed_end(action), clamped, None, action)
            across = ("y" if action.kind == "z" else "z",) if member.space else ()
            letter = Letter("V", ",".join((lettering.end(member, end), *(f"{axis}′" for axis in across))))
            yield Quantity("V", (*place, *across), "force", "forces", letter, lambda v: v.shear(action))

    def about_global(axis: str) -> Quantity:
        def read(v: View) -> float:
            return float(v.state.cleaned(v.state.end_forces[member.name][end][3 + AXES.index(axis)], "moment"))

        letter = Letter("M", f"{lettering.end(member, end)},{axis}")
        return Quantity("M", (*place, axis), "moment", "end_moments", letter, read)

    own = [each for action in view.end_actions(member) if action.end == end for each in moments(action)]
    yield from own
    yield from (each for each in map(about_global, AXES if member.space else ()) if each not in own)
    letter = lettering.at_end(Letter("N"), Action(member.name, "N", end))
    if not member.rods["N"].loads and end == 0 and letter.sub == member.name:
        letter = Letter("N", f"{letter.sub},{place[1]}")  # N_AB is the whole bar's
    yield Quantity("N", place, "force", "forces", letter, lambda v: v.tension(_same(v, member), end))


def _of_span(view: View, member: Member, plane: str) -> Iterator[Quantity]:
    where, action = (member.name, *_about(view, member, plane)), Action(member.name, plane)

    def letter(base: str, sub: str = "") -> Letter:
        return view.lettering.of_bar(Letter(base, sub), member, plane)

    def chord(v: View) -> Linear:
        taken = getattr(v.method, "chords", {})  # a calculation with a mistake in it has its own
        return v.shown(taken[action], v.sign_of(action)) if action in taken else chord_form(v, _same(v, member), plane)

    def peak(v: View) -> float:
        largest = extremes_of(v.analysis, member.name, f"M{plane}" if member.space else "M")[1]
        return float(v.state.cleaned(largest.value, "moment"))

    def stiffness(v: View) -> float:
        return float(_same(v, member).spans[plane].k)

    yield Quantity("Mmax", where, "moment", "forces", letter("M", "max"), peak)
    if member in view.method.members:
        yield Quantity("psi", where, "rotation", "chords", letter("ψ"), lambda v: chord(v).at(v.values), chord, action)
    if member.spans[plane].plain:
        yield Quantity("k", where, "stiffness", "stiffness", letter("k"), stiffness, None, action)
