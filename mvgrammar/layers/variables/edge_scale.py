"""The arrows' own scale, on the top and right edges. As marks, its ticks need no second scale."""

from mvgrammar.data.arrays import Json
from mvgrammar.layers.core.protocol import Drawing
from mvgrammar.layout.frame import Frame
from mvgrammar.layout.text import shorten
from mvgrammar.layout.ticks import tick_texts, ticks
from mvgrammar.settings.theme import Color, theme
from mvgrammar.spec.marks import Mark


def edge_scale(frame: Frame, channels: str, stretch: float, title: str, color: Color) -> Drawing:
    """Along these `channels`, for arrows that are drawn `stretch` times their length."""
    tick = theme.scaled(4)
    guide: Json = {"color": color, "role": "guide"}
    name: Json = {"text": shorten(title, frame.width, theme.text), "dy": -theme.scaled(20) - 6}
    yield Mark("text", x=sum(frame.x) / 2, y=frame.y[1], pinned="xy", **name, **guide)
    tips = dict(zip("xy", frame.to_data(frame.width + tick, -tick), strict=True))
    for along in channels:
        across, is_top = "y" if along == "x" else "x", along == "x"
        (start, end), edge = getattr(frame, along), getattr(frame, across)[1]
        values = ticks(
            start / stretch,
            end / stretch,
            frame.width if is_top else frame.height,
            spacing=theme.scaled(70),
            font_size=theme.small if is_top else None,
        )
        line: Json = {along: start, f"{along}2": end, across: edge, f"{across}2": edge}
        yield Mark("rule", opacity=0.45, pinned="xy", **line, **guide)
        at: Json = {along: values * stretch, across: edge, "pinned": across, **guide}
        ends: Json = {f"{along}2": values * stretch, f"{across}2": tips[across]}
        yield Mark("rule", opacity=0.45, **at, **ends)
        clear: Json = {"dy": -theme.scaled(5) - 6} if is_top else {"dx": tick + 3, "align": "left"}
        yield Mark("text", text=tick_texts(values), fontSize=theme.small, **at, **clear)
