import django.db.models.functions.text
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("reports", "0010_uploads_that_start_a_job"),
    ]

    operations = [
        migrations.RemoveConstraint(
            model_name="evaluation",
            name="one_report_per_number_and_revision",
        ),
        migrations.AlterField(
            model_name="evaluation",
            name="state",
            field=models.CharField(
                choices=[
                    ("draft", "Draft"),
                    ("returned", "Returned"),
                    ("in-review", "In review"),
                    ("issued", "Issued"),
                    ("abandoned", "Abandoned"),
                ],
                db_index=True,
                default="draft",
                max_length=20,
            ),
        ),
        migrations.AlterField(
            model_name="reviewstep",
            name="action",
            field=models.CharField(
                choices=[
                    ("submitted", "Submitted"),
                    ("withdrawn", "Withdrawn"),
                    ("returned", "Returned"),
                    ("issued", "Issued"),
                    ("abandoned", "Abandoned"),
                ],
                max_length=20,
            ),
        ),
        migrations.AddConstraint(
            model_name="evaluation",
            constraint=models.UniqueConstraint(
                django.db.models.functions.text.Lower("number"),
                models.F("revision"),
                condition=models.Q(
                    models.Q(("number", ""), _negated=True),
                    models.Q(("state", "abandoned"), _negated=True),
                ),
                name="one_report_per_number_and_revision",
            ),
        ),
    ]
