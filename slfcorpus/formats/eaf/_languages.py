"""The languages that texts are commonly translated into, known by name or by their small words."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

# Each tag, its other codes, and its names as they are once they have been reduced to ASCII.
_NAMES = {
    "en eng": "english ingles anglais anglaise englisch angliyskiy inggris engels inglese",
    "es spa esp": "spanish espanol espanola castellano espagnol espanhol spanisch ispanskiy",
    "fr fra fre": "french francais francaise frances franzosisch frantsuzskiy",
    "pt por port": "portuguese portugues portuguesa portugais portugiesisch",
    "de deu ger": "german deutsch deutsche aleman allemand alemao nemetskiy",
    "ru rus": "russian russkiy russkom russisch russe ruso",
    "id ind indo": "indonesian indonesia indonesisch",
    "zh zho cmn": "chinese mandarin chinesisch chinois",
    "nl nld": "dutch nederlands",
    "it ita": "italian italiano",
    "ar ara": "arabic arabe",
    "sw swh swa": "swahili kiswahili",
    "tpi": "pisin tokpisin",
    "bi bis": "bislama",
    "ja jpn": "japanese",
    "hi hin": "hindi",
    "ne nep": "nepali",
    "ms msa": "malay melayu",
    "fi fin": "finnish suomi",
    "sv swe": "swedish svenska",
    "no nor nob": "norwegian norsk",
    "hu hun": "hungarian magyar",
    "pl pol": "polish polski",
    "tr tur": "turkish turkce",
    "fa fas": "persian farsi",
    "he heb": "hebrew",
    "am amh": "amharic",
    "ha hau": "hausa",
    "th tha": "thai",
    "vi vie": "vietnamese",
    "ko kor": "korean",
    "tl tgl": "tagalog filipino",
    "ur urd": "urdu",
    "bn": "bengali bangla",
    "my mya": "burmese",
}
_BY_NAME = {name: codes.split()[0] for codes, names in _NAMES.items() for name in names.split()}
_BY_CODE = {code: codes.split()[0] for codes in _NAMES for code in codes.split()}
# In a tier's name, these mean something else more often than a language.
_NO_CODES = "id it ar bi hi ne ms msa no nor he am ha th vi tl tr pl fa my ko ur"
# These are words too, as in `frase en Español` and `notas de campo`.
_ALSO_WORDS = ("en", "de", "es", "por", "fra", "bis", "port")

_SMALL_WORDS = {
    "en": "the and of that this with you they she he was were is are what there it his her to for"
    " have not then we when my from a in on at had said",
    "es": "el los las la del que y en un una es por con para se su lo pero está cuando yo muy ya"
    " así de dijo entonces",
    "pt": "os do da dos das que em um uma é não com para ele ela eu você foi mas quando está muito"
    " então de aí",
    "fr": "le les la des du que et un une est il elle ils je dans pas pour qui sur avec au nous de"
    " ce vous",
    "de": "der die das und ist ein eine nicht ich sie er mit den dem zu auf hat war wir dann auch",
    "nl": "het een van en is niet ik hij zij dat met op voor zijn naar de",
    "it": "il che di non una per con gli della è sono la un del nel",
    "ru": "и в не на что он она они я с это как к из по был была мы у его потом там вот а",
    "id": "yang dan itu ini di ke dari tidak saya dia ada dengan mereka untuk sudah akan lalu kami",
    "tpi": "long bilong em ol na i mi yu wanpela dispela bai olsem",
}
_VOCABULARIES = {tag: set(words.split()) for tag, words in _SMALL_WORDS.items()}
# The languages that a word for "gloss" or "translation" is in.
_NATIVE = {
    r"glosas?": ("es", "pt"),
    r"traduccion": ("es",),
    r"traducao": ("pt",),
    r"gloses?|traduction": ("fr",),
    r"glossen?|u?e?bersetzung": ("de",),
    r"perevod|gloss[ay]": ("ru",),
    r"terjemahan|arti|glos": ("id",),
    # Toolbox's markers for the national language
    r"[gf]n": tuple(tag for tag in _BY_CODE.values() if tag != "en"),
}


def written_in(values: Sequence[str]) -> list[str]:
    """Return the languages that running text may be in: one if that is clear, or none."""
    text = " ".join(values).lower()
    if len(re.findall("[\u4e00-\u9fff]", text)) > len(text) / 4:
        return ["ja" if re.search("[\u3041-\u3096]", text) else "zh"]
    words = Counter(re.findall(r"[^\W\d_]+(?:['’-][^\W\d_]+)*", text))
    total, scores = words.total(), {}
    for tag, vocabulary in _VOCABULARIES.items():
        found = [words[word] for word in vocabulary if word in words]
        # Any language may share a frequent word or two with one of these.
        if len(found) >= min(2 + total // 25, 7) and sum(found) > total * 0.15:
            scores[tag] = sum(found)
    return [tag for tag, score in scores.items() if score > max(scores.values()) * 0.8]


def named_in(words: Sequence[str], content: Collection[str]) -> str:
    """Return the language that a tier's name gives. Its `content` may overrule a code."""
    if named := [_BY_NAME[word] for word in words if word in _BY_NAME]:
        return next((tag for tag in named if tag in content), named[0])
    for place, word in enumerate(words):
        tag = _BY_CODE.get(word, "")
        if tag in content:
            return tag
        is_word = word in _ALSO_WORDS and 0 < place < len(words) - 1
        is_contradicted = bool(content) and (word in _ALSO_WORDS or len(word) == 2)
        if tag and not (is_word or is_contradicted or word in _NO_CODES.split()):
            return tag
    return ""


def of_name(label: str, candidates: Collection[str]) -> str:
    """Return the one of the `candidates` that a name like `Glosa` is itself in, if any."""
    fitting = {
        tag
        for pattern, tags in _NATIVE.items()
        if any(re.fullmatch(pattern, word) for word in label.lower().split("_"))
        for tag in candidates
        if _BY_CODE.get(tag, tag) in tags
    }
    return fitting.pop() if len(fitting) == 1 else ""
