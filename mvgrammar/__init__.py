"""A grammar of graphics for multivariate data: tidy analyses in, Altair charts out.

The names in __init__.pyi are the whole public interface. Each loads on first use, so that an
analysis never waits for Altair, nor `--help` for pandas.
"""

import lazy_loader as _lazy

__getattr__, __dir__, __all__ = _lazy.attach_stub(__name__, __file__)
