"""FieldWorks' interlinear XML, which ELAN and SayMore also write."""

from slfcorpus.formats.flextext.reading import read, recognizes
from slfcorpus.formats.flextext.writing import write

__all__ = ["read", "recognizes", "write"]
