from django.urls import path

from reports.views import antennas, devices

_ANTENNAS = "devices/<int:device_pk>/antennas/"
_RADIOS = "devices/<int:device_pk>/radios/"

urlpatterns = [
    path("devices/", devices.devices, name="devices"),
    path("devices/new/", devices.edit_device, name="new-device"),
    path("devices/<int:pk>/", devices.device, name="device"),
    path("devices/<int:pk>/edit/", devices.edit_device, name="edit-device"),
    path("devices/<int:pk>/delete/", devices.delete_device, name="delete-device"),
    path("devices/<int:pk>/antennas/", antennas.antennas, name="antennas"),
    path(_ANTENNAS + "new/", devices.edit_antenna, name="new-antenna"),
    path(_ANTENNAS + "<int:pk>/", devices.edit_antenna, name="edit-antenna"),
    path(_ANTENNAS + "<int:pk>/delete/", devices.delete_antenna, name="delete-antenna"),
    path(_RADIOS + "new/", devices.edit_radio, name="new-radio"),
    path(_RADIOS + "<int:pk>/", devices.edit_radio, name="edit-radio"),
    path(_RADIOS + "<int:pk>/delete/", devices.delete_radio, name="delete-radio"),
]
