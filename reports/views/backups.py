from django.conf import settings
from django.http import HttpResponse
from django.shortcuts import render

from reports.models import BackupRun
from reports.views.access import ADMINS, access
from reports.views.listing import page_of
from reports.web.requests import Request


@access(ADMINS)
def backups(request: Request) -> HttpResponse:
    context = {
        "page": page_of(request, BackupRun.objects.all()),
        "folder": settings.BACKUP_FOLDER,
        "hours": settings.BACKUP_HOURS,
        "kept": settings.BACKUPS_KEPT,
    }
    return render(request, "reports/upkeep/backups.html", context)
