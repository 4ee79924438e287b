"""The lines of the bars on their own: their stiffnesses, and their end moments when they are clamped."""

from collections.abc import Iterator

from ...bars.bending import ACROSS, FAR, MIRRORED_STIFFNESS, NEAR
from ...calculation.lines import Line
from ...loads.loading import Loading
from ...virtual_work.linkage import Linkage


def stiffnesses(linkage: Linkage) -> Iterator[Line]:
    structure, mirror = linkage.structure, linkage.mirror
    for member in structure.members.values():
        for bending in member.bending.values():
            yield from bending.stiffness_lines()
            if bending.plain and structure.notation.by_deflections:
                yield from map(bending.derived, (NEAR, FAR, ACROSS))
            if (
                bending.plain
                and mirror
                and mirror.crosses(member.name)
                and bending.place.ends[0] not in linkage.shortcuts.known
            ):
                yield bending.derived(MIRRORED_STIFFNESS[mirror.sense])
        yield from (axial.stiffness for axial in member.axial.values() if not axial.rigid)


def fixed_end_moments(loading: Loading) -> Iterator[Line]:
    for loaded in loading.bars.values():
        for kind in loaded.member.normal:
            yield from loaded.fixed_end(kind) if kind != "T" or loaded.acting["T"] else ()
        if loaded.member.stretches and isinstance(held := loaded.held_tension(), Line):
            yield held
