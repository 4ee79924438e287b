"""The check that a reader can repeat: the equilibrium of the whole frame."""

from collections.abc import Iterator

from ...calculation.lines import Line, Quantity
from ...calculation.terms import added
from ...methods.steps.free_bodies import of_whole_frame
from ..analysis import Analysis

TOTAL = {False: Quantity("F", kind="force", is_result=True), True: Quantity("M", kind="moment", is_result=True)}


def whole_frame(analysis: Analysis, pole: str) -> Iterator[Line]:
    """The sums of all forces, and of their moments about the `pole`."""
    for component, balance in of_whole_frame(analysis.loading, pole):
        turns, terms = component[0] == "r", balance.terms(analysis.lines, analysis.field)
        yield Line(
            TOTAL[turns], component[-1] if analysis.model.space or not turns else "", added(analysis.field, terms)
        )
