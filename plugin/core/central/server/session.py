"""Transactions on the server."""

from __future__ import annotations

import itertools
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from typing import Any

import psycopg2
import psycopg2.errors
import psycopg2.extensions
import psycopg2.extras

from ...model import address
from ...model.errors import BusyError, GeostrataError
from ...model.progress import Progress
from ...model.text import tr
from . import connection_defaults, failures
from .round_trips import Answer, Check, Line
from .sql import Sql, joined, name, sql, verbatim

_FIRST_BATCH = 2000
_BATCH_BYTES = 8_000_000
LOCK_WAIT_SECONDS = 60
_FIRST_WITH_TRANSACTION_TIMEOUT = 170000

# A transaction lasts as long as its data takes, and idles while the client stores rows. In place of that limit, the
# server probes the client, so that one that has vanished still loses its locks.
_UNHURRIED = """
    SET LOCAL idle_in_transaction_session_timeout = 0;
    SET LOCAL tcp_keepalives_idle = 30;
    SET LOCAL tcp_keepalives_interval = 10
"""

# Values cross as text, so everything that shapes that text is pinned. SET LOCAL leaves nothing on a pooled
# connection. pg_temp comes last so that staging tables never shadow real ones. With the default page cost, the
# planner would rather scan a table than look up a thousand changes in it.
_SETTINGS = """
    SET LOCAL TimeZone = 'UTC';
    SET LOCAL DateStyle = 'ISO, YMD';
    SET LOCAL IntervalStyle = postgres;
    SET LOCAL extra_float_digits = 3;
    SET LOCAL bytea_output = hex;
    SELECT pg_catalog.set_config('geostrata.decimals', pg_catalog.scale(1::pg_catalog.money::numeric)::text, true);
    SET LOCAL lc_monetary = 'C';
    SET LOCAL array_nulls = on;
    SET LOCAL quote_all_identifiers = off;
    SET LOCAL cursor_tuple_fraction = 1;
    SET LOCAL jit = off;
    SET LOCAL random_page_cost = 1.1;
    SET LOCAL lock_timeout = {wait};
    SELECT pg_catalog.set_config('search_path', pg_catalog.concat_ws(', ',
               (SELECT pg_catalog.string_agg(pg_catalog.quote_ident(s), ', ')
                FROM pg_catalog.unnest(pg_catalog.current_schemas(false)) s),
               (SELECT pg_catalog.string_agg(DISTINCT extnamespace::regnamespace::text, ', ')
                FROM pg_catalog.pg_extension WHERE extname <> 'plpgsql'),
               'pg_temp'), true),
           -- A working copy forgets its edits once the server confirms them, so the server must not lose them then.
           pg_catalog.set_config('synchronous_commit',
               coalesce(nullif(pg_catalog.current_setting('synchronous_commit'), 'off'), 'local'), true)
"""

_FACTS = """
    SELECT pg_catalog.current_setting('search_path') AS path,
           pg_catalog.current_setting('geostrata.decimals') = '2' AS has_cents,
           EXISTS (SELECT FROM pg_catalog.pg_extension WHERE extname = 'postgis') AS has_postgis
"""

_REWRITTEN = """
    SELECT min(relname::text) FROM pg_locks JOIN pg_class c ON c.oid = relation
    WHERE pid = pg_backend_pid() AND relkind = 'r' AND relfilenode NOT IN (0, pg_relation_filenode(c.oid))
"""

# SQLite would store a float NaN as NULL, and Python finds it unequal to itself.
_FLOATS = psycopg2.extensions.new_type(
    (700, 701), "FLOAT_OR_NAN", lambda text, _: text if text is None or text == "NaN" else float(text)
)


@dataclass(frozen=True)
class Server:
    dsn: str = field(repr=False)
    login: address.Login | None = None

    @contextmanager
    def transaction(self, progress: Progress | None = None, *, write: bool = False) -> Iterator[Session]:
        """One connection and one transaction. A reading one sees a single snapshot."""
        progress = progress or Progress()
        with closing(self._connect(write=write)) as connection, progress.interrupting(connection.cancel):
            try:
                yield (session := Session(connection, progress, address.role(self.dsn), write=write))
                session.finish()
            except psycopg2.Error as error:
                raise failures.explained(error, progress) from error

    def _connect(self, *, write: bool) -> psycopg2.extensions.connection:
        with address.logged_in(self.dsn, self.login) as dsn:
            given = address.parameters(dsn)
            wanted: dict[str, Any] = {**connection_defaults.completed(given), "client_encoding": "UTF8"}
            if write and "," in given.get("host", ""):
                wanted["target_session_attrs"] = "read-write"
            try:
                connection: psycopg2.extensions.connection = psycopg2.connect(**wanted)
            except (psycopg2.Error, UnicodeDecodeError) as error:
                raise failures.of_connecting(error, address.described(self.dsn)) from None
        psycopg2.extensions.register_type(_FLOATS, connection)
        return connection


class Session:
    """An open transaction."""

    def __init__(
        self, connection: psycopg2.extensions.connection, progress: Progress, role: str, *, write: bool
    ) -> None:
        self.progress = progress
        self._connection, self._line, self._write = connection, Line(connection), write
        self._numbers = itertools.count(1)
        self._unconfirmed_reads = False
        self._usual_zone = connection.info.parameter_status("TimeZone")
        # psycopg2 settles how it quotes on connecting, so a SET would have it quote wrongly.
        if connection.info.parameter_status("standard_conforming_strings") == "off":
            raise GeostrataError(tr("Geostrata needs the server's setting standard_conforming_strings to be on."))
        self._role = role
        self._begin()
        self._facts = self.ask(sql(_FACTS), _require_postgis)

    @property
    def has_cents(self) -> bool:
        return bool(next(iter(self._facts)).has_cents)

    def _begin(self) -> None:
        """Make this transaction's settings. The role comes before the search path, which depends on it."""
        # psycopg2 would spend a round trip on BEGIN.
        self._connection.autocommit = True
        mode = "READ COMMITTED" if self._write else "REPEATABLE READ READ ONLY"
        statements = [sql("BEGIN ISOLATION LEVEL {mode}", mode=sql(mode)), sql(_UNHURRIED)]
        if self._connection.server_version >= _FIRST_WITH_TRANSACTION_TIMEOUT:
            statements.append(sql("SET LOCAL transaction_timeout = 0"))
        if self._role:
            statements.append(sql("SET LOCAL ROLE {role}", role=name(self._role)))
        self.prepare(*statements, sql(_SETTINGS, wait=f"{LOCK_WAIT_SECONDS}s"))

    def prepare(self, *statements: Sql) -> None:
        """Run statements with the next round trip. That also gets their errors, so nobody may want to catch those."""
        self._line.put_off(*statements)

    def ask(self, query: Sql, check: Check | None = None) -> Answer:
        """A small result, which comes with the others that are asked for before one is read.

        It can hold text, integers, booleans and arrays of those. `check` sees it before any later statement is sent.
        """
        return self._line.ask(query, check)

    def run(self, *statements: Sql) -> None:
        """Run statements in one round trip."""
        if script := ";\n".join(filter(None, map(self.text, statements))):
            with self._connection.cursor() as cursor:
                cursor.execute(self._line.script(verbatim(script)))

    def rows(self, query: Sql) -> list[tuple[Any, ...]]:
        with self._connection.cursor() as cursor:
            cursor.execute(self._line.script(query))
            return cursor.fetchall()

    def records(self, query: Sql) -> list[Any]:
        """Rows as named tuples."""
        factory: type[psycopg2.extensions.cursor] = psycopg2.extras.NamedTupleCursor
        with self._connection.cursor(cursor_factory=factory) as cursor:
            cursor.execute(self._line.script(query))
            return list(cursor.fetchall())

    def value(self, query: Sql) -> Any:
        rows = self.rows(query)
        return rows[0][0] if rows else None

    def values(self, query: Sql) -> list[Any]:
        return [row[0] for row in self.rows(query)]

    def batches(self, query: Sql) -> Iterator[list[tuple[Any, ...]]]:
        """A result of any size, in batches of a few megabytes. The next one is fetched while the caller works."""
        self._unconfirmed_reads = not self._write
        portal = name(f"versioning_{next(self._numbers)}")

        def fetch(count: int) -> list[tuple[Any, ...]]:
            with self._connection.cursor() as cursor:
                cursor.execute(sql("FETCH {count} FROM {portal}", count=count, portal=portal))
                return cursor.fetchall()

        size, first = _FIRST_BATCH, "DECLARE {portal} NO SCROLL CURSOR FOR {query}; FETCH {count} FROM {portal}"
        batch = self.rows(sql(first, portal=portal, query=query, count=size))
        with ThreadPoolExecutor(1) as fetcher:
            while len(batch) == size:
                size = _batch_size(batch)
                following = fetcher.submit(fetch, size)
                yield batch
                batch = following.result()
        if batch:
            yield batch
        self.prepare(sql("CLOSE {portal}", portal=portal))

    def stream(self, query: Sql) -> Iterator[tuple[Any, ...]]:
        return itertools.chain.from_iterable(self.batches(query))

    def copy(self, table: Sql, rows: Iterable[Sequence[str | None]]) -> None:
        source = _CopySource(rows)
        try:
            with self._connection.cursor() as cursor:
                cursor.copy_expert(self._line.script(sql("COPY {table} FROM STDIN", table=table)), source)
        except psycopg2.Error:
            # psycopg2 reports an error of the source as a cancelled query.
            if source.failure:
                raise source.failure from None
            raise

    def copy_out(self, query: Sql, file: Any) -> None:
        self._unconfirmed_reads = not self._write
        # The time that the client takes to store the rows would count against the server's limit. It is the slower
        # side, so parallel workers would only shuffle the rows.
        statement = sql(
            """SET LOCAL statement_timeout = 0; SET LOCAL max_parallel_workers_per_gather = 0;
               COPY ({query}) TO STDOUT (FORMAT binary)""",
            query=query,
        )
        with self._connection.cursor() as cursor:
            cursor.copy_expert(self._line.script(statement), file)

    def confirm_reads(self) -> None:
        """A table that ALTER TABLE rewrote after a snapshot was taken looks empty to that snapshot, with no error."""
        if self._unconfirmed_reads and (table := self.value(sql(_REWRITTEN))):
            raise BusyError(tr("{table} was altered while it was being read. Try again.", table=table))
        self._unconfirmed_reads = False

    @property
    def encoding(self) -> str:
        """The database's own; the connection's is always UTF8."""
        return self._connection.info.parameter_status("server_encoding") or "UTF8"

    def can_store(self, text: str) -> bool:
        # SQL_ASCII takes any bytes, and the server itself reports on an encoding that Python does not know.
        codec = "utf_8" if self.encoding == "SQL_ASCII" else psycopg2.extensions.encodings.get(self.encoding, "utf_8")
        return text.encode(codec, "ignore").decode(codec) == text

    def finish(self) -> None:
        if self._write:
            self.progress.point_of_no_return()
            self.commit()
        else:
            self.confirm_reads()

    def go_on_reading(self) -> None:
        """Finish this transaction, and begin a reading one on the same connection."""
        self.finish()
        self._write = False
        self._begin()

    def commit(self) -> None:
        if self._connection.info.transaction_status != psycopg2.extensions.TRANSACTION_STATUS_IDLE:
            self.run(sql("COMMIT"))

    def roll_back(self) -> None:
        """End the transaction. Its role and settings go with it."""
        self.run(sql("ROLLBACK"))

    def text(self, statement: Sql) -> str:
        return statement.as_string(self._connection)

    @contextmanager
    def savepoint(self) -> Iterator[None]:
        """Undo the block's statements if one of them fails, and keep the transaction usable."""
        mark = name(f"attempt_{next(self._numbers)}")
        self.prepare(sql("SAVEPOINT {mark}", mark=mark))
        try:
            yield
            self.prepare(sql("RELEASE {mark}", mark=mark))
        except psycopg2.Error as error:
            try:
                if not self._connection.closed:
                    self.run(sql("ROLLBACK TO {mark}; RELEASE {mark}", mark=mark))
            except psycopg2.errors.InvalidSavepointSpecification:
                # What failed had been prepared before the block, and has ended the transaction.
                raise failures.explained(error, self.progress) from error
            raise

    def lock_exclusively(self, relations: Sequence[Sql], *, readers: bool = False) -> None:
        """Wait for a moment when nobody uses these relations, or none but `readers`, and keep them.

        Readers queue behind a waiting lock, and may hold some of the others. Each attempt therefore gives up
        before a map would stall or the server would see a deadlock.
        """
        deadline = time.monotonic() + LOCK_WAIT_SECONDS / 2
        mode = sql("SHARE ROW EXCLUSIVE" if readers else "ACCESS EXCLUSIVE")
        lock = sql("LOCK {relations} IN {mode} MODE", relations=joined(relations), mode=mode)
        while True:
            self.progress.report(tr("Waiting for readers of the tables"))
            if self.done_within("400ms", lambda: self.run(lock)):
                return
            if time.monotonic() > deadline:
                raise BusyError(tr("The tables are in constant use. Nothing was changed; try again later."))
            time.sleep(0.2)

    def done_within(self, limit: str, work: Callable[[], None]) -> bool:
        """Do the work, but undo it if one of its statements takes longer than that."""
        try:
            with self.savepoint():
                self.run(sql("SET LOCAL statement_timeout = {limit}", limit=limit))
                work()
                self.run(sql("SET LOCAL statement_timeout = DEFAULT"))
        except psycopg2.errors.QueryCanceled:
            return False
        return True

    @contextmanager
    def waiting_for_locks(self, limit: str) -> Iterator[None]:
        self.prepare(sql("SET LOCAL lock_timeout = {limit}", limit=limit))
        yield
        self.prepare(sql("SET LOCAL lock_timeout = {limit}", limit=f"{LOCK_WAIT_SECONDS}s"))

    @contextmanager
    def in_usual_time_zone(self) -> Iterator[None]:
        """Have the user's defaults, triggers and checks read the clock as they do for any other client."""
        switch = "" if self._usual_zone in ("UTC", "Etc/UTC") else "SET LOCAL TimeZone = {zone}"
        self.prepare(sql(switch, zone=self._usual_zone))
        yield
        self.prepare(sql(switch, zone="UTC"))

    @contextmanager
    def searching(self, *schemas: str, only: bool = False) -> Iterator[None]:
        """Resolve bare names in `schemas` first, or `only` there."""
        usual = next(iter(self._facts)).path
        path = [self.text(name(schema)) for schema in schemas] + ["pg_temp" if only else usual]
        self.prepare(sql("SELECT set_config('search_path', {path}, true)", path=", ".join(path)))
        yield
        self.prepare(sql("SELECT set_config('search_path', {path}, true)", path=usual))


def _require_postgis(facts: list[Any]) -> None:
    if not facts[0].has_postgis:
        raise GeostrataError(
            tr("This database has no PostGIS. An administrator adds it with CREATE EXTENSION postgis.")
        )


def _batch_size(batch: list[tuple[Any, ...]]) -> int:
    sample = batch[:: len(batch) // 50 + 1]
    weight = sum(sys.getsizeof(value) + getattr(value, "nbytes", 0) for row in sample for value in row) / len(sample)
    return max(int(_BATCH_BYTES / weight), 100) // 100 * 100


class _CopySource:
    """Rows as the file that COPY reads."""

    _ESCAPES = str.maketrans({"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r"})

    def __init__(self, rows: Iterable[Sequence[str | None]]) -> None:
        self._rows = iter(rows)
        self.failure: BaseException | None = None

    def read(self, _size: int = -1) -> bytes:
        try:
            return "".join(map(self._line, itertools.islice(self._rows, 500))).encode()
        except BaseException as error:
            self.failure = error
            raise

    readline = read

    def _line(self, row: Sequence[str | None]) -> str:
        line = "\t".join(["\\N" if cell is None else cell for cell in row])
        # Few rows need escaping, and counting in the whole line tells so much faster than looking at each cell.
        if line.count("\t") >= len(row) or line.count("\\") > row.count(None) or "\n" in line or "\r" in line:
            line = "\t".join(["\\N" if cell is None else cell.translate(self._ESCAPES) for cell in row])
        return line + "\n"
