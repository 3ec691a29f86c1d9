"""From an .xlsx workbook to the cells of one sheet."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, closing
from typing import Any

from ...errors import DataError
from .grid import MAX_BYTES, Grid, Row, collect, listed, show, to_cell
from .values import UNCOMPUTED, is_value


def read_workbook(content: bytes, sheet: str | int | None) -> Grid:
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings(), ExitStack() as stack:
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions that we do not read

            def book(values: bool) -> Any:
                opened = load_workbook(io.BytesIO(content), read_only=True, data_only=values, keep_links=False)
                return stack.enter_context(closing(opened))

            has_formulas = _inspect(content)
            sheets = book(True).worksheets
            chosen = _choose(sheets, sheet)
            others = listed(other.title for other in sheets if other is not chosen)
            formulas = book(False)[chosen.title] if has_formulas else None
            return Grid(collect(_rows(chosen, formulas)), {"sheet": show(chosen.title), "sheets not read": others})
    except (DataError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever the zip and XML readers raise
        raise DataError(f"the workbook is damaged ({show(str(error))}). Save it again, as .xlsx or CSV.") from error


def _inspect(content: bytes) -> bool:
    """Refuse what is too large or no workbook, and say whether there are formulas."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        # zipfile never unpacks more than the size that a member declares.
        size = sum(member.file_size for member in archive.infolist())
        if size > MAX_BYTES:
            raise DataError(
                f"the workbook unpacks to {size / 1e6:,.0f} MB, over the limit of {MAX_BYTES / 1e6:g} MB. "
                "Save the one sheet as CSV."
            )
        if not any(re.fullmatch(r"xl/workbook\d*\.xml", name) for name in archive.namelist()):
            raise DataError("this is not an .xlsx workbook (is it .ods, .xlsb or .zip?). Save it as .xlsx or CSV.")
        sheets = (name for name in archive.namelist() if "worksheets/" in name)
        return any(re.search(rb"<(\w+:)?f[ >/]", archive.read(name)) for name in sheets)


def _choose(sheets: list[Any], wanted: str | int | None) -> Any:
    for sheet in sheets:
        sheet.reset_dimensions()  # some programs declare too small a range, which would cut rows off
    if wanted is None:
        visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
        filled = [sheet for sheet in visible if _has_numbers(sheet)] if len(visible) > 1 else visible
        if len(filled) > 1:
            names = listed(sheet.title for sheet in filled)
            raise DataError(f'the workbook has the sheets {names}. Choose one, as in sheet="{filled[0].title}".')
        return (filled or visible)[0]
    for sheet in sheets:
        if sheet.title.strip().casefold() == str(wanted).strip().casefold():
            return sheet
    if str(wanted).isdecimal() and 1 <= int(wanted) <= len(sheets):
        return sheets[int(wanted) - 1]
    raise DataError(f"there is no sheet {wanted!r}. Choose from {listed(s.title for s in sheets)}, or count from 1.")


def _has_numbers(sheet: Any) -> bool:
    return any(is_value(to_cell(value)) for row in sheet.values for value in row if value is not None)


def _rows(sheet: Any, formulas: Any) -> Iterator[Row]:
    if formulas is None:
        yield from (tuple(map(to_cell, row)) for row in sheet.values)
        return
    formulas.reset_dimensions()
    for row, sources in zip(sheet.rows, formulas.values, strict=True):
        # A formula that was never computed must not pass for a blank, which can mean "still working".
        # One whose result is empty text has the type "str".
        yield tuple(
            UNCOMPUTED if cell.value is None and source is not None and cell.data_type != "str" else to_cell(cell.value)
            for cell, source in zip(row, sources, strict=True)
        )
