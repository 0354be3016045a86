"""Deliveries and field packages in Processing."""

import pytest
from qgis.core import QgsProcessingException, QgsProject

from support.outside import Crew, exported


def test_import_compares_a_layer_with_a_table(run, db, office):
    file = exported(
        db, "pipes.shp", "SELECT id + 0 AS nr, diameter + id - 1 AS diameter, geom FROM water_trunk_rev_head.pipes"
    )
    inputs = {"INPUT": str(office.path), "TABLE": "pipes", "SOURCE": str(file), "COLUMNS": ["nr", "id"]}

    assert (run("import", DRY_RUN=True, **inputs)["MODIFIED"], office.pending()) == (1, [])
    assert (run("import", **inputs)["MODIFIED"], office.pending()) == (1, [("pipes", "2", "modified")])
    with pytest.raises(QgsProcessingException, match="no field for the key material"):
        run("import", KEY="material", **inputs)


def test_pack_adds_a_project_and_unpack_brings_the_edits(run, office, tmp_path):
    run("pack", INPUT=str(office.path), OUTPUT=str(tmp_path / "crew"))
    project = QgsProject()
    project.read(str(tmp_path / "crew" / "crew.qgz"))
    assert (len(project.mapLayers()), len(project.relationManager().relations())) == (4, 3)
    project.clear()

    folder = Crew(tmp_path / "crew").edit("UPDATE pipes SET diameter = 7 WHERE id = 1")
    results = run("unpack", INPUT=str(office.path), PACKAGE=str(folder))

    assert (results["MODIFIED"], results["CONFLICTS"], office.pending()) == (1, 0, [("pipes", "1", "modified")])


def test_a_package_with_subtypes_has_a_layer_for_each_table(run, db, town, tmp_path):
    copy = db.editor(town)
    run("pack", INPUT=str(copy.path), OUTPUT=str(tmp_path / "crew"))
    project = QgsProject()
    project.read(str(tmp_path / "crew" / "crew.qgz"))
    names = {layer.name() for layer in project.mapLayers().values() if layer.isValid()}
    valid = {relation.isValid() for relation in project.relationManager().relations().values()}
    project.clear()

    assert (names, valid) == ({table.name for table in copy.layout().tables}, {True})
    assert (copy.unpack(tmp_path / "crew").counts.total, copy.pending()) == (0, [])
