"""The same work in other programs: peers.py NAME ARGUMENT... Each imports only what it needs."""

import os
import sys

from baselines import sentences


def fts5_build(corpus: str, out: str) -> None:
    import sqlite3

    rows = ((location.decode(), words.decode()) for location, words in sentences(corpus))
    with sqlite3.connect(out) as db:
        tokenizer = "ascii tokenchars '-'''"
        db.execute(f'create virtual table s using fts5(loc unindexed, w, tokenize="{tokenizer}")')
        db.executemany("insert into s values (?, ?)", rows)


def fts5_lookup(database: str, form: str) -> None:
    import sqlite3

    for row in sqlite3.connect(database).execute("select * from s where w match ?", [f'"{form}"']):
        print(*row)


def selkie(corpus: str, form: str) -> None:
    """Selkie builds and saves its index when it finds none."""
    from selkie.corpus.core import Corpus

    language = Corpus(corpus)["xxx"]
    print(*language.deref(language.index[form]))


def nltk(corpus: str, form: str) -> None:
    """NLTK keeps no index, so each lookup reads the corpus."""
    from nltk.text import Text

    tokens = [token for _, words in sentences(corpus) for token in words.decode().split()]
    Text(tokens).concordance(form, lines=1000)


def whoosh(corpus: str, out: str) -> None:
    """A document for each sentence, with its translation alone, stemmed and without stop words."""
    from whoosh import analysis, fields, index

    os.mkdir(out)
    schema = fields.Schema(loc=fields.ID(stored=True), g=fields.TEXT(analysis.StemmingAnalyzer()))
    folder = os.path.join(corpus, "xxx", "txt")
    with index.create_in(out, schema).writer() as writer:
        for text in os.listdir(folder):
            with open(os.path.join(folder, text)) as file:
                for number, line in enumerate((each for each in file if each[:2] == "g\t"), 1):
                    writer.add_document(loc=f"{text}.{number}", g=line[2:])


if __name__ == "__main__":
    peers = (fts5_build, fts5_lookup, selkie, nltk, whoosh)
    {peer.__name__: peer for peer in peers}[sys.argv[1]](*sys.argv[2:])
