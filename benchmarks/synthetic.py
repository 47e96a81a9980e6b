"""A seeded synthetic corpus with one language, `xxx`.

Forms are Zipf-Mandelbrot draws from an open vocabulary, so the number of types follows Heaps' law:
about 100,000 at a million tokens.
"""

import random
import re
from collections import Counter
from collections.abc import Iterable
from functools import cache
from itertools import accumulate
from pathlib import Path

Block = list[tuple[str, str]]

ALPHA, SHIFT = 1.42, 75.0
CONSONANTS = "b ch d g j k m n p s sh t w y z zh"
VOWELS = "a aa e i ii o oo"
SYLLABLES = [consonant + vowel for consonant in CONSONANTS.split() for vowel in VOWELS.split()]
SUFFIXES = ["", "n", "g", "d", "m", "k", "'", "ng"]
COMMON_ENGLISH = (
    "the and to a of he she it was in that they his her i you said is then there with for on at "
    "not when went had so we man woman water dog house river fish child bear canoe fire tree old "
    "small walk see eat come give make night winter lake mother"
)
ONSETS = "b br c cl d f fl g gr h l m n p pr r s st t tr v w"
ENDINGS = "t n ck ll nd r st ted ring ns"


def write_corpus(folder: Path, tokens: int, seed: int = 1) -> Counter[str]:
    """Write a corpus without an index, and return the count of each form."""
    rng = random.Random(seed)
    language = folder / "xxx"
    (language / "txt").mkdir(parents=True)
    (folder / "roms").mkdir()
    english = _english_vocabulary(rng)
    weights = list(accumulate(1 / (rank + 2) ** 1.05 for rank in range(len(english))))
    counts = Counter[str]()
    toc: list[Block] = []
    while tokens:
        sentences = []
        for _ in range(rng.randint(100, 300)):
            length = min(tokens, rng.randint(3, 17))
            if not length:
                break
            tokens -= length
            words = [_draw_form(rng) for _ in range(length)]
            counts.update(words)
            gloss = rng.choices(english, cum_weights=weights, k=length + rng.randint(0, 4))
            sentences.append([("w", " ".join(words)), ("g", " ".join(gloss))])
        text = str(len(toc) + 1)
        _write(language / "txt" / text, sentences)
        toc.append([("id", text), ("ty", "text"), ("ti", f"Text {text}")])
    _write(language / "lexicon", _lexicon(rng, counts, english))
    _write(language / "toc", toc)
    _write(folder / "langs", [[("id", "xxx"), ("name", "Synthetic")]])
    return counts


def write_scription(corpus: Path, folder: Path) -> None:
    """The same texts as sources to import, with a gloss for every morph."""
    folder.mkdir()
    for text in (corpus / "xxx" / "txt").iterdir():
        utterances = [
            f"\\m {words}\n\\gl {words.upper()}\n\\tln {translation}\n"
            for words, translation in re.findall(r"w\t(.*)\ng\t(.*)", text.read_text())
        ]
        (folder / f"{text.name}.txt").write_text("\n".join(utterances))


def _draw_form(rng: random.Random) -> str:
    return _form(int(SHIFT * ((1 - rng.random()) ** (-1 / (ALPHA - 1)) - 1)))


@cache
def _form(rank: int) -> str:
    """Spell a rank as syllables plus affixes; commoner forms are shorter."""
    rest, suffix = divmod(rank, len(SUFFIXES))
    syllables, rest, previous = [], rest + 1, 0
    while rest:
        rest, digit = divmod(rest - 1, len(SYLLABLES))
        previous = (digit * 37 + previous) % len(SYLLABLES)
        syllables.append(SYLLABLES[previous])
    prefix = "" if rank < 200 else ("ni", "gi-", "o", "gaa-", "wii-")[rank % 5]
    return prefix + "".join(syllables) + SUFFIXES[suffix]


def _english_vocabulary(rng: random.Random, size: int = 20_000) -> list[str]:
    words = dict.fromkeys(COMMON_ENGLISH.split())
    onsets, endings = ONSETS.split(), ENDINGS.split()
    while len(words) < size:
        stem = "".join(rng.choice(onsets) + rng.choice("aeiou") for _ in range(rng.randint(1, 2)))
        words[stem + rng.choice(endings)] = None
    return list(words)


def _lexicon(rng: random.Random, counts: Counter[str], english: list[str]) -> list[Block]:
    """Entries for the commoner forms, a few of them variants or made of parts."""
    entries: list[Block] = []
    canonical: list[str] = []
    for form, _ in counts.most_common(len(counts) * 3 // 10):
        roll = rng.random()
        if roll < 0.03 and canonical:
            entries.append([("id", form), ("cf", rng.choice(canonical))])
            continue
        entry = [("id", form), ("g", " ".join(rng.choices(english, k=rng.randint(1, 2))))]
        if roll > 0.9 and len(canonical) > 1:
            entry.append(("pp", " ".join(rng.sample(canonical, 2))))
        entries.append(entry)
        canonical.append(form)
    return entries


def _write(path: Path, blocks: Iterable[Block]) -> None:
    text = "\n".join("".join(f"{key}\t{value}\n" for key, value in block) for block in blocks)
    path.write_text(text, encoding="ascii", newline="\n")
