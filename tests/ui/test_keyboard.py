"""Every dialog can be finished by keyboard alone, and Enter destroys nothing."""

import pytest
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAbstractButton, QAbstractItemView, QComboBox, QLineEdit, QPlainTextEdit, QPushButton

from geostrata.plugin.core.model.violations import Violation
from geostrata.plugin.ui.commands import branching, editing, looking, offline, recovery, related, starting
from geostrata.plugin.ui.dialogs.base import Dialog
from geostrata.plugin.ui.dialogs.violations import show_violations
from support.qgis_analyst import Screen, change, feature

ENTER, TAB, SPACE = Qt.Key.Key_Return, Qt.Key.Key_Tab, Qt.Key.Key_Space
CONTROL = Qt.KeyboardModifier.ControlModifier
GRAVE = {"Discard", "Delete", "Drop", "Upgrade", "Unhistorize", "Convert"}


class Keys:
    """The keyboard, in the newest dialog."""

    def __init__(self, analyst):
        self.analyst = analyst
        analyst.wait()
        self.dialog = analyst.dialogs[-1]
        self.dialog.activateWindow()
        analyst.wait(self.dialog.isActiveWindow)

    @property
    def focused(self):
        return self.dialog.focusWidget()

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        QTest.keyClick(self.focused, key, modifier)
        self.analyst.wait()
        return self

    def type(self, text):
        QTest.keyClicks(self.focused, text)
        self.analyst.wait()
        return self

    def stops(self):
        """Tab once around."""
        found = []
        while self.focused not in found:
            found.append(self.focused)
            QTest.keyClick(self.focused, TAB)
        return found

    def tab_to(self, label):
        button = Screen(self.analyst, self.dialog).button(label)
        assert button in self.stops()
        while self.focused is not button:
            QTest.keyClick(self.focused, TAB)
        return self


def openers(analyst, layers):
    bench = analyst.plugin.bench
    subject, copy, nodes = bench.state.subject, bench.state.copy, layers["nodes"]
    more = ("View a revision…", "Compare revisions…", "New branch…", "Merge branches…", "New release…")
    more += ("Find by related features…", "Change the connection…", "Rescue edits…", "Check out…")
    more += ("Import a delivery…", "Pack for the field…", "Bring back from the field…")
    upkeep = ("Add tables…", "Convert to live tables…", "Columns…", "Table settings…", "Permissions…")
    upkeep += ("Archive old versions…", "Upgrade and repair…", "Unhistorize…")
    yield from (lambda label=label: analyst.more(label) for label in more)
    yield from (lambda label=label: analyst.manage(label) for label in upkeep)
    for label in ("Add…", "Rename…", "Link…", "Drop…"):
        analyst.manage("Columns…")
        yield lambda label=label: analyst.dialog("Columns").click_row("depth").click(label)
    yield lambda: analyst.panel.click("Commit…")
    yield lambda: analyst.panel.click("Discard…")
    yield lambda: starting.open_repository(bench, subject)
    yield lambda: offline.work_offline(bench, subject)
    yield lambda: starting.adopt(bench, subject)
    yield lambda: branching.rename(bench, subject, "plan")
    yield lambda: branching.delete(bench, subject, "plan")
    yield lambda: editing.switch(bench, copy, "plan")
    yield lambda: recovery.log_in(bench, subject)
    yield lambda: looking.export(bench, subject, 1)
    yield lambda: looking.feature_history(bench, nodes, feature(nodes, "id = 1"))
    yield lambda: related.new_edition(bench, nodes, feature(nodes, "id = 1"))
    yield lambda: show_violations(bench, copy, [Violation("nodes", 1, "1", "It is too deep.")])
    yield lambda: editing.resolve(bench, copy)
    yield lambda: editing.update(bench, change(nodes, "id = 2", depth=1) and copy)


def test_tab_goes_through_the_conditions_of_a_search_from_top_to_bottom(analyst, office):
    analyst.open(office)
    analyst.more("Find by related features…")
    keys = Keys(analyst).tab_to("Add a condition").press(SPACE)
    stops = keys.stops()

    onward = ["QComboBox", "QComboBox", "QLineEdit", "QPushButton", "QComboBox", "QPushButton", "QPushButton"]
    assert [type(stop).__name__ for stop in stops] == [*onward, "QComboBox", *onward[:3]]


def kinds(parent):
    return {kind for child in parent.__subclasses__() for kind in (child, *kinds(child))}


def test_in_every_dialog_tab_reaches_everything_and_enter_confirms_what_is_harmless(analyst, water, office):
    water.create_branch("plan")
    layers, seen = analyst.open(office.edit("UPDATE nodes_view SET depth = 9 WHERE id = 1")), set()
    for open_it in openers(analyst, layers):
        open_it()
        keys = Keys(analyst)
        dialog, title, submitted = keys.dialog, keys.dialog.windowTitle(), []
        seen.update(type(dialog).__mro__)
        dialog.submit = lambda submitted=submitted: submitted.append(True)
        if dialog.ok.isVisible():
            dialog.set_ready(True)
        first, stops = keys.focused, keys.stops()

        assert keys.focused is first, f"Tab is trapped in {title}"
        controls = dialog.findChildren((QPushButton, QComboBox, QLineEdit, QPlainTextEdit, QAbstractItemView))
        for control in (c for c in controls if c.isVisible() and c.isEnabled() and not c.inherits("QHeaderView")):
            assert any(stop is control or stop.isAncestorOf(control) for stop in stops), (title, control)
        if dialog.ok.isVisible() and dialog.ok.text() not in GRAVE:
            assert first is dialog.ok or not isinstance(first, QPushButton), title
            keys.press(ENTER, CONTROL) if isinstance(first, QPlainTextEdit) else keys.press(ENTER)
            assert submitted == [True], title
        elif dialog.ok.isVisible():
            keys.press(ENTER, CONTROL)
            assert first is not dialog.ok, title
            if not isinstance(first, QAbstractButton):
                keys.press(ENTER)
            assert not submitted, title
            keys.tab_to(dialog.ok.text()).press(SPACE)
            assert submitted == [True], title
        while analyst.dialogs:
            Keys(analyst).press(Qt.Key.Key_Escape)

    assert {kind for kind in kinds(Dialog) if kind.__module__.startswith("geostrata")} <= seen


def test_a_message_of_several_lines_is_committed_with_control_and_enter(analyst, water, office):
    analyst.open(office.edit("UPDATE nodes_view SET depth = 9 WHERE id = 1"))
    analyst.panel.click("Commit…")

    Keys(analyst).type("Deeper").press(ENTER).type("As surveyed").press(ENTER, CONTROL)

    assert water.log()[0].message == "Deeper\nAs surveyed"


@pytest.mark.parametrize("on_cancel", [False, True], ids=["in the list", "on Cancel"])
def test_enter_elsewhere_does_not_commit(analyst, office, on_cancel):
    analyst.open(office.edit("UPDATE nodes_view SET depth = 9 WHERE id = 1"))
    analyst.panel.click("Commit…")
    keys = Keys(analyst).type("Deeper")

    (keys.tab_to("Cancel") if on_cancel else keys.press(Qt.Key.Key_Backtab)).press(ENTER)

    assert (len(office.pending()), bool(analyst.dialogs)) == (1, not on_cancel)


def test_enter_does_not_convert_a_repository(analyst, water, office):
    analyst.open(office)
    analyst.manage("Convert to live tables…")

    Keys(analyst).press(ENTER)

    assert not water.is_live()


def test_a_conflict_is_decided_field_by_field_and_committed(analyst, water, office, field):
    office.edit("UPDATE nodes_view SET depth = 10 WHERE id = 1")
    field.push("UPDATE nodes_view SET depth = 20 WHERE id = 1")
    office.update()
    analyst.open(office)
    analyst.panel.click("Resolve conflicts…")
    keys = Keys(analyst)
    while not keys.focused.inherits("QTableView"):
        keys.press(TAB)

    keys.press(Qt.Key.Key_Right).press(Qt.Key.Key_Right).press(ENTER).tab_to("Use the result").press(ENTER).press(ENTER)
    Keys(analyst).type("Deeper").press(ENTER, CONTROL)

    assert next(water.features("nodes"))["depth"] == 10
