"""Terms such as "a:b", whose columns are the products of those of their parts."""

import math
from collections.abc import Collection, Hashable, Mapping, Sequence
from itertools import product
from typing import Any, TypeAlias, TypeVar

import pandas as pd

from mvgrammar.data.errors import DataError, listing, quote
from mvgrammar.data.labels import label_index
from mvgrammar.data.tables import as_list, is_label, names_in

# Each term, and the table's columns that it is made of.
Parts: TypeAlias = Mapping[Hashable, tuple[Hashable, ...]]
T = TypeVar("T")


def terms_in(frame: pd.DataFrame, names: Any, argument: str) -> Parts:
    """A column whose own name has a colon is that column, and not an interaction."""
    asked = as_list(names, frame.columns)
    for name in asked:
        if isinstance(name, str) and not is_label(name, frame.columns) and {*"+*"} & {*name}:
            raise DataError(
                f"{argument}={quote(name)} is a formula. Give its terms as a list: "
                f"{argument}={_expanded(name)}."
            )
    crossed = {
        name: tuple(names_in(frame, [part.strip() for part in name.split(":")], argument))
        for name in asked
        if isinstance(name, str) and ":" in name and not is_label(name, frame.columns)
    }
    plain = [name for name in asked if not (isinstance(name, str) and name in crossed)]
    if plain or not crossed:
        names_in(frame, plain, argument)
    if (index := label_index(asked)).has_duplicates:
        raise DataError(f"{argument} names {listing(index[index.duplicated()])} more than once.")
    return {name: crossed.get(name, (name,)) for name in asked}


def _expanded(formula: str) -> list[str]:
    terms: list[str] = []
    for summand in formula.split("+"):
        found: list[str] = []
        for name in map(str.strip, summand.split("*")):
            found += [name, *(f"{earlier}:{name}" for earlier in found)]
        terms += found
    return sorted(dict.fromkeys(terms), key=lambda term: term.count(":"))


def columns_in(terms: Parts) -> list[Hashable]:
    return list(dict.fromkeys(part for parts in terms.values() for part in parts))


def products_of(
    terms: Parts, choices: Mapping[Hashable, Sequence[T]], factors: Collection[Hashable], most: int
) -> dict[Hashable, list[tuple[T, ...]]]:
    """For each term's columns, what to multiply. A factor has a choice for each of its levels.

    As in R, its first level is left out where the term without that factor came earlier.
    """
    earlier: list[set[Hashable]] = [set()]
    found = {}
    for name, parts in terms.items():
        skips = [part in factors and set(parts) - {part} in earlier for part in parts]
        sides = [choices[part][skip:] for part, skip in zip(parts, skips, strict=True)]
        if len(parts) > 1 and (size := math.prod(map(len, sides))) > most:
            raise DataError(
                f"{quote(name)} makes {size:,} columns, and these rows allow {most:,}. "
                "Lump rare levels, or leave it out."
            )
        # All the cells of a crossing add up to the intercept, so one is spared.
        all_cells = all(part in factors for part in parts) and not any(skips)
        found[name] = list(product(*sides))[all_cells:]
        earlier.append(set(parts))
    return found
