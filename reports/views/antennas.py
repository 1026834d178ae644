"""The antenna grid. Pasting and adding room show it again; only Save stores anything."""

import re
from copy import deepcopy
from typing import Any

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render

from reports.forms.antennas.grid import FACT_HEADINGS, TOO_LARGE, AntennaGrid, as_opened, heading_of
from reports.forms.antennas.pasting import paste
from reports.forms.antennas.saving import Overtaken, checked_forms, save_grid
from reports.models import Device
from reports.tables.bounds import TableError
from reports.views.access import ENTERERS, FORM, access
from reports.web.requests import Request
from reports.workflow.refusals import Refused


@access(ENTERERS, FORM)
def antennas(request: Request, pk: int) -> HttpResponse:
    device = get_object_or_404(Device, pk=pk)
    data = request.POST
    context: dict[str, Any] = {"device": device, "text": data.get("text", "")}
    if request.method != "POST":
        grid = AntennaGrid.of(list(device.antennas.prefetch_related("gains")))
    else:
        grid = AntennaGrid.posted(data)
    if grid.is_too_large and request.method != "POST":
        raise Refused(TOO_LARGE)
    try:
        if data.get("action") == "paste":
            grid, context["outcome"] = _pasted(grid, data)
            context["text"] = ""
            checked_forms(grid, device, {})
        elif data.get("action") == "room":
            grid = _with_room(grid)
        elif context["text"].strip():
            raise Refused("Nothing was saved. Read the table below the grid first, or clear it.")
        elif grid.doubts and "checked" not in data:
            raise Refused("Nothing was saved. Check the points below, and tick that you have.")
        elif request.method == "POST":
            save_grid(grid, device)
            messages.success(request, "The antennas are saved.")
            return redirect(device)
    except (Refused, TableError) as error:
        context["refusal"] = str(error)
        context["differences"] = error.differences if isinstance(error, Overtaken) else ()
    grid.leave_room()
    return render(request, "reports/devices/antenna_grid.html", context | _shown(grid))


def _pasted(grid: AntennaGrid, data: QueryDict) -> tuple[AntennaGrid, str]:
    at = re.fullmatch(r"(-1|[0-9]{1,4}) ([0-9]{1,4})", data.get("at", ""))
    grid, place = deepcopy(grid), (int(at[1]), int(at[2])) if at else None
    outcome = paste(grid, data.get("text", ""), data.get("html", ""), place)
    if grid.is_too_large:
        raise Refused(TOO_LARGE)
    return grid, outcome


def _with_room(grid: AntennaGrid) -> AntennaGrid:
    grid = deepcopy(grid)
    grid.widen(2)
    for _ in range(4):
        grid.add_line()
    if grid.is_too_large:
        raise Refused(TOO_LARGE)
    return grid


def _shown(grid: AntennaGrid) -> dict[str, Any]:
    keys, first = grid.keys, len(FACT_HEADINGS)
    labels = [heading_of(key) if key else f"Gain {n - first + 1}" for n, key in enumerate(keys)]
    errors = [f"Range {column - first + 1}: {own}" for column, own in grid.range_errors.items()]
    lines = []
    for number, line in enumerate(grid.lines, 1):
        name = line.texts[0] or f"Line {number}"
        errors += [f"{name}, {labels[column]}: {own}" for column, own in line.errors.items()]
        cells = [
            {
                "text": text,
                "label": label,
                "seen": line.seen.get(key, ""),
                "error": line.errors.get(n),
            }
            for n, (text, label, key) in enumerate(zip(line.texts, labels, keys, strict=True))
        ]
        lines.append({"line": line, "opened": as_opened(line), "cells": cells})
    return {
        "facts": FACT_HEADINGS.values(),
        "ranges": [(own, grid.range_errors.get(n)) for n, own in enumerate(grid.ranges, first)],
        "lines": lines,
        "errors": errors,
        "doubts": grid.doubts,
    }
