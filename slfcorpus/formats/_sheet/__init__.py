"""A sheet of examples in CSV, TSV or .xlsx, read as a CLDF table once its columns have roles."""

from slfcorpus.formats._sheet.reading import content, holds_examples, read, recognizes

__all__ = ["content", "holds_examples", "read", "recognizes"]
