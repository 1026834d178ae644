from typing import Any

from django.conf import settings
from django.core.management import CommandError
from django.core.management.commands import migrate
from django.utils import timezone

from labsite.backups.write import write_backup
from labsite.embedded import is_embedded
from labsite.schema import applied_migrations, known_migrations, names, require_utf8, schema_lock
from reports import __version__


class Command(migrate.Command):
    help = "Bring the database up to date. The embedded one is backed up first."

    def handle(self, *args: Any, **options: Any) -> None:
        require_utf8()
        with schema_lock():
            applied, known = applied_migrations(), known_migrations()
            if unknown := applied - known:
                raise CommandError(
                    f"This database was upgraded by a newer Farfield than {__version__}: it has "
                    f"had {', '.join(names(unknown))}. Install the newer version, or restore "
                    "the backup from before the upgrade into an empty database."
                )
            only_looking = options["plan"] or options["check_unapplied"]
            if is_embedded() and applied and known - applied and not only_looking:
                self._back_up()
            super().handle(*args, **options)

    def _back_up(self) -> None:
        folder = settings.FARFIELD_HOME / "backups"
        folder.mkdir(mode=0o700, exist_ok=True)
        path = folder / f"before-{__version__}-{timezone.now():%Y%m%d-%H%M%S}.zip"
        write_backup(path)
        # Not on standard output, which may be another command's JSON.
        self.stderr.write(f"Backed up to {path} before upgrading.", style_func=str)
