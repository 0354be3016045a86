import pytest

IMPORTS = """\
from qgis.core import Qgis, QgsTask
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QAction, QDialog, QPushButton
"""


@pytest.fixture
def findings(script, tmp_path):
    def check(*lines):
        (tmp_path / "sample.py").write_text(IMPORTS + "\n".join(lines), encoding="utf-8")
        checked = script("check_qt6", tmp_path)
        assert bool(checked.returncode) == bool(checked.stderr)
        return [line.partition(": ")[2] for line in checked.stderr.splitlines()]

    return check


def test_scoped_inherited_and_moved_names_pass(findings):
    names = ["Qt.AlignmentFlag.AlignLeft", "QgsTask.Flag.CanCancel", "Qgis.QGIS_VERSION_INT", "QPushButton.show"]

    assert findings(*names, "QAction.MenuRole.NoRole") == []


def test_what_only_qt5_has_is_named(findings):
    assert findings("Qt.AlignLeft", "QDialog.exec_", "QgsTask.CanCancel", "from qgis.PyQt.QtCore import QRegExp") == [
        "PyQt6 has no QtCore.Qt.AlignLeft",
        "PyQt6 has no QtWidgets.QDialog.exec_",
        "Qt 6 needs QgsTask.Flag.CanCancel",
        "PyQt6 has no QtCore.QRegExp",
    ]
