"""The folder that holds the embedded database and the secret key."""

import errno
import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path


def find_home() -> Path:
    if chosen := os.environ.get("FARFIELD_HOME"):
        return Path(chosen).expanduser().resolve()
    if os.geteuid() == 0:
        # PostgreSQL will not run as root, and no other user can reach into /root.
        return Path("/var/lib/farfield")
    return Path(os.environ.get("XDG_DATA_HOME") or "~/.local/share").expanduser() / "farfield"


def create_home(home: Path) -> None:
    from django.core.exceptions import ImproperlyConfigured  # find_home is used before pip has run

    try:
        home.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not os.access(home, os.W_OK | os.X_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    except OSError as error:
        raise ImproperlyConfigured(
            f"Cannot write to {home}: {error.strerror}. Set FARFIELD_HOME to a writable folder."
        ) from error


def secret_key(home: Path) -> str:
    """Return the installation's key, generating it on first use."""
    path = home / "secret-key"
    if not path.exists():
        create_home(home)
        # A link appears whole and only once, so processes that start together agree on one key.
        with tempfile.NamedTemporaryFile("w", dir=home) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.fsync(draft.fileno())
            with suppress(FileExistsError):
                os.link(draft.name, path)
    return path.read_text().strip()
