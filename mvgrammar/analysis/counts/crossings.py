"""The order of levels in which an alluvial diagram's paths cross least."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import combinations, product

import numpy as np

from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.contingency.states import families
from mvgrammar.data.contingency.table import Cells, groups
from mvgrammar.data.contingency.wordings import is_answer
from mvgrammar.data.text import MISSING, OTHER, text_of

# Bounds on the work. Past the first, levels are only moved towards their neighbours' mean.
_MOST_SIFTED, _LARGEST_TABLE, _FURTHEST, _ROUNDS = 12, 5000, 3, 8
# A smaller gain may be rounding, which depends on the order of the rows.
_LEAST_GAIN = 1e-12

Orders = list[list[str]]


def untangled(cells: Cells) -> dict[int, list[str]]:
    """An order of levels for each variable that has none of its own.

    Non-answers come last. Variables that share levels get one order.
    The search is local, and starts from the levels'
    names and from their sizes, so the order of the rows plays no part.
    """
    free = [
        members
        for members in families(cells.variables)
        if all(cells.variables[k].loose for k in members)
    ]
    if not free:
        return {}
    search = _OrderSearch.of(cells, free)
    best, *others = (search.improved(start) for start in search.starts(cells))
    for other in others:
        best = other if search.cost(other) < search.cost(best) - _LEAST_GAIN else best
    return {k: [*best[n], *search.last] for n, members in enumerate(free) for k in members}


def _pairs(cells: Cells) -> Iterator[tuple[int, int, Floats]]:
    """Two axes, and their table of shares for each route between them.

    Two paths must cross where they change places between two axes and are together on any between.
    """
    axes = len(cells.variables) - cells.extra
    for left, right in combinations(range(axes), 2):
        if right - left <= _FURTHEST:
            route, routes = groups(cells.codes[:, left + 1 : right])
            shape = len(routes), cells.shape[left], cells.shape[right]
            if right - left == 1 or np.prod(shape) <= _LARGEST_TABLE:
                table = np.zeros(shape)
                places = route, cells.codes[:, left], cells.codes[:, right]
                np.add.at(table, places, cells.counts / cells.total)
                yield left, right, table


def _if_above(table: Floats, others: Ints) -> Floats:
    """What each level costs by standing above each other one, given the other axis's order."""
    shares = table[:, :, others]
    return np.asarray((shares @ (shares.cumsum(axis=2) - shares).swapaxes(1, 2)).sum(axis=0))


def _in_order(costs: Floats, codes: Ints) -> float:
    places = codes.argsort()
    return float(costs[places[:, None] < places].sum())


@dataclass(frozen=True, eq=False)
class _OrderSearch:
    """`names` are each variable's levels. Each set of variables in `free` has an order to find.

    The levels that stay `last` are no part of those orders.
    """

    names: list[list[str]]
    free: list[list[int]]
    last: list[str]
    pairs: list[tuple[int, int, Floats]]

    @classmethod
    def of(cls, cells: Cells, free: list[list[int]]) -> "_OrderSearch":
        names = [list(map(text_of, v.dtype.categories[v.places])) for v in cells.variables]
        unanswered = {name for levels in names for name in levels if not is_answer(name)} - {
            MISSING
        }
        return cls(names, free, [OTHER, *sorted(unanswered), MISSING], list(_pairs(cells)))

    def starts(self, cells: Cells) -> Iterator[Orders]:
        by_name, by_size = [], []
        for members in self.free:
            sizes: dict[str, float] = {}
            for k in members:
                for name, share in zip(self.names[k], cells.margin(k) / cells.total, strict=True):
                    sizes[name] = sizes.get(name, 0) + share
            by_name.append(sorted(set(sizes) - set(self.last)))
            by_size.append(sorted(by_name[-1], key=lambda name: -round(sizes[name], 9)))
        for orders in (by_name, by_size):
            yield orders
            yield [order[::-1] for order in orders]

    def _codes(self, orders: Orders, axis: int) -> Ints:
        """An axis's levels from the top down."""
        names = self.names[axis]
        for members, order in zip(self.free, orders, strict=True):
            if axis in members:
                codes = {name: code for code, name in enumerate(names)}
                return np.array([codes[n] for n in (*order, *self.last) if n in codes])
        return np.arange(len(names))

    def cost(self, orders: Orders) -> float:
        """The sum over crossings of the two paths' shares multiplied."""
        return sum(
            _in_order(_if_above(table, self._codes(orders, right)), self._codes(orders, left))
            for left, right, table in self.pairs
        )

    def _cost_function(self, orders: Orders, n: int) -> Callable[[list[str]], float]:
        """The cost of one set's orders while the others stand, up to a constant."""
        members = self.free[n]
        inner = [pair for pair in self.pairs if pair[0] in members and pair[1] in members]
        among = replace(self, pairs=inner)
        costs = {k: np.zeros((len(self.names[k]),) * 2) for k in members}
        for left, right, table in self.pairs:
            for axis, other, shares in ((left, right, table), (right, left, table.swapaxes(1, 2))):
                if axis in members and other not in members:
                    costs[axis] += _if_above(shares, self._codes(orders, other))

        def cost_of(order: list[str]) -> float:
            tried = [*orders[:n], order, *orders[n + 1 :]]
            outer = sum(_in_order(costs[k], self._codes(tried, k)) for k in members)
            return outer + among.cost(tried)

        return cost_of

    def improved(self, start: Orders) -> Orders:
        orders = list(start)
        for _ in range(_ROUNDS):
            before = list(orders)
            for n in range(len(self.free)):
                cost_of = self._cost_function(orders, n)
                least = cost_of(orders[n])
                for order in self._moves(orders, n):
                    if (cost := cost_of(order)) < least - _LEAST_GAIN:
                        orders[n], least = order, cost
            if orders == before:
                break
        return orders

    def _moves(self, orders: Orders, n: int) -> Iterator[list[str]]:
        """Orders to try, each made from the best so far."""
        yield self._by_neighbors(orders, n)
        yield orders[n][::-1]
        if len(orders[n]) <= _MOST_SIFTED:
            for name, place in product(orders[n], range(len(orders[n]))):
                rest = [other for other in orders[n] if other != name]
                yield [*rest[:place], name, *rest[place:]]

    def _by_neighbors(self, orders: Orders, n: int) -> list[str]:
        """The levels by the mean height of their paths on the axes beside theirs."""
        sums = {name: np.zeros(2) for k in self.free[n] for name in self.names[k]}
        for left, right, table in self.pairs:
            for axis, other, shares in ((left, right, table[0]), (right, left, table[0].T)):
                if right - left == 1 and axis in self.free[n]:
                    shares = shares[:, self._codes(orders, other)]
                    heights = shares.sum(0).cumsum() - shares.sum(0) / 2
                    for name, row in zip(self.names[axis], shares, strict=True):
                        sums[name] += row @ heights, row.sum()
        return sorted(orders[n], key=lambda name: round(sums[name][0] / (sums[name][1] or 1), 9))
