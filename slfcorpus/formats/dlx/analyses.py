"""A word's `analysis` and `gloss`, which mostly repeat what its morphs say."""

import re

from slfcorpus.interlinear import leipzig
from slfcorpus.interlinear.model import GLOSS, TRANSCRIPTION, Morph, Word


def _tags(word: Word, type: str) -> list[str]:
    items = (item for morph in word.morphs for item in morph.items.of_type(type))
    return list(dict.fromkeys(item.lang for item in items))


def implied_analyses(word: Word, orthography: str) -> dict[str, str]:
    """Return the segmented word by orthography: its own, and each that all its morphs have."""
    spellings = {orthography: [morph.form for morph in word.morphs]}
    for tag in _tags(word, TRANSCRIPTION):
        spellings.setdefault(tag, [m.items.get(TRANSCRIPTION, tag) or "" for m in word.morphs])
    return {
        tag: leipzig.segmented(word, forms) or ""
        for tag, forms in spellings.items()
        # Joining morphs that bring their own marks would double them, as in `dog--s`.
        if forms
        and all(form and form == (form.strip(leipzig.BOUNDARIES) or form) for form in forms)
    }


def implied_glosses(word: Word) -> dict[str, str]:
    glosses = {tag: leipzig.annotated(word, GLOSS, tag) for tag in _tags(word, GLOSS)}
    return {tag: gloss for tag, gloss in glosses.items() if gloss}


def spoken_order(morphs: list[Morph], analysis: str | None, glosses: dict[str, str]) -> list[int]:
    """Return the morphs' indexes in spoken order. Some tools list a discontinuous one last."""
    forms = [morph.form for morph in morphs]
    if analysis and any(leipzig.GAP in form for form in forms):
        for gloss in glosses.values():
            found = leipzig.analyse(analysis, gloss, True)
            if found and sorted(found.forms) == sorted(forms):
                places = list(range(len(forms)))
                return [places.pop([forms[p] for p in places].index(f)) for f in found.forms]
    return list(range(len(forms)))


def _regrouped(morphs: list[Morph], analysis: str) -> str | None:
    """Return the layout that matches each piece of `analysis` to a morph, or None if none does."""
    pieces = [morph.form.split(leipzig.GAP) for morph in morphs]
    layout = ""
    for index, chunk in enumerate(re.split(f"([{leipzig.BOUNDARIES}]+)", analysis)):
        if index % 2 or not chunk:
            layout += chunk
            continue
        owner = next((n for n, rest in enumerate(pieces) if rest[:1] == [chunk]), None)
        if owner is None:
            return None
        del pieces[owner][0]
        layout += str(owner + 1)
    return None if any(pieces) else layout


def find_layout(morphs: list[Morph], analysis: str | None, glosses: dict[str, str]) -> str:
    """Return how the morphs join, from the boundary marks in the analysis or else in a gloss."""
    forms = tuple(morph.form for morph in morphs)
    if analysis is not None:
        for gloss in (*glosses.values(), None):
            for discontinuous in (False, True):
                found = leipzig.analyse(analysis, gloss, discontinuous)
                if found and found.forms == forms:
                    return found.layout
        if layout := _regrouped(morphs, analysis):
            return layout
    else:
        for gloss in glosses.values():
            found = leipzig.analyse(gloss)
            if found and len(found.forms) == len(forms) and "<" not in gloss:
                return found.layout
    return leipzig.hyphenated(len(morphs))


def implied_morphs(
    analyses: dict[str, str], orthography: str, glosses: dict[str, str]
) -> list[Morph]:
    """Return the morphs of a word that lists none, by splitting its analysis and glosses.

    The list is empty if the glosses do not pair with the analysis.
    """
    analysis = analyses.get(orthography)
    segmented = leipzig.analyse(analysis) if analysis else None
    # A lone `~` holds the place of a word that was not analysed.
    if not analysis or not segmented or not analysis.strip(leipzig.BOUNDARIES):
        return []
    morphs = segmented.morphs()
    for tag, gloss in glosses.items():
        paired = leipzig.analyse(analysis, gloss) if gloss else None
        for morph, value in zip(morphs, paired.glosses if paired else (), strict=False):
            morph.items.add(GLOSS, value, tag)
    if any(glosses.values()) and not morphs[0].items:
        return []
    for tag, spelling in analyses.items():
        other = leipzig.analyse(spelling) if spelling and tag != orthography else None
        if other and len(other.forms) == len(morphs):
            for morph, form in zip(morphs, other.forms, strict=True):
                morph.items.add(TRANSCRIPTION, form, tag)
    return morphs
