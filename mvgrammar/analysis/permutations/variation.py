"""The variation that a test shares out, held as coordinates or as their inner products."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from mvgrammar.data.arrays import Floats, Ints

_BLOCK_ROWS = 256


@dataclass(frozen=True, eq=False)
class CenteredTable:
    """A centred table, each row times the root of its weight."""

    values: Floats

    @property
    def of_rows(self) -> Floats:
        """Each row's squared distance from the centre."""
        return np.asarray(np.einsum("ij,ij->i", self.values, self.values))

    def along(self, directions: Floats) -> Floats:
        """The sum of squares along each of some unit vectors, which have an entry for each row."""
        return np.asarray(np.square(self.values.T @ directions).sum(axis=0))

    def without(self, basis: Floats) -> "CenteredTable":
        return CenteredTable(self.values - basis @ (basis.T @ self.values))

    def among(self, rows: Ints) -> "CenteredTable":
        """Some rows of equal weight, about their own centre."""
        return CenteredTable(self.values[rows] - self.values[rows].mean(axis=0))

    def from_centroids(self, members: Floats) -> Floats:
        """Each row's squared distance from its group's centroid, given a 0/1 column a group."""
        return self.without(members / np.sqrt(members.sum(axis=0))).of_rows


@dataclass(frozen=True, eq=False)
class InnerProducts:
    """The rows' inner products, which any distances give, though no coordinates may."""

    matrix: Floats

    @property
    def of_rows(self) -> Floats:
        return np.diagonal(self.matrix)

    def along(self, directions: Floats) -> Floats:
        sums = np.zeros(directions.shape[1])
        # The matrix is symmetric, so the blocks above its diagonal count twice.
        for start in range(0, len(self.matrix), _BLOCK_ROWS):
            rows = slice(start, start + _BLOCK_ROWS)
            strip = 2 * self.matrix[rows, start:]
            strip[:, :_BLOCK_ROWS] /= 2
            sums += np.einsum("ij,ij->j", directions[rows], strip @ directions[start:])
        return sums

    def without(self, basis: Floats) -> "InnerProducts":
        rest = self.matrix - basis @ (basis.T @ self.matrix)
        rest -= (rest @ basis) @ basis.T
        return InnerProducts(rest)

    def among(self, rows: Ints) -> "InnerProducts":
        mean = np.full((len(rows), 1), len(rows) ** -0.5)
        return InnerProducts(self.matrix[np.ix_(rows, rows)]).without(mean)

    def from_centroids(self, members: Floats) -> Floats:
        shares = members / members.sum(axis=0)
        with_centroids = self.matrix @ shares
        of_centroids = np.sum(shares * with_centroids, axis=0)
        return np.asarray(self.of_rows + np.sum(members * (of_centroids - 2 * with_centroids), 1))


Variation: TypeAlias = CenteredTable | InnerProducts


def variation_of(values: Floats) -> Variation:
    """A centred table in whichever form is the smaller."""
    return (
        InnerProducts(values @ values.T) if values.shape[1] > len(values) else CenteredTable(values)
    )
