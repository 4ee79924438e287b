"""What a solution shows of itself in a terminal or a notebook."""

from collections.abc import Iterable, Iterator

from ..algebra.field import Scalar
from ..analysis.analysis import Analysis
from ..calculation import quantities
from ..calculation.lines import Line
from ..calculation.quantities import LOAD, MOMENT, ROTATION, SHEAR, SLIP, TENSION, TRANSLATION
from ..calculation.units import kind_of, unit_of
from ..errors import listed
from ..methods.moment_distribution import FACTOR, HELD, TABLE, MomentDistribution
from ..model.places import Action, Freedom
from ..model.samples import unsampled
from ..typeset.document import Block, Display, Formulas, Heading, Inline, Table, say
from ..typeset.numbers import decimal
from ..typeset.tree import Letter, Math, Minus, Number, equal
from .counts import indeterminacy
from .deflections import largest_deflections
from .equations import where
from .export import measured_from, section_at
from .ledger import Ledger
from .points import outline_of

MOST_EQUATIONS = 24
MOST_LISTED_BARS = 8  # beyond this, plain numbers go into tables


def summary(analysis: Analysis, sections: Iterable[str] = ()) -> list[Block]:
    return list(_Summary(analysis).blocks(sections))


def signs(analysis: Analysis) -> str:
    if analysis.loading.is_truss:
        down = analysis.notation.sign("y", analysis.model.space) < 0
        return "Reactions and displacements follow the global axes" + ", but v is positive downwards" * down + "."
    if analysis.model.space:
        return "Moments and rotations follow the right-hand rule about the global axes, or about a bar's own (′)."
    sense = "clockwise" if analysis.notation.clockwise else "counter-clockwise"
    vertical = "downwards" if analysis.notation.downwards else "upwards"
    return (
        f"End moments and rotations are positive {sense} ({analysis.notation.name} notation). "
        f"u is positive to the right and v {vertical}; reactions to the right and upwards."
    )


def counted(count: int, noun: str) -> str:
    return f"{count or 'no'} {noun}{'' if count == 1 else 's'}"


class _Summary:
    """The parts of the summary, each of which gives its blocks."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis, self.style, self.model = analysis, analysis.style, analysis.model
        self.symbolic = analysis.field.exact and bool(analysis.model.roles)
        self.has_numbers = not unsampled(analysis.model)

    def blocks(self, sections: Iterable[str]) -> Iterator[Block]:
        analysis, lines = self.analysis, self.analysis.lines
        yield from [Heading(self.model.title, 1)] if self.model.title else ()
        yield from self.opening()
        shown = list(analysis.unknowns.values()) if len(analysis.unknowns) <= MOST_EQUATIONS else []
        equations = (Display(analysis.pen.collected(lines[x.equation].value), x.tag) for x in shown)
        if shown and isinstance(analysis.method, MomentDistribution):
            yield from self.tables()
        else:
            yield from _under("Equations", equations)
        solved = [lines[unknown.line] for unknown in shown]
        yield from _under("Solution", map(self.result, solved))
        yield from where(self.style, results=True)
        yield from self.end_forces()
        reactions = (lines[quantities.reaction(key.component), key] for key in analysis.structure.held)
        yield from _under("Reactions", map(self.result, reactions))
        yield from _under("Other displacements that are not zero", self.displacements(solved))
        yield from self.peaks()
        yield from self.deflections()
        for place in sections:
            yield from _under(
                f"Section {place}, measured from {measured_from(analysis, place)} (c: across the bar, from its chord)",
                (self.display(*each) for each in section_results(analysis, place)),
            )
        if analysis.notes:
            yield Heading("Notes", 3)
            yield from (say(str(note)) for note in analysis.notes)

    def tables(self) -> Iterator[Block]:
        from ..worked.language import language  # that package imports this one

        ledger = Ledger(self.analysis, self.analysis.pen, language("en"))
        stages, limit = ledger.method.stages, [] if ledger.is_closed else ledger.limit_rows()
        for stage in (HELD, *stages):
            yield Heading(
                f"Trial sway {stage}" if stage else "Distribution" + ", with the sways held" * bool(stages), 3
            )
            yield from ledger.tables([*ledger.stage_rows(stage), *(() if stages else limit)])
        if stages and limit:
            lines = [*ledger.lines.of(TABLE.holding, mark=None), *ledger.lines.of(TABLE.correction)]
            pen = self.analysis.pen
            yield from _under(
                "Holding forces and corrections", (Display(equal(pen.letter(x), pen.value(x))) for x in lines)
            )
            yield Heading("The tables added", 3)
            yield from ledger.tables([*ledger.superposed_rows(), *limit])
        factors = (
            Display(equal(x, self.style.result(ledger.lines[FACTOR, end].value))) for end, x in ledger.letters.items()
        )
        yield from _under("Distribution factors", factors)

    def opening(self) -> Iterator[Block]:
        analysis, model, written = self.analysis, self.model, self.style.written
        how = (
            "exactly" + ", in closed form" * self.symbolic if analysis.field.exact else "numerically, in floating point"
        )
        samples: list[str | Math] = []
        if model.roles and self.has_numbers:
            values = [equal(written(s), written(model.samples[s].evalf())) for s in model.roles]
            samples = [" Numbers are for ", *[part for value in values for part in (value, ", ")][:-1], "."]
        units = f" Units: {listed(model.units.values())}." if model.units else ""
        degrees = indeterminacy(analysis.linkage)
        yield say(f"Solved {how}; equilibrium checked.{units}", *samples)
        yield say(signs(analysis))
        yield say(
            f"Indeterminacy: static {degrees.static}, kinematic {degrees.kinematic}. {self.route(degrees.kinematic)}"
        )

    def route(self, kinematic: int) -> str:
        unknowns, linkage = self.analysis.unknowns, self.analysis.linkage
        if self.analysis.options.method == "force":
            named = [f"X{unknown.tag} is {force}" for force, unknown in unknowns.items()]
            return "Force method" + (f", where {listed(named)}." if named else ": statics is enough.")
        if self.analysis.options.method == "three-moment":
            return (
                f"Three-moment equation, with {counted(len(unknowns), 'unknown')}. Over a support, sagging is positive."
            )
        mirror = linkage.mirror
        half = f"The frame is {'anti' * (mirror.sense < 0)}symmetric, so one half is solved. " if mirror else ""
        if self.analysis.options.method == "matrix":
            return f"{half}Matrix displacement method, with {counted(len(unknowns), 'unknown')}."
        places = [
            f"{unknowns[key].tag} at {s.node} along {'-' * (s.sign < 0)}{s.axis}" + f" on {s.bar}" * bool(s.bar)
            for key, s in linkage.sways.items()
        ]
        return (
            f"{half}Unknowns: {counted(len(linkage.rotations), 'rotation')} and {counted(len(places), 'sway')}"
            + (f" (the hand shortcuts save {kinematic - len(unknowns)})." if kinematic > len(unknowns) else ".")
            + (f" Fictitious {'bars' if len(places) > 1 else 'bar'}: {listed(places)}." if places else "")
        )

    def display(self, letter: Math, value: Scalar, kind: str) -> Display:
        """The value, and beside a formula or a fraction its number."""
        math, has_number = self.style.result(value), self.has_numbers or not self.style.is_symbolic(value)
        is_number = isinstance(math.of if isinstance(math, Minus) else math, Number)
        number = [decimal(self.analysis.field.approx(value), self.style.digits)] if has_number and not is_number else []
        return Display(equal(letter, math, *number), unit=unit_of(self.model, kind) if has_number and value else "")

    def result(self, line: Line) -> Display:
        return self.display(self.analysis.pen.letter(line), self.analysis.value(line), line.quantity.kind)

    def unit(self, kind: str) -> str:
        return f" ({unit})" if (unit := unit_of(self.model, kind)) else ""

    def end_forces(self) -> Iterator[Block]:
        analysis, members = self.analysis, self.analysis.structure.members.values()
        in_table = not self.symbolic and len(members) > MOST_LISTED_BARS and not self.model.space
        bent = (member for member in members if not (in_table or member.bar.truss))
        moments = (analysis.lines[MOMENT, action] for member in bent for action in member.moments)
        yield from _under("End moments", map(self.result, moments))
        if analysis.loading.is_truss:
            tensions = (analysis.lines[TENSION, Action(member.name, "N")] for member in members)
            yield from _under("Bar forces (tension is positive)", map(self.result, tensions))
        elif self.has_numbers or not self.style.in_letters:
            numbers = analysis.sampled if self.has_numbers else analysis
            shears = {"Vy": (SHEAR, "z"), "Vz": (SHEAR, "y")} if self.model.space else {"V": (SHEAR, "z")}
            columns = ({"M": (MOMENT, "z")} if in_table else {}) | shears | {"N": (TENSION, "N")}
            rows: Iterator[tuple[Inline, ...]] = (
                (
                    (m.name,),
                    (node,),
                    *(
                        (numbers.pen.value(numbers.lines[x, Action(m.name, kind, end)]),)
                        for x, kind in columns.values()
                    ),
                )
                for m in members
                for end, node in enumerate(m.nodes)
            )
            header = ((Letter(name[0], name[1:]), self.unit(kind_of(name))) for name in columns)
            yield from (
                Heading("End forces (N is tension, V = dM/dx)", 3),
                Table((("Bar",), ("End",), *header), tuple(rows), 2),
            )

    def displacements(self, said: list[Line]) -> Iterator[Display]:
        analysis = self.analysis
        places = [
            *analysis.structure.freedoms,
            *(a for m in analysis.structure.members.values() for a in m.moments if a.kind != "T" and not m.bar.truss),
            *analysis.structure.slips,
        ]
        sways = [line for line in said if line.quantity.kind == "translation" and self.symbolic]
        for place in places:
            line = next(filter(None, (analysis.lines.get(each, place) for each in (ROTATION, TRANSLATION, SLIP))), None)
            if line and line not in said and analysis.value(line):
                same = next((sway for sway in sways if not line.value - sway.value), None)
                yield Display(equal(*map(analysis.pen.letter, (line, same)))) if same else self.result(line)

    def peaks(self) -> Iterator[Block]:
        rows: list[tuple[Inline, ...]] = []
        moments, loads = self.analysis.lines.of(MOMENT), self.analysis.lines.of(LOAD, mark=None)
        in_numbers = not (self.style.in_letters or any(self.style.is_symbolic(x.value) for x in (*moments, *loads)))
        for name, bar in self.analysis.loading.bars.items() if self.has_numbers or in_numbers else ():
            for quantity, plane in zip(("Mz", "My") if self.model.space else ("M",), bar.member.bending):
                marks = outline_of(self.analysis.sampled, name, quantity) if bar.acting[plane] else []
                values = [mark.value for mark in marks]
                for i, mark in enumerate(marks[1:-1], 1):
                    if mark.value in (min(values), max(values)) and mark.value not in (*values[:i], values[-1]):
                        at, peak = (decimal(value, self.style.digits) for value in (mark.at, mark.value))
                        rows.append(
                            ((name,), (at, f" from {bar.member.nodes[0]}"), (equal(Letter("M", quantity[1:]), peak),))
                        )
        if rows:
            faces = "-y or -z" if self.model.space else "-y"
            yield Heading(f"Peak moments within the bars (positive if they stretch the local {faces} face)", 3)
            yield Table((("Bar",), ("At", self.unit("length")), ("Moment", self.unit("moment"))), tuple(rows), 3)

    def deflections(self) -> Iterator[Block]:
        found = list(largest_deflections(self.analysis, self.style.digits))
        count, rows = 2 if any(each.from_chord for each in found) else 1, list[tuple[Inline, ...]]()
        for member, quantity, *peaks in found:
            cells: list[Inline] = [(member.name,)]
            for peak in peaks[:count]:
                cells += (
                    [(equal(Letter(quantity), peak.value),), (peak.at, f" from {member.nodes[0]}")]
                    if peak
                    else [(), ()]
                )
            rows.append(tuple(cells))
        unit = self.unit("length") if self.has_numbers else ""
        header = ("Bar",), ("Deflection", unit), ("At", unit), ("From the chord", unit), ("At", unit)
        if rows:
            yield Heading(f"Largest deflections (along each bar's own {'y and z' if self.model.space else 'y'})", 3)
            yield Table(header[: 1 + 2 * count], tuple(rows), 1 + 2 * count)


def _under(title: str, lines: Iterable[Display]) -> list[Block]:
    return [Heading(title, 3), Formulas(kept)] if (kept := tuple(lines)) else []


def section_results(analysis: Analysis, place: str) -> Iterator[tuple[Letter, Scalar, str]]:
    for name, value in section_at(analysis, place, from_chord=True).items():
        if name in analysis.model.axes:
            yield (
                analysis.lettering.base(TRANSLATION, name),
                value * analysis.structure.sign(Freedom("", name)),
                "translation",
            )
        elif name.endswith("_chord"):
            yield Letter(name[0], "c"), value, "translation"
        else:
            yield Letter(name[0], name[1:]), value, kind_of(name)
