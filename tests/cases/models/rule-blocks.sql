-- A DO ALSO rule cleans up after a delete.
CREATE SCHEMA r;
CREATE TABLE r.path (id int PRIMARY KEY); CREATE TABLE r.label (id int PRIMARY KEY, path int);
CREATE RULE tidy AS ON DELETE TO r.path DO ALSO DELETE FROM r.label WHERE path = OLD.id;
INSERT INTO r.path VALUES (1); INSERT INTO r.label VALUES (1, 1);
