"""Slips in words about the student's own frame and numbers. No message holds a value that they should have found."""

from collections.abc import Sequence
from typing import Any

from ...calculation import quantities as q
from ...calculation.lines import Key, Line
from ...calculation.terms import Given, Term, Variable, each_term
from ...calculation.units import unit_of
from ...methods.moment_distribution import REST, UNBALANCE
from ...methods.slope_deflection import JOINT, SWAY_EQUATION
from ...typeset.numbers import decimal
from ...typeset.plain import Terminal
from ...typeset.tree import Letter
from ...worked.language import Language
from .answers import Answer
from .classics import EXPLAINED
from .search import Explanation, Trial
from .slips import Slip, place_of
from .walk import Walk

_OF_A_BAR = (q.STIFFNESS, q.FIXED_END, q.CHORD, q.EQUATION)
LONGEST_QUOTED = 24


class Teller:
    """It speaks one language, about one reading of a script."""

    def __init__(self, walk: Walk, words: Language, has_numbers: bool) -> None:
        """Unless the problem `has_numbers` for its lengths and loads, those in the calculation are only stand-ins."""
        self.walk, self.analysis, self.has_numbers = walk, walk.analysis, has_numbers
        self.words = words.about(walk.analysis.options.method)

    def say(self, key: str, count: int = 1, **parts: str | int) -> str:
        return self.words.text(f"slips.{key}", count, **parts)

    def plainest(self, trials: Sequence[Trial]) -> Slip:
        """One slip has several descriptions. Of the likeliest, that which speaks of things that the student knows."""

        def obscurity(slip: Slip) -> int:
            thing = slip.change and slip.change.thing
            if thing is None:
                return 1 if slip.cause == "omitted" else 0
            is_known = isinstance(thing, Line) and (thing.key in self.walk.main_lines or not thing.inputs)
            return (
                0
                if is_known and slip.cause != "sign"
                else 1
                if is_known
                else 2 + (self._thing(thing) == self.say("factor"))
            )

        return min((trial.slip for trial in trials if trial.cost < trials[0].cost + 0.01), key=obscurity)

    def kind(self, slip: Slip, where: str) -> str:
        """What its place is: a "bar", "joint", "support", "sway" or another method's "equation"."""
        model = self.analysis.model
        if slip.keys and getattr(slip.keys[0].place, "bar", "") == where:
            return "bar"
        if any(key.quantity in (SWAY_EQUATION, q.SWAY) for key in slip.keys) or where not in model.nodes:
            return "sway" if self.analysis.options.method not in ("matrix", "force") else "equation"
        is_support = slip.step in ("unknowns", "forces") or self.analysis.options.method == "three-moment"
        return "support" if where in model.supports and is_support else "joint"

    def at(self, slip: Slip, where: str | None, text: str) -> str:
        if not where:
            return text[0].upper() + text[1:]
        return self.say(self.kind(slip, where), name=where, text=text[0].lower() + text[1:])

    def go_back(self, steps: Sequence[str], bar: str | None) -> str:
        keys = ("cuts" if x == "sways" and getattr(self.analysis.method, "cuts", None) else x for x in steps)
        titles = [self.say("quoted", title=self.words.text(f"titles.{x}")) for x in keys if x != "convention"]
        at_bar = self.say("at_bar", name=bar) if bar else ""
        return self.say("go_back", len(titles), steps=self.listed(titles), bar=at_bar) if titles else ""

    def told(self, slips: Sequence[Slip], explanation: Explanation) -> str:
        """What happened, or with two slips what may have."""
        slip, subject = slips[0], self._subject(slips[0], explanation)
        if slip.step == "unknowns" and slip.change and not slip.mistake:
            return self.say(slip.change.way, name=explanation.first.name)
        if slip.mistake in EXPLAINED:
            return self.words.text(f"mistakes.{slip.mistake}")
        if slip.change and slip.change.way == "omitted" and getattr(slip.change.thing, "quantity", None) is REST:
            return self.say("stopped")
        if not (slip.change and all(each.change for each in slips)):
            return self._without_cause(slip, subject, explanation)
        way, thing, key = slip.change.way, slip.change.thing, slip.keys[0]
        more = self.say("elsewhere") if len({place_of(self.walk, each) for each in slip.keys}) > 1 else ""
        if subject and len(slips) == 1:
            if (key.quantity, way, getattr(thing, "quantity", None)) == (JOINT, "omitted", q.EQUATION):
                count = sum(each.quantity in (q.EQUATION, q.MOMENT) for each in self.analysis.lines[key].inputs)
                return self.say("bar_missed", count, fewer=count - 1)
            if thing is None and f"own_{way}" in self.words.phrases["slips"]:
                other = self._thing(slip.change.other) if slip.change.other else ""
                return self.say(f"own_{way}", subject=self._quoted(subject), other=other) + more
        how = self.say("or").join(self._how(each, is_shown=bool(subject)) for each in slips)
        return (
            self.say("gives", subject=self._quoted(subject), how=how) if subject else self.say("give", how=how)
        ) + more

    def _how(self, slip: Slip, is_shown: bool) -> str:
        assert slip.change
        change, line = slip.change, self.name(slip.keys[0])
        thing = line if change.thing is None else self._thing(change.thing)
        thing = thing if is_shown or change.thing is None else self.say("within", thing=thing, line=line)
        way = "unknowns_exchanged" if change.way == "exchanged" and change.other else change.way
        other = self._thing(change.other) if change.other else ""
        is_known = self.has_numbers and getattr(change.thing, "quantity", None) is not q.RIGIDITY
        number = self._number(change.number) if is_known else self.say("another")
        return self.say(way, thing=thing, line=line, other=other, number=number)

    def _without_cause(self, slip: Slip, subject: Answer | None, explanation: Explanation) -> str:
        key = slip.keys[0]
        if subject and (key in self.walk.given or not explanation.is_hidden):
            way = {"data": "misread", "extra": "not_there"}.get(slip.cause or "", "astray") if slip.free else "astray"
            return self.say("unsolved" if slip.step == "solution" else way, subject=self._quoted(subject))
        if all(claim.key.quantity is q.MOMENT for claim in self.walk.claims):
            if key.quantity in (JOINT, SWAY_EQUATION):
                return self.unbalanced(key)
            if key.quantity in _OF_A_BAR:
                return self.say("misfit")
        return self.say("one_line", line=self.name(key))

    def unbalanced(self, key: Key) -> str:
        return self.say("joint_unbalanced" if key.quantity is JOINT else "sway_unbalanced")

    def _subject(self, slip: Slip, explanation: Explanation) -> Answer | None:
        """The student's own line that holds the slip, if they wrote it."""
        walk, first = self.walk, explanation.first
        own = [
            x.answer for x in walk.claims if x.answer in explanation.mended and set(walk.keys_of(x)) & set(slip.keys)
        ]
        return first if first in own or (first.step == slip.step and not own) else next(iter(own), None)

    def _quoted(self, answer: Answer) -> str:
        if answer.quantity.is_equation:
            return self.say("your_equation")
        value = answer.text.rpartition("=")[2].strip()
        return self.say("your", line=f"{answer.name} = {value}" if 0 < len(value) <= LONGEST_QUOTED else answer.name)

    def _thing(self, thing: Any) -> str:
        """Of a `Change`."""
        if isinstance(thing, Line):
            return self._line(thing)
        if isinstance(thing, Given):
            return self.say("distance", letter=thing.letter) if thing.letter else self.say("factor")
        if isinstance(thing, Term) and not isinstance(thing, Variable):
            return self._term(thing)
        letter = self.analysis.letters.get(thing.key if isinstance(thing, Variable) else thing)
        return self.say("term", of=self.letter(letter)) if letter else self.say("constant")

    def _line(self, line: Line) -> str:
        if line.quantity is q.LOAD:
            return self._load(line)
        if line.quantity in (q.LENGTH, q.RIGIDITY):
            return self.say("length" if line.quantity is q.LENGTH else "rigidity", bar=line.place.bar)
        if line.key in self.walk.main_lines or line.quantity in (q.CURVATURE, REST, UNBALANCE):
            return self.name(line.key)
        if line.quantity.head in ("psi", "gap"):
            return self.name(Key(q.CHORD, line.place))
        return self.say("shear", bar=line.place.bar) if line.quantity.head == "shear" else self._term(line)

    def _term(self, term: Term) -> str:
        """A part of a line is known by what it holds."""
        inner = _lines_in(term, self.walk.main_lines)
        for quantities in ((q.EQUATION,), (q.LOAD,), _OF_A_BAR):
            if line := next((x for x in inner if x.quantity in quantities and x.value), None):
                is_itself = line.quantity in (q.LOAD, q.STIFFNESS)
                return self._line(line) if is_itself else self.say("term", of=self.name(line.key))
        return self.say("factor")

    def _load(self, line: Line) -> str:
        model, size, kind = self.analysis.model, abs(line.about.value), line.about.kind
        load = next(load for load in model.loads if load.number == line.place.split()[0])
        text = f"{self._number(float(size))} {unit_of(model, kind)}".rstrip() if size.is_number else str(size)
        key = {"length": "settlement", "rotation": "settlement", "moment": "couple"}.get(kind, "load")
        return self.say(key, size=text, place=getattr(load, "bar", "") or getattr(load, "node", ""))

    def name(self, key: Key) -> str:
        if key.quantity.kind == "equation":
            return self.say("equation_of", name=self.analysis.lettering.name(key))
        lettering = self.analysis.lettering
        if (phrase := f"line_{key.quantity.head.removeprefix('limit_')}") in self.words.phrases["slips"]:
            return self.say(phrase, place=lettering.subscript(key), row=key.mark)
        return self.letter(lettering.letter(*key))

    def to_give(self, key: Key) -> str:
        """With the name to type, where its words do not show that."""
        name = self.name(key)
        is_plain = " " not in name or key.quantity.kind == "equation" or key.quantity.in_unknowns
        return name if is_plain else f"{name} [{self.analysis.lettering.name(key)}]"

    def letter(self, letter: Letter) -> str:
        return letter.base.replace("𝔐", "FEM") + letter.sup + f"_{letter.sub}" * bool(letter.sub)

    def _number(self, value: float) -> str:
        return Terminal(self.words.point)(decimal(value, 4))

    def listed(self, names: Sequence[str]) -> str:
        return "".join(map(str, self.words.listed(names)))


def _lines_in(term: Term, main: set[Key]) -> list[Line]:
    found: list[Line] = []

    def visit(part: Term) -> None:
        found.extend([part] if isinstance(part, Line) else [])
        if not (isinstance(part, Line) and part.key in main):
            each_term(part.parts, visit)

    each_term(term.parts, visit)
    return found
