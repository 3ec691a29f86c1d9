"""A folder imports only from those above it, and computing needs no drawing library."""

import ast
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

import lifelab

PACKAGE = Path(lifelab.__file__).parent
LAYERS = ["models", "lifedata", "estimation", "renewal", "published", "plots", "workbook"]


def imports(path):
    package = ".".join(path.relative_to(PACKAGE.parent).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_one_way(layer):
    barred = [f"lifelab.{later}." for later in LAYERS[LAYERS.index(layer) + 1 :]]
    barred += ["matplotlib.", "ipywidgets."] * (layer not in ("plots", "workbook"))
    found = [(path.name, name) for path in (PACKAGE / layer).rglob("*.py") for name in imports(path)]
    assert [(file, name) for file, name in found if f"{name}.".startswith(tuple(barred))] == []


def test_a_fit_loads_neither_matplotlib_nor_ipywidgets():
    code = "import sys, lifelab as ll; ll.fit(ll.Weibull, [1, 2, 4]); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "lifelab" in loaded and not {"matplotlib", "ipywidgets"} & set(loaded)
