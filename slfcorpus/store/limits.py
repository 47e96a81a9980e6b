"""Bounds on input, far above real use, so that a damaged file is refused quickly."""

from slfcorpus.errors import LimitError

MAX_FILE_BYTES = 1 << 30
MAX_SOURCE_BYTES = 256 << 20
MAX_ZIP_BYTES = 4 << 30
MAX_ZIP_MEMBERS = 500_000
MAX_ZIP_RATIO = 200
ZIP_RATIO_FREE_BYTES = 32 << 20
MAX_DEPTH = 100
MAX_YAML_NODES = 100_000


def check_size(size: int, file: str, limit: int = MAX_FILE_BYTES) -> None:
    if size > limit:
        raise LimitError(
            f"the file has {size >> 20:,} MB, over the limit of {limit >> 20:,} MB",
            file,
            remedy="Check that it is the right file, or split it.",
        )


def check_depth(depth: int, file: str | None, line: int | None = None) -> None:
    if depth > MAX_DEPTH:
        raise LimitError(
            f"nested deeper than the limit of {MAX_DEPTH} levels", file, line, "Flatten it."
        )
