"""Seismic velocity analysis, in metres and seconds. The public API is `open` and `__all__`.

The names are listed in `__init__.pyi`, and each is imported when it is first used.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
__all__.remove("open")  # `from moveout import *` must not hide Python's own.
