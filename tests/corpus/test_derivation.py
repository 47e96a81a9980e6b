import re
from collections import Counter
from unicodedata import normalize

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from slfcorpus.corpus.derivation import derive_keys
from slfcorpus.corpus.romanization import Romanization


def derive(text, table=None, stored=()):
    forms = Counter(normalize("NFC", text).split())
    return derive_keys(Romanization(table), forms, stored)


@pytest.mark.parametrize(
    ("text", "typed"),
    [
        ("šəš Šuk", "s^@s^ S^uk"),
        ("á ē ḥ ṭ k̓ č̓ ā́ ü", "a/ e: h! t! k' c^' a:/ u\""),
        ("ʔaːkʷaƛ ŋoł", "?^a:^k+watl$ n$ol|"),
        ("«so» — …", "<<so>> {emdash} {dots}"),
        ("zhuzhu жук", "zhuzhu zh$u$k$"),
        ("Жил ёжик всю жизнь", "Zhil yozhik vsyu zhizn'"),
        ("жизнь без tv", "zhizn' bez `t`v"),
        ("λόγος θεός", "lo/goc theo/c"),
        ("中国 是 是 十", "ZhongGuo Shi Shi Shi2"),
        ("한국", "HanGug"),
    ],
)
def test_keys_are_readable(text, typed):
    rom = Romanization(derive(text))
    assert " ".join(map(rom.spell, text.split())) == typed


def test_a_displaced_character_gets_a_key_of_its_own():
    assert derive_keys(Romanization(), {"sə ta": 1}, []) == {
        "@": "ə",
        "_": " ",
        "`@": "@",
        "`_": "_",
    }


def test_stored_forms_are_not_read_unless_a_key_is_needed():
    stored = iter(["s^a"])
    assert derive("ša plain", {"s^": "š"}, stored) == {}
    assert list(stored) == ["s^a"]


def test_a_key_occurs_neither_in_what_is_stored_nor_in_the_forms():
    assert derive("ša", stored=["as^a"]) == {"s<": "š"}
    assert derive("ša as^a") == {"s<": "š"}
    assert derive("ša", stored=["s^$", "s<"]) == {"{s}": "š"}


def test_a_key_is_not_what_two_neighbouring_letters_spell():
    rom = Romanization(derive("aː ā"))
    assert [rom.spell("aː"), rom.spell("ā")] == ["a:^", "a_"]


def test_a_loan_in_another_script_leaves_a_latin_language_its_letters():
    assert derive("я", stored=["haus", "hof"]) == {"ya$": "я"}


def test_letters_that_come_later_still_have_their_plain_keys():
    assert Romanization(derive("жук")).spell("Зуза") == "Zuza"


def test_the_order_of_the_forms_does_not_matter():
    words = ["是", "十", "市", "ɛ", "ə", "ǝ", "š"]
    assert list(derive(" ".join(words)).items()) == list(derive(" ".join(words[::-1])).items())


def test_thousands_of_ideographs_each_get_a_key():
    forms = {chr(point) + chr(point + 1): 1 for point in range(0x4E00, 0x6000)}
    rom = Romanization(derive_keys(Romanization(), forms, []))
    assert sum(not letter.isascii() for letter in rom.values()) == 0x1201
    assert all(rom.spell(form).isalnum() and rom.decode(rom.spell(form)) == form for form in forms)


@pytest.mark.parametrize("pattern", ["scription/nuuchahnulth/*.txt", "sigmorphon/*.txt"])
def test_real_words_need_no_escapes(real, pattern):
    text = " ".join(path.read_text(encoding="utf-8") for path in real.glob(pattern))
    rom = Romanization(derive(text))
    assert rom["s^"] == "š"
    assert [word for word in set(text.split()) if "\\(" in rom.spell(word)] == []


# A small alphabet makes keys, values and text collide.
texts = st.text() | st.text("ashz^@_`'\\():0.# šəжзхш中\u0301\u030c\u0323")
keys = st.text("ashz^@`{}\\():0.", min_size=1, max_size=3)


@settings(max_examples=500)
@given(st.dictionaries(keys, texts, max_size=6), st.lists(texts, max_size=4), st.lists(texts))
def test_any_string_survives_any_romanization_and_its_extension(table, old, new):
    rom = Romanization(table)
    stored = [rom.encode(text) for text in old]
    assert [rom.decode(each) for each in stored] == old

    forms = Counter(normalize("NFC", text) for text in new)
    added = derive_keys(rom, forms, stored)
    assert not any(key in rom or re.search(r"[.\\#=-]", key) for key in added)
    assert not any(key in each for key in added for each in stored)

    extended = Romanization(table | added)
    assert [extended.decode(each) for each in stored] == old
    for text in old + new:
        assert re.fullmatch("[!-~]*", extended.encode(text))
        assert extended.decode(extended.encode(text)) == text
    for form in forms:
        assert "\\(" not in extended.spell(form).replace("\\\\", "")
        assert normalize("NFC", extended.decode(extended.spell(form))) == form
