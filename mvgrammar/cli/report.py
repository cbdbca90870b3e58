"""The views that suit a table, and what they leave out."""

import warnings
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

import pandas as pd

from mvgrammar.cli.calling import LOGS, chart_of, log_scales
from mvgrammar.cli.commands import COMMANDS
from mvgrammar.cli.survey import MOST_LEVELS, ColumnSummary, counts_column, summary_of
from mvgrammar.data.columns import kind_of
from mvgrammar.data.errors import DataError, DataWarning, count, listing, warn
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import as_frame, names_in, series_of
from mvgrammar.data.weights import are_counts, row_weights
from mvgrammar.scales.resolving import Scales
from mvgrammar.settings.defaults import Settings
from mvgrammar.settings.scale import FOR_NUMBERS, palette_of
from mvgrammar.settings.style import Style

MOST_PAIRED = 6
MOST_CORRELATED = 60
MOST_AXES = 5
_MOST_COLORS = 8
_MOST_PRINTED = 15

# Each command with its options, or with what its view leaves out.
_Plans: TypeAlias = Iterator[tuple[str, dict[str, Any] | str]]

# Each view's heading, and how to read it.
GUIDES = {
    "pairs": ("Pairs", "Each panel sets one column against another."),
    "plot": ("Distribution", "How the values of the one numeric column are spread."),
    "correlation_heatmap": (
        "Correlations",
        "Pearson's r for each pair of columns. The stronger the colour, the closer to a line.",
    ),
    "biplot": (
        "Biplot",
        "A PCA of the standardized columns. Rows that lie close are alike, and an arrow points "
        "to where its variable is high.",
    ),
    "scree": (
        "Scree plot",
        "The share of the variance on each component. The biplot shows the first two.",
    ),
    "bars": ("Counts", "How often each level occurs."),
    "mosaic": (
        "Mosaic",
        "A tile's area is its count, and its shade shows how far that is from what "
        "independent columns would give.",
    ),
    "alluvial": ("Flows", "A ribbon is as wide as the count of the rows that share its levels."),
}


@dataclass(frozen=True)
class View:
    """A chart, the command and options that drew it, and the warnings that it gave."""

    command: str
    options: dict[str, Any]
    chart: Any
    remarks: list[str]


@dataclass(frozen=True)
class Report:
    """`left_out` pairs a column or a view with the reason."""

    rows: int
    columns: list[ColumnSummary]
    views: list[View]
    left_out: list[tuple[str, str]]


def report_of(table: pd.DataFrame, options: dict[str, Any]) -> Report:
    table = as_frame(table)
    if len(table) < 2:
        raise DataError(f"The table has {count(len(table), 'row')}; a report needs at least 2.")
    for flag in {"color", "weights"} & options.keys():
        series_of(table, options[flag], flag)
    names = names_in(table, options.get("columns", list(table)))
    columns = [summary_of(table[name]) for name in names]
    suited = [column for column in columns if not column.unsuited]
    left_out = [(str(column.name), column.unsuited) for column in columns if column.unsuited]
    numbers = [column.name for column in suited if column.kind == "number"]
    groups = [column for column in suited if column.kind == "category"]
    categories = [column.name for column in groups]

    weights = options.get("weights")
    if weights is None and (weights := counts_column(table[names])) is not None:
        reason = "Each combination of levels has one row, so it was taken for their counts."
        left_out.append((str(weights), f"It is not drawn as a measurement. {reason}"))
    elif weights in numbers:
        left_out.append((str(weights), "It weighs the rows, and is not drawn as a measurement."))
    numbers = [name for name in numbers if name != weights]
    few = (group.name for group in groups if group.levels <= _MOST_COLORS)
    color = options.get("color", next(few, None))

    style_options = {name: options[name] for name in ("font_size", "style") if name in options}
    logged = {flag: names_in(table, options[flag], flag) for flag in LOGS if flag in options}
    _check_looks(table, color, options)

    # Weights that aren't whole can only be sampling weights.
    survey = not are_counts(row_weights(table, weights))
    views = []
    plans = [
        *_numeric_views(numbers, weights, color),
        *_count_views(categories, weights, color, survey),
    ]
    for command, plan in plans:
        if isinstance(plan, str):
            left_out.append((GUIDES[command][0], plan))
            continue
        plan |= style_options | (logged if command in ("pairs", "plot") else {})
        if color is not None and plan.get("color") == color:
            plan["palette"] = options.get("palette")
        try:
            views.append(_view(command, table, {k: v for k, v in plan.items() if v is not None}))
        except DataError as error:
            left_out.append((GUIDES[command][0], str(error)))
    return Report(len(table), columns, views, left_out)


def _check_looks(table: pd.DataFrame, color: Hashable | None, options: dict[str, Any]) -> None:
    """A wrong look is the user's mistake, and no reason to leave a view out."""
    settings = Settings.of(options.get("style"), log_scales(options))
    Style(font_size=options.get("font_size"))
    scales = Scales(
        settings, palette_of("palette", options["palette"]) if "palette" in options else None
    )
    if color is not None:
        scales.key("color", scales.of(Rows.of(table), color, "color", "color"))
    elif "palette" in options:
        raise DataError("palette gives the colours of the groups, and there are none. Add color=.")
    for name in log_scales(options):
        scales.limited(
            name, FOR_NUMBERS if kind_of(table[name]) == "category" else (), "it has no numbers"
        )


def _numeric_views(names: list[Hashable], weights: Any, color: Any) -> _Plans:
    has = f"the table has {len(names) or 'none'} to draw"
    if len(names) == 1:
        yield "plot", {"x": names[0], "weights": weights, "color": color}
    if len(names) < 2:
        yield "pairs", f"It needs two numeric columns, and {has}."
    else:
        yield from _first("pairs", names, MOST_PAIRED, weights=weights, color=color)
    if len(names) < 3:
        for command in ("correlation_heatmap", "biplot"):
            yield command, f"It takes three numeric columns to be of use, and {has}."
    else:
        printed = len(names) <= _MOST_PRINTED or None
        yield from _first(
            "correlation_heatmap", names, MOST_CORRELATED, weights=weights, numbers=printed
        )
        yield "biplot", {"columns": names, "weights": weights, "color": color}
        yield "scree", {"columns": names, "weights": weights}


def _count_views(names: list[Hashable], weights: Any, color: Any, survey: bool) -> _Plans:
    if len(names) == 1:
        yield "bars", {"x": names[0], "weights": weights}
    if len(names) < 2:
        needs = f"two columns of 2 to {MOST_LEVELS} categories"
        yield "mosaic", f"It needs {needs}, and the table has {len(names) or 'none'}."
    elif len(names) == 2:
        yield (
            "mosaic",
            {"columns": names, "weights": weights, "shade": True, "survey": survey or None},
        )
    else:
        color = color if color in names else None
        yield from _first("alluvial", names, MOST_AXES, weights=weights, color=color)


def _first(command: str, names: list[Hashable], most: int, **options: Any) -> _Plans:
    yield command, {"columns": names[:most], **options}
    if rest := names[most:]:
        yield command, f"It has room for {most} columns, and so lacks {listing(rest)}."


def _view(command: str, table: pd.DataFrame, options: dict[str, Any]) -> View:
    with warnings.catch_warnings(record=True, action="always", category=DataWarning) as caught:
        chart = chart_of(COMMANDS[command], table, options)
    remarks = list(dict.fromkeys(str(warning.message) for warning in caught))
    for remark in remarks:
        warn(remark)
    return View(command, options, chart, remarks)
