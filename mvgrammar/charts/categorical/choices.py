"""Bars of the share who said yes in each of several columns."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.moments import ratio
from mvgrammar.charts.categorical.bar_plan import bar_plan
from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.choices import choices_of
from mvgrammar.data.columns import Column
from mvgrammar.data.errors import DataError, listing, quote
from mvgrammar.data.formats import numeral
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import as_frame, names_in
from mvgrammar.data.text import distinct, text_of
from mvgrammar.data.weighted_base import base_of
from mvgrammar.data.weights import are_counts, row_weights
from mvgrammar.layers.core.protocol import Panel
from mvgrammar.layers.counts.bar_numbers import BarNumbers
from mvgrammar.layers.counts.bars import Bars
from mvgrammar.layers.counts.texts import Numbers, count_texts, share_texts
from mvgrammar.render.figure import Figure, Page, Plan, columns_of, split_rows
from mvgrammar.spec.canvas import Sheet


def choices_figure(
    data: Table, columns: list[Any], color: Hashable | None, weights: Any, numbers: Numbers
) -> Figure[Any]:
    rows = Rows.of(as_frame(data))
    names, answers = names_in(rows.table, columns, "x"), []
    for name in names:
        if (flags := choices_of(series := rows.whole(name, "x"))) is None:
            raise DataError(
                f"A list in x takes columns of yes and no, and {quote(name)} has "
                f"{listing(series.dropna().unique(), 4) or 'no answers'}. For rating scales, "
                "use mv.likert."
            )
        answers.append(flags)
    weighed = row_weights(rows.table, weights)
    is_sample = base_of(rows.table, names, weighed) is not None
    weighed = np.ones(len(rows)) if weighed is None else np.array(weighed)
    plan = partial(_plan, rows, names, np.column_stack(answers), color, weighed, is_sample, numbers)
    return Figure(plan, columns_of(rows), partial(split_rows, rows))


def _plan(
    rows: Rows,
    names: list[Any],
    answers: Floats,
    color: Hashable | None,
    weights: Floats,
    is_sample: bool,
    numbers: Numbers,
    page: Page,
) -> Plan:
    scales, zeros = page.scales, np.zeros(len(rows), dtype=np.intp)
    groups = None
    if color is not None:
        scales.colored_by(color)
        groups = scales.of(rows, color, "color", "levels")
    keys = [
        zeros if page.facets is None else page.facets.codes,
        zeros if groups is None else groups.codes,
    ]
    chose, asked = (
        pd.DataFrame(flags * weights[:, None]).groupby(keys).sum().melt(ignore_index=False)
        for flags in (np.nan_to_num(answers), ~np.isnan(answers))
    )
    some = asked["value"].to_numpy() > 0
    facets, codes = (chose.index.get_level_values(k).to_numpy()[some] for k in (0, 1))
    column, counts, bases = (
        each.to_numpy()[some] for each in (chose["variable"], chose["value"], asked["value"])
    )

    # The most chosen comes first, unless a scale gives an order.
    texts = distinct(map(text_of, names))
    order = np.argsort(
        -np.nan_to_num(ratio(weights @ np.nan_to_num(answers), weights @ ~np.isnan(answers))).round(
            12
        ),
        kind="stable",
    )
    x = scales.levels(
        Column(
            "variable",
            "category",
            np.argsort(order)[column.astype(int)].astype(float),
            tuple(np.take(texts, order).tolist()),
        )
    )
    x = replace(
        x,
        levels=tuple(
            distinct(
                scales.title(name) if name == shown else shown
                for name, shown in zip(x.names, x.levels, strict=True)
            )
        ),
        label="",
    )
    shares, whole = counts / bases, are_counts(weights)
    y = scales.lengths("percent", 100 * shares, "Share who chose it (%)")
    hover = [
        ("Choice", np.take(x.levels, x.codes)),
        *([] if groups is None else [(groups.title, np.take(groups.levels, codes))]),
        ("Count", count_texts(whole, counts)),
        ("Answers", count_texts(whole, bases)),
        ("Share", share_texts(shares)),
    ]
    table = pd.DataFrame(
        {"variable": np.take(x.names, x.codes), "count": counts, "percent": 100 * shares}
    )
    bars = Bars("sum", "dodge")
    layers = (
        bars,
        BarNumbers(bars, numbers, tips=numbers.scaled(scales, whole, counts, shares)),
        *page.added,
    )
    panel = Panel(x, y, Rows.of(table), layers, hover=hover, scales=scales)
    if groups is not None:
        key = scales.key("color", groups, symbolType="square")
        panel = replace(panel, color=replace(groups, values=codes.astype(float)), key=key)
    answered = np.unique((np.sign(weights) if is_sample else weights) @ ~np.isnan(answers)).round()
    base = " to ".join(numeral(int(n)) for n in dict.fromkeys(answered[[0, -1]]))
    kind, n = ("Weighted shares", "unweighted n") if is_sample else ("Shares", "n")
    notes = [f"{kind} are of those who answered ({n} = {base}), and need not add up to 100%."]
    notes += ["The numbers on the bars are counts."] * (numbers.kind == "count")
    sheet = Sheet(
        f"Bar chart of the share who chose each of {listing(names)}.", notes, pick=panel.key
    )
    parts = [
        np.flatnonzero(facets == k) for k in range(len(page.facets.parts) if page.facets else 1)
    ]
    return bar_plan(panel, parts, len(np.unique(codes)), sheet, page)
