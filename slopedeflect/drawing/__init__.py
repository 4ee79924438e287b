"""Figures. Only this package imports matplotlib, and it leaves pyplot and the global style alone."""

from .export import figure_bytes, notebook_picture, save_figure
from .plots import plot_model, plot_solution
from .wording import ENGLISH, Wording

__all__ = ["ENGLISH", "Wording", "figure_bytes", "notebook_picture", "plot_model", "plot_solution", "save_figure"]
