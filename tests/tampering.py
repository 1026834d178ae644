"""What only the tables' owner, or a fault of the disk, could do."""

from contextlib import contextmanager

from django.db import connection, transaction

_SWITCH = """
    DO $$ DECLARE own text; BEGIN
        FOR own IN SELECT DISTINCT tgrelid::regclass::text FROM pg_trigger WHERE NOT tgisinternal
        LOOP EXECUTE 'ALTER TABLE ' || own || ' {} TRIGGER USER'; END LOOP;
    END $$
"""


@contextmanager
def without_triggers():
    with transaction.atomic(), connection.cursor() as cursor:
        connection.check_constraints()  # A table with checks pending cannot be altered.
        cursor.execute(_SWITCH.format("DISABLE"))
        yield cursor
        connection.check_constraints()
        cursor.execute(_SWITCH.format("ENABLE"))
