"""What the names of a tier and of its type suggest. Structure and content overrule them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from slfcorpus.formats.eaf import _languages, evidence
from slfcorpus.formats.eaf.roles import KEPT
from slfcorpus.formats.eaf.tiers import Tier
from slfcorpus.interlinear.model import JUDGEMENT

# Where a name has words of several roles, as `word gloss` does, the earlier role counts.
_WORDS = {
    "n": r"notes?|notas?|notiz\w*|comm?ent\w*|komm?entar\w*|rem(ar[kq]\w*)?|anmerkung\w*|obs"
    r"|observa\w+|primechan\w+|zametk\w+|catatan|keterangan|nt|nq|cmt|com|n",
    # These say something about another tier, as `Translation status` does.
    KEPT + " ": r"status|dates?|datum|fecha|translators?|transcribers?|traduct(o|eu)r|tradutor",
    "lit": r"lit|litt?eral\w*|wortlich\w*|bukval\w+|doslovn\w+|harfiah|lt",
    "tln": r"free|libre|livre|freie?|bebas|ft[a-z]?|fte?ng|tln|f[ent]?|tf",
    "pos": r"pos|ps|msa|cat|categor\w+|wortart|postag|upos|rx|p",
    "gl": r"(i?d)?gloss?(es?|as?|en|ing|y|ierung|irovanie)?|gls?|g[enr]?",
    "tln ": r"transla\w+|transl|tradu\w+|trad|u?e?bersetzung\w*|vertaling|perevod\w*|terjemahan"
    r"|tl",
    "phon": r"phon|phones?|phonetics?|phonemes?|phonetique|phonetisch\w*"
    r"|foneti[cks]\w*|fonemas?|ipa|ph",
    "ref": r"ref|reference|segnum|id|num|number",
    "ti": r"title|titel|titre|titulo|judul|zagolovok|nazvanie",
    "par": r"paragraphs?|par",
    "m": r"mor(ph|f)(s|em\w*|ology)?|mb|m",
    "w": r"words?|wort|worter|mots?|palab?v?ras?|tokens?|slov[ao]|kata|ort|wd|w",
    "txn": r"transcri\w+|transkri\w+|orth\w*|ortogra\w+|te[xk]s?t[eo]?|utt\w*|speech|spch"
    r"|sentences?|enunciados?|enonces?|a?e?usserung\w*|rasshifrovka|tuturan|txt|txn|trs|tx|t",
    KEPT: r"gest\w+|gaze|noise|events?|actions?|topics?|graid|refind|isnref|algn|lemma\w*"
    r"|[ck]onte[xk]s?t\w*|stimul\w+|mouth\w*|syll?ab\w+|silabas?|silben?",
}
_PATTERNS = [(code.strip(), re.compile(words)) for code, words in _WORDS.items()]
_CATEGORIES = "part speech, word class, clase palabra, classe palavra, partie discours, chast rechi"
_CATEGORIES += ", kelas kata"
_SPEAKER = re.compile(
    r"sp|spk|speakers?|(elan)?participante?s?|hablante|falante|locut(eu|o)r|sprecher\w*"
    r"|govoryashch\w+|penutur|pembicara"
)
_JUDGEMENT = re.compile(r"(?i)ju[dg]+e?ment|grammatical|acceptab")
_TRANSCRIPTION = re.compile(r"transcri|transkri|orth|ortogra|tx|trs")

# FieldWorks names a tier by speaker, level, item and writing system: `A_morph-gls-en`.
_FIELDWORKS = re.compile(
    r"(?:(?P<speaker>.*)_)?(?P<level>interlinear-text|[A-Za-z]+)-(?P<item>txt|gls|lit|note|segnum"
    r"|pos|msa|cf|hn|type|variantTypes|title-abbreviation|title|source|comment|description)"
    r"(?:-(?P<lang>[a-z]{2,3}(?:[-_].+)?)|-.+)?"
)
_ITEMS = {"txt": "txn", "gls": "tln", "lit": "lit", "note": "n", "comment": "n", "segnum": "ref"}
_ITEMS |= {"pos": "pos", "msa": "pos", "type": "ty", "title": "ti"}
_UNITS = {"word": "w", "morph": "m"}
_LEVELS = ("interlinear-text", "paragraph", "phrase")


class Hint(NamedTuple):
    """What a tier's name suggests: a role's `code`, a language and a speaker.

    `label` is the name without its speaker, usable as a key. `level` is the FieldWorks level, such
    as `phrase`. `is_typed` says that the code comes from the tier's type, which counts for less.
    """

    code: str
    lang: str
    label: str
    speaker: str
    level: str
    is_typed: bool = False


def hint(tier: Tier, others: Sequence[Tier] = ()) -> Hint:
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
    name, speaker = tier.common_name or without_speaker(tier), tier.name.partition("@")[2]
    if _JUDGEMENT.search(name) and tier.values and not "".join(tier.values).strip("*?#% "):
        return Hint(KEPT, "", JUDGEMENT, speaker.strip(), level)
    words = _words(name, tier)
    code = _code(words)
    language = _language(name, tier, others)
    if not code and any(map(_SPEAKER.fullmatch, words)) and _lists_speakers(tier):
        code = "sp"
    is_typed = not code
    # A type that the tier above has too, or one named for a whole level, says nothing of this tier.
    if not code and not tier.type.endswith("-item"):
        code = (
            "" if tier.parent and tier.parent.type == tier.type else _code(_words(tier.type, tier))
        )
        code = "" if code == "txn" and tier.parent else code
        code = "" if language and code in ("pos", "m") and evidence.is_prose(tier) else code
    # `English text` may be a translation.
    if code == "txn" and language in tier.languages and not any(map(_TRANSCRIPTION.match, words)):
        code = ""
    lang = tier.lang if tier.lang not in ("", "und") else language
    label = _label(name) or _label(tier.type) or "tier"
    return Hint(_borne_out(code, tier, is_typed), lang, label, speaker.strip(), level, is_typed)


def _language(name: str, tier: Tier, others: Sequence[Tier]) -> str:
    """Return the language that a name gives, but not by a word that only resembles one.

    Such are `tür`, which is no code, and the `Ara` of `Ara_translation` under or beside `Ara`.
    """
    root = tier
    while root.parent:
        root = root.parent
    # Beside `Spanish gloss`, a bare `Spanish` may be the translation.
    words = _words(name, tier)
    spoken = ("txn", "") if _code(words) == "tln" else ("txn",)
    owners = [t for t in others if not t.parent and t is not tier]
    owners = [t for t in owners if _code(_words(t.name, t)) in spoken and not t.languages]
    if root is not tier and _code(_words(root.name, root)) not in ("tln", "gl"):
        owners.append(root)
    borrowed = {
        word
        for each in owners
        for word in _words(each.name, tier)
        # In `ref-en` it is a code, and in `Ara_ref` a name.
        if word not in each.name or not _code(_words(each.name, each))
    }
    short = (word for word in re.findall(r"[^\W\d_]+", name) if len(word) <= 3)
    # Only Latin letters lose their accents; `рус` stands for Russian.
    borrowed.update(
        _ascii(w).lower() for w in short if re.search("[a-zA-Z]", w) and not w.isascii()
    )
    language = _languages.named_in(words, tier.languages)
    if language in tier.languages:
        return language
    return _languages.named_in([word for word in words if word not in borrowed], tier.languages)


def without_speaker(tier: Tier) -> str:
    name = tier.name.partition("@")[0]
    if not tier.participant:
        return name
    return re.sub(rf"(?<![^\W_]){re.escape(tier.participant)}(?![^\W_])", "", name)


def _lists_speakers(tier: Tier) -> bool:
    """Return whether a tier says who speaks. `Speaker 1` has what one of them said."""
    if tier.parent:
        return evidence.has_names(tier) or _SPEAKER.fullmatch(tier.name.lower()) is not None
    is_own = tier.children or tier.participant or re.search(r"[0-9]|\b[A-Z]\b", tier.name)
    return not is_own and evidence.has_names(tier) and evidence.recurs(tier)


def _borne_out(code: str, tier: Tier, is_typed: bool) -> str:
    """Return the code that a name gives, unless the tier's values are plainly something else."""
    # `MOT` is a mother as often as it is a word.
    if code == "w" and evidence.is_prose(tier):
        return ""
    is_weak = code == "pos" or (is_typed and code in ("m", "phon"))
    if is_weak and evidence.is_prose(tier) and tier.languages and not evidence.has_glosses(tier):
        return ""
    if code == "pos" and evidence.has_meanings(tier) and not _is_beside_glosses(tier):
        return "gl"
    return code


def _is_beside_glosses(tier: Tier) -> bool:
    others = tier.parent.walk() if tier.parent else ()
    return any(t.values and _code(_words(without_speaker(t), t)) == "gl" for t in others)


def is_role(word: str) -> bool:
    return len(word) > 1 and bool(_code([_ascii(word).lower()]))


def _ascii(name: str) -> str:
    from anyascii import anyascii

    return anyascii(name)


def _label(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9]+", "_", _ascii(name)).strip("_")


def _words(name: str, tier: Tier) -> list[str]:
    """The words of a name in lower case, without what may be a speaker's initials."""
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", _ascii(name).replace("'", ""))
    words = [word for word in words if word != "lt" or len(words) == 1]
    # `T5` under `T4` is only numbered.
    is_numbered = tier.parent and re.fullmatch(r"(\w)\d+ \1\d+", f"{name} {tier.parent.name}")
    if len(words) == 1 and tier.parent and not is_numbered:
        return [words[0].lower()]
    return [
        w.lower() for w in words if len(w) > 2 or (len(w) == 2 and (w.islower() or tier.parent))
    ]


def _code(words: Sequence[str]) -> str:
    if any(set(each.split()) <= set(words) for each in _CATEGORIES.split(",")):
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
