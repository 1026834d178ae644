"""A host takes a module, and cannot be issued on less than the module's report holds."""

import base64
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from reports.documents.markets import for_market
from reports.documents.pdf import render_pdf
from reports.models import Evaluation
from reports.workflow.documents import document_file
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.hosts.adding import add_module
from reports.workflow.hosts.finding import from_record
from reports.workflow.refusals import Refused
from reports.workflow.review.integrity import check_issued
from reports.workflow.review.records import issued_pdf
from reports.workflow.rows.storing import add_rows
from tests.delivery.reading import pdf_text, word_text
from tests.fixtures_review import fresh
from tests.hosts.parts import blocks, edit, found, ratio, result_of, sums_of, with_antenna

ADD = {"antennas": "host", "transmits": "together"}
EN_DC = "WLAN + M1 LTE:B2 + M1 NR:n71"


def test_a_host_is_made_issued_and_cites_its_module(web, module, host, issue_evaluation, reviewer):
    url = reverse("add-module", args=[host.pk])
    assert "Module Maker" in web.get(url, {"q": "example-m1"}).text
    assert "Module Maker" not in web.get(url, {"q": "other"}).text
    assert "4 power rows" in web.post(url, ADD | {"source_id": module.pk}, follow=True).text
    assert "already a module “M1”" in web.post(url, ADD | {"source_id": module.pk}).text
    assert sums_of(host) == {
        EN_DC: pytest.approx(ratio(30) + ratio(27) + ratio(27, 663)),
        "WLAN + M1 LTE": pytest.approx(ratio(30) + ratio(27, 663)),
        "WLAN + M1 NR": pytest.approx(ratio(30) + ratio(27, 663)),
    }
    assert found(host) == {}
    issued = issue_evaluation(host)
    assert check_issued(issued).faults == []
    word, book = (BytesIO(document_file(issued, own, reviewer).content) for own in ("docx", "xlsx"))
    for text in (
        pdf_text(issued_pdf(issued)),
        word_text(word.getvalue(), body_only=True),
        "".join(ZipFile(book).read(own).decode("latin-1") for own in ZipFile(book).namelist()),
    ):
        for words in ("Contains FCC ID", "EXAMPLE-M1", "MOD-1 Rev. 01", "Example Networks Ltd"):
            assert words in " ".join(text.split())
    assert issued.number in web.get(reverse("modules", args=[module.pk])).text


def test_a_gain_above_the_allowed_is_an_error_only_where_it_breaks_a_cap(module, host, device):
    add_module(host, from_record(module))
    # n71 shares a sum with B2, so it is allowed 5.46 dBi; its cap of 3 W ERP allows 11.92.
    with_antenna(device, "Cell", {(600, 700): 5.6, (1800, 2000): 0, (2300, 2320): -1.03})
    assert "5.60 dBi after cable loss, above the 5.45" in found(host)["over-module-gain"]
    assert blocks(host) == ""
    with_antenna(device, "Cell", {(600, 2000): 0, (2300, 2320): -1})
    assert "at most -1.03 dBi" in blocks(host)
    for disguise in ({"band": "WCS"}, {"duty": "10"}, {"reported_sar": "0.1"}):
        edit(host, "B30", **disguise)
        assert "module-over-cap" in found(host)
        edit(host, "WCS", band="B30")
    edit(host, "B30", tune_up="24")
    assert "module-over-cap" not in found(host)


def test_nothing_of_the_module_is_left_out_in_silence(web, module, host):
    link = add_module(host, from_record(module))
    rows = {row.pk: row.cells for row in host.rows.all()}
    for change in (
        {"tune_up": "24.9"},
        {"duty": "50"},
        {"frequency": "680-698"},
        {"band": "B72"},
        {"radio": "WLAN"},
        {"tune_up": "", "antenna": "", "eirp": "10"},
    ):
        edit(host, "B71", **change)
        assert "of MOD-1 Rev. 01: M1 LTE, B71." in blocks(host), change
        for pk, cells in rows.items():
            host.rows.filter(pk=pk).update(cells=cells)
    Evaluation.objects.filter(pk=host.pk).update(together=[["WLAN", "M1 LTE", "M1 NR"]])
    assert blocks(host) == ""
    Evaluation.objects.filter(pk=host.pk).update(together=[], alone=[*link.radios.values(), "WLAN"])
    assert "groups lack these of MOD-1 Rev. 01: M1 LTE:B2 + M1 NR:n71" in blocks(host)

    url, said = reverse("change-module", args=[host.pk, link.pk]), "Firmware disables EN-DC."
    assert said in web.post(url, {"version": 1, "restrictions": said}).text
    web.post(url, {"version": fresh(host).version, "restrictions": said})
    assert (blocks(host), [*found(host)]) == ("", ["module-restricted"])
    add_rows(host, [{"radio": "LoRa", "frequency": "915", "tune_up": "20", "gain": "0"}])
    assert "Do so for LoRa" in blocks(host)


def test_two_modules_are_summed_whatever_each_said_of_itself(
    make_module, make_evaluation, issue_evaluation, web
):
    row = {"radio": "WLAN", "frequency": "2437", "tune_up": "27", "distance": "40"}
    rows = [row | {"gain": "8", "antenna_set": "A"}, row | {"gain": "2", "antenna_set": "B"}]
    one = issue_evaluation(make_module(rows, alone=["WLAN"]))
    swapped = [rows[0] | {"antenna_set": "B"}, rows[1] | {"antenna_set": "A"}]
    other = issue_evaluation(make_module(swapped, number="MOD-2", alone=["WLAN"]))
    host = make_evaluation([])
    add_module(host, from_record(one), keeps_antennas=True)
    link = add_module(host, from_record(other), "Second", keeps_antennas=True)
    assert result_of(host).verdict == "exceeds"
    assert result_of(host).assessments[0].highest_ratio == pytest.approx(2 * ratio(35))
    assert "holds at 40 cm or more" in found(host)["module-not-covered"]
    web.post(reverse("remove-module", args=[host.pk, link.pk]))
    assert (host.rows.count(), fresh(host).together, blocks(host)) == (2, [], "")


def test_the_chains_and_their_array_gain_come_with_the_module(
    make_module, make_evaluation, issue_evaluation, device, web
):
    row = {"radio": "WLAN", "frequency": "5500", "tune_up": "24", "reported_sar": "0.2"}
    chains = {f"gain_{n}": "1" for n in range(1, 5)} | {"mimo": "correlated"}
    host = make_evaluation([])
    source = issue_evaluation(make_module([row | chains], sar_report="S-1"))
    link = add_module(host, from_record(source))
    assert "Gain (dBi) is missing" in blocks(host)
    with_antenna(device, "Weak", {(5150, 5850): 2})
    with_antenna(device, "Panel", {(5150, 5850): 8})
    web.post(reverse("change-module", args=[host.pk, link.pk]), {"antennas": ""})
    assert result_of(host).assessments[0].highest_ratio == pytest.approx(ratio(32) * 4)
    assert "reported_sar" not in host.rows.get().cells
    host.rows.update(cells=host.rows.get().cells | {"mimo": "cdd"})
    assert "fewer chains" in blocks(host)
    row = {"radio": "WLAN", "frequency": "5500", "tune_up": "24", "directional_gain": "7"}
    opaque = issue_evaluation(make_module([row], number="MOD-2"))
    with pytest.raises(Refused, match="directional gain that its chains do not explain"):
        add_module(host, from_record(opaque), "Other")


def test_only_an_issued_pdf_gives_a_module(api, web, module, host, make_module):
    path = f"evaluations/{host.pk}/modules"

    def sent(pdf):
        return {"pdf_base64": base64.b64encode(pdf).decode()}

    draft = make_module(number="MOD-9", solve_gain=True)
    assert "has not been issued" in api.faults("POST", path, {"source_id": draft.pk})["source_id"]
    for pdf, cause in (
        (render_pdf(snapshot_of(draft)), "That is a draft"),
        (issued_pdf(module) + b"\n", "not the file that was issued"),
        (b"a letter", "not a PDF"),
    ):
        assert cause in api.faults("POST", path, sent(pdf))["pdf_base64"]
    upload = SimpleUploadedFile("m.pdf", issued_pdf(module))
    web.post(reverse("add-module", args=[host.pk]), ADD | {"pdf": upload})
    again = api.ok("POST", path, sent(issued_pdf(module)))
    assert (again["source_id"], again["radios"]) == (module.pk, ["M1 LTE", "M1 NR"])
    assert api("DELETE", f"{path}/{again['id']}").status_code == 204
    assert (host.rows.count(), found(host)) == (1, {})


def test_a_copy_asks_for_the_applicant_and_keeps_the_modules(web, module, host):
    add_module(host, from_record(module))
    url = reverse("copy-evaluation", args=[host.pk])
    variant = {"target": "variant", "number": "V-1", "product": "Variant"}
    assert [*web.post(url, variant | {"applicant": ""}).context["form"].errors] == ["applicant"]
    web.post(url, variant | {"applicant": "Another Ltd"})
    copy = snapshot_of(Evaluation.objects.get(number="V-1"))
    assert (copy.device.applicant, copy.device.applicant_address) == ("Another Ltd", "")
    assert copy.modules == snapshot_of(fresh(host)).modules


def test_a_markets_own_document_has_nothing_of_the_modules_other_markets(
    module, host, make_evaluation
):
    both = make_evaluation([], rules=["fcc", "ised"])
    add_module(both, from_record(module))
    us, canada = (for_market(snapshot_of(fresh(both)), own) for own in ("United States", "Canada"))
    assert (b"00000-M1" in us.to_json(), b"Canada" in us.to_json()) == (False, False)
    assert (b"EXAMPLE-M1" in canada.to_json(), b"00000-M1" in canada.to_json()) == (False, True)
    assert "MOD-1 Rev. 01 does not clear M1 for Canada." in canada.to_json().decode()
