"""An uploaded image is drawn afresh, so that nothing but its pixels is kept."""

import warnings
from io import BytesIO
from typing import IO, Any

from django import forms
from PIL import Image, ImageFile, ImageOps

MAX_PIXELS = 25_000_000
_FORMATS = ("PNG", "JPEG", "GIF", "WEBP")
_LARGEST_DRAWING_BYTES = 300_000
_TOO_MANY_PIXELS = f"The image has more than {MAX_PIXELS // 10**6} million pixels. Scale it down."


class ImageField(forms.FileField):
    """For a logo or a signature. Cleans to a PNG's bytes, or None where no file was chosen."""

    max_bytes = 5_000_000
    stored_pixels = (1200, 300)  # over 600 dpi as it is printed

    def __init__(self, **options: Any) -> None:
        super().__init__(
            widget=forms.FileInput({"accept": "image/png,image/jpeg,image/gif,image/webp"}),
            help_text=f"PNG, JPEG, GIF or WebP, up to {self.max_bytes // 10**6} MB.",
            error_messages={"required": "Choose a file."},
            **options,
        )

    def clean(self, data: Any, initial: Any = None) -> bytes | None:
        upload = super().clean(data)
        if not upload:
            return None
        if upload.size > self.max_bytes:
            raise forms.ValidationError(f"The file is larger than {self.max_bytes // 10**6} MB.")
        try:
            return self.encoded(_redrawn(upload, self.stored_pixels))
        except forms.ValidationError:
            raise
        except Image.DecompressionBombError:
            raise forms.ValidationError(_TOO_MANY_PIXELS) from None
        except Exception as error:  # Pillow answers a damaged file with errors of many kinds.
            message = "This is not a PNG, JPEG, GIF or WebP image that can be read."
            raise forms.ValidationError(message) from error

    def encoded(self, image: Image.Image) -> bytes:
        image.save(png := BytesIO(), "PNG", optimize=True)
        return png.getvalue()


class PhotographField(ImageField):
    """A drawing stays a PNG, with sharp lines. What is too detailed for that becomes a JPEG."""

    max_bytes = 15_000_000
    stored_pixels = (1600, 1200)

    def encoded(self, image: Image.Image) -> bytes:
        on_paper = Image.new("RGB", image.size, "white")
        on_paper.paste(image, mask=image if image.mode == "RGBA" else None)
        on_paper.save(output := BytesIO(), "PNG")
        if output.tell() > _LARGEST_DRAWING_BYTES:
            on_paper.save(output := BytesIO(), "JPEG", quality=85, optimize=True)
        return output.getvalue()


def _redrawn(file: IO[bytes], most_pixels: tuple[int, int]) -> Image.Image:
    with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
        opened = Image.open(file, formats=_FORMATS)  # reads the size, and no pixel yet
    if opened.width * opened.height > MAX_PIXELS:
        raise forms.ValidationError(_TOO_MANY_PIXELS)
    ImageFile.LOAD_TRUNCATED_IMAGES = False  # Importing WeasyPrint turns it on.
    image = ImageOps.exif_transpose(opened)
    if image.mode.startswith("I"):  # 16 bits a pixel, which converting would clip to white
        image = image.point(lambda value: value / 256)
    image = image.convert("RGBA" if image.has_transparency_data else "RGB")
    image.thumbnail(most_pixels, Image.Resampling.LANCZOS)
    image.info.clear()
    return image
