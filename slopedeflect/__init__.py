"""The slope-deflection method for any frame, with its working, in closed form or in numbers."""

from .builders import beam, building, gable, portal
from .errors import ModelError, ModelWarning
from .examples import example
from .exercises import check, make_exercises, mark_class
from .explore import explore
from .frame import Frame, load, loads
from .solution import Solution, solve
from .worked import worked

__all__ = [
    "Frame",
    "ModelError",
    "ModelWarning",
    "Solution",
    "beam",
    "building",
    "check",
    "example",
    "explore",
    "gable",
    "load",
    "loads",
    "make_exercises",
    "mark_class",
    "portal",
    "solve",
    "worked",
]
