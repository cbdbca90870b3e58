"""The outlier that PCA hides

Points run along the edges of a cube, and one more lies off it in a fourth dimension. PCA drops
that dimension and leaves the outlier in the middle, while Sammon's map must keep it far from the
rest.

Data: made up for this example.
"""

from itertools import product

import numpy as np
import pandas as pd

import mvgrammar as mv

steps = np.linspace(0, 1, 9)
edges = [p for p in product(steps, repeat=3) if sum(side in (0, 1) for side in p) >= 2]
table = pd.DataFrame(np.array(edges) * [1.1, 1, 0.9], columns=["x", "y", "z"]).assign(
    w=0, point="edge"
)
table.loc[len(table)] = [0.55, 0.5, 0.45, 2, "outlier"]
fits = {
    "PCA": mv.pca(table, scale=False),
    "Sammon": mv.mds(table, method="sammon", scale=False),
    "t-SNE": mv.tsne(table, perplexity=10, scale=False),
}
pca, sammon, tsne = (
    mv.biplot(fit, mv.Points(), color="point", title=name, width=240, height=240)
    for name, fit in fits.items()
)
chart = pca | sammon | tsne
