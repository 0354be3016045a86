-- An ordinary function, and a view that calls it, read a versioned table.
CREATE SCHEMA r;
CREATE TABLE r.plot (id serial PRIMARY KEY, farm int, hectares int);
CREATE TABLE r.farm (id int PRIMARY KEY);
CREATE FUNCTION r.farm_size(f int) RETURNS bigint LANGUAGE sql AS 'SELECT sum(hectares) FROM r.plot WHERE farm = f';
CREATE VIEW r.farm_report AS SELECT id, r.farm_size(id) AS hectares FROM r.farm;
INSERT INTO r.farm VALUES (1); INSERT INTO r.plot (farm, hectares) VALUES (1, 10);
