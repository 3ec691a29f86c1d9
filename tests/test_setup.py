"""The ways in: start.py and environment.yml."""

import ast
import importlib.util
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml

ROOT = Path(__file__).resolve().parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


@pytest.fixture
def start(tmp_path, monkeypatch):
    """A copy of start.py. It makes a real environment, but its calls to pip are only noted, in `installs`."""
    for name in ("start.py", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    spec = importlib.util.spec_from_file_location("start", tmp_path / "start.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.installs, module.launches, module.pip_status = [], [], 0
    real_call = subprocess.call

    def call(command, **options):
        if command[2] == "venv":
            return real_call(command, **options)
        if command[2] == "ensurepip":
            return 0
        module.installs.append(command[-1])
        return module.pip_status

    monkeypatch.setattr(subprocess, "call", call)
    monkeypatch.setattr(module, "hand_over", module.launches.append)
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    monkeypatch.chdir(tmp_path)
    return module


def test_start_installs_once_and_passes_options_on(start):
    for arguments in (["--port", "9000"], [], ["test", "-k", "gamma"], ["test"], []):
        start.main(arguments)
    assert start.installs == [".", ".[test]"]
    assert start.launches[0] == ["-m", "lifelab", "--port", "9000"]
    assert start.launches[2] == ["-m", "pytest", "-n", "auto", "-k", "gamma"]


def test_start_adds_the_book_extra_when_it_is_first_needed(start):
    for arguments in ([], ["export", "book"], [], ["export", "book"], ["test"], ["export", "book"]):
        start.main(arguments)
    assert start.installs == [".", ".[book]", ".[test]"]


def test_start_finishes_a_broken_off_install(start):
    start.pip_status = 1
    with pytest.raises(SystemExit, match="run this again"):
        start.main([])
    assert start.launches == []
    start.pip_status = 0
    start.main([])
    assert (len(start.installs), len(start.launches)) == (2, 1)


@pytest.mark.parametrize("change", [lambda start: Path("pyproject.toml").write_text(""), lambda s: os.remove(s.PYTHON)])
def test_start_installs_again_after_a_new_pyproject_or_a_lost_python(start, change):
    start.main([])
    change(start)
    start.main([])
    assert len(start.installs) == 2
    assert start.works("pass")


def test_start_turns_an_old_python_away(start, monkeypatch):
    assert PROJECT["requires-python"] == ">={}.{}".format(*start.OLDEST)
    ast.parse((ROOT / "start.py").read_text(encoding="utf-8"), feature_version=(3, 6))
    with monkeypatch.context() as patch, pytest.raises(SystemExit, match="3.11 or later, and this is Python 3.8"):
        patch.setattr(sys, "version_info", (3, 8, 18))
        start.main([])
    assert not Path(start.VENV).exists()


def test_the_conda_environment_matches_pyproject():
    *packages, by_pip = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))["dependencies"]
    assert sorted(packages) == sorted(["python" + PROJECT["requires-python"], "pip", *PROJECT["dependencies"]])
    assert by_pip == {"pip": ["-e ."]}
