"""What the user wants found, and a worked solution that stops there."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..analysis.analysis import Analysis
from ..calculation import quantities as q
from ..calculation.lines import Key, Line
from ..errors import ModelError, listed
from ..methods.moment_distribution import TABLE
from ..results.calculation import line_named
from ..typeset.document import Block, Formulas, Paragraph

GROUPS = {
    "moments": (q.MOMENT,),
    "shears": (q.SHEAR,),
    "axial": (q.TENSION,),
    "reactions": (q.SUPPORT_FORCE, q.SUPPORT_MOMENT),
    "displacements": (q.ROTATION, q.TRANSLATION),
    "diagrams": (q.MOMENT, q.SHEAR, q.TENSION),
}
_LINE_BY_LINE = ("reactions", "end_moments", "recovered", "forces", "superposition")  # steps of separate results


class Wanted:
    """Some `groups` of results and some single `lines`, and all lines that are `needed` on the way."""

    def __init__(self, analysis: Analysis, names: Sequence[str]) -> None:
        self.groups = list(dict.fromkeys(name.lower() for name in names if name.lower() in GROUPS))
        self.lines = list(dict.fromkeys(_result(analysis, name) for name in names if name.lower() not in GROUPS))
        grouped = [line for group in self.groups for line in analysis.lines.of(*GROUPS[group])]
        grouped += analysis.lines.of(TABLE.total)  # the limit is shown beside these, though it does not rest on them
        self.needed: set[Key] = set(analysis.lines.leading_to(*self.lines, *grouped).lines)
        for line in analysis.lines.of(q.SHEAR):  # an unloaded bar has one line for both of its shears
            is_shared = not analysis.loading.bars[line.place.bar].acting[line.place.kind]
            self.needed |= {line.key} if is_shared and Key(q.SHEAR, line.place.far) in self.needed else set()

    def part_of(self, key: str, blocks: list[Block]) -> list[Block]:
        """As much of a step as leads to what is wanted."""
        if key in ("checks", "axial", "duality") or (key == "diagrams" and key not in self.groups):
            return []
        sources = [x.source for block in blocks if isinstance(block, Formulas) for x in block.lines]
        sources += [line for block in blocks for line in getattr(block, "tells", None) or ()]
        lines = [source for source in sources if isinstance(source, Line)]
        if lines and key not in ("unknowns", "results") and self.needed.isdisjoint(line.key for line in lines):
            return []
        return list(self._needed_lines(blocks)) if key in _LINE_BY_LINE else blocks

    def _needed_lines(self, blocks: list[Block]) -> Iterator[Block]:
        def kept(block: Block | None) -> Block | None:
            if not isinstance(block, Formulas):
                return block
            lines = tuple(x for x in block.lines if not isinstance(x.source, Line) or x.source.key in self.needed)
            return replace(block, lines=lines) if lines else None

        for block, following in zip(blocks, [*blocks[1:], None]):
            leads_nowhere = isinstance(block, Paragraph) and following and not kept(following)
            yield from filter(None, [] if leads_nowhere else [kept(block)])


def _result(analysis: Analysis, name: str) -> Line:
    try:
        line = line_named(analysis, name)
    except ModelError as error:
        raise ModelError(f"find: {error} Whole groups are {listed(GROUPS)}.") from None
    if line.quantity.in_unknowns or not (line.is_result or line.quantity is q.FIXED_END):
        raise ModelError(
            f'find: "{name}" is no result. Name a moment, a force or a movement, or {listed(GROUPS, "or")}.'
        )
    return line
