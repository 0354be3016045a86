"""What is typed as soon as a form opens goes into the first field that the user fills."""

import pytest
from qgis.core import QgsAttributeEditorField, QgsEditFormConfig, QgsVectorLayerUtils
from qgis.gui import QgsAttributeDialog, QgsAttributeEditorContext
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QLineEdit, QWidget

from geostrata import Repository
from geostrata.plugin.core.local.file.naming import FID


@pytest.fixture
def park(analyst, db):
    db.run(
        """CREATE SCHEMA park;
           CREATE TABLE park.benches (id serial PRIMARY KEY, name text);
           CREATE TABLE park.lawns (code text PRIMARY KEY, name text);
           CREATE TABLE park.trees (id serial PRIMARY KEY);
           CREATE TABLE park.visits (id serial PRIMARY KEY, tree int REFERENCES park.trees, note text);
           INSERT INTO park.trees DEFAULT VALUES"""
    )
    analyst.open(db.editor(Repository(db.dsn, "park").historize(), "park"))
    return lambda table: analyst.layer("park", table)


@pytest.fixture
def new_feature(analyst):
    dialogs = []

    def open_dialog(layer, **given):
        layer.startEditing()
        values = {layer.fields().indexOf(name): value for name, value in given.items()}
        feature = QgsVectorLayerUtils.createFeature(layer, attributes=values)
        dialog = QgsAttributeDialog(layer, feature, False)
        dialogs.append((dialog, feature))
        dialog.setMode(QgsAttributeEditorContext.AddFeatureMode)
        dialog.show()
        dialog.activateWindow()
        analyst.wait(dialog.isActiveWindow)
        return dialog

    yield open_dialog
    for dialog, _ in dialogs:
        dialog.hide()
        dialog.deleteLater()
    analyst.wait()


def typed(dialog, text):
    """The feature that the form adds once this is typed."""
    QTest.keyClicks(QApplication.focusWidget(), text)
    form = dialog.attributeForm()
    assert form.save()
    (added,) = form.layer().editBuffer().addedFeatures().values()
    form.layer().rollBack()
    return added


def test_typing_in_a_designed_form_replaces_the_word_null(park, new_feature):
    layer = park("benches")
    config = layer.editFormConfig()
    config.setLayout(QgsEditFormConfig.TabLayout)
    config.clearTabs()
    root = config.invisibleRootContainer()
    for name in ("id", "name"):
        root.addChildElement(QgsAttributeEditorField(name, layer.fields().indexOf(name), root))
    layer.setEditFormConfig(config)

    assert typed(new_feature(layer), "By the pond")["name"] == "By the pond"


@pytest.mark.parametrize(("table", "field"), [("benches", "name"), ("lawns", "code")])
def test_typing_in_a_generated_form_fills_the_users_first_field(park, new_feature, table, field):
    dialog = new_feature(park(table))

    assert dialog.findChild(QLineEdit, FID).focusPolicy() == Qt.FocusPolicy.NoFocus
    assert typed(dialog, "East")[field] == "East"


def test_a_click_into_the_field_that_has_the_cursor_leaves_null_to_be_replaced(park, new_feature):
    dialog = new_feature(park("benches"))
    QTest.mouseClick(QApplication.focusWidget(), Qt.MouseButton.LeftButton)

    assert typed(dialog, "East")["name"] == "East"


def test_typing_in_a_childs_form_leaves_the_link_to_its_parent(park, new_feature):
    added = typed(new_feature(park("visits"), tree=1), "Pruned")

    assert (added["tree"], added["note"]) == (1, "Pruned")


def test_a_link_that_is_empty_is_the_users_to_fill(park, new_feature):
    dialog = new_feature(park("visits"))

    assert dialog.findChild(QWidget, "tree").isAncestorOf(QApplication.focusWidget())
