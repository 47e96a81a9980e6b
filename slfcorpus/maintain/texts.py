"""Adding plain texts, and arranging texts in the toc."""

import re
from collections.abc import Iterator, Mapping, Sequence
from enum import StrEnum

from slfcorpus.corpus._arguments import choice
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.punctuation import Punctuation, Token
from slfcorpus.corpus.records import stored_value
from slfcorpus.corpus.sentence import SPACING, unusual_spacing, word_lines
from slfcorpus.corpus.text import Text
from slfcorpus.corpus.toc import parse_toc
from slfcorpus.errors import ArgumentError, ConflictError, FormatError, Problem, UsageError
from slfcorpus.interlinear import model
from slfcorpus.interlinear._judgements import leading_mark
from slfcorpus.interlinear._typed import for_content, tidy
from slfcorpus.interlinear.model import GLOSS, PARAGRAPH, REFERENCE
from slfcorpus.maintain._remarks import mark_remarks
from slfcorpus.store import blocks
from slfcorpus.store.names import check_new_id

# What a list in a word processor puts before a tab: a number or letter, a bullet, or a speaker
_LABEL = re.compile(
    r"(?:\(?(?P<ref>[0-9]+[a-z]?|(?:[a-z]|[ivx]+)(?=\)|\.\t.*\t))[.)]?|[•◦▪‣·∙\uf0b7\uf0a7*–—-]"
    r"|(?P<sp>[A-Z][A-Z0-9]*|[^\t:]+(?=:\t.*\t)):)\t\s*"
)
_NUMBERED = re.compile(r"(?m)^\(?(?P<ref>[0-9]{1,3}[a-z]?)[.)] +(?P<rest>\S.*)")
_FINAL = re.compile(r"[.!?。！？؟۔।॥።፧។៕။]")


class Split(StrEnum):
    """Where a sentence ends: at the end of a line, after final punctuation, or at both."""

    both = "both"
    lines = "lines"
    punctuation = "punctuation"


def add_plain_text(
    language: Language,
    content: str,
    fields: Mapping[str, str] | None = None,
    split: Split | str = Split.both,
    keystrokes: bool = False,
    file: str | None = None,
    problems: list[Problem] | None = None,
) -> Text:
    """Split `content` into sentences and tokens, add it as a new text, and return the `Text`.

    A line with a tab in it is one sentence and its translation. `fields` are the text's toc keys,
    such as `ti`. `split`, a `Split` or its name, says where sentences end. With `keystrokes`, the
    words are read through the language's romanization. `file` names the source in errors.
    Notes on how judgements and invisible characters were read are appended to `problems`.
    """
    if content.startswith(("%PDF", "{\\rtf")):
        raise FormatError("this is not plain text", file, 1, "Save it as plain text in UTF-8.")
    with language.corpus.transaction():
        punctuation = for_content(language.orthography.punctuation, content)
        if punctuation.letters != language.orthography.punctuation.letters:
            language.metadata["letters"] = " ".join(punctuation.letters)
        found = _sentences(language, content, choice(Split, split, "split"), keystrokes)
        whole = model.Text([_phrase(tokens, own) for tokens, own in found])
        if not whole.phrases:
            raise FormatError("there is no text in it", file, 1, "Save it again.")
        notes = tidy(whole, Punctuation(punctuation.letters), content, file)
        if problems is not None:
            problems += notes
        words = [word.form for phrase in whole.phrases for word in phrase.words]
        stored, sentences = iter(language.spell(words, keystrokes=False)), []
        for phrase in whole.phrases:
            block = word_lines([next(stored) for _ in phrase.words], [])
            block += [(item.type, stored_value(item.value) or "") for item in phrase.items]
            forms = [word.form for word in phrase.words]
            block.put(SPACING, unusual_spacing(punctuation, forms, phrase.spacing))
            sentences.append(block)
        text = language.txt.add(**(fields or {}))
        if text.kind == "aggregate":
            raise UsageError("a text cannot have both sentences and children")
        language.store.write(text.item, blocks.dump(sentences))
        mark_remarks([text])
        return text


def _phrase(tokens: list[Token], fields: dict[str, str]) -> model.Phrase:
    words = [
        model.Word(text, is_punctuation=mark, space_before=space) for text, mark, space in tokens
    ]
    return model.Phrase(words, model.Items(model.Item(*pair) for pair in fields.items() if pair[1]))


def _sentences(
    language: Language, content: str, split: Split, keystrokes: bool
) -> Iterator[tuple[list[Token], dict[str, str]]]:
    """Each sentence's tokens, and its other keys."""
    orthography, has_capitals = language.orthography, content != content.lower()
    # One such line may begin with an ordinal number.
    is_list = split != Split.punctuation and len(_NUMBERED.findall(content)) > 1
    paragraphs = re.split(r"\n\s*\n", content.strip())
    for number, paragraph in enumerate(paragraphs, 1):
        fields = {PARAGRAPH: str(number)} if len(paragraphs) > 1 else {}
        lines = [line.strip() for line in paragraph.split("\n")]
        if split == Split.punctuation and not any("\t" in line for line in lines):
            lines = [" ".join(lines)]
        for line in lines:
            if (numbered := _NUMBERED.match(line)) and (is_list or leading_mark(numbered["rest"])):
                fields[REFERENCE], line = numbered["ref"], numbered["rest"]
            while label := _LABEL.match(line):
                fields.update({key: value for key, value in label.groupdict().items() if value})
                line = line[label.end() :]
            words, _, fields[GLOSS] = (part.strip() for part in line.partition("\t"))
            if keystrokes:
                words = " ".join(map(orthography.read_sense, words.split()))
            tokens = orthography.punctuation.tokenize(words)
            is_whole = bool(fields[GLOSS]) or split == Split.lines
            for sentence in filter(None, [tokens] if is_whole else _divide(tokens, has_capitals)):
                yield sentence, fields
                fields = {}


def _divide(tokens: list[Token], has_capitals: bool) -> Iterator[list[Token]]:
    start = 0
    for end, token in enumerate(tokens, 1):
        following = tokens[end].text[:1] if end < len(tokens) else ""
        is_final = token.is_punctuation and _FINAL.search(token.text) and end - start > 1
        is_ordinal = token.text == "." and tokens[end - 2].text.isdigit()
        is_leading = token.space_before and following and not tokens[end].space_before
        if (
            is_final
            and not (is_ordinal or is_leading)
            and not (has_capitals and following.islower())
        ):
            yield tokens[start:end]
            start = end
    yield tokens[start:]


def move_text(text: Text, into: str | None, position: int | None = None) -> None:
    """Take a text out of its parents and make it a child of the text with the ID `into`.

    `position` counts from 1, and is last by default. If `into` is None, the text gets no parent.
    """
    language = text.language
    with language.corpus.transaction():
        text._leave_parents()
        if into is not None:
            children = language.toc.children(language.txt[into].id)
            if position is not None and not 1 <= position <= len(children) + 1:
                raise UsageError(f"the position must be from 1 to {len(children) + 1}")
            children.insert(len(children) if position is None else position - 1, text.id)
            language.txt[into].metadata["ch"] = " ".join(children)


def renumber_text(text: Text, new_id: str) -> Text:
    """Give a text another ID, and return the `Text` under that ID.

    It keeps its place in the toc and in its parents.
    """
    language, store = text.language, text.language.store
    with language.corpus.transaction():
        check_new_id(new_id, "text", language.txt)
        renamed, data = Text(language, new_id), store.read(text.item)
        table = store.edit(language.toc.item, parse_toc)
        entries = {new_id if name == text.id else name: block for name, block in table.items()}
        table.clear()
        table.update(entries)
        table.setdefault(new_id, blocks.Block()).put("id", new_id)
        for block in table.values():
            children = (block.get("ch") or "").split()
            block.put("ch", " ".join(new_id if child == text.id else child for child in children))
        store.write(text.item, None)
        store.write(renamed.item, data)
        language.txt._retire(text.id)
        return renamed


def group_texts(
    language: Language, texts: Sequence[str], fields: Mapping[str, str] | None = None
) -> Text:
    """Add an aggregate whose children are the texts with these IDs, and return it.

    `fields` are its toc keys, such as `ti`. It takes the texts' place in any parent that they all
    share.
    """
    if not texts:
        raise ArgumentError("`texts` must name a text to group")
    with language.corpus.transaction():
        members = [language.txt[name] for name in dict.fromkeys(texts)]
        shared = [p for p in members[0].parents if all(p in each.parents for each in members)]
        group = language.txt.add(**{**(fields or {}), "ch": " ".join(m.id for m in members)})
        for parent in shared:
            children = [group if child in members else child for child in parent.children]
            parent.metadata["ch"] = " ".join(child.id for child in dict.fromkeys(children))
        return group


def remove_text(text: Text, recursive: bool = False) -> list[str]:
    """Remove a text, and return the IDs of the texts removed.

    An aggregate's children take its place in its parents. With `recursive` its descendants are
    removed too, unless one has another parent, which raises `ConflictError`.
    """
    language = text.language
    with language.corpus.transaction():
        gone = text.walk() if recursive else [text]
        for each in gone:
            if outside := [p.id for p in each.parents if each != text and p not in gone]:
                message = f"text {each.id} is also a child of {outside[0]}"
                raise ConflictError(message, remedy="Move it out first with `slf text move`.")
        for parent in [] if recursive else text.parents:
            children = [c for k in parent.children for c in (k.children if k == text else [k])]
            parent.metadata.change({"ch": " ".join(c.id for c in dict.fromkeys(children))})
        for each in gone:
            del language.txt[each.id]
        return [each.id for each in gone]
