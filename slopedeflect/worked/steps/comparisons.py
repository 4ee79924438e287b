"""Closing comparisons: with and without axial strain, and the force method beside the displacement method."""

from collections.abc import Iterator

from ...errors import ModelError
from ...results.comparisons import AxialComparison, flexibility_by_unit_loads, unknown_counts
from ...results.matrices import written
from ...results.method_views import matrix_view
from ...typeset.breaking import width
from ...typeset.document import Block, Display
from ...typeset.tree import Equality, Letter, Matrix, whole
from ..working import Working, formulas, table
from .opening import sample_values

MOST_COORDINATES = 10
WIDEST = 60.0  # ems


def axial(w: Working) -> Iterator[Block]:
    try:
        comparison = AxialComparison(w.view)
    except ModelError:  # no bar stretches, or without stretching the frame cannot take its temperature
        return
    found = comparison._table(((), *(w.words(f"axial.{key}") for key in ("with", "without", "change"))), w.style.digits)
    if 0 < len(found.rows) <= 60:
        yield w.sentences(
            w.words("answers.at_samples", values=sample_values(w)) if w.model.roles and w.in_numbers else (),
            w.words("axial.why"),
        )
        yield found


def duality(w: Working) -> Iterator[Block]:
    names = (w.words(f"force.by_{key}") for key in ("slopes", "matrix", "forces"))
    yield w.say("force.counts")
    yield table([w.words("force.method"), w.words("force.unknowns")], zip(names, unknown_counts(w.view).values()))
    for working in (w, w.in_numbers):
        view = matrix_view(working.view) if working else None
        if w.brief or not (working and view and 0 < len(view.letters) <= MOST_COORDINATES):
            return
        if working.style.in_letters and len(view.letters) > 3:
            continue
        grids = (
            flexibility_by_unit_loads(view),
            [[form.coefficient(key) for key in view.letters] for form in view.equations.values()],
        )
        flexibility, stiffness = (written(working.style, values) for values in grids)
        if width(flexibility) <= WIDEST:
            size = range(len(view.letters))
            unit = Matrix(tuple(tuple(whole(int(i == j)) for j in size) for i in size))
            samples = () if working is w else w.words("answers.at_samples", values=sample_values(w))
            yield w.sentences(samples, w.words("force.duality", letters=w.words.listed(view.letters.values())))
            yield from formulas([Display(Equality((Letter("δ"), flexibility)))])
            yield w.say("force.inverse")
            yield from formulas(
                [Display(Equality((Letter("x"), stiffness))), Display(Equality((Letter("δ") * Letter("x"), unit)))]
            )
            return
