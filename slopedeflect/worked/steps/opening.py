"""The problem as set: what is given, what is to be found, and the signs."""

import re
from collections.abc import Iterator

from ...algebra.field import Expr
from ...calculation.units import unit_for, unit_of
from ...loads.kinds import Temperature
from ...model.dimension import Dimension
from ...model.parts import RIGID, Model
from ...model.samples import unsampled
from ...typeset.document import Block, Display, Heading, Inline, Picture
from ...typeset.tree import Letter, Words, equal
from ..language import inline
from ..page import Page, formulas

MOST_CONVERSIONS = 8
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "+")


def signs(page: Page) -> Inline:
    return page.words(
        "opening." + ("space" if page.model.space else "clockwise" if page.notation.clockwise else "counter")
    )


def is_down(page: Page) -> bool:
    """Whether a deflection is positive downwards."""
    return page.notation.sign("y", page.model.space) < 0


def not_in_the_figure(page: Page, model: Model, samples: dict[Expr, Expr]) -> Iterator[Inline]:
    def given(expr: Expr, kind: str = "") -> Inline:
        value, unit = expr.xreplace(samples), unit_of(model, kind) if kind else ""
        return inline(
            "∞" if value is RIGID else page.style.written(value.evalf()), f" {unit}" if unit and value.is_number else ()
        )

    warmed: dict[tuple[Expr, Expr | None], list[str]] = {}
    for load in (load for load in model.loads if isinstance(load, Temperature)):
        warmed.setdefault((load.alpha, load.depth), []).append(load.bar)
    for (alpha, depth), bars in warmed.items():
        yield page.words("sheet.expansion", **page.names(bars), alpha=inline(Letter("α"), " = ", given(alpha)))
        yield page.words("sheet.depth", depth=given(depth, "length")) if depth is not None else ()
    for bar in model.bars.values():
        for key, pairs, kind in (("sheet.steps", bar.steps, "stiffness"), ("sheet.haunch", bar.haunch, "")):
            points = [page.words(f"{key}_at", value=given(value, kind), at=given(at, "length")) for at, value in pairs]
            yield page.words(key, bar=bar.name, node=bar.nodes[0], values=page.words.listed(points)) if pairs else ()


def _as_printed(page: Page, typed: str) -> str:
    """80e6 mm^4 as 80×10⁶ mm⁴."""
    text = re.sub(
        r"(?<=\d)(?:[eE]|\s*[x*×]\s*10(?:\^|\*\*))([-+]?\d+)", lambda m: "×10" + m[1].translate(_RAISED), typed
    )
    text = re.sub(
        r"(?:\^|\*\*|(?<=[a-zA-Z]))(-?\d)(?![\d.])|(?<=10)\^(\d+)", lambda m: (m[1] or m[2]).translate(_RAISED), text
    )
    return re.sub(
        r"(?<=\d)\.(?=\d)", page.words.point, re.sub("^-", "−", text).replace("*", "·").replace(" ", "\u00a0")
    )


def _name_of(page: Page, value: Expr) -> Inline:
    """The letter of a value that the figure does not show."""
    for bar in page.model.bars.values():
        for letter, own in (
            ("E", bar.E),
            ("I", bar.E and bar.EIz / bar.E),
            ("A", bar.area),
            ("EI", bar.EIz),
            ("EA", bar.EA),
        ):
            if own == value:
                return Letter(letter), " = "
    return ()


def _conversions(page: Page) -> Inline:
    values = [
        inline(
            _name_of(page, value) if unit != Dimension(0, 1) else (),
            _as_printed(page, typed),
            " = ",
            page.style.written(value.evalf()),
            "\u00a0",
            Words(unit_for(page.model, unit)),
        )
        for typed, (value, unit) in page.model.converted.items()
    ]
    return page.when(0 < len(values) <= MOST_CONVERSIONS, "opening.converted", values=page.words.listed(values))


def _reference(page: Page) -> Inline:
    """What EI stands for, where it is a number."""
    if page.reference is None or page.reference.is_Symbol:
        return ()
    bars, given = page.model.bars.values(), page.style.given
    bar = next(bar for bar in bars if page.reference in (bar.EIz, bar.EIy))
    unit = unit_of(page.model, "stiffness")
    factors = [given(bar.E) * given(page.reference / bar.E)] if bar.E else []
    value = inline(equal(Letter("EI"), *factors, given(page.reference)), *(("\u00a0", Words(unit)) if unit else ()))
    is_common = all(each.EIz in (page.reference, RIGID) and not each.steps for each in bars) and not page.model.space
    return page.words("opening.common_EI" if is_common else "opening.reference", value=value, bar=bar.name)


def _find(page: Page) -> Inline:
    wanted, default = page.wanted, ["axial" if page.is_truss else "moments", "reactions", "diagrams"]
    groups = (page.words.text(f"find.{group}") for group in (wanted.groups if wanted else default[: 3 - page.is_truss]))
    text = page.words.listed([*(page.pen.letter(line) for line in (wanted.lines if wanted else ())), *groups])
    first, *rest = text
    return inline(first[0].upper() + first[1:] if isinstance(first, str) else first, *rest, ".")


def opening(page: Page) -> Iterator[Block]:
    yield from as_given(page)
    yield from to_find(page, _find(page))


def as_given(page: Page, model: Model | None = None, more: Inline = ()) -> Iterator[Block]:
    """`model` is drawn in place of the one that the page solves."""
    from ...drawing import plot_model

    words, model, style = page.words, model or page.model, page.style
    stretching = [name for name, member in page.members.items() if member.stretches]
    lengths = (
        "inextensible" if not stretching else "some_stretch" if len(stretching) < len(page.members) else "all_stretch"
    )
    in_numbers = model.roles and not page.analysis.field.exact and not unsampled(model)
    yield Heading(words.text("titles.given"))
    yield page.sentences(
        words("opening.figure"),
        page.when(model.units, "opening.units", units=words.listed(model.units.values())),
        _conversions(page),
        page.when(in_numbers, "sheet.data", values=page.samples()),
        _reference(page),
        *not_in_the_figure(page, model, {}),
        page.when(stretching or page.has_tension, f"opening.{lengths}", **page.names(stretching)),
        *((words.note(note),) for note in page.analysis.notes if not note.key.startswith("equal")),
        more,
    )
    yield Picture("frame", words("opening.sketch"), lambda: plot_model(model, wording=page.wording), ())
    yield from formulas(map(Display, style.definitions(style.roots)), page.say("opening.roots"))


def to_find(page: Page, what: Inline, own_signs: Inline = ()) -> Iterator[Block]:
    words, model, style = page.words, page.model, page.style
    yield Heading(words.text("titles.find"))
    yield page.sentences(what)
    yield Heading(words.text("titles.signs"))
    yield page.sentences(
        signs(page),
        page.when(not model.space, "opening.axes", x=Letter("x"), y=Letter("y")),
        page.when(is_down(page), "opening.down", v=Letter("v")),
        own_signs,
        page.when(not (style.fractions or style.in_letters), "opening.digits", digits=style.digits),
    )
