"""Real attribute forms on awkward tables."""

import pytest
from qgis.core import NULL, QgsGeometry, QgsProject, QgsVectorLayerUtils
from qgis.gui import QgsAttributeEditorContext, QgsAttributeForm
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QLabel, QLineEdit

from support.qgis_analyst import change, feature, save
from support.qgis_hands import type_into

HEAD = '"Réseau Eau_trunk_rev_head"'


def form_of(layer, shown):
    layer.startEditing()
    form = QgsAttributeForm(layer, shown)
    form.show()
    # Pickers fill their lists in the background.
    QTest.qWait(150)
    return form


def stored(db, table, *without):
    """Each feature's values as the server prints them."""
    names = db.column(
        f"""SELECT attname FROM pg_attribute WHERE attrelid = '{HEAD}."{table}"'::regclass AND attnum > 0
            AND attname <> 'versioning_id' ORDER BY attnum"""
    )
    columns = ", ".join('"' + name.replace('"', '""') + '"::text' for name in names if name not in without)
    return db.run(f'SELECT {columns} FROM {HEAD}."{table}" ORDER BY versioning_feature')


@pytest.fixture
def copy(db, awkward):
    return db.editor(awkward)


@pytest.fixture
def layers(analyst, copy):
    return analyst.open(copy)


def test_every_table_opens_and_saving_its_forms_untouched_changes_nothing(copy, layers):
    assert sorted(layers) == [
        "Order",
        "material",
        "nodes",
        "pipe_zones",
        "pipes",
        "samples",
        "shapes (anything, lines)",
        "shapes (anything, points)",
        "shapes (anything, polygons)",
        "shapes (axis)",
        "shapes (globe)",
        "shapes (label_at)",
        "sightings",
        "zones",
    ]
    assert all(layer.isValid() for layer in layers.values())
    assert layers.pop("material").readOnly()
    for layer in layers.values():
        for shown in list(layer.getFeatures()):
            assert form_of(layer, shown).save()
            save(layer)

    assert copy.changes() == []


@pytest.mark.parametrize(
    ("name", "table", "field", "values", "follow"),
    [
        ("Order", "Order", 'a"b', [2], ()),
        ("samples", "samples", "code", ["x", "y"], ()),
        ("shapes (axis)", "shapes", "name", ["p", "q", "r"], ()),
        ("shapes (anything, polygons)", "shapes", "name", ["bow"], ()),
        ("sightings", "sightings", "species", ["egret", "stork"], ()),
        ("zones", "zones", "code", ["B", "b"], ()),
        ("nodes", "nodes", "tag", ["M1", "M2"], ("edited",)),
        ("pipes", "pipes", "laid", [1999], ()),
        ("pipe_zones", "pipe_zones", "zone", ["a"], ()),
    ],
)
def test_one_field_edited_in_a_form_leaves_all_others_identical(db, copy, layers, name, table, field, values, follow):
    layer, before = layers[name], stored(db, table, field, *follow)
    for shown, value in zip(list(layer.getFeatures()), values):
        form = form_of(layer, shown)
        type_into(form, field, value)
        QTest.qWait(100)
        assert form.save()
    save(layer)

    copy.commit("Edit")

    assert stored(db, table, field, *follow) == before
    quoted = field.replace('"', '""')
    now = db.column(f'SELECT trim("{quoted}"::text) FROM {HEAD}."{table}"')
    assert {str(value) for value in values} <= set(now)


def test_values_that_widgets_cannot_show_survive_a_form(analyst, db):
    repository = db.historized(
        r"""CREATE TABLE t (id int PRIMARY KEY, n int, note text, doc jsonb, x float8, day date, f real);
            INSERT INTO t VALUES (1, 0, repeat('long ', 9000), E'"a\u00a0b"', 'Infinity', '0044-03-15 BC', 1.1),
                                 (2, 0, 'NULL', '"NULL"', 1e-300, '0001-01-01', '-Infinity'),
                                 (3, 0, E' a\r\nb ', '{}', 123456789.123456789, '12000-01-01', 16777216),
                                 (4, 0, '', '[]', 1e300, '-infinity', 1e-30)"""
    )
    copy = db.editor(repository)
    layer = analyst.open(copy)["t"]

    for shown in list(layer.getFeatures()):
        form = form_of(layer, shown)
        type_into(form, "n", 1)
        assert form.save()
    save(layer)

    assert [change.changed for change in copy.changes()] == [("n",)] * 4


def test_the_same_changes_made_on_purpose_are_kept(analyst, db):
    repository = db.historized(
        r"CREATE TABLE t (id int PRIMARY KEY, note text); INSERT INTO t VALUES (1, 'NULL'), (2, E'a\u00a0b')"
    )
    copy = db.editor(repository)
    layer = analyst.open(copy)["t"]

    change(layer, "id = 1", note=NULL)
    save(change(layer, "id = 2", note="a b"))

    assert copy.column("SELECT note FROM t_view ORDER BY id") == [None, "a b"]


def test_moving_a_geometry_leaves_the_other_geometries_and_warns_of_the_curve(analyst, db, layers):
    axis, before = layers["shapes (axis)"], stored(db, "shapes", "axis")
    axis.startEditing()
    axis.changeGeometry(feature(axis, "name = 'arc'").id(), QgsGeometry.fromWkt("LINESTRING Z (0 0 1, 5 5 1)"))
    save(axis)
    analyst.wait()

    analyst.panel.click("Commit…")
    dialog = analyst.dialog("Commit")
    assert "it will become straight segments" in dialog.text
    dialog.fill("Message", "Straighten").click("Commit")

    assert stored(db, "shapes", "axis") == before
    assert (
        db.value(f"SELECT ST_AsText(axis) FROM {HEAD}.shapes WHERE name = 'arc'") == "COMPOUNDCURVE Z ((0 0 1,5 5 1))"
    )


def test_forms_and_tables_leave_out_the_id_and_the_other_geometries(layers):
    axis = layers["shapes (axis)"]
    form = form_of(axis, next(axis.getFeatures()))

    labels = [label for label in form.findChildren(QLabel) if label.buddy() and label.isVisible()]
    assert [label.text() for label in labels] == ["id", "name"]
    assert len([edit for edit in form.findChildren(QLineEdit) if edit.isVisible()]) == 2
    assert [column.name for column in axis.attributeTableConfig().columns() if not column.hidden] == ["id", "name"]


def test_fields_get_widgets_that_fit_their_types(layers):
    def widget(layer, field):
        return layers[layer].editorWidgetSetup(layers[layer].fields().indexOf(field)).type()

    assert [widget("samples", field) for field in ("ok", "day", "state", "seen")] == [
        "ValueMap",
        "DateTime",
        "ValueMap",
        "GeostrataValue",
    ]
    assert widget("pipes", "material") == "RelationReference"
    assert layers["pipes"].editFormConfig().readOnly(layers["pipes"].fields().indexOf("length"))
    children = QgsProject.instance().relationManager().referencedRelations(layers["nodes"])
    assert sorted(relation.name() for relation in children) == ["nodes", "pipes (from_node)", "pipes (to_node)"]


@pytest.mark.parametrize(
    ("name", "field", "value"),
    [("pipes", "removed", 1900), ("pipes", "from_node", NULL), ("nodes", "tag", "N2"), ("Order", "select", "x" * 13)],
)
def test_a_form_knows_the_rules_before_saving(layers, name, field, value):
    layer = layers[name]
    shown, index = next(layer.getFeatures()), layer.fields().indexOf(field)
    assert QgsVectorLayerUtils.validateAttribute(layer, shown, index)[0]

    shown[field] = value

    assert not QgsVectorLayerUtils.validateAttribute(layer, shown, index)[0]


def test_features_added_in_forms_get_their_defaults_and_keys(db, copy, layers):
    samples = layers["samples"]
    for note in ("first", "second"):
        form = form_of(samples, QgsVectorLayerUtils.createFeature(samples))
        form.setMode(QgsAttributeEditorContext.Mode.AddFeatureMode)
        type_into(form, "note", note)
        type_into(form, "ok", "1")
        assert all(QgsVectorLayerUtils.validateAttribute(samples, form.currentFormFeature(), i)[0] for i in range(18))
        assert form.save()
    save(samples)

    copy.commit("Sample")

    new = f"SELECT note, state::text, ok, day, big, id IS NOT NULL FROM {HEAD}.samples WHERE ok ORDER BY 1"
    assert db.run(new) == [("first", "planned", True, None, None, True), ("second", "planned", True, None, None, True)]


def test_a_required_boolean_is_a_check_box(analyst, db):
    copy = db.editor(db.historized("CREATE TABLE t (id serial PRIMARY KEY, ok boolean NOT NULL DEFAULT true)"))
    layer = analyst.open(copy)["t"]

    assert layer.editorWidgetSetup(layer.fields().indexOf("ok")).type() == "CheckBox"
    assert QgsVectorLayerUtils.createFeature(layer)["ok"] == 1
