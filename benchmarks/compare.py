"""Time whole slf processes against baselines, run by turns, and print the medians' ratios."""

import argparse
import os
import platform
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.cases import HERE, SLF, Cases
from benchmarks.timing import Command, medians, report

SCRIPTION2DLX = "@digitallinguistics/scription2dlx@0.14.1"
ON_A_CORPUS = ("index", "conc", "edit", "query", "search", "serve", "peers")
NAMES = (*ON_A_CORPUS, "growth", "import", "senses")


def tsez_import(scratch: Path, runs: int) -> None:
    real, npm = os.environ.get("SLF_REAL_DATA"), shutil.which("npm")
    source = Path(real or "", "sigmorphon", "tsez.txt")
    if not real or not npm or not source.is_file():
        print("import: skipped; it needs npm, and sigmorphon/tsez.txt under $SLF_REAL_DATA")
        return
    install = [npm, "install", "--silent", "--ignore-scripts", "--prefix", str(scratch)]
    if subprocess.run([*install, SCRIPTION2DLX]).returncode:
        sys.exit(f"npm could not install {SCRIPTION2DLX}")
    script = shutil.copy(HERE / "scription2dlx.mjs", scratch)
    corpus, out = scratch / "tsez", scratch / "tsez.json"
    options = ["--lang", "ddo", "--code", "txn=t", "--code", "gl=g", "--code", "tln=l"]
    ours = Command([*SLF, "import", corpus, source, *options], [corpus])
    run, theirs = medians([ours, Command(["node", script, source, out], [out])], runs)
    report("import of Tsez", run, "scription2dlx", theirs, 3)


def senses(scratch: Path, runs: int) -> None:
    """Import 6,000 and 600 senses of one spelling from each kind of source, and then one more."""
    sources = {
        "a text": ("import", "txt", "", "\\m ka-la\n\\gl sense{}-PL\n\n"),
        "homographs": ("import", "sfm", "", "\\lx ka\n\\ge sense{}\n\n"),
        "one entry": ("import", "sfm", "\\lx ka\n", "\\sn {0}\n\\ge sense{0}\n"),
        "a table": ("lex import", "csv", "form,gloss\n", "ka,sense{}\n"),
    }
    corpus = scratch / "senses"

    def command(kind: str, size: int, is_again: bool) -> Command:
        words, suffix, head, record = sources[kind]
        file = scratch / f"senses.{suffix}"
        ours = Command([*SLF, *words.split(), corpus, file, "--replace"])

        def prepare() -> None:
            Command([*SLF, "init", corpus, "--lang", "xxx"], [corpus]).run()
            if is_again:
                file.write_text(head + "".join(map(record.format, range(1, size))))
                ours.run()
            file.write_text(head + "".join(map(record.format, range(size))))

        return ours._replace(prepare=prepare)

    for kind in sources:
        for is_again in (False, True):
            many, few = medians([command(kind, size, is_again) for size in (6000, 600)], runs)
            label = f"6,000 senses from {kind}" + (", again" if is_again else "")
            report(label, many, "600", few, 15)


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"only these: {', '.join(NAMES)}")
    parser.add_argument("--runs", type=int, default=9, help="timed runs of each quick command")
    parser.add_argument(
        "--tokens", type=int, action="append", help="a corpus's size; else 1 and 10 million"
    )
    options = parser.parse_args()
    names, sizes = options.names or NAMES, options.tokens or [1_000_000, 10_000_000]
    if not set(names) <= set(NAMES):
        parser.error(f"NAME is one of {', '.join(NAMES)}")
    if options.runs < 1 or min(sizes) < 100_000:
        parser.error("--runs must be at least 1, and --tokens 100000")
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} CPUs"
    print(f"{machine}, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory() as scratch:
        # An installed program has its bytecode, and writes through a buffer.
        os.environ["PYTHONPYCACHEPREFIX"] = os.path.join(scratch, "bytecode")
        for name in ("PYTHONDONTWRITEBYTECODE", "PYTHONUNBUFFERED"):
            os.environ.pop(name, None)
        long_work = []
        for tokens in sizes if set(names) - {"import", "senses"} else ():
            with tempfile.TemporaryDirectory(dir=scratch) as folder:
                cases = Cases(Path(folder), tokens, options.runs)
                for name in ON_A_CORPUS:
                    if name in names:
                        getattr(cases, name)()
                if "growth" in names:
                    long_work.append(cases.long_work())
        for name, run in long_work[-1].items() if long_work else ():
            report(name, run, f"at {sizes[0]:,}", long_work[0][name], 1.2 * sizes[-1] / sizes[0])
        if "import" in names:
            tsez_import(Path(scratch), options.runs)
        if "senses" in names:
            senses(Path(scratch), min(options.runs, 3))


if __name__ == "__main__":
    main()
