"""Every flag. Each is named after the Python argument that it sets."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any


class LayerError(Exception):
    """A layer was refused. The message names the layer's arguments, which are not flags."""


@dataclass(frozen=True)
class Flag:
    """`value` is what the help calls the flag's value, and a switch has none.

    COLUMN, COLUMNS and LAYERS are looked up once the table is loaded. So is COLUMN[,...], which
    gives a list only where there are several.
    """

    value: str | None
    help: str
    convert: Callable[[str], Any] = str


def number(text: str) -> float:
    return int(text) if re.fullmatch(r"[-+]?\d+", text) else float(text)


def _number_or_name(text: str) -> float | str:
    try:
        return number(text)
    except ValueError:
        return text


def _several(text: str) -> list[float | str]:
    return [_number_or_name(part.strip()) for part in text.split(",")]


def _pair(text: str) -> tuple[float | str, ...]:
    return tuple(_several(text))


def _pairs(text: str) -> list[tuple[str, ...]]:
    return [tuple(level.strip() for level in pair.split(":")) for pair in text.split(",")]


def name_or_none(text: str) -> str | None:
    return None if text.lower() == "none" else text


def name_or_flag(text: str) -> str | bool:
    return {"true": True, "false": False}.get(text.lower(), text)


def _palette(text: str) -> str | list[str] | dict[str, str]:
    """A comma inside brackets belongs to its colour, as in rgb(0,0,128)."""
    parts = [part.strip() for part in re.split(r",(?![^(]*\))", text)]
    if all("=" in part for part in parts):
        return {
            level.strip(): color.strip() for level, _, color in (p.rpartition("=") for p in parts)
        }
    from mvgrammar.settings.colors import is_color

    return text if len(parts) == 1 and not is_color(text) else parts


def _separator(text: str) -> str:
    return {"tab": "\t", "\\t": "\t", "space": " "}.get(text, text)


READING = {
    "sheet": Flag("NAME", "a workbook's sheet, by name or number"),
    "header_row": Flag("N", "the line with the column names; 0 if there is none", int),
    "separator": Flag("CHAR", "the character between cells, or tab or space", _separator),
    "decimal": Flag("MARK", "the decimal mark: . or ,"),
    "dates": Flag("ORDER", "day-first or month-first"),
    "encoding": Flag("NAME", "the text's encoding, such as cp1250"),
    "text": Flag("COLUMNS", "columns to keep as text, which keeps them out of numeric work"),
    "codes": Flag(None, "keep an SPSS, Stata or SAS file's codes, in place of their labels"),
    "transpose": Flag(None, "the file has a sample in each column, and a variable in each row"),
}

FLAGS = READING | {
    "add": Flag("LAYERS", "layers to draw over the chart, as in 'rule(y=5),callout(Peak)'"),
    "add_variables": Flag("COLUMNS", "supplementary variables, left out of the fit"),
    "adjust": Flag("NAME", "adjust the p-values, by holm or fdr"),
    "along": Flag("SIDE", "centre and scale each of the columns or each of the rows"),
    "bottom": Flag("LAYERS", "tracks below the panel"),
    "by": Flag("COLUMN", "the column that gives the groups"),
    "cells": Flag("LAYERS", "what to draw in the cells, as tiles,stars"),
    "center": Flag("NAME", "subtract the mean or the median"),
    "clip": Flag("LOW,HIGH", "the quantiles at which the colours end", _pair),
    "cluster": Flag("SIDES", "what to cluster: both, rows, columns or none", name_or_none),
    "clusters": Flag("N", "split the columns into this many clusters", int),
    "color": Flag("COLUMN", "the column that gives the colours"),
    "column_clusters": Flag("N", "split the columns into this many clusters", int),
    "columns": Flag("COLUMNS", "the columns to use; by default, all that suit"),
    "components": Flag("LIST", "components by number or name, such as 1,3", _several),
    "cut_height": Flag("X", "cut the tree at this height", number),
    "dendrograms": Flag("SIDES", "the trees to draw: both, rows, columns or none", name_or_none),
    "diagonal": Flag("LAYERS", "what to draw on the diagonal"),
    "distances": Flag(None, "the file is a square table of distances"),
    "dpi": Flag("N", "the pixels an inch of a PNG, and of the rasters in a PDF or SVG", number),
    "facet": Flag("COLUMNS", "a panel for each level of a column, or of two"),
    "font_size": Flag("SIZE", "the text's size, in pixels or as in 7pt", _number_or_name),
    "flip": Flag("LIST", "components to mirror", _several),
    "given": Flag("COLUMNS", "give proportions within the levels of these"),
    "height": Flag(
        "SIZE", "the panel's height in pixels, or the picture's, as 60mm", _number_or_name
    ),
    "how": Flag("HOW", "place the added variables by regression, or at their rows' average"),
    "k": Flag("N", "cut the tree into this many clusters", int),
    "kind": Flag("KIND", "bars, heatmap or line"),
    "labels": Flag("LIST", "the rows to call out", _several),
    "layers": Flag("LAYERS", "what to draw, as in 'points,ellipses,arrows(top=4)'"),
    "log": Flag("COLUMNS", "columns to show on a log scale"),
    "left": Flag("LAYERS", "tracks left of the panel, as 'track(site)'"),
    "legend_title": Flag("TEXT", "what the values are"),
    "level": Flag("X", "the confidence level", number),
    "levels": Flag("LIST", "the answers, from the negative end to the positive", _several),
    "limits": Flag("LOW,HIGH", "the values at which the colours end, as --limits=-2,2", _pair),
    "linkage": Flag("NAME", "complete, single, average, weighted or ward"),
    "lower": Flag("LAYERS", "what to draw below the diagonal, as in points,smooth"),
    "max_iter": Flag("N", "the most steps from each start", int),
    "max_levels": Flag("N", "pool each column's rarest levels to keep this many", int),
    "max_paths": Flag("N", "the most ribbons to draw", int),
    "mds_method": Flag("NAME", "of mds: metric, classical, relative, sammon or nonmetric"),
    "method": Flag("NAME", "the method"),
    "metric": Flag("NAME", "the distance between rows, such as euclidean or braycurtis"),
    "min_share": Flag("X", "the smallest share of the rows that gets a ribbon", number),
    "missing": Flag(
        "HOW", "what to do with missing values: drop, mean, raise or, in a PCA, impute"
    ),
    "n_components": Flag("N", "how many components to keep", number),
    "neglog": Flag("COLUMNS", "columns to show on a reversed log scale, such as p-values"),
    "neutral": Flag("LIST", "the answer at the centre, or two to centre between", _several),
    "numbers": Flag(None, "print each cell's value"),
    "of": Flag("NAME", "the interval around a mean: ci, se or sd"),
    "optimal_order": Flag(None, "order the leaves so that neighbours are closest"),
    "paired": Flag("COLUMN", "the column that names each row's subject"),
    "pairs": Flag("LIST", "the pairs of groups to compare, as a:b,a:c", _pairs),
    "order": Flag("COLUMN", "a column to sort the rows by, or cluster"),
    "palette": Flag(
        "COLORS", "a scheme, as dark2; a list, as navy,tomato; or a=navy,b=tomato", _palette
    ),
    "permutations": Flag("N", "how many random orders a test tries", int),
    "perplexity": Flag("X", "about how many neighbours t-SNE gives each row", number),
    "png_scale": Flag("X", "a PNG's pixels for each pixel of the chart; 2 by default", number),
    "position": Flag("HOW", "stack or dodge"),
    "predictors": Flag("COLUMNS", "the columns that explain, in a regression"),
    "pseudocount": Flag("X", "what to add to every value before a log", number),
    "raster": Flag(None, "draw as one image; by default only when large"),
    "reference": Flag("NAME", "what chance would give: parallel or broken_stick"),
    "responses": Flag("COLUMNS", "the columns to explain, in a regression"),
    "restarts": Flag("N", "how many random starts to try as well", int),
    "right": Flag("LAYERS", "tracks right of the panel, as 'track(depth,bars)'"),
    "root": Flag("SIDE", "where the tree's root is: top, bottom, left or right"),
    "rotate": Flag("N", "rotate this many components", int),
    "rotation": Flag("NAME", "varimax, oblimin or promax"),
    "row_annotations": Flag("COLUMNS", "columns to show as strips beside the rows"),
    "row_clusters": Flag("N", "split the rows into this many clusters", int),
    "row_labels": Flag("LIST", "the rows to call out", _several),
    "row_split": Flag("COLUMN", "split the rows into the blocks of this column"),
    "scale": Flag(None, "standardize the columns"),
    "scaling": Flag(
        "NAME",
        "rows, columns, balanced, symmetric, gabriel, contribution, or 0 to 1; two give a slider",
        _several,
    ),
    "scheme": Flag("NAME", "the colours, such as viridis, blues or bluered"),
    "scores": Flag("NAME", "in a regression, place the rows by fitted or observed values"),
    "search": Flag(None, "add a box that finds a row by its name"),
    "seed": Flag("N", "the seed of the random starts or permutations", int),
    "shade": Flag(None, "colour the tiles by their residuals"),
    "size": Flag("PIXELS", "a panel's side", int),
    "sort": Flag(None, "order the questions by agreement"),
    "span": Flag("X", "the share of the rows in each local fit", number),
    "strata": Flag("COLUMN", "permute rows only within its levels"),
    "stretch": Flag("X", "how many times their length the arrows are drawn", number),
    "style": Flag("FILE", "a TOML file of a style and scales"),
    "summary": Flag("NAME", "mean, median or sum"),
    "supplementary_columns": Flag("COLUMNS", "columns to place on a CA map with no say in it"),
    "supplementary_rows": Flag("LIST", "rows to place on a CA map with no say in it", _several),
    "survey": Flag(None, "the weights are sampling weights, not counts"),
    "table": Flag("NAME", "the table to write"),
    "terms": Flag("HOW", "test each term after those before it (sequential) or all (marginal)"),
    "test": Flag("FILE", "a table that a test wrote, to report under the map"),
    "title": Flag("TEXT", "the title"),
    "subtitle": Flag("TEXT", "a line under the title"),
    "caption": Flag("TEXT", "text under the chart"),
    "tooltip": Flag("COLUMNS", "the columns that a row's tooltip shows, or none"),
    "top": Flag("N", "draw only this many", int),
    "transform": Flag("NAME", "log, log1p, sqrt, proportion, hellinger or clr"),
    "tracks": Flag("LAYERS", "tracks along the leaves, as 'track(depth,bars)'"),
    "triangle": Flag("HALF", "draw only the lower or the upper half"),
    "unit": Flag("COLUMN", "the subjects of repeated measures, which are permuted whole"),
    "upper": Flag("LAYERS", "what to draw above the diagonal"),
    "values": Flag("NAME", "what to show"),
    "variables": Flag("COLUMNS", "the variables to draw"),
    "weights": Flag("COLUMN", "the column of weights or counts"),
    "width": Flag(
        "SIZE", "the panel's width in pixels, or the picture's, as 85mm", _number_or_name
    ),
    "within": Flag("COLUMNS", "compare separately in each level of these"),
    "x": Flag("COLUMN", "the column along the horizontal axis"),
    "y": Flag("COLUMN", "the column along the vertical axis"),
}


def spelled(name: str) -> str:
    return "--" + name.replace("_", "-")


def in_flags(message: str, flags: Mapping[str, Flag]) -> str:
    """A message about Python's arguments, as one about these flags. Quoted text stays."""

    def reword(found: re.Match[str]) -> str:
        name, truth = found["name"], found["truth"]
        if name not in flags:
            return found[0]
        if truth and flags[name].value is None:
            return spelled(name if truth == "True" else f"no_{name}")
        return f"{spelled(name)} {truth or ''}"

    return re.sub(r"(?<!\w)'[^']*'|\b(?P<name>\w+)=(?P<truth>True|False)?", reword, message)
