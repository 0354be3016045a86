from contextlib import closing

import psycopg2
import pytest
from qgis.core import QgsVectorLayer

from geostrata.plugin.demo.world import find_world_map, load_world


@pytest.fixture(scope="module")
def world(cluster):
    dsn = cluster.create_database("sample_world")
    load_world(dsn)
    yield dsn
    cluster.drop_database("sample_world")


def rows(dsn, query):
    with closing(psycopg2.connect(dsn)) as connection, connection.cursor() as cursor:
        cursor.execute(query)
        return cursor.fetchall()


def test_every_province_arrives_with_the_geometry_that_qgis_reads(world):
    source = QgsVectorLayer(f"{find_world_map()}|layername=states_provinces", "provinces", "ogr")

    loaded = rows(world, "SELECT ST_AsBinary(geom, 'NDR') FROM world.provinces ORDER BY id")

    assert len(loaded) > 4000
    assert [bytes(wkb) for (wkb,) in loaded] == [bytes(each.geometry().asWkb()) for each in source.getFeatures()]


def test_a_province_links_to_its_country(world):
    [(country, code, area)] = rows(
        world,
        """SELECT c.name, c.iso_a3, p.area_km2
           FROM world.provinces p JOIN world.countries c ON c.id = p.country_id
           WHERE p.name = 'Chiriquí'""",
    )

    assert (country, code) == ("Panama", "PAN")
    assert 6000 < area < 7000


def test_a_country_with_provinces_cannot_be_deleted(world):
    with pytest.raises(psycopg2.errors.ForeignKeyViolation):
        rows(world, "DELETE FROM world.countries WHERE iso_a2 = 'FR' RETURNING id")


def test_a_new_country_draws_the_next_key(world):
    [(count,)] = rows(world, "SELECT count(*) FROM world.countries")

    assert rows(world, "INSERT INTO world.countries (name) VALUES ('Atlantis') RETURNING id") == [(count + 1,)]


def test_any_schema_name_gets_both_tables_with_spatial_indexes(dsn):
    load_world(dsn, schema="Étude 100%")

    assert rows(
        dsn,
        "SELECT tablename FROM pg_indexes WHERE schemaname = 'Étude 100%' AND indexdef ~ 'gist' ORDER BY 1",
    ) == [("countries",), ("provinces",)]
