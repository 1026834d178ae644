import json
import signal
import socket
import stat

import psutil
import requests

from labsite.postgresql import data_version
from tests.depth import thorough_only
from tests.operations.installations import RELEASED, Visitor, eventually, is_alive


def products(installation):
    return [row[0] for row in installation.query("SELECT product FROM reports_device ORDER BY id")]


def post_in_chunks(server, visitor):
    cookies = {cookie.name: cookie.value for cookie in visitor.cookies}
    kind = "application/x-www-form-urlencoded"
    with requests.Session() as session:
        session.trust_env = False
        return session.post(
            f"{server.url}/devices/new/",
            iter([b"applicant=Acme&prod", b"uct=Chunked&version=1"]),
            headers={"Content-Type": kind, "X-CSRFToken": cookies["csrftoken"]},
            cookies=cookies,
            allow_redirects=False,
        )


def test_first_start_then_ctrl_c_leaves_nothing_running(install):
    lab = install()
    server = lab.serve()
    visitor = Visitor().set_up(server)
    assert visitor.get(server.setup_link)[0] == 404
    assert visitor.get(f"{server.url}/static/css/farfield.css")[0] == 200
    assert post_in_chunks(server, visitor).status_code == 302
    assert products(lab) == ["Chunked"]
    assert stat.S_IMODE((lab.home / "secret-key").stat().st_mode) == 0o600
    assert stat.S_IMODE((lab.home / "postgres").stat().st_mode) == 0o700
    assert lab.postgres().uids().real != 0
    assert lab.query("SHOW listen_addresses") == [("",)]
    started = [*server.descendants(), lab.postgres()]

    assert server.signal_all(signal.SIGINT) == 0

    eventually(lambda: not any(map(is_alive, started)))
    assert "Traceback" not in server.log.read_text()


@thorough_only
def test_work_survives_each_process_being_killed(install):
    lab = install(migrated=True)
    server = lab.serve()
    visitor = Visitor().set_up(server)
    visitor.add_device(server, "Before")

    def helpers():
        """The worker and the maker of backups."""
        children = filter(is_alive, psutil.Process(server.process.pid).children())
        return {child for child in children if not child.net_connections("tcp")}

    first_helpers = helpers()
    for helper in first_helpers:
        helper.kill()
    eventually(lambda: len(helpers() - first_helpers) == 2)
    eventually(lambda: list(lab.home.glob("backups/farfield-*.zip")))

    backends = lab.postgres().children()
    lab.postgres().kill()
    eventually(lambda: not any(map(is_alive, backends)))
    assert visitor.add_device(server, "After PostgreSQL")[0] == 200

    port, orphans = server.url.rpartition(":")[2], server.descendants()
    server.process.kill()
    again = lab.serve(port)
    assert visitor.add_device(again, "After Farfield")[0] == 200
    eventually(lambda: not any(map(is_alive, orphans)))
    assert "/setup/" not in again.log.read_text()
    assert products(lab) == ["Before", "After PostgreSQL", "After Farfield"]


@thorough_only
def test_two_servers_share_one_database_and_one_is_killed(install, external_url):
    shared = {"DATABASE_URL": external_url(), "FARFIELD_SECRET_KEY": "shared " * 8}
    labs = install(**shared), install(**shared)
    first, second = (lab.serve() for lab in labs)  # Both find it empty, and migrate together.
    visitor = Visitor().set_up(first)
    visitor.add_device(second, "One")
    assert "One" in visitor.get(f"{first.url}/devices/")[1]
    visitor.add_device(first, "Two")

    first.signal_all(signal.SIGKILL)

    visitor.add_device(second, "Three")
    assert products(labs[1]) == ["One", "Two", "Three"]
    assert not any(lab.home.exists() for lab in labs)


@thorough_only
def test_the_site_explains_an_outage_and_recovers(install, external_server, migrated_url):
    lab = install(DATABASE_URL=migrated_url())
    server = lab.serve()
    visitor = Visitor().set_up(server)

    external_server.release()
    status, page = visitor.add_device(server, "During")
    assert (status, "The database is not answering" in page) == (503, True)
    for asker in (visitor, Visitor()):
        status, body = asker.get(f"{server.url}/health")
        assert (status, json.loads(body)) == (503, {"status": "database unavailable"})

    external_server.start()
    assert visitor.get(f"{server.url}/health") == (200, '{"status": "ok"}')
    visitor.add_device(server, "After")
    assert products(lab) == ["After"]


def test_a_port_in_use_is_named(install):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"Port {port} is in use" in install().refusal("serve", f"--port={port}")


@thorough_only
def test_a_database_that_is_not_utf8_is_refused_untouched(install, external_server, external_url):
    external_server.start()
    libc = "LOCALE_PROVIDER libc" if data_version(external_server.data) >= 15 else ""
    lab = install(
        DATABASE_URL=external_url("TEMPLATE template0 ENCODING LATIN1 LOCALE 'C' " + libc)
    )
    for command in ("serve", "--port=0"), ("restore", RELEASED):
        assert "has the encoding LATIN1, and Farfield needs UTF8" in lab.refusal(*command)
    assert lab.query("SELECT tablename FROM pg_tables WHERE schemaname = 'public'") == []
