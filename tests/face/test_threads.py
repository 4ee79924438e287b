"""Four threads give the same bytes as one. Each run is a fresh interpreter, as a warm cache would hide a race."""

import hashlib
import io
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import slopedeflect as sd


def digests(threads, folder):
    shared = sd.solve(sd.portal(q="q", H="H"))

    def report(suffix):
        sd.worked(shared, detail="brief").save(folder / f"shared{suffix}")

    def own_report(name):
        sd.worked(sd.solve(sd.example("cantilever"))).save(folder / name)

    def picture(what):
        figure, saved = shared.plot(what) if what else shared.frame.plot(), io.BytesIO()
        figure.savefig(saved, format="png")
        (folder / f"saved-{what}").write_bytes(saved.getvalue())
        (folder / f"shown-{what}").write_bytes(figure._repr_png_()[0] if what else shared.frame._repr_png_()[0])

    jobs = [(report, suffix) for suffix in (".pdf", ".html", ".tex", ".md", ".ipynb")]
    jobs += [(own_report, f"{name}.md") for name in "abcd"]  # which all write the same files of figures
    jobs += [(picture, what) for what in ("", "M", "V", "deflection", "reactions")]
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(lambda job: job[0](job[1]), jobs))
    return {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in folder.rglob("*") if path.is_file()}


def test_reports_and_figures(tmp_path):
    def run(threads):
        (folder := tmp_path / str(threads)).mkdir()
        code = "import runpy, sys; runpy.run_path(sys.argv.pop(1), run_name='__main__')"
        command = [sys.executable, "-c", code, __file__, str(threads), str(folder)]
        done = subprocess.run(command, cwd=Path(sd.__file__).parents[1], capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    alone = run(1)
    assert len(alone) > 19
    assert run(4) == alone


if __name__ == "__main__":
    sys.setswitchinterval(1e-4)
    print(json.dumps(digests(int(sys.argv[1]), Path(sys.argv[2]))))
