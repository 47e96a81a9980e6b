import builtins
from pathlib import Path

import pytest

from slfcorpus import (
    ConflictError,
    Corpus,
    CycleError,
    FormatError,
    Media,
    NotFoundError,
    UsageError,
)


@pytest.fixture
def opened(story, monkeypatch):
    names, real_open = [], builtins.open

    def counting(file, *args, **kwargs):
        if str(file).startswith(str(story)) and ".slfcorpus" not in str(file):
            names.append(Path(file).relative_to(story).as_posix())
        return real_open(file, *args, **kwargs)

    monkeypatch.setattr(builtins, "open", counting)
    return names


def test_each_item_is_opened_on_first_use_and_not_before(story, opened):
    corpus = Corpus(story)
    assert opened == []
    deu = corpus["deu"]
    assert set(opened) == {"langs"}
    assert deu.toc["1"]["ti"] == "Der Bär"
    assert set(opened) == {"langs", "deu/toc"}
    assert len(deu.txt["2"]) == 2
    assert set(opened) == {"langs", "deu/toc", "deu/txt/2"}


def test_a_lookup_opens_only_the_texts_with_hits(story, opened, monkeypatch):
    monkeypatch.setattr("slfcorpus.store.shelves.time.time_ns", lambda: 1 << 62)
    Corpus(story)["deu"].concordance("ging")
    opened.clear()
    assert len(Corpus(story)["deu"].concordance("ging")) == 1
    assert [name for name in opened if "/txt/" in name] == ["deu/txt/3"]


def test_texts_are_simple_aggregate_or_empty(deu):
    assert [text.kind for text in deu.txt.values()] == ["aggregate", "simple", "simple", "empty"]
    assert [text.id for text in deu.txt["1"].walk()] == ["1", "2", "3"]
    assert deu.txt["3"].parents == [deu.txt["1"]]
    assert [str(s.location) for s in deu.txt["1"].sentences()] == ["2.1", "2.2", "3.1"]
    assert deu.txt["3"].audio == Media("media/3.wav", 1, 4.5)
    assert deu.txt["4"].pdf == Media("media/4.pdf")


def test_a_sentence_joins_its_lines_and_places_its_times(deu):
    sentence = deu.sentence("3.1")
    assert sentence.words == ["Eines", "Tages", "ging", "er", "zur", "Bank.1"]
    assert sentence.text == "Eines Tages ging er zur Bank."
    assert sentence.times == [(0, 1.5), (2, 2), (7, 4)]
    assert (sentence.start, sentence.end) == (1.5, 4)


def test_relations_have_inverses_and_resolve_through_chains(deu):
    assert deu.lexicon.canonical("Tach") == "Tag"
    assert deu.lexicon["Tag"].variants == ["Tagg", "Tach"]
    assert deu.lexicon["Tag"].wholes == deu.lexicon.wholes("-es") == ["Tages"]
    assert deu.lexicon["Bank"].senses == ["Bank.1"]
    assert deu.lexicon["Tages"].parts == ["Tag", "-es"]


@pytest.mark.parametrize("key", ["cf", "pp", "of"])
def test_a_cycle_in_the_lexicon_is_named(story, deu, key):
    (story / "deu/lexicon").write_text(f"id Tag\n{key} b\n\nid b\n{key} Tag\n")
    with pytest.raises(CycleError, match=r"lexicon:2: .*Tag -> b -> Tag"):
        deu.concordance("Tag")


def test_a_cycle_of_children_is_named(story, deu):
    (story / "deu/toc").write_text("id 1\nch 5\n\nid 5\nch 2 1\n")
    with pytest.raises(CycleError, match=r"toc:2: .*1 -> 5 -> 1"):
        deu.txt["1"].sentences()


def test_a_long_chain_does_not_exhaust_the_stack(story, deu):
    (story / "deu/lexicon").write_text("".join(f"id a{n}\ncf a{n + 1}\n\n" for n in range(3000)))
    assert deu.lexicon.canonical("a0") == "a3000"


def test_changes_that_would_break_a_rule_are_refused(story, deu, items):
    deu.index.refresh()
    before = items(story)
    for error, change in [
        (CycleError, lambda: deu.lexicon["Tag"].change({"pp": "Tages"})),
        (CycleError, lambda: deu.toc["4"].change({"ch": "4"})),
        (FormatError, lambda: deu.lexicon["Tach"].change({"g": "hi"})),
        (ConflictError, lambda: deu.toc["2"].change({"ch": "3"})),
        (ConflictError, lambda: deu.txt["1"].append("nein")),
        (ConflictError, lambda: deu.lexicon.__delitem__("Bank.1")),
        (ConflictError, lambda: deu.corpus.add("DEU")),
        (NotFoundError, lambda: deu.txt.add(ch="99")),
        (FormatError, lambda: deu.txt.add("../x")),
        (FormatError, lambda: deu.corpus.add("../x")),
        (FormatError, lambda: deu.corpus.add("con")),
    ]:
        with pytest.raises(error):
            change()
    assert items(story) == before


def test_the_library_creates_changes_and_deletes(tmp_path, items):
    corpus = Corpus.init(tmp_path / "new")
    rus = corpus.add("rus", "Russian")
    text = rus.txt.add(ti="Дом")
    text.append("Это дом.", times=[(0, 1), (3, 2.5)], g="This is a house.")
    text.append("Да")
    text.change(0, "Это наш дом.", g="This is our house.")
    del text[1]
    rus.lexicon.add("дом", g="house")
    rus.lexicon.add("дом.1", of="дом", g="home")
    rus.lexicon["дом"]["c"] = "N"
    again = Corpus(tmp_path / "new")["rus"]
    assert [(s.text, s.translation, s.start, s.end) for s in again.sentences()] == [
        ("Это наш дом.", "This is our house.", 1, 2.5)
    ]
    assert dict(again.lexicon["дом"]) == {"id": "дом", "g": "house", "c": "N"}
    assert again.lexicon["дом"].senses == ["дом.1"]
    assert all(data.isascii() for data in items(tmp_path / "new").values())
    del rus.lexicon["дом.1"], rus.txt["1"]
    assert (list(rus.lexicon), list(rus.txt), list(rus.index)) == (["дом"], [], [])
    del corpus["rus"]
    assert not (tmp_path / "new/rus").exists()


def test_deleting_a_text_takes_it_out_of_its_parent(deu):
    del deu.txt["2"]
    assert deu.toc["1"]["ch"] == "3"


def test_a_real_word_that_ends_in_a_number_is_no_sense(deu):
    deu.txt["2"].append(["v.2", "Bank.1"])
    deu.lexicon.add("v.2", of="v", g="a second sense of v")
    assert deu.sentence("2.3").text == "v.2 Bank"


def test_unusual_spacing_is_kept(deu):
    deu.txt["2"].append("Wie ? So—ja (gut)")
    assert deu.sentence("2.3").text == "Wie ? So—ja (gut)"


def test_only_changed_files_are_rewritten_and_unknown_keys_stay(story, deu, items):
    (story / "deu/lexicon").write_bytes(b"zz 1\r\nid  Tag\r\n")
    (story / "deu/toc").write_bytes(b"id 2\r\n")
    deu.lexicon["Tag"]["g"] = "day"
    assert items(story)["deu/lexicon"] == b"id\tTag\nzz\t1\ng\tday\n"
    assert items(story)["deu/toc"] == b"id 2\r\n"


@pytest.mark.parametrize(
    ("item", "content", "message"),
    [
        ("deu/toc", b"id 1\n\nti x\n", "toc:3: this entry has no 'id'"),
        ("deu/toc", b"id 1\n\nid 1\n", "toc:3: the ID '1' is already used on line 1"),
        ("deu/toc", b"id ../../x\n", "toc:1: '../../x' cannot be"),
        ("deu/lexicon", b"id a\ng x\ng y\n", "lexicon:3: the key 'g' is repeated"),
        ("deu/txt/2", b"w a\n\nt soon\nw b\n", "2:3: 'soon' is not a time"),
        ("deu/txt/2", b"w a\nwrapped\n", "2:2: 'wrapped' is not a key"),
        ("deu/txt/2", b"w a\n<<<<<<< HEAD\nw b\n", "2:2: unresolved git conflict"),
        ("deu/txt/2", b"w a\ng caf\xe9\n", "2:2: this item is neither ASCII nor UTF-8"),
        ("roms/german.rom", b"a b\na c\n", "rom:2: 'a' has two values"),
        ("langs", b"id deu\nrom none\n", "langs:2: deu uses the romanization 'none'"),
    ],
)
def test_a_malformed_item_is_reported_by_file_and_line(story, item, content, message):
    (story / item).write_bytes(content)
    with pytest.raises(FormatError) as error:
        Corpus(story)["deu"].size()
    assert message in str(error.value)


def test_a_time_beyond_the_sentence_is_refused(deu):
    with pytest.raises(UsageError, match="from 0 to 7"):
        deu.txt["3"].change(0, times=[(99, 1)])
    assert len(deu.sentence("3.1").times) == 3
