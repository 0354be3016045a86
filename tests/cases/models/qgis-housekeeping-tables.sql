-- QGIS keeps its projects (and, in public, its styles) in the data's schema.
CREATE SCHEMA r;
CREATE TABLE r.kerb (id serial PRIMARY KEY, geom geometry(LineString,2154));
CREATE TABLE r.qgis_projects (name text PRIMARY KEY, metadata jsonb, content bytea);
