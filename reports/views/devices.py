from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from reports.forms.devices import AntennaForm, DeviceForm, RadioForm
from reports.models import Antenna, Device, Radio
from reports.views.access import ENTERERS, EVERYONE, FORM, access, posted
from reports.views.deleting import confirm_delete
from reports.views.listing import LISTED, page_of
from reports.web.requests import Request
from reports.web.search import DEVICE_FIELDS, searched
from reports.workflow.devices import changes as workflow


@access(EVERYONE)
def devices(request: Request) -> HttpResponse:
    found = searched(request, Device.objects.order_by("-id"), DEVICE_FIELDS)
    return render(request, "reports/devices/list.html", {"page": page_of(request, found)})


@access(EVERYONE)
def device(request: Request, pk: int) -> HttpResponse:
    shown = get_object_or_404(Device, pk=pk)
    evaluations = LISTED.filter(device=shown)
    context = {
        "device": shown,
        "antennas": shown.antennas.prefetch_related("gains"),
        "radios": shown.radios.all(),
        "page": page_of(request, evaluations.order_by("-id")),
    }
    return render(request, "reports/devices/device.html", context)


@access(ENTERERS, FORM)
def edit_device(request: Request, pk: int | None = None) -> HttpResponse:
    edited = Device() if pk is None else get_object_or_404(Device, pk=pk)
    form = DeviceForm(posted(request), instance=edited)
    if form.saved():
        messages.success(request, "The device is saved.")
        return redirect(edited)
    title = "New device" if pk is None else "Edit the device"
    return render(request, "reports/devices/device_form.html", {"form": form, "title": title})


@access(ENTERERS, FORM)
def edit_antenna(request: Request, device_pk: int, pk: int | None = None) -> HttpResponse:
    owner = get_object_or_404(Device, pk=device_pk)
    antenna = Antenna(device=owner) if pk is None else get_object_or_404(owner.antennas, pk=pk)
    form = AntennaForm(posted(request), instance=antenna)
    if form.saved():
        messages.success(request, f"Antenna “{antenna}” is saved.")
        return redirect(owner)
    title = "New antenna" if pk is None else "Edit the antenna"
    context = {"form": form, "title": title, "device": owner, "back": owner.get_absolute_url()}
    return render(request, "reports/devices/antenna_form.html", context)


@access(ENTERERS, FORM)
def edit_radio(request: Request, device_pk: int, pk: int | None = None) -> HttpResponse:
    owner = get_object_or_404(Device, pk=device_pk)
    radio = Radio(device=owner) if pk is None else get_object_or_404(owner.radios, pk=pk)
    form = RadioForm(posted(request), instance=radio)
    if form.saved():
        messages.success(request, f"Radio “{radio}” is saved.")
        return redirect(owner)
    title = "New radio" if pk is None else "Rename the radio"
    context = {"form": form, "title": title, "device": owner, "back": owner.get_absolute_url()}
    return render(request, "reports/form.html", context)


@access(ENTERERS, FORM)
def delete_device(request: Request, pk: int) -> HttpResponse:
    doomed = get_object_or_404(Device, pk=pk)
    return confirm_delete(request, doomed, workflow.delete_device, back=doomed, then="devices")


@access(ENTERERS, FORM)
def delete_antenna(request: Request, device_pk: int, pk: int) -> HttpResponse:
    doomed = get_object_or_404(Antenna, pk=pk, device=device_pk)
    return confirm_delete(request, doomed, workflow.delete_antenna, back=doomed.device)


@access(ENTERERS, FORM)
def delete_radio(request: Request, device_pk: int, pk: int) -> HttpResponse:
    doomed = get_object_or_404(Radio, pk=pk, device=device_pk)
    return confirm_delete(request, doomed, workflow.delete_radio, back=doomed.device)
