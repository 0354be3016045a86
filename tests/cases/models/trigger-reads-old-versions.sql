-- A trigger looks a value up in a versioned table named with its schema.
CREATE SCHEMA r;
CREATE TABLE r.zone (id serial PRIMARY KEY, geom geometry(Polygon,2154));
CREATE TABLE r.bench (id serial PRIMARY KEY, zone int, geom geometry(Point,2154));
CREATE FUNCTION r.locate() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN NEW.zone := (SELECT min(id) FROM r.zone z WHERE ST_Intersects(z.geom, NEW.geom)); RETURN NEW; END $$;
CREATE TRIGGER locate BEFORE INSERT ON r.bench FOR EACH ROW EXECUTE FUNCTION r.locate();
INSERT INTO r.zone (geom) VALUES (ST_MakeEnvelope(0,0,10,10,2154)), (ST_MakeEnvelope(0,0,20,20,2154));
