"""The leading eigenvalues of a large table, and the sum of its negative ones, by block Lanczos."""

from dataclasses import dataclass

import numpy as np

from mvgrammar.analysis.ordinations.solvers.decomposition import leading_eigen
from mvgrammar.data.arrays import Floats
from mvgrammar.data.progress import progress

_PROBES, _STEPS = 48, 20
# Relative errors: of an axis to show, and of an eigenvalue to count as found.
_EXACT, _FOUND = 1e-6, 0.005


@dataclass(frozen=True, eq=False)
class Spectrum:
    """The leading eigenvalues, falling, their vectors, and the size of all the negative ones."""

    values: Floats
    vectors: Floats
    negative: float


def exact_spectrum(products: Floats, wanted: int) -> Spectrum:
    negative = -np.minimum(np.linalg.eigvalsh(products), 0).sum()
    return Spectrum(*leading_eigen(products, wanted), float(negative))


def estimated_spectrum(products: Floats, wanted: int) -> Spectrum:
    """The table is reduced to the space that its powers reach from some random probes.

    There, the outlying eigenvalues are the table's own. Each of the others stands for several,
    and its share of the probes tells how many: this is stochastic Lanczos quadrature.
    """
    n, size = len(products), _PROBES * _STEPS
    basis, reduced = np.empty((size, n), products.dtype), np.zeros((size, size))
    block = np.random.default_rng(0).choice([-1, 1], (_PROBES, n)).astype(products.dtype)
    with progress("Eigenvalues", _STEPS) as advance:
        for end in range(_PROBES, size + 1, _PROBES):
            new, known = slice(end - _PROBES, end), basis[: end - _PROBES]
            # Where the table has a low rank, what is left is rounding, and needs a second pass.
            block = _orthonormal(block)
            basis[new] = _orthonormal(block - block @ known.T @ known)
            block = basis[new] @ products
            reduced[new, :end] = along = block @ basis[:end].T
            block -= along @ basis[:end]
            advance(1)
    values, vectors = (part[..., ::-1] for part in np.linalg.eigh(reduced))
    last = vectors[-_PROBES:]
    errors = np.sqrt(np.abs(np.sum(last * (block @ block.T @ last), axis=0)))
    shares = np.square(vectors[:_PROBES]).mean(axis=0)
    counts = np.where(errors < _FOUND * np.abs(values), 1, n * shares)
    negative = float(counts @ np.maximum(-values, 0))
    if wanted > _PROBES or errors[:wanted].max() > _EXACT * values[0]:
        return Spectrum(*leading_eigen(products, wanted), negative)
    return Spectrum(values[:wanted], basis.T @ vectors[:, :wanted], negative)


def _orthonormal(rows: Floats) -> Floats:
    return np.asarray(np.linalg.qr(rows.T)[0].T)
