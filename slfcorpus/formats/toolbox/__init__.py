"""Toolbox and Shoebox: interlinear texts as fields that begin with a backslash marker."""

from slfcorpus.formats.toolbox.reading import read, recognizes

__all__ = ["read", "recognizes"]
