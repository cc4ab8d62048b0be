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
    """Write a page around `body`, which is HTML.

    A `script` finds `data` in a constant, and the helpers of elements.js.
    """
    page = Template(_resource("page.html")).substitute(
        title=html.escape(title),
        style=_resource("page.css") + style,
        body=body,
        script=_script_elements(script, data) if script else "",
    )
    write_atomically(path, page)
    if Path(path).suffix.lower() not in (".html", ".htm"):
        note(f"{path} holds HTML, but a browser opens it as that only under a name with .html.")


def _resource(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")


def _script_elements(script: str, data: Any) -> str:
    # With no "<" left, no name can close the script element.
    packed = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    return (
        f'<script id="data" type="application/json">{packed}</script>\n'
        f'<script>\n"use strict";\n{_resource("elements.js")}\n{script}</script>'
    )


def html_section(heading: str, content: Result) -> str:
    """Return a report as part of a page's body."""
    top = f"<h2>{html.escape(heading)}</h2>" if heading else ""
    return f"<section>{top}{as_html(content)}</section>\n"
