"""What the names of a tier and of its type suggest. Structure and content overrule them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from slfcorpus.formats.eaf.evidence import is_prose
from slfcorpus.formats.eaf.roles import KEPT
from slfcorpus.formats.eaf.tiers import Tier

# Where a name has words of several roles, as `word gloss` does, the earlier role counts.
_WORDS = {
    "n": r"notes?|notas?|notiz\w*|comm?ent\w*|komm?entar\w*|rem(ar[kq]\w*)?|anmerkung\w*|obs"
    r"|observa\w+|primechan\w+|catatan|nt|nq|cmt|com|n",
    "lit": r"lit|literal\w*|lt",
    "tln": r"free|libre|livre|ft[a-z]?|fte?ng|tln|f[ent]?|tf",
    "pos": r"pos|ps|msa|cat|categor\w+|wortart|rx|p",
    "gl": r"gloss?(es?|as?|en|ing|y)?|gls?|g[enr]?",
    "tln ": r"transla\w+|transl|tradu\w+|trad|u?e?bersetzung\w*|vertaling|perevod|terjemahan|tl",
    "phon": r"phon|phones?|phonetics?|phonemes?|fonetic\w+|ipa|ph",
    "ref": r"ref|reference|segnum|id|num|number",
    "ti": r"title|titel|titre|titulo",
    "par": r"paragraphs?|par",
    "m": r"mor(ph|f)(s|em\w*|ology)?|mb|m",
    "w": r"words?|wort|worter|mots?|palab?v?ras?|tokens?|slova|kata|wd|w",
    "txn": r"transcri\w+|transkri\w+|orth\w*|ortogra\w+|te[xk]s?t[eo]?|utt\w*|speech|spch"
    r"|sentences?|txt|txn|trs|tx|t",
    KEPT: r"gest\w+|gaze|noise|events?|actions?|topics?|graid|refind|isnref|algn|lemma\w*",
}
_PATTERNS = [(code.strip(), re.compile(words)) for code, words in _WORDS.items()]
_LANGUAGES = {
    "en": "english eng en ingles anglais englisch",
    "es": "spanish espanol castellano spa esp es",
    "fr": "french francais fra fre fr",
    "pt": "portuguese portugues por pt",
    "de": "german deutsch deu ger de",
    "ru": "russian russkiy rus ru",
    "id": "indonesian indonesia ind",
    "zh": "chinese mandarin zho cmn zh",
    "nl": "dutch nederlands nld nl",
    "it": "italian italiano ita",
    "ar": "arabic ara",
    "sw": "swahili kiswahili",
    "tpi": "pisin tokpisin tpi",
    "bi": "bislama",
    "ja": "japanese jpn",
    "hi": "hindi",
    "ne": "nepali",
}
_TAGS = {word: tag for tag, words in _LANGUAGES.items() for word in words.split()}

# FieldWorks names a tier by speaker, level, item and writing system: `A_morph-gls-en`.
_FIELDWORKS = re.compile(
    r"(?:(?P<speaker>.*)_)?(?P<level>interlinear-text|[A-Za-z]+)-(?P<item>txt|gls|lit|note|segnum"
    r"|pos|msa|cf|hn|type|variantTypes|title-abbreviation|title|source|comment|description)"
    r"(?:-(?P<lang>.+))?"
)
_ITEMS = {"txt": "txn", "gls": "tln", "lit": "lit", "note": "n", "comment": "n", "segnum": "ref"}
_ITEMS |= {"pos": "pos", "msa": "pos", "type": "ty", "title": "ti"}
_UNITS = {"word": "w", "morph": "m"}
_LEVELS = ("interlinear-text", "paragraph", "phrase")


class Hint(NamedTuple):
    """What a tier's name suggests: a role's `code`, a language and a speaker.

    `label` is the name without its speaker, usable as a key. `level` is the FieldWorks level, such
    as `phrase`.
    """

    code: str
    lang: str
    label: str
    speaker: str
    level: str


def hint(tier: Tier) -> Hint:
    level = next((each for each in _LEVELS if tier.type == each), "")
    if named := _FIELDWORKS.fullmatch(tier.name):
        level, item = named["level"].lower(), named["item"]
        code = _ITEMS.get(item, KEPT)
        if item == "txt" and tier.divides:
            code = _UNITS.get(level, code)
        if item == "txt" and _code([level]) == "tln":
            code = "tln"
        speaker = (named["speaker"] or "").strip("*")
        if item == "cf":
            return Hint(code, "", "lemma", speaker, level)
        return Hint(code, named["lang"] or tier.lang, _label(item), speaker, level)
    name, _, speaker = tier.name.partition("@")
    if tier.participant:
        name = re.sub(rf"(?<![^\W_]){re.escape(tier.participant)}(?![^\W_])", "", name)
    words = _words(name, tier)
    code = _code(words)
    # A type that the tier above has too, or one named for a whole level, says nothing of this tier.
    if not code and not tier.type.endswith("-item"):
        code = (
            "" if tier.parent and tier.parent.type == tier.type else _code(_words(tier.type, tier))
        )
        code = "" if code == "txn" and tier.parent else code
    # `MOT` is a mother as often as it is a word.
    code = "" if code == "w" and is_prose(tier) else code
    lang = tier.lang if tier.lang != "und" else ""
    lang = lang or next((_TAGS[word] for word in words if word in _TAGS), "")
    return Hint(code, lang, _label(name) or _label(tier.type) or "tier", speaker.strip(), level)


def _ascii(name: str) -> str:
    from anyascii import anyascii

    return anyascii(name)


def _label(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9]+", "_", _ascii(name)).strip("_")


def _words(name: str, tier: Tier) -> list[str]:
    """The words of a name in lower case, without what may be a speaker's initials."""
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", _ascii(name).replace("'", ""))
    words = [word for word in words if word != "lt" or len(words) == 1]
    if len(words) == 1 and tier.parent:
        return [words[0].lower()]
    return [
        w.lower() for w in words if len(w) > 2 or (len(w) == 2 and (w.islower() or tier.parent))
    ]


def _code(words: Sequence[str]) -> str:
    if "speech" in words and "part" in words:
        return "pos"
    for group in ([word for word in words if len(word) > 2], words):
        for code, pattern in _PATTERNS:
            if any(map(pattern.fullmatch, group)):
                return code
    return ""


def distinctive_part(tier: Tier) -> str:
    """Return the tier's name without the words that name a role: `K` for `K-Spch`."""
    parts = re.split(r"[-_ ]+", tier.name)
    own = [part for part in parts if not (len(part) > 1 and _code(_words(part, tier)))]
    return tier.name if len(own) in (0, len(parts)) else " ".join(own).strip()
