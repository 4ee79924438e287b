"""What the toolkit raises."""

import inspect
import warnings
from collections.abc import Iterable
from difflib import get_close_matches


class ModelError(ValueError):
    """Input that is refused. `faults` holds one message for each thing that is wrong.

    >>> try:
    ...     sd.beam(4).load("AX", qy=-5)
    ... except sd.ModelError as error:
    ...     print(error.faults[0])
    the node or bar "AX" is unknown. Did you mean "A"?
    """

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        if len(self.faults) == 1:
            return self.faults[0]
        return f"{len(self.faults)} faults:\n" + "\n".join(f"  - {fault}" for fault in self.faults)


class ModelWarning(UserWarning):
    """Input that is solved as it stands, but may not be what was meant.

    To refuse all such input, write `warnings.simplefilter("error", sd.ModelWarning)`.
    """


class NoSuchName(ModelError, KeyError):
    """A name that a mapping does not have."""


class NoClosedFormError(ModelError):
    """What only floating point can take: coordinates that were rounded, or an integral that has no formula."""


class TooLargeError(ModelError):
    """An exact calculation has used up the work that it was allowed."""

    def __init__(self, *faults: str) -> None:
        advice = "In closed form this grows too large. Give values to some symbols, or ask for numbers."
        super().__init__(*(faults or [advice]))


class PrecisionError(ArithmeticError):
    """A result has lost too many digits, or fails its own equilibrium check."""


def warn(text: str) -> None:
    """Issue a ModelWarning that points at the user's own line, however deep in the package it arises."""
    caller, level = inspect.currentframe(), 1
    while caller and caller.f_globals.get("__name__", "").partition(".")[0] == __package__:
        caller, level = caller.f_back, level + 1
    warnings.warn(text, ModelWarning, stacklevel=level)


def listed(names: Iterable[object], last: str = "and", most: int = 12) -> str:
    """`A, B and C`, cut short after `most` names."""
    words = [str(name) for name in names]
    if len(words) > most:
        return f"{', '.join(words[:most])} {last} {len(words) - most} more"
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def suggestion(word: str, choices: Iterable[str]) -> str:
    """The nearest choice as a question, or all of them if none is near."""
    options = list(dict.fromkeys(choices))
    near = [option for option in options if option.lower() == word.lower()] or get_close_matches(word, options, 1)
    if near:
        return f'Did you mean "{near[0]}"?'
    return f"Choose from {listed(options, 'or', most=24)}." if options else "There are none."
