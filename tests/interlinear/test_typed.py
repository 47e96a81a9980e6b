"""Judgements, zero morphs, quotes, remarks and invisible characters. All is model-written."""

import pytest

import slfcorpus
from slfcorpus import Corpus, formats
from slfcorpus.maintain.drafts import store_draft, write_draft

MARKS = ["*", "?", "??", "*?", "#", "%"]


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def bring(slf, tmp_path):
    def run(content, name="s.txt"):
        (tmp_path / name).write_text(content, encoding="utf-8")
        done = slf("import", "c", name, "--lang", "qaa")
        assert done.code == 0, done.err
        return done.err

    return run


@pytest.fixture
def add(slf, tmp_path):
    def run(content, *settings, lang="qaa"):
        slf("init", "c", "--lang", lang)
        if settings:
            slf("lang", "set", "c", lang, *settings)
        (tmp_path / "plain.txt").write_text(content, encoding="utf-8")
        done = slf("text", "add", "c", "plain.txt")
        assert done.code == 0, done.err
        return done.err

    return run


def sentences(corpus="c"):
    return list(slfcorpus.sentences(corpus))


def counts(**options):
    return {str(row.form): row.tokens for row in slfcorpus.frequencies("c", **options)}


def hits(form, **options):
    return [hit.match for hit in slfcorpus.concordance("c", form, **options)]


def judged(mark):
    return (
        "\\txn mira toka\n\\m mira tok-a\n\\gl dog run-PST\n\\tln Good.\n\\t 0.000-1.000\n\n"
        f"\\txn {mark}toka mira\n\\m {mark}tok-a mira\n\\gl run-PST dog\n"
        "\\tln Bad.\n\\t 1.000-2.000\n"
    )


@pytest.mark.parametrize("mark", MARKS)
def test_a_judgement_is_no_part_of_a_form_and_is_shown_with_its_sentence(slf, bring, mark):
    bring(judged(mark))
    assert list(Corpus("c")["qaa"].lexicon) == ["mira", "tok", "a", "toka"]
    assert [(s.judgement, s.text) for s in sentences()][1] == (mark, mark + "toka mira")
    assert slf("show", "c", "1.2").out.split()[1] == mark + "toka"
    rows = slf("conc", "c", "mira", "--format", "json").json
    assert [row["left"] for row in rows] == ["", mark + "toka"]
    assert mark + "toka mira" in slf("search", "c", "bad").out


@pytest.mark.parametrize("command", ["conc mira", "query [word='mira']", "search dog"])
def test_judged_sentences_can_be_left_out(slf, bring, command):
    bring(judged("*"))
    name, wanted = command.replace("'", '"').split()
    found = slf(name, "c", wanted, "--skip-judged", "--format", "json").json
    assert [row["loc"] for row in found] == ["1.1"]
    assert counts(skip_judged=True) == {"mira": 1, "toka": 1}
    assert slf("stats", "c", "--skip-judged", "--format", "json").json[0]["sentences"] == 1


@pytest.mark.parametrize("mark", ["*", "?"])
@pytest.mark.parametrize(
    "format", ["scription", "eaf", "flextext", "textgrid", "dlx", "bhb", "cldf"]
)
def test_a_judgement_comes_back_from_an_export_once(slf, bring, mark, format):
    bring(judged(mark))
    assert slf("export", "c", "out", "--to", format).code == 0
    assert slf("import", "d", "out", "--lang", "qaa").code == 0
    assert [(s.judgement, s.text) for s in sentences("d")][1] == (mark, mark + "toka mira")


def test_a_judgement_stands_once_in_a_paper_and_on_the_site(slf, bring, tmp_path):
    bring(judged("?"))
    slf("export", "c", "o.tex", "--text", "1.2")
    assert (tmp_path / "o.tex").read_text().count("?") == 1
    slf("export", "c", "site", "--to", "html")
    assert '">?<a ' in (tmp_path / "site/qaa/text-1.html").read_text(encoding="utf-8")


def test_a_judged_sentence_goes_back_into_its_elan_file_as_it_was(slf, bring, tmp_path):
    bring(judged("*"))
    slf("export", "c", "a.eaf")
    own = (tmp_path / "a.eaf").read_text().replace(">toka<", ">*toka<").replace("slf.stamp", "n")
    (tmp_path / "own.eaf").write_text(own)
    slf("import", "d", "own.eaf")
    assert "Left out" not in slf("export", "d", "b.eaf").err
    assert [(tmp_path / "b.eaf").read_text().count(s) for s in ("*toka", "judgement")] == [3, 0]


@pytest.mark.parametrize(
    "lines",
    ["?ama ta?a\n?ama", "*wed *akwa", "*toka* mira", "??? mira", "# mira toka", "*(na) mira"],
)
def test_other_uses_of_these_signs_are_no_judgements(add, lines):
    add(lines)
    assert [(s.judgement, s.text) for s in sentences()] == [(None, s) for s in lines.split("\n")]


def test_plain_text_has_judgements_too_and_says_so(add):
    assert "as a judgement" in add("*Toka mira.\tBad.\n* Mira.\n??“Sela”")
    assert [(s.judgement, s.join()) for s in sentences()] == [
        ("*", "Toka mira."),
        ("*", "Mira."),
        ("??", "“Sela”"),
    ]


def test_a_zero_morph_is_not_spelled_into_its_word(bring):
    bring("\\m mira-Ø ∅-tok-a sel-0 Ø\n\\gl dog-NOM 3SG-run-PST go-IMP give\n")
    assert [(w.form, w.segmentation) for w in sentences()[0].analyses] == [
        *(("mira", "mira-Ø"), ("toka", "∅-tok-a")),
        *(("sel", "sel-0"), ("Ø", "Ø")),
    ]


def test_a_letter_that_looks_like_zero_stays(bring):
    bring("\\m tøk-ø\n\\gl house-LOC\n")
    assert sentences()[0].text == "tøkø"


def test_optional_morphs_and_infixes_in_other_brackets(bring):
    bring(
        "\\txn miran tumaki asel\n\\m mira(-n) t‹um›aki (a-)sel\n"
        "\\gl dog(F)(-GEN) walk‹AV› (3-)go\n"
    )
    words = sentences()[0].analyses
    assert [(m.form, m.gloss) for word in words for m in word.morphs] == [
        *(("mira", "dog(F)"), ("n", "GEN"), ("taki", "walk")),
        *(("um", "AV"), ("a", "3"), ("sel", "go")),
    ]
    assert (words[0].segmentation, words[2].gloss, hits("-n")) == ("mira(-n)", "(3-)go", ["miran"])


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("mi ‘toka sel’ ko ta'a.", "mi toka sel ko ta'a"),
        ("‘Ak’ sel,’ mi", "Ak’ sel mi"),
        ("‘ana sel", "‘ana sel"),
        ("‘ana ak’\nta‘a", "‘ana ak’"),
    ],
)
def test_paired_single_quotes_are_punctuation(slf, add, line, words):
    add(line)
    assert (" ".join(sentences()[0].words), sentences()[0].text) == (words, line.split("\n")[0])
    assert slf("check", "c").code == 0


def test_quotes_around_glossed_words(bring):
    bring("\\txn mi ‘toka sel’\n\\m mi tok-a sel\n\\gl I run-PST go\n")
    assert (sentences()[0].text, hits("toka")) == ("mi ‘toka sel’", ["toka"])


@pytest.mark.parametrize("when", ["before", "after", "import", "fix"])
def test_a_language_can_declare_remarks_no_words(slf, add, bring, when):
    line, setting = "lumi (xxx) [laughs loudly] ((coughs)), toka (sel).", "remarks=(xxx) [*] ((*))"
    add(line if when in ("before", "after") else "...", *([] if when == "after" else [setting]))
    if when == "after":
        slf("lang", "set", "c", "qaa", setting)
    elif when == "import":
        bring(f"\\id t\n\\ref 1\n\\tx {line}\n\\ft x\n")
    elif when == "fix":
        Corpus("c")["qaa"].txt["1"].append(line)
        slf("check", "c", "--fix")
    assert (counts(), sentences()[-1].text) == ({"lumi": 1, "toka": 1, "sel": 1}, line)


def test_initials_and_declared_labels_stay_in_capitals(slf, bring, tmp_path):
    bring("\\m Juno tivi ha-no\n\\gl J. TV have-PST.3.M\n")
    slf("lang", "set", "c", "qaa", "capitals=TV")
    slf("export", "c", "o.tex")
    assert r"J. TV have-\textsc{pst}.3.\textsc{m}" in (tmp_path / "o.tex").read_text()
    slf("export", "c", "site", "--to", "html")
    page = (tmp_path / "site/qaa/text-1.html").read_text(encoding="utf-8")
    assert "<abbr>PST" in page and "<abbr>TV" not in page


def test_invisible_characters_are_dropped_and_named(slf, add):
    assert "invisible" in add("mila toku.\nmi\xadla toku.\nmila\u200b toku.\n\u200emila toku.")
    assert [each.text for each in sentences()] == ["mila toku."] * 4
    Corpus("c")["qaa"].txt["1"].append("mi\xadla")
    assert "U+00AD" in slf("check", "c").out


def test_a_zero_width_space_divides_words(slf, add):
    add(line := "มีรา\u200bโตกา\u200bเซล")
    assert (len(counts()), sentences()[0].text, slf("check", "c").err) == (
        3,
        line,
        "No problems.\n",
    )


def test_an_invisible_mark_does_not_hide_a_marker_and_a_dash_is_reported(bring):
    bring("\\id T\n\\ref 1\n\\tx mila\n\\ft Dog.\n\n\u200e\\ref 2\n\u200e\\tx kema\n\\ft Rain.\n")
    assert [each.translation for each in sentences()] == ["Dog.", "Rain."]
    assert "'mi–la' has a dash" in bring("\\m mi–la\n\\gl dog–SG\n", "d.txt")


def test_the_labels_of_a_list_are_no_sentences(add):
    add("•\tToku bala.\na)\tKema.\tRain.\nSP1:\tMila.\nka:\tfish\n(2b)\tAna:\tSel.\tGo.")
    assert [
        (s.text, s.translation, s.fields.get("ref"), s.fields.get("sp")) for s in sentences()
    ] == [
        ("Toku bala.", None, None, None),
        ("Kema.", "Rain.", "a", None),
        ("Mila.", None, None, "SP1"),
        ("ka:", "fish", None, None),
        ("Sel.", "Go.", "2b", "Ana"),
    ]


@pytest.mark.parametrize(("lang", "settings"), [("tur", []), ("qaa", ["alphabet=a ı i l m"])])
def test_case_follows_the_language(add, lang, settings):
    add("Ilım\nılım\nİlim\nilim", *settings, lang=lang)
    assert counts(match="any_case") == {"ılım": 2, "ilim": 2}
    assert hits("ılım", match="any_case") == ["Ilım", "ılım"]
    # Only an alphabet keeps the two apart in a loose search.
    assert (
        len(hits("ılım", match="loose"))
        == len(hits("ilim", match="loose"))
        == 4 - 2 * len(settings)
    )
    assert [hit.match for hit in slfcorpus.query("c", '[word="il.m"%c]')] == ["İlim", "ilim"]


@pytest.mark.parametrize(
    ("typed", "forms"),
    [
        ("taa", "ta'a taʼa taꞌa taʻa ta’a taa"),
        ("ma", "ma³⁵ ma˥˩ ma55 ꜜmá ˈmaː"),
        ("so", "sooo so"),
        ("كتاب", "كتـــاب كِتَاب کتاب"),
        ("lodi", "łoɗɨ"),
    ],
)
def test_loose_ignores_what_a_person_would_leave_out_or_type_otherwise(add, typed, forms):
    add(forms + " tama")
    assert hits(typed, match="loose") == forms.split()


def test_a_loose_search_of_translations_ignores_accents(slf, add):
    add("mira\tUn árbol lejano.\nsel\tUna casa.")
    assert not slf("search", "c", "arbol", "--format", "json").json
    for typed in ("arbol", "arb*", "cása OR arbol NOT casa"):
        assert slfcorpus.fulltext("c", typed, loose=True)
    assert "[árbol]" in slf("search", "c", "arbol", "--loose").out


def test_a_star_within_a_scription_line_is_still_emphasis():
    [text] = formats.loads("\\txn *toka* mira\n\\tln *The* dog.\n", "scription")
    assert (text.phrases[0].text, text.phrases[0].items.get("judgement")) == ("toka mira", None)


@pytest.mark.parametrize("form", ["øen", "tokø"])
def test_a_word_that_the_source_spells_out_keeps_its_letters(bring, form):
    bring("\\txn øen tokø\n\\m ø-en tok-ø\n\\gl island-DEF house-LOC\n")
    assert hits(form) == [form]


@pytest.mark.parametrize("line", ["mira *(ko) toka", "mira (*ko) sela (*na)", "mira/*lumi toka"])
def test_a_lone_star_within_a_scription_sentence_stays(bring, line):
    bring(f"\\txn {line}\n\\tln x\n")
    assert sentences()[0].text == line


@pytest.mark.parametrize("quotes", ["‘’", "“”"])
def test_quotes_on_the_line_of_morphs_are_no_part_of_them(bring, quotes):
    bring("\\txn {}mira toka{}\n\\m {}mira tok-a{}\n\\gl dog run-PST\n".format(*quotes * 2))
    assert list(Corpus("c")["qaa"].lexicon) == ["mira", "tok", "a", "toka"]


def test_numbered_examples_have_judgements(add):
    add("(1) *toka mira.\tA\n(2) mira toka.\tB")
    found = [(s.fields["ref"], s.judgement, s.join()) for s in sentences()]
    assert found == [("1", "*", "toka mira."), ("2", None, "mira toka.")]


def test_a_judgement_on_the_line_of_morphs_alone(bring):
    bring("Sentence,Morphemes,Gloss,Translation\ntoka mira,*tok-a mira,run-PST dog,x\n", "s.csv")
    assert (sentences()[0].text, hits("tok")) == ("*toka mira", ["toka"])


def test_a_mark_that_is_read_as_a_letter_is_named(add):
    assert "did not read the mark" in add("?mira toka\nmira ?ko toka")


def test_a_judgement_and_quotes_can_be_typed_into_a_draft(add, tmp_path):
    add("toka mira sel.")
    text, draft = Corpus("c")["qaa"].txt["1"], tmp_path / "draft"
    write_draft(text, draft)
    typed = draft.read_text(encoding="utf-8").replace("toka mira sel", "*toka ‘mira sel’")
    draft.write_text(typed, encoding="utf-8")
    store_draft(text, draft)
    assert (text[0].text, text[0].words) == ("*toka ‘mira sel’.", ["toka", "mira", "sel"])


@pytest.mark.parametrize(("left", "right"), [("*(-", ")"), ("(*-", ")")])
def test_a_star_at_a_parenthesis_is_neither_emphasis_nor_a_letter(bring, left, right):
    morphs, glosses = f"lumi{left}n{right}", f"cat{left}GEN{right}"
    bring(f"\\m *mira {morphs} {morphs}\n\\gl *dog {glosses} {glosses}\n\\tln Bad.\n")
    [sentence] = sentences()
    assert sentence.judgement == "*"
    assert [(word.segmentation, word.gloss) for word in sentence.analyses] == [
        ("mira", "dog"),
        *[(morphs, glosses)] * 2,
    ]
    assert counts(by="morph") == {"mira": 1, "lumi": 2, "n": 2}


def test_glosses_translations_and_headwords_lose_their_invisible_characters(bring, slf, tmp_path):
    text = "\\m sel-a tok-a\n\\gl re\xadturn-PST\u200e run-PST\n\\tln In the gar\xadden.\n"
    assert "invisible" in bring(text)
    assert "invisible" in bring("\\lx se\xadl\n\\ps v\n\\ge ret\xadurn\n", "d.sfm")
    (tmp_path / "list.csv").write_text("form,gloss,note\nto\xadk,r\xadun,fast\n", encoding="utf-8")
    assert "invisible" in slf("lex", "import", "c", "list.csv").err
    lexicon = Corpus("c")["qaa"].lexicon
    assert (lexicon["sel"]["c"], lexicon["tok"]["g"], len(lexicon)) == ("v", "run", 5)
    assert sentences()[0].translation == "In the garden."


def test_a_direction_mark_does_not_hide_a_judgement(add):
    add("\u200f*toka mira.\tbad\n")
    assert (sentences()[0].judgement, counts()) == ("*", {"toka": 1, "mira": 1})


MARKED = "¿(mira-n) “tok-a,” *(sel-en) (*sel-en) tok-a?"
MARKED_GLOSSES = "(dog-ACC) see-PST (cat(F)-ACC) cat(F)-ACC see-PST"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("s.txt", f"\\txn {MARKED.replace('-', '')}\n\\m {MARKED}\n\\gl {MARKED_GLOSSES}\n"),
        ("s.txt", f"\\m {MARKED}\n\\gl {MARKED_GLOSSES}\n"),
        ("s.csv", f'Sentence,Gloss,Translation\n"{MARKED}",{MARKED_GLOSSES},Seen?\n'),
    ],
)
def test_punctuation_is_no_part_of_a_morph_or_a_gloss(bring, slf, name, content):
    bring(content, name)
    slf("export", "c", "out.txt", "--to", "scription")
    slf("import", "d", "out.txt", "--lang", "qaa")
    assert [each.text for corpus in "cd" for each in sentences(corpus)] == [
        MARKED.replace("-", "")
    ] * 2
    assert counts(by="morph") == {"mira": 1, "n": 1, "tok": 2, "a": 2, "sel": 2, "en": 2}
    assert counts(by="gloss") == {"dog": 1, "ACC": 3, "see": 2, "PST": 2, "cat(F)": 2}


def test_a_question_mark_stays_on_the_morphs_of_a_text_that_spells_with_it(bring):
    bring("\\txn ma'a to'?\n\\m ma?a to?\n\\gl dog run\n")
    assert counts(by="morph") == {"ma?a": 1, "to?": 1}


def test_an_optional_morph_has_a_column_of_its_own_in_toolbox(bring):
    lines = (
        "\\tx mira(n)     (a)toka\n\\mb mira (-n)   (a-) tok -a\n\\ge dog  (-ACC) (3-) see -PST\n"
    )
    bring("\\_sh v3.0  400  Text\n\\id t\n\\ref 1\n" + lines)
    assert [(word.segmentation, word.gloss) for word in sentences()[0].analyses] == [
        ("mira(-n)", "dog(-ACC)"),
        ("(a-)tok-a", "(3-)see-PST"),
    ]


@pytest.mark.parametrize(
    "lines", ["mira tok-a\ndog run-PST", "Mira toka.\nmira tok-a\ndog run-PST"]
)
def test_a_hash_on_an_uncoded_example_is_a_judgement(bring, lines):
    mark = "# " if lines.startswith("mira") else "#"
    bring(f"{mark}note\n{lines}\nGood.\n\n{mark}{lines}\nOdd.\n")
    assert [(s.judgement, s.analyses[1].gloss, s.translation) for s in sentences()] == [
        (None, "run-PST", "Good."),
        ("#", "run-PST", "Odd."),
    ]


@pytest.mark.parametrize("mark", [*MARKS, "* "])
def test_a_judgement_in_a_sheets_column_of_morphs_is_the_sentences(bring, mark):
    rows = f"Sentence,Morphemes,Gloss,Translation\nMira toka.,{mark}mira tok-a,dog run-PST,Odd.\n"
    bring(rows, "s.csv")
    assert (sentences()[0].judgement, counts(by="gloss")) == (
        mark.strip(),
        {"dog": 1, "run": 1, "PST": 1},
    )
    assert counts(by="morph") == {"mira": 1, "tok": 1, "a": 1}


@pytest.mark.parametrize("mark", [*MARKS, "?*"])
@pytest.mark.parametrize(
    "row", ["{0} Mira toka.,{0}mira tok-a", "{0} Mira toka.,mira tok-a", ",{0}mira tok-a"]
)
def test_a_space_may_follow_a_judgement(bring, mark, row):
    bring(f"Sentence,Morphemes,Gloss,Translation\n{row.format(mark)},dog run-PST,Odd.\n", "s.csv")
    assert (sentences()[0].judgement, counts(by="morph")) == (mark, {"mira": 1, "tok": 1, "a": 1})
    assert sentences()[0].text.lower().rstrip(".") == mark + "mira toka"


@pytest.mark.parametrize("typed", ["¿tok-a mira?", "[tok-a] mira", "“tok-a” mira"])
def test_an_opening_mark_after_a_judgement_is_punctuation(bring, typed):
    bring(f"Sentence,Gloss,Translation\n*{typed},run-PST dog,Bad.\n", "s.csv")
    bring(f"\\id t\n\\ref 1\n\\tx *{typed.replace('-', '')}\n\\ft Bad.\n", "t.txt")
    assert [(s.judgement, s.text) for s in sentences()] == [("*", "*" + typed.replace("-", ""))] * 2
    assert (counts(), hits("tok")[0]) == ({"toka": 2, "mira": 2}, "toka")


def test_toolbox_warns_of_a_second_example_in_a_record(bring):
    said = bring("\\ref 1\n\\tx Mira toka.\n\\ft Good.\n\\tx *Toka mira.\n\\ft Bad.\n")
    assert "s.txt:4: '*Toka mira.' was read as more of the sentence" in said


def test_toolbox_names_the_option_for_words_that_are_divided_like_their_glosses(bring, slf):
    said = bring("\\ref 1\n\\tx mira-Ø  tok-a\n\\ge dog-NOM run-PST\n\\ft Good.\n")
    assert "--replace --code m=tx" in said
    slf("import", "c", "s.txt", "--replace", "--code", "m=tx")
    assert (sentences()[0].text, hits("tok")) == ("mira toka", ["toka"])
