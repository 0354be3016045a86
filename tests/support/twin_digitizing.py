"""Scenes for the tools that draw and reshape."""

from functools import partial

from qgis.core import Qgis, QgsProject, QgsProperty, QgsSymbolLayer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAbstractSpinBox, QDialogButtonBox, QDoubleSpinBox, QPushButton, QTableWidget

from support.qgis_hands import accept, filled
from support.twins import (
    INSPECTIONS_BACK,
    INSTANT_BACK,
    INTERVAL_BACK,
    MILL_BACK,
    NOTHING_MADE_UP,
    NULL_AGAIN,
    QUAY_BACK,
    RAW_BACK,
    Scenes,
    same_key,
)

SCENES = scene = Scenes()

# Each shape tool's name in QGIS 3.22 and later, and the clicks that it takes. The last is with the right button.
SHAPES = [
    ("mActionCircle2Points", "Circle from 2 points", [(10, 70), (20, 70)]),
    ("mActionCircle3Points", "Circle from 3 points", [(10, 70), (20, 70), (15, 76)]),
    ("mActionCircle3Tangents", "Circle from 3 tangents", [(0, 10), (10, 0), (36, 10)]),
    ("mActionCircle2TangentsPoint", "Circle from 2 tangents and a point", [(0, 10), (10, 0), (4, 4)]),
    ("mActionCircleCenterPoint", "Circle by a center point and another point", [(10, 70), (15, 70)]),
    ("mActionEllipseCenter2Points", "Ellipse from center and 2 points", [(10, 70), (18, 70), (10, 74)]),
    ("mActionEllipseCenterPoint", "Ellipse from center and a point", [(10, 70), (18, 74)]),
    ("mActionEllipseExtent", "Ellipse from Extent", [(10, 70), (18, 74)]),
    ("mActionEllipseFoci", "Ellipse from Foci", [(10, 70), (18, 70), (14, 74)]),
    ("mActionRectangleCenterPoint", "Rectangle from center and a point", [(10, 70), (18, 74)]),
    ("mActionRectangleExtent", "Rectangle from extent", [(10, 70), (18, 74)]),
    ("mActionRectangle3PointsDistance", "Rectangle from 3 points (distance)", [(10, 70), (18, 70), (18, 74)]),
    ("mActionRectangle3PointsProjected", "Rectangle from 3 points (projected)", [(10, 70), (18, 70), (16, 74)]),
    ("mActionRegularPolygon2Points", "Regular polygon from 2 points", [(10, 70), (14, 70)]),
    ("mActionRegularPolygonCenterPoint", "Regular polygon from center and a point", [(10, 70), (14, 70)]),
    ("mActionRegularPolygonCenterCorner", "Regular polygon from center and a corner", [(10, 70), (14, 70)]),
]


def choose_shape(hands, old_name, name):
    hands.use("mActionAddFeature")
    if hands.action(old_name):
        hands.use(old_name)
    else:
        hands.use("mActionDigitizeShape").use(name)


def choose_segments(hands):
    """Newer versions keep the way of digitizing, also in the next project."""
    if hands.action("mActionDigitizeWithSegment"):
        hands.use("mActionDigitizeWithSegment")


def add_shape(old_name, name, places, hands):
    hands.edit("plots")
    if "tangents" in name:
        hands.snap()
    choose_shape(hands, old_name, name)
    hands.click(*places if name == "Circle from 3 tangents" else places[:-1])
    if name == "Circle from 2 tangents and a point":
        boxes = hands.iface.mainWindow().findChildren(QAbstractSpinBox)
        (radius,) = [box for box in boxes if "radius" in box.text().lower() and box.isVisible()]
        # The tool remembers its radius, and looks for circles only when that changes.
        for value in (3, 4):
            radius.setProperty("value", value)
        hands.move(*places[-1])
    hands.draw(end=places[-1], answers=[filled(name="Pond")])
    choose_segments(hands)


for shape in SHAPES:
    scene(partial(add_shape, *shape), name=shape[1].lower().replace(" ", "_"), mend=NOTHING_MADE_UP)


@scene(mend=NOTHING_MADE_UP)
def add_a_polygon(hands):
    hands.edit("plots")
    hands.use("mActionAddFeature").draw((0, 65), (10, 65), (10, 75), answers=[filled(name="Heath", floors=3)])


@scene
def add_a_line(hands):
    hands.edit("pipes")
    hands.use("mActionAddFeature").draw((0, 65), (10, 65), answers=[filled(name="Spur", diameter=40, node=3)])


@scene
def add_a_line_with_advanced_digitizing(hands):
    hands.edit("pipes")
    hands.use("mActionAddFeature").use("mEnableAction")
    hands.frame()
    hands.draw((0, 65), (10, 65), (10, 75), answers=[filled(name="Square")]).use("mEnableAction")


@scene
def add_a_point(hands):
    hands.edit("nodes")
    hands.use("mActionAddFeature").answering(lambda: hands.click((5, 70)), filled(name="Tap"))


@scene
def add_and_move_points_of_a_mixed_column(hands):
    hands.edit("marks")
    hands.use("mActionAddFeature").answering(lambda: hands.click((5, 70)), filled(name="Post"))
    hands.use("mActionMoveFeature").click((90, 50), (92, 52))


@scene
def add_a_record(hands):
    hands.edit("owners")
    hands.use("mActionAddFeature", filled(name="Heir", plot=2))


@scene
def stream_a_line(hands):
    hands.edit("pipes")
    hands.use("mActionAddFeature").use("mActionStreamDigitize").click((0, 65))
    for step in range(1, 5):
        hands.move(3 * step, 65 + step % 2)
    hands.draw(end=(12, 65), answers=[filled(name="Ditch")])
    hands.use("mActionDigitizeWithSegment" if hands.action("mActionDigitizeWithSegment") else "mActionStreamDigitize")


@scene
def add_a_circular_string(hands):
    hands.edit("pipes")
    old = "mActionCircularStringCurvePoint"
    hands.use("mActionAddFeature").use(old if hands.action(old) else "mActionDigitizeWithCurve")
    hands.draw((0, 65), (5, 70), (10, 65), answers=[filled(name="Bend")])
    choose_segments(hands)


@scene
def add_a_circular_string_by_radius(hands):
    hands.edit("pipes")
    choose_shape(hands, "mActionCircularStringRadius", "Circular string by radius")
    hands.draw((0, 65), (10, 65), (5, 70), answers=[filled(name="Bend")])
    choose_segments(hands)


@scene
def move(hands):
    hands.edit("plots", 1, 2)
    hands.use("mActionMoveFeature").click((10, 10), (12, 15))


@scene(mend=INTERVAL_BACK)
def copy_and_move(hands):
    hands.edit("plots", 1)
    hands.use("mActionMoveFeatureCopy").click((10, 10), (10, 70))


@scene
def rotate(hands):
    hands.edit("plots", 1)
    hands.use("mActionRotateFeature").click((15, 10), (10, 18))


@scene
def scale(hands):
    hands.edit("plots", 1)
    hands.use("mActionScaleFeature").click((15, 10), (13, 10))


@scene
def simplify(hands):
    hands.edit("plots")
    hands.use("mActionSimplifyFeature").click((10, 10))
    panel = hands.iface.mainWindow().findChild(QDoubleSpinBox, "mToleranceSpinBox")
    panel.setValue(2)
    while not panel.findChild(QDialogButtonBox):
        panel = panel.parent()
    accept(panel)


@scene
def add_a_ring(hands):
    hands.edit("plots")
    hands.use("mActionAddRing").draw((2, 2), (8, 2), (8, 8))


@scene
def add_a_part(hands):
    hands.edit("plots", 1)
    hands.use("mActionAddPart").draw((0, 65), (10, 65), (10, 75))


@scene(mend=INSTANT_BACK + INTERVAL_BACK)
def fill_a_ring(hands):
    hands.edit("plots")
    hands.use("mActionFillRing").draw((2, 2), (8, 2), (8, 8), answers=[filled(name="Yard", code="Y")])


@scene
def delete_a_ring(hands):
    hands.edit("plots")
    hands.use("mActionDeleteRing").click((57, 7))


@scene
def delete_a_part(hands):
    hands.edit("plots")
    hands.use("mActionDeletePart").click((85, 5))


# A working copy holds an empty shape as NULL.
@scene(mend="UPDATE plots SET geom = NULL WHERE ST_IsEmpty(geom)")
def delete_the_last_part(hands):
    hands.edit("plots")
    hands.use("mActionDeletePart").click((28, 10))


@scene
def reshape(hands):
    hands.edit("plots")
    hands.use("mActionReshapeFeatures").draw((30, 15), (30, 28), (34, 28), (34, 15))


@scene
def offset_a_curve(hands):
    hands.edit("pipes")
    hands.index()
    hands.use("mActionOffsetCurve").click((40, 52), (43, 52))


@scene
def reverse_a_line(hands):
    hands.edit("pipes")
    hands.index()
    hands.use("mActionReverseLine").click((40, 55))


@scene
def extend_a_line(hands):
    hands.edit("pipes")
    hands.snap()
    hands.use("mActionTrimExtendFeature").click((40, 55), (48, 50))


@scene(mend=INTERVAL_BACK)
def split_a_polygon(hands):
    hands.edit("plots")
    hands.use("mActionSplitFeatures").draw((6, -5), (6, 25))


@scene
def split_a_line(hands):
    hands.edit("pipes")
    hands.use("mActionSplitFeatures").draw((30, 35), (30, 45))


@scene
def split_parts(hands):
    hands.edit("plots")
    hands.use("mActionSplitParts").draw((84, -5), (84, 15))


def taking(row):
    """An answer to the merging dialog: all values from one of the features."""

    def answer(dialog):
        table = dialog.findChild(QTableWidget)
        names = [table.item(r, c).text() for r in range(1, 3) for c in range(table.columnCount())]
        table.selectRow(1 + names.index(row) // table.columnCount())
        dialog.findChild(QPushButton, "mFromSelectedPushButton").click()
        accept(dialog)

    return answer


@scene(mend=MILL_BACK)
def merge(hands):
    hands.edit("plots", 1, 2)
    hands.use("mActionMergeFeatures", accept)


@scene(mend=NULL_AGAIN + "UPDATE plots SET code = 'A2' WHERE id = 2")
def merge_into_the_second(hands):
    hands.edit("plots", 1, 2)
    hands.use("mActionMergeFeatures", taking("Meadow"))


def merge_zones(hands, kept, answer):
    zones = hands.edit("zones", "id = 'A'", "id = 'B'")
    if not (hands.plain and Qgis.QGIS_VERSION_INT < 33000):
        hands.use("mActionMergeFeatures", answer)
        return
    # QGIS 3.22 crashes when it merges features of a plain layer with a text key.
    one, other = (found.geometry() for found in zones.selectedFeatures())
    zones.changeGeometry(hands.fid("zones", f"id = '{kept}'"), one.combine(other))
    zones.deleteFeature(hands.fid("zones", f"id <> '{kept}'"))


@scene(mend=QUAY_BACK)
def merge_with_typed_keys(hands):
    merge_zones(hands, "A", accept)


@scene(mend=QUAY_BACK)
def merge_choosing_a_typed_key(hands):
    def key_of_the_first(dialog):
        table = dialog.findChild(QTableWidget)
        (column,) = [c for c in range(table.columnCount()) if table.horizontalHeaderItem(c).text() == "id"]
        table.cellWidget(0, column).setCurrentIndex(0)
        accept(dialog)

    merge_zones(hands, "A", key_of_the_first)


@scene
def merge_into_the_second_with_typed_keys(hands):
    merge_zones(hands, "B", taking("Dock"))


@scene(mend=same_key("pipes", 1, "name = 'Main'") + INSPECTIONS_BACK)
def split_and_merge_again_as_proposed(hands):
    pipes = hands.edit("pipes")
    hands.use("mActionSplitFeatures").draw((30, 35), (30, 45))
    pipes.selectByExpression("name = 'Main'")
    hands.use("mActionMergeFeatures", accept)


@scene
def merge_lines(hands):
    hands.edit("pipes", 1, 2)
    hands.use("mActionMergeFeatures", taking("Main"))


@scene(mend=RAW_BACK + "UPDATE plots SET code = 'A1' WHERE id = 1")
def split_and_merge_again_before_saving(hands):
    plots = hands.edit("plots")
    hands.use("mActionSplitFeatures").draw((6, -5), (6, 25))
    plots.selectByExpression("name = 'Mill'")
    hands.use("mActionMergeFeatures", taking("A1"))


@scene
def merge_two_unsaved_copies(hands):
    pipes = hands.edit("pipes", 1, 2)
    hands.use("mActionMoveFeatureCopy").click((10, 40), (10, 60))
    pipes.selectByExpression("$id < 0")
    hands.use("mActionMergeFeatures", taking("Main"))


@scene
def move_add_and_delete_vertices(hands):
    hands.edit("pipes")
    hands.index()
    hands.use("mActionVertexToolActiveLayer").click((20, 41), (20, 45)).click((40, 50), (44, 56)).click((10, 40))
    QTest.keyClick(hands.canvas, Qt.Key.Key_Delete)


@scene
def move_a_shared_vertex(hands):
    QgsProject.instance().setTopologicalEditing(True)
    hands.edit("plots")
    hands.index()
    hands.use("mActionVertexTool").click((20, 0), (22, -4))


def symbol_from(hands, name, field):
    nodes = hands["nodes"]
    key = getattr(QgsSymbolLayer, f"Property{name}")
    nodes.renderer().symbol().symbolLayer(0).setDataDefinedProperty(key, QgsProperty.fromField(field))
    hands.edit("nodes")
    hands.index()


@scene
def rotate_a_point_symbol(hands):
    symbol_from(hands, "Angle", "angle")
    hands.use("mActionRotatePointSymbols").click((70, 50)).move(76, 52)
    hands.click((76, 44))


@scene
def offset_a_point_symbol(hands):
    symbol_from(hands, "Offset", "shift")
    hands.use("mActionOffsetPointSymbol").click((70, 50), (74, 54))
