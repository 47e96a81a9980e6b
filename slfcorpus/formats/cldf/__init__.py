"""CLDF: the examples of a dataset of CSV tables, described by a JSON file."""

from slfcorpus.formats.cldf.dataset import content, recognizes
from slfcorpus.formats.cldf.reading import read
from slfcorpus.formats.cldf.writing import write_all

__all__ = ["content", "read", "recognizes", "write_all"]
