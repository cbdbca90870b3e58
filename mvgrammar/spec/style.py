"""The one look of all charts. It is set on marks and guides, as `config` would block `|`."""

from typing import Any, TypeAlias

Json: TypeAlias = dict[str, Any]

# Arial's metrics, which layout/text.py measures, and which the exporter has in Liberation Sans.
FONT = "Arial, Liberation Sans, Helvetica, sans-serif"
SMALL, TEXT, HEADING, TITLE = 10, 11, 12, 14
LONGEST_NAME = 260  # pixels


def themed(light: str, dark: str) -> Json:
    """A colour that follows the chart's background, which a user's theme may make dark."""
    return {"expr": f"luminance(background)<0.2?'{dark}':'{light}'"}


INK = themed("#222", "#eee")
MUTED = themed("#666", "#bbb")
LINE = themed("#aaa", "#888")
FAINT = themed("#ddd", "#555")
PAPER: Json = {"expr": "luminance(background)<0.2?background:'#fff'"}
# Rows with no colour of their own, and variables.
ROWS = themed("#3b75af", "#7fb2e5")
VARIABLES = themed("#a3241c", "#ff9d8a")

GUIDE_TEXT: Json = {
    "labelFont": FONT,
    "labelFontSize": TEXT,
    "labelLimit": LONGEST_NAME,
    "titleFont": FONT,
    "titleFontSize": HEADING,
    "titleColor": INK,
}


def heading(text: str) -> Json:
    """A chart's title."""
    style = {"font": FONT, "fontSize": TITLE, "color": INK, "anchor": "start", "frame": "group"}
    return {"text": text, "offset": 10, **style}
