"""Named lines, the sheet on which a method writes them, and the finished calculation."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

from ..algebra.field import Scalar
from ..algebra.linear import as_form
from ..model.notes import Note
from .terms import Again, Found, Given, Rule, Term, Use, each_term


@dataclass(frozen=True, eq=False)
class Quantity:
    """A kind of line, such as a fixed-end moment: how it is named, lettered and printed."""

    head: str  # of the name: FEM, in FEM(BC,B)
    letter: str = ""  # the head, unless given
    kind: str = ""  # for its unit: "moment", "force", "rotation" and so on, or "equation"
    subscript: str = "{place}"  # may also hold {node}, {bar} and {axis}
    name: str = "{head}({place})"
    in_unknowns: bool = False  # whether its value is a linear form
    is_result: bool = False  # as opposed to data and coefficients, which are printed in full where they are short
    fraction: bool = False  # whether 1/4 reads better than 0.25
    power: int = 0  # of EI in its value, or in its coefficients
    is_entry: bool = False  # whether it is a figure in a table, and so is always written down
    inline: bool = False  # whether a formula shows its rule in its place
    written: Callable[[Scalar, Scalar], Scalar] | None = None  # its letter as a formula, from those of k and the length


class Key(NamedTuple):
    """What tells a line from all others. A `mark` sets apart one of several: the unit motion I, or the load (2)."""

    quantity: Quantity
    place: Any  # a Freedom, an Action, a Whole, or plain text
    mark: str = ""


Keyed: TypeAlias = Key | tuple[Quantity, Any] | tuple[Quantity, Any, str]


class Line(Term):
    """A term with a name. `about` is whatever a page needs to introduce it, such as the load that it is for."""

    __slots__ = ("about", "key", "term")

    def __init__(self, quantity: Quantity, place: Any, term: Term, mark: str = "", about: Any = None) -> None:
        self.key, self.term, self.about, self.parts = Key(quantity, place, mark), term, about, (term,)
        self.value = as_form(term.value) if quantity.in_unknowns else term.value

    @property
    def quantity(self) -> Quantity:
        return self.key.quantity

    @property
    def place(self) -> Any:
        return self.key.place

    @property
    def mark(self) -> str:
        return self.key.mark

    @property
    def is_result(self) -> bool:
        return self.quantity.is_result and not self.mark

    @property
    def rule(self) -> Rule | None:
        return self.term.rule if isinstance(self.term, Use) else None

    @property
    def inputs(self) -> list[Line]:
        """The lines that went straight into this one."""
        found: dict[Line, None] = {}

        def visit(term: Term) -> None:
            if isinstance(term, Line):
                found[term] = None
            elif term.parts:
                each_term(term.parts, visit)

        visit(self.term)
        return list(found)

    def with_term(self, term: Term) -> Line:
        return Line(self.quantity, self.place, term, self.mark, self.about)

    def reworked(self, again: Again) -> Line:
        term = again(self.term)
        return self if term is self.term else self.with_term(term)


class Calculation:
    """The lines of one solution in their order, each in its step: `lines[FIXED_END, action]`."""

    def __init__(self, lines: dict[Key, Line], steps: dict[Key, str], notes: list[Note]) -> None:
        self.lines, self.steps, self.notes = lines, steps, notes

    def __iter__(self) -> Iterator[Line]:
        return iter(self.lines.values())

    def __getitem__(self, key: Keyed) -> Line:
        return self.lines[Key(*key)]

    def get(self, quantity: Quantity, place: Any, mark: str = "") -> Line | None:
        return self.lines.get(Key(quantity, place, mark))

    @cached_property
    def _index(self) -> dict[tuple[Quantity, str | None], list[Line]]:
        found: dict[tuple[Quantity, str | None], list[Line]] = defaultdict(list)
        for line in self:
            found[line.quantity, line.mark].append(line)
            found[line.quantity, None].append(line)
        return found

    def of(self, *quantities: Quantity, mark: str | None = "", step: str = "") -> list[Line]:
        """The lines of these quantities that have this mark; with None, any mark."""
        lines = (line for quantity in quantities for line in self._index.get((quantity, mark), ()))
        return [line for line in lines if not step or self.steps[line.key] == step]

    def in_step(self, step: str) -> list[Line]:
        return [line for line in self if self.steps[line.key] == step]

    def leading_to(self, *last: Line) -> Calculation:
        """These lines, and all that they rest on."""
        needed = {line.key for line in last}
        for line in reversed(self.lines.values()):
            if line.key in needed:
                needed.update(each.key for each in line.inputs)
        return Calculation({key: line for key, line in self.lines.items() if key in needed}, self.steps, self.notes)

    def resting_on(self, keys: Iterable[Key]) -> set[Key]:
        """These lines, and all that follow from them."""
        found = set(keys)
        for line in self:
            if any(each.key in found for each in line.inputs):
                found.add(line.key)
        return found

    def replace(self, values: Mapping[Key, Any]) -> Calculation:
        """A new calculation in which these lines have these values, and all that rests on them is worked again."""
        return self.reworked(lambda line: values.get(line.key), values.keys())

    def reworked(self, value_of: Callable[[Line], Any], unworked: Container[Key] = ()) -> Calculation:
        """Each line but the `unworked` is worked again in its turn, and then takes any `value_of` it."""
        done: dict[Term, Term] = {}

        def again(term: Term) -> Term:
            if term not in done:
                # Each line is done in its turn, so one that is met first here is not part of this calculation.
                done[term] = term if isinstance(term, Line) else term.reworked(again)
            return done[term]

        lines = {}
        for key, line in self.lines.items():
            value = value_of(new := line if key in unworked else line.reworked(again))
            done[line] = lines[key] = new if value is None else new.with_term(Given(value))
        return Calculation(lines, self.steps, self.notes)


class Sheet(Calculation):
    """A calculation while a method is still writing it."""

    def __init__(self) -> None:
        super().__init__({}, {}, [])
        self._searched: set[Term] = set()  # a system of equations is behind each of its unknowns

    def write(self, step: str, lines: Iterable[Line]) -> None:
        """Write each line as it comes, after those of its inputs that are not on the sheet yet."""

        def visit(term: Term) -> None:
            if isinstance(term, Line):
                if term.key not in self.lines:
                    visit(term.term)
                    self.lines[term.key], self.steps[term.key] = term, step
                assert self.lines[term.key] is term, f"two lines are called {term.key}"
            elif term.parts and term not in self._searched:
                each_term(term.parts, visit)
                if isinstance(term, Found):
                    self._searched.add(term)

        for line in lines:
            visit(line)

    def finished(self) -> Calculation:
        return Calculation(self.lines, self.steps, self.notes)
