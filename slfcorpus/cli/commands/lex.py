"""`lex`."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

import slfcorpus
from slfcorpus.cli import options
from slfcorpus.cli.changes import changing, done, keys
from slfcorpus.cli.output import Format, count, print_rows, report, say, shown
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.language import Language
from slfcorpus.errors import FormatError, UsageError
from slfcorpus.interlinear._analyser import Analyser
from slfcorpus.maintain import entries, wordlists
from slfcorpus.search.lookup import _gloss_of, entries_with

app = typer.Typer(
    help="Change the lexicon, and exchange it with a spreadsheet.\n\n"
    "Example: slf lex unglossed sample-corpus --lang deu"
)

FormArgument = Annotated[str, typer.Argument(metavar="FORM", help="In Unicode or in keystrokes.")]
Gloss = Annotated[str | None, typer.Option(metavar="TEXT", help="The gloss; the same as g=TEXT.")]


@app.command("list")
def list_(
    path: options.CorpusPath,
    wanted: Annotated[
        str, typer.Argument(metavar="[TEXT]", help="Part of a form, gloss, definition or category.")
    ] = "",
    lang: options.Lang = None,
    format: options.FormatOption = Format.table,
    limit: options.Limit = None,
    ascii: options.Ascii = False,
) -> None:
    """List entries in alphabetical order, or find them by meaning.

    Example: slf lex list sample-corpus day --lang deu
    """
    corpus = Corpus(path)
    with corpus.reading():
        language = options.language_of(corpus, lang)
        rows = [
            {
                "form": form.stored if ascii else str(form),
                "gloss": shown(_gloss_of(language, form), ascii),
                "category": shown(Analyser.of(language).analyse(form.stored).category, ascii),
            }
            for form in entries_with(language, wanted)[:limit]
        ]
    print_rows(rows, ["form", "gloss", "category"], format)


@app.command()
def add(
    path: options.FolderPath,
    form: FormArgument,
    fields: options.Settings = None,
    lang: options.Lang = None,
    gloss: Gloss = None,
    dry_run: options.DryRun = False,
) -> None:
    """Add an entry, with keys such as g, c, ty and pp.

    Example: slf lex add sample-corpus Käfer g=beetle c=N --lang deu
    """
    with changing(path, dry_run) as corpus:
        language = options.language_of(corpus, lang, form)
        given = keys(fields, "g=day", g=gloss)
        name = entries.add_entry(language, form, given).form
    done(f"Added {name}.", dry_run)
    _say_where_unglossed(language, name, given)


@app.command("set")
def set_(
    path: options.FolderPath,
    form: FormArgument,
    fields: options.Settings = None,
    lang: options.Lang = None,
    gloss: Gloss = None,
    dry_run: options.DryRun = False,
) -> None:
    """Set an entry's keys. A morph's new gloss shows in every text.

    Example: slf lex set sample-corpus Käfer g=bug c=
    """
    with changing(path, dry_run) as corpus:
        given = options.some(keys(fields, "g=day", g=gloss))
        language = options.language_of(corpus, lang, form)
        name = entries.set_entry(language, form, given).form
    done(f"Changed {name}.", dry_run)
    _say_where_unglossed(language, name, given)


def _say_where_unglossed(language: Language, form: Form, given: dict[str, str]) -> None:
    # The change is made, and a fault in some text is not its concern.
    with suppress(FormatError), language.corpus.reading():
        if "pp" in given:
            morphs = Analyser.of(language).analyse(form.stored).morphs
            if bare := [morph.sense for morph in morphs if not morph.gloss]:
                say(f"note: of its parts, these have no gloss yet: {' '.join(bare)}")
        if given.get("g") and (places := entries.left_unglossed(language, form)):
            say(
                f"note: the source left {count(len(places), 'token')} of it unglossed, the first "
                f"in {places[0]}. `slf gloss CORPUS {places[0].text}` fills that text in."
            )


@app.command()
def remove(
    path: options.FolderPath,
    form: FormArgument,
    lang: options.Lang = None,
    dry_run: options.DryRun = False,
) -> None:
    """Remove an entry. The texts stay as they are.

    Example: slf lex remove sample-corpus Käfer
    """
    with changing(path, dry_run) as corpus:
        entries.remove_entry(options.language_of(corpus, lang, form), form)
    done(f"Removed {form}.", dry_run)


@app.command()
def variant(
    path: options.FolderPath,
    form: FormArgument,
    canonical: Annotated[str, typer.Argument(metavar="CANONICAL")],
    lang: options.Lang = None,
    dry_run: options.DryRun = False,
) -> None:
    """Mark a form as a variant of another. What its entry says moves to that one's.

    Example: slf lex variant sample-corpus Tach Tag
    """
    with changing(path, dry_run) as corpus:
        language = options.language_of(corpus, lang, canonical)
        before = language.lexicon.senses(form)
        senses = entries.mark_variant(language, form, canonical).senses
    done(f"{form} is now a variant of {canonical}.", dry_run)
    for sense in set(senses) - set(before):
        done(f"note: its tokens now have the parts of {canonical}; {sense} keeps its own.", dry_run)


@app.command()
def split(
    path: options.FolderPath,
    form: FormArgument,
    at: Annotated[
        list[str],
        typer.Option(metavar="LOC", help="A sentence (2.1) or its token (2.1.4); may repeat."),
    ],
    fields: options.Settings = None,
    lang: options.Lang = None,
    gloss: Gloss = None,
    dry_run: options.DryRun = False,
) -> None:
    """Make a new sense of a word or morph, and use it at these locations.

    Example: slf lex split sample-corpus Tag --at 4.3 g=daytime
    """
    corpus, places = Corpus(path), " ".join(at).replace(",", " ").split()
    with changing(corpus, dry_run):
        language = options.language_of(corpus, lang, form)
        given = keys(fields, "g=day", g=gloss)
        sense = entries.split_sense(language, form, places, given).form
    done(f"Made the sense {sense}, at {count(len(places), 'location')}.", dry_run)


@app.command()
def merge(
    path: options.FolderPath,
    form: FormArgument,
    into: Annotated[str, typer.Argument(metavar="INTO", help="The entry that stays.")],
    lang: options.Lang = None,
    force: Annotated[
        bool, typer.Option("--force", help="Where they disagree, keep the values of INTO.")
    ] = False,
    dry_run: options.DryRun = False,
) -> None:
    """Make two entries one. Every use of FORM, in texts too, becomes INTO.

    Example: slf lex merge sample-corpus Tag.1 Tag --force
    """
    with changing(path, dry_run) as corpus:
        language = options.language_of(corpus, lang, form)
        said = dict(language.lexicon.get(form, {}))
        entry = entries.merge_entries(language, form, into, force)
        kept = entry.form
        for key, value in said.items():
            if force and key not in ("id", "of") and entry.get(key) != value:
                say(f"note: dropped the '{key}' of {form}: {value}")
    done(f"Merged them as {kept}.", dry_run)


@app.command()
def unglossed(
    path: options.CorpusPath,
    lang: options.Lang = None,
    format: options.FormatOption = Format.table,
    limit: options.Limit = None,
    ascii: options.Ascii = False,
) -> None:
    """List the words of the texts that have no gloss, the most frequent first.

    Example: slf lex unglossed sample-corpus --lang deu --limit 10
    """
    found = entries.unglossed(options.language_of(Corpus(path), lang))
    rows = [
        {"form": form.stored if ascii else str(form), "count": tokens, "loc": str(first)}
        for form, tokens, first in found[:limit]
    ]
    print_rows(rows, ["form", "count", "loc"], format)


@app.command()
def export(
    path: options.CorpusPath,
    out: Annotated[
        Path | None,
        typer.Argument(metavar="[OUT]", help="A .csv or .tsv file; else it is printed."),
    ] = None,
    lang: options.Lang = None,
    format: Annotated[
        Format | None, typer.Option(case_sensitive=False, help="Else by OUT's name, or csv.")
    ] = None,
    force: options.Force = False,
) -> None:
    """Write the lexicon as a table in Unicode.

    Example: slf lex export sample-corpus german.csv --lang deu
    """
    language = options.language_of(Corpus(path), lang)
    if out is None:
        columns, rows = wordlists.lexicon_rows(language)
        print_rows(rows, columns, format or Format.csv)
        return
    if format not in (None, Format.csv, Format.tsv):
        raise UsageError("a file is written as csv or tsv", remedy="Leave OUT out to print it.")
    usual = "tsv" if out.suffix.lower() in (".tsv", ".tab", ".txt") else "csv"
    slfcorpus.export(language, out, format or usual, force=force)
    say(f"Wrote {count(len(language.lexicon), 'entry', 'entries')} to {out}.")


@app.command("import")
def import_(
    path: options.FolderPath,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="CSV, TSV or .xlsx, with headings.")],
    lang: options.Lang = None,
    replace: Annotated[
        bool, typer.Option("--replace", help="Let the file's cells replace the entries' values.")
    ] = False,
    encoding: options.Encoding = None,
    dry_run: options.DryRun = False,
    verbose: options.Verbose = False,
) -> None:
    """Add the entries of a table, and the keys that existing entries lack.

    Example: slf lex import sample-corpus german.csv --lang deu --replace
    """
    with changing(path, dry_run) as corpus:
        tally = wordlists.import_wordlist(
            options.language_of(corpus, lang), file, replace, encoding
        )
        report(tally.problems, verbose)
    added = count(tally.added, "entry", "entries")
    done(f"Added {added}, changed {tally.changed:,}, left {tally.unchanged:,}.", dry_run)
