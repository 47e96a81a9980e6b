"""`freq`, `colloc` and `stats`."""

from enum import StrEnum
from typing import Annotated

import typer

import slfcorpus
from slfcorpus.cli import options, searching
from slfcorpus.cli.output import Format, Row, count, print_rows, say, shown, table
from slfcorpus.cli.suggestions import suggest
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.language import Language
from slfcorpus.search.counting import Unit, unit_meant
from slfcorpus.search.lookup import _gloss_of
from slfcorpus.search.statistics import Group, Statistics

By = Annotated[Unit, typer.Option(case_sensitive=False, help="What to count.")]
MinCount = Annotated[int, typer.Option(min=1, metavar="N", help="Leave out rarer ones.")]


class ListOrder(StrEnum):
    frequency = "count"
    alphabet = "alphabet"


class Score(StrEnum):
    logdice = "logdice"
    ll = "ll"
    mi = "mi"
    together = "count"


def _name(language: Language, unit: str, by: Unit, ascii: bool) -> str | None:
    if not ascii or by in (Unit.gloss, Unit.cat):
        return shown(str(unit), ascii)
    forms = [unit] if isinstance(unit, Form) else unit.split()
    return " ".join(language.resolve(form)[0].stored for form in forms)


def _gloss(language: Language, unit: str, ascii: bool) -> str | None:
    return shown(_gloss_of(language, unit), ascii) if isinstance(unit, Form) else None


def _print(rows: list[Row], columns: list[str], format: Format) -> None:
    """Print rows, leaving out of a table the gloss or language column if it says nothing."""
    idle = {"gloss"} if not any(row.get("gloss") for row in rows) else set()
    idle |= {"lang"} if len({row.get("lang") for row in rows}) < 2 else set()
    print_rows(rows, columns, format, lambda: table(rows, [c for c in columns if c not in idle]))


def freq(
    path: options.CorpusPath,
    lang: options.Lang = None,
    by: By = Unit.form,
    ngram: Annotated[int, typer.Option(min=1, metavar="N", help="Count runs of N.")] = 1,
    sort: Annotated[
        ListOrder, typer.Option(case_sensitive=False, help="The order.")
    ] = ListOrder.frequency,
    min_count: MinCount = 1,
    loose: searching.Loose = False,
    ignore_case: searching.IgnoreCase = False,
    text: options.Texts = None,
    speaker: searching.Speakers = None,
    meta: searching.Metadata = None,
    format: options.FormatOption = Format.table,
    limit: options.Limit = None,
    ascii: options.Ascii = False,
    skip_judged: searching.SkipJudged = False,
) -> None:
    """List words, morphs or glosses with their frequency, range and dispersion.

    Example: slf freq sample-corpus --lang swh --by gloss --limit 10
    """
    corpus, scope = Corpus(path), searching.scope(text, speaker, meta, skip_judged)
    with corpus.reading():
        found = slfcorpus.frequencies(
            options.languages(corpus, lang),
            by,
            ngram,
            alphabetical=sort == ListOrder.alphabet,
            min_count=min_count,
            match=searching.match(loose, ignore_case),
            limit=limit,
            **scope._asdict(),
        )
        rows: list[Row] = [
            {
                "lang": each.lang,
                "form": _name(corpus[each.lang], each.form, by, ascii),
                "count": each.tokens,
                "texts": each.texts,
                "dispersion": round(each.dispersion, 3),
                **({"gloss": shown(each.gloss, ascii)} if by == Unit.morph else {}),
            }
            for each in found
        ]
    columns = ["lang", "form", "count", "texts", "dispersion"] + ["gloss"] * (by == Unit.morph)
    _print(rows, columns, format)


def colloc(
    path: options.CorpusPath,
    node: Annotated[str, typer.Argument(metavar="FORM", help="Or a gloss, as --by says.")],
    lang: options.Lang = None,
    by: By = Unit.form,
    window: Annotated[int, typer.Option(min=0, metavar="N", help="How far on each side.")] = 3,
    left: Annotated[int | None, typer.Option(min=0, metavar="N", help="How far before.")] = None,
    right: Annotated[int | None, typer.Option(min=0, metavar="N", help="How far after.")] = None,
    sort: Annotated[Score, typer.Option(case_sensitive=False, help="The order.")] = Score.logdice,
    min_count: MinCount = 1,
    loose: searching.Loose = False,
    ignore_case: searching.IgnoreCase = False,
    text: options.Texts = None,
    speaker: searching.Speakers = None,
    meta: searching.Metadata = None,
    format: options.FormatOption = Format.table,
    limit: options.Limit = None,
    ascii: options.Ascii = False,
    skip_judged: searching.SkipJudged = False,
) -> None:
    """List what stands near a form, scored by logDice, log-likelihood and mutual information.

    Example: slf colloc sample-corpus Maus --window 2
    """
    corpus, scope = Corpus(path), searching.scope(text, speaker, meta, skip_judged)
    sides = (window if left is None else left), (window if right is None else right)
    with corpus.reading():
        language = options.language_of(corpus, lang, node)
        match, within = searching.match(loose, ignore_case), scope._asdict()
        found = slfcorpus.collocations(
            language, node, by, *sides, min_count=min_count, match=match, **within
        )
        rows: list[Row] = [
            {
                "form": _name(language, each.form, by, ascii),
                "count": each.together,
                "freq": each.tokens,
                **{score: getattr(each, score) for score in ("logdice", "ll", "mi")},
                "gloss": _gloss(language, each.form, ascii),
            }
            for each in sorted(found.collocates, key=lambda c: -getattr(c, sort.name))[:limit]
        ]
        unit = unit_meant(language, node, by)
        alike = language.spellings(unit.text) if isinstance(unit, Form) else []
        senses = language.forms(language.lexicon.follow_back(alike, "of"))
        if any(form != form.text for form in senses):
            named = (f"{form} ({_gloss(language, form, ascii) or '?'})" for form in senses)
            say(f"note: this is about {unit} alone, of {', '.join(named)}")
        if not found.node and by not in (Unit.gloss, Unit.cat):
            suggest([language], node, ascii)
    _print(rows, ["form", "count", "freq", "logdice", "ll", "mi", "gloss"], format)
    tokens = count(found.node, "token")
    say(f"{tokens} of {node}, with {found.window:,} of all {found.total:,} near them.")


def stats(
    path: options.CorpusPath,
    lang: options.Lang = None,
    by: Annotated[
        Group, typer.Option(case_sensitive=False, help="A row for each.")
    ] = Group.language,
    text: options.Texts = None,
    speaker: searching.Speakers = None,
    meta: searching.Metadata = None,
    format: options.FormatOption = Format.table,
    limit: options.Limit = None,
    ascii: options.Ascii = False,
    skip_judged: searching.SkipJudged = False,
) -> None:
    """Count tokens, types, hapaxes and glossed tokens, by language, text or speaker.

    Example: slf stats sample-corpus --lang deu --by text
    """
    corpus, scope = Corpus(path), searching.scope(text, speaker, meta, skip_judged)
    named, counts = [str(by)] * (by != Group.language), Statistics._fields[1:]
    rows: list[Row] = []
    with corpus.reading():
        for each in slfcorpus.statistics(corpus, by, lang=lang, **scope._asdict()):
            row: dict[str, object] = {"lang": each.lang}
            row.update(dict.fromkeys(named, shown(each.name, ascii)))
            row.update({name: getattr(each, name) for name in counts})
            row["coverage"] = round(each.glossed / (each.tokens or 1), 3)
            if by == Group.text and each.name:
                row["title"] = shown(corpus[each.lang].txt[each.name].title, ascii)
            rows.append(row)
    columns = ["lang", *named, *counts, "coverage"] + ["title"] * (by == Group.text)
    print_rows(rows[:limit], columns, format)
