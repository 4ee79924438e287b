"""The problem as set: units, signs, assumptions and the sketch."""

from collections.abc import Iterator

from ...model.samples import unsampled
from ...typeset.document import Block, Display, Inline, Paragraph, Picture
from ...typeset.tree import Letter
from ..page import Page, formulas


def signs(page: Page) -> Inline:
    return page.words(
        "opening." + ("space" if page.model.space else "clockwise" if page.notation.clockwise else "counter")
    )


def is_down(page: Page) -> bool:
    """Whether a deflection is positive downwards."""
    return page.notation.sign("y", page.model.space) < 0


def opening(page: Page) -> Iterator[Block]:
    from ...drawing import plot_model

    words, model, style = page.words, page.model, page.style
    stretching = [name for name, member in page.members.items() if member.stretches]
    lengths = (
        "inextensible" if not stretching else "some_stretch" if len(stretching) < len(page.members) else "all_stretch"
    )
    yield page.sentences(
        page.when(model.units, "opening.units", units=words.listed(model.units.values())),
        page.when(not model.space, "opening.axes", x=Letter("x"), y=Letter("y")),
        signs(page),
        page.when(is_down(page), "opening.down", v=Letter("v")),
        words(f"opening.{lengths}", **page.names(stretching)),
        page.when(not (style.fractions or style.in_letters), "opening.digits", digits=style.digits),
        page.when(
            model.roles and not page.analysis.field.exact and not unsampled(model),
            "opening.samples",
            values=page.samples(),
        ),
    )
    yield Picture("frame", words("opening.sketch"), lambda: plot_model(model, wording=page.wording))
    yield from formulas(map(Display, style.definitions(style.roots)), page.say("opening.roots"))
    yield from (Paragraph((words.note(note),)) for note in page.analysis.notes)
