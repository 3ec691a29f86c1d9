"""Start JupyterLab on the course.

The settings are in the `jupyter` folder beside this file. They keep the server on the loopback address, let root start
it, install the hook in `saving.py`, and turn off the news, the update check and the extension catalogue, which would
all use the network. They come before the user's own Jupyter configuration, and options come before both.
"""

import os
import sysconfig
from collections.abc import Sequence
from pathlib import Path


def _put_first(variable: str, folder: str | Path) -> None:
    os.environ[variable] = os.pathsep.join(filter(None, [str(folder), os.environ.get(variable)]))


def launch(notebooks: Path, options: Sequence[str] = ()) -> None:
    """Serve a folder of notebooks until the server is stopped. `options` are JupyterLab's own."""
    _put_first("JUPYTER_CONFIG_PATH", Path(__file__).with_name("jupyter"))
    # A "python3" kernel left in the home folder by another installation would not have lifelab.
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"
    # Nobody activated this environment, yet `!pip` in a cell should mean its pip.
    _put_first("PATH", sysconfig.get_path("scripts"))

    from jupyterlab.labapp import LabApp  # Slow, and it reads the variables above.

    LabApp.launch_instance([f"--ServerApp.root_dir={notebooks}", *options])  # type: ignore[no-untyped-call]
