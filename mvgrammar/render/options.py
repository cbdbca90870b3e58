"""The arguments that all charts take, written and documented once."""

import functools
import inspect
import textwrap
from collections.abc import Callable
from typing import Any, ParamSpec, TypedDict, TypeVar

from mvgrammar.settings.defaults import ScalesByColumn, Styling
from mvgrammar.settings.lengths import Length

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class Options(TypedDict, total=False):
    """Each is None unless given."""

    width: Length | None
    height: Length | None
    title: Any
    subtitle: str | None
    caption: str | None
    tooltip: Any
    palette: Any
    scales: ScalesByColumn
    style: Styling


_DOCUMENTED = {
    "width, height": 'The panel\'s size in pixels. With a unit, as in ``"85mm"``, the whole '
    "picture's.",
    "title, subtitle, caption": "Text above and below. The title may be a list of lines, or an "
    "``altair.Title``.",
    "tooltip": "The columns that hovering over a row shows. The chart then holds no others, but "
    "for those that it draws. False turns all tooltips off.",
    "palette, scales, style": "Colours as in `Scale`, a `Scale` by column, and a `Style`.",
}


def takes_options(builder: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Spell out a builder's ``**options`` in its signature, and in its docstring where silent."""
    signature = inspect.signature(builder)
    *parameters, _ = signature.parameters.values()
    parameters += (
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=kind)
        for name, kind in Options.__annotations__.items()
    )
    signature = signature.replace(parameters=parameters)

    @functools.wraps(builder)
    def build(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        for name in kwargs.keys() - signature.parameters.keys():
            raise TypeError(f"{builder.__name__}() got an unexpected keyword argument {name!r}")
        return builder(*args, **kwargs)

    text = inspect.getdoc(builder) or ""
    entries = "".join(
        f"\n{names}\n{textwrap.indent(textwrap.fill(meaning, 88), '    ')}"
        for names, meaning in _DOCUMENTED.items()
        if f"\n{names}\n" not in text
    )
    build.__doc__ = text.replace("\n\nReturns\n", f"{entries}\n\nReturns\n")
    build.__signature__ = signature  # type: ignore[attr-defined]
    return build
