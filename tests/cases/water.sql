-- A small water network: two layers, a link table and a table without geometry.
CREATE SCHEMA water;
SET search_path = water, public;
CREATE TABLE nodes (
    id serial PRIMARY KEY, tag text UNIQUE, depth float8, geom geometry(Point, 2154) NOT NULL
);
CREATE TABLE pipes (
    id serial PRIMARY KEY, node int REFERENCES nodes, material varchar(8) DEFAULT 'PVC',
    diameter int CHECK (diameter > 0), geom geometry(LineString, 2154)
);
CREATE TABLE zones (code text PRIMARY KEY, label text);
CREATE TABLE pipe_zones (
    pipe int REFERENCES pipes ON DELETE CASCADE, zone text REFERENCES zones ON UPDATE CASCADE, PRIMARY KEY (pipe, zone)
);
CREATE INDEX ON nodes USING gist (geom);
CREATE INDEX ON pipes USING gist (geom);
INSERT INTO nodes (tag, depth, geom) VALUES
    ('N1', 1.5, 'SRID=2154;POINT(0 0)'), ('N2', 2, 'SRID=2154;POINT(100 0)'), ('N3', NULL, 'SRID=2154;POINT(500 500)');
INSERT INTO pipes (node, material, diameter, geom) VALUES
    (1, 'CI', 100, 'SRID=2154;LINESTRING(0 0, 10 0, 20 0, 30 0)'), (2, 'CI', 80, 'SRID=2154;LINESTRING(100 0, 100 50)');
INSERT INTO zones VALUES ('A', 'Harbour'), ('B', 'Hill'), ('C', 'Marsh');
INSERT INTO pipe_zones VALUES (1, 'A'), (2, 'A'), (2, 'B');
