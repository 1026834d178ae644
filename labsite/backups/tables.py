"""Copies one table's rows out of and into PostgreSQL."""

from typing import IO

from django.db import connection
from psycopg2.sql import SQL, Composed, Identifier

from labsite.backups.manifest import Table


def describe(name: str) -> Table:
    """The table's stored columns and the last number that each of its sequences gave out."""
    with connection.cursor() as cursor:
        cursor.execute(
            """
            SELECT attname,
                   pg_sequence_last_value(pg_get_serial_sequence(attrelid::regclass::text, attname))
            FROM pg_attribute
            WHERE attrelid = quote_ident(%s)::regclass
              AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
            ORDER BY attnum
            """,
            [name],
        )
        columns = dict(cursor.fetchall())
    sequences = {column: last for column, last in columns.items() if last is not None}
    return Table(name=name, columns=list(columns), rows=0, sequences=sequences)


def copy_out(table: Table, file: IO[bytes]) -> int:
    return _copy(table, "TO STDOUT", file)


def copy_in(table: Table, file: IO[bytes]) -> None:
    _copy(table, "FROM STDIN", file)
    with connection.cursor() as cursor:
        # Not from the highest id: history still names the ids of deleted rows.
        for column, last in table.sequences.items():
            cursor.execute(
                "SELECT setval(pg_get_serial_sequence(quote_ident(%s), %s), %s)",
                [table.name, column, last],
            )


def has_rows(name: str) -> bool:
    with connection.cursor() as cursor:
        cursor.execute(statement("SELECT FROM {} LIMIT 1", [name]))
        return bool(cursor.rowcount)


def statement(template: str, names: list[str]) -> Composed:
    return SQL(template).format(SQL(", ").join(map(Identifier, names)))


def _copy(table: Table, direction: str, file: IO[bytes]) -> int:
    command = statement("COPY {}", [table.name]) + statement(f" ({{}}) {direction}", table.columns)
    with connection.cursor() as cursor, connection.wrap_database_errors:
        cursor.cursor.copy_expert(command, file, size=1024 * 1024)
        return int(cursor.rowcount)
