"""Drawing a figure."""

from typing import cast

from mvgrammar.layout.frame import check_size
from mvgrammar.render.figure import Chart, Figure, Page
from mvgrammar.settings.theme import Theme, drawing_in
from mvgrammar.spec.compose import composed


def render(figure: Figure[Chart]) -> Chart:
    check_size(width=figure.width, height=figure.height)
    with drawing_in(Theme()):
        sheet = figure.panels(Page(figure.width, figure.height))
        return cast(Chart, composed(sheet, figure.title))
