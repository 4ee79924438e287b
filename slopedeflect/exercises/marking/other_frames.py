"""Slips that no line holds: the student solved another frame, with a joint held that is free, or free that is held."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...algebra.floats import Floats
from ...analysis.analysis import Analysis, run
from ...errors import ModelError
from ...loads.loading import Loading
from ...methods.slope_deflection import SlopeDeflection
from ...model.parts import Model, Support
from ...model.places import Freedom
from ...virtual_work.structure import Structure
from .changes import Change
from .slips import CLASSIC, Slip


def other_frames(analysis: Analysis, has_other_sways: bool) -> Iterator[tuple[Slip, Analysis]]:
    if not isinstance(analysis.method, SlopeDeflection) or analysis.options.symmetry:
        return
    for slip, model in _altered(analysis, has_other_sways):
        try:
            yield slip, run(Loading(Structure(model, Floats(model.samples)), model.loads), analysis.options)
        except (ModelError, ArithmeticError):  # a mechanism, or no room for a settlement
            continue


def _altered(analysis: Analysis, has_other_sways: bool) -> Iterator[tuple[Slip, Model]]:
    model, linkage = replace(analysis.model, sways=()), analysis.linkage

    def slip(way: str, where: str | None, weight: float, mistake: str | None = None) -> Slip:
        cause = "extra" if way.startswith("free") else "omitted"
        return Slip("unknowns", where, cause, weight, change=Change(way), mistake=mistake)

    sways = {analysis.unknowns[key].tag: key for key in linkage.sways if not key.bar}
    if sways:
        where = next(iter(sways)) if len(sways) == 1 else None
        yield slip("held_sway", where, CLASSIC, "sway_forgotten"), _with(model, list(sways.values()), True)
    for tag, key in sways.items() if len(sways) > 1 else ():
        yield slip("held_sway", tag, 0.3), _with(model, [key], True)
    if model.space:
        return
    for node in (*linkage.shortcuts.pinned, *(key.node for key in linkage.rotations if not key.bar)):
        weight = 2.0 if len(analysis.structure.ends[node]) == 1 or node in linkage.shortcuts.pinned else 0.3
        yield slip("held_joint", node, weight), _with(model, [Freedom(node, "rz")], True)
    for node, support in model.supports.items():
        yield from [(slip("free_joint", node, 1.0), _with(model, [Freedom(node, "rz")], False))] * (
            "rz" in support.fixed
        )
        if has_other_sways and "x" in support.fixed:
            yield slip("free_sway", None, 1.0), _with(model, [Freedom(node, "x")], False)
    for node in dict.fromkeys(node for bar in model.bars.values() if not bar.truss for node in sorted(bar.hinges)):
        bars = {name: replace(bar, hinges=bar.hinges - {node}) for name, bar in model.bars.items()}
        yield slip("held_hinge", node, 1.0), replace(model, bars=bars)


def _with(model: Model, freedoms: Sequence[Freedom], held: bool) -> Model:
    supports = dict(model.supports)
    for node, component, _ in freedoms:
        support = supports.get(node) or Support(node, (), {})
        fixed = [each for each in support.fixed if each != component] + [component] * held
        springs = {key: value for key, value in support.springs.items() if key != component}
        supports[node] = replace(support, fixed=tuple(sorted(fixed, key=model.components.index)), springs=springs)
    return replace(model, supports=supports)
