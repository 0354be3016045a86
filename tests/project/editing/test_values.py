"""Values that QGIS holds otherwise than a working copy does: instants, arrays, JSON and doubles."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from qgis.core import NULL, QgsApplication, QgsExpression
from qgis.gui import QgsAttributeForm
from qgis.PyQt.QtWidgets import QLineEdit

from geostrata.plugin.project.editing import field_values
from support.qgis_analyst import add, change, feature, save

TABLE = """CREATE TABLE t (id serial PRIMARY KEY, seen timestamptz, tags text[], grid int[], doc jsonb, x float8);
           INSERT INTO t (seen) VALUES ('2030-07-15 08:00:00.123456+00')"""


@pytest.fixture
def copy(db):
    return db.editor(db.historized(TABLE))


@pytest.fixture
def layer(analyst, copy, in_paris):
    return analyst.open(copy)["t"]


def shown(layer, field, condition="id = 1"):
    index = layer.fields().indexOf(field)
    setup = layer.editorWidgetSetup(index)
    formatter = QgsApplication.fieldFormatterRegistry().fieldFormatter(setup.type())
    return formatter.representValue(layer, index, setup.config(), None, feature(layer, condition)[field])


@pytest.mark.parametrize("converted", [False, True], ids=["as a time", "as the calculator's text"])
def test_now_is_stored_as_the_present_instant(db, copy, layer, converted):
    now = QgsExpression("now()").evaluate()
    save(change(layer, "id = 1", seen=layer.fields().field("seen").convertCompatible(now) if converted else now))
    copy.commit("Visit")

    assert db.value("SELECT extract(epoch FROM seen) * 1000 FROM s_trunk_rev_head.t") == now.toMSecsSinceEpoch()


def test_an_instant_is_shown_and_typed_in_local_time(analyst, copy, layer):
    assert shown(layer, "seen") == "2030-07-15 10:00:00.123456"
    layer.startEditing()
    form = QgsAttributeForm(layer, feature(layer, "id = 1"))
    (edit,) = [edit for edit in form.findChildren(QLineEdit) if edit.text() == "2030-07-15 10:00:00.123456"]

    edit.setText("24/12/2030 18:00")
    assert form.save()
    save(layer)

    assert copy.value("SELECT seen FROM t_view") == "2030-12-24 17:00:00+00"
    analyst.wait(lambda: analyst.panel.can("Discard…"))
    analyst.panel.click("Commit…")
    assert ("seen", "2030-07-15 10:00:00.123456", "2030-12-24 18:00:00") in analyst.dialog("Commit").rows()


@pytest.mark.parametrize(
    ("field", "value", "text"),
    [
        ("tags", ["x", "y"], "{x,y}"),
        ("tags", ["only"], "{only}"),
        ("tags", [], "{}"),
        ("tags", '["a b", null]', '{"a b",NULL}'),
        ("grid", [[1, 2], [3, NULL]], "{{1,2},{3,NULL}}"),
        ("doc", {"é": [1, NULL, True]}, '{"é": [1, null, true]}'),
        ("doc", ["x"], '["x"]'),
        ("doc", "plain words", '"plain words"'),
        ("doc", 2.5, "2.5"),
        ("x", 0.1 + 0.2, "0.30000000000000004"),
    ],
)
def test_a_value_arrives_whether_it_is_changed_or_added(db, copy, layer, field, value, text):
    add(change(layer, "id = 1", **{field: value}), **{field: value})
    save(layer)
    copy.commit("Fill")

    assert db.column(f"SELECT {field}::text FROM s_trunk_rev_head.t") == [text, text]


def test_a_pasted_list_is_shown_before_it_is_saved(layer):
    add(layer, tags=["x", "y z"], doc={"a": 1})

    assert [shown(layer, field, "id < 0") for field in ("tags", "doc")] == ['{x,"y z"}', '{"a": 1}']


@settings(max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.none() | st.sampled_from(["null", "", "{}"]) | st.text(st.characters(codec="utf-8", min_codepoint=1)))
)
def test_postgresql_reads_any_list_back(db, texts):
    assert db.run("SELECT %s::text[]", [field_values.as_text(texts, "text[]")]) == [(texts,)]
