"""The conflict reviewer."""

import pytest
from qgis.PyQt.QtCore import QEvent, QPointF, Qt
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QLineEdit

from geostrata.plugin.ui.models.sides import MINE, RESULT, THEIRS
from support.qgis_analyst import feature

FIELDS = 1


@pytest.fixture
def review(analyst, office, field):
    def clash(mine, theirs):
        office.edit(mine)
        field.push(theirs, author="Field crew")
        analyst.open(office)
        analyst.panel.click("Update")
        assert not analyst.panel.can("Commit…")
        analyst.bar.click("Resolve conflicts…")
        return analyst.dialog("Conflicts")

    return clash


@pytest.fixture
def pipe(review):
    return review(
        "UPDATE pipes_view SET material = 'PE', diameter = 1 WHERE id = 1",
        "UPDATE pipes_view SET material = 'GRP', diameter = 2 WHERE id = 1",
    )


@pytest.fixture
def nodes(review):
    return review("UPDATE nodes_view SET depth = 10", "UPDATE nodes_view SET depth = 20")


def type_result(dialog, field, text):
    dialog.click_row(field, RESULT, FIELDS)
    editor = dialog.view(FIELDS).viewport().findChild(QLineEdit)
    editor.setText(text)
    QTest.keyClick(editor, Qt.Key.Key_Return)
    dialog.analyst.wait()


def test_the_three_sides_are_shown_with_their_author(pipe):
    assert pipe.rows(FIELDS)[:2] == [
        ("material", "CI", "PE", "GRP", "Pick or type"),
        ("diameter", "100", "1", "2", "Pick or type"),
    ]
    assert pipe.view(FIELDS).model().headerData(THEIRS, Qt.Orientation.Horizontal).startswith("Theirs: Field crew\n20")


def test_each_field_can_come_from_another_side(analyst, pipe):
    pipe.click_row("material", THEIRS, FIELDS)
    assert not pipe.can("Use the result")

    pipe.click_row("diameter", MINE, FIELDS).click("Use the result")

    shown = feature(analyst.layer("office", "pipes"), "id = 1")
    assert (shown["material"], shown["diameter"]) == ("GRP", 1)
    assert "All conflicts are resolved" in pipe.text


def test_a_typed_value_is_checked_and_can_be_corrected(office, pipe):
    pipe.click_row("material", MINE, FIELDS)
    type_result(pipe, "diameter", "wide")
    pipe.click("Use the result")
    assert "must be a whole number" in pipe.text

    type_result(pipe, "diameter", "150")
    pipe.click("Use the result")

    assert office.row("SELECT material, diameter FROM pipes_view WHERE id = 1") == ("PE", 150)


def test_a_choice_can_be_undone(office, pipe):
    pipe.click("Keep theirs").click("Undo")

    assert len(pipe.rows()) == 1
    assert office.value("SELECT material FROM pipes_view WHERE id = 1") == "PE"


def test_the_keyboard_steps_and_decides(analyst, office, nodes):
    nodes.widget.activateWindow()
    analyst.wait(nodes.widget.isActiveWindow)

    QTest.keyClick(nodes.widget, Qt.Key.Key_Down, Qt.KeyboardModifier.AltModifier)
    analyst.wait(lambda: "nodes 2 · N2:" in nodes.text)
    QTest.keyClick(nodes.widget, Qt.Key.Key_T, Qt.KeyboardModifier.AltModifier)
    analyst.wait(lambda: "nodes 3 · N3:" in nodes.text)

    assert office.column("SELECT depth FROM nodes_view ORDER BY id") == [10, 20, 10]


def test_conflicts_are_marked_among_the_changes(analyst, office, review):
    review("UPDATE nodes_view SET depth = 10 WHERE id < 3", "UPDATE nodes_view SET depth = 20 WHERE id = 1")

    assert [row[0] for row in analyst.panel.rows() if " · " in row[0]] == ["1 · N1 (conflict)", "2 · N2"]


def test_a_commit_that_ran_into_conflicts_waits_for_them(analyst, office, field):
    analyst.open(office.edit("UPDATE nodes_view SET depth = 10 WHERE id = 1"))
    field.push("UPDATE nodes_view SET depth = 20 WHERE id = 1")
    analyst.panel.click("Commit…")

    dialog = analyst.dialog("Commit").fill("Message", "Deeper").click("Update and commit")

    assert not dialog.can("Commit")


def test_a_second_click_does_not_delete_the_next_feature(analyst, office, field, review):
    field.push("DELETE FROM nodes_view WHERE id = 3")
    dialog = review("UPDATE nodes_view SET depth = 10 WHERE id <> 2", "UPDATE nodes_view SET depth = 20 WHERE id = 1")
    button = dialog.button("Keep theirs")
    place = button.mapTo(dialog.widget, button.rect().center())

    dialog.click("Keep theirs")
    assert button.mapTo(dialog.widget, button.rect().center()) == place
    dialog.click("Keep theirs")
    assert len(office.conflicts()) == 1

    analyst.dialog("This can delete").click("Keep theirs")
    assert office.column("SELECT id FROM nodes_view ORDER BY id") == [1, 2]


def test_a_double_click_decides_one_conflict(analyst, office, nodes):
    button, left = nodes.click("Keep theirs").button("Keep theirs"), Qt.MouseButton.LeftButton

    for kind in (QEvent.Type.MouseButtonDblClick, QEvent.Type.MouseButtonRelease):
        QApplication.sendEvent(button, QMouseEvent(kind, QPointF(8, 8), left, left, Qt.KeyboardModifier.NoModifier))
    analyst.wait()

    assert len(office.conflicts()) == 2


def test_many_are_resolved_at_once(office, nodes):
    nodes.click_row("1").click_row("3", modifier=Qt.KeyboardModifier.ControlModifier)
    nodes.choose("Resolve many", "Keep theirs for the 2 selected")
    nodes.choose("Resolve many", "Keep mine for all")

    assert office.column("SELECT depth FROM nodes_view ORDER BY id") == [20, 10, 20]
    assert office.conflicts() == []


def test_edit_against_delete_says_what_each_choice_does(office, review):
    dialog = review("UPDATE nodes_view SET depth = 1 WHERE id = 3", "DELETE FROM nodes_view WHERE id = 3")
    assert "Keep theirs: Delete the feature." in dialog.text
    assert not dialog.can("Use the result")

    dialog.click("Keep mine")

    assert office.value("SELECT depth FROM nodes_view WHERE id = 3") == 1


def test_shapes_changed_in_different_places_can_be_combined(office, review):
    line = "UPDATE pipes_view SET geom = GeomFromText('LINESTRING({})', 2154) WHERE id = 1"
    dialog = review(line.format("0 5, 10 0, 20 0, 30 0"), line.format("0 0, 10 0, 20 0, 30 7"))

    dialog.click("Combine shapes").click("Use the result")

    assert office.value("SELECT AsText(geom) FROM pipes_view WHERE id = 1") == "LINESTRING(0 5, 10 0, 20 0, 30 7)"


def test_five_thousand_conflicts_can_be_worked_through(analyst, db):
    repository = db.historized(
        "CREATE TABLE t (id int PRIMARY KEY, n int); INSERT INTO t SELECT g, 0 FROM generate_series(1, 5000) g"
    )
    mine = db.editor(repository, "mine").edit("UPDATE t_view SET n = 1")
    db.editor(repository, "theirs").push("UPDATE t_view SET n = 2")
    mine.update()
    analyst.open(mine)
    analyst.panel.click("Resolve conflicts…")

    dialog = analyst.dialog("Conflicts").click("Keep mine")
    assert "4999 conflicts left" in dialog.text
    dialog.choose("Resolve many", "Keep theirs for all")

    assert mine.pending() == [("t", "1", "modified")]
