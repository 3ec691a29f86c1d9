"""Photograph chapters as a student sees them: python tools/screenshots.py 00 02 --out /tmp/shots

Each chapter is run in JupyterLab, on a temporary copy. DIR/CHAPTER gets the whole chapter a screen at a time, each
explorer with each slider at both ends, and contact sheets of both. The exit status is 1 if a cell shows an error.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from browser import command, drag, explorers, find_chromium, new_page, open_chapter, serve, settle
from PIL import Image, ImageDraw
from playwright.sync_api import Page

NOTEBOOKS = Path(__file__).resolve().parents[1] / "notebooks"
OVERLAP = 60  # Pixels shared by neighbouring screens, so that no line is only seen cut in half.
# JupyterLab lets one scroll on past the last cell, into a blank screen.
_AT_END = """view => view.scrollTop + view.clientHeight >= view.scrollHeight - 2
    || [...view.querySelectorAll('.jp-Cell')].pop().getBoundingClientRect().bottom
        <= view.getBoundingClientRect().bottom"""


def shoot_pages(page: Page, folder: Path) -> list[Path]:
    scroller = page.locator(".jp-NotebookPanel:visible .jp-WindowedPanel-outer")
    scroller.evaluate("view => view.scrollTop = 0")
    shots: list[Path] = []
    while True:
        settle(page)
        shots.append(folder / f"page-{len(shots) + 1:02}.png")
        scroller.screenshot(path=shots[-1])
        if scroller.evaluate(_AT_END):
            return shots
        scroller.evaluate("(view, overlap) => view.scrollTop += view.clientHeight - overlap", OVERLAP)


def shoot_explorers(page: Page, folder: Path) -> list[Path]:
    shots = []
    for number, explorer in enumerate(explorers(page).all(), start=1):
        explorer.scroll_into_view_if_needed()
        for index, handle in enumerate(explorer.locator(".noUi-handle").all(), start=1):
            low, start, high = (float(handle.get_attribute(f"aria-value{end}") or 0) for end in ("min", "now", "max"))
            for end, fraction in (("low", -0.02), ("high", 1.02)):
                drag(page, handle, fraction)
                settle(page)
                shots.append(folder / f"explorer-{number}-slider-{index}-{end}.png")
                explorer.evaluate("output => output.scrollIntoView({block: 'center'})")
                explorer.screenshot(path=shots[-1])
            drag(page, handle, (start - low) / (high - low or 1))
    return shots


def join(shots: list[Path], stem: Path, rows: int) -> None:
    """Join pictures, two abreast and each under its name, in as many sheets as it takes."""
    for first in range(0, len(shots), 2 * rows):
        pictures = {shot.stem: Image.open(shot) for shot in shots[first : first + 2 * rows]}
        width = max(picture.width for picture in pictures.values()) + 10
        height = max(picture.height for picture in pictures.values()) + 30
        sheet = Image.new("RGB", (2 * width, (len(pictures) + 1) // 2 * height), "lightgrey")
        for place, (name, picture) in enumerate(pictures.items()):
            left, top = place % 2 * width, place // 2 * height
            ImageDraw.Draw(sheet).text((left + 5, top + 5), name, fill="black", font_size=18)
            sheet.paste(picture, (left + 5, top + 30))
        sheet.save(f"{stem}-{first // (2 * rows) + 1}.png")


def shoot(chapter: Path, folder: Path) -> list[str]:
    """Photograph one chapter, and return the errors that its cells show."""
    folder.mkdir(parents=True, exist_ok=True)
    for kind in ("page", "explorer", "sheet"):
        for stale in folder.glob(f"{kind}-*.png"):
            stale.unlink()
    with tempfile.TemporaryDirectory() as scratch, serve(Path(scratch)) as server, new_page(width=1000) as page:
        open_chapter(page, server, chapter.name)
        command(page, "application:toggle-left-area")
        command(page, "notebook:run-all-cells")
        join(shoot_pages(page, folder), folder / "sheet-pages", rows=2)
        join(shoot_explorers(page, folder), folder / "sheet-explorers", rows=3)
        return page.locator("[data-mime-type='application/vnd.jupyter.stderr']").all_text_contents()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("chapters", nargs="+", metavar="CHAPTER", help="a notebook's name, or the start of it")
    parser.add_argument("--out", type=Path, required=True, metavar="DIR")
    arguments = parser.parse_args()
    if find_chromium() is None:
        parser.error("Chromium is not installed")
    chapters = []
    for name in arguments.chapters:
        if not (found := sorted(NOTEBOOKS.glob(f"{Path(name).stem}*.ipynb"))):
            parser.error(f"no chapter starts with {name!r}")
        chapters += found
    failed = False
    for chapter in chapters:
        errors = shoot(chapter, arguments.out / chapter.stem)
        print(arguments.out / chapter.stem, *errors, sep="\n")
        failed |= bool(errors)
    sys.exit(failed)


if __name__ == "__main__":
    main()
