"""Worked solutions: the whole hand calculation as steps, in any notation, language and format."""

from .solution import Step, Worked, worked

__all__ = ["Step", "Worked", "worked"]
