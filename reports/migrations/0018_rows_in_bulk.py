import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [
        ("reports", "0017_modules_and_hosts"),
    ]

    operations = [
        pgtrigger.migrations.RemoveTrigger(
            model_name="historyentry",
            name="join_batch",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="powerrow",
            name="keep_history",
        ),
        pgtrigger.migrations.RemoveTrigger(
            model_name="powerrow",
            name="fixed_once_issued",
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historyentry",
            trigger=pgtrigger.compiler.Trigger(
                name="join_batch",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            IF pg_trigger_depth() < 2 OR EXISTS (\n                SELECT FROM added\n                WHERE at <> now() OR transaction <> (SELECT pg_current_xact_id()::text::bigint)\n            ) THEN\n                RAISE EXCEPTION 'Only triggers write the history, and only of the present';\n            END IF;\n            INSERT INTO reports_historybatch (transaction, first_entry)\n            SELECT min(transaction), min(id) FROM added HAVING count(*) > 0 ON CONFLICT DO NOTHING;\n            RETURN NULL;\n        ",
                    hash="a89c8cd57359ca8f0e1f50cdfd0a2117c2fa23ee",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_join_batch_5a0d9",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="reports_historyentry",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="powerrow",
            trigger=pgtrigger.compiler.Trigger(
                name="admit_in_bulk",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            IF EXISTS (\n                SELECT FROM (SELECT DISTINCT evaluation_id FROM added) own\n                WHERE (SELECT state FROM reports_evaluation WHERE id = evaluation_id) = 'issued'\n            ) THEN\n                RAISE EXCEPTION 'An issued evaluation cannot change';\n            END IF;\n            INSERT INTO reports_historyentry (\n                at, user_id, user_name, via, subject, subject_id, evaluation_id, after\n            ) SELECT\n                now(),\n                (SELECT NULLIF(current_setting('farfield.user_id', true), '')::bigint),\n                (SELECT COALESCE(current_setting('farfield.user_name', true), '')),\n                (SELECT COALESCE(current_setting('farfield.via', true), '')),\n                substr(TG_TABLE_NAME, length('reports_') + 1), id, evaluation_id,\n                to_jsonb(added) - ARRAY['version', 'rows_version', 'antennas_version', 'position', 'updated_at']\n            FROM added;\n            RETURN NULL;\n        ",
                    hash="45cd417901f96f93b1ef08e1aaa3cc8f1f3591f1",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_admit_in_bulk_9199d",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="reports_powerrow",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="powerrow",
            trigger=pgtrigger.compiler.Trigger(
                name="keep_history",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE changed RECORD; was JSONB; becomes JSONB;",
                    func="\n            IF TG_OP = 'DELETE' THEN changed := OLD; ELSE changed := NEW; END IF;\n            was := to_jsonb(OLD) - ARRAY['version', 'rows_version', 'antennas_version', 'position', 'updated_at'];\n            becomes := to_jsonb(NEW) - ARRAY['version', 'rows_version', 'antennas_version', 'position', 'updated_at'];\n            IF was::text IS DISTINCT FROM becomes::text THEN\n                INSERT INTO reports_historyentry (\n                    at, user_id, user_name, via, subject, subject_id,\n                    device_id, evaluation_id, before, after\n                ) VALUES (\n                    now(),\n                    NULLIF(current_setting('farfield.user_id', true), '')::bigint,\n                    COALESCE(current_setting('farfield.user_name', true), ''),\n                    COALESCE(current_setting('farfield.via', true), ''),\n                    substr(TG_TABLE_NAME, length('reports_') + 1), changed.id,\n                    NULL, changed.evaluation_id, was, becomes\n                );\n            END IF;\n            RETURN NULL;\n        ",
                    hash="c276b67ab897ac4adb91d47d1c7490523c792283",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_keep_history_61d56",
                    table="reports_powerrow",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="powerrow",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_once_issued",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            IF EXISTS (\n                SELECT FROM reports_evaluation\n                WHERE id IN (OLD.evaluation_id, NEW.evaluation_id) AND state = 'issued'\n            ) THEN\n                RAISE EXCEPTION 'An issued evaluation cannot change';\n            END IF;\n            RETURN COALESCE(NEW, OLD);\n        ",
                    hash="38d7bf6146c78e32668a5451da6d33d8a3a6d776",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_fixed_once_issued_ef0a4",
                    table="reports_powerrow",
                    when="BEFORE",
                ),
            ),
        ),
    ]
