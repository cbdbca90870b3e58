"""Many small discs, painted at once."""

import numpy as np
from numpy.typing import NDArray

from mvgrammar.data.arrays import Floats


def painted(
    x: Floats, y: Floats, radii: Floats, rgba: Floats
) -> tuple[NDArray[np.uint8], int, int]:
    """RGBA pixels with each disc over those before it, and the column and row of their corner."""
    reach = int(np.ceil(radii.max() + 0.5))
    down, across = np.mgrid[-reach : reach + 1, -reach : reach + 1].reshape(2, 1, -1)
    columns, rows = np.floor([x, y]).astype(int)
    left, top = columns.min() - reach, rows.min() - reach
    width, height = columns.max() + reach + 1 - left, rows.max() + reach + 1 - top

    dx, dy = across + (columns + 0.5 - x)[:, None], down + (rows + 0.5 - y)[:, None]
    covered = radii[:, None] + 0.5 - np.sqrt(dx * dx + dy * dy)
    disc, step = np.nonzero(covered > 0)
    alpha = np.minimum(covered[disc, step], 0.999) * rgba[disc, 3]
    pixel = ((rows - top) * width + columns - left)[disc] + (down * width + across)[0, step]

    passed = np.log1p(-alpha)
    opacity = -np.expm1(np.bincount(pixel, passed, width * height))
    image = np.empty((width * height, 4))
    image[:] = rgba[0]
    if (rgba[:, :3] != rgba[0, :3]).any():
        # A disc shows by its own alpha, times the light that those over it let pass.
        order = np.argsort(pixel.astype(np.min_scalar_type(len(image))), kind="stable")
        disc, pixel, so_far = disc[order], pixel[order], passed[order].cumsum()
        last = np.bincount(pixel).cumsum()[pixel] - 1
        share = alpha[order] * np.exp(so_far[last] - so_far) / opacity[pixel].clip(1e-9)
        for channel in range(3):
            image[:, channel] = np.bincount(pixel, share * rgba[disc, channel], width * height)
    image[:, 3] = opacity
    return np.rint(255 * image).astype(np.uint8).reshape(height, width, 4), left, top
