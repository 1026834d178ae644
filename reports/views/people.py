from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from reports.forms.people import PersonForm
from reports.forms.sign_in_policy import SignInPolicyForm
from reports.models import SignInPolicy, User
from reports.views.access import ADMINS, FORM, access, posted
from reports.web.requests import Request
from reports.workflow.accounts.provider_accounts import connections
from reports.workflow.accounts.second_factors import people_with_factors


@access(ADMINS)
def people(request: Request) -> HttpResponse:
    policy = SignInPolicy.get()
    context = {
        "people": User.objects.all(),
        "policy": policy,
        "with_factor": people_with_factors(),
        "connected": set(connections(policy).values_list("user", flat=True)),
    }
    return render(request, "reports/accounts/people.html", context)


@access(ADMINS, FORM)
def sign_in_policy(request: Request) -> HttpResponse:
    form = SignInPolicyForm(posted(request), instance=SignInPolicy.get())
    if form.saved():
        messages.success(request, "The sign-in policy is saved.")
        return redirect("people")
    context = {"form": form, "return_url": request.build_absolute_uri(reverse("provider-return"))}
    return render(request, "reports/accounts/policy.html", context)


@access(ADMINS, FORM)
def edit_person(request: Request, pk: int | None = None) -> HttpResponse:
    person = User() if pk is None else get_object_or_404(User, pk=pk)
    title = f"Edit {person}" if person.pk else "Add a person"
    form = PersonForm(posted(request), instance=person, is_own=person == request.user)
    if form.saved():
        messages.success(request, f"{person} is saved.")
        return redirect("home" if person == request.user and not person.is_admin else "people")
    context = {"form": form, "title": title, "back": reverse("people")}
    return render(request, "reports/form.html", context)
