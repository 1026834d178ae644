"""How much an import takes on, and the error for a file that cannot be read at all."""

MAX_BYTES = 10 * 1024 * 1024
MAX_UNPACKED_BYTES = 60 * 1024 * 1024
MAX_ROWS = 20_000
MAX_LINES = MAX_ROWS + 2_000  # with titles, notes and repeated headings
MAX_COLUMNS = 200
MAX_CELLS = MAX_LINES * MAX_COLUMNS  # in a whole workbook, merged and repeated cells counted
MAX_PAGES = 300  # of a PDF
MAX_PDF_SECONDS = 60
MAX_TABLES = 2_000  # in a Word file or a PDF
MAX_WORD_TAGS = 3_000_000  # some 300 pages full of tables

EXTENSIONS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".docx", ".pdf")
ACCEPTED = (
    "CSV, XLSX, XLS, ODS, Word (DOCX), or a PDF whose tables are ruled. "
    f"Up to {MAX_BYTES // 2**20} MB, {MAX_ROWS:,} rows and {MAX_PAGES} pages."
)

TOO_LARGE = f"The file is larger than {MAX_BYTES // 2**20} MB. Save the power table alone."
TOO_MANY_ROWS = f"The table has more than {MAX_ROWS:,} rows. Split it."
TOO_MANY_COLUMNS = f"The table has more than {MAX_COLUMNS} columns. Delete those not needed."
TOO_MANY_CELLS = "The workbook has too many cells. Save the power table alone."
_KEEP_PAGES = "Save the pages that hold the power tables as a file of their own."
TOO_MANY_PAGES = f"The PDF has more than {MAX_PAGES} pages. {_KEEP_PAGES}"
TOO_MANY_TABLES = f"The document has more than {MAX_TABLES:,} tables. {_KEEP_PAGES}"
TOO_LONG_A_WORD_FILE = f"The Word file is too long to read. {_KEEP_PAGES}"


class TableError(ValueError):
    """Its message is for the user."""
