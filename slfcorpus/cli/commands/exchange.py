"""`import_` and `export`, for programs that take them from here."""

from slfcorpus.cli.commands.export import export
from slfcorpus.cli.commands.import_ import import_

__all__ = ["export", "import_"]
