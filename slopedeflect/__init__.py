"""The slope-deflection method for any frame, with its working, in closed form or in numbers."""

from .builders import beam, building, gable, portal
from .errors import ModelError
from .examples import example
from .frame import Frame, load, loads
from .solution import Solution, solve
from .worked import worked

__all__ = [
    "Frame",
    "ModelError",
    "Solution",
    "beam",
    "building",
    "example",
    "gable",
    "load",
    "loads",
    "portal",
    "solve",
    "worked",
]
