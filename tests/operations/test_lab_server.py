"""The files that docs/lab-server.md prints, put to use as they stand there."""

import json
import re
import shutil
import socket
import subprocess
import sys
from contextlib import contextmanager

import pytest
import requests

from tests.fixtures_lab import PASSWORD
from tests.operations.installations import MANAGE, eventually

MANUAL = (MANAGE.parent / "docs/lab-server.md").read_text()
NEW_TOKEN = """
from reports.models import User
from reports.workflow.accounts.tokens import create_token
print(create_token(User.objects.get(), "Bench"))
"""
AROUND_THE_SITE = """
user root; # Ignored for anyone else.
daemon off; master_process off; pid {0}/pid; events {{}}
http {{
    access_log off; client_body_temp_path {0}/body; proxy_temp_path {0}/proxy;
    fastcgi_temp_path {0}/other; uwsgi_temp_path {0}/other; scgi_temp_path {0}/other;
    include {0}/site.conf;
}}
"""


def needing(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not on PATH")


@needing("systemd-analyze")
def test_systemd_accepts_the_units(tmp_path):
    units = re.findall(r"`/etc/systemd/system/(\S+)`:\s+```ini\n(.*?)```", MANUAL, re.DOTALL)
    assert len(units) == 3
    for name, text in units:
        (tmp_path / name).write_text(text.replace("/opt/farfield/bin/farfield", sys.executable))
    command = ["systemd-analyze", "verify", *tmp_path.iterdir()]
    checked = subprocess.run(command, capture_output=True, text=True, check=False)
    # It only warns of a misspelt key, and may also complain of the system's own units.
    assert (checked.returncode, "farfield" in checked.stderr) == (0, False), checked.stderr


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def nginx(folder, port, upstream):
    make = "openssl req -x509 -nodes -newkey rsa:2048 -keyout key -out crt -subj /CN=Lab"
    name = ["-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run([*make.split(), *name], cwd=folder, check=True, capture_output=True)
    site = re.search("```nginx\n(.*?)```", MANUAL, re.DOTALL)[1]
    for printed, here in {
        "127.0.0.1:8000": upstream,
        "listen 443": f"listen 127.0.0.1:{port}",
        "/etc/ssl/farfield.crt": f"{folder}/crt",
        "/etc/ssl/private/farfield.key": f"{folder}/key",
    }.items():
        assert printed in site
        site = site.replace(printed, here)
    (folder / "site.conf").write_text(site)
    (folder / "nginx.conf").write_text(AROUND_THE_SITE.format(folder))
    with subprocess.Popen(["nginx", "-e", "stderr", "-c", folder / "nginx.conf"]) as process:
        try:
            eventually(lambda: (folder / "pid").exists() or process.poll() is not None)
            yield
        finally:
            process.terminate()


@needing("nginx")
def test_the_site_works_behind_nginx_with_tls(install, migrated_url, tmp_path):
    port, own_port = free_port(), free_port()
    url = f"https://127.0.0.1:{port}"
    lab = install(DATABASE_URL=migrated_url(), FARFIELD_URL=url)
    server = lab.serve(own_port)
    link = eventually(lambda: re.search(rf"{url}/setup/\S+", server.log.read_text()))[0]
    with nginx(tmp_path, port, f"127.0.0.1:{own_port}"), requests.Session() as browser:
        browser.trust_env, browser.verify = False, str(tmp_path / "crt")

        def submit(address, files=None, **fields):
            fields["csrfmiddlewaretoken"] = browser.cookies["csrftoken"]
            return browser.post(address, fields, files=files, headers={"Origin": url})

        # The proxy must replace a visitor's own word for the scheme.
        first = browser.get(link, headers={"X-Forwarded-Proto": "http"}, allow_redirects=False)
        assert first.status_code == 200
        assert "max-age=31536000" in first.headers["Strict-Transport-Security"]
        passwords = {"password1": PASSWORD, "password2": PASSWORD}
        home = submit(link, lab_name="Lab", name="Ada", username="ada", **passwords)
        assert (home.url.startswith(url), "Sign out" in home.text) == (True, True)
        assert all(cookie.secure for cookie in browser.cookies)
        assert browser.get(f"{url}/static/css/farfield.css").headers["Content-Encoding"] == "gzip"
        large = submit(f"{url}/verify/", files={"file": ("large.pdf", bytes(9_000_000))})
        assert (large.status_code, "Sign out" in large.text) == (200, True)

        token = lab.run("shell", "-v0", "-c", NEW_TOKEN).stdout.strip()
        headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
        body = json.dumps({"applicant": "Acme", "product": "Hub"}).encode()
        made = browser.post(f"{url}/api/v1/devices", iter([body[:9], body[9:]]), headers=headers)
        assert (made.status_code, made.json()["product"]) == (201, "Hub")

        plain = browser.get(f"http://127.0.0.1:{own_port}/devices/", allow_redirects=False)
        assert plain.headers["Location"] == f"{url}/devices/"
