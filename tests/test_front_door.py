"""What `import slfcorpus` offers."""

import copy
import doctest
import inspect
import pickle
import subprocess
import sys
from importlib import metadata

import lxml.html
import pandas
import pytest

import slfcorpus
from scripts import api_reference
from slfcorpus import Corpus, SlfError
from slfcorpus.search import concordance, counting, cql, statistics

PUBLIC = dict(api_reference.public())


@pytest.fixture
def corpus(sample, monkeypatch):
    monkeypatch.chdir(sample.parent)
    return Corpus(sample)


def test_the_reference_lists_what_is_public():
    assert api_reference.PAGE.read_text(encoding="utf-8") == api_reference.page()
    offered = {name for name in dir(slfcorpus) if not inspect.ismodule(getattr(slfcorpus, name))}
    assert {name for name in offered if name[0] != "_"} - {"TYPE_CHECKING"} == {*slfcorpus.__all__}


def test_every_public_name_has_a_docstring_of_its_own():
    things = dict(PUBLIC)
    for name, thing in PUBLIC.items():
        for own, member in api_reference.members(thing) if inspect.isclass(thing) else ():
            things[f"{name}.{own}"] = member
    # A named tuple is given its signature as a docstring.
    generated = {name for name, thing in things.items() if (thing.__doc__ or ")").endswith(")")}
    assert generated == set()


@pytest.mark.parametrize("name", [n for n, x in PUBLIC.items() if ">>>" in x.__doc__])
def test_the_example_runs(corpus, name):
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(PUBLIC[name]), {}, name, "", 0)
    result = doctest.DocTestRunner().run(example)
    assert (result.failed, result.attempted > 0) == (0, True)


def test_every_function_has_an_example():
    functions = [getattr(slfcorpus, name) for name in slfcorpus.__all__ if name.islower()]
    assert [each for each in functions if ">>>" not in each.__doc__] == []


def test_the_version_is_the_installed_one(slf):
    assert slf("--version").out.split()[1] == slfcorpus.__version__ == metadata.version("slfcorpus")


def test_importing_the_package_loads_no_layer_above_the_corpus():
    code = "import sys, slfcorpus; print(*{m.split('.')[1] for m in sys.modules if 'rpus.' in m})"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert set(run.stdout.split()) == {"corpus", "errors", "progress", "store"}


JOBS = {
    "concordance": lambda source: [
        (h.lang, h.loc.text) for h in slfcorpus.concordance(source, ".*", regex=True)
    ],
    "query": lambda source: [(h.lang, h.loc.text) for h in slfcorpus.query(source, "[]")],
    "fulltext": lambda source: [
        (f.language.id, f.loc.partition(".")[0]) for f in slfcorpus.fulltext(source, "the OR a")
    ],
    "tokens": lambda source: [(row["lang"], row["text"]) for row in slfcorpus.tokens(source)],
    "sentences": lambda source: [
        (each.language.id, each.location.text) for each in slfcorpus.sentences(source)
    ],
}


def sources(corpus):
    """Each kind of source, with the texts that it holds."""
    deu, cym = corpus["deu"], corpus["cym"]

    def texts(*languages):
        return {(each.id, text.id) for each in languages for text in each.txt.simple()}

    return [
        (corpus, texts(*corpus.values())),
        (corpus.path, texts(*corpus.values())),
        (deu, texts(deu)),
        (deu.txt, texts(deu)),
        ([deu, cym], texts(deu, cym)),
        (deu.txt["3"], {("deu", "3")}),
        (deu.txt["2"], {("deu", "3"), ("deu", "4")}),
        ((deu.txt["3"], cym.txt["2"]), {("deu", "3"), ("cym", "2")}),
        ([deu.txt["4"], corpus["swh"]], {("deu", "4"), ("swh", "1")}),
    ]


@pytest.mark.parametrize("job", JOBS)
def test_a_corpus_a_language_a_text_or_several_are_searched_alike(corpus, job):
    for source, texts in sources(corpus):
        found = {
            each for each in JOBS[job](source) if corpus[each[0]].txt[each[1]].kind == "simple"
        }
        assert found == texts, source


def test_they_are_counted_exported_and_zipped_alike(corpus, tmp_path):
    for number, (source, texts) in enumerate(sources(corpus)):
        size = sum(len(s.words) for lang, text in texts for s in corpus[lang].txt[text])
        assert sum(row.tokens for row in slfcorpus.frequencies(source)) == size
        assert sum(row.tokens for row in slfcorpus.statistics(source)) == size
        assert len(slfcorpus.export(source, f"out{number}/", "scription").files) == len(texts)
        slfcorpus.write_zip(source, f"{number}.zip")
        packed = Corpus(f"{number}.zip")
        assert {(x.id, text.id) for x in packed.values() for text in x.txt.simple()} == texts
        assert slfcorpus.check(packed) == []
        assert len(list(slfcorpus.tokens(packed))) == size


def test_zipping_a_text_changes_nothing(corpus, items):
    before = items(corpus.path)
    slfcorpus.write_zip(corpus["deu"].txt["3"], "one.zip")
    assert items(corpus.path) == before


def test_checking_a_text_leaves_out_the_faults_of_others(corpus):
    (corpus.path / "deu/txt/4").write_text("w a\nt soon\n")
    deu = corpus["deu"]

    def faults(source):
        return [each.code for each in slfcorpus.check(source)].count("bad-time")

    counts = [faults(each) for each in (corpus, deu, deu.txt["2"], deu.txt["3"], corpus["swh"])]
    assert counts == [1, 1, 1, 0, 0]


def test_files_are_imported_into_a_path_a_corpus_or_a_language(corpus):
    file = "sample-corpus/sources/swahili.txt"
    assert slfcorpus.import_files("new", [file], lang="x").outcomes[0].lang == "x"
    assert slfcorpus.import_files(Corpus("new"), file).outcomes[0].status == "unchanged"
    assert slfcorpus.import_files(corpus["cym"], file).outcomes[0].lang == "cym"


def test_texts_are_named_by_id_alone_or_in_a_list_and_sentences_by_range(corpus):
    assert len(slfcorpus.concordance(corpus, "Tag", texts="3")) == 2
    assert len(slfcorpus.concordance(corpus["deu"].txt["2"], "Tag", texts=["4", "5"])) == 2
    assert {row["loc"] for row in slfcorpus.tokens(corpus["deu"], texts=["3.2-3", "4.1"])} == {
        *("3.2", "3.3", "4.1")
    }


@pytest.mark.parametrize("job", [slfcorpus.frequencies, slfcorpus.tokens, slfcorpus.check])
def test_a_mistyped_language_is_refused_whatever_the_source(corpus, job):
    for source in (corpus, corpus["deu"], corpus["deu"].txt["3"]):
        with pytest.raises(slfcorpus.NotFoundError, match="no language 'due'"):
            job(source, lang="due")


def test_hits_stand_for_their_sentences(corpus):
    for hits in (
        slfcorpus.concordance(corpus, "Geburtstag"),
        slfcorpus.fulltext(corpus, "treasury"),
    ):
        assert {row["loc"] for row in slfcorpus.tokens(hits)} == {"4.2"}
        assert "Geburt-Tag" in slfcorpus.to_html(hits)
    assert corpus["deu"].sentence(["4", 2]) == hits[0].sentence


def test_a_language_of_a_zip_can_be_zipped_and_its_lexicon_written_as_a_table(corpus):
    slfcorpus.write_zip(corpus, "all.zip")
    slfcorpus.write_zip("all.zip", "deu.zip", lang="deu")
    [file] = slfcorpus.export("deu.zip", "deu.tsv", "tsv").files
    assert "Tag\tday\tN" in file.read_text(encoding="utf-8")


def test_a_data_frame_takes_the_tokens_as_they_are(corpus):
    words = pandas.DataFrame(slfcorpus.tokens(corpus["swh"]))
    assert words.loc[0].dropna().to_dict() == {
        "lang": "swh",
        "text": "1",
        "sentence": 1,
        "loc": "1.1",
        "token": 1,
        "form": "Mtoto",
        "sense": "Mtoto",
        "canonical": "Mtoto",
        "morphs": "m-toto",
        "gloss": "SG-child",
        "word_gloss": "SG-child",
        "translation": "A child climbed a tree.",
    }
    morphs = pandas.DataFrame(slfcorpus.tokens(corpus["swh"], by="morph"))
    counted = {row.form: row.tokens for row in slfcorpus.frequencies(corpus["swh"], "gloss")}
    assert morphs["gloss"].value_counts().to_dict() == counted


def test_a_change_can_be_made_while_going_through_the_tokens(corpus):
    for row in slfcorpus.tokens(corpus["swh"], texts="1.1"):
        corpus["swh"].lexicon[row["sense"]]["note"] = "seen"
    assert corpus["swh"].lexicon["mti"]["n"] == "seen"


WRONG = [
    (ValueError, "sort", lambda c: slfcorpus.concordance(c, "Tag", sort="x")),
    (ValueError, "sort", lambda c: concordance.concordance([c["deu"]], "Tag", sort="x")),
    (ValueError, "sort", lambda c: cql.query([c["deu"]], "[]", sort="x")),
    (ValueError, "match", lambda c: slfcorpus.concordance(c, "Tag", match="lose")),
    (ValueError, "match", lambda c: concordance.concordance([c["deu"]], "Tag", match="lose")),
    (ValueError, "match", lambda c: counting.frequencies(c["deu"], match="lose")),
    (ValueError, "limit", lambda c: slfcorpus.query(c, "[]", limit=-1)),
    (ValueError, "by", lambda c: slfcorpus.frequencies(c, by="words")),
    (ValueError, "by", lambda c: slfcorpus.tokens(c, by="gloss")),
    (ValueError, "by", lambda c: statistics.statistics(c["deu"], "x")),
    (ValueError, "ngram", lambda c: slfcorpus.frequencies(c, ngram=0)),
    (ValueError, "form", lambda c: slfcorpus.concordance(c)),
    (TypeError, "source", lambda c: slfcorpus.frequencies(3)),
    (TypeError, "source", lambda c: slfcorpus.to_text(slfcorpus.lookup(c, "Tag"))),
    (TypeError, "ngram", lambda c: slfcorpus.frequencies(c, ngram=None)),
    (TypeError, "left", lambda c: slfcorpus.collocations(c, "Tag", left=None)),
    (TypeError, "texts", lambda c: slfcorpus.tokens(c, texts=c["deu"].txt["3"])),
    (TypeError, "codes", lambda c: slfcorpus.import_files(c, "a.txt", codes={"gl": 1})),
    (TypeError, "schema", lambda c: slfcorpus.import_files(c, "a.txt", schema=3)),
    (TypeError, "source", lambda c: slfcorpus.query(c["deu"].txt["3"][0], "[]")),
    (TypeError, "limit", lambda c: slfcorpus.fulltext(c, "day", limit="3")),
    (TypeError, "form", lambda c: slfcorpus.concordance(c, 3)),
    (TypeError, "form", lambda c: c["deu"].lexicon[3]),
    (TypeError, "cql", lambda c: slfcorpus.query(c, None)),
    (TypeError, "out", lambda c: slfcorpus.export(c, None)),
    (TypeError, "files", lambda c: slfcorpus.import_files(c, 3)),
    (TypeError, "path", lambda c: Corpus(None)),
    (TypeError, "location", lambda c: c["deu"].sentence(3.1)),
    (TypeError, "index", lambda c: c["deu"].txt["3"]["1"]),
    (TypeError, "words", lambda c: c["deu"].txt["3"].append(3)),
    (IndexError, "index", lambda c: c["deu"].txt["3"][99]),
]


@pytest.mark.parametrize(("kind", "name", "call"), WRONG)
def test_a_wrong_argument_is_named_in_an_error_of_both_kinds(corpus, kind, name, call):
    with pytest.raises(kind, match=f"`{name}`") as raised:
        call(corpus)
    assert isinstance(raised.value, SlfError)


def test_long_names_stand_for_the_short_keys(corpus):
    deu = corpus["deu"]
    both = deu.lexicon.add("Floh", note="one", n="other")
    assert dict(both) == {"id": "Floh", "note": "one", "n": "other"}
    entry = deu.lexicon.add("Käfer", gloss="beetle", category="N")
    assert (entry.gloss, entry["gloss"]) == ("beetle", "beetle")
    assert dict(entry) == {"id": "Käfer", "g": "beetle", "c": "N"}
    text = deu.txt.add(title="Neu")
    text.append("Hallo", translation="Hello")
    assert (text.title, text[0].translation) == ("Neu", "Hello")


def test_a_key_that_is_stored_under_a_long_name_stays_its_own(story, deu):
    (story / "deu/lexicon").write_text("id Tag\ng day\ngloss mine\n")
    deu.lexicon["Tag"]["gloss"] += "!"
    assert dict(deu.lexicon["Tag"]) == {"id": "Tag", "g": "day", "gloss": "mine!"}


def test_sentences_compare_equal_until_one_changes(corpus):
    text = corpus["deu"].txt["3"]
    first = text[0]
    assert (first in text, text.index(text[2]), first != text[1]) == (True, 2, True)
    assert len({first, text[0], Corpus(corpus.path)["deu"].sentence("3.1")}) == 1
    text.change(0, g="Other.")
    assert first != text[0]


@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_hits_copy(corpus, duplicate):
    for hit in (slfcorpus.query(corpus, '"Eines" []')[0], slfcorpus.concordance(corpus, "Tag")[0]):
        again = duplicate(hit)
        assert (again, again.match, again.analyses) == (hit, hit.match, hit.analyses)
    assert [each.gloss for each in hit.analyses] == ["day-GEN"]


def test_objects_say_what_they_are(corpus):
    swh = corpus["swh"]
    things = [swh.txt["1"], swh.txt, swh.toc, swh.lexicon, swh.index, corpus.roms]
    assert [repr(each) for each in [*things, swh.sentence("1.1").analyses[0]]] == [
        *["<Text swh/txt/1: Mtoto na maembe>", "<Texts of swh>", "<Toc of swh>"],
        *["<Lexicon of swh>", "<TokenIndex of swh>", "<Romanizations: german, russian>"],
        "<Analysis m-toto SG-child>",
    ]


def test_the_library_prints_what_show_prints(corpus, slf):
    assert slfcorpus.to_text(corpus) + "\n" == slf("show", corpus.path).out
    narrow = slf("show", corpus.path, "--lang", "swh", "--lines", "gl,tln", "--width", "30").out
    assert slfcorpus.to_text(corpus["swh"], "gl,tln", 30) + "\n" == narrow


def test_a_notebook_shows_a_sentence_as_interlinear_with_its_text_as_text(corpus):
    corpus["swh"].lexicon["toto"]["g"] = "<script>"
    page = lxml.html.fromstring(corpus["swh"].sentence("1.1")._repr_html_())
    assert [list(column.itertext()) for column in page[1]] == [
        ["Mtoto", "m-toto", "SG-<script>"],
        ["alipanda", "a-li-pand-a", "3SG-PST-climb-IND"],
        ["mti.", "m-ti", "SG-tree"],
    ]
    assert page[2].text == "A child climbed a tree."
