"""Parcels in zones, and pipes between nodes, with their spatial rules."""

from geostrata import RuleSetting, TableSettings

TABLES = """
    CREATE TABLE zones (id int PRIMARY KEY, geom geometry(Polygon, 2154));
    CREATE TABLE parcels (id serial PRIMARY KEY, owner text, geom geometry(Polygon, 2154));
    CREATE TABLE nodes (id int PRIMARY KEY, geom geometry(Point, 2154));
    CREATE TABLE pipes (id int PRIMARY KEY, note text, geom geometry(LineString, 2154));
    INSERT INTO zones VALUES (1, ST_MakeEnvelope(0, 0, 100, 100));
    INSERT INTO parcels (geom) VALUES (ST_MakeEnvelope(0, 0, 10, 10)), (ST_MakeEnvelope(20, 0, 30, 10));
    INSERT INTO nodes VALUES (1, 'POINT(0 0)'), (2, 'POINT(10 0)'), (3, 'POINT(10 10)');
    INSERT INTO pipes VALUES (1, NULL, 'LINESTRING(0 0, 10 0)');
"""
RULES = {
    "parcels": [RuleSetting("valid"), RuleSetting("no-overlap"), RuleSetting("within", "zones")],
    "pipes": [RuleSetting("ends-on", "nodes")],
}


def ruled(db, more="", *, live=False):
    repository = db.historized(TABLES + more, live=live)
    for table, rules in RULES.items():
        repository.configure(table, TableSettings(rules=rules))
    return repository


def shape(wkt):
    return f"GeomFromText('{wkt}', 2154)"


def box(west, south, east, north):
    return f"BuildMbr({west}, {south}, {east}, {north}, 2154)"


def add(table, key, geometry):
    return f"INSERT INTO {table}_view (id, geom) VALUES ({key}, {geometry})"


def move(table, key, geometry):
    return f"UPDATE {table}_view SET geom = {geometry} WHERE id = {key}"


def extents(repository, table="parcels", rev="trunk"):
    """West, south, east and north by key."""
    found = {}
    for row in repository.features(table, rev):
        xs, ys = zip(*row["geom"].shape.all_vertices())
        found[row["id"]] = min(xs), min(ys), max(xs), max(ys)
    return found
