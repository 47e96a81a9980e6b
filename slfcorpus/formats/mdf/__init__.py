"""MDF, the Multi-Dictionary Formatter's markers for Toolbox and Shoebox dictionaries."""

from slfcorpus.formats.mdf.reading import read_dictionary, recognizes

__all__ = ["read_dictionary", "recognizes"]
