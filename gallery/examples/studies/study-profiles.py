"""What sets clusters apart

Three clusters of sites on a nonmetric map, with each species at the average of the sites that have
it (a). A bar past the lines marks a variable that is unusually high or low in its cluster (b).

Data: 30 sea-bed sites, from Michael Greenacre's teaching slides on biplots.
"""

import pandas as pd

import mvgrammar as mv

sites = pd.read_csv("gallery/data/bioenv.csv", index_col="site")
species = ["a", "b", "c", "d", "e"]
sites["cluster"] = mv.hclust(sites, species, method="ward", transform="sqrt").cut(3)["cluster"]

fit = mv.mds(sites, species, method="nonmetric", metric="braycurtis")
sites_map = mv.biplot(
    fit.add_variables(species, how="average"), mv.Points(), mv.Arrows(), color="cluster"
)
table = mv.profiles(sites, "cluster").rename(columns={"group": "cluster"})
bars = mv.plot(
    table,
    mv.Bars(position="stack"),
    mv.Rule(x=[-1.96, 1.96]),
    x="v_test",
    y="variable",
    color="cluster",
    facet="cluster",
    scales={"v_test": mv.Scale(title="v-test")},
)
chart = mv.figure(sites_map, bars, width="180mm", height="85mm", style=mv.Style(font_size="7pt"))
