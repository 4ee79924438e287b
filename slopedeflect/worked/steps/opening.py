"""The problem as set: units, signs, assumptions and the sketch."""

from collections.abc import Iterator

from ...model.samples import unsampled
from ...typeset.document import Block, Display, Inline, Paragraph, Picture
from ...typeset.tree import Letter, equal
from ..working import Working, formulas


def signs(w: Working) -> Inline:
    return w.words(
        "opening.space" if w.model.space else "opening.clockwise" if w.lettering.turn < 0 else "opening.counter"
    )


def sample_values(w: Working) -> Inline:
    written = w.style.written
    samples = (equal(written(s), written(w.model.samples[s].evalf())) for s in w.model.roles if s in w.model.samples)
    return w.words.listed(samples)


def sketch(w: Working) -> Block:
    from ...drawing import plot_model

    return Picture("frame", w.words("opening.sketch"), lambda: plot_model(w.model, wording=w.wording))


def opening(w: Working) -> Iterator[Block]:
    words, model, members = w.words, w.model, w.structure.members
    stretching = [name for name, member in members.items() if not member.rods["N"].rigid]
    lengths = words("opening.inextensible")
    if stretching:
        some = len(stretching) < len(members)
        lengths = words("opening.some_stretch", **w.names(stretching)) if some else words("opening.all_stretch")
    yield w.sentences(
        words("opening.units", units=words.listed(model.units.values())) if model.units else (),
        () if model.space else words("opening.axes", x=Letter("x"), y=Letter("y")),
        signs(w),
        words("opening.down", v=Letter("v")) if w.lettering.sign("y") < 0 else (),
        lengths,
        () if w.style.fractions or w.style.in_letters else words("opening.digits", digits=w.style.digits),
        words("opening.samples", values=sample_values(w))
        if model.roles and not w.field.exact and not unsampled(model)
        else (),
    )
    yield sketch(w)
    if w.style.roots:
        yield w.say("opening.roots")
        yield from formulas(map(Display, w.style.definitions(w.style.roots)))
    yield from (Paragraph((words.note(note),)) for note in w.view.analysis.notes)
