"""The frame and style of our web pages. Each is one file that needs no server and no network."""

import html
import json
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import Any

from ...storage.inputs import PathLike
from ...storage.outputs import write_atomically
from ...support.ledger import note
from ..reports import Result, as_html


def write_page(
    path: PathLike, title: str, body: str, *, style: str = "", script: str = "", data: Any = None
) -> None:
    """`body` is HTML. A `script` finds `data` in a constant, and the helpers of elements.js."""
    frame, usual, helpers = (
        files(__package__).joinpath(name).read_text("utf-8")
        for name in ("page.html", "page.css", "elements.js")
    )
    # With no "<" left, no name can close the script element.
    packed = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    script = script and (
        f'<script id="data" type="application/json">{packed}</script>\n'
        f'<script>\n"use strict";\n{helpers}\n{script}</script>'
    )
    parts = {"title": html.escape(title), "style": usual + style, "body": body, "script": script}
    write_atomically(path, Template(frame).substitute(parts))
    if Path(path).suffix.lower() not in (".html", ".htm"):
        note(f"{path} holds HTML, but a browser opens it as that only under a name with .html.")


def html_section(heading: str, content: Result) -> str:
    """A report as part of a page's body."""
    top = heading and f"<h2>{html.escape(heading)}</h2>"
    return f"<section>{top}{as_html(content)}</section>\n"
