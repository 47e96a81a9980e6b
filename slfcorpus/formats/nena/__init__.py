"""NENA markup: transcriptions of North-Eastern Neo-Aramaic."""

from slfcorpus.formats.nena.reading import read, recognizes
from slfcorpus.formats.nena.writing import write

__all__ = ["read", "recognizes", "write"]
