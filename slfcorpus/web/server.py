"""The local site. It changes nothing, and answers only its own machine."""

import io
import os
import re
import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from flask import Flask, Response, request, send_file
from werkzeug.exceptions import HTTPException
from werkzeug.serving import BaseWSGIServer, WSGIRequestHandler, make_server

from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.media import MEDIA_KEYS
from slfcorpus.errors import ConflictError, LimitError, NotFoundError, SlfError, UsageError
from slfcorpus.interlinear.extracting import Reader
from slfcorpus.search.collation import near_forms
from slfcorpus.store.spreadsheet import write_rows
from slfcorpus.web.entries import Entries, tokens_of_entry
from slfcorpus.web.links import Links
from slfcorpus.web.media import TYPES, recording
from slfcorpus.web.pages import Pager, Pages
from slfcorpus.web.results import HITS_A_PAGE, MODES, Results
from slfcorpus.web.sentences import latex

LOOPBACK = "127.0.0.1"
_OWN_HOST = re.compile(r"(?i)(localhost|127\.0\.0\.1)(:\d+)?")
_ENTRIES_A_PAGE = 200
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src data:; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}


class _Site:
    def __init__(self, path: Path) -> None:
        self._path, self._links = path, Links()
        self._opened = self._stamp(), Corpus(path)

    def _stamp(self) -> int | None:
        """Return when a zip or JSON corpus was last changed, since it must then be opened again."""
        return os.stat(self._path).st_mtime_ns if os.path.isfile(self._path) else None

    @contextmanager
    def _reading(self) -> Iterator[tuple[Corpus, Pages]]:
        if self._opened[0] != self._stamp():
            self._opened = self._stamp(), Corpus(self._path)
        corpus = self._opened[1]
        with corpus.tolerant([]), corpus.reading():
            yield corpus, Pages(corpus, self._links)

    def home(self) -> str:
        with self._reading() as (corpus, pages):
            return pages.home(list(corpus.values()))

    def text(self, lang: str, text: str) -> str:
        with self._reading() as (corpus, pages):
            return pages.text(corpus[lang].txt[text], _page())

    def latex(self, lang: str, text: str, number: int) -> Response:
        with self._reading() as (corpus, _):
            sentence = corpus[lang].txt[text].sentence(number)
            return Response(latex(sentence, Reader(corpus[lang], "known")), mimetype="text/plain")

    def lexicon(self, lang: str) -> str:
        asked = {name: request.args.get(name, "").strip() for name in ("sort", "q", "kind")}
        with self._reading() as (corpus, pages):
            entries = Entries(corpus[lang])
            names = entries.listed(asked["sort"], asked["q"], asked["kind"])
            pager = Pager(
                _page(),
                len(names),
                _ENTRIES_A_PAGE,
                lambda n: self._links.lexicon(lang, **asked, page=n),
            )
            rows = list(map(entries.row, names[slice(*pager.span)]))
            return pages.render("lexicon", corpus[lang], rows=rows, pager=pager, asked=asked)

    def entry(self, lang: str) -> str | Response:
        stored = request.args.get("form", "")
        with self._reading() as (corpus, pages):
            language = corpus[lang]
            results = Results.of_tokens(language, tokens_of_entry(language, stored), _sort())
            entry = Entries(language).describe(stored)
            if not (results.places or entry.relations or language.lexicon.block(stored)):
                raise NotFoundError(f"'{entry.row.form}' is in no text and no entry")
            link = partial(self._links.entry, lang, stored)
            return _download(results) or pages.render(
                "entry", language, entry=entry, **_hits(results, link)
            )

    def search(self, lang: str) -> str | Response | tuple[str, int]:
        typed, mode = request.args.get("q", "").strip(), request.args.get("mode", "form")
        with self._reading() as (corpus, pages):
            language = corpus[lang]
            render = partial(pages.render, "search", language, typed=typed, mode=mode, modes=MODES)
            if not typed:
                return render()
            try:
                results = Results.of_search(language, mode, typed, _sort())
            except (UsageError, LimitError) as error:
                return render(error=str(error)), 400
            is_lost = not results.places and mode in ("form", "loose")
            link = partial(self._links.search, lang, q=typed, mode=mode)
            return _download(results) or render(
                near=near_forms(language, typed) if is_lost else [], **_hits(results, link)
            )

    def media(self, lang: str, text: str, key: str) -> Response:
        with self._reading() as (corpus, _):
            found = recording(corpus[lang].txt[text], key) if key in MEDIA_KEYS else None
        if not found or not found.file:
            raise NotFoundError(f"text {text} has no {key} that can be shown")
        return send_file(found.file, TYPES[found.file.suffix.lower()], conditional=True)

    def error(self, error: Exception) -> tuple[str, int]:
        message, status = str(error), 500
        if isinstance(error, HTTPException):
            message, status = error.description or error.name, error.code or 500
        elif isinstance(error, NotFoundError | UsageError):
            status = 404 if isinstance(error, NotFoundError) else 400
        return Pages(self._opened[1], self._links).render("error", message=message), status


def _page() -> int:
    return request.args.get("page", 1, type=int)


def _sort() -> str:
    return request.args.get("sort", "")


def _hits(results: Results, link: Callable[..., str]) -> dict[str, object]:
    sort = _sort()
    pager = Pager(_page(), len(results.places), HITS_A_PAGE, lambda n: link(sort=sort, page=n))
    lines = list(results.lines(*pager.span))
    return {"results": results, "lines": lines, "pager": pager, "sort": sort, "link": link}


def _download(results: Results) -> Response | None:
    if "download" not in request.args:
        return None
    content = io.StringIO()
    rows = (
        [hit.lang, str(hit.loc), hit.left, hit.match, hit.right, hit.translation or ""]
        for hit, _ in results.lines()
    )
    write_rows(content, [["lang", "loc", "left", "match", "right", "translation"], *rows], False)
    headers = {"Content-Disposition": "attachment; filename=hits.csv"}
    return Response(content.getvalue().encode("utf-8-sig"), mimetype="text/csv", headers=headers)


def create_app(path: str | os.PathLike[str]) -> Flask:
    app, site = Flask(__package__), _Site(Path(path))
    app.add_url_rule("/", view_func=site.home)
    app.add_url_rule("/text/<lang>/<text>", view_func=site.text)
    app.add_url_rule("/latex/<lang>/<text>/<int:number>", view_func=site.latex)
    app.add_url_rule("/lexicon/<lang>", view_func=site.lexicon)
    app.add_url_rule("/entry/<lang>", view_func=site.entry)
    app.add_url_rule("/search/<lang>", view_func=site.search)
    app.add_url_rule("/media/<lang>/<text>/<key>", view_func=site.media)
    for kind in (SlfError, OSError, HTTPException):
        app.register_error_handler(kind, site.error)

    @app.before_request
    def refuse_other_hosts() -> Response | None:
        """A web page could point a name of its own at this machine, and read the corpus."""
        if _OWN_HOST.fullmatch(request.headers.get("Host", "")):
            return None
        return Response(f"Open this site as http://{LOOPBACK}.\n", 403, mimetype="text/plain")

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    return app


class _Quiet(WSGIRequestHandler):
    def log_request(self, code: int | str = "-", size: int | str = "-") -> None:
        """Requests are of no interest to the reader."""


def local_server(path: str | os.PathLike[str], port: int = 0) -> BaseWSGIServer:
    """Return a server for the corpus's pages, ready for `serve_forever`. Port 0 is any free one."""
    app = create_app(path)
    try:
        listening = socket.create_server((LOOPBACK, port))
    except OSError as error:
        remedy = "Choose another with --port."
        raise ConflictError(
            f"cannot use port {port}: {os.strerror(error.errno or 0)}", remedy=remedy
        ) from None
    with listening:
        return make_server(LOOPBACK, port, app, True, request_handler=_Quiet, fd=listening.fileno())
