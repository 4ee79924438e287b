"""What a solution shows of itself in a terminal or a notebook."""

from collections.abc import Iterable, Iterator

from ..algebra.field import Scalar
from ..bars.member import Action
from ..calculation.units import kind_of, unit_of
from ..errors import listed
from ..model.samples import unsampled
from ..typeset.document import Block, Display, Formulas, Heading, Inline, Table, say
from ..typeset.numbers import decimal
from ..typeset.tree import Letter, Math, Minus, Number, equal
from ..virtual_work.structure import Freedom
from .counts import indeterminacy
from .equations import balance_line, where
from .export import section_at
from .points import outline_of
from .view import View

MOST_EQUATIONS = 24
MOST_LISTED_BARS = 8  # beyond this, plain numbers go into tables


def summary(view: View, sections: Iterable[str] = ()) -> list[Block]:
    return list(_Summary(view).blocks(sections))


def signs(view: View) -> str:
    if view.model.space:
        return "Moments and rotations follow the right-hand rule about the global axes, or about a bar's own (′)."
    sense = "clockwise" if view.notation.clockwise else "counter-clockwise"
    vertical = "downwards" if view.lettering.sign("y") < 0 else "upwards"
    return (
        f"End moments and rotations are positive {sense} ({view.notation.name} notation). "
        f"u is positive to the right and v {vertical}; reactions to the right and upwards."
    )


def counted(count: int, noun: str) -> str:
    return f"{count or 'no'} {noun}{'' if count == 1 else 's'}"


class _Summary:
    def __init__(self, view: View) -> None:
        self.view, self.style, self.model = view, view.style, view.model
        self.symbolic = view.field.exact and bool(view.model.roles)
        self.has_numbers = not unsampled(view.model)

    def blocks(self, sections: Iterable[str]) -> Iterator[Block]:
        view = self.view
        if self.model.title:
            yield Heading(self.model.title, 1)
        yield from self.opening()
        if 0 < len(view.equations) <= MOST_EQUATIONS:
            yield Heading("Equations", 3)
            yield Formulas(
                tuple(balance_line(view, self.style, form, view.tags[key]) for key, form in view.equations.items())
            )
            yield Heading("Solution", 3)
            yield Formulas(tuple(self.unknown(key) for key in view.letters))
        yield from where(self.style, results=True)
        yield from self.end_forces()
        yield from self.results("Reactions", [self.reaction(freedom) for freedom in view.held()])
        yield from self.displacements()
        yield from self.peaks()
        for place in sections:
            yield from self.results(f"Section {place}", section_results(view, place))
        if view.analysis.notes:
            yield Heading("Notes", 3)
            yield from (say(str(note)) for note in view.analysis.notes)

    def opening(self) -> Iterator[Block]:
        view, model = self.view, self.model
        how = (
            "exactly, in closed form"
            if self.symbolic
            else "exactly"
            if view.field.exact
            else "numerically, in floating point"
        )
        samples: list[str | Math] = []
        if model.roles and self.has_numbers:
            values = [equal(self.style.written(s), self.style.written(model.samples[s].evalf())) for s in model.roles]
            samples = [" Numbers are for ", *[part for value in values for part in (value, ", ")][:-1], "."]
        units = f" Units: {listed(model.units.values())}." if model.units else ""
        yield say(f"Solved {how}; equilibrium checked.{units}", *samples)
        yield say(signs(view))
        degrees, sways = indeterminacy(view.method), view.linkage.sways
        degree = f"Indeterminacy: static {degrees.static}, kinematic {degrees.kinematic}. "
        if force := view.analysis.force:
            named = [f"X{i} is {each}" for i, each in enumerate(force.unknowns, 1)]
            yield say(degree + "Force method" + (f", where {listed(named)}." if named else ": statics is enough."))
            return
        if view.analysis.recipe.method == "matrix":
            yield say(f"{degree}Matrix displacement method, with {counted(len(view.letters), 'unknown')}.")
            return
        places = [f"{view.tags[key]} at {s.node} along {'-' * (s.sign < 0)}{s.axis}" for key, s in sways.items()]
        saved = degrees.kinematic - len(view.letters)
        yield say(
            f"{degree}Unknowns: {counted(len(view.linkage.rotations), 'rotation')} and {counted(len(sways), 'sway')}"
            + (f" (the hand shortcuts save {saved})." if saved else ".")
            + (f" Fictitious {'bars' if len(sways) > 1 else 'bar'}: {listed(places)}." if sways else "")
        )

    def line(self, letter: Letter, value: Scalar, kind: str) -> Display:
        """The value, and beside a formula or a fraction its number."""
        math = self.style.result(value)
        is_number = isinstance(math.of if isinstance(math, Minus) else math, Number)
        has_number = self.has_numbers or not self.style.expr(value).free_symbols
        sides = (
            [math] if is_number or not has_number else [math, decimal(self.view.field.approx(value), self.style.digits)]
        )
        return Display(equal(letter, *sides), unit=unit_of(self.model, kind) if has_number and value else "")

    def unit(self, kind: str) -> str:
        unit = unit_of(self.model, kind)
        return f" ({unit})" if unit else ""

    def unknown(self, key: Freedom) -> Display:
        return self.line(self.view.letters[key], self.view.values[key], self.view.kind(key))

    def reaction(self, freedom: Freedom) -> tuple[Letter, Scalar, str]:
        return (
            self.view.lettering.reaction(freedom)[0],
            self.view.reaction(freedom),
            "moment" if freedom.turns else "force",
        )

    def results(self, title: str, results: list[tuple[Letter, Scalar, str]]) -> Iterator[Block]:
        if results:
            yield Heading(title, 3)
            yield Formulas(tuple(self.line(*result) for result in results))

    def end_forces(self) -> Iterator[Block]:
        view, members = self.view, self.view.structure.members.values()
        in_table = not self.symbolic and len(members) > MOST_LISTED_BARS and not self.model.space
        if not in_table:
            actions = [action for member in members for action in view.end_actions(member)]
            yield from self.results(
                "End moments", [(view.lettering.moment(a), view.moment(a), "moment") for a in actions]
            )
        if not self.has_numbers and self.style.in_letters:
            return
        numbers = view.sampled if self.has_numbers else view
        header = [*(["M"] if in_table else []), *(["Vy", "Vz"] if self.model.space else ["V"]), "N"]
        rows: list[tuple[Inline, ...]] = []
        for member in numbers.structure.members.values():
            for end, node in enumerate(member.nodes):
                values = [numbers.moment(Action(member.name, "z", end))] if in_table else []
                values += [numbers.shear(Action(member.name, plane, end)) for plane in member.spans]
                values.append(numbers.tension(member, end))
                rows.append(((member.name,), (node,), *((numbers.style.result(value),) for value in values)))
        yield Heading("End forces (N is tension, V = dM/dx)", 3)
        yield Table(
            (("Bar",), ("End",), *((Letter(name[0], name[1:]), self.unit(kind_of(name))) for name in header)),
            tuple(rows),
            2,
        )

    def displacements(self) -> Iterator[Block]:
        view, lettering = self.view, self.view.lettering
        results = [
            (lettering.movement(key), view.movement(key), "rotation" if key.turns else "translation")
            for key in view.structure.freedoms
            if not key.turns or view.state.has_rotation(key)
        ]
        for member in view.structure.members.values():
            for action in member.actions:
                if action.kind in member.spans and member.nodes[action.end] in (*member.bar.hinges, *member.bar.joints):
                    letter = lettering.at_end(Letter(view.notation.rotation), action)
                    results.append((letter, view.end_rotation(action), "rotation"))
        if len(view.equations) <= MOST_EQUATIONS:  # what stands under "Solution" is not said twice
            results = [result for result in results if result[0] not in view.letters.values()]
        lines, sways = [], [key for key in view.letters if view.kind(key) == "translation"]
        for letter, value, kind in (result for result in results if result[1]):
            same = [view.letters[key] for key in sways if self.symbolic and not value - view.values[key]]
            lines.append(Display(equal(letter, same[0])) if same else self.line(letter, value, kind))
        if lines:
            yield Heading("Other displacements that are not zero", 3)
            yield Formulas(tuple(lines))

    def peaks(self) -> Iterator[Block]:
        if not self.has_numbers:
            return
        numbers, rows = self.view.sampled, []
        for name, member in numbers.structure.members.items():
            for quantity, span in zip(("Mz", "My") if self.model.space else ("M",), member.spans.values()):
                marks = outline_of(numbers.analysis, name, quantity) if span.loads else []
                values = [mark.value for mark in marks]
                for i, mark in enumerate(marks[1:-1], 1):
                    if mark.value in (min(values), max(values)) and mark.value not in (*values[:i], values[-1]):
                        shown = [decimal(value, self.style.digits) for value in (mark.at, mark.value)]
                        rows.append(
                            (
                                (name,),
                                (shown[0], f" from {member.nodes[0]}"),
                                (equal(Letter("M", quantity[1:]), shown[1]),),
                            )
                        )
        if rows:
            faces = "-y or -z" if self.model.space else "-y"
            yield Heading(f"Peak moments within the bars (positive if they stretch the local {faces} face)", 3)
            yield Table((("Bar",), ("At", self.unit("length")), ("Moment", self.unit("moment"))), tuple(rows), 3)


def section_results(view: View, place: str) -> list[tuple[Letter, Scalar, str]]:
    results = []
    for name, value in section_at(view, place).items():
        if name in view.model.axes:
            results.append((Letter("uvw"["xyz".index(name)]), value * view.lettering.sign(name), "translation"))
        else:
            results.append((Letter(name[0], name[1:]), value, kind_of(name)))
    return results
