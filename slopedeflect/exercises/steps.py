"""The steps of a hand calculation in their order, by the keys that the worked solution gives them."""

STEPS = (
    "unknowns",
    "overhangs",
    "stiffness",
    "fixed_end",
    "chords",
    "bar_equations",
    "joints",
    "sways",
    "solution",
    "end_moments",
    "recovered",
    "forces",
)
