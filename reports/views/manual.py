"""The manual. It holds nothing of the lab's, and those who cannot sign in need it too."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from reports.views.access import PUBLIC, access
from reports.web import manual


@access(PUBLIC)
def contents(request: HttpRequest) -> HttpResponse:
    return render(request, "reports/manual/contents.html", {"contents": manual.contents()})


@access(PUBLIC)
def page(request: HttpRequest, name: str) -> HttpResponse:
    if not (shown := manual.pages().get(name)):
        raise Http404
    context = {"shown": shown, "contents": manual.contents()}
    return render(request, "reports/manual/page.html", context)


@access(PUBLIC)
def picture(request: HttpRequest, name: str) -> HttpResponse:
    if not (path := manual.pictures().get(name)):
        raise Http404
    return HttpResponse(path.read_bytes(), manual.PICTURE_TYPES[path.suffix])
