from django.urls import path

from reports.views import backups

urlpatterns = [path("backups/", backups.backups, name="backups")]
