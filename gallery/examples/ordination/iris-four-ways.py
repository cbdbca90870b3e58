"""One table, four maps

PCA keeps the most variance, LDA parts the species best, Sammon's map keeps small distances, and
t-SNE keeps only who is whose neighbour. All four set setosa apart.

Data: Anderson's irises, as in Fisher (1936), from vega_datasets.
"""

from vega_datasets import local_data

import mvgrammar as mv

iris = local_data.iris()
fits = {
    "PCA": mv.pca(iris),
    "LDA": mv.lda(iris, "species"),
    "Sammon": mv.mds(iris, method="sammon"),
    "t-SNE": mv.tsne(iris),
}
table = fits["LDA"].means
pca, lda, sammon, tsne = (
    mv.biplot(fit, mv.Points(), color="species", title=name, width=320, height=240)
    for name, fit in fits.items()
)
chart = (pca | lda) & (sammon | tsne)
