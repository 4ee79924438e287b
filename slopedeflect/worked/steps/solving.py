"""Solving the equations as by hand: each uncoupled group of rotations in terms of the sways, then the sways."""

from collections.abc import Iterator, Mapping
from typing import Any

from ...algebra.field import Scalar
from ...algebra.grouped import uncoupled_groups
from ...algebra.linear import Linear
from ...results.equations import matrix_equation
from ...typeset.breaking import line_width
from ...typeset.document import Block, Formulas, Line
from ...typeset.tree import Equality, Math
from ..working import Working, formulas

MOST_IN_MATRIX = 10
MOST_ELIMINATED = 9  # unknowns in one group, beyond which nobody eliminates by hand
LONGEST_LINE = 75.0  # ems: a closed form that needs longer lines than this shows only its result
MOST_IN_LETTERS = 3


class HandSolution:
    """`forms` are zero; each is keyed by its own unknown."""

    def __init__(
        self,
        w: Working,
        forms: Mapping[Any, Linear],
        letters: Mapping[Any, Math],
        tags: Mapping[Any, str],
        values: Mapping[Any, Scalar],
    ) -> None:
        self.w, self.forms, self.letters, self.tags, self.values = w, forms, letters, tags, values

    def matrix(self) -> Iterator[Block]:
        if 1 < len(self.forms) <= MOST_IN_MATRIX:
            line = Line(matrix_equation(self.w.style, self.forms, self.letters))
            if line_width(line) < 62:
                yield self.w.say("solving.matrix")
                yield Formulas((line,))

    def working(self, last: list[Any]) -> list[Block]:
        """The elimination, with the unknowns in `last` left to the end; nothing where it is too long to follow."""
        w, first = self.w, [key for key in self.forms if key not in last]
        groups = uncoupled_groups(self.forms, first)
        longest = MOST_IN_LETTERS if w.style.in_letters else MOST_ELIMINATED
        if (
            w.brief
            or max(map(len, [*groups, last])) > longest
            or (w.style.in_letters and len(self.forms) > longest + 1)
        ):
            return []
        blocks: list[Block] = []
        known: dict[Any, Linear] = {}
        if last and groups:
            blocks.append(w.say("solving.grouped", len(groups)))
        for group in groups:
            if len(groups) > 1:
                blocks.append(
                    w.say("solving.group", len(group), letters=w.words.listed(self.letters[key] for key in group))
                )
            blocks += self._solve({key: self.forms[key] for key in group}, known)
        if last:
            remaining = {key: self.forms[key].substituted(known) for key in last}
            primes = {key: int(any(other in known for other in self.forms[key].terms)) for key in last}
            if any(primes.values()):
                blocks.append(w.say("solving.remaining", len(last)))
                blocks += formulas(self._equation(key, form, primes[key]) for key, form in remaining.items())
            blocks += self._solve(remaining, {}, primes)
            if dependent := [key for key in first if known[key].terms]:
                blocks.append(w.say("solving.rotations", len(dependent)))
                blocks += formulas(self._value(key, known[key]) for key in dependent)
        lines = [line for block in blocks if isinstance(block, Formulas) for line in block.lines]
        return blocks if max(map(line_width, lines)) <= (LONGEST_LINE if w.style.in_letters else 200) else []

    def _tag(self, key: Any, primes: int) -> str:
        return self.tags[key] + (f"\u2009{'′' * primes}" if 0 < primes < 4 else f", {primes}" if primes else "")

    def _equation(self, key: Any, form: Linear, primes: int) -> Line:
        return Line(
            Equality((self.w.style.terms(form, self.letters), self.w.data(-form.constant))), self._tag(key, primes)
        )

    def _value(self, key: Any, form: Linear) -> Line:
        w = self.w
        return w.line(self.letters[key], w.with_values(form, self.values, self.letters), w.result(self.values[key]))

    def _solve(
        self, forms: dict[Any, Linear], known: dict[Any, Linear], primes: Mapping[Any, int] | None = None
    ) -> Iterator[Block]:
        w, count, pivots = self.w, dict(primes or dict.fromkeys(forms, 0)), {}
        for key in list(forms):
            form = forms.pop(key).copy()
            pivots[key] = form = form * (-1 / form.terms.pop(key))
            changed = [other for other in forms if key in forms[other].terms]
            written = w.style.linear(form, self.letters) if form.terms else w.result(form.constant)
            yield w.say(
                "solving.isolate" if changed else "solving.last",
                len(changed),
                tag=self._tag(key, count[key]),
                letter=self.letters[key],
            )
            lines = [Line(Equality((self.letters[key], written)))]
            for other in changed:
                forms[other], count[other] = forms[other].substituted({key: form}), count[other] + 1
                lines.append(self._equation(other, forms[other], count[other]))
            yield from formulas(lines)
        lines = []
        for key, form in reversed(pivots.items()):
            known[key] = form.substituted(known)
            if any(other in known for other in form.terms):
                in_numbers = not known[key].terms and all(
                    other in known and not known[other].terms for other in form.terms
                )
                lines.append(
                    self._value(key, form)
                    if in_numbers
                    else w.line(self.letters[key], w.style.linear(known[key], self.letters))
                )
        if lines:
            yield w.say("solving.back")
            yield from formulas(lines)


def solved_values(
    w: Working, letters: Mapping[Any, Math], values: Mapping[Any, Scalar], kinds: Mapping[Any, str]
) -> Iterator[Block]:
    yield from formulas(w.outcome(letter, value=values[key], kind=kinds[key]) for key, letter in letters.items())
    if w.style.denominators:
        yield w.say("solving.where")
        yield from formulas(map(Line, w.style.definitions(w.style.denominators)))


def solving(w: Working) -> Iterator[Block]:
    view = w.view
    if not view.letters:
        return
    hand = HandSolution(w, view.equations, view.letters, view.tags, view.values)
    yield from hand.matrix()
    working = hand.working(list(view.linkage.sways))
    yield from working
    if len(view.letters) > 1 or not working:
        yield w.say("solving.summary" if working else "solving.result", len(view.letters))
        yield from solved_values(
            w, view.letters, view.values, {key: "rotation" if key.turns else "length" for key in view.letters}
        )
