"""Link each public name that a page sets as code or as a type to its entry in the reference."""

import re
from functools import cache

from docutils import nodes
from reference_pages import MODULES, names_of
from sphinx.addnodes import desc_signature, pending_xref
from sphinx.application import Sphinx

_ALREADY_LINKS = (nodes.reference, nodes.title, pending_xref, desc_signature)


@cache
def public_paths() -> list[str]:
    return [f"{module}.{name}" for module in MODULES for name in names_of(module)]


def ancestors(node: nodes.Node) -> list[nodes.Element]:
    return [node.parent, *ancestors(node.parent)] if node.parent else []


def modules_of_section(node: nodes.Node) -> list[str]:
    """Return the modules that a node's section names in its heading or its first paragraph."""
    sections = [above for above in ancestors(node) if isinstance(above, nodes.section)]
    if not sections:
        return []
    opening = [part for part in sections[0][:2] if isinstance(part, nodes.TextElement)]
    named = [code.astext() for part in opening for code in part.findall(nodes.literal)]
    return [name for name in named if name in MODULES]


def target_of(name: str, place: nodes.Node) -> str | None:
    """Return the full path of the public name that is meant, if there clearly is one."""
    for module in modules_of_section(place):
        if f"{module}.{name}" in public_paths():
            return f"{module}.{name}"
    if name.isalpha() and name.islower():  # such as "gap", which is a command and a key too
        return None
    matches = [path for path in public_paths() if f".{path}".endswith(f".{name}")]
    return matches[0] if len(matches) == 1 else None


def linked(content: nodes.Node, target: str | None) -> nodes.Node:
    if target is None:
        return content
    return pending_xref("", content, refdomain="py", reftype="obj", reftarget=target, refwarn=True)


def link_code(app: Sphinx, page: nodes.document) -> None:
    for code in list(page.findall(nodes.literal)):
        if any(isinstance(above, _ALREADY_LINKS) for above in ancestors(code)):
            continue
        name = code.astext().partition("(")[0]
        if name[:1].isupper():  # a class's attributes are on its page
            name = name.partition(".")[0]
        code.replace_self(linked(code.deepcopy(), target_of(name, code)))


def link_types(app: Sphinx, page: nodes.document) -> None:
    """Link the classes in the types of parameters, fields and results, which are set in italics."""
    for field in page.findall(nodes.field):
        for italics in field.findall(nodes.emphasis):
            words = re.split(r"(\w+)", italics.astext())
            italics[:] = [linked(nodes.Text(word), target_of(word, field)) for word in words]


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", link_code)
    app.connect("doctree-read", link_types)
    return {"parallel_read_safe": True}
