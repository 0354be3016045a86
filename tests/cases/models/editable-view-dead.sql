-- A view with an INSTEAD OF trigger is how users edit.
CREATE SCHEMA r;
CREATE TABLE r.thing (id serial PRIMARY KEY, note text, geom geometry(Point,2154));
CREATE TABLE r.lamp (id serial PRIMARY KEY, thing int REFERENCES r.thing, watts int);
CREATE VIEW r.lamps AS SELECT l.id, l.watts, t.note, t.geom FROM r.lamp l JOIN r.thing t ON t.id = l.thing;
CREATE FUNCTION r.lamps_edit() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN UPDATE r.lamp SET watts = NEW.watts WHERE id = OLD.id; RETURN NEW; END $$;
CREATE TRIGGER edit INSTEAD OF UPDATE ON r.lamps FOR EACH ROW EXECUTE FUNCTION r.lamps_edit();
INSERT INTO r.thing (geom) VALUES ('SRID=2154;POINT(0 0)'); INSERT INTO r.lamp (thing, watts) VALUES (1, 40);
