"""ELAN's annotation format: tiers of annotations that are aligned with a recording."""

from slfcorpus.formats.eaf._restoring import restore
from slfcorpus.formats.eaf.reading import read, recognizes
from slfcorpus.formats.eaf.writing import write

__all__ = ["read", "recognizes", "restore", "write"]
