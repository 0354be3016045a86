-- A trigger logs each new feature in a plain table that has a foreign key to it.
CREATE SCHEMA r;
CREATE TABLE r.shed (id serial PRIMARY KEY, name text); INSERT INTO r.shed (name) VALUES ('old');
CREATE SCHEMA trail; CREATE TABLE trail.news (shed int REFERENCES r.shed ON DELETE SET NULL);
INSERT INTO trail.news VALUES (1);
CREATE FUNCTION trail.tell() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN INSERT INTO trail.news VALUES (NEW.id); RETURN NULL; END $$;
CREATE TRIGGER tell AFTER INSERT ON r.shed FOR EACH ROW EXECUTE FUNCTION trail.tell();
