"""What `show` prints of a token is what every search, count and export gives for it.

The generated corpora are model-written, of invented words. Of the real files, the first texts and
sentences are taken, and a sample of their values. With `SLF_EVERY_VALUE=1`, all are.
"""

import os
import random
import re
from collections import Counter, defaultdict
from html import unescape

import lxml.html
import pytest

import slfcorpus
from slfcorpus import Corpus, formats
from slfcorpus.corpus.documents import Sentences
from slfcorpus.corpus.lexicon import parse_lexicon
from slfcorpus.interlinear.leipzig import gloss_line, morph_line
from slfcorpus.interlinear.model import Item, Items
from slfcorpus.maintain.entries import unglossed

MOST_SEARCHES = None if os.environ.get("SLF_EVERY_VALUE") else 25
CODED = re.compile(r"(?m)^\\(\w+)-?(\S*) +(.*)")
READ_BACK = ("flextext", "bhb", "eaf", "dlx", "cldf")


def printed(slf, language):
    """Each sentence's translation and words, as `show` gives them, without the guesses."""
    rows = slf("show", language.corpus.path, "--lang", language.id, "--format", "json").json
    for row in rows:
        for word in row["words"]:
            if word.get("guess"):
                word.update(gloss=None, morphemes=None)
    return {row["loc"]: row for row in rows}


def every_word(shown):
    return [((loc, i), word) for loc, row in shown.items() for i, word in enumerate(row["words"])]


def places(hits):
    def index(hit):
        return sum(not token.is_punctuation for token in hit.sentence[: hit.position])

    return {(str(hit.loc), index(hit)) for hit in hits}


def literal(value):
    return re.sub(r'(["\\])', r"\\\1", value)


def check_table(slf, language, shown):
    """The table is the JSON, laid out."""
    table = slf("show", language.corpus.path, "--lang", language.id, "--lines", "gl,tln").out
    wanted = []
    for loc, row in shown.items():
        guesses = [each.guess for each in language.sentence(loc).analyses]
        pairs = zip(row["words"], guesses, strict=True)
        glosses = [f"{guess.gloss}?" if guess else word["gloss"] for word, guess in pairs]
        wanted += " ".join(filter(None, [loc, *glosses, row["translation"]])).split()
    assert table.split() == wanted


def check_tokens(language, shown):
    words = [word for _, word in every_word(shown)]
    rows = list(slfcorpus.tokens(language))
    assert [(r["form"], r["gloss"]) for r in rows] == [(w["form"], w["gloss"]) for w in words]
    assert [r["translation"] for r in rows] == [
        shown[loc]["translation"] for (loc, _), _ in every_word(shown)
    ]
    by_word = defaultdict(list)
    for row in slfcorpus.tokens(language, "morph"):
        by_word[row["loc"], row["token"]].append(row)
    for word, morphs in zip(words, by_word.values(), strict=True):
        if word["morphemes"]:
            assert [m["form"] for m in morphs] == [m["form"] for m in word["morphemes"]]
            for row, morph in zip(morphs, word["morphemes"], strict=True):
                assert morph["gloss"] in (None, row["gloss"])
    return [row for morphs in by_word.values() for row in morphs]


def labels(word):
    """The glosses that the gloss line of a word is made of."""
    glosses = [morph["gloss"] for morph in word["morphemes"] or ()]
    if word["gloss"] is None or (any(glosses) and (all(glosses) or "??" in word["gloss"])):
        return list(filter(None, glosses))
    return [word["gloss"]] if word["gloss"] == word.get("whole") else None


def check_counts(language, shown, morph_rows):
    def counted(by):
        return {str(row.form): row.tokens for row in slfcorpus.frequencies(language, by)}

    assert counted("morph") == Counter(row["sense"] for row in morph_rows if row["sense"])
    wanted = Counter()
    analyses = [word for sentence in language.sentences() for word in sentence.analyses]
    for (_, word), analysis in zip(every_word(shown), analyses, strict=True):
        own = labels(word | {"whole": analysis.items.get("g")})
        # A line that could not be paired with the morphs is counted piece by piece.
        wanted.update(re.split("[-=~]+", word["gloss"].strip("-=~")) if own is None else own)
    assert counted("gloss") == wanted
    glossed = sum(word["gloss"] is not None for _, word in every_word(shown))
    [totals] = slfcorpus.statistics(language)
    assert (totals.tokens, totals.glossed) == (len(analyses), glossed)
    assert language.size().tokens == len(analyses)
    bare = Counter(str(each.sense) for each in analyses if each.gloss is None)
    assert {str(form): count for form, count, _ in unglossed(language)} == bare


def check_searches(language, shown):
    glosses, morphs = defaultdict(set), defaultdict(set)
    for place, word in every_word(shown):
        for gloss in (word["gloss"], word.get("word_gloss") if word["gloss"] else None):
            glosses[gloss].add(place)
        for morph in word["morphemes"] or ():
            glosses[morph["gloss"]].add(place)
            morphs[morph["form"]].add(place)

    def some(values):
        values = sorted(value for value in values if value and value == value.strip())
        return random.Random(1).sample(values, min(len(values), MOST_SEARCHES or len(values)))

    for gloss in some(glosses):
        hits = slfcorpus.concordance(language, gloss=gloss)
        queried = places(slfcorpus.query(language, f'[gloss=="{literal(gloss)}"]'))
        assert glosses[gloss] <= queried <= places(hits), gloss
        assert all(hit.translation == shown[str(hit.loc)]["translation"] for hit in hits[:50])
    for morph in some(morphs):
        queried = places(slfcorpus.query(language, f'[morph=="{literal(morph)}"]'))
        assert morphs[morph] <= queried, morph
        assert morphs[morph] <= places(slfcorpus.concordance(language, morph)), morph


def squeezed(value):
    return " ".join((value or "").split()) or None


def check_exports(language, shown, folder):
    rows = [row for row in shown.values() if row["words"]]
    for format in READ_BACK:
        files = slfcorpus.export(language, folder / format, format).files
        if format == "cldf":
            files = [file for file in files if file.suffix == ".json"]
        texts = [each for file in files for text in formats.load(file) for each in text.walk()]
        phrases = [phrase for text in texts for phrase in text.phrases if phrase.lexical_words]
        if format == "eaf":
            # ELAN has sentences in the order of their times.
            key = {(row["text"], squeezed(row["translation"])): row for row in rows}
            pairs = [(key[p.text, squeezed(p.translation)], p) for p in phrases]
            assert len(pairs) == len(rows)
            pairs = [(r, p) for r, p in pairs if sum(x["text"] == p.text for x in rows) == 1]
        else:
            pairs = list(zip(rows, phrases, strict=True))
        for row, phrase in pairs:
            where = format, row["loc"]
            assert squeezed(phrase.translation) == squeezed(row["translation"]), where
            for word, back in zip(row["words"], phrase.lexical_words, strict=True):
                if word["gloss"]:
                    assert squeezed(gloss_line(back)) == squeezed(word["gloss"]), where
                elif word["morphemes"] is None:
                    assert not (gloss_line(back) or "").strip("?-=~<>"), where
                if word["morphemes"] and len(word["morphemes"]) > 1:
                    letters = (
                        sorted(re.sub(r"[-=~<>…\s]", "", m["form"])) for m in word["morphemes"]
                    )
                    written = sorted(re.sub(r"[-=~<>…\s]", "", morph_line(back)))
                    assert written == sorted(char for own in letters for char in own), where


def check_scription(language, shown, folder):
    """It has no escapes, so a gloss with brackets or stars is looked for as written."""
    for text in language.txt.simple():
        rows = [row for loc, row in shown.items() if loc.startswith(text.id + ".")]
        [file] = slfcorpus.export(text, folder / f"{text.id}.txt", "scription").files
        blocks = file.read_text(encoding="utf-8").rpartition("---\n")[2].split("\n\n")
        for row, block in zip(rows, blocks[len(blocks) - len(rows) :], strict=True):
            lines = Items(Item(code, value, lang) for code, lang, value in CODED.findall(block))
            assert letters_of(lines.get("tln") or "") == letters_of(row["translation"] or "")
            glosses = filter(None, (squeezed(word["gloss"]) for word in row["words"]))
            wanted = re.compile("".join(f"(?>.*?{re.escape(gloss)})" for gloss in glosses))
            # The source's own line of glosses stands first where it did not fit the words.
            found = [i.value for i in lines.of_type("gl")] if kept_line(language, row) else None
            assert any(wanted.match(squeezed(x) or "") for x in found or [lines.get("gl")]), row[
                "loc"
            ]


def kept_line(language, row):
    return any(key.partition("-")[0] == "gl" for key in language.sentence(row["loc"]).fields)


def check_paper(language, shown, folder):
    for text in language.txt.simple():
        rows = [row for loc, row in shown.items() if loc.startswith(text.id + ".")]
        if any(word["gloss"] for row in rows for word in row["words"]):
            [file] = slfcorpus.export(text, folder / f"{text.id}.tex").files
            source = file.read_text(encoding="utf-8")
            lines = re.findall(r"^\\gll .*\n(.*)", source, re.MULTILINE)
            glossed = [row for row in rows if any(word["gloss"] for word in row["words"])]
            for row, line in zip(glossed, lines, strict=True):
                wanted = "".join(word["gloss"] or "" for word in row["words"])
                assert letters_of(re.sub(r"\\[a-z]+", "", line)) == letters_of(wanted), row["loc"]


def letters_of(text):
    return "".join(filter(str.isalnum, text.lower()))


def check_site(language, shown, folder):
    slfcorpus.export(language, folder, "html")
    for text in language.txt.simple():
        whole = folder / language.id / f"text-{text.id}.0.html"
        page = whole if whole.exists() else whole.with_name(f"text-{text.id}.html")
        for article in lxml.html.parse(str(page)).iterfind(".//article"):
            row = shown[f"{text.id}.{article.get('id')[1:]}"]
            first = article.xpath("string(.//p[@class='translation']/text()[1])")
            assert squeezed(unescape(first)) == squeezed(unescape(row["translation"] or ""))
            columns = [c for c in article.find_class("word") if c.find_class("morphs")]
            for word, column in zip(row["words"] if columns else (), columns, strict=True):
                cells = [each.text_content() for each in column.xpath(".//span[@class='g']/bdi")]
                own = column.xpath("string(./div[starts-with(@class, 'g')])")
                by_morph = [morph["gloss"] or "??" for morph in word["morphemes"] or ()]
                if word["gloss"]:
                    assert word["gloss"] in (own, *cells[:1]) or cells == by_morph != [], row["loc"]


def check_agreement(slf, corpus, folder):
    for language in corpus.values():
        if not language.txt.simple():
            continue
        shown, out = printed(slf, language), folder / language.id
        with corpus.reading():
            check_table(slf, language, shown)
            check_counts(language, shown, check_tokens(language, shown))
            check_searches(language, shown)
        check_exports(language, shown, out)
        check_scription(language, shown, out / "scription")
        check_paper(language, shown, out / "paper")
        check_site(language, shown, out / "site")


def generated(draw):
    """A lexicon and sentences, and for each word the morphs and the gloss line it must have."""
    entries, known = [], {}

    def add(name, morphs, line, **keys):
        keys = {"of": name.partition(".")[0], **keys} if "." in name else keys
        entries.append(
            "".join(f"{k.replace('_', '-')}\t{v}\n" for k, v in {"id": name, **keys}.items())
        )
        known[name] = morphs, line

    for name in ["ka", "ka.1", "mi", "mi.1", "to", "su", "ne", "lo", "ri"]:
        gloss = draw.choice(["go", "dog", "PL", "3.SG", "see", "PST"])
        keys = draw.choice([{"g": gloss}, {"g_en": gloss}, {"g_es": "ir", "g_en": gloss}])
        add(name, [name[:2]], gloss, **keys, c=draw.choice("NV"))
    add("ko", ["ko"], "ADD", g="ADD", ty="enclitic")
    add("pe", ["pe"], None, c="N")
    add("mii", ["mii"], known["mi"][1], cf="mi")
    for number in range(12):
        usable = [name for name in known if name != "ko" and len(known[name][0]) < 4]
        parts = draw.sample(usable, 2) + draw.choice([[], [], ["ko"]])
        morphs = [morph for part in parts for morph in known[part][0]]
        lines = [known[part][1] or "-".join(["??"] * len(known[part][0])) for part in parts]
        line = "-".join(lines[:2]) + "".join(f"={each}" for each in lines[2:])
        add(
            f"w{'abcdefghijkl'[number]}",
            morphs,
            line if line.strip("?-") else None,
            pp=" ".join(parts),
        )
    add("zo", [], "whole", g="whole", mb="none")
    known["nu"] = [], None
    sentences = []
    for number in range(12):
        names = draw.choices([*known, ","], k=draw.randint(1, 6))
        names += [draw.choice(list(known))]
        rows, words, bare = defaultdict(lambda names=names: ["_"] * len(names)), [], []
        for i, name in enumerate(names):
            if name == ",":
                continue
            morphs, line = known[name]
            kind = draw.choice(["plain"] * 5 + ["ug", "guess", "unpaired", "own"])
            if kind in ("ug", "guess", "unpaired"):
                morphs, line = [], None
                bare.append(str(i + 1))
            if kind == "guess":
                rows["guess"][i], morphs = "to", None
            elif kind == "unpaired":
                rows["w.m"][i], rows["w.g"][i] = "ka-xi~xi", "run-ITER"
                morphs, line = ["ka", "xi", "xi"], "run-ITER"
            elif kind == "own" and len(morphs) == 1:
                rows["wa.g"][i] = "today"
                line = line or "today"
            words.append((morphs, line))
        translations = draw.choice(
            [{"g": "A"}, {"g-es": "B", "g-en": "A"}, {"g-en": "A", "g-en#2": "B"}, {"g-fr": "A"}]
        )
        lines = {"w": " ".join(names), **{k: f"{v} {number}" for k, v in translations.items()}}
        lines |= {"ug": f"{' '.join(bare)} / {len(names)}"} if bare else {}
        lines |= {key: " ".join(cells) for key, cells in rows.items()}
        sentences.append(("".join(f"{k}\t{v}\n" for k, v in lines.items()), f"A {number}", words))
    return "\n".join(entries), sentences


@pytest.mark.parametrize("seed", range(12))
def test_on_a_generated_corpus(slf, tmp_path, seed):
    lexicon, sentences = generated(random.Random(seed))
    corpus = Corpus.init(tmp_path / "c", "qaa")
    (corpus.path / "qaa/lexicon").write_text(lexicon)
    (corpus.path / "qaa/txt").mkdir()
    (corpus.path / "qaa/txt/1").write_text("\n".join(block for block, _, _ in sentences))
    shown = [
        (
            row["translation"],
            [
                (w["morphemes"] and [m["form"] for m in w["morphemes"]], w["gloss"])
                for w in row["words"]
            ],
        )
        for row in printed(slf, corpus["qaa"]).values()
    ]
    assert shown == [(translation, words) for _, translation, words in sentences]
    check_agreement(slf, corpus, tmp_path / "out")


def test_on_the_sample(slf, sample, tmp_path):
    check_agreement(slf, Corpus(sample), tmp_path / "out")


SIGMORPHON = {"codes": {"txn": "t", "gl": "g", "tln": "l", "pos": "p"}}
REAL = {
    **{f"flextext/{name}": {} for name in ("apalai", "kalamang", "tuwari", "cofan")},
    **{f"toolbox/{name}": {} for name in ("kakabe", "poio", "pemon")},
    **{f"eaf/{name}": {} for name in ("cofan", "turkish", "arapaho")},
    **{f"scription/{name}": {} for name in ("nuuchahnulth", "old-latin", "samples/[A-Z]*.txt")},
    "scription/samples/five-lines-no-codes.txt": {"schema": "trs,m,gl,wlt,tln"},
    "dlx/nuuchahnulth": {},
    "cldf/qiang": {},
    "sigmorphon/uspanteko.txt": SIGMORPHON,
    "sigmorphon/tsez.txt": SIGMORPHON,
    "nena/alpha": {},
    "flextext/kalamang dictionaries/kalamang": {"lang": "kgv"},
    "flextext/apalai lift/*apalai*": {"lang": "apy"},
}


def shorten(language):
    """Keep two texts of 250 sentences, and of the analysed words only theirs."""
    with language.corpus.transaction():
        for text in language.txt.simple()[2:]:
            del language.txt[text.id]
        for text in language.txt.simple():
            del language.store.edit(text.item, Sentences)[250:]
        used = {token.stored for sentence in language.sentences() for token in sentence}
        table = language.store.edit(language.lexicon.item, parse_lexicon)
        for name in [name for name, block in table.items() if block.get("mb") and name not in used]:
            del table[name]


@pytest.mark.parametrize("patterns", REAL)
def test_on_other_peoples_files(slf, real, tmp_path, patterns):
    files = [file for pattern in patterns.split() for file in sorted(real.glob(pattern))]
    slfcorpus.import_files(tmp_path / "c", files, **REAL[patterns])
    corpus = Corpus(tmp_path / "c")
    for language in corpus.values() if MOST_SEARCHES else ():
        shorten(language)
    check_agreement(slf, corpus, tmp_path / "out")
