"""Tables: facts from CSV, TSV and xlsx files as people save them, and answers written back."""

from reasoning.formats.tables.reading import COLUMN_TYPES, Preview, preview, read_table
from reasoning.formats.tables.writing import write_csv, write_table

__all__ = ["COLUMN_TYPES", "Preview", "preview", "read_table", "write_csv", "write_table"]
