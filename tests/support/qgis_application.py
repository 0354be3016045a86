"""Running a story inside the real QGIS application."""

import os
import sys
import traceback
from pathlib import Path

TESTS = Path(__file__).absolute().parent.parent


def run_story(folder, dsn, script, *arguments, **options):
    """Call `story(analyst, *arguments)` of the file `script` in QGIS. Returns its failure, or None."""
    # QGIS imports this module too, perhaps before it has the plugin.
    from geostrata.plugin.demo import desktop

    report = folder / "report.txt"
    code = f"""
import sys
sys.path.append({str(TESTS)!a})
from qgis.PyQt.QtCore import QTimer
from support.qgis_application import tell
QTimer.singleShot(0, lambda: tell({str(script)!a}, {str(report)!a}, {arguments!a}))
"""
    desktop.run_qgis(folder, dsn, code, unseen=True, **options)
    if not report.exists():
        return "QGIS ended early:\n" + (folder / "qgis.log").read_text(encoding="utf-8")[:6000]
    return report.read_text(encoding="utf-8") or None


def tell(script, report, arguments):
    """This half runs inside QGIS."""
    import runpy

    from qgis.utils import iface, plugins

    from support.qgis_analyst import Analyst

    failures = []
    # An error in a slot would only show in the message bar.
    sys.excepthook = lambda *error: failures.extend(traceback.format_exception(*error))
    try:
        iface.mainWindow().resize(1280, 800)
        runpy.run_path(script)["story"](Analyst(iface, plugins.get("geostrata")), *arguments)
    except BaseException:  # noqa: BLE001
        failures.append(traceback.format_exc())
        iface.mainWindow().grab().save(str(Path(report).with_suffix(".png")))
    Path(report).write_text("".join(failures), encoding="utf-8")
    os._exit(0)
