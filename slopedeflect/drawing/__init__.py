"""Figures. Only this package imports matplotlib, and it leaves pyplot and the global style alone.

A `Scene` is a frame as the camera sees it. Each kind of figure makes a `Picture` of it, which draws lines and labels
on a `Sheet` at any scale. A `Drawing` fits the picture to its page, and gives it as SVG, PNG or a matplotlib figure.
"""

from .method import (
    has_free_bodies,
    plate_pages,
    plot_balance,
    plot_bar_states,
    plot_for_page,
    plot_slips,
    plot_unit_sway,
)
from .paper.drawing import Drawing
from .paper.export import figure_bytes, save_figure
from .paper.fonts import in_system_type
from .paper.wording import ENGLISH, Wording
from .plots import how_many_abreast, plot_cases, plot_model, plot_side_by_side, plot_solution
from .scores import plot_scores

__all__ = [
    "ENGLISH",
    "Drawing",
    "Wording",
    "figure_bytes",
    "has_free_bodies",
    "how_many_abreast",
    "in_system_type",
    "plate_pages",
    "plot_balance",
    "plot_bar_states",
    "plot_cases",
    "plot_for_page",
    "plot_model",
    "plot_scores",
    "plot_side_by_side",
    "plot_slips",
    "plot_solution",
    "plot_unit_sway",
    "save_figure",
]
