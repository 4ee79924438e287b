"""One odd thing in a building of many bars."""

import tomllib

BEAM, SPAN_LOAD = "B3C3", {"bar": "B3C3", "qy": "-x^2/4", "along": "x"}


def strut(tables):
    tables["nodes"]["pin"], tables["supports"]["pin"] = [-3, 0], "pinned"
    tables["bars"]["strut"] = {"nodes": ["pin", "A1"], "truss": True}


ODDITIES = {
    "a haunched bar": lambda t: t["bars"][BEAM].update(haunch=[[0, 2], [1.5, 1]]),
    "a stepped bar": lambda t: t["bars"][BEAM].update(EI_steps=[[2, 6e4]]),
    "a rigid bar": lambda t: t["bars"][BEAM].update(EI="rigid"),
    "a rigid bar between supports": lambda t: t["bars"].update(sill={"nodes": ["A0", "B0"], "EI": "rigid"}),
    "a shear release": lambda t: t["bars"][BEAM].update(releases={"B3": ["V"]}),
    "a load in a formula": lambda t: t["loads"].append(SPAN_LOAD),
    "a redundant brace": lambda t: t["bars"].update(tie={"nodes": ["A0", "B0"], "truss": True, "EA": "rigid"}),
    "a strut to a pin": strut,
    "the user's own sway": lambda t: t.update(sways=["A1:x"]),
}


def all_unlike(tables):
    for i, bar in enumerate(tables["bars"].values()):
        bar["EI"] += i
    for i, load in enumerate(tables["loads"]):
        load["qy" if "bar" in load else "fx"] += i / 1000


def with_change(frame, change):
    import tomli_w

    import slopedeflect as sd

    tables = tomllib.loads(repr(frame))
    change(tables)
    odd = sd.loads(tomli_w.dumps(tables))
    odd.defaults()  # a change, after which the model is read again, as that of the plain frame is
    return odd
