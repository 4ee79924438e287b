"""Which forces beyond a mirror only repeat those of the half that was solved."""

from ...calculation.lines import Line
from ...calculation.quantities import MOMENT, SHEAR, SUPPORT_FORCE, SUPPORT_MOMENT, TENSION
from ...model.places import Action, Freedom
from ..analysis import Analysis


def equal_image(analysis: Analysis, line: Line) -> tuple[Line, int] | None:
    """The force of that half which this one equals, and with what sign."""
    mirror, quantity = analysis.linkage.mirror, line.quantity
    if (
        not mirror
        or quantity not in (MOMENT, SHEAR, TENSION, SUPPORT_FORCE, SUPPORT_MOMENT)
        or mirror.weight(line.place)
    ):
        return None
    image: tuple[Freedom | Action, int] | None
    if isinstance(line.place, Freedom):
        image = mirror.freedoms.get(line.place)
    else:
        image = {MOMENT: mirror.moment, SHEAR: mirror.shear, TENSION: mirror.tension}[quantity](line.place)
    if not (image and (own := analysis.lines.get(quantity, image[0]))):
        return None
    is_equal = analysis.field.is_zero(line.value - own.value * image[1], analysis.state.scales[quantity.kind])
    return (own, image[1]) if is_equal else None
