"""Print the benchmarks as Markdown tables: python -m benchmarks [peers | growth] [WORD ...]."""

import os
import sys
from statistics import median
from typing import Any

import altair as alt

from benchmarks.growth import GROWTHS, Growth
from benchmarks.measuring import extra_megabytes, timed
from benchmarks.races import RACES, Race, nothing, rendered


def line(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*titles: str) -> None:
    print()
    line(*titles)
    print("|---" * len(titles) + "|")


def kilobytes(spec: bytes) -> str:
    return f"{len(spec) / 1000:,.0f}"


def race(entry: Race) -> bool:
    """Run both sides in turn, after a first run each that checks the answers."""
    data, sides = entry.make(), (entry.ours, entry.peer)
    entry.agree(data, *(side(data) for side in sides))
    rounds = [[timed(side, data)[0] for side in sides] for _ in range(entry.rounds)]
    ours, peer = map(median, zip(*rounds, strict=True))
    peaks = [None if entry.make is nothing else extra_megabytes(side, entry.make) for side in sides]
    met = peer / ours >= entry.target
    line(
        entry.name,
        entry.peer_name,
        f"{ours:.2f} / {peer:.2f}",
        f"{peer / ours:.2f}×",
        f"{entry.target:g}×" + ("" if met else ", **missed**"),
        " / ".join(f"{peak:,.0f}" for peak in peaks if peak is not None),
        kilobytes(rendered(entry.chart, ".json", data)) if entry.chart else "",
    )
    return met


def grow(entry: Growth) -> None:
    def run(data: Any) -> bytes | None:
        result = entry.work(data)
        return (
            rendered(lambda _: result, ".json", None)
            if isinstance(result, alt.TopLevelMixin)
            else None
        )

    small, large = entry.make(entry.rows), entry.make(entry.rows * 10)
    run(small)
    (before, _), (after, spec) = timed(run, small), timed(run, large)
    times = f"{before:.2f} → {after:.2f}", f"{after / before:.1f}"
    line(entry.name, f"{entry.rows:,}", *times, entry.order, kilobytes(spec) if spec else "")


def main(words: list[str]) -> int:
    os.environ["MPLBACKEND"] = "agg"
    parts = {"peers", "growth"} & set(words) or {"peers", "growth"}
    names = [word for word in words if word not in parts] or [""]
    met = []
    if "peers" in parts:
        heading("Work", "Peer", "Seconds", "Faster by", "Target", "Extra memory, MB", "Spec, KB")
        met = [race(entry) for entry in RACES if any(name in entry.name for name in names)]
    if "growth" in parts:
        heading(
            "Work", "Rows", "Seconds, at 1× → 10×", "Grows by", "Must grow by", "Spec at 10×, KB"
        )
        for entry in GROWTHS:
            if any(name in entry.name for name in names):
                grow(entry)
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
