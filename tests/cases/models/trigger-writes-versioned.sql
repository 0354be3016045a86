-- A trigger on one versioned table writes another (cables follow their pole).
CREATE SCHEMA r;
CREATE TABLE r.pole (id serial PRIMARY KEY, geom geometry(Point,2154));
CREATE TABLE r.cable (id serial PRIMARY KEY, from_pole int REFERENCES r.pole, geom geometry(LineString,2154));
CREATE FUNCTION r.drag() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN UPDATE r.cable SET geom = ST_SetPoint(geom, 0, NEW.geom) WHERE from_pole = NEW.id; RETURN NULL; END $$;
CREATE TRIGGER drag AFTER UPDATE ON r.pole FOR EACH ROW EXECUTE FUNCTION r.drag();
INSERT INTO r.pole (geom) VALUES ('SRID=2154;POINT(0 0)'), ('SRID=2154;POINT(50 50)');
INSERT INTO r.cable (from_pole, geom) VALUES (1, 'SRID=2154;LINESTRING(0 0,9 0)');
