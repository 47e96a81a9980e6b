"""What a token means: the answer that display, search, counts and exports all share."""

from dataclasses import dataclass, field

from slfcorpus.corpus.forms import Form
from slfcorpus.interlinear import leipzig
from slfcorpus.interlinear.model import CATEGORY, GLOSS, Item, Items


@dataclass(frozen=True, slots=True, repr=False)
class Analysis:
    """What the corpus says of one word, or of one morph of a word.

    Attributes:
        sense: The form with its sense number, if it has one: `crane.1`.
        canonical: The form that this one is a variant of, or else the form itself.
        entry: The ID of the entry that gives the meaning; a variant's is its canonical form's.
        items: Its own annotation as `(type, value, lang)`, with glosses as `g`, categories as `c`.
        morphs: Its smallest parts in order, each an `Analysis`. A word with no analysis has none.
        parts: Its parts at every depth, each before its own parts. A word of one morph has none.
        layout: How the morphs join, such as `1-2=3`. Empty means by hyphens.
        local: What is true of this occurrence alone, such as its literal translation, `lit`.
        is_punctuation: Whether the token is a punctuation mark, and so no word.
        is_unglossed: Whether its source left this occurrence without an entry.
        is_unpaired: Whether its morphs are its source's own, which its glosses did not fit.
        guess: The analysis that `slf gloss` proposed. A guess is never searched or counted.

    >>> import slfcorpus
    >>> word = slfcorpus.Corpus("sample-corpus")["swh"].sentence("1.1").analyses[0]
    >>> word.form, word.segmentation, word.gloss
    ('Mtoto', 'm-toto', 'SG-child')
    >>> [(morph.form, morph.gloss) for morph in word.morphs]
    [('m', 'SG'), ('toto', 'child')]
    """

    sense: Form
    canonical: Form
    entry: Form | None = None
    items: Items = field(default_factory=Items, hash=False)
    morphs: list["Analysis"] = field(default_factory=list, hash=False)
    parts: list["Analysis"] = field(default_factory=list, hash=False)
    layout: str = ""
    local: Items = field(default_factory=Items, hash=False)
    is_punctuation: bool = False
    is_unglossed: bool = False
    is_unpaired: bool = False
    guess: "Analysis | None" = None

    def __repr__(self) -> str:
        return f"<Analysis {' '.join(filter(None, [self.segmentation, self.gloss]))}>"

    def __str__(self) -> str:
        return self.form

    @property
    def form(self) -> str:
        """The word or morph as it is written, without a sense number."""
        return self.sense.text

    @property
    def segmentation(self) -> str:
        """The morphs with their boundaries, as in `m-toto`; the form if it has no morphs."""
        return leipzig.morph_line(self) or self.form

    @property
    def gloss(self) -> str | None:
        """What the gloss line has for it, as in `SG-child`; None if it has no gloss."""
        return leipzig.gloss_line(self)

    def gloss_in(self, lang: str) -> str | None:
        """Return what the gloss line has for it in one language, such as `es`."""
        return leipzig.gloss_line(self, GLOSS, lang)

    @property
    def word_gloss(self) -> str | None:
        """The gloss of the word as a whole, such as `children`; failing that, `gloss`."""
        return leipzig.word_gloss(self)

    @property
    def category(self) -> str | None:
        """The category of the word as a whole; failing that, those of its morphs joined."""
        return self.items.get(CATEGORY) or leipzig.gloss_line(self, CATEGORY)


def annotation(analysis: Analysis, type: str) -> list[Item]:
    """Return the items of one type that are the word's own, its occurrence's or its one morph's."""
    shared = analysis.morphs[0].items if analysis.morphs and not analysis.parts else ()
    local = (item for item in analysis.local if leipzig.has_content(item.value))
    return [item for item in (*analysis.items, *shared, *local) if item.type == type]


def labels(analysis: Analysis, type: str) -> list[str | None]:
    """Return the word's `gloss` or `category` label by label, with None for a morph without one."""
    line = analysis.gloss if type == GLOSS else analysis.category
    if line == leipzig.annotated(analysis, type):
        return [morph.items.get(type) for morph in analysis.morphs] or [None]
    unpaired = leipzig.analyse(line) if line and line != analysis.items.get(type) else None
    return list(unpaired.forms) if unpaired else [line]
