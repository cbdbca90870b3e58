"""A loess curve for each group

Each curve is a local quadratic fit of economy on weight, inside its 95% confidence band. Heavier
cars use more fuel whatever their origin, and `smooth` gives the same curves as a table.

Data: Ramos and Donoho, 1983 ASA Data Exposition, from vega_datasets.
"""

from vega_datasets import local_data

import mvgrammar as mv

cars = local_data.cars().dropna()
table = mv.smooth(cars, "Weight_in_lbs", "Miles_per_Gallon", by="Origin")
chart = mv.plot(
    cars,
    mv.Points(),
    mv.Smooth(),
    x="Weight_in_lbs",
    y="Miles_per_Gallon",
    color="Origin",
    width=520,
)
