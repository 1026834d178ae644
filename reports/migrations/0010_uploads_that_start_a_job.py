import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("reports", "0009_caps")]

    operations = [
        migrations.AlterField(
            model_name="pendingimport",
            name="evaluation",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="reports.evaluation",
            ),
        ),
        migrations.AddField(
            model_name="pendingimport",
            name="starts_job",
            field=models.BooleanField(default=False),
        ),
    ]
