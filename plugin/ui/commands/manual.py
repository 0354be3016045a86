"""Opening the manual."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QDesktopServices

from ...core.model.text import tr
from ..basics.widgets import Command
from ..workbench.workbench import Workbench

_HELP = Path(__file__).resolve().parents[3] / "help"


def show(bench: Workbench) -> None:
    # The zip holds the built pages in help/. A source folder has them in help/build/html, if at all.
    for page in (_HELP / "index.html", _HELP / "build" / "html" / "index.html"):
        if page.is_file():
            _open(bench, page)
            return
    bench.messages.note(
        tr('The manual is not built yet. Run "make manual", or read its Markdown pages.'),
        offer=Command(tr("Open the folder"), partial(_open, bench, _HELP)),
    )


def _open(bench: Workbench, path: Path) -> None:
    if not QDesktopServices.openUrl(QUrl.fromLocalFile(str(path))):
        bench.messages.warn(tr("No program was found to open {path}.", path=path))
