"""The methods of analysis. Each turns a structure and its loads into a calculation."""

from collections.abc import Callable

from ..reading.entry import name_among
from ..virtual_work.structure import Structure
from .determinate import Statics
from .force import ForceMethod
from .matrix import MatrixMethod
from .moment_distribution import MomentDistribution
from .protocol import Method, Options
from .slope_deflection import SlopeDeflection
from .three_moments import ThreeMoments

METHODS: dict[str, Callable[[Structure, Options], Method]] = {
    "slope-deflection": SlopeDeflection,
    "matrix": MatrixMethod,
    "force": ForceMethod,
    "moment-distribution": MomentDistribution,
    "three-moment": ThreeMoments,
}
OTHER_NAMES = {"cross": "moment-distribution", "clapeyron": "three-moment", "three-moments": "three-moment"}
BY_BENDING_ALONE = ("moment-distribution", "three-moment")
WITHOUT_SYMMETRY = ("force", "three-moment")
ROUTES = METHODS | {"statics": Statics}  # with that which a worked solution takes for a determinate structure


def method_named(name: object) -> str:
    word = "-".join(str(name).lower().replace("_", " ").split())
    return name_among(OTHER_NAMES.get(word, word), METHODS, "method")
