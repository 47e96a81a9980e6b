"""The standard streams, made to behave alike on every system."""

import errno
import io
import os
import sys
from typing import Any


class _Redirected(io.FileIO):
    """A file, pipe or NUL on Windows.

    There NUL claims to be a terminal, and a pipe whose reader has left is an "invalid argument".
    """

    def isatty(self) -> bool:
        return False

    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except OSError as error:
            if error.errno == errno.EINVAL:
                raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from None
            raise


def prepare_streams() -> None:
    """Write UTF-8, whatever the locale or code page."""
    for name in ("stdin", "stdout", "stderr") if os.name == "nt" else ():
        stream = getattr(sys, name)
        if stream and stream is getattr(sys, f"__{name}__") and _is_redirected(stream):
            setattr(sys, name, _reopened(stream))
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def _is_redirected(stream: io.TextIOWrapper) -> bool:
    """Python has a class of its own for the console."""
    return isinstance(getattr(stream.buffer, "raw", stream.buffer), io.FileIO)


def _reopened(stream: io.TextIOWrapper) -> io.TextIOWrapper:
    if stream.readable():
        source = _Redirected(stream.fileno(), "r", closefd=False)
        return io.TextIOWrapper(io.BufferedReader(source), "utf-8", "replace")
    stream.flush()
    sink = io.BufferedWriter(_Redirected(stream.fileno(), "w", closefd=False))
    is_prompt = stream.line_buffering or stream.write_through
    return io.TextIOWrapper(sink, "utf-8", line_buffering=is_prompt)
