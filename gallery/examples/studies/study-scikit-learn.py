"""A scikit-learn pipeline and its k-means clusters

The map (a) is the pipeline's own PCA, and the pipeline places the clusters' centres on it. The
silhouettes (b) show which of the clusters is well apart from the others.

Data: Forina and others' Italian wines, from the UCI repository, as scikit-learn carries them.
"""

import pandas as pd
from sklearn.cluster import KMeans
from sklearn.datasets import load_wine
from sklearn.decomposition import PCA
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import mvgrammar as mv

wines = load_wine(as_frame=True).data
wines.columns = wines.columns.str.replace("_of_diluted_wines", "").str.replace("_", " ")
model = make_pipeline(StandardScaler(), PCA(2)).fit(wines)
kmeans = KMeans(3, n_init=10, random_state=0).fit(model[0].transform(wines))
centres = pd.DataFrame(model[0].inverse_transform(kmeans.cluster_centers_), columns=wines.columns)
wines["cluster"] = pd.Categorical(kmeans.labels_ + 1)
table = mv.silhouette_widths(wines, "cluster", scale=True)

fit = mv.ordination(model, wines)
a = mv.biplot(fit, mv.Points(), mv.Arrows(top=6), color="cluster", caption="Crosses: the centres.")
a += mv.Points(data=centres, color="black", shape="cross", size=90)
b = mv.silhouette(wines, "cluster", scale=True)
titles = {"cluster": mv.Scale(title="Cluster")}
chart = mv.figure(a, b, width="180mm", style=mv.Style(font_size="7pt"), scales=titles)
