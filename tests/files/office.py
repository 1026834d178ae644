"""Word files and PDFs, made as labs make them."""

import io

import docx
import weasyprint
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Pt

HEADINGS = ["Mode", "Frequency (MHz)", "Power (dBm)", "Tune-up (dBm)", "Gain (dBi)"]
RULED = "table {border-collapse: collapse; width: 100%} td, th {border: 1px solid; padding: 3pt}"


def element(xml):
    return parse_xml(f"<w:p {nsdecls('w')}>{xml}</w:p>")[0]


def add_table(parent, lines):
    """None continues the cell above."""
    table = parent.add_table(len(lines), len(lines[0]))
    table.style = "Table Grid"
    for row, line, below in zip(table.rows, lines, [*lines[1:], lines[0]], strict=True):
        for cell, text, under in zip(row.cells, line, below, strict=True):
            cell.text = text or ""
            if None in (text, under):
                cell._tc.vMerge = "restart" if text else "continue"
    return table


def saved(document):
    content = io.BytesIO()
    document.save(content)
    return content.getvalue()


def long_report(lines, repeat_headings):
    """With a ruled running header and numbered pages."""
    document = docx.Document()
    section = document.sections[0]
    header = section.header.add_table(1, 2, Pt(400))
    header.style = document.styles["Table Grid"]
    header.cell(0, 0).text, header.cell(0, 1).text = "Example Lab", "Report 17"
    footer = section.footer.paragraphs[0]
    footer.text = "Rev. 2\tSheet "
    footer._p.append(element('<w:fldSimple w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple>'))
    document.add_heading("1 General", 1)
    document.add_paragraph("The device is used at 25 cm.")
    document.add_heading("2 Results", 1)
    document.add_paragraph("Table 4: Conducted power", "Caption")
    table = add_table(document, [HEADINGS, *lines])
    if repeat_headings:
        table.rows[0]._tr.get_or_add_trPr().append(element("<w:tblHeader/>"))
    document.add_paragraph("Note: the tolerance is ±2 dB")
    document.add_heading("3 Conclusion", 1)
    return saved(document)


def html_table(lines):
    return f"<table>{''.join('<tr><td>' + '<td>'.join(line) for line in lines)}</table>"


def as_pdf(body, style=RULED):
    return weasyprint.HTML(string=f"<style>{style}</style>{body}").write_pdf()


def cells_of(sheet):
    return [line.cells for line in sheet.lines if not line.prose]


def prose_of(sheet):
    return [line.cells[0] for line in sheet.lines if line.prose]


def notes_of(sheets, kind):
    return [note.text for sheet in sheets for note in sheet.notes if note.kind == kind]
