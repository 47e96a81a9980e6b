"""The headings that linguists give to the columns of their examples."""

import re

from slfcorpus.formats.cldf import terms

SENTENCE, MORPHS, GLOSS, TRANSLATION = "primaryText", "analyzedWord", "gloss", "translatedText"
JUDGEMENT, LANGUAGE = "grammaticalityJudgement", "languageReference"
HEADWORD = "headword"

# Where a sheet has several headings of one role, the earlier one here is preferred.
_NAMES = {
    SENTENCE: "sentence utterance transcription transcript text example vernacular baseline "
    "orthography orthographic original phrase surface surfaceform sourcetext objectlanguage "
    "examplesentence txn trs tx satz beispiel transkription oración frase ejemplo transcripción "
    "texto texte exemple transcrição exemplo kalimat teks предложение пример текст",
    MORPHS: "morphemes morphs morpheme morph morphemebreak morphemebreaks morphemebreakdown "
    "segmentation segmented segmentedtext morphemic morphology parse parsed analysis mb m "
    "morfemas segmentación morphèmes découpage морфемы",
    GLOSS: "gloss glosses glossing morphemegloss morphemeglosses interlinear interlineargloss gl "
    "ge glosse glossen glosa glosas glose gloses глосса глоссы",
    TRANSLATION: "translation translations freetranslation free trans transl meaning tln ft "
    "übersetzung traducción traduction tradução terjemahan перевод",
    JUDGEMENT: "judgement judgment judgements judgments grammaticality grammaticalityjudgment "
    "acceptability",
    LANGUAGE: "language lang",
    HEADWORD: "form word headword lexeme lemma lx entry",
    "id": "ref reference no nr num number # № exampleid examplenumber exampleno sentenceid",
    "partOfSpeech": "ps category partsofspeech",
    "comment": "comments note notes remark remarks nt",
    "source": "citation",
    "speaker": "consultant participant sp",
    terms.TEXT_ID: "story texttitle textname",
    terms.START: "begin begintime",
    terms.END: "",
    terms.WORD_GLOSS: "",
    terms.WORD_CATEGORY: "",
    "metaLanguageReference": "",
    terms.ITEM + "lit": "literal literaltranslation lit",
    terms.ITEM + "phon": "phonetic phonetictranscription ipa",
}
# The languages that sheets are often translated into.
_TAGS = {
    "en": "english eng inglés anglais englisch",
    "es": "spanish spa español castellano",
    "fr": "french fra français",
    "pt": "portuguese por português",
    "de": "german deu deutsch",
    "ru": "russian rus русский",
    "id": "indonesian ind indonesia",
    "zh": "chinese mandarin zho",
    "tpi": "tokpisin",
    "bi": "bislama",
    "sw": "swahili",
    "ar": "arabic",
    "hi": "hindi",
    "ne": "nepali",
    "ja": "japanese",
}
_LANGUAGES = {name: tag for tag, names in _TAGS.items() for name in names.split()}
_ROLES = {
    name: role
    for role, names in _NAMES.items()
    for name in [*map(terms.folded, terms.NAMES.get(role, [])), *names.split()]
}
_RANKS = {name: rank for rank, name in enumerate(_ROLES)}

KNOWN = frozenset([*_ROLES, *_LANGUAGES])


def _words(heading: str) -> list[str]:
    return re.findall(r"[^\W_]+|[#№]", heading.casefold())


def meaning(heading: str) -> tuple[str, str]:
    """Return the role that a heading suggests and the language that it names; either may be ''."""
    words = _words(heading)
    if role := _ROLES.get("".join(words)):
        return role, ""
    if tag := _LANGUAGES.get("".join(words)):
        return TRANSLATION, tag
    # As in `Spanish translation`, `Gloss (English)` and `translation_fr`.
    for word in words:
        tag = _LANGUAGES.get(word) or (word if word in _TAGS and word != "id" else "")
        role = _ROLES.get("".join(other for other in words if other != word), "")
        if tag and role in (TRANSLATION, GLOSS):
            return role, tag
    return "", ""


def names_a_language(heading: str) -> bool:
    return "".join(_words(heading)) in _LANGUAGES


def rank(heading: str) -> int:
    return _RANKS.get("".join(_words(heading)), len(_RANKS))
