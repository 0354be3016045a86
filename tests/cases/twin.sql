-- Something for each of QGIS's editing tools to work on: linked tables, and every kind of field.
CREATE EXTENSION IF NOT EXISTS hstore;
CREATE SCHEMA land;
SET search_path = land, public;
CREATE TYPE state AS ENUM ('planned', 'in use');
CREATE TABLE plots (
    id serial PRIMARY KEY, name text NOT NULL, code varchar(8) UNIQUE, zone text DEFAULT 'rural', floors smallint,
    big bigint, ratio float8, share real, price numeric(8, 2), exact numeric(30, 12), built boolean, day date,
    seen timestamptz, noted timestamp, opens time, took interval, tags text[], counts int[], extra jsonb, raw json,
    props hstore, photo bytea, state state NOT NULL DEFAULT 'planned', uid uuid, address inet,
    label_at geometry(Point, 2154), geom geometry(MultiPolygon, 2154),
    area float8 GENERATED ALWAYS AS (round(ST_Area(geom))) STORED
);
CREATE TABLE owners (id serial PRIMARY KEY, plot int NOT NULL REFERENCES plots ON DELETE CASCADE, name text);
CREATE TABLE nodes (
    id serial PRIMARY KEY, name text, angle float8, shift text, geom geometry(PointZ, 2154) NOT NULL
);
CREATE TABLE pipes (
    id serial PRIMARY KEY, name text, node int REFERENCES nodes, diameter int CHECK (diameter > 0),
    geom geometry(LineString, 2154)
);
CREATE TABLE inspections (
    id uuid PRIMARY KEY DEFAULT gen_random_uuid(), pipe int NOT NULL REFERENCES pipes ON DELETE CASCADE, name text
);
CREATE TABLE zones (id text PRIMARY KEY, name text, geom geometry(Polygon, 2154));
CREATE TABLE bylaws (id serial PRIMARY KEY, zone text NOT NULL REFERENCES zones ON DELETE CASCADE, name text);
CREATE TABLE marks (id serial PRIMARY KEY, name text, geom geometry(Geometry, 2154));

INSERT INTO plots (
    name, code, floors, big, ratio, share, price, exact, built, day, seen, noted, opens, took, tags, counts, extra, raw,
    props, photo, state, uid, address, label_at, geom
) VALUES
    ('Mill', 'A1', 2, 9007199254740993, 0.30000000000000004, 1.5, 10.50, 1234.5, true, '1999-12-31',
     '2024-07-01 12:30:00.25+02', '2024-10-27 02:30:00.5', '08:15', '1 mon 2 days', '{"a,b",c}', '{1,2}',
     '{"k": [1, null], "é": "l''eau"}', '[1, {"b": 2}]', 'a=>1', '\x00ff', 'in use',
     'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', '192.0.2.1', 'SRID=2154;POINT(5 5)',
     'SRID=2154;MULTIPOLYGON(((0 0, 20 0, 20 20, 10 20.2, 0 20, 0 0)))');
INSERT INTO plots (name, code, zone, floors, geom) VALUES
    ('Meadow', 'A2', NULL, 0, 'SRID=2154;MULTIPOLYGON(((20 0, 36 0, 36 20, 20 20, 20 0)))'),
    ('Isles', NULL, 'urban', NULL, 'SRID=2154;MULTIPOLYGON(
        ((50 0, 70 0, 70 20, 50 20, 50 0), (55 5, 55 10, 60 10, 60 5, 55 5)), ((80 0, 90 0, 90 10, 80 10, 80 0)))');
INSERT INTO owners (plot, name) VALUES (1, 'Miller'), (1, 'Parish'), (2, 'Farmer'), (3, 'Crown');
INSERT INTO nodes (name, geom) VALUES
    ('West', 'SRID=2154;POINT(0 40.5 1)'), ('East', 'SRID=2154;POINT(40 40 2)'), ('Well', 'SRID=2154;POINT(70 50 3)');
INSERT INTO pipes (name, node, diameter, geom) VALUES
    ('Main', 1, 100, 'SRID=2154;LINESTRING(0 40, 10 40, 20 41, 40 40)'),
    ('Rise', 2, 80, 'SRID=2154;LINESTRING(40 40, 40 60)'),
    ('Stub', NULL, 50, 'SRID=2154;LINESTRING(60 50, 46 50)');
INSERT INTO inspections VALUES
    ('00000000-0000-4000-8000-000000000001', 1, 'Leak'), ('00000000-0000-4000-8000-000000000002', 2, 'Sound');
INSERT INTO zones VALUES
    ('A', 'Quay', ST_MakeEnvelope(50, 70, 55, 80, 2154)), ('B', 'Dock', ST_MakeEnvelope(55, 70, 70, 80, 2154));
INSERT INTO bylaws (zone, name) VALUES ('A', 'No fishing'), ('B', 'No swimming');
INSERT INTO marks (name, geom) VALUES ('Stone', 'SRID=2154;POINT(90 50)'), ('Wall', 'SRID=2154;LINESTRING(80 60, 90 60)');

-- Someone else's layer, to paste from.
CREATE SCHEMA other;
CREATE TABLE other.plots (LIKE plots INCLUDING INDEXES);
INSERT INTO other.plots SELECT * FROM plots WHERE id = 1;
UPDATE other.plots SET id = 77, name = 'Bought', code = 'B1', geom = ST_Translate(geom, 0, 62);
