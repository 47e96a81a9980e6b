"""Other people's files, through a corpus and out again."""

from collections import defaultdict

import pytest

from slfcorpus import Corpus, formats
from slfcorpus.formats.exporting import export_texts
from slfcorpus.formats.importing import import_files
from slfcorpus.interlinear.extracting import Reader
from slfcorpus.maintain.checks import check

SIGMORPHON = {"codes": {"txn": "t", "gl": "g", "tln": "l", "pos": "p"}}
FIVE_LINES = {"schema": ["trs", "m", "gl", "wlt", "tln"]}
SOURCES = [
    *[("nena", f"nena/{version}", {}, 1311) for version in ("v0.1", "v0.2", "alpha")],
    ("scription", "scription/nuuchahnulth", {}, None),
    ("scription", "scription/old-latin", {}, None),
    ("scription", "scription/samples/[A-Z]*.txt", {}, None),
    ("scription", "scription/samples/five-lines-no-codes.txt", FIVE_LINES, 181),
    ("scription", "sigmorphon/tsez.txt", SIGMORPHON, 3558),
    ("scription", "sigmorphon/uspanteko.txt", SIGMORPHON, 232),
    ("dlx", "dlx/nuuchahnulth", {}, None),
]


def imported(path, files, **options):
    corpus = Corpus(path, create=True)
    import_files(corpus, files, **options)
    return corpus


def texts_of(corpus):
    return [text for language in corpus.values() for text in language.txt.simple()]


def models(corpus):
    with corpus.reading():
        readers = {language: Reader(language) for language in corpus.values()}
        return [readers[text.language].text(text) for text in texts_of(corpus)]


@pytest.mark.parametrize(("format", "pattern", "options", "sentences"), SOURCES)
def test_import_export_import_changes_nothing(
    real, tmp_path, items, format, pattern, options, sentences
):
    files = sorted(real.glob(pattern))
    corpus = imported(tmp_path / "first", files, **options)
    stored, first = items(corpus.path), models(corpus)
    assert [problem for problem in check(corpus) if problem.severity == "error"] == []
    assert sentences in (None, sum(len(text.phrases) for text in first))
    with corpus.reading():
        tokens = [t.stored for each in corpus.values() for s in each.sentences() for t in s]
    assert sum("\\(" in token for token in tokens) < len(tokens) / 100

    export_texts(texts_of(corpus), tmp_path / "out", format, folder=True)
    second = models(imported(tmp_path / "second", [tmp_path / "out"]))
    assert [text.phrases for text in second] == [text.phrases for text in first]
    for before, after in zip(first, second, strict=True):
        # The oldest NENA markup lacks these features, and the export must have them.
        added = {"dialect", "encoding"} if pattern == "nena/v0.1" else set()
        assert {i for i in after.items if i.type not in added} == {
            i for i in before.items if i.type not in added
        }

    import_files(corpus, files, **options)
    assert items(corpus.path) == stored


@pytest.mark.parametrize(("format", "pattern", "options", "sentences"), SOURCES)
def test_the_corpus_loses_nothing_of_a_file(real, tmp_path, format, pattern, options, sentences):
    corpus = Corpus(tmp_path, create=True)
    outcomes, _ = import_files(corpus, sorted(real.glob(pattern)), **options)
    with corpus.reading():
        for file, lang, text_id, *_ in outcomes:
            [direct] = formats.load(file, **options)
            kept = Reader(corpus[lang]).text(corpus[lang].txt[text_id])
            direct.language, direct.language_name = kept.language, kept.language_name
            assert formats.dumps(kept, format) == formats.dumps(direct, format), file


def test_the_index_and_the_concordance_agree_with_a_plain_scan(real, tmp_path):
    corpus = imported(tmp_path, [real / "nena/alpha"])
    assert sum(language.size().texts for language in corpus.values()) == 63
    for language in corpus.values():
        scanned = defaultdict(list)
        for path in sorted((tmp_path / language.id / "txt").iterdir(), key=lambda p: int(p.name)):
            for number, block in enumerate(path.read_text().split("\n\n"), 1):
                for line in block.splitlines():
                    for token in line.split()[1:] if line.startswith("w\t") else ():
                        scanned[token].append(f"{path.name}.{number}")
        lines = (tmp_path / language.id / "index").read_text().splitlines()
        assert lines == [" ".join([t, *dict.fromkeys(scanned[t])]) for t in sorted(scanned)]
        with corpus.reading():
            for token, locations in scanned.items():
                hits = language.concordance(str(language.form(token)), exact=True)
                assert [str(hit.loc) for hit in hits] == locations, token


@pytest.mark.parametrize("format", ["flextext", "toolbox", "eaf", "lift", "cldf"])
def test_every_folder_imports_with_no_options_and_passes_the_check(real, tmp_path, format):
    folders = [each for each in (real / format).iterdir() if each.is_dir()] or [real / format]
    for folder in folders:
        problems = check(imported(tmp_path / folder.name, [folder]))
        assert {problem.code for problem in problems} <= {"missing-media"}, folder
