"""Time whole slf processes against baselines, run by turns, and print the medians' ratios."""

import argparse
import os
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.synthetic import write_corpus

HERE = Path(__file__).parent
SLF = (sys.executable, "-m", "slfcorpus")
BASELINES = (sys.executable, HERE / "baselines.py")
SCRIPTION2DLX = "@digitallinguistics/scription2dlx@0.14.1"
NAMES = ("index", "conc", "import")


class Command(NamedTuple):
    """A process to time. What it `makes` is removed before each run, and must exist after."""

    label: str
    arguments: Sequence[str | Path]
    makes: Sequence[Path] = ()
    prints: str = ""

    def seconds(self) -> float:
        for path in self.makes:
            if path.is_dir():
                shutil.rmtree(path)
            path.unlink(missing_ok=True)
        start = time.perf_counter()
        result = subprocess.run(self.arguments, capture_output=True)
        elapsed = time.perf_counter() - start
        worked = self.prints.encode() in result.stdout and all(p.exists() for p in self.makes)
        if result.returncode or not worked:
            sys.exit(f"{self.label} did not do its work:\n{result.stderr.decode(errors='replace')}")
        return elapsed


class Comparison(NamedTuple):
    product: Command
    baseline: Command
    target: float

    def report(self, runs: int) -> str:
        # The first turn is not counted: it fills the bytecode, file and lookup caches.
        turns = [(self.product.seconds(), self.baseline.seconds()) for _ in range(runs + 1)][1:]
        product, baseline = map(statistics.median, zip(*turns, strict=True))
        ratio = product / baseline
        return (
            f"{self.product.label:<10} {product:6.3f} s / {self.baseline.label:<13} "
            f"{baseline:6.3f} s = {ratio:5.2f}  "
            f"({'within' if ratio <= self.target else 'OVER'} {self.target:g})"
        )


def lookups(scratch: Path, tokens: int, names: Sequence[str]) -> Iterator[Comparison]:
    corpus = scratch / "synthetic"
    counts = write_corpus(corpus, tokens)
    # A lookup rereads texts too new for their times to be trusted; a corpus in use is older.
    earlier = time.time() - 3600
    for path in corpus.rglob("*"):
        os.utime(path, (earlier, earlier))
    print(f"Corpus: {counts.total():,} tokens, {len(counts):,} types", flush=True)
    if "index" in names:
        made, out = [corpus / "xxx" / "index", corpus / ".slfcorpus"], scratch / "floor"
        yield Comparison(
            Command("slf index", [*SLF, "index", corpus], made),
            Command("floor", [*BASELINES, "floor", corpus, out], [out]),
            target=2,
        )
    if "conc" in names:
        rare = min(counts, key=lambda form: abs(counts[form] - 3))
        yield Comparison(
            Command("slf conc", [*SLF, "conc", corpus, rare], prints=rare),
            Command("hello", [*BASELINES, "hello"], prints="hello"),
            target=2,
        )


def tsez_import(scratch: Path) -> Comparison | None:
    real, npm = os.environ.get("SLF_REAL_DATA"), shutil.which("npm")
    source = Path(real or "", "sigmorphon", "tsez.txt")
    if not real or not npm or not source.is_file():
        print("slf import: skipped; it needs npm, and sigmorphon/tsez.txt under $SLF_REAL_DATA")
        return None
    install = [npm, "install", "--silent", "--ignore-scripts", "--prefix", str(scratch)]
    if subprocess.run([*install, SCRIPTION2DLX]).returncode:
        sys.exit(f"npm could not install {SCRIPTION2DLX}")
    script = shutil.copy(HERE / "scription2dlx.mjs", scratch)
    corpus, out = scratch / "tsez", scratch / "tsez.json"
    options = ["--lang", "ddo", "--code", "txn=t", "--code", "gl=g", "--code", "tln=l"]
    return Comparison(
        Command("slf import", [*SLF, "import", corpus, source, *options], [corpus]),
        Command("scription2dlx", ["node", script, source, out], [out]),
        target=3,
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"only these: {', '.join(NAMES)}")
    parser.add_argument("--runs", type=int, default=9, help="timed runs of each command")
    parser.add_argument("--tokens", type=int, default=1_000_000, help="size of the corpus")
    options = parser.parse_args()
    names = options.names or NAMES
    if not set(names) <= set(NAMES):
        parser.error(f"NAME is one of {', '.join(NAMES)}")
    if min(options.runs, options.tokens) < 1:
        parser.error("--runs and --tokens must be at least 1")
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} CPUs"
    print(f"{machine}, Python {platform.python_version()}; medians of {options.runs} runs")
    with tempfile.TemporaryDirectory() as scratch:
        if "index" in names or "conc" in names:
            for comparison in lookups(Path(scratch), options.tokens, names):
                print(comparison.report(options.runs), flush=True)
        if "import" in names and (tsez := tsez_import(Path(scratch))):
            print(tsez.report(options.runs))


if __name__ == "__main__":
    main()
