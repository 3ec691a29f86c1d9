"""A progress bar that appears only on long runs, and leaves nothing behind."""

import sys
import time
from collections.abc import Iterable, Iterator
from typing import Any, TypeVar

Item = TypeVar("Item")
DELAY = 2.0  # seconds


def with_progress(items: Iterable[Item], total: int, label: str, show: bool = True) -> Iterator[Item]:
    """Pass the items on, with a bar once they have taken a while."""
    started, bar = time.monotonic(), None
    try:
        for done, item in enumerate(items, start=1):
            if bar is not None:
                bar.update()
            elif show and done < total and time.monotonic() - started >= DELAY:
                bar = _open_bar(total=total, initial=done, desc=label, leave=False)
            yield item
    finally:
        if bar is not None:
            bar.close()
            if hasattr(bar, "container"):  # after an interruption, tqdm would leave its widget open
                bar.container.close()


def _open_bar(**options: Any) -> Any:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if getattr(shell, "kernel", None) is None:
        from tqdm import tqdm

        return tqdm(disable=None, **options)  # None: only in a terminal, never in a log file
    from IPython.display import display
    from tqdm.notebook import tqdm_notebook

    # Shown as a live widget alone, with no text beside it, so that saving the notebook drops the whole output.
    bar: Any = tqdm_notebook(display=False, **options)
    view = {"version_major": 2, "version_minor": 0, "model_id": bar.container.model_id}
    display({"application/vnd.jupyter.widget-view+json": view}, raw=True)
    return bar
