"""Sending statements in few round trips, since the server may be at the far end of a slow line.

Whatever is put off still runs in the order in which it was given.
"""

from __future__ import annotations

import json
from collections import namedtuple
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

import psycopg2.extensions

from .sql import Sql, joined, sql

# The server plans all questions of a trip at once, and holds the plans in memory.
_QUESTIONS_A_TRIP = 200

Check = Callable[[list[Any]], None]


class Answer:
    """The rows of a query, as named tuples. Reading them sends all questions that are waiting."""

    def __init__(self, query: Sql, fetch: Callable[[], None], check: Check | None) -> None:
        self.query, self._fetch, self.check = query, fetch, check
        self.rows: list[Any] | None = None

    def __iter__(self) -> Iterator[Any]:
        if self.rows is None:
            self._fetch()
        if self.rows is None:
            raise LookupError("This question went with one that failed.")
        yield from self.rows


class Line:
    def __init__(self, connection: psycopg2.extensions.connection) -> None:
        self._connection = connection
        self._statements: list[Sql] = []
        self._questions: list[Answer] = []

    def put_off(self, *statements: Sql) -> None:
        self._answer()
        self._statements += statements

    def ask(self, query: Sql, check: Check | None) -> Answer:
        if len(self._questions) == _QUESTIONS_A_TRIP:
            self._answer()
        self._questions.append(answer := Answer(query, self._answer, check))
        return answer

    def script(self, *statements: Sql) -> str:
        """The statements after all that was put off. The caller must send this."""
        self.put_off(*statements)
        waiting, self._statements = self._statements, []
        return ";\n".join(filter(None, (statement.as_string(self._connection) for statement in waiting)))

    def _answer(self) -> None:
        # A script gives only its last result, so the answers come as the rows of one.
        questions, self._questions = self._questions, []
        if questions:
            cells = (sql("((SELECT json_agg(asked.*)::text FROM ({q}) asked))", q=one.query) for one in questions)
            with self._connection.cursor() as cursor:
                cursor.execute(self.script(sql("VALUES {cells}", cells=joined(cells))))
                for question, (text,) in zip(questions, cursor):
                    question.rows = json.loads(text or "[]", object_pairs_hook=_record)
            for question in questions:
                if question.check:
                    question.check(list(question))


def _record(pairs: list[tuple[str, Any]]) -> Any:
    fields, values = zip(*pairs)
    return _record_type(fields)(*values)


@lru_cache(maxsize=100)
def _record_type(fields: tuple[str, ...]) -> Any:
    return namedtuple("Record", fields, rename=True)
