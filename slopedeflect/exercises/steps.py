"""The steps of a hand calculation in their order, by the keys that the worked solution gives them."""

STEPS = (
    "unknowns",
    "overhangs",
    "stiffness",
    "factors",
    "spans",
    "fixed_end",
    "load_terms",
    "chords",
    "held",
    "swayed",
    "holding",
    "correction",
    "three_moments",
    "bar_equations",
    "joints",
    "sways",
    "solution",
    "end_moments",
    "recovered",
    "forces",
)
