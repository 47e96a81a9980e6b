"""The interlinear XML of Bow, Hughes and Bird (2003), from which flextext descends."""

from slfcorpus.formats.bhb.reading import read, recognizes
from slfcorpus.formats.bhb.writing import write

__all__ = ["read", "recognizes", "write"]
