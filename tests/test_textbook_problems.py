"""Twenty problems of the usual textbook kinds, typed from the manual with a book's spellings of units.

The problems are invented. Each docstring says where its expected values come from; none comes from the package.
End moments and rotations are clockwise, as in the default notation.
"""

import pytest
import sympy

import slopedeflect as sd

SPACE_METHODS = ["slope-deflection", "matrix"]
every_method = pytest.mark.parametrize("method", [*SPACE_METHODS, "force"])


def near(value, expected, rel=1e-6):
    return float(value) == pytest.approx(expected, rel=rel)


def same(value, formula):
    """Whether a result equals a formula written in the result's own symbols."""
    names = {str(symbol): symbol for symbol in value.free_symbols}
    return sympy.simplify(value - sympy.sympify(formula, locals=names)) == 0


# US units

CONTINUOUS_BEAM = """
units = { force = "k", length = "ft" }
[defaults]
E = "29,000 ksi"
[nodes]
A = [0, 0]
B = ["24'", 0]
C = ['''36'-6"''', 0]
[supports]
A = "fixed"
B = "roller"
C = "roller"
[bars]
AB = { nodes = ["A", "B"], I = "1200 in^4" }
BC = { nodes = ["B", "C"], I = "600 in^4" }
[[loads]]
bar = "AB"
qy = "-2 k/ft"
[[loads]]
bar = "BC"
at = '''6'-3"'''
fy = "-16 k"
"""


@every_method
def test_continuous_beam_in_feet_and_inches(method):
    """Spans of 24 ft and 12.5 ft, fixed at A. Expected: one cycle of moment distribution, exact for one joint."""
    solution = sd.solve(sd.loads(CONTINUOUS_BEAM), method=method)
    assert near(solution.moment("AB", "A"), -113.005814)
    assert near(solution.moment("AB", "B"), 61.988372)
    assert near(solution.reaction("C", "fy"), 3.0409302)
    assert near(solution.rotation("B"), -8.444266e-4)


OVERHANG_ON_ROLLERS = """
units = { force = "kips", length = "ft" }
nodes = { A = [0, 0], B = ["15 ft", 0], C = ["30 ft", 0], D = ["36 ft", 0] }
supports = { A = "roller", B = "roller", C = "roller" }
bars = { AD = { nodes = ["A", "D"], EI = "EI" } }
loads = [{ bar = "AD", qy = "-800 lb/ft" }, { node = "D", fy = "-3 kips" }]
"""


@every_method
def test_one_bar_over_three_rollers_with_an_overhang(method):
    """One 36 ft bar on rollers at 0, 15 and 30 ft. Expected: the equation of three moments."""
    solution = sd.solve(sd.loads(OVERHANG_ON_ROLLERS), method=method)
    assert near(solution.along("AD").at(15)["M"], -14.4)
    assert near(solution.along("AD").at(30)["M"], -32.4)
    assert near(solution.reaction("A", "fy"), 5.04)
    assert near(solution.reaction("C", "fy"), 15)


SETTLEMENT = """
units = { force = "kip", length = "ft" }
defaults = { E = "30x10^6 psi", I = "510 in.^4" }
nodes = { A = [0, 0], B = [20, 0], C = [40, 0] }
supports = { A = "pin", B = "roller", C = "roller" }
bars = { AB = { nodes = ["A", "B"] }, BC = { nodes = ["B", "C"] } }
loads = [{ node = "B", dy = "-3/4 in." }]
"""


@every_method
def test_middle_support_settles(method):
    """The middle of two 20 ft spans settles 3/4 in. Expected: M = 3EIΔ/L² and R = 6EIΔ/L³."""
    solution = sd.solve(sd.loads(SETTLEMENT), method=method)
    assert near(solution.moment("AB", "B"), -49.8046875)
    assert near(solution.reaction("B", "fy"), -4.98046875)


SWAYING_PORTAL = """
units = { force = "k", length = "ft" }
defaults = { E = "29(10^3) ksi" }
nodes = { A = [0, 0], B = [0, 15], C = [24, 15], D = [24, 5] }
supports = { A = "fixed", D = "hinged" }
[bars]
AB = { nodes = ["A", "B"], I = "400 in4" }
BC = { nodes = ["B", "C"], I = "900 in4" }
CD = { nodes = ["C", "D"], I = "400 in4" }
[[loads]]
bar = "BC"
qy = "-1.5 k/ft"
[[loads]]
node = "B"
fx = "8 k"
[[loads]]
node = "C"
mz = "-20 k-ft"
"""


@every_method
def test_portal_with_unequal_legs_sways(method):
    """Legs of 15 and 10 ft under gravity, wind and a couple. Expected: a separate stiffness solution in numpy."""
    solution = sd.solve(sd.loads(SWAYING_PORTAL), method=method)
    assert near(solution.moment("AB", "A"), -21.003, rel=1e-4)
    assert near(solution.moment("BC", "C"), 90.006, rel=1e-4)
    assert near(solution.moment("CD", "C"), -70.006, rel=1e-4)
    assert near(solution.translation("B", "x"), 0.022353, rel=1e-4)


TRIANGULAR_TRUSS = """
units = { force = "kip", length = "ft" }
defaults = { truss = true, E = "29,000 ksi", A = "2.5 sq in" }
nodes = { A = [0, 0], B = [8, 6], C = [16, 0] }
supports = { A = "pin", C = "roller" }
bars = { AB = { nodes = ["A", "B"] }, BC = { nodes = ["B", "C"] }, AC = { nodes = ["A", "C"] } }
loads = [{ node = "B", fx = "4 k", fy = "-12 k" }]
"""


@every_method
def test_determinate_truss(method):
    """Three bars, loaded at the apex. Expected: the method of joints, and virtual work for the deflection."""
    solution = sd.solve(sd.loads(TRIANGULAR_TRUSS), method=method)
    assert near(solution.axial_force("AB", "A"), -7.5)
    assert near(solution.axial_force("BC", "B"), -12.5)
    assert near(solution.axial_force("AC", "A"), 10)
    assert near(solution.translation("B", "y"), -(20 * 5 / 6 * 10 + 10 * 2 / 3 * 16) / (2.5 * 29000))


FAHRENHEIT = """
units = { force = "k", length = "ft" }
nodes = { A = [0, 0], B = [20, 0] }
supports = { A = "fixed", B = "roller" }
bars = { AB = { nodes = ["A", "B"], E = "29,000 ksi", I = "300 in⁴" } }
loads = [{ bar = "AB", alpha = "6.5x10^-6 /°F", top = "120°F", bottom = "70°F", depth = "12 in" }]
"""


@every_method
def test_temperature_in_fahrenheit(method):
    """A propped cantilever, warmer on top. Expected: M = 3EIκ/2 with κ = αΔT/h, and the free growth αTL."""
    with pytest.raises(sd.ModelError, match="Give alpha and the temperatures as bare numbers"):
        sd.loads(FAHRENHEIT)
    mended = FAHRENHEIT.replace(" /°F", "").replace("°F", "")
    solution = sd.solve(sd.loads(mended), method=method)
    assert near(solution.moment("AB", "A"), 29.453125)
    assert near(solution.reaction("B", "fy"), 1.47265625)
    assert near(solution.translation("B", "x"), 0.01235)


@every_method
def test_largest_deflection_of_a_timber_beam(method):
    """A 16 ft span with 1200 lb at 10 ft. Expected: Pb(L² − b²)^1.5/(9√3 LEI) at √((L² − b²)/3), and Pab/L."""
    beam = sd.Frame(A=(0, 0), B=("16 ft", 0), units={"force": "lb", "length": "in"})
    beam.bars("AB", E="1,600,000 psi", section={"b": '4"', "h": '10"'})
    beam.support("A", type="pinned")
    beam.support("B", type="roller")
    beam.load("AB", at="10 ft", fy="-1,200 lbs")
    along = sd.solve(beam, method=method).along("AB")
    lowest = along.extremes("deflection").smallest
    assert near(lowest.at, 102.761861)
    assert near(lowest.value, -0.30520273)
    assert near(along.extremes().largest.value, 54000)


# SI units and symbols

TRIANGULAR_LOAD = """
nodes = { A = [0, 0], B = ["L", 0] }
supports = { A = "built-in", B = "roller" }
bars = { AB = { nodes = ["A", "B"], EI = "EI" } }
loads = [{ bar = "AB", qy = ["-w0", 0] }]
"""


@every_method
def test_propped_cantilever_with_a_triangular_load(method):
    """The load falls from w0 at the wall to nothing at the prop. Expected: the closed formulas of beam tables."""
    solution = sd.solve(sd.loads(TRIANGULAR_LOAD), method=method)
    assert same(solution.moment("AB", "A"), "-w0*L**2/15")
    assert same(solution.reaction("B", "fy"), "w0*L/10")
    assert same(solution.rotation("B"), "-w0*L**3/(120*EI)")


SINE_LOAD = """
nodes = { A = [0, 0], B = ["L", 0] }
supports = { A = "fixed", B = "fixed" }
bars = { AB = { nodes = ["A", "B"], EI = "EI" } }
loads = [{ bar = "AB", qy = "-q0 sin(πx/L)", along = "x" }]
"""


@every_method
def test_fixed_beam_with_a_sine_load(method):
    """Half a sine wave on a fixed beam. Expected: the integral of q x (L − x)²/L², and half the load at each end."""
    solution = sd.solve(sd.loads(SINE_LOAD), method=method)
    assert same(solution.moment("AB", "A"), "-2*q0*L**2/pi**3")
    assert same(solution.reaction("A", "fy"), "q0*L/pi")


@every_method
def test_tapered_cantilever(method):
    """The depth falls from 600 to 300 mm over 3 m, with 20 kN at the tip. Expected: unit-load integrals in sympy."""
    beam = sd.Frame(A=(0, 0), B=("3 m", 0), units={"force": "kN", "length": "m"})
    beam.bars("AB", E="30 GPa", section={"b": "250 mm", "h": "0.6 - 0.1x"}, along="x")
    beam.support("A", type="fixed")
    beam.load("B", fy="-20 kN")
    solution = sd.solve(beam, method=method)
    assert near(solution.translation("B", "y"), -2.18070978e-3)
    assert near(solution.rotation("B"), 1 / 750)


HINGED_BEAM = """
units = { force = "kN", length = "m" }
defaults = { E = "200 kN/mm²", I = "120 × 10^6 mm^4" }
nodes = { A = [0, 0], B = ["4 m", 0], C = ["10 m", 0] }
supports = { A = "fixed", C = "roller" }
bars = { AB = { nodes = ["A", "B"], hinges = ["B"] }, BC = { nodes = ["B", "C"] } }
loads = [{ bar = "BC", qy = ["-6 kN/m", "-18 kN/m"] }]
"""


@every_method
def test_internal_hinge_and_a_trapezoidal_load(method):
    """A 6 m span hangs on the tip of a 4 m cantilever. Expected: statics, and PL³/3EI at the hinge."""
    solution = sd.solve(sd.loads(HINGED_BEAM), method=method)
    assert near(solution.reaction("C", "fy"), 42)
    assert near(solution.moment("AB", "A"), -120)
    assert near(solution.translation("B", "y"), -2 / 75)


SHEAR_RELEASE = """
defaults = { EI = "EI" }
nodes = { A = [0, 0], C = ["a", 0], B = ["3a", 0] }
supports = { A = "fixed", B = "fixed" }
bars = { AC = { nodes = ["A", "C"], releases = { C = ["V"] } }, CB = { nodes = ["C", "B"] } }
loads = [{ bar = "AC", qy = "-w" }]
"""


@every_method
def test_fixed_beam_with_a_shear_release(method):
    """No shear passes at a third of the span. Expected: statics, and no net area under the moment diagram."""
    solution = sd.solve(sd.loads(SHEAR_RELEASE), method=method)
    assert same(solution.moment("AC", "A"), "-4*w*a**2/9")
    assert same(solution.moment("CB", "B"), "-w*a**2/18")
    assert same(solution.reaction("A", "fy"), "w*a")


INCLINED_ROLLER = """
units = { force = "kN", length = "m" }
nodes = { A = [0, 0], B = [6, 0] }
supports = { A = "fixed", B = { type = "roller", angle = "30°" } }
bars = { AB = { nodes = ["A", "B"], EI = "2.4 × 10⁴ kN·m²" } }
loads = [{ bar = "AB", qy = "-10 kN/m" }]
"""


@every_method
def test_prop_on_an_inclined_roller(method):
    """The prop rolls on a 30° slope, and the bar does not stretch. Expected: qL²/8, 3qL/8, and that times tan 30°."""
    solution = sd.solve(sd.loads(INCLINED_ROLLER), method=method)
    assert near(solution.moment("AB", "A"), -45)
    assert near(solution.reaction("B", "fy"), 22.5)
    assert near(solution.reaction("B", "fx"), -22.5 / 3**0.5)


@pytest.mark.parametrize("method", SPACE_METHODS)
def test_level_bent_fixed_at_both_ends(method):
    """Two bars at right angles carry P at their corner. Expected: P/2 on each, and a match of slope with twist."""
    grid = sd.Frame(A=(0, 0, 0), B=("L", 0, 0), C=("L", "L", 0))
    grid.bars("AB", "BC", EI="EI", GJ="EI/2")
    grid.support("A", "C", type="fixed")
    grid.load("B", fz="-P")
    solution = sd.solve(grid, method=method)
    # (P/2) L²/2EI − T L/EI = T L/GJ gives T = PL/12. About x, the moments at A and C together balance PL/2.
    assert same(solution.reaction("A", "fz"), "P/2")
    assert same(solution.reaction("A", "mx"), "-P*L/12")
    assert same(solution.reaction("A", "my"), "-5*P*L/12")
    assert same(solution.translation("B", "z"), "-P*L**3/(8*EI)")


@every_method
def test_temperature_that_varies_along_the_bar(method):
    """The soffit of a propped cantilever warms from 0 at the wall to 40 °C. Expected: unit-load integrals in sympy."""
    beam = sd.beam(["5 m"], "fixed roller", EI="20 MN·m²", units={"force": "kN", "length": "m"})
    beam.load("AB", alpha="12×10⁻⁶ /°C", top=0, bottom=["0 °C", "40 °C"], depth="400 mm")
    solution = sd.solve(beam, method=method)
    assert near(solution.reaction("B", "fy"), -2.4)
    assert near(solution.moment("AB", "A"), -12)
    assert near(solution.rotation("B"), -0.0015)


# Technical units

GABLE = """
units = { force = "T", length = "m" }
defaults = { EI = "EI" }
nodes = { A = [0, 0], B = [0, "5,00 m"], C = ["6,00 m", "7,50 m"], D = [12, 5], E = [12, 0] }
supports = { A = "pinned", E = "pinned" }
[bars]
AB = { nodes = ["A", "B"] }
BC = { nodes = ["B", "C"] }
CD = { nodes = ["C", "D"] }
DE = { nodes = ["D", "E"] }
[[loads]]
bar = ["BC", "CD"]
qy = "-1,2 T/m"
per = "projection"
"""


@every_method
def test_two_hinged_gable_under_snow(method):
    """A span of 12 m, eaves at 5 m and the ridge at 7.5 m. Expected: a separate stiffness solution in numpy."""
    solution = sd.solve(sd.loads(GABLE), method=method)
    assert near(solution.reaction("A", "fx"), 2.054634)
    assert near(solution.moment("AB", "B"), 10.27317)
    assert near(solution.moment("BC", "C"), -6.190244)


TIED_PORTAL = """
units = { force = "t", length = "m" }
defaults = { E = "2 100 000 kg/cm2" }
nodes = { A = [0, 0], B = [0, 4], C = [8, 4], D = [8, 0] }
supports = { A = "pinned", D = "roller" }
[bars]
AB = { nodes = ["A", "B"], I = "23130 cm4" }
BC = { nodes = ["B", "C"], I = "23130 cm4" }
CD = { nodes = ["C", "D"], I = "23130 cm4" }
AD = { nodes = ["A", "D"], A = "5 cm2", truss = true }
[[loads]]
bar = "BC"
qy = "-2 t/m"
"""


@every_method
def test_portal_with_a_tie(method):
    """A tie joins the feet of a portal on a pin and a roller. Expected: X = δ₁₀/δ₁₁ by virtual work."""
    solution = sd.solve(sd.loads(TIED_PORTAL), method=method)
    assert near(solution.axial_force("AD", "A"), 1.9575517)
    assert near(solution.moment("AB", "B"), 7.8302069)
    assert near(solution.translation("D", "x"), 1.491468e-3)


@every_method
def test_redundant_truss(method):
    """A 4 m by 3 m panel with both diagonals, pushed sideways. Expected: a separate stiffness solution in numpy."""
    truss = sd.Frame(A=(0, 0), B=(0, "3 m"), C=("4 m", "3 m"), D=("4 m", 0), units={"force": "kg", "length": "cm"})
    truss.defaults(truss=True, E="2.1x10^6 kg/cm²")
    truss.bars("AB", "BC", "CD", "AD", A="12 cm²")
    truss.bars("AC", "BD", A="8 cm²")
    truss.support("A", type="pinned")
    truss.support("D", type="roller")
    truss.load("B", fx="5 t")
    solution = sd.solve(truss, method=method)
    assert near(solution.axial_force("AC", "A"), 3125)
    assert near(solution.axial_force("BC", "B"), -2500)
    assert near(solution.translation("B", "x"), 0.1726811)


SELF_WEIGHT = """
units = { force = "t", length = "m" }
defaults = { E = "210 t/cm2", section = { b = "30 cm", h = "60 cm" } }
nodes = { 1 = [0, 0], 2 = [6, 0], 3 = [10, 0] }
supports = { 1 = "pinned", 2 = "roller", 3 = "roller" }
bars = { 1-2 = { nodes = [1, 2] }, 2-3 = { nodes = [2, 3] } }
loads = [{ unit_weight = "2400 kg/m3" }, { bar = ["1-2", "2-3"], qy = "-1500 kg/m" }]
"""


@every_method
def test_concrete_beam_with_its_own_weight(method):
    """Spans of 6 and 4 m, 30 by 60 cm. Expected: three moments, M = q(L₁³ + L₂³)/8(L₁ + L₂) with q = 1.932 t/m."""
    solution = sd.solve(sd.loads(SELF_WEIGHT), method=method)
    assert near(solution.moment("1-2", "2"), 6.762)
    assert near(solution.reaction("1", "fy"), 4.669)
    assert near(solution.reaction("3", "fy"), 2.1735)


@every_method
def test_guided_end_and_a_parabolic_load(method):
    """The load grows as x² to 3 t/m at the guided end. Expected: the two moment-area theorems in sympy."""
    beam = sd.Frame(A=(0, 0), B=(5, 0), units={"force": "t", "length": "m"})
    beam.bars("AB", EI="2500 tm2")
    beam.support("A", type="fixed")
    beam.support("B", type="guided")
    beam.load("AB", qy="-3(x/5)^2 t/m", along="x")
    solution = sd.solve(beam, method=method)
    assert near(solution.moment("AB", "A"), -11.25)
    assert near(solution.moment("AB", "B"), -7.5)
    assert near(solution.translation("B", "y"), -1 / 60)
