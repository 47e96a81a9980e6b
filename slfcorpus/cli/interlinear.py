"""The rows of interlinear text, for the commands that print them."""

import slfcorpus._api.rows as rows

Display, labelled, parse_rows = rows.Display, rows.labelled, rows.parse_rows
GUESS_MARK = rows.GUESS_MARK
