"""Put the glossary's terms into the site's index. In the repository they are plain headings."""

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform


class IndexTerms(SphinxTransform):
    default_priority = 500  # before Sphinx collects the entries, at 850

    def apply(self) -> None:
        if self.env.docname != "docs/glossary":
            return
        for section in list(self.document.findall(nodes.section)):
            is_term = isinstance(section.parent.parent, nodes.section)  # page, subject, term
            if is_term:
                entry = ("single", section[0].astext(), section["ids"][0], "main", None)
                section += addnodes.index(entries=[entry])


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_transform(IndexTerms)
    return {"parallel_read_safe": True}
