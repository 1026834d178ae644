"""Real installations, driven from outside as a lab would drive them."""

import os
import re
import signal
import subprocess
import sys
import time
from contextlib import closing, suppress
from http.cookiejar import CookieJar
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import quote, urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import psutil
import psycopg2
from django.db import connection

from labsite.embedded.cluster import USER, Cluster
from tests.fixtures_lab import PASSWORD

MANAGE = Path(__file__).parents[2] / "manage.py"
RELEASED = Path(__file__).parents[1] / "releases" / "1.0.0" / "backup.zip"


def sharing_the_database():
    """The environment for a process that works on the test's own database."""
    own = {key: quote(str(value or ""), safe="") for key, value in connection.settings_dict.items()}
    url = "postgresql://{USER}:{PASSWORD}@{HOST}:{PORT}/{NAME}".format(**own)
    return os.environ | {"DATABASE_URL": url}


def eventually(condition):
    deadline = time.monotonic() + 60
    while not (result := condition()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.05)
    return result


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


class Installation:
    def __init__(self, home, **variables):
        self.home = home
        inherited = {
            name: value
            for name, value in os.environ.items()
            if name != "DATABASE_URL" and not name.startswith("FARFIELD_")
        }
        self.environment = {**inherited, "FARFIELD_HOME": str(home), **variables}
        self.program = MANAGE
        self.servers = []

    def attempt(self, *arguments):
        command = [sys.executable, self.program, *arguments]
        result = subprocess.run(
            command, env=self.environment, capture_output=True, text=True, check=False
        )
        assert "Traceback" not in result.stderr, result.stderr
        return result

    def run(self, *arguments):
        result = self.attempt(*arguments)
        assert result.returncode == 0, result.stderr
        return result

    def refusal(self, *arguments):
        result = self.attempt(*arguments)
        assert result.returncode != 0, result.stdout
        return result.stderr

    def serve(self, port=0):
        self.servers.append(Server(self, port))
        return self.servers[-1]

    def query(self, statement):
        cluster = Cluster(self.home)
        url = self.environment.get("DATABASE_URL")
        options = {} if url else {"host": cluster.start(), "user": USER, "dbname": "postgres"}
        try:
            with closing(psycopg2.connect(url, **options)) as connection, connection:
                cursor = connection.cursor()
                cursor.execute(statement)
                return cursor.fetchall() if cursor.description else None
        finally:
            cluster.release()

    def postgres(self):
        pid_file = self.home / "postgres" / "data" / "postmaster.pid"
        return psutil.Process(int(pid_file.read_text().split()[0]))


class Server:
    def __init__(self, installation, port):
        self.log = installation.home.with_name(f"{installation.home.name}-{time.time_ns()}.log")
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                [sys.executable, installation.program, "serve", f"--port={port}", "--processes=1"],
                env=installation.environment,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )

    @property
    def url(self):
        def announced():
            assert self.process.poll() is None, self.log.read_text()
            return re.search(r"serving (http://[\d.:]+)", self.log.read_text())

        return eventually(announced)[1]

    @property
    def setup_link(self):
        return eventually(lambda: re.search(rf"{self.url}/setup/\S+", self.log.read_text()))[0]

    def descendants(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def signal_all(self, number):
        os.killpg(self.process.pid, number)
        return self.process.wait(60)

    def stop(self):
        if self.process.poll() is None:
            self.signal_all(signal.SIGTERM)


class Visitor:
    """One person's browser: it keeps cookies and follows redirects."""

    def __init__(self):
        self.cookies = CookieJar()
        self.opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(self.cookies))

    def get(self, url, data=None):
        try:
            response = self.opener.open(url, data, timeout=60)
        except HTTPError as error:
            response = error
        with response:
            return response.status, response.read().decode(errors="replace")

    def post(self, url, **fields):
        token = next(cookie.value for cookie in self.cookies if cookie.name == "csrftoken")
        return self.get(url, urlencode({**fields, "csrfmiddlewaretoken": token}).encode())

    def set_up(self, server, **fields):
        self.get(server.setup_link)
        passwords = {"password1": PASSWORD, "password2": PASSWORD}
        _, page = self.post(
            server.setup_link, lab_name="Lab", name="Ada", username="ada", **passwords, **fields
        )
        assert "Sign out" in page, page
        return self

    def add_device(self, server, product):
        return self.post(f"{server.url}/devices/new/", applicant="Acme", product=product, version=1)
