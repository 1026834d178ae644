from django.urls import path

from reports.views import manual

urlpatterns = [
    path("manual/", manual.contents, name="manual"),
    path("manual/images/<str:name>", manual.picture, name="manual-picture"),
    path("manual/<slug:name>/", manual.page, name="manual-page"),
]
