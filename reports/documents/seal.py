"""Seals a PDF with the lab's certificate, so that a reader's software shows any later change."""

from datetime import UTC, datetime, timedelta
from functools import lru_cache
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Any

from reports.documents.errors import DocumentError

# Otherwise imported where it is used: pyHanko is slow to import, and most labs have no certificate.
if TYPE_CHECKING:
    from pyhanko.sign.signers import SimpleSigner

NOTICE = timedelta(days=30)
_WIDELY_READ = ("RSA", "DSA", "SECP256R1", "SECP384R1", "SECP521R1")
_ADVICE = "Ask its issuer for one with an RSA, P-256 or P-384 key."


def seal_pdf(pdf: bytes, certificate_file: str | Path, password: str = "") -> bytes:
    """Adds an invisible PAdES signature from a PKCS#12 file. Makes no request to any host."""
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers

    signer = _valid_signer(certificate_file, password)
    signature = signers.PdfSignatureMetadata(
        field_name="Seal",
        reason="Issued by the laboratory",
        subfilter=fields.SigSeedSubFilter.PADES,
    )
    sealed = BytesIO()
    signers.sign_pdf(IncrementalPdfFileWriter(BytesIO(pdf)), signature, signer, output=sealed)
    return sealed.getvalue()


def seal_warnings(certificate_file: str | Path, password: str = "") -> list[str]:
    """What an admin should hear before a reviewer or a customer finds it out."""
    try:
        certificate: Any = _valid_signer(certificate_file, password).signing_cert
    except DocumentError as error:
        return [f"{error} Until that is put right, no report can be issued."]
    warnings, key = [], certificate.public_key
    kind = (key.curve[1] if key.algorithm == "ec" else key.algorithm).upper()
    if kind not in _WIDELY_READ:
        kind = "RSA-PSS" if kind == "RSASSA_PSS" else kind.capitalize()
        warnings.append(
            f"The sealing certificate’s key is of the kind {kind}. Its seals are sound, but some "
            f"PDF readers, pdfsig among them, cannot check them or call them invalid. {_ADVICE}"
        )
    if (end := certificate.not_valid_after) - datetime.now(UTC) < NOTICE:
        warnings.append(
            f"The sealing certificate expires on {end:%Y-%m-%d}. After that, no report can be "
            "issued until it is replaced."
        )
    return warnings


def _valid_signer(certificate_file: str | Path, password: str) -> "SimpleSigner":
    name = f"The sealing certificate {certificate_file}"
    try:
        signer = _opened(Path(certificate_file).read_bytes(), password, name)
    except OSError as error:
        raise DocumentError(f"{name} cannot be read: {error.strerror}.") from error
    certificate: Any = signer.signing_cert
    start, end = certificate.not_valid_before, certificate.not_valid_after
    if not start <= datetime.now(UTC) <= end:
        raise DocumentError(f"{name} is valid only from {start:%Y-%m-%d} to {end:%Y-%m-%d}.")
    return signer


@lru_cache(maxsize=1)
def _opened(contents: bytes, password: str, name: str) -> "SimpleSigner":
    from cryptography.exceptions import UnsupportedAlgorithm
    from pyhanko.sign.general import SigningError
    from pyhanko.sign.signers import SimpleSigner

    try:
        signer: SimpleSigner = SimpleSigner.load_pkcs12_data(
            contents, (), password.encode() or None
        )
    except (ValueError, TypeError, AttributeError, UnsupportedAlgorithm) as error:
        raise DocumentError(
            f"{name} cannot be opened: its password is wrong, or it is not a PKCS#12 file with "
            "both a certificate and its private key."
        ) from error
    certificate: Any = signer.signing_cert
    try:
        if certificate.public_key.algorithm == "rsassa_pss":
            signer = SimpleSigner(
                certificate,
                signer.signing_key,
                signer.cert_registry,
                signature_mechanism=_pss_mechanism(certificate.public_key),
            )
        signer.sign_raw(b"trial", "sha256")
    except (SigningError, ValueError, KeyError, UnsupportedAlgorithm) as error:
        raise DocumentError(f"{name} has a kind of key that cannot seal. {_ADVICE}") from error
    return signer


def _pss_mechanism(key: Any) -> Any:
    """pyHanko chooses none for a key that is restricted to PSS. The key may fix the parameters."""
    from asn1crypto.algos import SignedDigestAlgorithm  # type: ignore[import-untyped]

    sha256 = {"algorithm": "sha256"}
    parameters = key["algorithm"]["parameters"].native or {
        "hash_algorithm": sha256,
        "mask_gen_algorithm": {"algorithm": "mgf1", "parameters": sha256},
        "salt_length": 32,
    }
    return SignedDigestAlgorithm({"algorithm": "rsassa_pss", "parameters": parameters})
