"""Solving the equations as by hand: each uncoupled group of rotations in terms of the sways, then the sways."""

from collections.abc import Iterator, Mapping
from typing import Any

from ...algebra.field import Scalar
from ...algebra.grouped import uncoupled_groups
from ...algebra.linear import Linear
from ...errors import TooLargeError
from ...results.equations import matrix_equation
from ...typeset.breaking import line_width
from ...typeset.document import Block, Display, Formulas
from ...typeset.numbers import decimal
from ...typeset.tree import Bracket, Equality, Math, product, total
from ..working import Working, formulas
from .opening import sample_values

MOST_IN_MATRIX = 12
MOST_ELIMINATED = 9  # unknowns in one group, beyond which nobody eliminates by hand
LONGEST_LINE = 75.0  # ems: a closed form that needs longer lines than this shows only its result
MOST_IN_LETTERS = 3
MOST_WORK = 1e6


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
            line = Display(matrix_equation(self.w.style, self.forms, self.letters))
            if line_width(line) < 62:
                yield self.w.say("solving.matrix")
                yield Formulas((line,))

    def working(self, last: list[Any]) -> list[Block]:
        """The elimination, with the unknowns in `last` left to the end; nothing where it is too long to follow."""
        try:
            with self.w.field.bounded(MOST_WORK):
                return self._working(last)
        except TooLargeError:
            return []

    def _working(self, last: list[Any]) -> list[Block]:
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
                blocks += formulas(
                    line
                    for key, form in remaining.items()
                    for line in (*self._put_in(key, known), self._equation(key, form, primes[key]))
                )
            blocks += self._solve(remaining, {}, primes)
            if dependent := [key for key in first if known[key].terms]:
                blocks.append(w.say("solving.rotations", len(dependent)))
                blocks += formulas(self._value(key, known[key]) for key in dependent)
        lines = [line for block in blocks if isinstance(block, Formulas) for line in block.lines]
        return blocks if max(map(line_width, lines)) <= (LONGEST_LINE if w.style.in_letters else 200) else []

    def _tag(self, key: Any, primes: int) -> str:
        return f"{self.tags[key]}.{primes}" if primes else self.tags[key]

    def _equation(self, key: Any, form: Linear, primes: int) -> Display:
        return Display(
            Equality((self.w.style.terms(form, self.letters), self.w.data(-form.constant))), self._tag(key, primes)
        )

    def _put_in(self, key: Any, known: Mapping[Any, Linear]) -> Iterator[Display]:
        w, form = self.w, self.forms[key]
        common = w.style.common_stiffness(form.terms.values())
        terms = (
            product(
                w.data(form.terms[other] / common),
                w.style.linear(known[other], self.letters) if other in known else letter,
            )
            for other, letter in self.letters.items()
            if other in form.terms
        )
        left = product(w.data(common), Bracket(total(terms), square=True)) if w.is_symbolic(common) else total(terms)
        line = Display(Equality((left, w.data(-form.constant))))
        if form.terms.keys() & known.keys() and line_width(line) < LONGEST_LINE * (1 if w.style.in_letters else 2.5):
            yield line

    def _value(self, key: Any, form: Linear) -> Display:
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
            lines = [Display(Equality((self.letters[key], written)))]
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
        yield from formulas(map(Display, w.style.definitions(w.style.denominators)))
    if w.style.in_letters and w.in_numbers and not w.brief and w.style.denominators:
        yield w.say("solving.to_check", values=sample_values(w))
        yield from formulas(
            w.line(letter, decimal(w.field.approx(values[key]), w.style.digits)) for key, letter in letters.items()
        )


def solving(w: Working, with_matrix: bool = True, last: list[Any] | None = None) -> Iterator[Block]:
    """`last` are the unknowns that are left to the end: by default the sways."""
    view = w.view
    if not view.letters:
        return
    hand = HandSolution(w, view.equations, view.letters, view.tags, view.values)
    yield from hand.matrix() if with_matrix else ()
    working = hand.working(list(view.linkage.sways) if last is None else last)
    yield from working
    if len(view.letters) > 1 or not working:
        key = (
            "summary"
            if working
            else "algebra"
            if w.style.in_letters and not w.brief and len(view.letters) > 1
            else "result"
        )
        yield w.say(f"solving.{key}", len(view.letters))
        yield from solved_values(w, view.letters, view.values, {key: view.kind(key) for key in view.letters})
