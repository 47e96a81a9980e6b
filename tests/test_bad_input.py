"""Any input gives a result or our own error, and input past the limits a quick refusal."""

import contextlib
import os
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from slfcorpus import Corpus, SlfError, formats
from slfcorpus.corpus import archive
from slfcorpus.maintain import drafts, respelling, texts, wordlists
from slfcorpus.maintain.checks import check
from slfcorpus.maintain.fixing import fix
from slfcorpus.search import cql, fulltext
from slfcorpus.store.decoding import decode
from tests.conftest import STORY

quick = settings(max_examples=60)


def soup(pieces):
    """Text made of a syntax's own pieces, and a few that belong to none."""
    odd = [
        "\n",
        "\n",
        "\n\n",
        " ",
        "\t",
        "é",
        "\u0301",
        "\\",
        "\\(",
        ")",
        "\0",
        "\ufeff",
        "²",
        "\x85",
    ]
    return st.lists(st.sampled_from([*pieces.split("~"), *odd]), max_size=24).map("".join)


ITEM = soup(
    "\nid ~\nw ~\nt ~\ng ~\ncf ~\nof ~\npp ~\nch ~\naudio ~\nrom ~\nspan ~\nws ~\nug ~\nmb ~"
    "\nguess ~\nw.x ~\nW ~\n\nid ~2~3~1.5~nan~Tag~Bank.1~a,~{~ / ~:~\\(e4)~#~\n<<<<<<< ~\n======="
)


@contextlib.contextmanager
def story_with(changes):
    with tempfile.TemporaryDirectory() as folder, contextlib.suppress(SlfError):
        for name, content in {**STORY, **changes}.items():
            Path(folder, "c", name).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, "c", name).write_bytes(content.encode())
        yield Corpus(Path(folder, "c"))


@settings(max_examples=250)
@given(st.sampled_from([*STORY, "deu/index"]), ITEM)
def test_any_item_is_checked_and_one_that_passes_can_be_read(item, content):
    with story_with({item: STORY.get(item, "") + content}) as corpus:
        try:
            if not [problem for problem in check(corpus) if problem.severity == "error"]:
                for language in corpus.values():
                    language.size(), language.txt.roots(), language.concordance("Tag")
        except SlfError as error:
            pytest.fail(str(error))
        fix(corpus)
        archive.itemize(corpus, corpus.path.with_name("c.json"))


@quick
@given(ITEM | soup("id~form~g~cf~of~pp~,~,~;~\"~Tag~Tag.1~'-a~old~new~#"))
def test_any_draft_table_rule_file_or_plain_text(content):
    for read in (
        lambda deu, file: drafts.store_draft(deu.txt["2"], file),
        lambda deu, file: wordlists.import_wordlist(deu, file, replace=True),
        lambda deu, file: respelling.respell(deu, respelling.read_rules(file)[0], "merge"),
        lambda deu, file: texts.add_plain_text(deu, decode(file.read_bytes(), "")),
    ):
        with story_with({"../input": content}) as corpus:
            read(corpus["deu"], corpus.path.with_name("input"))
            assert [problem for problem in check(corpus) if problem.severity == "error"] == []


@pytest.fixture(scope="module")
def language():
    with story_with({}) as corpus:
        yield corpus["deu"]


@settings(max_examples=400)
@given(soup('[~]~[]~"~"a"~gloss~morph~=~!~&~|~(~{~}~2~,~*~?~%~c~<s>~ AND ~ OR ~NOT ~-~note:~day'))
def test_any_query_or_search(language, typed):
    for find in (cql.query, fulltext.search):
        with contextlib.suppress(SlfError):
            assert find([language], typed) is not None


@quick
@given(
    st.sampled_from([None, "nena", "scription", "dlx", "toolbox"]),
    soup('\\m ~\\gl ~\\tln ~\\ref ~---~a-b~: ~(1)~(2@0:1)~<P>~*~[~]~{~}~"utterances"~&x~#~|~=~<'),
)
def test_any_text_in_a_format_of_lines(format, content):
    with contextlib.suppress(SlfError):
        assert isinstance(formats.loads(content, format), list)


@quick
@given(
    st.sampled_from([b"", b"PK\3\4", b"\xff\xfe", b'{"format": "slf", "version": 1, "items":']),
    st.binary(),
)
def test_any_bytes_as_a_text_file_or_a_packed_corpus(start, rest):
    with contextlib.suppress(SlfError):
        assert "\r" not in decode(start + rest, "file")
    with tempfile.TemporaryDirectory() as folder, contextlib.suppress(SlfError):
        Path(folder, "packed").write_bytes(start + rest)
        assert check(Corpus(Path(folder, "packed"))) is not None


def huge_file(path):
    path.touch()
    os.truncate(path, 1 << 31)
    return "import", path.with_name("c"), path


def holding(content):
    def make(path):
        path.write_text(content)
        return "import", path.with_name("c"), path

    return make


def zip_bomb(path):
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as packed,
        packed.open("c/langs", "w") as f,
    ):
        for _ in range(400):
            f.write(b"\n" * (1 << 20))
    return "info", path


def deep_toc(path):
    (path / "x").mkdir(parents=True)
    (path / "langs").write_text("id x\n")
    (path / "x/toc").write_text(
        "".join(f"id {n}\nch {n + 1}\n\n" for n in range(1, 5000)) + "id 5000"
    )
    return "toc", path


ALIASES = "".join(f"k{n}: &a{n} [{f'*a{n - 1},' * 9}]\n" for n in range(1, 12))
TOO_MUCH = {
    "file size": huge_file,
    "JSON nesting": holding('{"utterances": ' + "[" * 200_000 + "]" * 200_000 + "}"),
    "XML nesting": holding("<document>" + "<interlinear-text>" * 200_000),
    "YAML aliases": holding(f"---\nk0: &a0 x\n{ALIASES}---\n\\m a\n\\gl b\n"),
    "YAML nesting": holding("---\nk: " + "[" * 20_000 + "]" * 20_000 + "\n---\n\\m a\n\\gl b\n"),
    "zip expansion": zip_bomb,
    "aggregates": deep_toc,
}


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory")
@pytest.mark.parametrize("kind", TOO_MUCH)
def test_input_past_a_limit_is_refused_within_300_mb(tmp_path, kind):
    code = (
        "import resource; resource.setrlimit(resource.RLIMIT_AS, (300 << 20,) * 2); "
        "from slfcorpus.cli import main; main()"
    )
    command = [sys.executable, "-c", code, *TOO_MUCH[kind](tmp_path / "input")]
    run = subprocess.run(command, capture_output=True, text=True)
    assert (run.returncode, "limit" in run.stderr, "Traceback" in run.stderr) == (1, True, False)
