"""`serve`."""

from contextlib import suppress
from typing import Annotated

import typer

from slfcorpus.cli import options
from slfcorpus.cli.output import is_interactive, say
from slfcorpus.errors import ConflictError
from slfcorpus.formats.extras import require

_USUAL_PORT = 8750


def serve(
    path: options.CorpusPath,
    port: Annotated[
        int | None,
        typer.Option(min=0, max=65535, metavar="N", help=f"Else {_USUAL_PORT}, or any free one."),
    ] = None,
    browser: Annotated[
        bool, typer.Option(help="At a terminal, open the site in a browser.")
    ] = True,
) -> None:
    """Read and search the corpus in a browser on this machine. Nothing can be changed there.

    Example: slf serve sample-corpus
    """
    require("web")
    from slfcorpus.web.server import LOOPBACK, local_server

    try:
        server = local_server(path, _USUAL_PORT if port is None else port)
    except ConflictError:
        if port is not None:
            raise
        server = local_server(path)
    address = f"http://{LOOPBACK}:{server.port}/"
    say(f"Serving {path} at {address} until you press Ctrl-C.")
    if browser and is_interactive():
        import threading
        import webbrowser

        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    with server, suppress(KeyboardInterrupt):
        server.serve_forever()
