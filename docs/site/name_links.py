"""Link each public name that a page sets as code to its entry in the reference."""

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


def target_of(code: nodes.literal) -> str | None:
    """Return the full path of the public name that a piece of code is, if it clearly is one."""
    text = code.astext().partition("(")[0]
    if text[:1].isupper():  # a class's attributes are on its page
        text = text.partition(".")[0]
    for module in modules_of_section(code):
        if f"{module}.{text}" in public_paths():
            return f"{module}.{text}"
    if text.isalpha() and text.islower():  # such as "gap", which is a command and a key too
        return None
    matches = [path for path in public_paths() if f".{path}".endswith(f".{text}")]
    return matches[0] if len(matches) == 1 else None


def link_names(app: Sphinx, page: nodes.document) -> None:
    for code in list(page.findall(nodes.literal)):
        if any(isinstance(above, _ALREADY_LINKS) for above in ancestors(code)):
            continue
        target = target_of(code)
        if target:
            link = pending_xref(refdomain="py", reftype="obj", reftarget=target, refwarn=True)
            code.replace_self(link)
            link += code


def unlink_plain_words(app: Sphinx, page: nodes.document) -> None:
    """Sphinx links every word of a parameter's type, so "shape" would lead to some attribute."""
    for link in list(page.findall(pending_xref)):
        is_in_a_field = any(isinstance(above, nodes.field) for above in ancestors(link))
        if is_in_a_field and link["reftarget"][:1].islower():
            link.replace_self(link.children)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", unlink_plain_words)
    app.connect("doctree-read", link_names)
    return {"parallel_read_safe": True}
