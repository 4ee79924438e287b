"""Redraws the pictures of the README and the docs: python figures/draw.py"""

import sys
import tempfile
from pathlib import Path

import typst
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch

import slopedeflect as sd
from slopedeflect.drawing import Wording, plot_side_by_side, save_figure
from slopedeflect.examples import example_files
from slopedeflect.solution import analysis_of
from slopedeflect.web.building import build_site
from slopedeflect.worked.writers.pdf import TypstSource, preamble

PICTURES = {
    "leaning-portal": ("structure", "M", "deflection"),
    "bazant-table": ("structure", "My", "deflection"),
}
SHOWN_PAGE = 1
BLUE = "#14477d"


def worked_page() -> bytes:
    document = sd.worked(sd.solve(sd.example("leaning-portal")))._document
    source = TypstSource(document.point)
    text = preamble(document) + source.blocks(list(document.numbered()))
    files = {"main.typ": text.encode(), **source.files}
    return typst.compile(files, format="png", ppi=90, ignore_system_fonts=True)[SHOWN_PAGE - 1]


def web_page(path: Path) -> None:
    sys.path.append(str(Path(__file__).parents[1] / "tests"))
    from browsing import RUNTIME, Student, chromium, lack, serving

    if lack():
        print(f"{path.name} stays as it is, since {lack()}")
        return
    with tempfile.TemporaryDirectory() as folder, serving(folder) as server, chromium() as browser:
        build_site(Path(folder), RUNTIME)
        student = Student(browser.new_context(viewport={"width": 1200, "height": 720}), server.address)
        student.draw_portal()
        student.wait()
        student.page.mouse.move(0, 0)
        student.page.screenshot(path=path)


def signs() -> Figure:
    figure = Figure((9, 1.9))
    titles = ("End moments: bazant, gehler, hibbeler", "End moments: kassimali, french", "Within a bar: every notation")
    for ax, title, turns in zip(figure.subplots(1, 3), titles, ((-1, -1), (1, 1), (-1, 1))):
        ax.set(xlim=(-1.5, 4.5), ylim=(-1.25, 1.25), aspect="equal")
        ax.set_title(title, fontsize=10, family="STIXGeneral")
        ax.axis("off")
        ax.plot([0, 3], [0, 0], color="black", lw=2.5)

        def arrow(tail, tip, bend=0.0, ax=ax):
            style = {"arrowstyle": "-|>", "mutation_scale": 11, "color": BLUE, "connectionstyle": f"arc3,rad={bend}"}
            ax.add_patch(FancyArrowPatch(tail, tip, **style))

        def label(x, y, text, ax=ax):
            ax.text(x, y, text, ha="center", va="center", math_fontfamily="stix", family="STIXGeneral", fontsize=11)

        within = turns[0] != turns[1]
        for x, side, turn, node, end in zip((0, 3), (-1, 1), turns, "AB", ("AB", "BA")):
            rise = 0.5 * side * turn
            arrow((x + 0.3 * side, -rise), (x + 0.3 * side, rise), 0.6 * turn)
            label(x + 0.55 * side, 0.85, "$M$" if within else f"$M_{{{end}}}$")
            label(x - 0.25 * side, -0.3, node)
            if within:
                arrow((x + 0.12 * side, 0.6 * side), (x + 0.12 * side, -0.6 * side))
                arrow((x + 0.7 * side, 0), (x + 1.45 * side, 0))
                label(x + 0.1 * side, -0.9, "$V$")
                label(x + 1.15 * side, -0.35, "$N$")
    figure.subplots_adjust(0, 0, 1, 0.85, 0.05)
    return figure


def bridge() -> sd.Frame:
    frame = sd.beam([6, 8, 5], EI=2e4, units={"force": "kN", "length": "m"})
    frame.load("AB", "BC", "CD", qy=-10, case="dead")
    frame.load("AB", "BC", "CD", qy=-15, case="live")
    frame.combination("ULS", dead=1.35, live=(0, 1.5))
    frame.train("truck", [35, 145], [2])
    return frame


def main(folder: Path) -> None:
    for name, figures in PICTURES.items():
        solved = analysis_of(sd.solve(sd.example(name)))
        save_figure(
            plot_side_by_side(solved, figures, wording=Wording(titles=False)).figure(), folder / f"{name}.png", dpi=135
        )
    save_figure(sd.envelope(bridge()).plot(), folder / "envelope.png", dpi=110)
    save_figure(sd.influence(bridge(), "V(BC:3)", train="truck").plot(), folder / "influence.png", dpi=110)
    (folder / "gallery").mkdir(exist_ok=True)
    for name in example_files():
        solved = analysis_of(sd.solve(sd.example(name)))
        figures = ("structure", "My" if solved.model.space else "M")
        drawing = plot_side_by_side(solved, figures, width=8.5, wording=Wording(titles=False))
        (folder / "gallery" / f"{name}.png").write_bytes(drawing.png(105))
    (folder / "worked-page.png").write_bytes(worked_page())
    signs().savefig(folder / "signs.png", dpi=110, metadata={"Software": None})
    web_page(folder / "web-page.png")


if __name__ == "__main__":
    main(Path(__file__).parent)
