"""What every step of a worked solution draws on: the lines, the pen that writes them, and the language."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..algebra.field import Expr
from ..analysis.analysis import Analysis
from ..bars.curves import Curve
from ..bars.member import Member
from ..bars.stations import Segment
from ..calculation.lines import Key, Line, Quantity
from ..calculation.pen import Pen
from ..calculation.quantities import TENSION
from ..methods import BY_BENDING_ALONE
from ..model.parts import RIGID
from ..model.places import Action, Freedom, Whole
from ..model.samples import STIFFNESS_ROLES, symbols_in_role, unsampled
from ..reading.formula import symbol
from ..results.points import in_distance
from ..typeset.document import GENERAL, Block, Display, Formulas, Inline, Paragraph, Picture, Table
from ..typeset.tree import Letter, Math, Sum, equal
from .language import Language, Part, inline

if TYPE_CHECKING:
    from ..analysis.muller_breslau import Stretch
    from ..drawing import Wording
    from .wanted import Wanted

MOST_NAMES = 4  # in one row of a table


class Page:
    """One analysis, as it is to be printed: in a language, to some digits, in full or in brief."""

    def __init__(self, analysis: Analysis, language: Language, digits: int, fractions: bool, brief: bool) -> None:
        self.analysis, self.lines, self.brief = analysis, analysis.lines, brief
        self.mirror, self.is_determinate = analysis.linkage.mirror, analysis.options.method == "statics"
        self.wanted: Wanted | None = None  # where the user has said what is to be found
        self.printed: set[Key] = set()  # the results that earlier steps have given
        self.drawn: set[str] = set()
        self.is_truss = analysis.loading.is_truss
        self.words = (language.about("truss") if self.is_truss else language).about(analysis.options.method)
        self.model, self.structure, self.linkage = analysis.model, analysis.structure, analysis.linkage
        self.notation, self.lettering, self.members = analysis.notation, analysis.lettering, analysis.structure.members
        self.style = analysis.styled(digits, fractions)
        self.pen = Pen(self.lettering, self.style, analysis.letters, analysis.state.cleaned)
        if analysis.options.method in ("matrix", *BY_BENDING_ALONE):  # k is then the bar's matrix, or is not used
            self.pen.general.way = "2EI/L"
        self.reference: Expr | None = None
        self.general, self.value = self.pen.general, self.pen.value

    def keep_EI_as_factor(self) -> None:
        """The least EI of the frame, or the model's own symbol, unless the numbers are handy as they are."""
        field, EI = self.analysis.field, symbol("EI")
        bendings = [each for member in self.members.values() for each in member.bending.values()]
        given = [each.given for each in bendings if each.given is not RIGID and not each.stations.bar.truss]
        has_symbols = field.exact and symbols_in_role(self.model, STIFFNESS_ROLES)
        is_mixed = self.analysis.options.method == "matrix" and any(m.stretches for m in self.members.values())
        if (
            given
            and not (has_symbols or is_mixed)
            and not any(self.style.is_symbolic(field.of(each)) for each in given)
        ):
            least = EI if EI in self.model.roles else min(given, key=lambda each: field.approx(field.of(each)))
            if not 0.1 < field.approx(field.of(least)) < 10:
                self.reference, self.style.reference = least, field.of(least)

    @cached_property
    def in_numbers(self) -> "Page | None":
        """The same at the sample values, if the user gave them all."""
        if not self.analysis.field.exact:
            return self
        return (
            None
            if unsampled(self.model)
            else Page(self.analysis.sampled, self.words, self.style.digits, False, self.brief)
        )

    @cached_property
    def wording(self) -> "Wording":
        from ..drawing import Wording

        return Wording(
            self.words.point, self.style.digits, False, self.words.phrases.get("figure", {}), True, self.reference
        )

    def in_truss_bar(self, line: Line) -> bool:
        """Whether the line is of a truss bar. Its zero moments and shears are not worth printing."""
        return isinstance(line.place, (Action, Whole)) and self.members[line.place.bar].bar.truss

    def in_half(self, place: Freedom | Action | Whole) -> bool:
        """Whether it belongs to the part of the frame that is solved."""
        return bool(self.linkage.weight(place)) and not (self.mirror and self.mirror.is_idle(place))

    @cached_property
    def has_tension(self) -> bool:
        return any(map(self.analysis.value, self.lines.of(TENSION)))

    @property
    def half(self) -> list[Member]:
        """The bars of that part, without the overhangs."""
        return [member for member in self.linkage.members if self.in_half(Whole(member.name))]

    # Words

    def say(self, key: str, count: int = 1, **parts: Part) -> Paragraph:
        return Paragraph(self.words(key, count, **parts))

    def when(self, condition: object, key: str, count: int = 1, **parts: Part) -> Inline:
        """A sentence that is said only if the condition holds."""
        return self.words(key, count, **parts) if condition else ()

    def sentences(self, *sentences: Inline, tells: Iterable[Line] = ()) -> Paragraph:
        parts = inline(*(part for sentence in sentences if sentence for part in (" ", sentence)))
        return Paragraph(parts[1:], tuple(tells))

    def names(self, names: Iterable[str]) -> dict[str, Any]:
        """The parts `names` and `count` of a phrase."""
        every = list(dict.fromkeys(names))
        return {"names": self.words.listed(every), "count": len(every)}

    def samples(self) -> Inline:
        written, samples = self.style.written, self.model.samples
        return self.words.listed(
            equal(written(s), written(samples[s].evalf())) for s in self.model.roles if s in samples
        )

    # Formulas

    def chain(self, *sides: Math, tag: str = "", unit: str = "") -> Display:
        """Things that are equal. In brief, only the first and the last."""
        return Display(equal(*((sides[0], sides[-1]) if self.brief else sides)), tag, unit)

    def ending_in(self, line: Line, *sides: Math, tag: str = "") -> Display:
        unit = self.pen.unit(line.value, line.quantity.kind) if line.is_result else ""
        self.printed.add(line.key)
        value = self.value(line)
        is_reordered = (
            isinstance(value, Sum) and isinstance(sides[-1], Sum) and set(sides[-1].terms) == set(value.terms)
        )
        return self.chain(*sides, *[value] * (not is_reordered), tag=tag, unit=unit)._replace(source=line)

    def result(self, line: Line) -> Display:
        return self.ending_in(line, self.pen.letter(line))

    def worked(self, line: Line, *named: Quantity, letters: bool = False, tag: str = "") -> Display:
        """Its letter, its rule with the numbers put in, and its value. With `letters`, first the rule in letters."""
        formula = [self.pen.in_letters(line)] if letters else []
        return self.ending_in(line, self.pen.letter(line), *formula, self.pen.in_numbers(line, *named), tag=tag)

    def curve(self, curve: Curve, segment: "Segment | Stretch") -> Math:
        """In the distance x from the bar's first node."""
        if curve.is_polynomial:
            return self.style.polynomial(curve.powers, Letter("x") - self.style.data(segment.start))
        return self.style.formula(in_distance(self.analysis.field, curve, segment.start))

    def equation(self, line: Line, *named: Quantity) -> Display:
        """As it is set up, with letters for the `named` quantities, and then in the unknowns."""
        return self.collected(line)._replace(math=self.pen.in_numbers(line, *named), then=self.collected(line).math)

    def collected(self, line: Line) -> Display:
        return Display(self.pen.collected(line.value, line.quantity.power), line.place, source=line)

    # Tables and figures

    def bar_table(
        self,
        header: Iterable[Part],
        rows: list[tuple[str, str, list[Part]]],
        apart: int = 0,
        given: int = 0,
        tells: Iterable[Line] = (),
    ) -> Table:
        """Each row has a bar, an axis or none, and its cells. Beyond `apart` rows, bars that are alike share one."""
        about = [self.words("tables.about")] if any(axis for _, axis, _ in rows) else []
        groups: dict[tuple[Part, ...], list[str]] = {}
        for name, axis, cells in rows:
            groups.setdefault(
                (name if len(rows) <= apart else "", *([Letter(axis)] if about else []), *cells), []
            ).append(name)
        body = [
            (
                ", ".join(names)
                if len(names) <= MOST_NAMES
                else self.words("stiffness.alike", len(names) - 1, name=names[0]),
                *key[1:],
            )
            for key, names in groups.items()
        ]
        return table([self.words("tables.bar"), *about, *header], body, 1 + len(about), given, tells)

    def plate(self, what: str, caption: Inline) -> Iterator[Block]:
        """A plate of small figures, cut to fit the pages, with its caption under the last part."""
        from ..drawing import plate_pages

        pages = plate_pages(self.analysis, what, self.wording)
        yield from (Picture(what, caption if page is pages[-1] else (), page) for page in pages)

    def figure(self, what: str, caption: Inline, tells: Iterable[Line] | None = None) -> Picture:
        """One that a user could ask for by name, or one of the method's own."""
        from ..drawing import plot_for_page

        told = None if tells is None else tuple(tells)
        return Picture(what, caption, lambda: plot_for_page(self.analysis, what, self.wording), told)


def formulas(lines: Iterable[Display], introduced_by: Block | None = None) -> Iterator[Block]:
    """Nothing, and no introduction, where there are no lines."""
    if kept := tuple(lines):
        yield from filter(None, (introduced_by, Formulas(kept)))


def table(
    header: Iterable[Part],
    rows: Iterable[Iterable[Part]],
    text_columns: int = 1,
    given: int = 0,
    tells: Iterable[Line] = (),
) -> Table:
    cells = tuple(tuple(map(inline, row)) for row in rows)
    return Table(tuple(map(inline, header)), cells, text_columns, given, tuple(tells))


def any_frame(*sides: Math) -> Display:
    """A formula that holds for any frame."""
    return Display(equal(*sides), source=GENERAL)
