"""A source imported again after work on both sides. The texts are model-written."""

import shutil

import pytest

from slfcorpus import Corpus

STORY = (
    "\\m ka-la\n\\gl fish-PL\n\\tln Fishes.\n\n"
    "\\m ka-u sena\n\\gl eat-PRS far\n\\tln He eats far off.\n\n"
    "\\m mila-la toku\n\\gl dog-PL run\n\\tln The dogs run.\n"
)


@pytest.fixture
def c(tmp_path):
    return tmp_path / "c"


@pytest.fixture
def bring(slf, c, tmp_path):
    """Import this content under a file name, and return what was said."""

    def run(content, *options, name="s.txt"):
        (tmp_path / name).write_text(content, encoding="utf-8")
        done = slf("import", c, tmp_path / name, "--lang", "qaa", *options)
        assert done.code == 0, done.err
        return done.err

    return run


def glosses(c, text="1"):
    return [" ".join(w.gloss or w.form for w in s.analyses) for s in Corpus(c)["qaa"].txt[text]]


def entries(c):
    return {str(form): entry.gloss for form, entry in Corpus(c)["qaa"].lexicon.items()}


def test_a_corrected_gloss_and_spelling_survive_and_reach_new_sentences(slf, c, bring):
    bring(STORY)
    slf("lex", "set", c, "la", "g=PLURAL")
    slf("respell", c, "--rule", "k=c")
    before = entries(c)
    new = "\\m toku ka-la\n\\gl run fish-PL\n\\tln Fish run.\n\n"
    said = bring(new + STORY.replace("He eats", "She eats"), "--replace")
    assert [s.text for s in Corpus(c)["qaa"].txt["1"]][:2] == ["tocu cala", "cala"]
    assert (glosses(c)[0], entries(c)) == ("run fish-PLURAL", before)
    assert "1.3: took the 'g' 'She eats far off.', where it was 'He eats far off.'" in said
    assert "kept 'la (PLURAL)'; the source has 'la (PL)'" in said


def test_a_gloss_corrected_throughout_the_source_stays_one_entry_with_its_note(slf, c, bring):
    bring(STORY)
    slf("lex", "set", c, "la", "n=only on nouns", "c=sfx")
    names = list(entries(c))
    bring(STORY.replace("PL", "DU"), "--replace")
    assert (glosses(c)[0], list(entries(c))) == ("fish-DU", names)
    assert Corpus(c)["qaa"].lexicon["la"]["n"] == "only on nouns"


def test_a_gloss_changed_in_one_place_changes_no_other_token(c, bring):
    bring(STORY)
    bring(STORY.replace("dog-PL", "dog-DU"), "--replace")
    assert glosses(c) == ["fish-PL", "eat-PRS far", "dog-DU run"]


def test_what_both_changed_is_named_and_both_versions_are_in_the_file(slf, c, bring):
    bring(STORY)
    slf("lex", "set", c, "sena", "g=distant")
    Corpus(c)["qaa"].txt["1"].change(0, translation="Some fish.")
    said = bring(STORY.replace("Fishes", "Trout").replace(" far\n", " away\n"), "--replace")
    assert "1.1: the 'g' is 'Some fish.' here, and the source has 'Trout.'" in said
    assert "'sena (distant)' here, and the source has 'sena (away)'" in said
    stored = (c / "qaa/txt/1").read_text()
    assert "g\tSome fish.\nconflict:g\tTrout.\n" in stored and "sena (away)" in stored
    assert slf("check", c).out.count("[conflict]") == 2
    assert "'conflict:' lines" in slf("export", c, c.parent / "o.eaf").err


def test_without_the_earlier_state_all_else_is_kept_and_each_overwritten_value_named(slf, c, bring):
    bring(STORY)
    text = Corpus(c)["qaa"].txt["1"]
    text.change(0, translation="Some fish.", n="mine")
    text.append("nera", translation="Water.")
    slf("lex", "set", c, "toku", "g=flee")
    slf("lex", "set", c, "la", "c=sfx")
    slf("text", "set", c, "1", "au=SP1")
    shutil.rmtree(c / ".slfcorpus")
    said = bring(STORY.replace("He eats", "She eats"), "--replace")
    assert "the 'g' was 'Some fish.', and is now 'Fishes.'" in said
    assert "was 'toku (flee)', and is now 'toku (run)'" in said
    assert "3 values overwritten" in said
    assert (text[0].block.get("n"), text[3].text, text.metadata["au"]) == ("mine", "nera", "SP1")
    assert text[0].analyses[0].morphs[1].category == "sfx"


def test_importing_the_unchanged_source_into_a_clone_restores_the_earlier_state(c, bring, items):
    bring(STORY)
    Corpus(c)["qaa"].txt["1"].change(0, translation="Some fish.")
    shutil.rmtree(c / ".slfcorpus")
    before = items(c)
    bring(STORY)
    assert items(c) == before
    assert "overwritten" not in bring(STORY.replace("He eats", "She eats"), "--replace")
    assert Corpus(c)["qaa"].txt["1"][0].translation == "Some fish."


def test_a_damaged_copy_counts_as_none_and_a_dry_run_keeps_none(c, bring):
    bring(STORY)
    [copy] = (c / ".slfcorpus/sources/qaa").iterdir()
    copy.write_bytes(copy.read_bytes()[:-9])
    said = bring(STORY.replace("Fishes", "Trout"), "--replace", "--dry-run")
    assert "was 'Fishes.', and is now 'Trout.'" in said
    assert list(copy.parent.iterdir()) == [copy]


def test_a_text_that_gains_a_neighbour_keeps_its_id_and_note(c, bring):
    dog = "\\id Dog\n\\ref 1\n\\tx mila toku\n\\ft x\n\n"
    bring(dog)
    with open(c / "qaa/txt/1", "a") as file:
        file.write("n\tmy field note\n")
    bring("\\id Fish\n\\ref 1\n\\tx kala sena\n\\ft x\n\n" + dog, "--replace")
    texts = Corpus(c)["qaa"].txt
    assert (texts["1"].title, texts["1"][0].block.get("n")) == ("Dog", "my field note")
    assert (texts["2"].metadata["ch"], texts["3"].title) == ("3 1", "Fish")


def test_a_note_follows_its_sentence_into_a_new_file(slf, c, bring, tmp_path):
    bring(STORY)
    Corpus(c)["qaa"].txt["1"].change(2, n="mine")
    first, _, second = STORY.rpartition("\n\n")
    (tmp_path / "s.txt").write_text(first)
    (tmp_path / "t.txt").write_text(second)
    slf("import", c, tmp_path / "s.txt", tmp_path / "t.txt", "--replace")
    texts = Corpus(c)["qaa"].txt
    assert (len(texts["1"]), [s.block.get("n") for s in texts["2"]]) == (2, ["mine"])


@pytest.mark.parametrize(("is_gone", "texts"), [(True, 1), (False, 2)])
def test_a_renamed_file_is_its_text_only_if_the_old_one_is_gone(c, bring, tmp_path, is_gone, texts):
    bring(STORY)
    if is_gone:
        (tmp_path / "s.txt").unlink()
    bring(STORY + "\n\\m nera\n\\gl water\n", "--replace", name="t.txt")
    assert len(Corpus(c)["qaa"].txt) == texts


def dictionary(*records):
    return "\n".join("".join(f"\\{line}\n" for line in each.split(", ")) for each in records)


FISH, EAT, WATER = "lx ka, ge fish", "lx ka, ge eat", "lx ka, ge water"


@pytest.mark.parametrize("is_clone", [False, True])
@pytest.mark.parametrize(
    ("before", "after"),
    [
        ([FISH, EAT], [WATER, FISH, EAT]),
        ([FISH, EAT], [EAT, FISH]),
        ([FISH, EAT], [WATER, EAT]),
        (["lx ka, hm 1, ge fish", "lx ka, hm 2, ge eat"], ["lx ka, hm 1, ge eat"]),
        (["lx ka, sn 1, ge fish, sn 2, ge eat"], ["lx ka, sn 1, ge water, sn 2, ge eat"]),
    ],
)
def test_homographs_come_and_go_and_texts_keep_their_glosses(c, bring, before, after, is_clone):
    bring(dictionary(*before), name="d.sfm")
    bring(STORY)
    if is_clone:
        shutil.rmtree(c / ".slfcorpus")
    said = bring(dictionary(*after), "--replace", name="d.sfm")
    assert glosses(c)[:2] == ["fish-PL", "eat-PRS far"]
    own = sorted(gloss for form, gloss in entries(c).items() if form.partition(".")[0] == "ka")
    assert own == ["eat", "fish", *["water"] * ("water" in str(after))]
    assert ("'ka' (fish) is no longer in this file" in said) == ("fish" not in str(after))


def test_an_entry_takes_the_dictionarys_changes_and_keeps_ours(slf, c, bring):
    bring(
        dictionary("lx mila, ps n, ge dog", "lx toku, ps v, ge run", "lx sena, ge far"),
        name="d.sfm",
    )
    slf("lex", "set", c, "mila", "g=hound", "n=mine")
    slf("lex", "set", c, "toku", "g=flee")
    slf("lex", "set", c, "sena", "n=rare")
    slf("respell", c, "mila", "myla")
    new = dictionary("lx senna, ge far", "lx toku, ps v, ge race", "lx mila, ps n.an, ge dog")
    said = bring(new, "--replace", name="d.sfm")
    lexicon = Corpus(c)["qaa"].lexicon
    assert entries(c) == {"myla": "hound", "toku": "flee", "senna": "far"}
    assert (lexicon["myla"]["c"], lexicon["myla"]["n"], lexicon["senna"]["n"]) == (
        "n.an",
        "mine",
        "rare",
    )
    assert "d.sfm:4: toku: the 'g' is 'flee' here, and the source has 'race'" in said
    assert lexicon["toku"]["conflict:g"] == "race"


@pytest.mark.parametrize(
    ("before", "after", "gloss"),
    [
        ("ge run, de move fast", "ge race, de move fast", "race"),
        ("ge run", "ge rune", "rune"),
        ("ge run", "ge water", "run"),
    ],
)
def test_texts_get_a_new_gloss_only_if_it_is_plainly_the_same_word(c, bring, before, after, gloss):
    bring(dictionary("lx toku, " + before), name="d.sfm")
    bring(STORY)
    said = bring(dictionary("lx toku, " + after), "--replace", name="d.sfm")
    assert glosses(c)[2] == "dog-PL " + gloss
    assert ("'toku' (run) is no longer" if gloss == "run" else "texts use this entry") in said
    assert after.split()[1].strip(",") in entries(c).values()


def test_a_sense_that_was_dropped_and_comes_back_is_one_entry(slf, c, bring):
    senses = ["sn 1, ge fish, de a trout", "sn 2, ge eat"]
    for own in (senses, senses[1:], senses):
        bring(dictionary(", ".join(["lx ka", *own])), "--replace", name="d.sfm")
    assert (entries(c), slf("check", c).code) == ({"ka": "fish", "ka.1": "eat"}, 0)


def scription(*sentences):
    return "".join(f"\\txn {words}\n\\tln {english}\n\n" for words, english in sentences)


def test_equal_sentences_are_told_apart_by_what_they_follow(c, bring):
    one, two, yes = ("mila toku", "It runs."), ("kala sena", "It is far."), ("ko", "Yes.")
    bring(scription(one, yes, two, yes))
    text = Corpus(c)["qaa"].txt["1"]
    text.change(1, n="runs")
    text.change(3, n="far")
    bring(scription(two, yes, one, yes), "--replace")
    assert [each.block.get("n") for each in text] == [None, "far", None, "runs"]


def test_another_file_of_the_same_name_and_folder_is_another_text(c, bring, tmp_path):
    for year, content in (("2019", STORY), ("2020", scription(("nera bolu", "Water.")))):
        (tmp_path / year / "texts").mkdir(parents=True)
        bring(content, "--replace", name=f"{year}/texts/s.txt")
    assert [len(text) for text in Corpus(c)["qaa"].txt.values()] == [3, 1]
    said = bring(scription(("tama", "Rain.")), "--replace", name="2019/texts/s.txt")
    assert "the file has none of its sentences" in said


def test_a_note_follows_its_sentence_when_two_texts_are_joined(c, bring):
    records = ["\\id Dog\n\\ref 1\n\\tx mila toku\n", "\\id Fish\n", "\\ref 2\n\\tx kala sena\n"]
    bring("".join(records))
    Corpus(c)["qaa"].txt["3"].change(0, n="mine")
    bring(records[0] + records[2], "--replace")
    assert [each.block.get("n") for each in Corpus(c)["qaa"].txt["2"]] == [None, "mine"]


def test_a_sense_that_was_split_off_does_not_spread_to_new_words(slf, c, bring):
    fish = "\\m ka {0}\n\\gl fish {0}\n\\tln Fish {0}.\n\n".format
    bring(fish("a") + fish("b"))
    slf("lex", "split", c, "ka", "--at", "1.1", "g=trout")
    slf("lex", "set", c, "ka", "g=salmon")
    bring(fish("a") + fish("b") + fish("c"), "--replace")
    assert glosses(c) == ["trout a", "salmon b", "salmon c"]


def test_without_the_earlier_state_a_word_that_the_source_lacks_stays(c, bring):
    bring(STORY)
    Corpus(c)["qaa"].txt["1"].change(0, "kala nera")
    shutil.rmtree(c / ".slfcorpus")
    assert "kept the word 'nera'" in bring(STORY.replace("He eats", "She eats"), "--replace")
    assert glosses(c)[0] == "fish-PL nera"


def timed(*sentences):
    return "".join(f"\\t {times}\n\\sp {who}\n\\txn {words}\n\n" for times, who, words in sentences)


@pytest.mark.parametrize(
    ("before", "after", "start"),
    [
        (
            [("0.000-1.000", "A", "ko"), ("2.000-3.500", "A", "sepa kuvoti lam")],
            [("2.000-3.500", "A", "sepa kuvoki lam"), ("90.000-91.500", "A", "sepa kuvoti lam")],
            2,
        ),
        (
            [(f"{n}.000-{n}.300", "B", "ee") for n in (1, 5, 9)],
            [(f"{n}.980-{n + 1}.350", "B", "ee") for n in (4, 8, 11)],
            4.98,
        ),
        (
            [("0.000-1.000", "A", "ko"), ("2.000-3.500", "A", "sepa kuvoti lam")],
            [("0.000-1.000", "A", "ko"), ("90.000-91.500", "B", "sepa kuvoti mila")],
            2,
        ),
    ],
)
def test_a_note_stays_at_its_place_in_the_recording(c, bring, before, after, start):
    bring(timed(*before))
    Corpus(c)["qaa"].txt["1"].change(1, n="mine")
    bring(timed(*after), "--replace")
    assert [each.start for each in Corpus(c)["qaa"].txt["1"] if each.block.get("n")] == [start]


def test_a_changed_file_goes_to_the_language_that_has_it(slf, c, bring, tmp_path):
    bring("---\nlanguage: xyz\n---\n" + STORY)
    bring(dictionary(FISH, EAT, "lx toku, ge run"), name="d.sfm")
    Corpus(c).add("abc")
    slf("export", c, tmp_path / "o.eaf", "--lang", "qaa")
    for name, old, new in (
        ("s.txt", "Fishes", "Trout"),
        ("o.eaf", "He eats", "She eats"),
        ("d.sfm", "run", "rune"),
    ):
        file = tmp_path / name
        file.write_text(file.read_text().replace(old, new))
        assert "replaced" in slf("import", c, file, "--replace").out
    assert (list(Corpus(c)), list(Corpus(c)["qaa"].txt)) == (["qaa", "abc"], ["1"])


def test_homographs_without_glosses_are_known_by_what_else_they_say(slf, c, bring):
    bring(dictionary("lx ka, nt fish, zz x", "lx ka, nt eat", "lx lo, ge big, zz y"), name="d.sfm")
    slf("lex", "set", c, "ka", "g=trout")
    new = dictionary("lx ka, nt eat", "lx ka, nt fish, zz xx", "lx lo, ge big, zz y")
    bring(new, "--replace", name="d.sfm")
    entry = Corpus(c)["qaa"].lexicon["ka"]
    assert (entry.gloss, len(entries(c))) == ("trout", 3)
    assert {"fish", "xx"} <= set(entry.values())


def test_a_removed_entry_stays_out_but_an_undone_import_does_not(slf, c, bring):
    records = [FISH, "lx toku, ge run", "lx sena, ge far"]
    bring(dictionary(*records), name="d.sfm")
    slf("lex", "remove", c, "toku")
    for more in (["lx mila, ge dog", "lx nera, ge water"], []):
        assert "left out 'toku'" in bring(dictionary(*records, *more), "--replace", name="d.sfm")
        if more:
            slf("undo", c)
    bring(dictionary(*records, "lx mila, ge dog"), "--replace", name="d.sfm")
    assert list(entries(c)) == ["ka", "sena", "mila"]
    bring(dictionary(*records), name="d.sfm")
    assert "toku" in entries(c)


def test_a_removed_text_stays_out_until_its_file_is_imported_plainly(slf, c, bring):
    source = "\\id Dog\n\\ref 1\n\\tx mila {}\n\\id Fish\n\\ref 1\n\\tx kala sena\n".format
    bring(source("toku"))
    slf("text", "remove", c, "3")
    for word in ("toku", "toka", "tokai"):
        assert "left out the text 'Fish'" in bring(source(word), "--replace")
        assert list(Corpus(c)["qaa"].txt) == ["1", "2"]
    bring(source("tokai"))
    assert Corpus(c)["qaa"].txt["4"].title == "Fish"


def test_a_gloss_corrected_in_the_text_and_in_its_dictionary_stays_one_entry(c, bring):
    bring(STORY)
    bring(dictionary("lx toku, ps v, ge run"), name="d.sfm")
    bring(STORY.replace("PL run", "PL flee"), "--replace")
    assert Corpus(c)["qaa"].lexicon["toku"]["dict.g"] == "run"
    bring(dictionary("lx toku, ps v, ge flee"), "--replace", name="d.sfm")
    assert [gloss for form, gloss in entries(c).items() if "toku" in form] == ["flee"]


@pytest.mark.parametrize(
    ("name", "content"), [("t.txt", "\\m mila\n\\gl water\n"), ("d.sfm", "\\lx mila\n\\ge water\n")]
)
def test_a_homograph_does_not_take_the_place_of_a_removed_morph(slf, c, bring, name, content):
    bring(STORY)
    slf("lex", "remove", c, "mila")
    bring(content, name=name)
    assert (glosses(c)[2], entries(c)["mila.1"], slf("check", c).code) == ("??-PL run", "water", 0)


def word_list(speaker):
    words = ["mila", "toku", "sena", "kala"]
    return timed(*((f"{n}.000-{n}.500", speaker, word) for n, word in enumerate(words)))


def test_another_speakers_word_list_of_the_same_name_is_another_text(c, bring, tmp_path):
    for speaker in "AB":
        (tmp_path / speaker).mkdir()
        bring(word_list(speaker), "--replace", name=f"{speaker}/list.txt")
    assert [text[0].block.get("sp") for text in Corpus(c)["qaa"].txt.values()] == ["A", "B"]


@pytest.mark.parametrize("is_clone", [False, True])
def test_an_export_finds_its_text_after_another_has_taken_its_id(slf, c, bring, tmp_path, is_clone):
    bring(word_list("B"), name="b.txt")
    slf("export", c, file := tmp_path / "o.eaf")
    bring(word_list("A"), name="a.txt")
    for old, new in ("13", "21"):
        slf("text", "move", c, old, "--to", new)
    if is_clone:
        shutil.rmtree(c / ".slfcorpus")
    file.write_text(file.read_text().replace(">kala<", ">kalla<"))
    slf("import", c, file, "--replace")
    assert {n: text[3].text for n, text in Corpus(c)["qaa"].txt.items()} == {
        "1": "kala",
        "3": "kalla",
    }


WHOLE = [("aa bb cc, dd ee ff gg.", "He came and then she left the house.")]
HALVES = [("aa bb cc.", "He came."), ("Dd ee ff gg.", "Then she left the house.")]


def written(c):
    return [each.text for each in Corpus(c)["qaa"].txt["1"]]


@pytest.mark.parametrize(
    ("mine", "result"),
    [
        ("aa nera bb cc, dd ee ff gg.", ["aa nera bb cc.", "Dd ee ff gg."]),
        ("aa cc, dd ee gg?", ["aa cc.", "Dd ee gg?"]),
        ("aa bb cc, nera dd ee ff gg.", ["aa bb cc.", "nera Dd ee ff gg."]),
        ("aa cc, dd ee ff bb gg.", ["aa cc.", "Dd ee ff bb gg."]),
    ],
)
def test_an_edit_follows_its_words_into_the_half_that_the_source_split_off(c, bring, mine, result):
    bring(scription(*WHOLE))
    Corpus(c)["qaa"].txt["1"].change(0, mine)
    assert "warning" not in bring(scription(*HALVES), "--replace")
    assert written(c) == result


def test_what_was_written_for_a_whole_sentence_is_named_when_that_is_split(c, bring):
    bring(scription(*WHOLE))
    Corpus(c)["qaa"].txt["1"].change(0, **{"g-es": "Vino y ella salió."})
    assert "is now with one part: 'g-es'" in bring(scription(*HALVES), "--replace")
    assert "Vino y ella" in Corpus(c)["qaa"].txt["1"][0].block.get("g-es")


def test_a_corrected_translation_reaches_the_sentence_that_the_source_joined(c, bring):
    bring(scription(*HALVES))
    Corpus(c)["qaa"].txt["1"].change(1, "Dd ee fi gg.", translation="Then she left.", n="mine")
    joined = ("aa bb cc. Dd ee ff gg.", "He came. Then she left the house.")
    assert "warning" not in bring(scription(joined), "--replace")
    [sentence] = Corpus(c)["qaa"].txt["1"]
    assert (sentence.text, sentence.translation, sentence.block.get("n")) == (
        "aa bb cc. Dd ee fi gg.",
        "He came. Then she left.",
        "mine",
    )


def test_a_word_that_passes_to_the_next_sentence_takes_its_note_and_the_new_times(c, bring):
    bring(timed(("0.000-2.000", "A", "aa bb cc"), ("2.000-4.000", "A", "dd ee ff")))
    Corpus(c)["qaa"].txt["1"].change(0, **{"w.n": "_ _ soft"})
    moved = timed(("0.000-1.500", "A", "aa bb"), ("1.500-4.000", "A", "cc dd ee ff"))
    assert "warning" not in bring(moved, "--replace")
    found = [(s.text, s.start, s.end, s.block.get("w.n")) for s in Corpus(c)["qaa"].txt["1"]]
    assert found == [("aa bb", 0, 1.5, None), ("cc dd ee ff", 1.5, 4, "soft _ _ _")]


def test_a_sentence_that_both_sides_split_differently_has_its_words_once(c, bring):
    bring(scription(("aa bb cc dd ee ff", "x")))
    text = Corpus(c)["qaa"].txt["1"]
    text.change(0, "aa bb")
    text.append("cc dd ee ff")
    said = bring(scription(("aa bb cc dd", "x"), ("ee fi", "y")), "--replace")
    assert "'aa bb | cc dd ee ff' here, and the source has 'aa bb cc dd | ee fi'" in said
    assert written(c) == ["aa bb", "cc dd ee fi"]


def test_an_edit_in_the_half_that_the_source_removed_is_a_warning(c, bring):
    bring(scription(*WHOLE))
    Corpus(c)["qaa"].txt["1"].change(0, "aa nera bb cc, dd ee ff gg.")
    assert "the part that went was edited here" in bring(scription(HALVES[1]), "--replace")


def test_a_note_does_not_pass_to_an_entry_that_differs_in_all_but_its_form(slf, c, bring):
    bring(dictionary("lx ka, ps v, ge eat"), name="d.sfm")
    slf("lex", "set", c, "ka", "n=mine")
    assert "no longer in" in bring(dictionary("lx ka, ps n, ge water"), "--replace", name="d.sfm")
    assert (entries(c), Corpus(c)["qaa"].lexicon["ka"]["n"]) == (
        {"ka": "eat", "ka.1": "water"},
        "mine",
    )


@pytest.mark.parametrize(
    ("mine", "second"),
    [("ina tapa", "ina tapa"), ("tapa inaa", "tapa inaa"), ("ina", "ina"), ("tapa ko ina",) * 2],
)
def test_edits_follow_several_words_into_the_next_sentence(c, bring, mine, second):
    bring(scription(("mana kalani soru tapa ina", "A."), ("tapu ligo nasu pikini ruma", "B.")))
    Corpus(c)["qaa"].txt["1"].change(0, "mana kalani soru " + mine)
    moved = scription(("mana kalani soru", "A."), ("tapa ina tapu ligo nasu pikini ruma", "B."))
    assert "warning" not in bring(moved, "--replace")
    assert written(c) == ["mana kalani soru", second + " tapu ligo nasu pikini ruma"]


def test_a_corrected_speaker_is_a_conflict_when_the_source_joins_the_sentence(c, bring):
    bring(timed(("0.000-2.000", "A", "aa bb cc"), ("2.000-4.000", "A", "dd ee ff")))
    Corpus(c)["qaa"].txt["1"].change(1, sp="B")
    said = bring(timed(("0.000-4.000", "A", "aa bb cc dd ee ff")), "--replace")
    [sentence] = Corpus(c)["qaa"].txt["1"]
    assert (sentence.block.get("sp"), sentence.block.get("conflict:sp")) == ("A", "B")
    assert "no place for its sp 'B'" in said


@pytest.mark.parametrize("speaker", "AB")
def test_a_note_does_not_pass_to_a_like_utterance_at_another_time(c, bring, speaker):
    first, last = (
        ("1.000-3.000", "A", "mana kalani soru"),
        ("12.000-14.000", "A", "pikini ruma mai"),
    )
    bring(timed(first, ("5.000-5.500", "B", "ee"), last))
    Corpus(c)["qaa"].txt["1"].change(1, n="laughs")
    said = bring(timed(first, last, ("600.000-601.000", speaker, "ee")), "--replace")
    assert "removed 'ee', which was changed here" in said
    assert [s.start for s in Corpus(c)["qaa"].txt["1"] if s.block.get("n")] == [5]


@pytest.mark.parametrize("is_clone", [False, True])
@pytest.mark.parametrize(
    ("examples", "result"),
    [
        ("xv ina kai, xv wai mai, xv wai moe", ["ina kai", "wai mai=comes", "wai moe=is still"]),
        ("xv wai moe, xv wai mai", ["wai moe=is still", "wai mai=comes"]),
        ("xv wai moe", ["wai mai=comes", "wai moe=is still"]),
    ],
)
def test_what_is_said_of_an_example_stays_with_it(slf, c, bring, examples, result, is_clone):
    bring(dictionary("lx wai, ge water, xv wai mai, xv wai moe"), name="d.sfm")
    key = "dict.sense/example"
    slf("lex", "set", c, "wai", f"{key}/translation=comes", f"{key}#2/translation=is still")
    if is_clone:
        shutil.rmtree(c / ".slfcorpus")
    bring(dictionary("lx wai, ge water, " + examples), "--replace", name="d.sfm")
    entry = Corpus(c)["qaa"].lexicon["wai"]
    names = [each for each in entry if each.startswith(key) and "translation" not in each]
    assert names == [key, f"{key}#2", f"{key}#3"][: len(result)]
    assert result == [
        "=".join(filter(None, [entry[n], entry.get(n + "/translation")])) for n in names
    ]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (
            ["lx kala, ge fish, va kara", "lx tumu, ge coal"],
            ["lx kala, ge fish", "lx tumu, ge coal, va kara"],
        ),
        (
            ["lx kala, ge fish", "lx tumu, ge coal", "lx kara, mn kala"],
            ["lx kala, ge fish", "lx tumu, ge coal", "lx kara, mn tumu"],
        ),
        (["lx kala, ge fish, va kara"], ["lx kala, ge fish", "lx kara, ge coal"]),
    ],
)
@pytest.mark.parametrize("is_used", [False, True])
def test_a_variant_follows_its_dictionary_unless_texts_use_it(
    slf, c, bring, before, after, is_used
):
    bring(dictionary(*before), name="d.sfm")
    if is_used:
        Corpus(c)["qaa"].txt.add().append("kara")
    said = bring(dictionary(*after), "--replace", name="d.sfm")
    assert entries(c)["kara"] == ("fish" if is_used else "coal")
    assert ("no longer a variant of 'kala' (fish)" in said) == is_used
    assert slf("check", c).err == "No problems.\n"


def test_a_new_sentence_of_a_paradigm_does_not_inherit_from_a_removed_one(c, bring):
    between = "\\txn mila toku\n\\tln The dog runs.\n\n\\txn sena\n\\tln Far.\n\n"
    bring("\\txn na kau lo mesa\n\\tln I eat in the house.\n\n" + between)
    stored = c / "qaa/txt/1"
    stored.write_text(stored.read_text().replace("house.", "house.\njudgement\t*"))
    said = bring(between + "\\txn keda kau lo tari\n\\tln We eat in the field.\n", "--replace")
    assert "which was changed here; it stays" in said
    assert [each.text for each in Corpus(c)["qaa"].txt["1"]] == [
        *("*na kau lo mesa", "mila toku"),
        *("sena", "keda kau lo tari"),
    ]
