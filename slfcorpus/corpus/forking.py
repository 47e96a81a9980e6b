"""Using a second core for a long computation, where that is safe."""

import gc
import marshal
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar

from slfcorpus.store._faults import tolerating

T = TypeVar("T")


def can_fork() -> bool:
    """Return whether to fork: only on Linux, with several cores and no other thread running.

    Other systems lack `fork` or warn against it.
    """
    if sys.platform != "linux":
        return False
    return len(os.sched_getaffinity(0)) > 1 and threading.active_count() == 1


@contextmanager
def meanwhile(compute: Callable[[], T]) -> Iterator[Callable[[], T]]:
    """Run `compute` in a child process, and yield a function that waits for its result.

    The result must be data that `marshal` can write. If the child fails, `compute` is run again in
    this process, so that its error is raised as usual.
    """
    source, sink = os.pipe()
    try:
        child = os.fork()
    except OSError:
        child = None
    if child == 0:
        try:
            # Collecting garbage would touch, and so copy, all that the parent holds.
            gc.disable()
            os.close(source)
            with open(sink, "wb") as out, tolerating(None):
                out.write(marshal.dumps(compute(), 2))  # type: ignore[arg-type]
        finally:
            os._exit(0)
    os.close(sink)

    def result() -> T:
        try:
            value: T = marshal.loads(pipe.read())
        except (EOFError, ValueError):
            return compute()
        return value

    try:
        with open(source, "rb") as pipe:
            yield result
    finally:
        if child:
            with suppress(OSError):
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)
