import pytest
from django.core.exceptions import ImproperlyConfigured

from labsite import environment
from tests.depth import thorough_only

BEHIND_PROXY = """
from django.test import Client

client = Client(headers={"host": "rf.example.com"})
print(client.get("/sign-in/")["Location"], client.get("/health").status_code)
page = client.get("/sign-in/", headers={"x-forwarded-proto": "https"})
print(page.status_code, page.cookies["csrftoken"]["secure"], page["Strict-Transport-Security"][:16])
"""


@thorough_only
def test_behind_a_tls_proxy_the_deployment_check_is_clean(install, migrated_url):
    lab = install(FARFIELD_URL="https://RF.example.com/", DATABASE_URL=migrated_url())
    check = lab.run("check", "--deploy", "--fail-level=DEBUG")
    assert "no issues (1 silenced)" in check.stdout  # axes.W006
    assert lab.run("shell", "-v0", "-c", BEHIND_PROXY).stdout.splitlines() == [
        "https://rf.example.com/sign-in/ 200",
        "200 True max-age=31536000",
    ]


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("DATABASE_URL", "sqlite:///lab.db", environment.database),
        ("DATABASE_URL", "postgresql://lab:hush@db.example.com", environment.database),
        ("DATABASE_URL", "postgresql://lab:hush#@db.example.com/lab", environment.database),
        ("DATABASE_URL", "hush", environment.database),
        ("FARFIELD_URL", "rf.example.com", environment.public_url),
        ("FARFIELD_URL", "https://example.com/farfield", environment.public_url),
        ("FARFIELD_URL", "https://example.com:port", environment.public_url),
        ("FARFIELD_BACKUP_HOURS", "daily", environment.backup_hours),
        ("FARFIELD_BACKUP_HOURS", "-1", environment.backup_hours),
        ("FARFIELD_BACKUPS_KEPT", "0", environment.backups_kept),
        ("FARFIELD_TIME_ZONE", "Asia", environment.time_zone),
        ("FARFIELD_TIME_ZONE", "../UTC", environment.time_zone),
    ],
)
def test_a_bad_variable_is_named_without_its_password(monkeypatch, name, value, read):
    monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=name) as refusal:
        read()
    assert "hush" not in str(refusal.value)


def test_a_bad_variable_stops_a_command(install):
    assert "Asia/Taipei" in install(FARFIELD_TIME_ZONE="Mars").refusal("serve", "--port=0")
