"""Names are found and sorted alike under every locale. C is the one that knows least."""

import pytest
from django.db import connection

from reports.models import Device, Role, User

APPLICANTS = [
    "ÉMILE SA",
    "Emile & Co",
    "E\u0301mile (Mac)",
    "Großmann",
    "ООО Связь",
    "Ørsted",
    "實驗室",
]


@pytest.fixture(autouse=True)
def c_locale(db):
    with connection.cursor() as cursor:
        for table, column in ("device", "applicant"), ("user", "name"), ("user", "username"):
            cursor.execute(f'ALTER TABLE reports_{table} ALTER {column} TYPE text COLLATE "C"')
        cursor.execute("SELECT upper(min(name) || 'é') FROM (SELECT '' COLLATE \"C\" AS name) own")
        assert cursor.fetchone() == ("é",)


def test_a_search_ignores_case_and_accents_and_takes_signs_as_typed(client_of, technician):
    Device.objects.bulk_create(Device(applicant=name, product="Hub") for name in APPLICANTS)
    client = client_of(technician)
    for query, expected in {
        "émile": APPLICANTS[:3],
        "EMILE hub": APPLICANTS[:3],
        "ｅｍｉｌｅ &": ["Emile & Co"],
        "(mac": [APPLICANTS[2]],
        "GROSSMANN": ["Großmann"],
        "связь": ["ООО Связь"],
        "orsted": ["Ørsted"],
        "實驗": ["實驗室"],
        "sahub": [],
        **dict.fromkeys([".*", "%", "e_ile", "[e]", "\\", "***=e", "(?i)e", "ß" * 9000], ()),
    }.items():
        page = client.get("/devices/", {"q": query}).context["page"]
        assert [device.applicant for device in page][::-1] == list(expected), query


def test_people_are_in_alphabetical_order(client_of, admin):
    names = ["ann", "Émile", "Erik", "Łukasz", "Maria", "Test Admin", "Zoe", "анна", "Борис"]
    for name in sorted(set(names) - {admin.name}):
        User.objects.create(username=name, name=name)
    page = client_of(admin).get("/people/").text
    assert sorted(names, key=lambda name: page.index(f">{name}</a>")) == names


def test_a_username_is_one_in_every_case_but_not_without_its_accent(make_person):
    person = make_person(Role.TECHNICIAN, "Émile")
    assert User.objects.get_by_natural_key("éMILE") == person
    assert not User.objects.filter(username__iexact="emile").exists()
    twin = make_person(Role.TECHNICIAN, "émile")  # as 1.0.0's form allowed
    assert list(map(User.objects.get_by_natural_key, ["Émile", "émile"])) == [person, twin]
