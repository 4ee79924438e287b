"""What an answer says about itself. A note is data, so that a worked solution can say it in any language."""

from typing import NamedTuple

ENGLISH = {
    "order": "Along {bar} the closed form assumes {order}.",
    "positive": "The closed form assumes {order}.",
    "equal_EA": "Statics leaves the axial forces of {bars} open. They are the limit for equal EA.",
    "equal_EI": "Statics leaves the moments of the rigid bars {bars} open. They are the limit for equal stiffness.",
    "gamma": "The torsion constant of a rectangle is γhb³, with γ from Saint-Venant's series rounded to eight digits.",
    "nearly_collinear": (
        "The bars near {bar} are almost, but not exactly, in line. As they keep their length, the kink acts as a "
        "support and the axial forces are very large. Put the nodes exactly in line, write a support's slope as "
        "atan(3/4), or give the bars EA."
    ),
    "empty_load": "A load on {bar} starts and ends at the same point, so it plays no part.",
    "quadrature": "Some integrals have no simple closed form. They were found by quadrature, to 15 digits.",
    "weight": "{unit} is taken as a force: 1 {unit} is {force}.",
    "other_end": "{name} is the bar {bar} named from its other end, so that load’s distances count from {node}.",
    "other_case": "{name} is taken as the bar {bar}. Distances count from {node}.",
    "split": "The bar {bar} is joined to {nodes}, where it is supported or loaded. Its pieces are {pieces}.",
    "square": "The guide at {node} is taken as exactly at right angles to its bar.",
    "steadied": (
        "No support holds the beam along {axis}, and no load acts that way. "
        "Movements along {axis} are counted from {node}."
    ),
    "idle_EA": "Nothing acts along the beam, so it has no axial force, and its EA plays no part.",
    "case": "These are the loads of the case {name}.",
    "combination": "The loads are those of {name}, with their factors: {terms}.",
    "solved_again": "The closed form does not hold for these values, so the frame was solved again.",
}


class Note(NamedTuple):
    key: str
    words: tuple[tuple[str, str], ...] = ()

    def __str__(self) -> str:
        return ENGLISH[self.key].format(**dict(self.words))


def note(key: str, **words: object) -> Note:
    return Note(key, tuple((name, str(word)) for name, word in words.items()))
