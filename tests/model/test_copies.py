"""Tables that are written alike are read once. Each copy must still be what reading it alone would give."""

import copy
import pickle

import pytest
from catalogue import from_tables
from random_frames import random_tables

import slopedeflect as sd
from slopedeflect.frame import model_of
from slopedeflect.reading import model as reading
from slopedeflect.reading import placing

NODES = {"A": [0, 0], "B": [4, 0], "C": [10, 0], "D": [10, 3], "AB": [0, 3]}


def tables(loads=(), **bars):
    ends = {"AB": ["A", "B"], "BC": ["B", "C"], "CD": ["C", "D"], "post": ["A", "AB"]}
    bars = {name: {"nodes": nodes, "EI": 1, **bars.get(name, {})} for name, nodes in ends.items()}
    return {"nodes": NODES, "supports": {"A": "fixed", "C": "fixed"}, "bars": bars, "loads": list(loads)}


def read(given, folder):
    try:
        model = model_of(from_tables(given, folder))
    except sd.ModelError as error:
        return str(error)
    return dict(model.bars), [(load.number, load) for load in model.loads], model.notes, model.doubts


def repeated(seed):
    given = random_tables(seed, space=bool(seed % 2))
    first = {key: value for key, value in next(iter(given["bars"].values())).items() if key != "nodes"}
    given["bars"] = {name: {"nodes": bar["nodes"], **first} for name, bar in given["bars"].items()}
    places = {"bar": given["bars"], "node": given["nodes"]}
    given["loads"] = [x | {key: place} for x in given["loads"] for key in places if key in x for place in places[key]]
    return given


@pytest.mark.parametrize(
    "given",
    [
        tables(BC={"EI": True}),
        tables(AB={"truss": True}, BC={"truss": 1}),
        tables(BC={"truss": True}, CD={"truss": True}),
        tables(AB={"hinges": ["B"]}, BC={"hinges": ["B"]}, CD={"hinges": ["B"]}),
        tables(AB={"hinges": ["B"]}, BC={"hinges": ["B"]}),
        tables(BC={"nodes": ["B", "B"]}, CD={"nodes": ["C", "Z"]}),
        tables(BC={"nodes": "BC"}, CD={"nodes": ["C", "D", "A"]}),
        tables([{"node": "AB", "fy": 1}, {"bar": "AB", "fy": 1}]),
        tables([{"bar": "AB", "fy": 1, "at": 2}, {"node": "AB", "fy": 1, "at": 2}]),
        tables([{"bar": "BC", "fy": 1, "at": 5}, {"bar": "AB", "fy": 1, "at": 5}]),
        tables([{"bar": "AB", "qy": [1, 2]}, {"bar": "CB", "qy": [1, 2]}, {"bar": "BC", "qy": [2, 1]}]),
        tables([{"bar": ["AB", "BC"], "qy": 1, "fy": 2, "at": 1}, {"bar": "CD", "qy": 1, "fy": 2, "at": 1}]),
        tables([{"bar": "AB", "qy": [0, 1, 0]}, {"bar": "BC", "qy": [0, 1, 0]}]),
        tables([{"bar": "AB", "qy": "x"}, {"bar": "BC", "qy": "x"}], BC={"along": "x"}),
        tables([{"node": "A", "dy": 1}, {"node": "B", "dy": 1}]),
        tables([{"node": "B", "fy": 1}, {"node": "D", "fy": 1, "case": "live"}, {"node": "Z", "fy": 1}]),
        *map(repeated, range(12)),
    ],
)
def test_reading_once_gives_what_reading_each_does(given, tmp_path, monkeypatch):
    found = read(given, tmp_path)
    for module in (reading, placing):
        monkeypatch.setattr(module, "likenesses", lambda entries, *_: range(len(entries)))
    monkeypatch.setattr(placing, "is_same_anywhere", lambda entry: False)
    assert found == read(given, tmp_path)


def test_a_model_can_be_copied_and_sent_to_another_process():
    model = model_of(sd.building([6, 6], [3, 3], q=10, H=5))
    assert pickle.loads(pickle.dumps(model)) == copy.deepcopy(model) == model
