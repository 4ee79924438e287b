"""The methods of analysis. Each turns a structure and its loads into a calculation."""

from collections.abc import Callable

from ..virtual_work.structure import Structure
from .determinate import Statics
from .force import ForceMethod
from .matrix import MatrixMethod
from .protocol import Method, Options
from .slope_deflection import SlopeDeflection

METHODS: dict[str, Callable[[Structure, Options], Method]] = {
    "slope-deflection": SlopeDeflection,
    "matrix": MatrixMethod,
    "force": ForceMethod,
}
ROUTES = METHODS | {"statics": Statics}  # with that which a worked solution takes for a determinate structure
