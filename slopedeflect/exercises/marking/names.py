"""What a student's name for a line means, in the spellings of the books and under any choice of unknowns."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

import sympy

from ...algebra.field import Expr
from ...calculation import quantities as q
from ...calculation.lines import Key
from ...calculation.unknowns import roman
from ...errors import ModelError
from ...methods import BY_BENDING_ALONE
from ...methods.force import GAP, REDUNDANT, RELEASE
from ...methods.matrix import FRAME_MATRIX, HOLDING, ROW
from ...methods.protocol import Options
from ...methods.slope_deflection import JOINT, SWAY_EQUATION
from ...methods.three_moments import OVER_SUPPORT, SUPPORT
from ...model.parts import RIGID
from ...model.places import Action, Freedom, Whole
from ...reading.formula import plain_spelling, symbol
from ...reading.names import bar_of
from ...typeset.tree import Letter
from ..askable import Askable
from ..further import further_named
from ..problem import Problem
from .tables import CLAPEYRON, of_tables

_ORDINALS = {roman(i): i for i in range(1, 21)} | {str(i): i for i in range(1, 21)} | {"": 1}
_OTHER_SPELLINGS = (
    (r"(?:M_?[F0ᶠ]|M\^\(?[F0of]\)?|F_?M|MEP|M̄|Mbar)_?(.+)", r"FEM_\1"),
    (r"M_?(.+?)(?:\^\(?[F0of]\)?|[_,]?F)", r"FEM_\1"),
    (r"\(FEM\)_?(.+)", r"FEM_\1"),
    (r"(\w+?)_?([xyz])", r"R\2(\1)"),
    (r"(?:Δ|∆|Delta|δ|delta)_?(\w+?)[_,]?([xyz])", r"u\2(\1)"),
    (r"(?:th|θ|φ|ϕ|Θ|Φ|ϑ|varphi|rot|omega|ω)_?(.+)", r"phi_\1"),
    (r"(?:Ψ|Psi|R)_?(\w\w+)", r"psi_\1"),
)
_JOINT = re.compile(r"(?:(?:joint|node|n(?:œ|oe)ud|eq(?:uation)?)[_(]?|(?:[Σ∑]|sum)_?M_?\(?)(.+?)\)?", re.IGNORECASE)
_SWAY = re.compile(
    r"(?:sway|shear|store?y|floor|cut|translation|[ée]tage|(?:[Σ∑]|sum)_?(?:F_?[xy]?|H))(?:eq(?:uation)?)?[_(]?(\w*)\)?",
    re.IGNORECASE,
)


class Named(NamedTuple):
    """A quantity, and what more its name says."""

    quantity: Askable
    times: Expr = sympy.S.One  # the EI of EIθ
    sagging: bool = False  # for M_B, the bending moment over a support
    cell: tuple[int, int] | None = None  # of a matrix, from 0
    method: str = ""  # if only one has it


def without_markup(text: str) -> str:
    """LaTeX, as in M_{BA} or \\theta_B."""
    text = re.sub(r"\\(?:cdot|times)", "*", re.sub(r"\\(?:left|right|mathrm|text|[,;! ])|\$", "", text))
    text = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"((\1)/(\2))", re.sub(r"_\{([^{}]*)\}", r"_\1", text))
    return text.replace("\\", " ").replace("{", "(").replace("}", ")")


class Names:
    """Every name that a script for one problem may use."""

    def __init__(self, problem: Problem, options: Options) -> None:
        self.problem, self.model, self.options = problem, problem.model, options
        self.own = {each.name: each for each in (*self.model.roles, *self.model.samples)}
        self._found: dict[str, Named | None] = {}

    @cached_property
    def rigidity(self) -> Expr:
        """What a student means by EI: the model's own symbol, or else the smallest EI of its bars."""
        if "EI" in self.own:
            return self.own["EI"]
        if {"E", "I"} <= self.own.keys():
            return self.own["E"] * self.own["I"]
        given = [bar.EIz for bar in self.model.bars.values() if bar.EIz is not RIGID]
        return min(given, key=lambda EI: float(EI.xreplace(self.problem.values)), default=sympy.S.One)

    @cached_property
    def stand_ins(self) -> dict[Expr, Expr]:
        """EI, E and I, where the model lacks them. Apart, only their product matters."""
        E = self.own.get("E") or (self.rigidity / self.own["I"] if "I" in self.own else sympy.S.One)
        every = {"EI": self.rigidity, "E": E, "I": self.rigidity / E}
        return {symbol(name): value for name, value in every.items() if name not in self.own}

    def __getitem__(self, name: str) -> Named:
        return self.get(name) or Named(self.problem.quantities.named(name))  # which refuses it, with advice

    def get(self, name: str) -> Named | None:
        if name not in self._found:
            text = re.sub(r"\s|=\s*0?\s*$", "", plain_spelling(without_markup(name.replace("𝔐", "FEM"))))
            self._found[name] = next(self._meanings(name, text), None) if len(name) < 100 else None
        return self._found[name]

    def _meanings(self, name: str, text: str) -> Iterator[Named]:
        known = self.problem.quantities.spellings.get
        at = self.problem.quantities.at
        yield from (Named(at(key, step), method=method) for key, step, method in of_tables(text, self._end))
        yield from self._of_three_moments(text) if self.options.method == CLAPEYRON else ()
        yield from self._of_support(text)
        yield from self._of_other_methods(text)
        others = (re.sub(old, new, text) for old, new in _OTHER_SPELLINGS if re.fullmatch(old, text, re.IGNORECASE))
        for spelling in (name, text, *others):
            if quantity := known(spelling) or self._chord(spelling):
                yield Named(quantity)
        yield from map(Named, self._of_own_choice(text))
        scaled = re.fullmatch(r"(\d*)\*?E\*?I\*?(.+)|(.+?)\*EI", text)
        own = scaled and self.get(scaled[2] or scaled[3])
        if scaled and own and (own.quantity.kind in ("rotation", "translation") or own.quantity.key.quantity is GAP):
            yield own._replace(times=int(scaled[1] or 1) * self.rigidity)
        with suppress(ModelError):
            yield from map(Named, filter(None, [further_named(self.problem.analysis, name)]))
        yield from self._by_its_own_name(text)

    def _node(self, text: str) -> str | None:
        alike = [node for node in self.model.nodes if node.casefold() == text.casefold()]
        return text if text in self.model.nodes else alike[0] if len(alike) == 1 else None

    def _end(self, text: str) -> Action | None:
        """From BA, or from AB,B."""
        moment = next(filter(None, map(self.problem.quantities.spellings.get, (f"M_{text}", f"M({text})"))), None)
        return moment.key.place if moment and moment.key.quantity is q.MOMENT else None

    def _of_three_moments(self, text: str) -> Iterator[Named]:
        """M_B is an unknown of its own, and the equation of B is Clapeyron's."""
        lines, at = self.problem.worked_by(Options(CLAPEYRON)).lines, self.problem.quantities.at
        for pattern, quantity in ((r"Ms?[_(]?(\w+?'?)\)?", OVER_SUPPORT), (_JOINT, SUPPORT)):
            match = re.fullmatch(pattern, text)
            if match and (key := Key(quantity, (self._node(match[1]) or match[1]).replace("'", "′"))) in lines.steps:
                yield Named(at(key, lines.steps[key]), method=CLAPEYRON)

    def _of_support(self, text: str) -> Iterator[Named]:
        """V_A, H_A and R_A; and M_B between two spans."""
        match, known = re.fullmatch(r"([VHRM])_?(\w+)", text), self.problem.quantities.spellings.get
        if not match or self.model.space or not (node := self._node(match[2])):
            return
        analysis, ends = self.problem.analysis, self.problem.analysis.structure.ends[node]
        if match[1] != "M":
            axes = [axis for axis in "yx" if known(f"R{axis}({node})")]
            acting = [axis for axis in axes if analysis.reaction(Freedom(node, axis))] or axes[:1]
            axis = {"V": "y", "H": "x"}.get(match[1]) or (acting[0] if len(acting) == 1 else "")
            yield from (Named(x) for x in [known(f"R{axis}({node})")] if x and axis)
        elif not known(text) and len(ends) <= 2 and not any(member.axes[0][1] for member, _ in ends):
            yield from (Named(x, sagging=True) for x in [known(f"M({ends[0][0].name},{node})")] if x)

    def _chord(self, text: str) -> Askable | None:
        """Also of an overhang, and of a bar that is named from its other end."""
        match = re.fullmatch(r"(psi|ψ|k|K)[_(]?(\w+)\)?", text)
        try:
            bar = bar_of(self.model, match[2]).bar if match and not self.model.space else ""
        except ModelError:
            return None
        quantity, step = (q.STIFFNESS, "stiffness") if text[:1] in "kK" else (q.CHORD, "chords")
        is_there = bar in self.model.bars and (
            quantity is q.CHORD or self.problem.analysis.lines.get(quantity, Whole(bar, "z"))
        )
        return self.problem.quantities.at(Key(quantity, Whole(bar, "z")), step) if is_there else None

    def _of_own_choice(self, text: str) -> Iterator[Askable]:
        """Unknowns and equations that the student may have, though the worked solution does not."""
        at = self.problem.quantities.at
        if (joint := _JOINT.fullmatch(text)) and (node := self._node(joint[1].split(",")[0])):
            yield at(Key(JOINT, ",".join([node, *joint[1].split(",")[1:]])), "joints")
        if (sway := _SWAY.fullmatch(text)) and sway[1].upper() in _ORDINALS:
            yield at(Key(SWAY_EQUATION, roman(_ORDINALS[sway[1].upper()])), "sways")
        if own := re.fullmatch(r"(Δ|∆|[dD]elta|δ|ψ|psi)[_(]?(\w*'?)\)?", text):
            tag = (
                str(_ORDINALS.get(own[2], "")) or self._node(own[2]) or (own[2] if self._chord(f"psi_{own[2]}") else "")
            )
            if tag:
                letter = Letter("ψ" if own[1] in ("ψ", "psi") else "Δ", own[2])
                yield Askable(f"{letter.base}({tag})", Key(q.SWAY, tag, "ψ" * (letter.base == "ψ")), "solution", letter)

    def _of_other_methods(self, text: str) -> Iterator[Named]:
        """X₁ and δ₁₀ of the force method; an entry of the frame's matrix."""
        at = self.problem.quantities.at
        if gap := re.fullmatch(r"(?:δ|delta|f|Δ|Delta)[_(]?([1-9]),?(\d)\)?", text):
            if not self.problem.quantities.spellings.get(text) or text[0] in "δd":
                pair = gap[1] + gap[2] if gap[2] == "0" else "".join(sorted(gap.groups()))
                yield Named(at(Key(GAP, pair), "mohr"), method="force")
        elif redundant := re.fullmatch(r"X[_(]?(\d?)\)?", text):
            yield Named(at(Key(REDUNDANT[False], redundant[1] or "1"), "solution"), method="force")
        elif equation := re.fullmatch(r"(row|release|compatibility)[_(]?(\d*)\)?", text):
            quantity, step, method = (ROW, "joints", "matrix") if equation[1] == "row" else (RELEASE, "mohr", "force")
            yield Named(at(Key(quantity, equation[2] or "1"), step), method=method)
        elif held := re.fullmatch(r"x0\((\d+)\)|x_?([1-9]),?0", text):
            yield Named(at(Key(HOLDING, held[1] or held[2]), "joints"), method="matrix")
        elif (entry := re.fullmatch(r"[xK](?:[_(]?([1-9]),?([1-9])\)?)?", text)) and not self._chord(text):
            lines = self.problem.worked_by(Options("matrix")).lines.of(FRAME_MATRIX)
            cell = (int(entry[1]) - 1, int(entry[2]) - 1) if entry[1] else None
            yield from (Named(at(line.key, "joints"), cell=cell, method="matrix") for line in lines)

    def _by_its_own_name(self, text: str) -> Iterator[Named]:
        """Any other line of a calculation, such as matrix(AB) or M(AB,A,0)."""
        others = [] if self.model.space else [Options("force", redundants=self.options.redundants)]
        others += [Options(self.options.method)] if self.options.method in BY_BENDING_ALONE else []
        for options in (
            (Options(), Options(shortcuts=False), Options("matrix"), *others)
            if re.fullmatch(r"[\w']+\(.*\)|joint.+", text)
            else ()
        ):
            try:
                analysis = self.problem.worked_by(options)
            except ModelError:
                continue
            for key, step in analysis.lines.steps.items():
                if analysis.lettering.name(key).replace(" ", "") == text:
                    method = "" if options.method == Options().method else options.method
                    yield Named(self.problem.quantities.at(key, step), method=method)

    def in_formula(self, text: str) -> tuple[str, dict[str, Askable]]:
        """The text as the parser takes it, and the names in it that stand for lines."""
        found: dict[str, Askable] = {}

        def spelt_out(call: re.Match[str]) -> str:
            if self._is_data(call[1]) or not (named := self.get(call[0])):
                return call[0]
            found[name := re.sub(r"[(,]\s*", "_", call[0][:-1])] = named.quantity
            return name

        text = re.sub(r"([^\W\d]+)\([\w,' ]+\)", spelt_out, plain_spelling(without_markup(text.replace("𝔐", "FEM"))))
        text = re.sub(r"[^\W\d]\w*(?:,\w+)+", lambda word: word[0].replace(",", "_"), text)  # as in φ_B,x
        for word in set(re.findall(r"[^\W\d]\w*'*", re.sub(r"\d[eE][-+]?\d", "0", text))) - found.keys():
            pieces = self._pieces(word) if len(word) < 30 else []
            found |= {piece: self[piece].quantity for piece in pieces if not self._is_data(piece)}
        return text, found

    def _is_data(self, word: str) -> bool:
        return word in self.own or symbol(word) in self.stand_ins

    def _pieces(self, word: str) -> list[str]:
        """EIθ_B is EI and θ_B. Empty if the word is no such product."""
        for end in range(len(word), 0, -1):
            named = None if self._is_data(word[:end]) else self.get(word[:end])
            is_line = named and named.times == 1 and not (named.sagging or named.method == "matrix")
            if (is_line or self._is_data(word[:end])) and (rest := self._pieces(word[end:]) if word[end:] else [""]):
                return [word[:end], *filter(None, rest)]
        return []
