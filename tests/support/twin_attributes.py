"""Scenes for the clipboard, forms, the field calculator and in-place Processing."""

from functools import partial

from qgis import gui
from qgis.core import NULL, Qgis, QgsApplication, QgsDefaultValue, QgsProcessingFeedback, QgsProject, QgsVectorLayer
from qgis.gui import (
    QgsExpressionBuilderWidget,
    QgsFieldComboBox,
    QgsFieldExpressionWidget,
    QgsGui,
    QgsRelationEditorWidget,
)
from qgis.PyQt.QtCore import QDate, QDateTime
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAbstractButton, QComboBox, QGroupBox, QTableView, QTableWidget

from geostrata.plugin.project.compat import gui_children
from support.qgis_analyst import add, change, feature
from support.qgis_hands import accept, filled
from support.twins import INSPECTIONS_BACK, INSTANT_BACK, MILL_BACK, NULL_AGAIN, QUAY_BACK, Scenes, same_key

SCENES = scene = Scenes()


@scene
def delete(hands):
    hands.edit("plots", 1)
    hands.use("mActionDeleteSelected", *[accept] * (Qgis.QGIS_VERSION_INT >= 33000))


@scene(mend=NULL_AGAIN, made_up="code")
def copy_and_paste(hands):
    hands.edit("plots", 3)
    hands.use("mActionCopyFeatures").use("mActionPasteFeatures")


@scene(mend=same_key("pipes", 1, "name = 'Main'") + INSPECTIONS_BACK)
def cut_paste_and_move(hands):
    hands.edit("pipes", 1)
    hands.use("mActionCutFeatures").use("mActionPasteFeatures").use("mActionMoveFeature").click((10, 40), (10, 45))


@scene(mend=same_key("pipes", 1, "name = 'Main'") + INSPECTIONS_BACK)
def edit_cut_and_paste_twice(hands):
    change(hands.edit("pipes", 1), "id = 1", diameter=160)
    hands.use("mActionCutFeatures").use("mActionPasteFeatures").use("mActionCutFeatures").use("mActionPasteFeatures")


@scene(mend=same_key("pipes", 1, "name = 'Main'") + INSPECTIONS_BACK)
def cut_and_paste_with_a_default_that_applies_on_update(hands):
    pipes = hands.edit("pipes", 1)
    pipes.setDefaultValueDefinition(pipes.fields().indexOf("diameter"), QgsDefaultValue("7", True))
    hands.use("mActionCutFeatures").use("mActionPasteFeatures")


@scene(mend=same_key("pipes", 1, "name = 'Main'"))
def cut_save_and_paste(hands):
    hands.edit("pipes", 1)
    hands.use("mActionCutFeatures").use("mActionSaveLayerEdits").pause(60)
    hands.use("mActionPasteFeatures")


@scene(mend=QUAY_BACK, idle=True)
def cut_and_paste_with_a_typed_key(hands):
    hands.edit("zones", "id = 'A'")
    # On a plain layer, QGIS 3.22 asks for the key again.
    asked = hands.plain and Qgis.QGIS_VERSION_INT < 33000
    hands.use("mActionCutFeatures").use("mActionPasteFeatures", *[filled(id="A")] * asked)


@scene(mend=MILL_BACK, idle=True)
def cut_and_paste_with_a_unique_field(hands):
    hands.edit("plots", 1)
    hands.use("mActionCutFeatures").use("mActionPasteFeatures")


@scene
def paste_every_type_from_a_postgis_layer(hands):
    hands.iface.setActiveLayer(hands["for sale"])
    hands.use("mActionSelectAll").use("mActionCopyFeatures").edit("plots")
    hands.use("mActionPasteFeatures")


@scene(mend=INSTANT_BACK)
def paste_and_edit_in_a_form(hands):
    paste_every_type_from_a_postgis_layer(hands)
    open_form(hands, "plots", "name = 'Bought'", filled(floors=9))


@scene
def paste_into_another_table(hands):
    hands.edit("marks", 1)
    hands.use("mActionCopyFeatures").edit("nodes")
    hands.use("mActionPasteFeatures")


def open_form(hands, name, which, *answers):
    layer = hands.edit(name)
    shown = layer.getFeature(hands.fid(name, which))
    hands.answering(lambda: hands.iface.openFeatureForm(layer, shown, False, False), *answers)


@scene(mend=INSTANT_BACK)
def edit_in_a_form(hands):
    values = {"name": "L'étang; --", "zone": NULL, "big": -(2**62), "ratio": 0.125, "day": QDate(2030, 2, 28)}
    open_form(hands, "plots", 1, filled(**values, state="planned", address="192.0.2.9"))


@scene
def change_a_link_in_a_form(hands):
    open_form(hands, "owners", 3, filled(plot=3))


def adding_a_child(hands, **values):
    """The answers to a parent's form, and to the form of the child that is added in it."""

    def answer(dialog):
        (children,) = gui_children(dialog, QgsRelationEditorWidget)
        hands.pause(150)
        (button,) = [b for b in children.findChildren(QAbstractButton) if b.objectName() == "mAddFeatureButton"]
        button.click()
        hands.wait(hands["inspections"].isModified)
        accept(dialog)

    hands.edit("inspections")
    return answer, filled(**values)


def with_real_keys(hands):
    """Plain layers can link to a feature before it is saved only if its key is drawn at once."""
    QgsProject.instance().setEvaluateDefaultValues(True)


@scene
def add_a_child_in_its_parents_form(hands):
    open_form(hands, "pipes", 3, *adding_a_child(hands, name="Rust"))


def add_a_child_to_a_new_pipe(make, hands):
    with_real_keys(hands)
    hands.edit("pipes", 1)
    make(hands)
    open_form(hands, "pipes", "$id < 0", *adding_a_child(hands, name="Fresh"))
    hands.edit("pipes")
    hands.use("mActionSaveLayerEdits")


def duplicate(hands):
    pipes = hands["pipes"]
    actions = QgsGui.mapLayerActionRegistry().mapLayerActions(pipes)
    (action,) = [action for action in actions if action.text().lower() == "duplicate feature"]
    context = [gui.QgsMapLayerActionContext()] if hasattr(gui, "QgsMapLayerActionContext") else []
    action.triggerForFeature(pipes, feature(pipes, "id = 1"), *context)
    hands.pause()


for way, make in {
    "drawn": lambda hands: hands.use("mActionAddFeature").draw((0, 65), (10, 65), answers=[filled(name="Spur")]),
    "split": lambda hands: hands.use("mActionSplitFeatures").draw((30, 35), (30, 45)),
    "split_undone_and_redone": lambda hands: (
        hands.use("mActionSplitFeatures").draw((30, 35), (30, 45)).use("mActionUndo").use("mActionRedo")
    ),
    "pasted": lambda hands: hands.use("mActionCopyFeatures").use("mActionPasteFeatures"),
    "copied_and_moved": lambda hands: hands.use("mActionMoveFeatureCopy").click((10, 40), (10, 70)),
    "duplicated": duplicate,
}.items():
    scene(partial(add_a_child_to_a_new_pipe, make), name=f"add_a_child_to_a_pipe_just_{way}")


@scene
def edit_several_features_in_one_form(hands):
    hands.edit("plots", 1, 2, 3)
    hands.use("mActionMultiEditAttributes", filled(floors=7, zone="harbour"))


@scene
def merge_attributes(hands):
    def from_the_first(dialog):
        table = dialog.findChild(QTableWidget)
        for column in range(table.columnCount()):
            if table.horizontalHeaderItem(column).text() in ("name", "node", "diameter"):
                table.cellWidget(0, column).setCurrentIndex(0)
        accept(dialog)

    hands.edit("pipes", 1, 2)
    hands.use("mActionMergeFeatureAttributes", from_the_first)


def calculate(hands, field, expression):
    def answer(dialog):
        dialog.findChild(QGroupBox, "mUpdateExistingGroupBox").setChecked(True)
        box = dialog.findChild(QComboBox, "mExistingFieldComboBox")
        assert box.findText(field) >= 0, f"the calculator does not offer {field}"
        box.setCurrentText(field)
        gui_children(dialog, QgsExpressionBuilderWidget)[0].setExpressionText(expression)
        accept(dialog)

    hands.use("mActionOpenFieldCalc", answer)


@scene
def calculate_simple_types(hands):
    hands.edit("plots")
    for field, expression in {
        "name": "upper(name) || ' é\\n'",
        "floors": "$area / 70",
        "big": "2 ^ 40",
        "ratio": "1 / (2 + id)",
        "price": "$perimeter",
        "exact": "id / 8",
        "built": "id > 1",
        "state": "'in use'",
        "uid": "'{B0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A1' || id || '}'",
        "photo": "from_base64('AAEC')",
        "zone": "NULL",
    }.items():
        calculate(hands, field, expression)


@scene
def calculate_times(hands):
    hands.edit("plots")
    calculate(hands, "seen", "make_datetime(2030, id * 3, 1, 12, 0, 1.5)")
    calculate(hands, "noted", "make_datetime(2030, 7, id, 12, 0, 0)")
    calculate(hands, "day", "make_datetime(2030, 7, id, 23, 30, 0)")
    calculate(hands, "opens", "make_time(id, 30, 0)")


@scene
def calculate_from_timestamps(hands):
    change(hands.edit("plots", 1), "id = 1", seen=QDateTime(2030, 7, 15, 0, 30))
    hands.use("mActionSaveLayerEdits").pause(60)
    calculate(hands, "floors", "hour(to_datetime(seen)) + day(to_datetime(noted))")
    calculate(hands, "name", "format_date(seen, 'dd/MM HH:mm')")
    for field in ("day", "opens", "noted"):
        calculate(hands, field, "seen")


@scene(mend="""UPDATE plots SET raw = '["a"]' WHERE raw IS NULL AND id <> 2""")
def calculate_arrays_and_maps(hands):
    hands.edit("plots", 1, 3)
    calculate(hands, "tags", "array('x', 'y \"z\"', name)")
    calculate(hands, "counts", "array(id, id * 2)")
    calculate(hands, "extra", "map('name', name, 'list', array(1, 2.5))")
    calculate(hands, "raw", "array('a')")
    calculate(hands, "props", "map('k', name)")


@scene
def calculate_an_array_and_undo_it(hands):
    hands.edit("plots")
    calculate(hands, "floors", "5")
    calculate(hands, "tags", "array('x', 'y')")
    hands.use("mActionUndo")


@scene
def calculate_the_geometry(hands):
    hands.edit("plots")
    calculate(hands, "<geometry>", "translate($geometry, 1, 2)")


# On plain layers, the bar does not offer arrays.
@scene(mend="UPDATE plots SET tags = ARRAY['x', name]")
def calculate_in_the_attribute_table(hands):
    table = hands.iface.showAttributeTable(hands.edit("plots"))
    (bar,) = [w for w in gui_children(table, QgsFieldExpressionWidget) if w.objectName() == "mUpdateExpressionText"]
    (fields,) = [box for box in gui_children(table, QgsFieldComboBox) if box.parent() is bar.parent()]
    for field, expression in [("big", "id * 2"), ("tags", "array('x', name)")][: 1 if hands.plain else 2]:
        fields.setField(field)
        assert fields.currentField() == field
        bar.setExpression(expression)
        table.findChild(QAbstractButton, "mRunFieldCalc").click()
    table.close()
    hands.pause()  # its window goes only once it is deleted


def save_while_typing_in_a_cell(saved, hands):
    change(hands.edit(saved), "id = 1", name="Saved")
    pipes = hands.edit("pipes")
    window = hands.iface.showAttributeTable(pipes, "id = 2")
    (table,) = [view for view in window.findChildren(QTableView) if view.inherits("QgsAttributeTableView")]
    rows = table.model()
    hands.wait(lambda: rows.rowCount() == 1)
    (cell,) = [cell for column in range(rows.columnCount()) if (cell := rows.index(0, column)).data() == "Rise"]
    table.setCurrentIndex(cell)
    table.edit(cell)
    table.indexWidget(cell).selectAll()
    QTest.keyClicks(table.indexWidget(cell), "Typed")

    hands.iface.vectorLayerTools().saveEdits(hands[saved])
    hands.pause(60)

    table.setCurrentIndex(rows.index(0, cell.column() + 1))
    window.close()
    hands.pause()


for table, which in (("pipes", "its"), ("nodes", "another")):
    scene(partial(save_while_typing_in_a_cell, table), name=f"type_in_a_cell_and_save_{which}_layer")


def in_place(hands, name, algorithm, *ids, **parameters):
    from processing.gui.AlgorithmExecutor import execute_in_place_run

    parameters["INPUT"] = hands.edit(name, *ids)
    found = QgsApplication.processingRegistry().createAlgorithmById(algorithm)
    feedback = QgsProcessingFeedback()
    assert execute_in_place_run(found, parameters, feedback=feedback)[0], feedback.textLog()
    hands.pause()


@scene
def translate_in_place(hands):
    in_place(hands, "nodes", "native:translategeometry", DELTA_X=1, DELTA_Z=2)


@scene(mend=same_key("pipes", 1, "name = 'Main'") + same_key("pipes", 2, "name = 'Rise'") + INSPECTIONS_BACK)
def snap_in_place(hands):
    in_place(hands, "pipes", "native:snapgeometries", 1, 2, REFERENCE_LAYER=hands["nodes"], TOLERANCE=1, BEHAVIOR=0)


@scene(mend=same_key("pipes", 1, "name = 'Main'") + INSPECTIONS_BACK)
def clip_in_place(hands):
    overlay = QgsVectorLayer("Polygon?crs=EPSG:2154", "overlay", "memory")
    add(overlay, "POLYGON((2 30, 12 30, 12 50, 2 50, 2 30))")
    in_place(hands, "pipes", "native:clip", 1, OVERLAY=overlay)


@scene(mend=same_key("pipes", 1, "ST_X(ST_StartPoint(geom)) = 0") + INSPECTIONS_BACK)
def split_by_length_in_place(hands):
    in_place(hands, "pipes", "native:splitlinesbylength", 1, LENGTH=15)


@scene(
    mend=same_key("plots", 3, "name = 'Isles' AND area > 200")
    + "INSERT INTO owners VALUES (4, 3, 'Crown'); UPDATE plots SET code = NULL WHERE id = 3;"
    + NULL_AGAIN,
    made_up="code",
)
def split_into_single_parts_in_place(hands):
    in_place(hands, "plots", "native:multiparttosingleparts", 3)
