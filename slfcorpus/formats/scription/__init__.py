"""Scription: interlinear glossed text, one utterance to a block of lines."""

from slfcorpus.formats.scription.reading import read, recognizes
from slfcorpus.formats.scription.writing import write

__all__ = ["read", "recognizes", "write"]
