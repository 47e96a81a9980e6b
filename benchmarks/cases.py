"""What is timed on a synthetic corpus."""

import re
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote
from urllib.request import ProxyHandler, build_opener

from benchmarks.synthetic import write_corpus, write_scription
from benchmarks.timing import Command, Run, medians, report

HERE = Path(__file__).parent
SLF = (sys.executable, "-m", "slfcorpus")
BASELINES = (sys.executable, HERE / "baselines.py")
PEERS = (sys.executable, HERE / "peers.py")
HELLO = Command([*BASELINES, "hello"], prints="hello")


class Page(NamedTuple):
    """Requests to our own server, each for another page."""

    addresses: Iterator[str]
    holds: str

    def run(self) -> Run:
        opener, start = build_opener(ProxyHandler({})), time.perf_counter()
        with opener.open(address := next(self.addresses)) as response:
            if self.holds.encode() not in response.read():
                sys.exit(f"{address} lacks {self.holds}")
        return Run(time.perf_counter() - start)


class Cases:
    """One corpus. Each public method prints its comparisons."""

    def __init__(self, scratch: Path, tokens: int, runs: int) -> None:
        self._scratch, self._runs, self._is_large = scratch, runs, tokens > 3_000_000
        self._few_runs = min(runs, 3)
        self._corpus = scratch / "corpus"
        self._counts = write_corpus(self._corpus, tokens)
        self._index, self._private = self._corpus / "xxx/index", self._corpus / ".slfcorpus"
        self._floor = Command([*BASELINES, "floor", self._corpus, scratch / "f"], [scratch / "f"])
        print(f"\n{tokens:,} tokens, {len(self._counts):,} types", flush=True)

    def _slf(self, command: str, *arguments: str | Path, prints: str = "") -> Command:
        return Command([*SLF, command, self._corpus, *arguments], prints=prints)

    def _forms_near(self, hits: int) -> list[str]:
        return sorted(self._counts, key=lambda form: abs(self._counts[form] - hits))

    def _with_relatives(self, hits: int) -> str:
        """A form with about so many hits in all, among them a variant's or a containing word's."""
        lexicon = (self._corpus / "xxx/lexicon").read_text()
        totals = self._counts.copy()
        links = re.findall(r"id\t(\S+)\n(?:g\t.*\n)?(?:cf|pp)\t(.*)", lexicon)
        for form, targets in reversed(links):
            totals.update(dict.fromkeys(targets.split(), totals[form]))
        linked = {form for _, targets in links for form in targets.split()}
        return min(sorted(linked), key=lambda form: abs(totals[form] - hits))

    def _against_hello(self, label: str, timed: Command | Page, target: float) -> None:
        run, hello = medians([timed, HELLO], self._runs)
        report(label, run, "hello", hello, target)

    def index(self) -> None:
        build = self._slf("index")._replace(makes=[self._index, self._private])
        ours, floor = medians(
            [build, self._floor], self._few_runs if self._is_large else self._runs
        )
        report("index from nothing", ours, "floor", floor, 1.0 if self._is_large else 1.3)

    def conc(self) -> None:
        for hits, target in ((10, 1.5), (1000, 2.5)):
            form = self._with_relatives(hits)
            command = self._slf("conc", form, prints=form)
            found = subprocess.run(command.arguments, capture_output=True).stdout.count(b"\n")
            self._against_hello(f"conc, {found:,} hits", command, target)

    def edit(self) -> None:
        text, numbers = self._corpus / "xxx/txt/2", count()
        original, form = text.read_bytes(), self._with_relatives(10)

        def edit_by_hand() -> None:
            text.write_bytes(b"w\t%s new%d\n\n" % (form.encode(), next(numbers)) + original)

        lookup = self._slf("conc", form, prints="new")._replace(prepare=edit_by_hand)
        ours, floor = medians([lookup, self._floor], self._few_runs)
        if self._index.read_bytes() != self._floor.makes[0].read_bytes():
            sys.exit("the updated index differs from one that is built anew")
        report("conc after a hand edit", ours, "floor", floor, 0.2 if self._is_large else None)
        text.write_bytes(original)

    def query(self) -> None:
        rare = self._forms_near(10)[0]
        pattern = f'[word="{rare}"] [word!="{self._counts.most_common(1)[0][0]}"]'
        self._against_hello("query, a rare word first", self._slf("query", pattern, prints=rare), 3)
        glosses = dict(
            re.findall(r"id\t(\S+)\ng\t(.*)", (self._corpus / "xxx/lexicon").read_text())
        )
        gloss = next(glosses[form] for form in self._forms_near(100) if form in glosses)
        pattern = f'[gloss="{gloss}"] [word="[a-m].*"]'
        self._against_hello(
            "query, a gloss and a pattern", self._slf("query", pattern, prints="b"), 3
        )

    def search(self) -> None:
        out, lookup = self._scratch / "whoosh", self._slf("search", "river", "--limit", "20")
        self._slf("conc", "ba").run()
        build = lookup._replace(makes=[self._private / "xxx.search"], prints="[river]")
        plain = Command([*PEERS, "whoosh", self._corpus, out], [out])
        ours, theirs = medians([build, plain], 1 if self._is_large else self._few_runs, warm=False)
        report("first search", ours, "plain Whoosh", theirs, 1)
        self._against_hello("search, top 20", lookup._replace(prints="[river]"), 3)

    def serve(self) -> None:
        command = [*SLF, "serve", self._corpus, "--port", "0", "--no-browser"]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
            try:
                site = re.findall(r"http://127\.0\.0\.1:\d+", server.stderr.readline())[0]
                texts = (f"{site}/text/xxx/{number}" for number in count(1))
                self._against_hello("text page", Page(texts, 'id="s100"'), 1)
                for hits in (10, 1000):
                    pages = (f"{site}/search/xxx?q={quote(f)}" for f in self._forms_near(hits))
                    self._against_hello(
                        f"first page of {hits:,} hits", Page(pages, 'class="match"'), 1
                    )
            finally:
                server.terminate()

    def peers(self) -> None:
        form, database = self._forms_near(10)[0], self._scratch / "fts5"
        copy = self._scratch / "selkie"
        shutil.copytree(self._corpus, copy, ignore=shutil.ignore_patterns(".slfcorpus"))
        selkie = Command([*PEERS, "selkie", copy, form], prints=form)
        builds = {
            "FTS5": Command([*PEERS, "fts5_build", self._corpus, database], [database]),
            "Selkie": selkie._replace(makes=[copy / "xxx/index"]),
        }
        lookups = {
            "FTS5": Command([*PEERS, "fts5_lookup", database, form], prints=form),
            "Selkie": selkie,
            "NLTK": Command([*PEERS, "nltk", self._corpus, form], prints=form),
        }
        for work, commands, name, baseline in (
            ("index", builds, "floor", self._floor),
            ("lookup", lookups, "hello", HELLO),
        ):
            runs = 1 if self._is_large else self._few_runs
            *theirs, base = medians([*commands.values(), baseline], runs, warm=False)
            for peer, run in zip(commands, theirs, strict=True):
                report(f"{peer} {work}", run, name, base)

    def long_work(self) -> dict[str, Run]:
        """The commands that go through everything, each run once."""
        json, packed, sources, out = (self._scratch / n for n in ("c.json", "c.zip", "in", "out"))
        write_scription(self._corpus, sources)
        self._slf("index").run()
        commands = {
            "check": self._slf("check"),
            "itemize": self._slf("itemize", json)._replace(makes=[json]),
            "deitemize": Command([*SLF, "deitemize", json, out], [out]),
            "zip": self._slf("zip", packed)._replace(makes=[packed]),
            "freq": self._slf("freq", prints="dispersion"),
            "import": Command([*SLF, "import", out, sources, "--lang", "xxx"], [out]),
        }
        return dict(zip(commands, medians(list(commands.values()), 1, warm=False), strict=True))
