"""A community and its environment

The sediments differ in their species, and not just in their spread (a). But pollution is the one
measurement that follows the map, and once it is taken into account the sediment adds little (b).

Data: 30 sea-bed sites, from Michael Greenacre's teaching slides on biplots.
"""

import pandas as pd

import mvgrammar as mv

sites = pd.read_csv("gallery/data/bioenv.csv", index_col="site")
species = ["a", "b", "c", "d", "e"]
fit = mv.pca(sites, species, transform="sqrt", scale=False)
table = mv.permanova(sites, "sediment", species, transform="sqrt")
spread = mv.dispersion(sites, "sediment", species, transform="sqrt")

measured = fit.add_variables(["pollution", "depth", "temperature"])
layers = mv.Hulls(), mv.Points(), mv.Arrows(species), mv.Arrows(p_max=0.05)
free = mv.biplot(measured, *layers, color="sediment", test=[table, spread])
model = mv.regression(sites, species, ["pollution", "sediment"], transform="sqrt", scale=False)
constrained = mv.biplot(
    model, mv.Points(), mv.Arrows(), scores="observed", color="sediment", test=model.anova()
)
chart = mv.figure(free, constrained, width="180mm", style=mv.Style(font_size="7pt"))
