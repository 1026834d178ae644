"""Closes the ways round the triggers, after every migration and for every table of the app.

It reads PostgreSQL's catalogue, so a new table needs no entry here.
"""

from collections.abc import Iterator

import pgtrigger
from django.core.management import CommandError
from django.db import connection, transaction

_TABLES = """
    SELECT oid, relname, relowner, relacl FROM pg_class
    WHERE relkind = 'r' AND relnamespace = current_schema()::text::regnamespace
      AND (starts_with(relname, 'reports_') OR relname = 'django_migrations')
"""
_REFUSE_TRUNCATE = """
    CREATE OR REPLACE FUNCTION farfield_never_truncate() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN RAISE EXCEPTION 'Records cannot be truncated' USING DETAIL = TG_TABLE_NAME; END $$;
"""
# Each query gives what is wrong, and the statement that mends it.
_GAPS = (
    # django-pgtrigger puts its own version back with every trigger that it installs.
    """
    SELECT 'any role can switch the triggers off',
        'CREATE OR REPLACE FUNCTION public._pgtrigger_should_ignore(trigger_name name)
         RETURNS boolean LANGUAGE sql IMMUTABLE AS ''SELECT false'''
    FROM pg_proc WHERE proname = '_pgtrigger_should_ignore' AND prosrc <> 'SELECT false'
      AND pronamespace = 'public'::regnamespace
    """,
    f"""
    SELECT relname || ' can be truncated', $q${_REFUSE_TRUNCATE}$q$ || format(
        'CREATE TRIGGER never_truncate BEFORE TRUNCATE ON %I
         EXECUTE FUNCTION farfield_never_truncate()', relname)
    FROM ({_TABLES}) own
    WHERE relname <> 'django_migrations'
      AND NOT EXISTS (SELECT FROM pg_trigger WHERE tgrelid = own.oid AND tgtype & 32 > 0)
    """,
    # As their owner, they can write the history where their caller cannot. With pg_temp last, no
    # temporary table stands in for a real one. Without EXECUTE, nobody hangs them on one.
    f"""
    SELECT DISTINCT 'a trigger on ' || relname || ' can be misled', format(
        'ALTER FUNCTION %1$s SECURITY DEFINER SET search_path = %2$I, pg_temp;
         REVOKE EXECUTE ON FUNCTION %1$s FROM PUBLIC', tgfoid::regprocedure, current_schema())
    FROM ({_TABLES}) own JOIN pg_trigger ON tgrelid = own.oid JOIN pg_proc ON pg_proc.oid = tgfoid
    WHERE proname ~ '^(pgtrigger|farfield)_' AND (NOT prosecdef OR proconfig IS NULL
        OR has_function_privilege('public', tgfoid, 'EXECUTE'))
    """,
    f"""
    SELECT format('%s has the %s privilege on %s', who, privilege_type, relname),
        format('REVOKE %s ON %I FROM %s CASCADE', privilege_type, relname, who)
    FROM ({_TABLES}) own, aclexplode(relacl),
        LATERAL (SELECT CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END) AS r(who)
    WHERE grantee <> relowner AND (privilege_type IN ('TRIGGER', 'TRUNCATE') OR (
        privilege_type <> 'SELECT' AND relname ~ '^(reports_history|django_migrations)'))
    """,
)


@transaction.atomic
def protect() -> None:
    """Every command of an embedded installation runs this, so it locks only what it must mend."""
    if _owner_if_other():
        return
    with connection.cursor() as cursor:
        for query in _GAPS:
            cursor.execute(query)
            for _, cure in cursor.fetchall():
                cursor.execute(cure)


def gaps() -> Iterator[str]:
    with connection.cursor() as cursor:
        for query in _GAPS:
            cursor.execute(query)
            yield from [f"{gap}. Run `farfield migrate` as the owner." for gap, _ in cursor]
        cursor.execute(
            f"SELECT relname, tgname, tgenabled IN ('O', 'A') FROM ({_TABLES}) own"
            " JOIN pg_trigger ON tgrelid = own.oid WHERE NOT tgisinternal ORDER BY 1, 2"
        )
        installed = {(table, name): is_on for table, name, is_on in cursor}
    for model, trigger in pgtrigger.registered():
        if (model._meta.db_table, trigger.get_pgid(model)) not in installed:
            yield f"the trigger {trigger.name} on {model._meta.db_table} has been removed."
    for table in dict.fromkeys(table for (table, _), is_on in installed.items() if not is_on):
        yield f"a trigger on {table} is switched off."


def require_owner() -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT has_schema_privilege(current_schema(), 'CREATE')")
        may_create = cursor.fetchone()[0]
    if (owner := _owner_if_other()) or not may_create:
        who = f"the role {owner}" if owner else "the database’s owner"
        raise CommandError(
            f"The tables must be made or upgraded, which only {who} may do. "
            "Run `farfield migrate` or `farfield restore` with that role in DATABASE_URL."
        )


def _owner_if_other() -> str:
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT min(relowner::regrole::text) FROM ({_TABLES}) own"
            " WHERE NOT pg_has_role(relowner, 'USAGE')"
        )
        return str(cursor.fetchone()[0] or "")
