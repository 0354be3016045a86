-- A generic audit trigger records TG_TABLE_SCHEMA, TG_RELID and the row.
CREATE SCHEMA r;
CREATE SCHEMA trail; CREATE TABLE trail.entry (in_schema text, in_table text, same_oid boolean, what jsonb);
CREATE TABLE r.sign (id serial PRIMARY KEY, words text);
CREATE FUNCTION trail.note() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN INSERT INTO trail.entry VALUES (TG_TABLE_SCHEMA, TG_TABLE_NAME, TG_RELID = 'r.sign'::regclass, to_jsonb(NEW)); RETURN NULL; END $$;
INSERT INTO r.sign (words) VALUES ('Stop');
CREATE TRIGGER note AFTER UPDATE ON r.sign FOR EACH ROW EXECUTE FUNCTION trail.note();
