"""The worked solution of an influence line, and of the moments under a train."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..analysis.muller_breslau import Effect
from ..analysis.places import Place
from ..analysis.trains import Placing
from ..calculation.quantities import MOMENT
from ..loads.kinds import Dislocation, Misfit, Settlement
from ..model.parts import Train
from ..model.places import Freedom
from ..results.crossing import Crossing
from ..results.diagram import distance_symbol
from ..results.moving import Moving
from ..typeset.document import Block, Display, Inline, Paragraph, Picture
from ..typeset.numbers import decimal
from ..typeset.plain import Terminal
from ..typeset.tree import Letter, Math, equal, total
from .language import Part, inline
from .page import Page, formulas, table
from .plan import plan, title_of
from .steps.fixed_end import fixed_ends
from .steps.large import is_large
from .steps.opening import as_given, to_find
from .working import Manner, Working

ETA, X = Letter("η"), Letter("x")
SIDES = ("least", "greatest")
_NOT_NEEDED = ("forces", "checks", "diagrams")


def _train(page: Page, name: str, train: Train) -> Inline:
    axles, gaps = (page.words.listed(page.style.written(x.evalf()) for x in each) for each in train)
    return page.words("influence.train" if train.spacing else "influence.one_axle", name=name, axles=axles, gaps=gaps)


class OfInfluence(Working):
    """The released structure is solved like any other. Its deflected shape is then read off, bar by bar."""

    def __init__(self, moving: Moving, manner: Manner) -> None:
        super().__init__(moving.model, moving.measures, manner, "influence")
        self.moving, self.letter = moving, moving.letter

    @cached_property
    def page(self) -> Page:  # type: ignore[override]
        state = self.moving.state(self.manner.exact).to_digits(self.manner.digits)
        return self.page_of(state, with_EI=self.moving.effect.cause.is_force)  # a unit movement holds no EI

    def summary(self) -> Iterator[Block]:
        moving = self.moving
        yield Paragraph(inline(self.words("influence.of", quantity=self.letter, path=self._path()), self.section()))
        yield from self._formulas(with_moments=False)
        yield from self.ordinates(spaced=False)
        yield from (block for side, each in zip(SIDES, moving.placings) for block in self._placed(side, each))

    def opening(self) -> Iterator[Block]:
        page, moving = self.page, self.moving
        train = _train(page, moving.train_name or "", moving.train) if moving.train else ()
        yield from as_given(
            page, self.model, page.sentences(page.words("influence.path", path=self._path()), train).parts
        )
        what = page.words("influence.find_train" if train else "influence.find", quantity=self.letter)
        yield from to_find(page, inline(what, self.section()), self._signs())

    def steps(self) -> Iterator[tuple[str, str, Iterable[Block]]]:
        if self.manner.detail != "answers":
            yield from self.derivation()
        yield self.step("line", self._formulas(with_moments=self.manner.detail != "answers"))
        yield self.step("ordinates", [*self.ordinates(spaced=True), self.picture()])
        yield self.step("train", self.train())

    def derivation(self) -> Iterator[tuple[str, str, Iterable[Block]]]:
        page = self.page
        yield self.step("release", self._release(self.moving.effect))
        own = {} if is_large(page) or self.moving.effect.cause.is_force else {"fixed_end": self._fixed_end}
        for key, make in (plan(page, "full") | own).items() if self._bends else ():
            if key not in _NOT_NEEDED and (key != "results" or is_large(page)):
                with page.analysis.field.bounded():
                    yield key, title_of(page, key), list(make(page))

    @property
    def _bends(self) -> bool:
        analysis = self.page.analysis
        return self.moving.effect.cause.is_force or any(map(analysis.value, analysis.lines.of(MOMENT)))

    def _path(self) -> str:
        return ", ".join(leg.bar for leg in self.moving.legs)

    def section(self) -> Inline:
        place = self.moving.effect.where
        if not isinstance(place, Place):
            return ()
        bar = self.model.split[place.bar].bar if place.bar in self.model.split else self.model.bars[place.bar]
        at = self.page.style.given(place.at)
        return inline(" ", self.words("influence.section", S=Letter("S"), at=at, bar=place.bar, node=bar.nodes[0]))

    def _signs(self) -> Inline:
        effect = self.moving.effect
        force = effect.cause.force if isinstance(effect.cause, Dislocation) else ""
        is_own = force and (force != "M" or isinstance(effect.where, Place))
        return self.page.sentences(
            self.page.when(is_own, f"influence.sign_{force}"), self.words("influence.up", eta=ETA)
        ).parts

    def _release(self, effect: Effect) -> Iterator[Block]:
        page, cause = self.page, effect.cause
        if isinstance(cause, Dislocation):
            how = f"cut_{cause.force}"
        else:
            turns = effect.kind in ("moment", "rotation")
            how = ("turn" if turns else "move") if isinstance(cause, Settlement) else "couple" if turns else "force"
        node = effect.where.node if isinstance(effect.where, Freedom) else ""
        gives = [load.bar for load in page.model.loads if isinstance(load, Misfit)]
        yield page.sentences(
            page.words(f"influence.{how}", quantity=self.letter, node=node, bar=getattr(cause, "bar", "")),
            page.words("influence.maxwell" if cause.is_force else "influence.betti", quantity=self.letter, eta=ETA),
            page.when(gives, "influence.gives", **page.names(gives)),
            page.words("influence.solve" if self._bends else "influence.straight"),
        )

    def _fixed_end(self, page: Page) -> Iterator[Block]:
        for bar in (page.analysis.loading.bars[member.name] for member in page.half):
            if bar.askew and not bar.member.bending["z"].rigid:
                turns = (equal(page.pen.letter(x), page.value(x)) for x in bar.free_rotations("z"))
                why = page.say("influence.askew", bar=bar.member.name, turns=page.words.listed(turns))
                yield from formulas((page.worked(x, letters=True) for x in fixed_ends(page, bar, "z")), why)

    def _formulas(self, with_moments: bool) -> Iterator[Block]:
        """The line on each bar; and before it, the moments from which it is integrated."""
        page, x, lines, moments = self.page, distance_symbol(self.model), list[Display](), list[Display]()
        state, style, plain = page.analysis, page.style, Terminal(self.words.point)

        def tag(bar: str, ends: Sequence[Any], is_whole: bool) -> str:
            return bar if is_whole else f"{bar}, {plain(style.data(ends[0]))} … {plain(style.data(ends[1]))}"

        for leg in self.moving.legs:
            pieces, along = list(self.moving.formulas(state, leg, x)), state.along(leg.bar)
            for stretch, expr in pieces:
                is_plain = stretch.curve.is_polynomial and state.field.exact and not expr.free_symbols - {x}
                own = page.curve(stretch.curve, stretch) if is_plain else style.formula(expr)
                lines.append(Display(equal(ETA, own), tag(leg.bar, stretch[:2], len(pieces) == 1)))
            for part, curve in zip(along.segments, along.statics["M"]) if with_moments and self._bends else ():
                where = tag(leg.bar, (part.start, part.end), len(along.segments) == 1)
                moments.append(Display(equal(Letter("M"), page.curve(curve, part)), where))
        if moments:
            yield from formulas(moments, page.say("influence.moments", M=Letter("M"), x=X))
            is_sloping = any(page.members[leg.bar].axes[0][1] for leg in self.moving.legs)
            law = equal(page.general.EI * Letter("η", sup="′′"), Letter("M"))
            yield page.sentences(
                page.words("influence.integrate", law=law), page.when(is_sloping, "influence.sloping", eta=ETA)
            )
        yield from formulas(lines, page.say("influence.pieces", eta=ETA, x=X))

    def _place(self, bar: str, at: float) -> tuple[Part, Part]:
        return bar, self.number(at, "length")

    def ordinates(self, spaced: bool) -> Iterator[Block]:
        moving, words = self.moving, self.words
        for place in self.manner.at:
            value = moving.ordinate(place)
            written = decimal(value, self.manner.digits) if isinstance(value, float) else self.page.style.written(value)
            yield Paragraph(words("influence.asked", place=place, value=equal(self.letter, written)))
        if not moving.has_numbers:
            yield Paragraph(words("influence.no_numbers"))
        if not (moving.has_numbers and moving.lobes):
            return
        yield from self._at_quarters() if spaced else ()
        rows = [
            (words(f"influence.{side}"), *self._place(*moving.peak_place(at, value)), self.number(value, "ordinate"))
            for side, (at, value) in zip(SIDES, moving.extremes)
        ]
        yield Paragraph(words("influence.extremes"))
        yield table(["", words("tables.bar"), self.heading(X, "length"), ETA], rows, 2)
        yield Paragraph(words("influence.areas"))
        along = [self.heading(words(f"influence.{end}"), "length") for end in ("start", "end")]
        lobes = ([*(self.number(x, "length") for x in ends), self.number(area, "area")] for *ends, area in moving.lobes)
        yield table([*along, words("influence.area")], lobes, 0)
        yield from formulas(self._uniform(), Paragraph(words("influence.uniform", q=Letter("q"))))

    def _at_quarters(self) -> Iterator[Block]:
        moving, rows = self.moving, list[list[Part]]()
        for leg in moving.legs:
            own = moving.curve.between(leg.start, leg.start + leg.length)
            etas = own.at(np.array([leg.along_path(share * leg.length) for share in np.linspace(0, 1, 5)]))
            rows.append([leg.bar, *(self.number(moving.line.cleaned(eta), "ordinate") for eta in etas)])
        yield Paragraph(self.words("influence.quarters"))
        yield table([self.words("tables.bar"), "0", "1/4", "1/2", "3/4", "1"], rows)

    def _uniform(self) -> Iterator[Display]:
        for side, sign in zip(("min", "max"), (-1, 1)):
            if areas := [area for _, _, area in self.moving.lobes if sign * area > 0]:
                terms = total(self.number(area, "area") for area in areas)
                sides = dict.fromkeys(each * Letter("q") for each in (terms, self.number(sum(areas), "area")))
                yield Display(equal(self._extreme(side), *sides))

    def _extreme(self, side: str) -> Math:
        return Letter(self.letter.base, ",".join(filter(None, (self.letter.sub, side))), self.letter.sup)

    def train(self) -> Iterator[Block]:
        if self.moving.placings:
            yield Paragraph(self.words("influence.sweep", eta=ETA))
        for side, placing in zip(SIDES, self.moving.placings):
            yield from self._placed(side, placing, in_full=True)

    def _placed(self, side: str, placing: Placing, in_full: bool = False) -> Iterator[Block]:
        moving, words = self.moving, self.words
        value = equal(self._extreme("min" if side == "least" else "max"), self.number(placing.value, "train"))
        if not (placing.axles and moving.train):
            yield Paragraph(words("influence.empty", value=value))
            return
        places = [self.number(x, "length") for x in placing.axles]
        yield Paragraph(words("influence.placed", value=value, places=words.listed(places)))
        if in_full:
            forces, etas = moving.train.axles, moving.under_axles(placing)
            products = (float(moving.structure.field.of(P)) * eta for P, eta in zip(forces, etas))
            rows: list[list[Part]] = [
                [at, self.page.style.written(P.evalf()), self.number(eta, "ordinate"), self.number(product, "train")]
                for at, P, eta, product in zip(places, forces, etas, products)
            ]
            rows.append([words("tables.sum"), "", "", self.number(placing.value, "train")])
            yield table(
                [self.heading(words("influence.along"), "length"), Letter("P"), ETA, Letter("P") * ETA], rows, 0
            )

    def picture(self) -> Picture:
        from ..drawing.worst import plot_influence

        caption = self.words("influence.figure", quantity=self.letter)
        return Picture("influence", caption, lambda: plot_influence(self.moving, wording=self.page.wording))


class OfCrossing(Working):
    """The extremes of every bar; and the greatest of all, worked out from its section's influence line."""

    def __init__(self, crossing: Crossing, manner: Manner) -> None:
        super().__init__(crossing.model, crossing.measures, manner, "influence")
        self.crossing = crossing

    @cached_property
    def critical(self) -> OfInfluence:
        """At the section of the absolute maximum, as its place is printed; or if that is 0, of the minimum."""
        crossing, model = self.crossing, self.model
        bar, placing = crossing.absolute(1 if crossing.absolute(1)[1].value else 0)
        length = model.length(model.split[bar].bar if bar in model.split else model.bars[bar])
        at = f"{self.measures.number(placing.at, 'length'):.{self.manner.digits}g}*({self.measures.factor('length')})"
        is_last = placing.at > float(crossing.structure.field.of(length)) * (1 - 10.0 ** (1 - self.manner.digits))
        name, path = f"M({bar}:{length if is_last else at})", crossing.path
        return OfInfluence(Moving(model, name, path, crossing.name), self.manner._replace(at=()))

    @cached_property
    def page(self) -> Page:  # type: ignore[override]
        return self.critical.page

    def summary(self) -> Iterator[Block]:
        crossing, words = self.crossing, self.words

        def row(name: Part, side: str, placing: Placing) -> list[Part]:
            value, axles, at = crossing.cleaned(placing)
            places = words.listed((self.number(x, "length") for x in axles), conjunction=False)
            return [
                name,
                words(f"influence.{side}"),
                self.number(value, "moment"),
                self.number(at, "length"),
                places or "–",
            ]

        pairs = [*crossing.of_bars.items(), *((place, crossing.of_section(place)) for place in self.manner.at)]
        yield Paragraph(words("crossing.table", name=crossing.name, x=X))
        header: list[Part] = [words("tables.bar"), "", self.heading(Letter("M"), "moment"), self.heading(X, "length")]
        rows = (row(name if side == SIDES[0] else "", side, x) for name, pair in pairs for side, x in zip(SIDES, pair))
        yield table([*header, words("crossing.axles")], rows, 2)
        (low_bar, low), (high_bar, high) = map(crossing.absolute, (0, 1))
        values = {"high": self.number(high.value, "moment"), "low": self.number(low.value, "moment")}
        yield Paragraph(words("crossing.absolute", 1, high_bar=high_bar, low_bar=low_bar, **values))

    def opening(self) -> Iterator[Block]:
        page, crossing = self.page, self.crossing
        path = page.words("crossing.path", path=", ".join(leg.bar for leg in crossing.legs))
        yield from as_given(page, self.model, page.sentences(_train(page, crossing.name, crossing.train), path).parts)
        yield from to_find(page, page.words("crossing.find"), page.words("influence.sign_M"))

    def steps(self) -> Iterator[tuple[str, str, Iterable[Block]]]:
        from ..drawing.worst import plot_crossing

        page, is_worked = self.page, self.manner.detail != "answers"
        picture = Picture(
            "envelope", page.words("crossing.figure"), lambda: plot_crossing(self.crossing, wording=page.wording)
        )
        yield self.step("envelope", [*[page.say("crossing.how")] * is_worked, *self.summary(), picture])
        if is_worked:
            yield self.step("critical", [Paragraph(inline(page.words("crossing.critical"), self.critical.section()))])
            yield from self.critical.steps()
