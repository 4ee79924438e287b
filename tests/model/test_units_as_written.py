"""Values as books print them are read, or refused by name. Expected values use 1 in = 25.4 mm and g = 9.80665."""

import warnings

import pytest
import sympy
from sympy import Rational

import slopedeflect as sd
from slopedeflect.reading import units
from slopedeflect.reading.measures import measured

US, SI = {"force": "kip", "length": "ft"}, {"force": "kN", "length": "m"}
G = Rational("9.80665")

READ = [
    (units.FORCE, US, 10, "10 k; 10k; 10 K; 10 kips; 10 KIPS; 10,000 lb; 10 000 lbs."),
    (units.FORCE, SI, 5 * G, "5 t; 5 T; 5T; 5 tonnes; 5000 kg; 5000 Kg; 5 tf"),
    (units.FORCE, SI, 10, "10 KN; 10KN; 10 kn; 10 000 N"),
    (units.INTENSITY, US, -2, "-2 k/ft; -2k/ft; -2 K/FT; -2 klf; -2 kips per foot; -1/6 k/in; -2,000 lb/ft"),
    (units.INTENSITY, SI, 2 * G, "2 T/m; 2 t/ml; 2000 kg/m; 20 kg/cm"),
    (units.INTENSITY, SI, 5, "5 KN/M; 5 kN/M; 5 N/mm; 5 kN·m⁻¹"),
    (units.MOMENT, US, 20, "20 k-ft; 20 k·ft; 20 ft-k; 20 k ft; 240 k-in; 20 K-FT; 20 ft-kips"),
    (units.MOMENT, SI, 2 * G, "2 T.m; 2 Tm; 2000 kgm; 2000 kg-m"),
    (units.STIFFNESS, US, 50, "50 k·ft²; 50 k-ft^2; 50 k-ft2; 7,200 k-in²; 7.2x10^6 lb-in.²"),
    (units.LENGTH, US, Rational(25, 2), "12.5'; 12'-6\"; 12′ 6″; 12'6\"; 12'-6; 12 ft 6 in; 12ft6in; 150\"; 12 1/2 ft"),
    (units.LENGTH, US, -Rational(301, 24), "-12'-6 1/2\"; -12'-6½\"; -150.5 in."),
    (units.LENGTH, SI, Rational("3.6576"), "12'; 3.6576 M; 3657.6 MM"),
    (units.STRESS, US, 4_320_000, "30x10^6 psi; 30 x 10⁶ psi; 30×10⁶ psi; 30(10^3) ksi; 30,000 ksi; 30,000,000 psi"),
    (units.STRESS, SI, 210_000_000, "210 000 N/mm²; 210\u202f000 MPa; 2,1x10^5 N/MM2; 210 GN/m2"),
    (units.SECOND_MOMENT, US, 1, "20736 in4; 20,736 in⁴; 20736 in^4; 20736 in.⁴"),
    (units.UNIT_WEIGHT, US, Rational(3, 20), "150 pcf; 150 lb/ft³; 0.15 kcf"),
    (units.DEGREES, SI, 45, "atan(1); 90 - atan(1); pi/2 - atan(1); atan(1)*180/pi; atan(1) rad; pi/4 rad"),
    (units.STIFFNESS, SI, 5000, "5000 kNm2; 5000 kNm²; 5000 KNm^2; 5e12 Nmm2"),
    (units.STIFFNESS, SI, 2 * G, "2 tm2; 2 Tm²; 2e7 kgcm2"),
    (units.AREA, US, 2, "2 sq ft; 288 sq. in.; 288 square inches"),
    (units.STRESS, SI, 21_000_000 * G, "2,1.10^6 kg/cm2; 2.100.000 kg/cm2; 2.1e6 ksc"),
    (units.LENGTH, US, Rational(1, 24), '½"; 1/2"'),
    (units.TEMPERATURE, SI, 30, "30 ºC; 30℃"),
    (units.LENGTH, SI, 2, "4*cos(60°); 4 cos(60 deg) m"),
]


@pytest.mark.parametrize(
    ("dimension", "own", "value", "text"),
    [(dimension, own, value, text) for dimension, own, value, texts in READ for text in texts.split("; ")],
)
def test_read(dimension, own, value, text):
    assert measured(text, (), dimension, own).value == value


@pytest.mark.parametrize(
    ("dimension", "own", "text", "words"),
    [
        (units.INTENSITY, {}, "-2 k/ft", '"k/ft" cannot be converted.*force = "kip"'),
        (units.FORCE, {}, "10 k", r'two ways.*add units.*"10\*k"'),
        (units.FORCE, SI, "10 k", "kips or kN"),
        (units.FORCE, US, "5 T", "tonnes .* or tons"),
        (units.FORCE, US, "5 tons", "2000 lb, 2240 lb or 1000 kgf"),
        (units.FORCE, US, "2 k/ft", "k/ft is a force per length, where a force"),
        (units.INTENSITY, US, "2 k", "k is kips, which does not fit"),
        (units.MOMENT, US, "20 k'", "k is kips, which does not fit"),
        (units.FORCE, SI, "10*kN", 'as in "2 kN".*list kN'),
        (units.INTENSITY, US, "-(2 k/ft)", "k/ft can be read two ways"),
        (units.FORCE, SI, "5 kipss", "write kips"),
        (units.STRESS, SI, "5 TN/m2", "TN may be 2000 lb"),
        (units.STRESS, SI, "210,000 MPa", "210000 or 210.000"),
        (units.STRESS, US, "30x106 psi", r"30\*106.*30x10\^6"),
        (units.STRESS, SI, "2.10^6 kg/cm2", r"2e6 .* 2.1\^6"),
        (units.SECOND_MOMENT, SI, "8.10⁻⁴ m4", "8e-4"),
        (units.INTENSITY, SI, "0 to -10", r"qy = \[0, -10\]"),
        (units.FORCE, SI, "-10 sin30", r"sin\(30°\)"),
        (units.EXPANSION, SI, "12e-6 /C", "Write /°C"),
        (units.LENGTH, US, "3 yd", "yd is not a unit that is converted"),
        (units.TEMPERATURE, SI, "20 C", "Write °C"),
    ],
)
def test_refused(dimension, own, text, words):
    with pytest.raises(sd.ModelError, match=words):
        measured(text, (), dimension, own)


@pytest.mark.parametrize(
    ("dimension", "own", "names", "text", "formula"),
    [
        (units.FORCE, US, ["k"], "2 k", "2*k"),
        (units.INTENSITY, US, ["k", "ft"], "2 k/ft", "2*k/ft"),
        (units.FORCE, SI, ["k", "g"], "2 kg", "2*g*k"),
        (units.STRESS, US, ["x10"], "3x10^2", "3*x10**2"),
        (units.INTENSITY, SI, [], "2 k", "2*k"),
        (units.INTENSITY, SI, [], "2 k kN/m", "2*k"),
        (units.TEMPERATURE, SI, [], "2 T", "2*T"),
        (units.MOMENT, SI, [], "2 M", "2*M"),
        (units.FORCE, SI, [], "2 T1", "2*T1"),
        (units.FORCE, {}, [], "2T", "2*T"),
        (units.FORCE, SI, [], "2*Pa", "2*Pa"),
        (units.LENGTH, US, [], "0.5 Lb", "Lb/2"),
        (units.FORCE, {}, [], "2 exp*atan", "2*atan*exp"),
    ],
)
def test_a_symbol_stays_a_symbol(dimension, own, names, text, formula):
    assert str(measured(text, names, dimension, own).value) == formula


def test_a_beam_in_kips_and_feet():
    """qL²/12 = 2 × 12.5²/12, in a model whose unit of force is itself written k."""
    frame = sd.beam(["12'-6\""], "fixed fixed", q="2 k/ft", units={"force": "k", "length": "ft"})
    assert sd.solve(frame)["M_BA"] == Rational(625, 24)


def test_a_word_cannot_be_a_unit_here_and_a_symbol_there():
    frame = sd.beam(10, "fixed free", units=US)
    frame.support("B", springs={"y": "k"})
    frame.load("B", fy="-2 k")
    with pytest.raises(sd.ModelError, match="k is a unit there and a symbol elsewhere"):
        sd.solve(frame)


def test_a_mass_is_a_weight_with_a_note_in_each_language():
    solution = sd.solve(sd.beam(6, q="2 T/m", units=SI))
    assert solution.reaction("A", "fy") == 6 * G
    assert solution.notes == ("T is taken as a force: 1 T is 9.80665 kN.",)
    assert "1 T vaut 9,80665 kN" in repr(sd.worked(solution, lang="fr"))


def test_an_angle_stays_one_when_values_are_put_in(tmp_path):
    """A roller on a slope of 45° pushes as much sideways as up."""
    frame = sd.beam(4, "pinned free", q=1, EI=1)
    frame.support("B", type="roller", angle="atan(h/L)")
    frame.subs(h=2, L=2).save(tmp_path / "saved.toml")
    for solution in (sd.solve(frame).subs(h=2, L=2), sd.solve(sd.load(tmp_path / "saved.toml"))):
        assert solution.reaction("B", "fx") == -2
    frame.support("B", type="roller", angle=sympy.atan(Rational(3, 4)))
    assert sd.solve(frame).reaction("B", "fx") == Rational(-3, 2)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda frame: frame.nodes(B=("4*cos(30)", 0)), r"cos\(30°\)"),
        (lambda frame: frame.support("B", type="roller", angle="pi/6"), "pi/6 rad"),
        (lambda frame: frame.load("AB", qy="-w*x/4"), 'along = "x"'),
        (lambda frame: frame.bars("AB", EI="EI*(1 + x)"), 'along = "x"'),
        (lambda frame: frame.load("AB", qy="-2 T"), "T in .* is no unit that fits"),
        (lambda frame: frame.load("AB", fy="-5 Mp", at=1), "Mp in .* is taken as a symbol"),
        (lambda frame: frame.load("AB", fy="-1.500 kg", at=1), "write 1500"),
        (lambda frame: frame.nodes(B=("12-6", 0)), "a difference, 6"),
        (lambda frame: frame.load("AB", fy=1, at="L/2"), "neither a node nor the bar's length"),
        (lambda frame: frame.load("AB", fy=1, at="midspan"), "midspan is taken as a symbol"),
        (
            lambda frame: (frame.nodes(C=(5, 0)), frame.bars("BC", EI=1), frame.support("B", type="hinge")),
            "stay joined",
        ),
    ],
)
def test_warnings(change, words):
    frame = sd.beam(4, units=SI)
    change(frame)
    with pytest.warns(sd.ModelWarning, match=words):
        sd.solve(frame)


def test_an_x_that_is_a_position_or_is_declared_draws_no_warning():
    frame, declared = sd.beam("L"), sd.beam(4, q="x", symbols={"x": 2})
    frame.load("AB", fy="-P", at="x")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert str(sd.solve(frame).reaction("B", "fy")) == "P*x/L"
        assert str(sd.solve(declared).reaction("B", "fy")) == "2*x"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("loads = [{ udl = 3 }]", 'Give node = "B" or bar = "BC"'),
        ('loads = [{ bar = "AB", w = 3 }]', "such as qy = -5"),
        ("defaults = { hinges = true }", r'hinges = \["B"\]'),
        ("defaults = { stiffness = 3 }", "A bar takes nodes; EI"),
        ('along = "x"', r"under \[defaults\]"),
    ],
)
def test_a_message_is_short_and_names_the_remedy(text, words):
    with pytest.raises(sd.ModelError, match=words) as refusal:
        sd.loads(f'{text}\nnodes = {{ A = [0, 0], B = [4, 0] }}\nbars.AB = {{ nodes = ["A", "B"], EI = 1 }}')
    assert len(str(refusal.value)) < 200


def test_an_end_has_its_article():
    with pytest.raises(sd.ModelError, match="an end is given by its name"):
        sd.loads('nodes = { A = [0, 0], B = [4, 0] }\nbars.AB = { nodes = ["A", "B"], EI = 1, hinges = [1.5] }')


def test_usual_symbols_draw_no_warning_beside_units():
    frame = sd.portal(6, 4, EI_beam="2 EI", EI_column="3EI", q="2 q", H="3 P", units=SI)
    frame.load("A", dy="-2 delta")
    frame.support("D", type="pinned", springs={"rz": "2 k"})
    assert not sd.solve(frame).notes


def test_an_inch_mark_that_ends_the_quotes():
    with pytest.raises(sd.ModelError, match="line 1: the mark for inches"):
        sd.loads("""nodes = { A = [0, 0], B = ["6'-3"", 0] }""")


def test_peak_moments_need_no_value_of_EI():
    assert "AB   2 from A  M = 6" in repr(sd.solve(sd.beam(4, q=3)))
