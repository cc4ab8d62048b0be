"""Fonts for labels in scripts that matplotlib's own font lacks."""

from functools import cache

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.text import Text

from ..support.ledger import note


def lend_fonts(figure: Figure) -> None:
    """Give each text the installed fonts that it needs. What no font has gets a note."""
    for text in figure.findobj(Text):
        if not text.get_text().isascii():
            _lend_to(text)


def _lend_to(text: Text) -> None:
    own_font = font_manager.findfont(text.get_fontproperties())
    missing = set(text.get_text()) - _characters(own_font) - {"\n"}
    for font in font_manager.fontManager.ttflist:
        if not missing:
            return
        if "Last Resort" in font.name:  # it has every character, as a box
            continue
        found = missing & _characters(font.fname)
        if found:
            text.set_fontfamily([*text.get_fontfamily(), font.name])
            missing -= found
    if missing:
        note("No installed font has all of the labels' characters, so the picture shows boxes.")


@cache
def _characters(path: str) -> frozenset[str]:
    try:
        return frozenset(map(chr, font_manager.get_font(path).get_charmap()))
    except (OSError, RuntimeError):  # a font that FreeType cannot open
        return frozenset()
