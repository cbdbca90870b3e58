"""A figure of four panels, from a CSV to a PDF: python four_panels.py table.csv figure.pdf."""

import sys

import mvgrammar as mv

table = mv.read(sys.argv[1])
fit = mv.pca(table)
page = mv.figure(
    mv.biplot(fit, mv.Points(), mv.Ellipses(), mv.Arrows(), color="group"),
    mv.scree(fit),
    mv.correlation_circle(fit),
    mv.plot(table, mv.Boxes(), x="group", y="v0", color="group"),
    layout="ab;cd",
    width="180mm",
    height="150mm",
    style=mv.Style(font_size="7pt"),
)
mv.save(page, sys.argv[2])
print(*fit.variance["proportion"])
