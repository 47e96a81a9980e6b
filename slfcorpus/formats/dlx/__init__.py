"""Digital Linguistics (DLx) JSON: Text, Utterance, Word and Morpheme."""

from slfcorpus.formats.dlx.reading import read, recognizes
from slfcorpus.formats.dlx.writing import write

__all__ = ["read", "recognizes", "write"]
