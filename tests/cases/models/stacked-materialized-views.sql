-- One materialized view reads another.
CREATE SCHEMA r;
CREATE TABLE r.stop (id int PRIMARY KEY); INSERT INTO r.stop VALUES (1);
CREATE MATERIALIZED VIEW r.stops AS SELECT id FROM r.stop;
CREATE MATERIALIZED VIEW r.stop_count AS SELECT count(*) FROM r.stops;
