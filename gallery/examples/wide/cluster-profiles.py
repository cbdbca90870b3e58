"""What sets each cluster apart

Ward's method puts 392 cars in four clusters. Each line is a cluster's mean in standard deviations
from the mean of all, so the widest gaps are the columns that tell the clusters apart.

Data: cars of 1970 to 1982 (Ramos and Donoho, 1983), from vega_datasets.
"""

from vega_datasets import local_data

import mvgrammar as mv

titles = {
    "Miles_per_Gallon": "Mileage",
    "Weight_in_lbs": "Weight",
    "Acceleration": "Time to 60 mph",
}
cars = local_data.cars().dropna().rename(columns=titles)
columns = ["Cylinders", "Displacement", "Horsepower", "Weight", "Time to 60 mph", "Mileage"]
cars["Cluster"] = mv.hclust(cars, columns, method="ward", scale=True).cut(4)
table = mv.summarize(cars, columns, "Cluster")

chart = mv.parallel_coordinates(cars, columns, color="Cluster", scale=True, summary="mean")
chart += mv.Rule(y=0)
