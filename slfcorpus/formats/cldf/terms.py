"""What the columns of a CLDF table mean, and the items that they become."""

import re

from slfcorpus.formats.papers import JUDGEMENT
from slfcorpus.interlinear import model

TERMS = "http://cldf.clld.org/v1.0/terms.rdf#"
EXAMPLES, LANGUAGES, TEXTS = "ExampleTable", "LanguageTable", "ContributionTable"

# A column's role is its property in the CLDF ontology, or one of these, for which it has none.
TEXT_ID, START, END, EXACT = "text", "start", "end", "exact"
WORD_GLOSS, WORD_CATEGORY = "wordGloss", "wordPartOfSpeech"
LETTERS, MARKS = "letters", "marks"
# An export gives this as the `dc:identifier` of a column that holds an item, with the item's key.
ITEM = "slf:"

# Items of a text
LANGUAGE_ITEM, DATASET_ITEM = "cldf.language", "cldf.dataset"

# The names that a role goes by where the metadata does not say. An export uses the first.
NAMES = {
    "id": ["ID"],
    "languageReference": ["Language_ID"],
    "primaryText": ["Primary_Text", "Primary"],
    "analyzedWord": ["Analyzed_Word", "Analysed_Word", "Analyzed"],
    "gloss": ["Gloss"],
    "translatedText": ["Translated_Text", "Translation"],
    "metaLanguageReference": ["Meta_Language_ID"],
    "lgrConformance": ["LGR_Conformance"],
    "grammaticalityJudgement": ["Grammaticality_Judgement"],
    "comment": ["Comment"],
    "source": ["Source"],
    "position": ["Position"],
    "exampleReference": ["Example_ID"],
    "contributionReference": ["Contribution_ID"],
    "partOfSpeech": ["Part_Of_Speech", "POS"],
    "name": ["Name", "Title"],
    "contributor": ["Contributor", "Author"],
    "glottocode": ["Glottocode"],
    "iso639P3code": ["ISO639P3code"],
    "macroarea": ["Macroarea"],
    "latitude": ["Latitude"],
    "longitude": ["Longitude"],
    "speaker": ["Speaker", "Speaker_ID"],
    TEXT_ID: ["Text_ID", "File_ID"],
    START: ["Start", "Time_Start", "Start_Time"],
    END: ["End", "Time_End", "End_Time"],
    WORD_GLOSS: ["Word_Gloss"],
    WORD_CATEGORY: ["Word_Part_Of_Speech", "Word_POS"],
    EXACT: ["Exact_Words"],
    LETTERS: ["SLF_Letters"],
    MARKS: ["SLF_Punctuation"],
}
# The roles that `--code` can give to a column.
CODES = {
    "txn": "primaryText",
    "m": "analyzedWord",
    "gl": "gloss",
    "pos": "partOfSpeech",
    "tln": "translatedText",
    "n": "comment",
    "sp": "speaker",
    "ref": "id",
    "text": TEXT_ID,
    "lang": "languageReference",
    "judgement": "grammaticalityJudgement",
    "start": START,
    "end": END,
}
# Those that may be given a language, as in `tln-ru`, and the types of their items.
CODES_WITH_LANGUAGE = {"tln": model.GLOSS, "n": model.NOTE}
# Lists with a value for each analysed word, and the type of item that each gives.
TIERS = {
    "gloss": model.GLOSS,
    "partOfSpeech": model.CATEGORY,
    WORD_GLOSS: model.GLOSS,
    WORD_CATEGORY: model.CATEGORY,
}
PHRASE_ITEMS = {
    "id": model.REFERENCE,
    "comment": model.NOTE,
    "source": model.CITATION,
    "speaker": model.SPEAKER,
    "grammaticalityJudgement": JUDGEMENT,
}
TEXT_ITEMS = {
    "id": model.REFERENCE,
    "name": model.TITLE,
    "contributor": model.AUTHOR,
    "comment": model.NOTE,
}


def folded(name: str) -> str:
    """Return a column's name without case, spaces, `_` or `-`, for comparing names."""
    return re.sub(r"[\s_-]+", "", name).casefold()
