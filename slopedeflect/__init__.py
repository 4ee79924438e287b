"""The slope-deflection method for any frame, with its working, in closed form or in numbers.

>>> import slopedeflect as sd
>>> sd.solve(sd.beam(["L", "L"], q="q")).moment("AB", "B")
L**2*q/8
"""

from .algebra.collector import importing

with importing():
    from .builders import beam, building, gable, portal
    from .errors import ModelError, ModelWarning
    from .examples import example
    from .exercises import check, make_exercises, mark_class, practice
    from .explore import explore
    from .frame import Frame, load, loads
    from .solution import Solution, solve
    from .stepper import step_through
    from .worked import worked
    from .worst import envelope, influence

__version__ = "0.1.0"

__all__ = [
    "Frame",
    "ModelError",
    "ModelWarning",
    "Solution",
    "beam",
    "building",
    "check",
    "envelope",
    "example",
    "explore",
    "gable",
    "influence",
    "load",
    "loads",
    "make_exercises",
    "mark_class",
    "portal",
    "practice",
    "solve",
    "step_through",
    "worked",
]


def __dir__() -> list[str]:
    """The public names, without the submodules that importing them has added."""
    return [*__all__, *(name for name in globals() if name.startswith("__"))]
