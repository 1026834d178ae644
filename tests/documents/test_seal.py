import subprocess
from datetime import UTC, datetime, timedelta
from io import BytesIO

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs12
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko_certvalidator import ValidationContext

from reports.documents.attachment import read_attachment
from reports.documents.errors import DocumentError
from reports.documents.pdf import render_pdf
from reports.documents.seal import seal_pdf, seal_warnings
from tests.delivery.reading import pdf_text
from tests.documents.snapshots import DEVICE, snapshot


@pytest.fixture(scope="module")
def pdf():
    return render_pdf(snapshot())


def certificate_file(folder, days_left=30, with_key=True):
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "Example Lab")])
    start, end = now - timedelta(days=90), now + timedelta(days=days_left)
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, start, end)
    certificate = builder.sign(key, hashes.SHA256())
    lock = serialization.BestAvailableEncryption(b"secret")
    contents = pkcs12.serialize_key_and_certificates(
        b"lab", key if with_key else None, certificate, None, lock
    )
    (path := folder / "lab.p12").write_bytes(contents)
    return path


def is_intact(sealed):
    (signature,) = PdfFileReader(BytesIO(sealed)).embedded_signatures
    context = ValidationContext(trust_roots=[signature.signer_cert])
    status = validate_pdf_signature(signature, context)
    return status.intact and status.valid


def test_a_seal_shows_a_later_change_and_spoils_nothing(pdf, tmp_path):
    sealed = seal_pdf(pdf, certificate_file(tmp_path), "secret")
    assert is_intact(sealed)
    assert not is_intact(sealed.replace(b"%PDF-1.7", b"%PDF-1.6", 1))
    assert pdf_text(sealed) == pdf_text(pdf)
    assert read_attachment(sealed).device == DEVICE


@pytest.mark.parametrize(
    ("changes", "password", "cause"),
    [
        ({}, "wrong", "password is wrong"),
        ({"with_key": False}, "secret", "private key"),
        ({"days_left": -1}, "secret", "valid only from"),
    ],
)
def test_a_bad_certificate_is_explained(pdf, tmp_path, changes, password, cause):
    with pytest.raises(DocumentError, match=cause):
        seal_pdf(pdf, certificate_file(tmp_path, **changes), password)


def test_a_missing_certificate_is_explained(pdf, tmp_path):
    with pytest.raises(DocumentError, match=r"absent\.p12 cannot be read"):
        seal_pdf(pdf, tmp_path / "absent.p12", "")


PSS_SHA384 = "rsa-pss -pkeyopt rsa_pss_keygen_md:sha384 -pkeyopt rsa_pss_keygen_mgf1_md:sha384"


@pytest.mark.parametrize(
    ("key", "doubted"),
    [
        ("rsa:2048 -sigopt rsa_padding_mode:pss", None),
        ("ec -pkeyopt ec_paramgen_curve:P-384", None),
        ("rsa-pss", "RSA-PSS"),
        (PSS_SHA384, "RSA-PSS"),
        ("ed25519", "Ed25519"),
        ("ec -pkeyopt ec_paramgen_curve:brainpoolP256r1", "Brainpoolp256r1"),
    ],
)
def test_each_kind_of_key_seals_and_pdfsig_agrees_or_admins_are_warned(pdf, tmp_path, key, doubted):
    def run(command):
        done = subprocess.run(command.split(), cwd=tmp_path, capture_output=True, check=False)
        return done.stdout.decode()

    run(f"openssl req -x509 -nodes -subj /CN=Lab -days 99 -keyout key -out crt -newkey {key}")
    run("openssl pkcs12 -export -inkey key -in crt -out lab.p12 -passout pass:")
    (tmp_path / "sealed.pdf").write_bytes(sealed := seal_pdf(pdf, tmp_path / "lab.p12"))
    assert is_intact(sealed)
    if doubted:
        (warning,) = seal_warnings(tmp_path / "lab.p12")
        assert f"of the kind {doubted}." in warning
    else:
        assert seal_warnings(tmp_path / "lab.p12") == []
        assert "Signature is Valid" in run("pdfsig -nocert sealed.pdf")


def test_admins_hear_of_a_failing_certificate_first(admin, client_of, settings, tmp_path):
    settings.SEAL_PASSWORD = "secret"
    for days_left, words in (10, "certificate expires on"), (-1, "no report can be issued"):
        settings.SEAL_FILE = certificate_file(tmp_path, days_left)
        assert words in client_of(admin).get("/").text
