from django.http import HttpRequest

from reports.models import User


class Request(HttpRequest):
    """For annotations: a request whose sender is known."""

    user: User
