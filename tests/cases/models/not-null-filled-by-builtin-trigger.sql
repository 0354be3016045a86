-- A NOT NULL column is filled by a trigger written in C.
CREATE SCHEMA r;
CREATE TABLE r.notice (id serial PRIMARY KEY, body text, words tsvector NOT NULL);
CREATE TRIGGER words BEFORE INSERT OR UPDATE ON r.notice FOR EACH ROW EXECUTE FUNCTION tsvector_update_trigger(words, 'pg_catalog.simple', body);
