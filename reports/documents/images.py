"""The logo, signatures and photographs, and the sizes at which they print."""

from base64 import b64decode
from dataclasses import dataclass
from io import BytesIO

from PIL import Image

from reports.documents.appearance import LOGO_BOX_PT
from reports.documents.errors import DocumentError
from reports.documents.snapshot import Letterhead


@dataclass(frozen=True, slots=True)
class Bitmap:
    content: bytes
    width_pt: float
    height_pt: float


def media_type(content: bytes) -> str:
    """Of an image that Farfield has stored."""
    return "image/png" if content.startswith(b"\x89PNG") else "image/jpeg"


def bitmap(in_base64: str, box_pt: tuple[float, float], name: str) -> Bitmap:
    """As large as fits the box. Raises DocumentError, which starts with `name`."""
    try:
        content = b64decode(in_base64, validate=True)
        with Image.open(BytesIO(content), formats=["PNG", "JPEG"]) as image:
            width, height = image.size
            image.verify()
    except (ValueError, OSError, SyntaxError, Image.DecompressionBombError) as error:
        raise DocumentError(f"{name} is not a readable image. Upload it again.") from error
    scale = min(box_pt[0] / width, box_pt[1] / height)
    return Bitmap(content, width * scale, height * scale)


def logo_of(lab: Letterhead) -> Bitmap | None:
    if not lab.logo_png_base64:
        return None
    return bitmap(lab.logo_png_base64, LOGO_BOX_PT, "The lab's logo")
