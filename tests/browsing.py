"""Using the site as a student does, in headless Chromium. For the tests and the benchmark."""

import os
import shutil
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from importlib.util import find_spec
from pathlib import Path

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
RUNTIME = Path(os.environ.get("SLOPEDEFLECT_RUNTIME") or Path(__file__).parents[1] / "build" / "runtime")
PHONE = {"viewport": {"width": 390, "height": 780}, "has_touch": True}
PATIENCE = 60_000  # milliseconds


def lack():
    """Why no browser can be driven here, if none can."""
    if not CHROMIUM:
        return "the web page is not tried in a browser: Chromium is not installed"
    if not find_spec("playwright"):
        return 'the web page is not tried in a browser: run pip install -e ".[browser]"'
    if not (RUNTIME / "pyodide.mjs").exists():
        return "the web page is not tried in a browser: run python tests/web/fetch_runtime.py build/runtime"
    return ""


class Handler(SimpleHTTPRequestHandler):
    def do_GET(self):
        if any(part in self.path for part in self.server.failing):
            return self.send_error(503)
        return super().do_GET()

    def copyfile(self, source, destination):
        self.server.sent.append((self.path, destination.write(source.read())))

    def log_message(self, *_):
        pass


@contextmanager
def serving(folder):
    """The server notes what it `sent`, and refuses any address that holds a part listed in `failing`."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder)) as server:
        server.sent, server.failing, server.address = [], [], f"http://127.0.0.1:{server.server_port}/"
        server.handle_error = lambda *_: None  # a browser may hang up at any time
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


class Student:
    """One tab. `errors` has what its scripts threw, and `asked` every address that was requested."""

    def __init__(self, context, address):
        self.page, self.errors, self.asked = context.new_page(), [], []
        self.page.set_default_timeout(PATIENCE)
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        context.on("request", lambda request: self.asked.append(request.url))
        self.page.goto(address)
        self.page.wait_for_selector("#tools label")

    def pixel(self, x, y):
        self.page.locator("#board").scroll_into_view_if_needed()
        across, down = self.page.evaluate("async (at) => (await import('./view.js')).onBoard(at)", [x, y])
        box = self.page.locator("#board").bounding_box()
        return box["x"] + across, box["y"] + down

    def tap(self, *points):
        for point in points:
            self.page.mouse.click(*self.pixel(*point))

    def take(self, *tools):
        for tool in tools:
            self.page.locator("#editing").get_by_text(tool).first.click()

    def enter(self, label, value):
        field = self.page.locator("#inspector").get_by_label(label, exact=True)
        field.fill(value)
        field.press("Enter")

    def show(self, tab):
        self.page.click(f"#tab-{tab} + span")
        self.wait()

    def write(self, model):
        self.page.click("#tab-file + span")
        self.page.fill("#text", model)

    def wait(self):
        self.page.wait_for_selector("#panels[aria-busy=false]", state="attached")

    def model(self):
        return self.page.input_value("#text")

    def draw_portal(self):
        """Fixed feet, 6 m by 4 m, with 10 kN/m on the beam and 20 kN sideways."""
        self.tap((0, 0), (0, 4), (6, 4), (6, 0))
        self.take("Support", "Fixed")
        self.tap((0, 0), (6, 0))
        self.take("Load", "Spread")
        self.tap((3, 4))
        self.take("Force →")
        self.tap((0, 4))
