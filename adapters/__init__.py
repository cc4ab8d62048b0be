"""Problems turned into games. Each adapter is a plugin like anyone else's."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
