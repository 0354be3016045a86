"""Places on both sides of 180°, and others at the same latitudes far from it."""


def places(db, srid=4326):
    return db.historized(
        f"""CREATE TABLE places (id serial PRIMARY KEY, name text, geom geometry(Point, {srid}));
            INSERT INTO places (name, geom)
            SELECT name, ST_Transform(ST_SetSRID(ST_Point(x, y), 4326), {srid})
            FROM (VALUES ('Wellington', 174.8, -41.3), ('Chathams', -176.5, -43.9), ('Chiloé', -73.9, -42.6),
                         ('Suva', 178.4, -17.9), ('Lau', -178.8, -17.5), ('Zambezi', 25.9, -17.9),
                         ('Ross', -175, -81)) v (name, x, y)"""
    )
