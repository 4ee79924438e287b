"""Us and the peers side by side, with a check that the answers agree: `python tests/benchmarks/run.py`.

It needs the `benchmark` extra, runs on Linux and macOS, and takes 15 minutes. To run only some parts, name them.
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
COMMAND, SYMPY = ("-m", "slopedeflect"), ("-c", "import sympy")
ROUNDS, PATIENCE = 7, 50  # runs of each job, unless they take more than so many seconds in all
REPEATS = 200
UNTIL_PAINTED = """async () => {
  const [{ edit }, panels] = [await import("./store.js"), document.getElementById("panels")];
  const before = performance.now();
  const start = (%s);
  while (panels.ariaBusy !== "false") await new Promise((go) => setTimeout(go, 5));
  await Promise.all([...panels.querySelectorAll("#figures img")].map((image) => image.decode()));
  await new Promise(requestAnimationFrame);
  return performance.now() - start;
}"""
# As installed, Python keeps its compiled modules; a setting that forbids this would time the compiler.
ENVIRONMENT = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}


def python(*arguments):
    return subprocess.run(
        [sys.executable, *map(str, arguments)], capture_output=True, text=True, check=True, env=ENVIRONMENT
    ).stdout


def best(*measures):
    """The best run of each. They take turns, as a shared machine is slow for many seconds at a time."""
    runs = [[measure()] for measure in measures]
    for _ in range(ROUNDS - 1):
        for own, measure in zip(runs, measures):
            own += [measure()] if own[0]["seconds"] * len(own) < PATIENCE else []
    return [min(own, key=lambda run: run["seconds"]) for own in runs]


def job(*arguments):
    return lambda: json.loads(python(JOBS, *arguments))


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

    return measure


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
        ours, theirs = best(job("closed_form", *size), job(peer, *size))
        agree(ours, theirs)
        faster(f"Closed form, {size[0]} × {size[1]}, six symbols", ours, name, theirs, target)
    for name, size, symbols in (("closed_form", (10, 3), "six"), ("many_symbols", (3, 2), "nine")):
        ours = job(name, *size)()
        agree(ours, job("numeric", *size, 0)())
        memory = f"{ours['peak'] / 1e6:.0f} MB (limit 2 GB)"
        row(f"Closed form, {size[0]} × {size[1]}, {symbols} symbols", seconds(ours), "", memory, ours["peak"] < 2e9)


def numbers():
    ours, unlike, *peers = best(*(job(name, 30, 16) for name in ("numeric", "unlike", "pynite", "anastruct")))
    agree(ours, *peers, tolerance=1e-5)  # anaStruct keeps its coordinates in single precision
    for name, theirs, target in zip(("Pynite", "anaStruct"), peers, (50, 10)):
        faster("Numbers, 30 × 16 (990 bars), with EA", ours, name, theirs, target)
    faster("The same, with no two bars or loads alike", unlike, "Pynite", peers[0], 1)
    others = (job("numeric", 30, 16, 0), job("numeric", 300, 16))
    rigid, large, ours, *odd = best(*others, *(job("numeric", 30, 16, 1, i) for i in range(-1, len(ODDITIES))))
    for oddity, run in zip(ODDITIES, odd):
        within(f"The same with {oddity}", run, "the plain frame", ours, 1.5)
    within("The same, inextensible", rigid, "with EA", ours, 3)
    within("Numbers, 300 × 16 (9,900 bars)", large, "990 bars", ours, 15)
    ratio = large["added"] / ours["added"]
    added = [f"{run['added'] / 1e6:.0f} MB" for run in (large, ours)]
    row(
        "The same, memory added", added[0], f"990 bars, {added[1]}", f"{ratio:.1f}× the memory (limit 15×)", ratio <= 15
    )


def sliders():
    *runs, moved = best(
        job("evaluate", REPEATS), job("evaluate", 100_000, 1), job("anastruct_portals", REPEATS), job("slider", 10)
    )
    agree(*runs, tolerance=1e-5)
    one, many, theirs = ({"seconds": run["seconds"] / count} for run, count in zip(runs, (REPEATS, 100_000, REPEATS)))
    faster("A solved portal, evaluated again", one, "anaStruct", theirs, 10)
    faster("The same, per value of an array of 100,000", many, "anaStruct", theirs, 10)
    row(
        "A slider redraws a portal",
        seconds({"seconds": moved["seconds"] / 10}),
        "",
        "limit 0.1 s",
        moved["seconds"] < 1,
    )


def marking():
    start, *runs = best(process(*SYMPY), job("marking", 0), job("marking", 1))
    for ours, work in zip(runs, ("Marking a wrong script for two storeys", "The same, from its end moments alone")):
        if ours["sway"] != "I":
            raise SystemExit(f"The slip is in sway I, and not in {ours['sway']}")
        ratio = f"{ours['seconds'] / start['seconds']:.1f}× the time (limit 1 s)"
        row(work, seconds(ours), f"`import sympy`, {seconds(start)}", ratio, ours["seconds"] < 1)


def worst():
    for what, work in enumerate(("An influence line", "A train's envelope", "A patterned envelope")):
        peers = [job("pycba_worst", each) for each in (what, 3)[: 1 + (what == 2)]]
        ours, long, *theirs = best(job("worst", what), job("worst", what, 10), *peers)
        agree(ours, *theirs, tolerance=2e-3)  # PyCBA samples, and so falls just short of a peak
        faster(f"{work}, five spans", ours, "PyCBA" + ", seven patterns" * (what == 2), theirs[0], 10)
        if what == 2:
            faster("The same", ours, "PyCBA, all 32 patterns", theirs[1], 10)
        within("The same, 50 spans", long, "five spans", ours, 15)


def documents():
    models = {"leaning-portal": 4, "symbolic-gable": 5} | dict.fromkeys(sorted(ROOTS.glob("*.toml")), 5)
    reports = (process(*COMMAND, "report", model, "--out", "FOLDER/a.pdf") for model in models)
    start, solved, *runs = best(process(*SYMPY), process(*COMMAND, "solve", "symbolic-portal"), *reports)
    within("`solve symbolic-portal`", solved, "`import sympy`", start, 2)
    for (model, limit), report in zip(models.items(), runs):
        within(f"A PDF of `{Path(model).stem}`", report, "`import sympy`", start, limit)


def sets():
    def make(count):
        return *COMMAND, "exercises", "sway-portal", "--count", count, "--out", "FOLDER/set"

    start, few, forty = best(process(*SYMPY), process(*make(20)), process(*make(40)))
    within("40 variants with solutions", forty, "`import sympy`", start, 20)
    with tempfile.TemporaryDirectory() as folder:
        many = once(folder, *make(200))
        (late,) = best(lambda: once(folder, *COMMAND, "exercises", "--add", "--count", 1, "--out", "FOLDER/set"))
    within("200 variants with solutions", many, "20 variants", few, 12)
    memory = [f"{run['peak'] / 1e6:.0f} MB" for run in (many, few)]
    row("The same, the largest process", memory[0], f"20 variants, {memory[1]}", "limit 600 MB", many["peak"] < 6e8)
    within("`--add` of one student to those", late, "the 200", many, 0.1)


def page():
    sys.path.append(str(Path(__file__).parents[1]))
    from browsing import PHONE, RUNTIME, Student, chromium, lack, serving

    if lack():
        return print(f"Left out, as {lack()}", file=sys.stderr)

    def timed(student, action):
        """By the page's own clock, from the action to the paint that follows its answer."""
        return {"seconds": student.page.evaluate(UNTIL_PAINTED % action) / 1000}

    def visits():
        with browser.new_context(**PHONE) as context:
            server.sent.clear()
            student = Student(context, server.address)
            student.draw_portal()
            run = timed(student, "0") | {"bytes": sum(size for _, size in server.sent)}
            changes = (f"await edit((tables) => (tables.loads[1].fx = {21 + i})), before" for i in range(9))
            edits = sorted(timed(student, change)["seconds"] for change in changes)
            student.page.wait_for_timeout(4000)  # the page stores what it has compiled
            student.page.reload()
            return run | {"edit": edits[len(edits) // 2], "again": timed(student, "0")["seconds"]}

    with tempfile.TemporaryDirectory() as folder, serving(folder) as server, chromium() as browser:
        build = (sys.executable, *COMMAND, "site", "--out", folder, "--runtime", RUNTIME)
        subprocess.run(build, env=ENVIRONMENT | {"PATH": ""}, capture_output=True, check=True)  # so without Node
        plain = [visits() for _ in range(ROUNDS)]
        python(*build[1:])
        start, *runs = [*best(process(*SYMPY)), *(visits() for _ in range(ROUNDS))]
    for work, key, own, limit in (
        ("The web page's first answer", "seconds", runs, 10),
        ("The same, with nothing compiled ahead", "seconds", plain, 10),
        ("The same, on a later visit", "again", runs, 10),
        ("A portal on the page, after an edit", "edit", runs, 0.5),
    ):
        ours = {"seconds": min(run[key] for run in own)}
        ratio = f"{ours['seconds'] / start['seconds']:.1f}× the time (limit {limit} s)"
        row(work, seconds(ours), f"`import sympy`, {seconds(start)}", ratio, ours["seconds"] <= limit)
    size = runs[0]["bytes"]
    return row("Fetched for the first answer", f"{size / 1e6:.1f} MB", "", "limit 25 MB", size <= 25e6)


if __name__ == "__main__":
    print("| Work | Ours | Beside | Ratio | Met |\n|---|--:|---|---|---|")
    for part in (closed_forms, numbers, sliders, marking, worst, documents, sets, page):
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part()
