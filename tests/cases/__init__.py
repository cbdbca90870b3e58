"""Example charts for the contract test. A family joins by adding a module with `CASES`.

`CASES` maps "<chart function> <what is special>" to a function that builds the chart.
"""

import importlib
import pkgutil

# Text that has broken a spec, a page or the renderer.
AWKWARD = [
    "a.b[0]",
    'say "hi" \\"x',
    "it's: $\\xi$",
    "two\nlines",
    "bell\x07",
    "</script><b>",
    "constructor",
    "title",
    "Größe Ωμέγα",
]


def all_cases():
    modules = [f"{__name__}.{module.name}" for module in pkgutil.iter_modules(__path__)]
    return {k: v for name in modules for k, v in importlib.import_module(name).CASES.items()}
