"""A student's first visit, in real JupyterLab and Chromium."""

import json
import os

import pytest
from browser import command, drag, explorers, find_chromium, new_page, open_chapter, serve, settle

# The pixels, because the address of a widget's picture changes even when the picture does not.
PIXELS = """async image => {
    await image.decode();
    const canvas = new OffscreenCanvas(image.naturalWidth, image.naturalHeight).getContext('2d');
    canvas.drawImage(image, 0, 0);
    const bytes = canvas.getImageData(0, 0, image.naturalWidth, image.naturalHeight).data;
    return {shades: new Set(bytes).size, digest: bytes.reduce((sum, byte) => (sum * 31 + byte) | 0, 0)};
}"""


@pytest.fixture
def page():
    if find_chromium() is None:
        reason = "Chromium is not installed (on Debian: apt install chromium)"
        (pytest.fail if os.environ.get("LIFELAB_REQUIRE_BROWSER") else pytest.skip)(reason)
    with new_page() as page:
        yield page


@pytest.fixture
def server(tmp_path):
    with serve(tmp_path) as running:
        yield running


def test_run_drag_save_and_reopen(page, server):
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    open_chapter(page, server)
    command(page, "notebook:run-all-cells")
    explorer = explorers(page).first
    explorer.scroll_into_view_if_needed()
    settle(page)
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").all_text_contents() == []

    before = explorer.locator("img").evaluate(PIXELS)
    drag(page, explorer.locator(".noUi-handle").first, 1.02)
    # The chapter's prose gives 28 as the best age when a failure costs 1000, the slider's upper end.
    explorer.get_by_text("Replace at 28").wait_for()
    settle(page)
    after = explorer.locator("img").evaluate(PIXELS)
    assert after["digest"] != before["digest"]
    assert min(before["shades"], after["shades"]) > 10

    chapter = server.notebooks / "00_start_here.ipynb"
    copied = chapter.stat().st_mtime_ns
    command(page, "docmanager:save")
    assert chapter.stat().st_mtime_ns > copied
    saved = chapter.read_text(encoding="utf-8")
    assert "vnd.jupyter.widget" not in saved

    # The next day: the kernel that held the widgets has gone.
    page.evaluate("window.jupyterapp.serviceManager.sessions.shutdownAll()")
    open_chapter(page, server, chapter.name)
    index = next(i for i, cell in enumerate(json.loads(saved)["cells"]) if "ll.explore(" in "".join(cell["source"]))
    cell = page.locator(f".jp-Cell[data-windowed-list-index='{index}']")
    cell.scroll_into_view_if_needed()
    assert cell.locator(".jp-RenderedImage img").evaluate(PIXELS)["shades"] > 10
    assert "model not found" not in page.locator(".jp-Notebook").text_content()
    assert [url for url in requested if url.startswith("http") and not url.startswith(server.url)] == []
