"""Replacing stored forms wherever they stand: in sentences, and in the links between entries."""

from slfcorpus.interlinear._renaming import Renaming, rename

__all__ = ["Renaming", "rename"]
