-- A TopoGeometry column: the shapes live in the topology's own schema.
CREATE SCHEMA r;
CREATE EXTENSION postgis_topology; SELECT topology.CreateTopology('mesh', 2154);
CREATE TABLE r.field (id serial PRIMARY KEY, name text);
SELECT topology.AddTopoGeometryColumn('mesh', 'r', 'field', 'shape', 'POLYGON');
INSERT INTO r.field (name, shape) VALUES ('a', topology.toTopoGeom(ST_MakeEnvelope(0,0,10,10,2154), 'mesh', 1));
