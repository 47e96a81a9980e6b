"""LIFT, the lexicon format of FieldWorks and WeSay."""

from slfcorpus.formats.lift.reading import read_dictionary, recognizes
from slfcorpus.formats.lift.writing import write_dictionary

__all__ = ["read_dictionary", "recognizes", "write_dictionary"]
