"""Turn a chapter into a page to read: the answer boxes go, and hints and solutions are folded in their place."""

import contextlib
import json
import re
import runpy
from pathlib import Path
from typing import Any

from .exercises import Exercise
from .saving import strip_widgets

_Cell = dict[str, Any]

_IMPORT = re.compile(r"^from exercises import (\w+) as ex$", re.M)
_CHECK = re.compile(r"^ex\.(\w+)\.check\(.*", re.M | re.S)
_HELP = re.compile(r"^ex\.\w+\.(hint|solution)\(", re.M)


def page(chapter: Path, *, solutions: bool) -> dict[str, Any]:
    """The notebook as the book shows it. Its outputs are the stored ones: only the worked solutions are run."""
    try:
        notebook = json.loads(chapter.read_bytes())
        strip_widgets(notebook)
        originals = notebook["cells"]
    except (ValueError, KeyError, AttributeError) as error:
        raise ValueError(f"{chapter} is not a notebook ({error}).") from error
    exercises: dict[str, Any] = {}
    cells = []
    for cell in originals:
        code = "".join(cell["source"]) if cell["cell_type"] == "code" else ""
        if solutions and (module := _IMPORT.search(code)):
            exercises = runpy.run_path(str(chapter.parent / "exercises" / f"{module[1]}.py"))
        if check := _CHECK.search(code):
            cells += _outline(code[: check.start()].strip())
            if solutions:
                if check[1] not in exercises:
                    raise ValueError(f"{chapter.name} checks ex.{check[1]}, but imports no exercise of that name.")
                with contextlib.chdir(chapter.parent):  # a solution may read a file, as it would in the notebook
                    cells.append(_folded(exercises[check[1]]))
        elif solutions or not _HELP.search(code):
            cells.append(_with_read_outs(cell) if code else cell)
    return notebook | {"nbformat_minor": 5, "cells": [cell | {"id": f"cell-{i}"} for i, cell in enumerate(cells)]}


def _with_read_outs(cell: _Cell) -> _Cell:
    """An explorer keeps its read-out in its plain text, which a page would drop in favour of the picture."""
    outputs = []
    for output in cell["outputs"]:
        outputs.append(output)
        title, _, read_out = "".join(output.get("data", {}).get("text/plain", "")).partition("\n")
        if title.startswith("Explorer of ") and read_out:
            outputs.append({"output_type": "display_data", "metadata": {}, "data": {"text/plain": read_out}})
    return cell | {"outputs": outputs}


def _outline(work: str) -> list[_Cell]:
    """A function or class to complete is part of the question. One with no blank left is somebody's answer."""
    if work.startswith(("def ", "class ")) and "..." in work:
        return [_markdown(f"```python\n{work}\n```")]
    return []


def _folded(exercise: Exercise) -> _Cell:
    folds = [
        f'<details class="{title.lower()}"><summary>{title}</summary>\n\n'
        f"{note.text.removeprefix(f'**{title}.**').strip()}\n\n</details>"
        for title, note in (("Hint", exercise.hint()), ("Solution", exercise.solution()))
        if note.text.startswith(f"**{title}.**")  # an exercise need not have a hint
    ]
    return _markdown("\n\n".join(folds))


def _markdown(text: str) -> _Cell:
    return {"cell_type": "markdown", "metadata": {}, "source": text}
