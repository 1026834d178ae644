from django.db import migrations

OLD = "reports.workflow.issuing.issue_in_worker"
NEW = "reports.workflow.review.issuing.issue_in_worker"
RENAME = "UPDATE reports_job SET work = %s WHERE work = %s"


class Migration(migrations.Migration):
    """An approval that waits for the worker during an upgrade is still carried out."""

    dependencies = (("reports", "0001_initial"),)
    operations = (migrations.RunSQL([(RENAME, [NEW, OLD])], [(RENAME, [OLD, NEW])]),)
