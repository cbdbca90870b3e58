"""Nonmetric maps that keep the order of the distances only by putting rows on one spot."""

import numpy as np
from scipy.spatial.distance import pdist

from mvgrammar.data.arrays import Bools, Floats
from mvgrammar.data.errors import count, listing
from mvgrammar.data.rows import Rows

NO_STRESS = 1e-3  # where vegan's metaMDS warns
# A row is outlying at this many times the median distance from the middle of the map.
_OUTLYING = 10


def describe_collapse(distances: Floats, points: Floats, stress: float, rows: Rows) -> str | None:
    """What is wrong with a map whose size matches the distances', and the way out."""
    radii = np.linalg.norm(points - np.median(points, axis=0), axis=1)
    far = radii > _OUTLYING * np.median(radii)
    # A row may truly be that far out. Then most pairs still have room.
    shrunk_pairs = np.count_nonzero(pdist(points) < distances / 2) if far.any() else 0
    collapsed = shrunk_pairs > np.count_nonzero(distances > 0) / 2
    if not collapsed and stress >= NO_STRESS:
        return None
    way_out = "Leave them out, or use method='metric'."
    if (isolated := _isolated(distances, len(points))).any():
        return (
            f"{_named(rows, isolated)} nothing with the rest, being as far from all of them as any "
            f"two rows are. That leaves the others no room, and the stress ({stress:.2g}) no "
            f"meaning. {way_out}"
        )
    if collapsed:
        farthest = np.argsort(-radii, kind="stable")[: far.sum()]
        return (
            f"{count(len(farthest), 'outlying row')} ({listing(rows.identities[farthest])}) pushed "
            f"the others onto one spot, so the stress ({stress:.2g}) means little. {way_out} "
            "If they stand out in columns that are rarely nonzero, pass scale=False."
        )
    return (
        f"The stress is {stress:.2g}, but the map may be degenerate: with few rows, or groups far "
        "apart, very different maps keep the order of the distances. Check mv.shepard(fit), and "
        "use method='metric' or map each group alone."
    )


def _named(rows: Rows, chosen: Bools) -> str:
    names = listing(rows.identities[chosen])
    return f"Row {names} shares" if chosen.sum() == 1 else f"Rows {names} share"


def _isolated(distances: Floats, n: int) -> Bools:
    """The rows that only the greatest distance links to the largest group."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components
    from scipy.spatial.distance import squareform

    nearer = distances < np.nanmax(distances) * (1 - 1e-12)
    groups = connected_components(csr_array(squareform(nearer)))[1]
    sizes = np.bincount(groups)
    return np.asarray((groups != sizes.argmax()) & (sizes.max() > 1))
