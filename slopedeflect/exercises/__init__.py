"""A different problem for each student, and marking that says what went wrong. What is heavy is imported on use."""

from .generate import make_exercises, practice
from .marking import check, mark_class

__all__ = ["check", "make_exercises", "mark_class", "practice"]
