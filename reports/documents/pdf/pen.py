"""Paints drawings into WeasyPrint's page streams, with the fonts that it embeds."""

from functools import cache
from os import fsencode
from typing import Any

from weasyprint.css.properties import INITIAL_VALUES
from weasyprint.draw.text import draw_first_line
from weasyprint.matrix import Matrix
from weasyprint.svg.text import Style, TextBox
from weasyprint.text.ffi import ffi, fontconfig, gobject, pangoft2
from weasyprint.text.fonts import FontConfiguration
from weasyprint.text.line_break import create_layout

from reports.documents import fonts
from reports.documents.appearance import INK, channels
from reports.documents.languages import Languages
from reports.documents.pdf.drawing import Drawing, Label

ffi.cdef("FcConfig * FcConfigCreate (void);", override=True)

_DEFAULT_FAMILY = b"""<fontconfig><match>
    <edit name="family" mode="append" binding="strong"><string>Arimo</string></edit>
</match></fontconfig>"""


class ShippedFonts(FontConfiguration):  # type: ignore[misc]
    """Knows no font of the system, so that every installation prints the same."""

    def __init__(self, faces: tuple[fonts.Face, ...]) -> None:
        self._config = ffi.gc(fontconfig.FcConfigCreate(), fontconfig.FcConfigDestroy)
        fontconfig.FcConfigParseAndLoadFromMemory(self._config, _DEFAULT_FAMILY, True)
        for face in faces:
            fontconfig.FcConfigAppFontAddFile(self._config, fsencode(face.path))
        self.font_map = ffi.gc(pangoft2.pango_ft2_font_map_new(), gobject.g_object_unref)
        font_map = ffi.cast("PangoFcFontMap *", self.font_map)
        pangoft2.pango_fc_font_map_set_config(font_map, self._config)
        self.strut_layouts: dict[Any, Any] = {}
        self.font_features: dict[Any, Any] = {}


@cache
def shipped_fonts(with_cjk: bool) -> ShippedFonts:
    return ShippedFonts((*fonts.LATIN_FACES, fonts.CJK) if with_cjk else fonts.LATIN_FACES)


class Pen:
    """Serves one PDF, and tells its fonts which glyphs to keep."""

    def __init__(self, font_configuration: ShippedFonts, languages: Languages) -> None:
        self._languages = languages
        self._configuration = font_configuration
        self._embedded: dict[fonts.Face, Any] = {}
        self._codes: dict[fonts.Face, dict[int, str]] = {face: {} for face in fonts.LATIN_FACES}

    def paint(self, stream: Any, drawing: Drawing) -> None:
        """The stream's unit must be the point."""
        with stream.stacked():
            commands = [
                f"{_colour(box.colour)} rg {box.x:.2f} {box.y:.2f} "
                f"{box.width:.2f} {box.height:.2f} re f"
                for box in (*drawing.boxes, *drawing.rules)
            ]
            for (x, y), *points in drawing.strokes:
                path = " ".join(f"{x:.2f} {y:.2f} l" for x, y in points)
                commands.append(f"{_colour(INK)} RG 0.6 w {x:.2f} {y:.2f} m {path} S")
            stream.stream.append("\n".join(commands).encode())
            stream.begin_text()
            for label in drawing.labels:
                if fonts.needs_cjk(label.text):
                    self._shape(stream, label, self._languages.of(label.text, drawing.is_labs))
                elif label.text.strip():
                    stream.stream.append(self._spell(stream, label).encode())
            stream.end_text()

    def _spell(self, stream: Any, label: Label) -> str:
        """Our Latin fonts have one glyph to a character and no kerning: nothing needs shaping."""
        if label.face not in self._embedded:
            layout = self._layout(label._replace(text="x"))
            line, _ = layout.get_first_line()
            font, _ = stream.add_font(line.runs[0].data.item.analysis.font)
            self._embedded[label.face] = font
            # A search for "20 cm" must find it, though the line cannot break there.
            number, width_em = fonts.glyphs(label.face)["\N{NO-BREAK SPACE}"]
            font.widths[number], font.to_unicode[number] = round(width_em * 1000), " "
        font, codes = self._embedded[label.face], self._codes[label.face]
        for character in label.text:
            if ord(character) not in codes:
                number, width_em = fonts.glyphs(label.face)[character]
                font.widths.setdefault(number, round(width_em * 1000))
                font.to_unicode.setdefault(number, character)
                codes[ord(character)] = f"{number:04x}"
        return (
            f"{_colour(label.colour)} rg /{font.hash} {label.size_pt:g} Tf "
            f"1 0 0 -1 {label.x:.2f} {label.baseline:.2f} Tm <{label.text.translate(codes)}> Tj"
        )

    def _shape(self, stream: Any, label: Label, language: str) -> None:
        layout = self._layout(label, language)
        stream.set_color_rgb(*channels(label.colour))
        stream._current_font = None  # _spell changes the font behind the stream's back
        place = Matrix(1, 0, 0, -1, label.x, label.baseline)
        draw_first_line(stream, TextBox(layout, layout.style), "clip", "none", place)

    def _layout(self, label: Label, language: str = "en") -> Any:
        style = Style(
            INITIAL_VALUES,
            font_family=[label.face.family, fonts.CJK.family],
            font_weight=700 if label.face.variant == "Bold" else 400,
            font_style="italic" if label.face.variant == "Italic" else "normal",
            font_size=label.size_pt,
            lang=language.lower(),
        )
        style.font_config = self._configuration
        return create_layout(label.text, style, None, None, 0)


@cache
def _colour(colour: str) -> str:
    return " ".join(f"{channel:.3f}" for channel in channels(colour))
