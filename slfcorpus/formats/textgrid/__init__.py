"""Praat's TextGrid: tiers of labelled intervals and points, related by their times alone."""

from slfcorpus.formats.textgrid._parsing import recognizes
from slfcorpus.formats.textgrid._reading import read
from slfcorpus.formats.textgrid._writing import write

__all__ = ["read", "recognizes", "write"]
