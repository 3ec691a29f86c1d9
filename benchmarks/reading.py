"""How the time and memory of `read_data` grow with the rows: python benchmarks/reading.py [csv] [dates] [xlsx]

Each file is read once, in a process of its own, so that the peak of memory belongs to that reading. Needs Unix.
"""

import csv
import resource
import sys
import tempfile
import zipfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import openpyxl
from timing import machine, timed

from lifelab.lifedata import read_data
from lifelab.table import Table

SIZES = (100_000, 1_000_000)


def write_csv(path: Path, rows: int) -> None:
    ages = np.random.default_rng(1).uniform(1, 90_000, rows)
    with path.open("w") as file:
        file.write("Pump;Running hours;Status\n")
        file.writelines(f"P-{n};{age:.2f};{'FS'[n % 2]}\n".replace(".", ",") for n, age in enumerate(ages))


def write_dates(path: Path, rows: int) -> None:
    start, life = np.random.default_rng(1).integers(1, 4000, (2, rows))
    installed = np.datetime64("2000-01-01") + start
    with path.open("w") as file:
        file.write("Pump,Installed,Failure date\n")
        file.writelines(f"P-{n},{day},{day + life[n]}\n" for n, day in enumerate(installed))


def write_xlsx(path: Path, rows: int) -> None:
    """Put the rows straight into an empty workbook's XML, as openpyxl would take a minute to write them."""
    empty = path.with_suffix(".empty")
    openpyxl.Workbook().save(empty)
    ages = np.random.default_rng(1).uniform(1, 90_000, rows)
    with zipfile.ZipFile(empty) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
        sheet = "xl/worksheets/sheet1.xml"
        for name in set(old.namelist()) - {sheet}:
            new.writestr(name, old.read(name))
        names = "".join(f'<c t="inlineStr"><is><t>{name}</t></is></c>' for name in ("hours", "failed"))
        body = "".join(f"<row><c><v>{age:.2f}</v></c><c><v>{n % 2}</v></c></row>" for n, age in enumerate(ages))
        start = '<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
        new.writestr(sheet, f'{start}<dimension ref="A1"/><sheetData><row>{names}</row>{body}</sheetData></worksheet>')


def peak_megabytes() -> float:
    status = Path("/proc/self/status")
    if status.exists():  # on Linux, getrusage would count the parent's peak too
        return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1e3
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def measure(path: Path, rows: int) -> tuple[float, float, float]:
    """CPU seconds, added megabytes, and the seconds that the library beneath takes just to list the cells."""
    before, found = peak_megabytes(), []
    seconds = timed(lambda: found.append(len(read_data(path))))
    memory = peak_megabytes() - before
    assert found == [rows]
    if path.suffix == ".xlsx":
        sheet = openpyxl.load_workbook(path, read_only=True).worksheets[0]
        sheet.reset_dimensions()
        return seconds, memory, timed(lambda: list(sheet.values))
    with path.open() as file:
        return seconds, memory, timed(lambda: list(csv.reader(file, delimiter=";" if path.suffix == ".csv" else ",")))


def main() -> None:
    writers: dict[str, Callable[[Path, int], None]] = {"csv": write_csv, "dates": write_dates, "xlsx": write_xlsx}
    lines = []
    with tempfile.TemporaryDirectory() as folder:
        for kind in sys.argv[1:] or writers:
            for rows in SIZES:
                path = Path(folder) / f"{rows}.{kind}"
                writers[kind](path, rows)
                with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                    seconds, memory, bare = pool.submit(measure, path, rows).result()
                lines.append([kind, rows, seconds, memory, seconds / bare])
    print(machine(["numpy", "openpyxl"]))
    print(Table(["file", "rows", "CPU seconds", "added MB", "times the bare parser"], lines, digits=3))


if __name__ == "__main__":
    main()
