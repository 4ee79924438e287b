"""Over every frame that we have: no label on a label, on a line or outside the picture, and no figure too large."""

from pathlib import Path

import pytest
from matplotlib.figure import Figure

import slopedeflect as sd
from slopedeflect import drawing
from slopedeflect.typeset.document import Picture

HERE = Path(__file__).parent
FILES = [*HERE.glob("frames/*.toml"), *HERE.parent.glob("cases/*/*.toml")]
FRAMES = sorted(path for path in FILES if path.parent.name != "refused")


def every_figure(solution):
    solved = solution._analysis
    for what in ("structure", "deflection", "M", "V", "reactions", *["T"] * solved.model.space):
        yield what, solution.plot(what)
    if len(solved.model.bars) < 3:  # too little to collide in the rest
        return
    for what in ("linkage", "N"):
        yield what, solution.plot(what)
    for sway in [*solved.linkage.sways][:1] + [None] * bool(solved.loading.settlements):
        yield "sway", drawing.plot_unit_sway(solved, sway)
    if drawing.has_free_bodies(solved):
        yield "free bodies", drawing.plot_for_page(solved, "free bodies")


def assert_tidy(reading, what=""):
    width, height = reading.figure.get_size_inches()
    assert (what, reading.faults()) == (what, [])
    assert width <= 6.6501
    assert height <= 7.5001
    assert min(text.get_fontsize() for text in reading.ax.texts) >= 7.5, what


@pytest.mark.parametrize("path", FRAMES, ids=lambda path: path.stem)
def test_every_figure_is_tidy(path, read):
    for what, figure in every_figure(sd.solve(sd.load(path))):
        assert_tidy(read(figure), what)


@pytest.mark.parametrize("path", sorted(HERE.parent.glob("teaching/*.toml")), ids=lambda path: path.stem)
def test_every_figure_of_a_report_is_tidy(path, read):
    steps = sd.worked(sd.solve(sd.load(path), symmetry=True))
    for picture in (block for block in steps._document.blocks if isinstance(block, Picture)):
        assert_tidy(read(picture.draw()), picture.name)


@pytest.mark.parametrize("view", [(30, 25), (140, -20), (-90, 0), (0, 90)])
def test_a_space_frame_is_tidy_from_any_side(view, read):
    solution = sd.solve(sd.load(HERE / "frames/skew-and-rolled.toml"))
    for what in ("structure", "My", "deflection", "reactions"):
        assert_tidy(read(solution.plot(what, view=view)), what)


@pytest.mark.parametrize(("bays", "storeys"), [(3, 10), (16, 30)])
def test_large_frames_have_fewer_labels(bays, storeys, read):
    solution = sd.solve(sd.building([6] * bays, [3.5] * storeys, EI_beam=20000, EI_column=30000, q=10, H=5))
    sketch, moments = read(solution.plot("structure")), read(solution.plot("M"))
    assert_tidy(sketch)
    assert_tidy(moments)
    assert "beams: $EI$ = 20000; columns: $EI$ = 30000" in sketch.texts
    assert 2 < len(moments.texts) < 50


def test_short_bars_keep_all_their_names_and_loads(read):
    texts = read(sd.load(HERE / "frames/short-bars.toml").plot()).texts
    assert {*"ABCDEFGH", "12 kN/m", "8 kN/m", "30 kN", "9 kN"} <= set(texts)
    assert texts.count("0.3 m") == 2


@pytest.mark.parametrize("size", [(10, 6), (4, 2)])
def test_a_grid_of_the_users_axes_stays_tidy_when_it_shrinks(size, read):
    solution, figure = sd.solve(sd.example("leaning-portal")), Figure(size)
    axes = figure.subplots(2, 3).ravel()
    for ax, what in zip(axes, ("structure", "M", "V", "N", "deflection", "reactions")):
        assert solution.plot(what, ax=ax) is figure
    figure.subplots_adjust(wspace=0.6, hspace=0.6)
    assert [read(ax).faults() for ax in axes] == [[]] * 6


def test_the_check_itself_sees_faults(read):
    figure = sd.beam([4], q=1).plot()
    for text, place in (("on the bar", (2, -0.05)), ("twin", (2, -0.05)), ("far", (40, 0))):
        figure.axes[0].text(*place, text)
    assert {"on the bar is on a line", "twin is on on the bar", "far is outside"} <= set(read(figure).faults())
