"""Use the browser site as a student would, in a real browser.

PYODIDE names an unpacked Pyodide release, or is "download" for the site's default. BROWSER_NAME is
"chromium" or "firefox". A Chromium on the PATH is used before Playwright's own.
"""

import json
import os
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

PYODIDE = os.environ.get("PYODIDE", "")
BROWSER = os.environ.get("BROWSER_NAME", "chromium")
PATIENCE = 300_000  # in ms; only a site that hangs uses it up
LESSON = "01_lesson1_finding_a_pole"

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(
        not PYODIDE, reason='no browser test: set PYODIDE to a Pyodide folder, or to "download"'
    ),
]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The address of a fresh site. It lies below the server's top, as on GitHub Pages."""
    import lite

    top = tmp_path_factory.mktemp("server")
    lite.build(top / "course", None if PYODIDE == "download" else lite.pyodide_folder(PYODIDE))
    handler = partial(SimpleHTTPRequestHandler, directory=top)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/course/"
        server.shutdown()


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        program = shutil.which("chromium") if BROWSER == "chromium" else None
        yield getattr(playwright, BROWSER).launch(executable_path=program)


@pytest.fixture
def visit(browser, site):
    """Return a function that opens a notebook in a new tab of one student's browser."""
    with browser.new_context() as student:
        student.set_default_timeout(PATIENCE / 4)

        def visit(name=None, page="notebooks"):
            tab = student.new_page()
            tab.goto(f"{site}{page}/index.html?path=notebooks/{name}.ipynb" if name else site)
            return tab

        yield visit


def state(tab, *wanted):
    """Wait until the bar is in one of the `wanted` states, and return that state."""
    bar = ", ".join(f"#run-bar[data-state={each}]" for each in wanted)
    return tab.wait_for_selector(bar, timeout=PATIENCE).get_attribute("data-state")


def run_all(tab):
    tab.locator("#run-bar button").click()
    return state(tab, "done", "stopped")


def cell(tab, text):
    return tab.locator(".jp-CodeCell", has_text=text).first


def retype(tab, old, new):
    """Replace the line `old` of a cell, from the keyboard."""
    tab.locator(".jp-CodeCell .cm-line", has_text=old).first.click()
    tab.keyboard.press("End")
    tab.keyboard.press("Shift+Home")
    tab.keyboard.insert_text(new)


def wait_until_saved(tab):
    tab.wait_for_function("!jupyterapp.shell.currentWidget.context.model.dirty")


def test_two_notebooks_that_start_together_both_run(visit):
    start = visit()
    start.get_by_text("Run", exact=True).click()
    start.get_by_text("Run All Cells", exact=True).click()
    with start.context.expect_page() as opened:
        start.locator(f"a[href*='{LESSON}']").first.click()
    lesson = opened.value
    lesson.locator(".jp-OutputArea img").first.wait_for()
    stored = lesson.locator(".jp-OutputArea img").count()
    lesson.locator("#run-bar button").click()
    assert LESSON in lesson.url
    assert lesson.locator(".jp-OutputArea img").count() >= stored - 1 > 5  # one may be running

    assert state(start, "done", "stopped") == state(lesson, "done", "stopped") == "done"
    lesson.locator(".widget-slider").first.wait_for()
    title = lesson.locator(".jp-Notebook h1").bounding_box()
    assert 0 < title["y"] < lesson.viewport_size["height"]  # the page has not moved


def test_an_exercise_is_checked_and_its_answer_survives_a_reload(visit):
    tab = visit("03_lesson3_several_poles")
    assert run_all(tab) == "done"
    for old, new, verdict in (
        ("m4 = ...", "m4 = 96", "Not yet."),
        ("m4 = 96", "m4 = 97", "Correct."),
    ):
        retype(tab, old, new)
        tab.keyboard.press("Control+Enter")
        cell(tab, new).get_by_text(verdict).wait_for()
    wait_until_saved(tab)

    tab.reload()
    state(tab, "fresh")
    assert "Correct." in cell(tab, "m4 = 97").inner_text()
    assert "Run all" in tab.locator("#run-bar span").inner_text()
    assert tab.get_by_text("Loading widget").count() == 0
    cell(tab, "m4 = 97").locator(".cm-line").first.click()
    tab.keyboard.press("Control+Enter")
    cell(tab, "m4 = 97").get_by_text("press Run all").wait_for()


def test_a_link_to_a_lesson_opens_with_a_middle_click(visit):
    start = visit()
    state(start, "loading", "fresh")
    with start.context.expect_page() as opened:
        start.locator(f"a[href*='{LESSON}']").first.click(button="middle")
    opened.value.locator(".jp-Notebook h1", has_text="Lesson 1").wait_for()


def test_a_reload_ends_a_cell_that_never_would(visit):
    tab = visit("00_start_here")
    assert run_all(tab) == "done"
    retype(tab, "x = np.arange(61)", "while True: pass")
    tab.keyboard.press("Control+Enter")
    retype(tab, "while True: pass", "x = np.arange(61) + 0.5")
    wait_until_saved(tab)
    tab.reload()
    assert run_all(tab) == "done"


def test_a_second_tab_on_one_notebook_cannot_overwrite_the_first(visit):
    first = visit("00_start_here")
    state(first, "loading", "fresh")
    second = visit("00_start_here")
    assert state(second, "twice") == "twice"
    retype(first, "x = np.arange(61)", "x = 'from the first tab'")
    wait_until_saved(first)
    retype(second, "x = np.arange(61)", "x = 'from the second tab'")
    second.keyboard.press("Control+s")
    first.close()
    second.get_by_text("from the first tab").wait_for()  # it takes over, with what was saved


def test_a_missing_file_gets_one_line_and_an_uploaded_one_is_read(visit, tmp_path):
    tab = visit("your_data", page="lab")  # the form of address that earlier releases had
    retype(tab, 'path = ""', 'path = "mine.csv"')
    assert run_all(tab) == "stopped"
    error = tab.locator("[data-mime-type='application/vnd.jupyter.stderr']")
    (line,) = error.inner_text().strip().splitlines()
    assert "mine.csv" in line and "Upload" in line
    assert 0 < error.bounding_box()["y"] < tab.viewport_size["height"]
    assert tab.get_by_text("The samples confirm").count() == 0  # the example's verdict is gone

    values = {x / 2: 1 / (x / 2 + 2) / (x / 2 - 7.25 - 0.5j) for x in range(1, 41)}
    rows = [f"{x},{value.real:.10f},{value.imag:.10f}" for x, value in values.items()]
    (tmp_path / "mine.csv").write_text("\n".join(["x,re,im", *rows]))
    with tab.context.expect_page() as opened:
        tab.get_by_role("link", name="Files", exact=True).click()
    files = opened.value
    files.get_by_text("your_data.ipynb").wait_for()
    with files.expect_file_chooser() as chooser:
        files.get_by_text("Upload", exact=True).click()
    chooser.value.set_files(tmp_path / "mine.csv")
    files.get_by_text("mine.csv").wait_for()
    assert run_all(tab) == "done"
    assert "7.250+0.500j: found again" in tab.locator(".jp-Notebook").inner_text()


def test_a_rerun_figure_is_shown_whole_and_can_be_downloaded(visit):
    tab = visit("fig4_f2_recovery")
    assert run_all(tab) == "done"  # so the next run must overwrite its files
    retype(tab, "pole = 6.2 + 0.15j", "pole = 4.7 + 0.8j")
    assert run_all(tab) == "done"
    assert tab.get_by_alt_text("fig4_f2_recovery.png").evaluate("it => it.naturalWidth") > 1000
    with tab.expect_download() as download:
        tab.get_by_role("link", name="fig4_f2_recovery.json").click()
    numbers = json.loads(download.value.path().read_text())
    assert numbers["Re z_p"] == pytest.approx(4.7, abs=1e-4)
