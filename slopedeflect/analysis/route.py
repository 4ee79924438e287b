"""The shortest honest way to a solution that is already known, which is the one that a teacher takes."""

from ..results.counts import static_degree
from .analysis import MOST_BY_HAND, Analysis
from .arithmetic import analyse, without_idle_stretching


def shortest_route(analysis: Analysis) -> Analysis:
    """Statics for a determinate structure, and no unknowns along a beam that nothing stretches."""
    model, options = analysis.model, analysis.options
    if options.method != "slope-deflection" or not options.shortcuts or len(model.bars) > MOST_BY_HAND:
        return analysis
    if (model := without_idle_stretching(analysis)) is not analysis.model:
        options = options._replace(find_symmetry=bool(options.symmetry), symmetry=None)
    if _suits_statics(analysis):
        options = options._replace(method="statics", find_symmetry=False, symmetry=None)
    is_same = model is analysis.model and options is analysis.options
    return analysis if is_same else analyse(model, analysis.field.exact, options)


def _suits_statics(analysis: Analysis) -> bool:
    """In space, only a truss or a cantilever does: any other is quicker to solve by its unknowns."""
    structure = analysis.structure
    if static_degree(structure) or structure.model.sways:
        return False
    is_cantilever = not (analysis.linkage.members or structure.springs)
    return not structure.model.space or is_cantilever or (analysis.loading.is_truss and not analysis.linkage.rotations)
