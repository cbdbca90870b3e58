"""Which groups differ

Each pair of sediments is tested on its own sites, and reported under the map (a). The sites'
distances to their own centroid (b) tell whether a difference is only one of spread.

Data: 30 sea-bed sites, from Michael Greenacre's teaching slides on biplots.
"""

import pandas as pd

import mvgrammar as mv

sites = pd.read_csv("gallery/data/bioenv.csv", index_col="site")
species = ["a", "b", "c", "d", "e"]
fit = mv.mds(sites, species, method="classical", metric="braycurtis")
table = mv.pairwise_permanova(sites, "sediment", species, metric="braycurtis")
apart = mv.centroid_distances(sites, "sediment", species, metric="braycurtis")

sites_map = mv.biplot(fit, mv.Hulls(), mv.Points(), color="sediment", test=table)
spread = mv.plot(apart, mv.Boxes(), mv.Points(), x="sediment", y="distance", color="sediment")
chart = mv.figure(sites_map, spread, width="180mm", style=mv.Style(font_size="7pt"))
