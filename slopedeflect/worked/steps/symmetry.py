"""What a symmetry saves: the unknowns of one half, and the forces of the other as their images."""

from collections.abc import Iterator

from ...analysis.further.images import equal_image
from ...bars.bending import MIRRORED_STIFFNESS, NEAR
from ...calculation.lines import Line
from ...calculation.quantities import MOMENT
from ...model.places import Whole
from ...typeset.document import Block, Display, Inline
from ...typeset.tree import ZERO, Letter, OfBar, equal
from ..page import Page, formulas

MOST_TIES = 6


def _kind(page: Page) -> str:
    return "symmetric" if page.mirror and page.mirror.sense > 0 else "antisymmetric"


def symmetry(page: Page) -> Iterator[Inline]:
    """The sentences that open the count of the unknowns."""
    mirror, found, linkage = page.mirror, page.analysis.options.symmetry, page.linkage
    if not (mirror and found):
        return
    if mirror.is_flat:
        yield page.words(f"symmetry.flat_{_kind(page)}")
        return
    axis = page.words(f"symmetry.{'plane' if page.model.space else mirror.axis}", axis=Letter(mirror.axis))
    yield page.words(f"symmetry.{_kind(page)}" + "_in_effect" * (not found.is_plain), axis=axis)
    is_matrix = page.analysis.options.method == "matrix"
    yield page.words("symmetry.in_pairs" if is_matrix else "symmetry.half")
    ties = []
    for key in (key for key in linkage.freedoms if key.turns and key in mirror.freedoms and page.in_half(key)):
        (image, sign), own = mirror.freedoms[key], page.lettering.movement(key)
        if key in linkage.rotations and image != key and image in linkage.motion:
            sign *= page.structure.sign(key) * page.structure.sign(image)
            ties.append(equal(page.lettering.movement(image), sign * own))
        elif image == key and sign < 0 and key not in page.structure.held and page.structure.has_movement(key):
            ties.append(equal(own, ZERO))
    yield page.when(0 < len(ties) <= MOST_TIES, "symmetry.ties", ties=page.words.listed(ties))
    halved = [m.name for m in linkage.members if all(linkage.weight(end) == 0.5 for end in Whole(m.name).ends)]
    if not page.model.space and not is_matrix:
        bends = mirror.sense < 0 or any(page.members[name].stretches for name in halved)
        yield page.when(halved, "symmetry.halved" if bends else "symmetry.straight", **page.names(halved))


def modified_stiffnesses(page: Page) -> Iterator[Block]:
    lines = page.lines.of(*MIRRORED_STIFFNESS.values())
    if lines and not page.is_truss:
        usual, own = (page.general.stiffness(each, "2EI/L") for each in (NEAR, lines[0].quantity))
        names = page.names(line.place.bar for line in lines)
        why = page.say(f"symmetry.{_kind(page)}_stiffness", **names, usual=usual, own=own)
        if lines[0].quantity is MIRRORED_STIFFNESS[1]:  # 2EI/L, which the reader has just had
            yield why
            return
        letters = (OfBar(own, page.lettering.subscript(line.key)) for line in lines)
        bendings = (page.members[line.place.bar].bending[line.place.kind] for line in lines)
        rule = lines[0].quantity.written
        assert rule
        multiple = int(float(rule(2, 1)))  # of EI/s, as k is 2 of those
        workings = (multiple * page.value(x.EI) / page.value(x.s) for x in bendings)
        yield from formulas(map(page.ending_in, lines, letters, workings), why)


def image_of(page: Page, line: Line) -> tuple[Line, int] | None:
    """Where only some results are wanted, the image of a force may not be on the way to them."""
    return None if page.wanted and line.quantity is not MOMENT else equal_image(page.analysis, line)


def as_image(page: Page, line: Line) -> Display | None:
    if image := image_of(page, line):
        return page.ending_in(line, page.pen.letter(line), image[1] * page.pen.letter(image[0]))
    return None
