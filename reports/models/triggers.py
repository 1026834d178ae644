"""What Postgres does itself, whatever the path. workflow.history.protection completes it."""

import pgtrigger

_COUNTERS = ("version", "rows_version", "antennas_version", "position", "updated_at")
UPDATE_OR_DELETE = pgtrigger.Update | pgtrigger.Delete
EVERY_CHANGE = pgtrigger.Insert | pgtrigger.Update | pgtrigger.Delete


def keep_history(
    *,
    device: str = "NULL",
    evaluation: str = "NULL",
    omit: tuple[str, ...] = (),
    operation: pgtrigger.Operation = EVERY_CHANGE,
) -> pgtrigger.Trigger:
    """Record each change. `device` and `evaluation` are SQL over `changed`, the row concerned."""
    omitted = f"ARRAY[{', '.join(repr(column) for column in (*_COUNTERS, *omit))}]"
    return pgtrigger.Trigger(
        name="keep_history",
        when=pgtrigger.After,
        operation=operation,
        declare=[("changed", "RECORD"), ("was", "JSONB"), ("becomes", "JSONB")],
        func=f"""
            IF TG_OP = 'DELETE' THEN changed := OLD; ELSE changed := NEW; END IF;
            was := to_jsonb(OLD) - {omitted};
            becomes := to_jsonb(NEW) - {omitted};
            IF was::text IS DISTINCT FROM becomes::text THEN
                INSERT INTO reports_historyentry (
                    at, user_id, user_name, via, subject, subject_id,
                    device_id, evaluation_id, before, after
                ) VALUES (
                    now(),
                    NULLIF(current_setting('farfield.user_id', true), '')::bigint,
                    COALESCE(current_setting('farfield.user_name', true), ''),
                    COALESCE(current_setting('farfield.via', true), ''),
                    substr(TG_TABLE_NAME, length('reports_') + 1), changed.id,
                    {device}, {evaluation}, was, becomes
                );
            END IF;
            RETURN NULL;
        """,
    )


def admit_in_bulk() -> pgtrigger.Trigger:
    """`fixed_once_issued` and `keep_history` for inserts, run once however many rows come."""
    return pgtrigger.Trigger(
        name="admit_in_bulk",
        when=pgtrigger.After,
        level=pgtrigger.Statement,
        operation=pgtrigger.Insert,
        referencing=pgtrigger.Referencing(new="added"),  # type: ignore[no-untyped-call]
        func=f"""
            IF EXISTS (
                SELECT FROM (SELECT DISTINCT evaluation_id FROM added) own
                WHERE (SELECT state FROM reports_evaluation WHERE id = evaluation_id) = 'issued'
            ) THEN
                RAISE EXCEPTION 'An issued evaluation cannot change';
            END IF;
            INSERT INTO reports_historyentry (
                at, user_id, user_name, via, subject, subject_id, evaluation_id, after
            ) SELECT
                now(),
                (SELECT NULLIF(current_setting('farfield.user_id', true), '')::bigint),
                (SELECT COALESCE(current_setting('farfield.user_name', true), '')),
                (SELECT COALESCE(current_setting('farfield.via', true), '')),
                substr(TG_TABLE_NAME, length('reports_') + 1), id, evaluation_id,
                to_jsonb(added) - ARRAY{list(_COUNTERS)}
            FROM added;
            RETURN NULL;
        """,
    )


def never_change(condition: pgtrigger.Q | None = None) -> pgtrigger.Trigger:
    return pgtrigger.Protect(name="never_change", operation=UPDATE_OR_DELETE, condition=condition)


def never_truncate() -> pgtrigger.Trigger:
    """TRUNCATE fires no row's trigger, so it would get past `never_change`."""
    return pgtrigger.Trigger(
        name="never_truncate",
        when=pgtrigger.Before,
        level=pgtrigger.Statement,
        operation=pgtrigger.Truncate,
        func="RAISE EXCEPTION 'Records cannot be truncated' USING DETAIL = TG_TABLE_NAME;",
    )


def fixed_once_issued(operation: pgtrigger.Operation = EVERY_CHANGE) -> pgtrigger.Trigger:
    """For a table with an `evaluation_id`."""
    return pgtrigger.Trigger(
        name="fixed_once_issued",
        when=pgtrigger.Before,
        operation=operation,
        func="""
            IF EXISTS (
                SELECT FROM reports_evaluation
                WHERE id IN (OLD.evaluation_id, NEW.evaluation_id) AND state = 'issued'
            ) THEN
                RAISE EXCEPTION 'An issued evaluation cannot change';
            END IF;
            RETURN COALESCE(NEW, OLD);
        """,
    )
