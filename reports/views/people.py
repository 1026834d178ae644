from django.contrib import auth, messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from reports.forms.people import PersonForm
from reports.models import User
from reports.views.access import ADMINS, FORM, access, posted
from reports.web.requests import Request


@access(ADMINS)
def people(request: Request) -> HttpResponse:
    return render(request, "reports/accounts/people.html", {"people": User.objects.all()})


@access(ADMINS, FORM)
def edit_person(request: Request, pk: int | None = None) -> HttpResponse:
    person = User() if pk is None else get_object_or_404(User, pk=pk)
    title = f"Edit {person}" if person.pk else "Add a person"
    form = PersonForm(posted(request), instance=person)
    if form.saved():
        if person == request.user:
            auth.update_session_auth_hash(request, person)
        messages.success(request, f"{person} is saved.")
        return redirect("home" if person == request.user and not person.is_admin else "people")
    context = {"form": form, "title": title, "back": reverse("people")}
    return render(request, "reports/form.html", context)
