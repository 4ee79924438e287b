"""Where loads do most harm: envelopes and influence lines."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from .arguments import BARS, checked
from .errors import ModelError, warn
from .frame import Frame, model_of, tables_of
from .model.parts import Model
from .reading.entry import several
from .reading.model import read_notation

if TYPE_CHECKING:
    from .analysis.repeated import Repeated
    from .results.crossing import TrainEnvelope
    from .results.envelope import Envelope
    from .results.influence import Influence


def _model(frame: Frame, notation: str | None) -> Model:
    model = model_of(frame)
    return replace(model, notation=read_notation(notation)) if notation else model


def _warn_of(repeated: "Repeated") -> None:
    for text in (*repeated.structure.model.doubts, *repeated.doubts):
        warn(text)


@checked(path=BARS)
def envelope(
    frame: Frame, *cases: str, train: str | None = None, path: Sequence[str] | None = None, notation: str | None = None
) -> "Envelope | TrainEnvelope":
    """The least and the greatest forces under the named combinations or cases, or under all the model's combinations.

    With a `train`, the envelope of the bending moments as it runs along the `path`, in place of the model's loads.

    >>> frame = sd.beam([4, 4], q=10)
    >>> frame.combination("spans", default=(0, 1))
    >>> sd.envelope(frame)["Ry(A)"].min
    Extreme(value=-2.500000000000, pattern='spans[default:BC]', at=None)
    """
    from .results.crossing import Crossing, TrainEnvelope  # these need numpy, which takes a while to import
    from .results.envelope import Combined, Envelope

    model, names = _model(frame, notation), [name for each in cases for name in several(each)]
    if train is not None and not names:
        _warn_of((crossing := Crossing(model, train, path)).repeated)
        return TrainEnvelope(crossing)
    if train is not None or path:
        raise ModelError("An envelope is of combinations, or of a train on a path. Leave out the one or the other.")
    _warn_of((combined := Combined(model, names)).patterns.repeated)
    return Envelope(combined, tables_of(frame).own_symbols() if model.roles else {})


@checked(path=BARS)
def influence(
    frame: Frame,
    quantity: str,
    path: Sequence[str] | None = None,
    *,
    train: str | None = None,
    notation: str | None = None,
) -> "Influence":
    """How a quantity changes as a unit downward force moves along a `path` of bars: by default, a whole beam.

    `quantity` is a reaction, an end force or a movement, such as "Ry(B)", "M(BC,B)" or "uy(C)"; or a section's, such
    as "M(AB:2)" or "V(AB:2)". The frame's own loads are ignored. With a `train`, its worst positions are found too.

    >>> sd.influence(sd.beam(["L", "L"]), "Ry(B)")["AB"]
    x*(3*L**2 - x**2)/(2*L**3)
    """
    from .results.influence import Influence
    from .results.moving import Moving

    model = _model(frame, notation)
    _warn_of((moving := Moving(model, quantity, path, train)).repeated)
    return Influence(moving, tables_of(frame).own_symbols() if model.roles else {})
