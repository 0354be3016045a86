"""Scenes for starting, undoing, saving and giving up edits."""

import re
from functools import partial
from pathlib import Path

from qgis.core import QgsProject, QgsVectorLayer

from support.qgis_analyst import change
from support.qgis_hands import accept, tools
from support.twins import MILL_BACK, Scenes

SCENES = scene = Scenes()


def edit_two_layers(hands):
    hands.edit("pipes", 3)
    hands.use("mActionMoveFeature").click((50, 50), (50, 55)).edit("plots", 1, 2)
    hands.use("mActionMergeFeatures", accept)


def end_with(action, answers, hands):
    edit_two_layers(hands)
    hands.use(action, *answers)


for action, answers in {
    "mActionSaveLayerEdits": [],
    "mActionSaveEdits": [],
    "mActionToggleEditing": [accept],
    "mActionRollbackEdits": [],
    "mActionCancelEdits": [],
}.items():
    scene(partial(end_with, action, answers), name=f"end_with_{action}", mend=MILL_BACK)
for action in ("mActionRollbackAllEdits", "mActionCancelAllEdits"):
    scene(partial(end_with, action, [accept]), name=f"end_with_{action}", idle=True)


@scene(idle=True)
def undo_a_split_a_merge_and_a_paste(hands):
    hands.edit("plots", 1, 2)
    hands.use("mActionMergeFeatures", accept).edit("plots")
    hands.use("mActionSplitFeatures").draw((6, -5), (6, 25)).edit("plots", 3)
    hands.use("mActionCopyFeatures").use("mActionPasteFeatures")
    hands.use("mActionUndo").use("mActionUndo").use("mActionUndo")


@scene(mend=MILL_BACK)
def undo_and_redo_a_merge(hands):
    hands.edit("plots", 1, 2)
    hands.use("mActionMergeFeatures", accept).use("mActionUndo").use("mActionRedo")


@scene
def go_on_editing_a_feature_just_saved(hands):
    hands.edit("pipes", 3)
    hands.use("mActionCopyFeatures").use("mActionPasteFeatures").use("mActionSaveLayerEdits").pause(60)
    hands.use("mActionMoveFeature").click((50, 50), (50, 55)).use("mActionSaveLayerEdits").pause(60)
    hands.use("mActionMoveFeature").click((50, 55), (50, 60))


@scene
def correct_a_refused_edit(hands):
    pipes = change(change(hands.edit("pipes"), "id = 1", diameter=160), "id = 2", diameter=-1)
    hands.use("mActionSaveLayerEdits").pause(30)
    assert hands.plain or 'This concerns feature 2 "Rise".' in hands.iface.messageBar().currentItem().text()
    hands.use("mActionUndo")
    change(pipes, "id = 3", diameter=90)
    hands.use("mActionSaveLayerEdits").pause(30)
    assert hands.plain or not [item for item in hands.iface.messageBar().items() if "pipes" in item.text()]


@scene
def edit_under_automatic_transaction_groups(hands):
    QgsProject.instance().setAutoTransaction(True)
    QgsProject.instance().addMapLayer(QgsVectorLayer("Point", "notes", "memory"))
    hands.edit("pipes", 3)
    hands.use("mActionMoveFeature").click((50, 50), (50, 55)).use("mActionSaveLayerEdits")


@scene(idle=True)
def every_tool_of_this_qgis_has_a_scene(hands):
    edits_nothing = "Select|Deselect|Reselect|InvertSelection|PasteAsNew|Annotation|Vertex Editor"
    scenes = "".join(file.read_text(encoding="utf-8") for file in Path(__file__).parent.glob("twin*.py"))
    scenes += Path(__file__).with_name("qgis_hands.py").read_text(encoding="utf-8")
    names = {action.objectName() or action.text() for action in tools(hands.iface)}
    unused = [
        name for name in names if f'"{name}"' not in scenes and not re.search(f"^(mAction)?{edits_nothing}", name)
    ]
    assert len(names) > 60
    assert not unused, unused
