-- A polyhedral surface in a column of mixed types is moved.
CREATE SCHEMA r;
CREATE TABLE r.block (id serial PRIMARY KEY, geom geometry(GeometryZ,2154));
INSERT INTO r.block (geom) VALUES ('SRID=2154;POLYHEDRALSURFACE Z(((0 0 0,0 1 0,1 1 0,0 0 0)),((0 0 0,0 0 1,0 1 0,0 0 0)))');
