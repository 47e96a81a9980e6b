"""Two copies of one corpus, each worked on, and merged. The texts are model-written."""

import shutil
import subprocess

import pytest

from slfcorpus import Corpus

STORY = (
    "\\m ka-la\n\\gl fish-PL\n\\tln Fishes.\n\n\\m ka-u\n\\gl eat-PRS\n\\tln He eats.\n\n"
    "\\txn tama\n\\tln Rain.\n"
)


@pytest.fixture(autouse=True)
def copies(slf, tmp_path, monkeypatch):
    """The corpus `c`, the zip `sent.zip` that was made of it, and a colleague's copy `d`."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.txt").write_text(STORY)
    slf("import", "c", "s.txt", "--lang", "qaa")
    slf("zip", "c", "sent.zip")
    slf("unzip", "sent.zip", "d")


@pytest.fixture
def merge(slf, items, tmp_path):
    """Merge twice, to see that the second time changes nothing, and return what was said."""

    def run(*options):
        done = slf("merge", "c", "d", *(options or ["--base", "sent.zip"]))
        assert done.code == 0, done.err
        assert slf("check", "c").code == 0, slf("check", "c").out
        before = items(tmp_path / "c")
        slf("merge", "c", "d", *(options or ["--base", "sent.zip"]))
        assert items(tmp_path / "c") == before
        return done.out + done.err

    return run


def qaa(name="c"):
    return Corpus(name)["qaa"]


def shown(text="1"):
    return [
        (" ".join(f"{w.form}:{w.gloss}" for w in each.analyses), each.translation)
        for each in qaa().txt[text]
    ]


def test_plain_merge_joins_entries_that_agree_and_points_to_the_other_ways(slf):
    slf("lex", "set", "c", "tama", "c=N")
    slf("lex", "set", "d", "tama", "g=rain")
    qaa("d").txt["1"].change(1, translation="She eats.")
    assert "--base or --prefer" in slf("merge", "c", "d").err
    assert dict(qaa().lexicon["tama"]) == {"id": "tama", "c": "N", "g": "rain"}
    assert list(qaa().txt) == ["1", "2"]


def test_what_one_side_changed_is_taken_and_no_text_is_doubled(slf, merge):
    slf("lex", "set", "c", "tama", "c=N")
    slf("lex", "set", "d", "tama", "g=rain")
    slf("lex", "set", "d", "la", "g=PLURAL")
    qaa().txt["1"].change(1, translation="She eats.")
    qaa("d").txt["1"].change(0, translation="Some fish.")
    assert "updated" in (said := merge()) and "conflict" not in said
    assert shown()[:2] == [("kala:fish-PLURAL", "Some fish."), ("kau:eat-PRS", "She eats.")]
    assert dict(qaa().lexicon["tama"]) == {"id": "tama", "c": "N", "g": "rain"}
    assert (list(qaa().txt), len(qaa().lexicon)) == (["1"], 7)


@pytest.mark.parametrize("base", [["--base", "sent.zip"], []])
@pytest.mark.parametrize("prefer", ["ours", "theirs"])
def test_prefer_settles_conflicts_and_names_both_values(slf, merge, base, prefer):
    for name, side in (("c", "ours"), ("d", "theirs")):
        slf("lex", "set", name, "la", f"g={side}")
        qaa(name).txt["1"].change(0, translation=side)
        qaa(name).txt["1"].append(f"nera {side} bolu", translation=f"Added by {name}.")
    said = merge(*base, "--prefer", prefer)
    assert shown()[0] == (f"kala:fish-{prefer}", prefer)
    assert list(qaa().txt) == ["1"] and "la.1" not in qaa().lexicon
    assert all(
        "'ours'" in line and "'theirs'" in line
        for line in said.splitlines()
        if "'g'" in line and "1.4" not in line
    )
    assert "conflict:" not in str(qaa().txt["1"].blocks())


def test_an_open_conflict_keeps_both_values(slf, merge):
    slf("lex", "set", "c", "la", "g=PLURAL")
    slf("lex", "set", "d", "la", "g=DU")
    assert "'la': the 'g' is 'PLURAL' here, and the other corpus has 'DU'" in merge()
    assert dict(qaa().lexicon["la"]) == {"id": "la", "g": "PLURAL", "conflict:g": "DU"}


def test_senses_and_texts_that_both_added_under_one_name_stay_apart(slf, merge):
    for name, gloss, at in (("c", "trout", "1.1"), ("d", "bite", "1.2")):
        slf("lex", "split", name, "ka" if name == "c" else "ka.1", "--at", at, f"g={gloss}")
        qaa(name).txt.add(title=gloss).append([qaa(name).form("ka.2")])
    assert "text 3: it is text 2 in the other corpus" in merge()
    assert [words for words, _ in shown()[:2]] == ["kala:trout-PL", "kau:bite-PRS"]
    assert (shown("2"), shown("3")) == ([("ka:trout", None)], [("ka:bite", None)])


def test_their_respelling_reaches_our_new_sentences_and_entries(slf, merge):
    slf("respell", "d", "--rule", "a=á")
    slf("lex", "set", "c", "tama", "g=rain")
    qaa().txt["1"].append("kala tama")
    merge()
    assert [words for words, _ in shown()[2:]] == ["támá:None", "kálá:fish-PL támá:rain"]


def test_a_removal_is_taken_unless_the_other_side_changed_or_uses_the_thing(slf, merge):
    for text in ("Old", "Edited"):
        qaa().txt.add(title=text).append(f"{text} sena toku")
    for form in ("nera", "bolu"):
        slf("lex", "add", "c", form, "g=x" + form)
    slf("zip", "c", "sent.zip", "--force")
    slf("unzip", "sent.zip", "d", "--force")
    for text in "23":
        slf("text", "remove", "d", text)
    for form in ("nera", "bolu"):
        slf("lex", "remove", "d", form)
    qaa().txt["3"].append("nera")
    said = merge()
    assert list(qaa().txt) == ["1", "3"] and shown("3")[1] == ("nera:xnera", None)
    assert "bolu" not in qaa().lexicon and "2 conflicts" in said
    assert qaa().txt.next_id() == "4"


def test_what_we_removed_comes_back_only_if_they_changed_it(slf, merge):
    slf("text", "remove", "c", "1")
    merge()
    assert list(qaa().txt) == []
    qaa("d").txt["1"].change(0, translation="Some fish.")
    assert "it was removed here, and changed in the other corpus" in merge()
    assert shown()[0] == ("kala:fish-PL", "Some fish.")


def test_an_edit_follows_a_text_that_they_renumbered_and_grouped(slf, merge):
    slf("text", "move", "d", "1", "--to", "10")
    slf("text", "group", "d", "10", "--title", "All")
    qaa().txt["1"].change(0, n="mine")
    merge()
    assert (qaa().txt["11"].metadata["ch"], qaa().txt["10"][0].block.get("n")) == ("10", "mine")


def test_changes_that_make_no_valid_entry_together_are_a_conflict(slf, merge):
    slf("lex", "add", "d", "ni")
    slf("lex", "variant", "d", "u", "ni")
    slf("lex", "set", "c", "u", "c=sfx")
    assert "conflict" in merge()
    assert (qaa().lexicon["u"]["c"], shown()[1][0]) == ("sfx", "kau:eat-PRS")


@pytest.mark.parametrize(("respeller", "splitter"), ["cd", "dc"])
def test_a_new_sense_follows_the_other_sides_respelling(slf, merge, respeller, splitter):
    slf("respell", respeller, "--rule", "k=c")
    slf("lex", "split", splitter, "ka", "--at", "1.1", "g=trout")
    merge()
    assert shown()[0][0] == "cala:trout-PL"
    assert not [form for form in qaa().lexicon if "k" in form]


@pytest.mark.parametrize(("corrector", "writer"), ["cd", "dc"])
def test_a_corrected_word_is_no_respelling(slf, merge, tmp_path, corrector, writer):
    file = tmp_path / corrector / "qaa/txt/1"
    file.write_text(file.read_text().replace("tama", "tana"))
    slf("lex", "add", corrector, "tana", "g=snow")
    slf("lex", "add", writer, "tama", "g=rain")
    qaa(writer).txt.add().append("tama")
    merge()
    assert (qaa().txt["1"][2].text, shown("2")) == ("tana", [("tama:rain", None)])


@pytest.mark.parametrize("rule", [["tama", "taama"], ["--rule", "a=aa"]])
def test_a_respelled_word_that_they_gave_a_sense_is_stable(slf, merge, rule):
    slf("respell", "c", *rule)
    slf("lex", "split", "d", "tama", "--at", "1.3", "g=rain")
    assert "conflict" in merge() or shown()[2][0] == "taamaa:rain"


def test_a_morph_is_not_given_the_parts_of_a_word_that_is_spelled_like_it(slf, merge, tmp_path):
    for name, morphs, glosses in (("c", "mila-s", "propose-1SG"), ("d", "mi-la", "dog-PL")):
        (tmp_path / f"{name}.txt").write_text(f"\\m {morphs}\n\\gl {glosses}\n")
        slf("import", name, f"{name}.txt")
    merge()
    assert (shown("2"), shown("3")) == ([("milas:propose-1SG", None)], [("mila:dog-PL", None)])


def test_a_romanization_that_they_began_to_use_is_taken(slf, merge):
    slf("rom", "add", "d", "new", "--key", "N=ŋ")
    slf("lang", "set", "d", "qaa", "rom=new")
    merge()
    assert (qaa().metadata["rom"], dict(qaa().romanization)) == ("new", {"N": "ŋ"})


def test_a_copy_without_its_lexicon_is_refused(slf, tmp_path):
    (tmp_path / "d/qaa/lexicon").unlink()
    assert "this file is missing" in slf("merge", "c", "d", "--base", "sent.zip").err


@pytest.fixture
def bring(slf, tmp_path):
    """Import an MDF dictionary with these senses, such as `po pig`, into a corpus."""

    def run(name, *senses):
        records = ("\\lx {}\n\\ge {}\n\n".format(*each.split()) for each in senses)
        (tmp_path / "d.sfm").write_text("".join(records))
        assert slf("import", name, "d.sfm", "--replace").code == 0

    return run


@pytest.mark.parametrize("they_use_it", [False, True])
def test_an_unused_entry_that_we_took_up_gets_their_new_gloss_only_with_a_warning(
    slf, merge, bring, they_use_it
):
    bring("c", "po pig")
    slf("zip", "c", "sent.zip", "--force")
    slf("unzip", "sent.zip", "d", "--force")
    qaa().txt.add().append("po", translation="A pig.")
    bring("d", "po night")
    if they_use_it:
        qaa("d").txt.add().append("po", translation="Night.")
    assert "warning" in merge()
    assert shown("2")[0][0] == ("po:pig" if they_use_it else "po:night")


def test_a_dictionary_that_both_sides_imported_is_not_doubled(slf, merge, bring):
    bring("c", "ko pig", "ko night")
    bring("d", "ko moon", "ko pig", "ko night")
    slf("respell", "d", "--rule", "k=c")
    merge()
    senses = [entry for form, entry in qaa().lexicon.items() if form[:2] in ("ko", "co")]
    assert sorted((e.form.text, e.gloss) for e in senses) == [
        ("co", g) for g in ("moon", "night", "pig")
    ]
    assert len({entry["dict.source"] for entry in senses}) == 3


@pytest.mark.parametrize(("respeller", "glosser"), ["cd", "dc"])
def test_a_word_that_one_respelled_and_the_other_glossed_is_stable(slf, merge, respeller, glosser):
    qaa("d").txt.add().append([qaa("d").form("u")])
    slf("respell", respeller, "u", "ni")
    slf("lex", "set", glosser, "u", "g=NPST")
    merge()
    assert shown("2") == [("ni:NPST", None)]


@pytest.mark.parametrize("glosser", "cd")
def test_a_sense_that_the_two_imports_gave_to_different_entries_has_one(slf, merge, bring, glosser):
    slf("lex", "set", glosser, "ka", "g=trout")
    for name in "cd":
        bring(name, "ka fish")
    merge()
    assert len([entry for entry in qaa().lexicon.values() if "dict.source" in entry]) == 1


@pytest.mark.parametrize("is_used", [False, True])
@pytest.mark.parametrize(("remover", "writer"), ["cd", "dc"])
def test_a_removed_morph_stays_only_if_a_new_text_uses_it(slf, merge, remover, writer, is_used):
    slf("text", "remove", remover, "1")
    slf("lex", "remove", remover, "la")
    qaa(writer).txt.add().append("kala" if is_used else "tama")
    assert ("is in use; it is kept" in merge()) == is_used == ("la" in qaa().lexicon)


def test_prefer_settles_a_conflict_that_was_left_open(slf, merge):
    for name in "cd":
        qaa(name).txt["1"].change(0, translation=name)
    merge()
    merge("--base", "sent.zip", "--prefer", "theirs")
    assert shown()[0][1] == "d" and "conflict:" not in str(qaa().txt["1"].blocks())


def test_their_new_text_is_not_added_again_after_we_translated_it(merge):
    qaa("d").txt.add().append("nera bolu")
    merge()
    qaa().txt["2"].change(0, translation="Mine.")
    merge()
    assert (list(qaa().txt), shown("2")[0][1]) == (["1", "2"], "Mine.")


def test_timed_sentences_that_both_sides_added_are_in_order(merge):
    for name, start in (("c", 8), ("d", 6)):
        qaa(name).txt["1"].append(f"nera {name}", [(0, start), (2, start + 1)])
    merge()
    assert [each.start for each in qaa().txt["1"][3:]] == [6, 8]


def test_two_sessions_of_one_word_list_stay_two_texts(merge):
    for name in "cd":
        text = qaa(name).txt.add(title="Word list", speaker=name)
        for word in ("mila", "toku", "sena"):
            text.append(word)
    merge()
    assert [qaa().toc[text]["speaker"] for text in "23"] == ["c", "d"]


def test_a_text_whose_file_they_lost_is_not_emptied(merge, tmp_path):
    (tmp_path / "d/qaa/txt/1").rename(tmp_path / "d/qaa/txt/1.txt")
    assert "its file is missing or empty in the other corpus" in merge()
    assert len(shown()) == 3


def test_an_entry_that_we_removed_and_they_changed_comes_back(slf, merge):
    slf("lex", "remove", "c", "kala")
    slf("lex", "set", "d", "kala", "n=theirs")
    assert "it was removed here, and changed in the other corpus; it is kept" in merge()
    assert (shown()[0][0], qaa().lexicon["kala"]["n"]) == ("kala:fish-PL", "theirs")


@pytest.fixture
def retyped(slf, tmp_path):
    """Give the base, ours and theirs these versions of text 1."""

    def run(base, ours, theirs):
        (tmp_path / "c/qaa/txt/1").write_text(base)
        slf("zip", "c", "sent.zip", "--force")
        (tmp_path / "c/qaa/txt/1").write_text(ours)
        (tmp_path / "d/qaa/txt/1").write_text(theirs)

    return run


def test_shifted_times_move_no_note_to_an_equal_sentence(retyped, merge):
    text = "t\t{}\nw\tee\nt\t{}\n\nt\t{}\nw\tkala\nt\t{}\n\nt\t{}\nw\tee\nt\t{}\n".format
    base = text(*range(1, 7))
    retyped(base, base.replace("\n\n", "\nn\tcough\n\n", 1), text(*range(5, 11)))
    merge()
    assert [(s.start, s.block.get("n")) for s in qaa().txt["1"]] == [
        (5, "cough"),
        (7, None),
        (9, None),
    ]


def test_times_that_are_out_of_order_together_are_one_conflict(retyped, merge):
    text = "t\t0\nw\tmila\nt\t{}\nw\ttoku\nt\t{}\nw\tsena\nt\t3\n".format
    retyped(text(0.7, 1.8), text(1.5, 1.8), text(0.7, 1.2))
    assert "the timing is '0 1.5 1.8 3' here, and the other corpus has '0 0.7 1.2 3'" in merge()
    assert [seconds for _, seconds in qaa().txt["1"][0].times] == [0, 1.5, 1.8, 3]


def test_their_new_order_and_our_new_word_are_both_taken(retyped, merge):
    retyped("w\tMila nera toku sena\n", "w\tMila bolu toku sena\n", "w\tSena toku mila nera\n")
    assert "conflict" not in merge()
    assert qaa().txt["1"][0].text == "Sena toku mila bolu"


def git(*arguments, check=True):
    settings = ["-c", "user.name=A", "-c", "user.email=a@example.org", "-c", "core.editor=true"]
    done = subprocess.run(["git", *settings, *arguments], check=check, capture_output=True)
    return done.stdout.decode()


def commit():
    git("add", "c", "notes")
    git("commit", "-m", "work")


@pytest.fixture(params=["false", "true"], ids=["LF", "CRLF"])
def branches(tmp_path, request):
    """Two branches that each add text 2, with letters that would get the same key."""
    if not shutil.which("git"):
        pytest.skip("needs git")
    git("init", "-b", "main")
    git("config", "core.autocrlf", request.param)
    (tmp_path / "notes").mkdir()
    (tmp_path / "notes/index").write_text("no item\n")
    qaa().txt["1"].append("šu")
    commit()
    for branch, word in ((["-b", "other"], "ŋaba"), (["main"], "ɲaka")):
        git("checkout", *branch)
        qaa().txt.add(title=word).append(word)
        commit()


@pytest.mark.parametrize("way", ["merge", "rebase"])
def test_git_conflicts_are_merged_into_a_tree_ready_to_commit(slf, branches, way):
    git(way, "other", check=False)
    assert "slf merge CORPUS --git" in slf("check", "c").out
    assert slf("merge", "c", "--git", "--dry-run").code == 0 and git("ls-files", "--unmerged")
    done = slf("merge", "c", "--git")
    git(*done.err.partition("go on with `git ")[2].partition("`")[0].split())
    assert {text.title: text[0].text for text in qaa().txt.simple()[1:]} == {
        "ŋaba": "ŋaba",
        "ɲaka": "ɲaka",
    }
    assert "No problems" in slf("check", "c").err
    assert not git("status", "--porcelain", "c")


def test_git_is_refused_with_nothing_to_merge_or_with_edits_that_no_commit_has(
    slf, branches, items, tmp_path
):
    assert "git is not merging anything" in slf("merge", "c", "--git").err
    git("merge", "other", check=False)
    (tmp_path / "c/qaa/txt/1").write_text("w\tmine\n")
    git("add", "c/qaa/txt/1")
    before = items(tmp_path / "c")
    assert "no commit has the changes in qaa/txt/1" in slf("merge", "c", "--git").err
    assert items(tmp_path / "c") == before


def test_a_rebase_with_more_commits_to_come_is_refused(slf, branches):
    qaa().txt["2"].append("ɲu")
    commit()
    git("rebase", "other", check=False)
    assert "more commits are to follow" in slf("merge", "c", "--git").err


def test_a_lookup_leaves_a_crlf_checkout_clean(slf, items, tmp_path):
    for name, data in items(tmp_path / "d").items():
        (tmp_path / "d" / name).write_bytes(data.replace(b"\n", b"\r\n"))
    before = items(tmp_path / "d")
    assert "1 hit" in slf("conc", "d", "tama").err
    assert items(tmp_path / "d") == before
