"""Reads the tables of Word files and PDFs, each into a sheet.

`word` and `pdf` give a document's paragraphs and tables in order (`content`). `continuations` joins
the tables that a page break cut, and `sheets` gives each its name, caption and notes.
"""
