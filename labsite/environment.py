"""Reads and checks the environment variables that configure an installation."""

import os
import re
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, urlsplit
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import dj_database_url
from django.core.exceptions import ImproperlyConfigured


def database() -> dict[str, Any]:
    # With health checks, a connection that a restart of PostgreSQL broke is replaced unnoticed.
    persistent = {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
    url = os.environ.get("DATABASE_URL")
    if not url:
        return {"ENGINE": "labsite.embedded", "NAME": "postgres", **persistent}
    refusal = ImproperlyConfigured(
        "DATABASE_URL must look like postgresql://USER:PASSWORD@HOST:PORT/NAME, with special "
        "characters percent-encoded. Leave it unset to use the embedded PostgreSQL."
    )
    try:
        parsed = dj_database_url.parse(url)
    except ValueError:
        raise refusal from None  # The cause may quote the password.
    if parsed.get("ENGINE") != "django.db.backends.postgresql" or not parsed.get("NAME"):
        raise refusal
    options = {"connect_timeout": 5, **(parsed.get("OPTIONS") or {})}
    return {**parsed, **persistent, "OPTIONS": options}


def public_url() -> SplitResult | None:
    text = os.environ.get("FARFIELD_URL")
    if not text:
        return None
    refusal = ImproperlyConfigured(
        f"FARFIELD_URL is {text!r}. It must be the address that people type, with no path, "
        "such as https://farfield.example.com."
    )
    try:
        url = urlsplit(text.rstrip("/").lower())
        if url.scheme not in {"http", "https"} or not url.hostname or url.port == 0:
            raise refusal
    except ValueError as error:
        raise refusal from error
    if url.path or url.query or url.fragment or url.username:
        raise refusal
    return url


def time_zone() -> str:
    name = os.environ.get("FARFIELD_TIME_ZONE") or "UTC"
    try:
        ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError) as error:
        raise ImproperlyConfigured(
            f"FARFIELD_TIME_ZONE is {name!r}. It must name a time zone, such as Asia/Taipei."
        ) from error
    return name


def backup_folder(home: Path) -> Path | None:
    if chosen := os.environ.get("FARFIELD_BACKUP_FOLDER"):
        return Path(chosen).expanduser().resolve()
    # A server on an external database may have no disk that lasts, and must not seem to be safe.
    return None if os.environ.get("DATABASE_URL") else home / "backups"


def backup_hours() -> float:
    text = os.environ.get("FARFIELD_BACKUP_HOURS") or "24"
    if not re.fullmatch(r"[0-9]{1,4}(\.[0-9]+)?", text):
        raise ImproperlyConfigured(
            f"FARFIELD_BACKUP_HOURS is {text!r}. It must be the hours between backups, such as "
            "24 or 0.5, or 0 for none."
        )
    return float(text)


def backups_kept() -> int:
    text = os.environ.get("FARFIELD_BACKUPS_KEPT") or "14"
    if not re.fullmatch("[1-9][0-9]{0,5}", text):
        raise ImproperlyConfigured(
            f"FARFIELD_BACKUPS_KEPT is {text!r}. It must be the number of backups to keep, such "
            "as 14, and at least 1."
        )
    return int(text)
