import shutil
import subprocess
import sys
import tempfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from slfcorpus import Corpus
from slfcorpus.search.fulltext import engine, search

STEMS = {"dog": "dog", "dogs": "dog", "run": "run", "running": "run", "the": "the", "é'a": "é'a"}
word = st.sampled_from(list(STEMS))
leaves = st.one_of(
    st.tuples(st.just("phrase"), st.lists(word, min_size=1, max_size=3)),
    st.tuples(st.just("prefix"), st.sampled_from(["runn", "do", "x"])),
    st.just(("typo",)),
)
queries = st.recursive(
    leaves,
    lambda inner: st.tuples(st.sampled_from(["AND", "OR", "NOT", ""]), inner, inner),
    max_leaves=4,
)
translations = st.lists(st.lists(word, min_size=1, max_size=5), min_size=1, max_size=6)


def written(node):
    match node:
        case ("phrase", words):
            return words[0].title() if len(words) == 1 else f'"{" ".join(words)}"'
        case ("prefix", start):
            return start + "*"
        case (sign, one, other):
            return f"({written(one)} {sign} {written(other)})"
    return "teh~"


def scan(node, words):
    match node:
        case ("phrase", wanted):
            stems = [STEMS[each] for each in wanted]
            return any(
                [STEMS[w] for w in words[i:][: len(stems)]] == stems for i in range(len(words))
            )
        case ("prefix", start):
            return any(each.startswith(start) for each in words)
        case ("OR", one, other):
            return scan(one, words) or scan(other, words)
        case (sign, one, other):
            return scan(one, words) and scan(other, words) != (sign == "NOT")
    return "the" in words


@settings(max_examples=25)
@given(
    st.lists(st.tuples(st.sampled_from("123"), translations), min_size=2, max_size=4),
    st.lists(queries, min_size=5, max_size=5),
)
def test_hits_agree_with_a_scan_as_texts_are_added_and_replaced(edits, queries):
    with tempfile.TemporaryDirectory() as folder:
        language, texts = Corpus.init(folder, "x")["x"], {}
        (language.corpus.path / "x/txt").mkdir()
        for name, sentences in edits:
            texts[name] = sentences
            blocks = "\n".join(f"w x\ng {', '.join(words)}.\n" for words in sentences)
            (language.corpus.path / "x/txt" / name).write_bytes(blocks.encode())
            for query in queries:
                assert {each.loc for each in search([language], written(query))} == {
                    f"{name}.{number}"
                    for name, sentences in texts.items()
                    for number, words in enumerate(sentences, 1)
                    if scan(query, words)
                }, written(query)


def found(language, words, **options):
    return [each.loc for each in search([language], words, **options)]


def test_each_field_is_searched_and_highlighted(story, deu, slf):
    deu.txt["2"].change(1, n="Said on good days")
    rows = slf("search", story, "day OR bär", "--format", "json").json
    assert {row["loc"]: [tuple(h.values()) for h in row["highlights"]] for row in rows} == {
        "1": [("title", "Der [Bär]")],
        "2.2": [("note", "Said on good [days]"), ("gloss", "[day] [day]")],
        "3.1": [("translation", "One [day] he went to the bank."), ("gloss", "[day] bank")],
    }
    assert found(deu, "note:day") == found(deu, "day", fields=["note"]) == ["2.2"]
    assert found(deu, "day -bank") == ["2.2"]


def test_each_translation_is_stemmed_in_its_language(deu):
    deu.txt["2"].append("x", **{"g-es": "Cantaban los niños", "g-rus": "дети пели песни"})
    assert found(deu, "cantar") == found(deu, "песня") == found(deu, '"los niño"') == ["2.3"]
    assert found(deu, '"niños дети"') == []


def test_marks_and_apostrophes_do_not_split_words(deu):
    deu.txt["2"].append("x", g="‘The k’aq̓a isn't हिन्दी’ 我们的狗")
    for typed in ("k'aq̓a", "isn’t", "हिन्दी", "的狗"):
        assert found(deu, typed) == ["2.3"]
    assert found(deu, "k OR aq OR isn OR ह") == []


def test_the_best_hit_comes_first_and_all_come_unless_limited(deu):
    with deu.corpus.transaction():
        for _ in range(30):
            deu.txt["2"].append("x", g="a wolf among many other animals")
        deu.txt["3"].append("x", g="wolf")
    assert (len(found(deu, "wolf")), found(deu, "wolf", limit=1)) == (31, ["3.2"])


def test_only_changed_texts_are_indexed_again(deu, monkeypatch):
    found(deu, "day")
    added, add = [], engine.Writer.add
    monkeypatch.setattr(engine.Writer, "add", lambda s, loc, t: (added.append(loc), add(s, loc, t)))
    deu.lexicon["Bank.1"]["g"] = "lender"
    assert (found(deu, "lender"), added) == (["3.1"], ["3.1"])
    deu.toc["4"]["ti"] = "Lenders"
    del deu.txt["3"]
    assert (found(deu, "lender"), added) == (["4"], ["3.1", "4"])


def test_a_damaged_or_copied_index_is_never_opened(story, deu, tmp_path, monkeypatch):
    found(deu, "day")
    copy = shutil.copytree(story, tmp_path / "copy")
    next((story / ".slfcorpus/deu.search").glob("*.toc")).write_bytes(b"damaged")
    kinds, start = [], engine.Writer.__init__
    monkeypatch.setattr(
        engine.Writer, "__init__", lambda s, f, new: kinds.append(new) or start(s, f, new)
    )
    assert found(deu, "bear") == found(Corpus(copy)["deu"], "bear") == ["2.1"]
    assert kinds == [True, True]


def test_a_zip_is_searched_too(story, slf, tmp_path):
    slf("zip", story, tmp_path / "s.zip")
    assert slf("search", tmp_path / "s.zip", "bears").out == slf("search", story, "bears").out != ""


@pytest.mark.parametrize("typed", ['"open', "(a", "a OR"])
def test_a_faulty_search_is_refused(story, slf, typed):
    assert slf("search", story, typed).code == 2


def test_other_commands_do_not_import_whoosh(story):
    code = (
        "import sys, contextlib; from slfcorpus.cli import main\n"
        "for a in (['--help'], ['conc', sys.argv[1], 'Tag'], ['query', sys.argv[1], '[]']):\n"
        "    with contextlib.suppress(SystemExit): main(a)\n"
        "sys.exit('whoosh' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code, story], capture_output=True).returncode == 0


@pytest.mark.parametrize(
    ("tag", "written", "typed"),
    [
        ("da", "hundene", "hund"),
        ("de", "Häuser", "Haus"),
        ("fi", "talossa", "talo"),
        ("fr", "chantaient", "chanter"),
        ("hu", "házak", "ház"),
        ("it", "cantavano", "cantare"),
        ("nl", "honden", "hond"),
        ("nob", "hundene", "hund"),
        ("pt-BR", "cantavam", "cantar"),
        ("ro", "copacilor", "copac"),
        ("sv", "hundarna", "hund"),
    ],
)
def test_every_language_that_is_said_to_be_stemmed_is(deu, tag, written, typed):
    deu.txt["2"].append("x", **{f"g-{tag}": written})
    assert found(deu, typed) == ["2.3"]
