"""Redraws the figures in the text of the lessons: python figures/lessons.py"""

from pathlib import Path

from pad import BLUE, CLOCKWISE, COUNTER, FAINT, RED, Pad, pens, shapes, together

import slopedeflect as sd
from slopedeflect.drawing import plot_side_by_side
from slopedeflect.solution import analysis_of

DIAGRAMS = ([4, 6], "EI", [None, 15], ("AB", -40)), ([6, 4], ["3*EI", "EI"], [10, None], ("BC", -24))  # of lesson 5
FOLDER = Path(__file__).parents[1] / "lessons" / "figures"
FIGURES = []
A, B, C, D = 0j, 70j, 105 + 70j, 105 + 0j  # a portal


def figure(draw):
    FIGURES.append(draw)


def portal(title, pen=pens.BAR, named=True):
    pad = Pad(title)
    pad.line(A, B, C, D, pen=pen)
    for node, name, side in zip((A, B, C, D), "ABCD" * named, (-1 + 1j, -1 + 1j, 1 + 1j, 1 + 1j)):
        pad.name(node, name, side)
    pad.wall(A, -1j)
    pad.wall(D, -1j)
    return pad


def linkage(title, shift):
    pad = Pad(title)
    pad.line(A, B, C, D, pen=FAINT)
    pad.line(A, B + shift, C + shift, D, pen=pens.MOVED if shift else pens.BAR)
    pad.hinge(A, B + shift, C + shift, D)
    pad.pin(A)
    pad.pin(D)
    return pad


def swayed(title):
    pad = portal(title, FAINT, named=False)
    pad.bent(A, B + 22, -0.3, -0.08)
    pad.bent(B + 22, C + 22, 0.22, 0.22)
    pad.bent(D, C + 22, -0.3, -0.08)
    return pad


def clamped(title, length=110):
    pad = Pad(title)
    pad.line(0j, length + 0j)
    pad.wall(0j, -1)
    pad.wall(length + 0j, 1)
    return pad


@figure
def what_moves():
    corner = Pad("A rigid joint turns as one piece:\nthe corner stays a right angle.")
    corner.line(A, B, C, pen=FAINT)
    corner.bent(A, B, 0, 0.4)
    corner.bent(B, C, 0.4, 0)
    corner.wall(A, -1j)
    corner.wall(C, 1)
    corner.couple(B, -0.7 + 0.7j, CLOCKWISE, r"$\varphi$")
    sway = swayed("Here two corners turn, and the\nbeam also moves sideways.")
    sway.arrow(B + 12j, B + 22 + 12j, r"$\Delta$")
    return corner, sway, linkage("With a hinge at every node it\ncould fall over: it has a sway.", 22)


@figure
def signs():
    moments = Pad("End moments act on the bar.\nBoth are positive clockwise.")
    moments.line(0j, 130 + 0j)
    moments.couple(0j, -1, CLOCKWISE, "$M_{AB}$")
    moments.couple(130 + 0j, 1, CLOCKWISE, "$M_{BA}$")
    moments.name(6 + 0j, "A")
    moments.name(124 + 0j, "B")
    moves, end = Pad("Rotations are measured from where the bar was.\nAll three are positive clockwise."), 170 - 38j
    moves.line(0j, 170 + 0j, pen=FAINT)
    moves.bent(0j, end, 0.45, 0.35)
    moves.dotted(0j, end)
    moves.dotted(0j, 62 * (0.8 - 0.6j))
    moves.dotted(end + 55, end, end + 55 * (0.85 - 0.53j))
    moves.angle(0j, 1, end, 112, r"$\psi$")
    moves.angle(0j, 1, 0.8 - 0.6j, 30, "")
    moves.text(12 - 24j, r"$\varphi_A$", colour=BLUE)
    moves.angle(end, 1, 0.85 - 0.53j, 36, r"$\varphi_B$")
    moves.name(0j, "A", -1)
    moves.name(end, "B", -1j)
    return moments, moves


@figure
def one_couple():
    pad = Pad("A couple on one end of a simple beam turns both ends.")
    pad.line(0j, 190 + 0j, pen=FAINT)
    pad.bent(0j, 190 + 0j, 0.5, -0.25)
    pad.pin(0j)
    pad.pin(190 + 0j, rolls=True)
    pad.couple(0j, -0.7 + 0.7j, CLOCKWISE, "$M$", load=True)
    pad.text(10 + 4j, "$ML/(3EI)$, clockwise", 1 + 1j, BLUE)
    pad.text(200 + 0j, "$ML/(6EI)$, counter-clockwise", 1, BLUE)
    return (pad,)


@figure
def cantilever_chord():
    pad, tip = Pad("The chord turns by $\\psi$, and the tip by more."), 190 - 44j
    pad.line(0j, 190 + 0j, pen=FAINT)
    pad.wall(0j, -1)
    pad.bent(0j, tip, -0.23, 0.115)
    pad.dotted(0j, tip)
    pad.dotted(tip + 60, tip, tip + 60 - 21j)
    pad.angle(0j, 1, tip, 165, r"$\psi$")
    pad.angle(tip, 1, 60 - 21j, 46, r"$\varphi_B$")
    pad.force(190 + 0j, -1j, "6 kN")
    return (pad,)


@figure
def clamping():
    free, back, both = (
        Pad("1. On simple supports\nthe ends turn."),
        Pad("2. Two couples\nturn them back."),
        clamped("3. Together: the\nclamped beam."),
    )
    for pad, turn in ((free, 1), (back, -1)):
        pad.line(0j, 110 + 0j, pen=FAINT)
        pad.bent(0j, 110 + 0j, 0.5 * turn, -0.36 * turn)
        pad.pin(0j)
        pad.pin(110 + 0j, rolls=True)
    for pad in (free, both):
        pad.force(28 + 0j, -1j, "$P$")
    back.couple(0j, -0.7 + 0.7j, COUNTER, "18", load=True)
    back.couple(110 + 0j, 0.7 + 0.7j, CLOCKWISE, "6", load=True)
    both.bent(0j, 110 + 0j, sag=1.0)
    return free, back, both


@figure
def fixed_end_table():
    pads = [clamped("") for _ in range(4)]
    pads[0].spread(0j, 110 + 0j, "$q$")
    pads[1].force(55 + 0j, -1j, "$P$")
    pads[2].force(35 + 0j, -1j, "$P$")
    pads[3].spread(0j, 110 + 0j, "", (0, 22))
    pads[3].text(110 + 24j, "$q$", 1j, RED)
    for pad, parts in zip(pads, ("L", ("L/2", "L/2"), "ab", "L")):
        marks = {1: (0, 110), 2: (0, 55 if "/" in parts[0] else 35, 110)}[len(parts)]
        for start, end, text in zip(marks, marks[1:], parts):
            pad.length(start - 16j, end - 16j, f"${text}$")
    moments = ("qL^2/12",) * 2, ("PL/8",) * 2, ("Pab^2/L^2", "Pa^2b/L^2"), ("qL^2/30", "qL^2/20")
    for pad, (left, right) in zip(pads, moments):
        pad.text(-6 + 0j, f"${{-}}{left}$", -1, BLUE)
        pad.text(116 + 0j, f"${{+}}{right}$", 1, BLUE)
    return pads


@figure
def joint_cut():
    pad = Pad("The beam, cut on both sides of B. What a bar gets clockwise, the joint gets counter-clockwise.")
    for start, end in ((0, 130), (212, 238), (320, 410)):
        pad.line(start + 0j, end + 0j)
    pad.wall(0j, -1)
    pad.wall(410 + 0j, 1)
    pad.spread(0j, 130 + 0j, "12 kN/m")
    pad.pin(225 + 0j, rolls=True)
    for at, facing, sense, end in (
        (130, 1, CLOCKWISE, "BA"),
        (208, -1, COUNTER, "BA"),
        (242, 1, COUNTER, "BC"),
        (320, -1, CLOCKWISE, "BC"),
    ):
        pad.couple(at + 0j, facing, sense)
        pad.text(at + 14 * facing + 12j, f"$M_{{{end}}}$", 1j, BLUE)
    for at, name, side in ((10, "A", -1j), (225, "B", 1j), (400, "C", -1j)):
        pad.name(at + 0j, name, side)
    return (pad,)


def free_bar(pad, start, end, moments, shears, senses, ups):
    pad.line(start + 0j, end + 0j)
    for at, facing, moment, shear, sense, up in zip((start, end), (-1, 1), moments, shears, senses, ups):
        pad.couple(at + 0j, facing, sense, moment)
        pad.arrow(*(at - 32j, at - 4j)[::up], shear, -facing)


@figure
def free_bars():
    letters, numbers = (
        Pad("Any bar, with everything positive."),
        Pad("Our two bars, with the forces as they really act."),
    )
    free_bar(letters, 0, 150, ("$M_{AB}$", "$M_{BA}$"), ("$V_{AB}$", "$V_{BA}$"), (CLOCKWISE,) * 2, (1, -1))
    letters.spread(0j, 150 + 0j, "$q$")
    free_bar(numbers, 0, 150, ("43.2", "21.6"), ("39.6", "32.4"), (COUNTER, CLOCKWISE), (1, 1))
    free_bar(numbers, 250, 350, ("21.6", "10.8"), ("8.1", "8.1"), (COUNTER, COUNTER), (1, -1))
    numbers.spread(0j, 150 + 0j, "12 kN/m")
    for at, name in ((0, "A"), (150, "B"), (250, "B"), (350, "C")):
        numbers.name(at + 20j, name, 1j)
    return letters, numbers


@figure
def hanging_parabola():
    def line(u):
        return -43.2 + 21.6 * u

    def simple(u):
        return 216 * u * (1 - u)

    pads = Pad("The end moments alone"), Pad("plus the simple beam's parabola"), Pad("give the diagram of AB.")
    for pad, value in zip(pads, (line, simple, lambda u: line(u) + simple(u))):
        pad.diagram(0j, 115, lambda u, value=value: 0.8 * value(u))
    for pad in pads[::2]:
        pad.text(35j, "−43.2", 1j, BLUE)
        pad.text(115 + 18j, "−21.6", 1j, BLUE)
    pads[1].text(57 - 44j, "$qL^2/8$ = 54", -1j, BLUE)
    pads[2].dotted(34.6j, 115 + 17.3j)
    pads[2].text(63 - 18j, "22.1", -1j, BLUE)
    return pads


@figure
def overhang_cut():
    pad = Pad("Statics gives the overhang's moment, and joint C hands it on to the span.")
    pad.line(0j, 130 + 0j)
    pad.pin(0j, rolls=True)
    pad.pin(130 + 0j, rolls=True)
    pad.couple(130 + 0j, 0.8 + 0.6j, CLOCKWISE, "30")
    pad.force(128 + 0j, -1j, "15", load=False)
    pad.line(225 + 0j, 290 + 0j)
    pad.couple(225 + 0j, -1, COUNTER, "30")
    pad.arrow(225 - 32j, 225 - 4j, "15", -1)
    pad.force(290 + 0j, -1j, "15 kN")
    pad.length(225 - 42j, 290 - 42j, "2 m")
    for at, name, side in ((0, "B", 1j), (118, "C", 1j), (233, "C", 1j), (290, "D", 1)):
        pad.name(at + 0j, name, side)
    return (pad,)


def free_column(title, moments=("$M_{AB}$", "$M_{BA}$"), shear="$V$"):
    pad = Pad(title)
    pad.line(0j, 80j)
    pad.couple(0j, -1j, CLOCKWISE, moments[0])
    pad.couple(80j, 1j, CLOCKWISE, moments[1])
    pad.arrow(-4 + 0j, -36 + 0j, shear, -1, at=1)
    pad.arrow(4 + 80j, 36 + 80j, shear, 1, at=1)
    pad.name(8j, "A", 1)
    pad.name(72j, "B", -1)
    return pad


@figure
def turn_the_page():
    upright, level = (
        free_column("A column, with everything positive."),
        Pad("The same column, turned clockwise: the bar of lesson 5."),
    )
    free_bar(level, 0, 110, ("$M_{AB}$", "$M_{BA}$"), ("$V$", "$V$"), (CLOCKWISE,) * 2, (1, -1))
    level.name(8 + 0j, "A", 1j)
    level.name(102 + 0j, "B", 1j)
    return upright, level


@figure
def far_ends():
    pads = []
    for title, far in (
        ("symmetric: $2EI/L$", -1),
        ("pinned: $3EI/L$", -0.5),
        ("fixed: $4EI/L$", 0),
        ("antisymmetric: $6EI/L$", 1),
    ):
        pads.append(pad := Pad(title))
        pad.line(0j, 130 + 0j, pen=FAINT)
        pad.bent(0j, 130 + 0j, 0.55, 0.55 * far)
        pad.pin(0j)
        pad.couple(0j, -0.7 + 0.7j, CLOCKWISE, load=True)
        pad.pin(130 + 0j, rolls=True) if far else pad.wall(130 + 0j, 1)
        if abs(far) == 1:
            pad.couple(130 + 0j, 0.7 + 0.7j, CLOCKWISE * far, load=True)
    return pads


@figure
def storey_cut():
    sway = swayed("The beam moves by $\\Delta$, so each\ncolumn's chord turns by $\\psi = \\Delta/4$.")
    sway.dotted(A, B + 22)
    sway.arrow(B + 12j, B + 22 + 12j, r"$\Delta$")
    sway.text(-4 + 40j, r"$\psi$", -1, BLUE)
    sway.angle(A, B, B + 22, 40, "")
    cut = Pad("Cut through both columns. Their\nshears hold the beam against the wind.")
    cut.line(B - 25j, B, C, C - 25j)
    cut.force(B, 1, "15 kN")
    cut.dotted(B - 34j - 34, C - 34j + 16)
    cut.arrow(B - 25j, B - 25j - 30, "$V_{AB}$", -1, at=1)
    cut.arrow(C - 25j, C - 25j - 30, "$V_{CD}$", -1, at=1)
    return sway, cut, free_column("Each shear follows from\nits column's end moments.")


@figure
def virtual_hinges():
    pad = linkage("", 0)
    pad.line(C, C + 40, pen=pens.FICTITIOUS)
    pad.wall(C + 40, 1)
    pad.text(C + 20, "I", 1j, RED)
    return (pad,)


@figure
def virtual_moments():
    pad = linkage("", 0)
    pad.spread(A - 3, B - 3, "6 kN/m")
    ends = (
        (A + 12j, 1, "AB"),
        (B - 16j, 1, "BA"),
        (C - 16j, 1, "CD"),
        (D + 12j, 1, "DC"),
        (B + 20, 1j, "BC"),
        (C - 20, 1j, "CB"),
    )
    for at, facing, end in ends:
        pad.couple(at, facing, CLOCKWISE, f"$M_{{{end}}}$")
    return (pad,)


@figure
def virtual_move():
    pad = linkage("", 26)
    pad.arrow(C + 12j, C + 26 + 12j, "1")
    for foot in (A, D):
        pad.angle(foot, 1j, B + 26, 44, "")
        pad.text(foot + 17 + 36j, r"$\psi_I$ = 1/4", 1, BLUE)
    pad.text(B + 55, r"$\psi_I$ = 0", 1j, BLUE)
    return (pad,)


@figure
def virtual_work():
    pad = linkage("", 40)
    pad.force(35j, 1, "24 kN", -1)
    pad.dot(35j)
    pad.dot(20 + 35j)
    pad.arrow(2 + 35j, 18 + 35j)
    pad.text(22 + 33j, "1/2", 1, BLUE)
    pad.arrow(B + 10j, B + 40 + 10j, "1")
    return (pad,)


def williot(steps):
    frame, pad, (b, c, d) = Pad(), Pad(), (45 + 60j, 135 + 60j, 135 + 0j)
    frame.line(A, b, c, d, pen=FAINT if steps == 4 else pens.BAR)
    for node, name, side in ((A, "A", -1), (b, "B", -1 + 1j), (c, "C", 1j), (d, "D", 1)):
        frame.name(node, name, side)
    if steps < 4:
        frame.line(*((d, c), (b, c), (A, b))[steps - 1], pen=pens.SLIP)
        frame.hinge(A, b, c, d)
    else:
        frame.line(A, b + 20 - 15j, c + 20, d, pen=pens.MOVED)
        frame.hinge(A, b + 20 - 15j, c + 20, d)
    pad.line(-30 + 22j, 125 - 80j, pen=pens.CLEAR)
    pad.dot(0j)
    pad.text(0j, "O, a, d", -1)
    pad.arrow(0j, 80 + 0j, "1")
    pad.text(80 + 0j, "c", 1 + 1j)
    if steps > 1:
        pad.dotted(80 + 16j, 80 - 78j)
    if steps > 2:
        pad.dotted(-12 + 9j, 98 - 73.5j)
        pad.dot(80 - 60j)
        pad.text(82 - 58j, "b", 1)
    if steps > 3:
        pad.arrow(0j, 80 - 60j, "5/4", -1 - 1j)
        pad.arrow(80 + 0j, 80 - 60j, "3/4", 1)
    return frame, pad


@figure
def two_motions():
    pads = []
    for title, moves in (
        ("Motion I: only the first floor moves.", (22, 0)),
        ("Motion II: only the roof moves.", (0, 22)),
    ):
        pads.append(pad := Pad(title))
        for shifts, pen in (((0, 0), FAINT), (moves, pens.MOVED)):
            first, roof = 60j + shifts[0], 105j + shifts[1]
            pad.line(0j, first, roof, roof + 90, first + 90, 90 + 0j, pen=pen)
            pad.line(first, first + 90, pen=pen)
        pad.hinge(0j, first, roof, roof + 90, first + 90, 90 + 0j)
        pad.force(60j, 1, "20", -1)
        pad.force(105j, 1, "10", -1)
        held, name = (105j, "II") if moves[0] else (60j, "I")
        pad.line(held + 90, held + 135, pen=pens.FICTITIOUS)
        pad.wall(held + 135, 1)
        pad.text(held + 118, name, 1j, RED)
        for level, psi in zip((28j, 83j), ("1/4", "−1/3") if moves[0] else ("0", "1/3")):
            pad.text(108 + level, rf"$\psi_{{{'I' if moves[0] else 'II'}}}$ = {psi}", 1, BLUE)
    return pads


@figure
def gable_spreads():
    pad, nodes = Pad("Each eave moves out by 1."), (0j, 64j, 64 + 112j, 128 + 64j, 128 + 0j)
    moved = [node + move for node, move in zip(nodes, (0, -15, -20j, 15, 0))]
    pad.line(*nodes, pen=FAINT)
    pad.line(*moved, pen=pens.MOVED)
    pad.hinge(*moved)
    for node, name, side in zip((nodes[0], moved[1], nodes[2], moved[3], nodes[4]), "ABCDE", (-1, -1, 1j, 1, 1)):
        pad.name(node, name, side)
    plan = Pad("Its Williot diagram.")
    plan.arrow(0j, -54 + 0j, "1")
    plan.arrow(0j, -72j, "4/3", 1)
    plan.arrow(-54 + 0j, -72j, "5/3", -1 - 1j)
    for at, name, side in ((0j, "O", 1 + 1j), (-54 + 0j, "b", -1), (-72j, "c", -1j)):
        plan.text(at, name, side)
    return pad, plan


@figure
def sunk_support():
    pad, low = Pad(), 140 - 26j
    pad.line(0j, 280 + 0j, pen=FAINT)
    pad.dotted(0j, low, 280 + 0j)
    pad.bent(0j, low, 0.09, -0.18)
    pad.bent(low, 280 + 0j, 0.18, -0.09)
    for at, name in ((0j, "A"), (low, "B"), (280 + 0j, "C")):
        pad.pin(at, rolls=name != "A")
        pad.name(at.real + 0j, name, 1j)
    pad.arrow(140 + 0j, low, "$d$", 1)
    pad.text(65 + 0j, r"$\psi = {+}d/L$", 1j, BLUE)
    pad.text(215 + 0j, r"$\psi = {-}d/L$", 1j, BLUE)
    return (pad,)


@figure
def warming():
    even = portal("Even warming: the beam grows, and\npushes the tops of the columns apart.", FAINT, named=False)
    even.line(A, B - 14, C + 14, D, pen=pens.MOVED)
    even.hinge(A, B - 14, C + 14, D)
    free, held = Pad("Uneven warming: a free bar arches."), clamped("Clamps keep it straight.", 90)
    free.bent(0j, 110 + 0j, -0.45, 0.45)
    free.text(55 + 14j, "warm", 1j, RED)
    free.text(55 + 8j, "cold", -1j, BLUE)
    held.couple(-4 + 0j, -1, CLOCKWISE)
    held.couple(94 + 0j, 1, COUNTER)
    return even, free, held


@figure
def lock_and_release():
    pads = (
        clamped("1. B is locked. The lock\ntakes 36 kN·m.", 170),
        clamped("2. B is let go: the same 36, reversed,\nis shared by the two bars.", 170),
    )
    pads[0].spread(0j, 102 + 0j, "12 kN/m")
    pads[0].bent(0j, 102 + 0j, sag=1.6)
    shapes.ground(pads[0].sheet, pens.SUPPORT, 102 - 2j, -1j, 8)
    pads[0].couple(106 + 0j, 1, CLOCKWISE, "36", side=1 + 1j)
    pads[1].bent(0j, 102 + 0j, 0, -0.6)
    pads[1].bent(102 + 0j, 170 + 0j, -0.6, 0)
    pads[1].pin(102 + 0j, rolls=True)
    pads[1].couple(102 + 4j, 1j, COUNTER, "36", load=True)
    return pads


@figure
def kink():
    pads = Pad("Cut over B, the two spans kink."), Pad("A hogging $M_B$, on both ends, closes the kink.")
    for pad, turn in zip(pads, (0.5, 0.0)):
        pad.line(0j, 200 + 0j, pen=FAINT)
        pad.bent(0j, 80 + 0j, 0.2 + turn / 3, -turn * 0.75 + 0.1 * (not turn))
        pad.bent(80 + 0j, 200 + 0j, turn + 0.1 * (not turn), -0.4 - turn / 5)
        for at in (0j, 80 + 0j, 200 + 0j):
            pad.pin(at, rolls=bool(at))
        pad.name(80 - 15j, "B")
    pads[0].hinge(80 + 0j)
    pads[0].spread(0j, 200 + 0j, "", (12, 12))
    pads[1].couple(66 + 0j, 1j, CLOCKWISE)
    pads[1].couple(94 + 0j, 1j, COUNTER, "$M_B$", side=1 + 1j)
    return pads


@figure
def unit_columns():
    turned, moved = (
        portal(r"State 1: only $\varphi_B = 1$.", FAINT, False),
        portal(r"State 3: only $\Delta = 1$.", FAINT, False),
    )
    turned.bent(A, B, 0, 0.5)
    turned.bent(B, C, 0.5, 0)
    turned.couple(B, -0.7 + 0.7j, CLOCKWISE, "8000 + 12 000")
    turned.couple(C, 0.7 + 0.7j, CLOCKWISE, "6000")
    turned.arrow(C + 44 - 8j, C + 10 - 8j, "3000", -1j)
    for foot, top in ((A, B), (D, C)):
        moved.bent(foot, top + 22, -0.31, -0.31)
        moved.couple(top + 22, 1j, COUNTER, "3000")
    moved.line(B + 22, C + 22, pen=pens.MOVED)
    moved.arrow(C + 32 - 8j, C + 66 - 8j, "1500 + 1500", -1j, at=0.9)
    return turned, moved


@figure
def closing_the_gap():
    loaded, unit = Pad("Released, under the load."), Pad("Released, under $X_1 = 1$.")
    for pad, tip in ((loaded, -30j), (unit, 22j)):
        pad.line(0j, 150 + 0j, pen=FAINT)
        pad.wall(0j, -1)
        pad.bent(0j, 150 + tip, tip.imag / 150, -tip.imag / 330)
    loaded.spread(0j, 150 + 0j, "10 kN/m")
    loaded.arrow(160 + 0j, 160 - 30j, r"${-}\delta_{10}$", 1)
    unit.force(150 + 0j, 1j, "1", -1j)
    unit.arrow(160 + 0j, 160 + 22j, r"$\delta_{11}$", 1)
    return loaded, unit


@figure
def bend_and_twist():
    pad, corner, far = (
        Pad(
            "One rotation of B, here a negative one about $y$, bends AB and twists BC.\n"
            "BC is level. The marks are its cross-sections, which turn less and less towards C."
        ),
        150 + 0j,
        225 + 55j,
    )
    pad.line(0j, corner, pen=FAINT)
    pad.bent(0j, corner, 0, -0.45)
    pad.line(corner, far)
    pad.wall(0j, -1)
    pad.wall(far, 1)
    pad.pin(corner)
    for share in (0.25, 0.5, 0.75):  # marks across the bar, which turn less and less
        at, across = corner + (far - corner) * share, 9j * (1 + 0.6j * (1 - share))
        pad.line(at - across, at + across, pen=pens.DIAGRAM)
    for at, name, side in ((8 + 0j, "A", 1j), (corner, "B", -1 + 1j), (far, "C", -1 + 1j)):
        pad.name(at, name, side)
    for tip, name in ((26 + 0j, "x"), (21 + 15j, "y"), (26j, "z")):
        shapes.arrow(pad.sheet, pens.SUPPORT, -75 + 0j, tip - 75)
        pad.text(tip * 1.25 - 75, f"${name}$")
    pad.couple(-75 + 0j, -0.7 - 0.7j, CLOCKWISE, "positive about $y$", side=-1j)
    return (pad,)


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    every = {draw.__name__: draw() for draw in FIGURES} | {f"williot_{n}": williot(n) for n in (1, 2, 3, 4)}
    for name, pads in every.items():
        (FOLDER / f"{name.replace('_', '-')}.png").write_bytes(together(*pads).png(125))
    for number, (spans, EI, q, at) in enumerate(DIAGRAMS, 1):
        beam = sd.beam(spans, "fixed roller fixed", EI=EI, q=q)
        beam.load(at[0], at=2, fy=at[1])
        drawing = plot_side_by_side(analysis_of(sd.solve(beam)), ["V", "M", "deflection"], width=8)
        (FOLDER / f"diagrams-{number}.png").write_bytes(drawing.png(110))
