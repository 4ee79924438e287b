"""Redraws the README's pictures: python figures/draw.py"""

from pathlib import Path

import slopedeflect as sd
from slopedeflect.drawing import Wording, plot_side_by_side, save_figure

PICTURES = {
    "leaning-portal": ("structure", "M", "deflection"),
    "bazant-table": ("structure", "My", "deflection"),
}


def main(folder: Path) -> None:
    for name, figures in PICTURES.items():
        solved = sd.solve(sd.example(name))._view
        save_figure(plot_side_by_side(solved, figures, wording=Wording(titles=False)), folder / f"{name}.png", dpi=135)


if __name__ == "__main__":
    main(Path(__file__).parent)
