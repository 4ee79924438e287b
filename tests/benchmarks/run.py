"""Us and the peers side by side, with a check that the answers agree: `python tests/benchmarks/run.py`.

It needs the `benchmark` extra, runs on Linux and macOS, and takes a few minutes. Each time is the best of five runs,
or one run where that takes over five seconds.
"""

import json
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from oddities import ODDITIES

JOBS = Path(__file__).with_name("jobs.py")
ROOTS = Path(__file__).with_name("roots")  # textbook frames whose closed forms have square roots
COMMAND = ("-m", "slopedeflect")
REPEATS = 200
# As installed, Python keeps its compiled modules; a setting that forbids this would time the compiler.
ENVIRONMENT = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}


def python(*arguments):
    return subprocess.run(
        [sys.executable, *map(str, arguments)], capture_output=True, text=True, check=True, env=ENVIRONMENT
    ).stdout


def best(measure):
    runs = [measure()]
    runs += [measure() for _ in range(4 if runs[0]["seconds"] < 5 else 0)]
    return min(runs, key=lambda run: run["seconds"])


def job(*arguments):
    return best(lambda: json.loads(python(JOBS, *arguments)))


def once(folder, *arguments):
    """The time of a command, and the memory of the largest process that it had."""
    command = [sys.executable, *(str(argument).replace("FOLDER", folder) for argument in arguments)]
    start = time.perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env=ENVIRONMENT)
    _, child.returncode, usage = os.wait4(child.pid, 0)
    if child.returncode:
        raise SystemExit(f"This failed: {' '.join(command)}")
    return {"seconds": time.perf_counter() - start, "peak": usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)}


def process(*arguments):
    def measure():
        with tempfile.TemporaryDirectory() as folder:
            return once(folder, *arguments)

    return best(measure)


def cold_sympy():
    return min((process("-c", "import sympy") for _ in range(2)), key=lambda run: run["seconds"])


def agree(first, *others, tolerance=1e-8):
    for other in others:
        if not math.isclose(first["sway"], other["sway"], rel_tol=tolerance):
            raise SystemExit(f"The answers differ: {first['sway']} and {other['sway']}")


def seconds(run):
    return f"{run['seconds']:.3g} s" if run["seconds"] >= 0.01 else f"{run['seconds'] * 1000:.3g} ms"


def row(work, ours, beside, ratio, met):
    print(f"| {work} | {ours} | {beside} | {ratio} | {'yes' if met else 'NO'} |", flush=True)


def faster(work, ours, name, theirs, target):
    ratio = theirs["seconds"] / ours["seconds"]
    row(work, seconds(ours), f"{name}, {seconds(theirs)}", f"{ratio:.1f}× faster (target {target}×)", ratio >= target)


def within(work, ours, name, theirs, target):
    ratio = ours["seconds"] / theirs["seconds"]
    row(
        work,
        seconds(ours),
        f"{name}, {seconds(theirs)}",
        f"{ratio:.{2 if target < 1 else 1}f}× the time (limit {target}×)",
        ratio <= target,
    )


def closed_forms():
    for size, peer, name, target in (
        ((2, 2), "sympy_solve", "`sympy.solve`", 12),
        ((5, 3), "domain_matrix", "`DomainMatrix`", 10),
    ):
        ours, theirs = job("closed_form", *size), job(peer, *size)
        agree(ours, theirs)
        faster(f"Closed form, {size[0]} × {size[1]}, six symbols", ours, name, theirs, target)
    for name, size, symbols in (("closed_form", (10, 3), "six"), ("many_symbols", (3, 2), "nine")):
        ours = job(name, *size)
        agree(ours, job("numeric", *size, 0))
        memory = f"{ours['peak'] / 1e6:.0f} MB (limit 2 GB)"
        row(f"Closed form, {size[0]} × {size[1]}, {symbols} symbols", seconds(ours), "", memory, ours["peak"] < 2e9)


def numbers():
    ours, peers = job("numeric", 30, 16), {"Pynite": job("pynite", 30, 16), "anaStruct": job("anastruct", 30, 16)}
    agree(ours, *peers.values(), tolerance=1e-5)  # anaStruct keeps its coordinates in single precision
    for (name, theirs), target in zip(peers.items(), (50, 10)):
        faster("Numbers, 30 × 16 (990 bars), with EA", ours, name, theirs, target)
    for number, oddity in enumerate(ODDITIES):
        within(f"The same with {oddity}", job("numeric", 30, 16, 1, number), "the plain frame", ours, 1.5)
    within("The same, inextensible", job("numeric", 30, 16, 0), "with EA", ours, 3)
    large = job("numeric", 300, 16)
    within("Numbers, 300 × 16 (9,900 bars)", large, "990 bars", ours, 15)
    ratio = large["added"] / ours["added"]
    added = [f"{run['added'] / 1e6:.0f} MB" for run in (large, ours)]
    row(
        "The same, memory added", added[0], f"990 bars, {added[1]}", f"{ratio:.1f}× the memory (limit 15×)", ratio <= 15
    )


def sliders():
    runs = [job("evaluate", REPEATS), job("evaluate", 100_000, 1), job("anastruct_portals", REPEATS)]
    agree(*runs, tolerance=1e-5)
    one, many, theirs = ({"seconds": run["seconds"] / count} for run, count in zip(runs, (REPEATS, 100_000, REPEATS)))
    faster("A solved portal, evaluated again", one, "anaStruct", theirs, 10)
    faster("The same, per value of an array of 100,000", many, "anaStruct", theirs, 10)
    moved = {"seconds": job("slider", 10)["seconds"] / 10}
    row("A slider redraws a portal", seconds(moved), "", "limit 0.1 s", moved["seconds"] < 0.1)


def marking():
    start = cold_sympy()
    for is_final, work in enumerate(("Marking a wrong script for two storeys", "The same, from its end moments alone")):
        ours = job("marking", is_final)
        if ours["sway"] != "I":
            raise SystemExit(f"The slip is in sway I, and not in {ours['sway']}")
        ratio = f"{ours['seconds'] / start['seconds']:.1f}× the time (limit 1 s)"
        row(work, seconds(ours), f"`import sympy`, {seconds(start)}", ratio, ours["seconds"] < 1)


def worst():
    for what, work in enumerate(("An influence line", "A train's envelope", "A patterned envelope")):
        ours, theirs = job("worst", what), job("pycba_worst", what)
        agree(ours, theirs, tolerance=2e-3)  # PyCBA samples, and so falls just short of a peak
        faster(f"{work}, five spans", ours, "PyCBA" + ", seven patterns" * (what == 2), theirs, 10)
        if what == 2:
            faster("The same", ours, "PyCBA, all 32 patterns", job("pycba_worst", 3), 10)
        within("The same, 50 spans", job("worst", what, 10), "five spans", ours, 15)


def documents():
    start = cold_sympy()
    within("`solve symbolic-portal`", process(*COMMAND, "solve", "symbolic-portal"), "`import sympy`", start, 2)
    models = [("leaning-portal", 4), ("symbolic-gable", 5), *((path, 5) for path in sorted(ROOTS.glob("*.toml")))]
    for model, limit in models:
        report = process(*COMMAND, "report", model, "--out", "FOLDER/a.pdf")
        within(f"A PDF of `{Path(model).stem}`", report, "`import sympy`", start, limit)


def sets():
    def make(count, *options):
        return *COMMAND, "exercises", "sway-portal", "--count", count, "--out", "FOLDER/set", *options

    start, few, forty = cold_sympy(), process(*make(20)), process(*make(40))
    within("40 variants with solutions", forty, "`import sympy`", start, 20)
    with tempfile.TemporaryDirectory() as folder:
        many = once(folder, *make(200))
        late = once(folder, *COMMAND, "exercises", "--add", "--count", 1, "--out", "FOLDER/set")
    within("200 variants with solutions", many, "20 variants", few, 12)
    memory = [f"{run['peak'] / 1e6:.0f} MB" for run in (many, few)]
    row("The same, the largest process", memory[0], f"20 variants, {memory[1]}", "limit 600 MB", many["peak"] < 6e8)
    within("`--add` of one student to those", late, "the 200", many, 0.1)


if __name__ == "__main__":
    print("| Work | Ours | Beside | Ratio | Met |\n|---|--:|---|---|---|")
    for part in (closed_forms, numbers, sliders, marking, worst, documents, sets):
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part()
