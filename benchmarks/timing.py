"""Timing whole processes by turns."""

import shutil
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, Protocol


class Run(NamedTuple):
    seconds: float
    megabytes: float = 0


class Timed(Protocol):
    def run(self) -> Run: ...


class Command(NamedTuple):
    """A process to time. What it `makes` is removed before each run, and must exist after."""

    arguments: Sequence[str | Path]
    makes: Sequence[Path] = ()
    prints: str = ""
    prepare: Callable[[], object] = lambda: None

    def run(self) -> Run:
        for path in self.makes:
            if path.is_dir():
                shutil.rmtree(path)
            path.unlink(missing_ok=True)
        self.prepare()
        with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as errors:
            start, done, peaks = time.perf_counter(), threading.Event(), [0.0]
            process = subprocess.Popen(self.arguments, stdout=out, stderr=errors)
            threading.Thread(target=_watch, args=(process.pid, done, peaks), daemon=True).start()
            failed = process.wait()
            seconds = time.perf_counter() - start
            done.set()
            out.seek(0), errors.seek(0)
            worked = self.prints.encode() in out.read() and all(p.exists() for p in self.makes)
            if failed or not worked:
                sys.exit(f"{self.arguments} did not do its work:\n{errors.read().decode()}")
        return Run(seconds, max(peaks))


def _watch(process: int, done: threading.Event, peaks: list[float]) -> None:
    """On Linux, sample a process's high-water mark, and what it and its children hold together."""

    def megabytes(process: int | str, file: str, field: str) -> float:
        return int(Path(f"/proc/{process}/{file}").read_text().split(field)[1].split()[0]) / 1024

    while not done.wait(0.2):
        with suppress(OSError, IndexError):
            peaks.append(megabytes(process, "status", "VmHWM:"))
            if children := Path(f"/proc/{process}/task/{process}/children").read_text().split():
                peaks.append(
                    sum(megabytes(p, "smaps_rollup", "Pss:") for p in [process, *children])
                )


def medians(commands: Sequence[Timed], runs: int, warm: bool = True) -> list[Run]:
    """Each command's median time and highest memory. A warming turn fills the caches first."""
    turns = [[command.run() for command in commands] for _ in range(runs + warm)][warm:]
    return [
        Run(statistics.median(run.seconds for run in own), max(run.megabytes for run in own))
        for own in zip(*turns, strict=True)
    ]


def report(label: str, run: Run, name: str, baseline: Run, target: float | None = None) -> None:
    ratio = run.seconds / baseline.seconds
    verdict = "" if target is None else f"{'within' if ratio <= target else 'OVER'} {target:g}"
    memory = f"{run.megabytes:5,.0f} MB" if run.megabytes and run.seconds > 1 else ""
    times = f"{run.seconds:7.2f} s / {name:<13} {baseline.seconds:6.2f} s = {ratio:6.2f}"
    print(f"{label:<32}{times}  {verdict:<10} {memory}".rstrip(), flush=True)
