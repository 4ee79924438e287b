"""One odd thing in a building of many bars."""

import tomllib

BEAM, SPAN_LOAD = "B3C3", {"bar": "B3C3", "qy": "-x^2/4", "along": "x"}
ODDITIES = {
    "a haunched bar": lambda t: t["bars"][BEAM].update(haunch=[[0, 2], [1.5, 1]]),
    "a stepped bar": lambda t: t["bars"][BEAM].update(EI_steps=[[2, 6e4]]),
    "a rigid bar": lambda t: t["bars"][BEAM].update(EI="rigid"),
    "a shear release": lambda t: t["bars"][BEAM].update(releases={"B3": ["V"]}),
    "a load in a formula": lambda t: t["loads"].append(SPAN_LOAD),
    "a redundant brace": lambda t: t["bars"].update(tie={"nodes": ["A0", "B0"], "truss": True, "EA": "rigid"}),
    "the user's own sway": lambda t: t.update(sways=["A1:x"]),
}


def with_oddity(frame, name):
    import tomli_w

    import slopedeflect as sd

    tables = tomllib.loads(repr(frame))
    ODDITIES[name](tables)
    odd = sd.loads(tomli_w.dumps(tables))
    odd.defaults()  # a change, after which the model is read again, as that of the plain frame is
    return odd
