"""All that an adapter may use beyond the games. docs/plugins.md describes each name."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
