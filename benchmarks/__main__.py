"""Print the benchmarks as Markdown tables: python -m benchmarks [peers | growth] [WORD ...]."""

import compileall
import os
import sys
from pathlib import Path
from statistics import median
from typing import Any

import altair as alt

import mvgrammar
from benchmarks.growth import GROWTHS, Growth
from benchmarks.measuring import extra_megabytes, timed
from benchmarks.races import RACES, Race, rendered

# Past this, a first run's imports don't count, and it is not worth repeating.
_LONG_SECONDS = 60
_GROWTH_ROUNDS = 3
# Room for noise, and for a large table's falling out of the processor's cache.
_GROWTH_SLACK = 1.3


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
    if not entry.is_possible():
        line(entry.name, entry.peer_name, "not installed", *[""] * 4)
        return True
    data, sides = entry.make(), (entry.ours, entry.peer)
    firsts, answers = zip(*(timed(side, data) for side in sides), strict=True)
    entry.agree(data, *answers)
    rounds = [
        [
            first if first > _LONG_SECONDS else timed(side, data)[0]
            for side, first in zip(sides, firsts, strict=True)
        ]
        for _ in range(entry.rounds)
    ]
    ours, peer = map(median, zip(*rounds, strict=True))
    peaks = [None if entry.processes else extra_megabytes(side, entry.make) for side in sides]
    met = peer / ours >= entry.target
    line(
        entry.name,
        entry.peer_name,
        f"{ours:.2f} / {peer:.2f}",
        f"{peer / ours:.2f}×",
        f"{entry.target:.2g}×" + ("" if met else ", **missed**"),
        " / ".join(f"{peak:,.0f}" for peak in peaks if peak is not None),
        kilobytes(rendered(entry.chart, ".json", data)) if entry.chart else "",
    )
    return met


def grow(entry: Growth) -> bool:
    """Run both sizes in turn, after a first run of the smaller."""

    def run(data: Any) -> bytes | None:
        result = entry.work(data)
        return (
            rendered(lambda _: result, ".json", None)
            if isinstance(result, alt.TopLevelMixin)
            else None
        )

    sizes = entry.make(entry.size), entry.make(entry.size * 10)
    run(sizes[0])
    rounds = [[timed(run, data) for data in sizes] for _ in range(_GROWTH_ROUNDS)]
    before, after = (median(seconds for seconds, _ in runs) for runs in zip(*rounds, strict=True))
    (order, factor), spec = entry.order, rounds[-1][-1][1]
    met = after / before <= factor * _GROWTH_SLACK
    line(
        entry.name,
        f"{entry.size:,} {entry.of}",
        f"{before:.2f} → {after:.2f}",
        f"{after / before:.1f}",
        f"{factor} ({order})" + ("" if met else ", **missed**"),
        kilobytes(spec) if spec else "",
    )
    return met


def main(words: list[str]) -> int:
    os.environ["MPLBACKEND"] = "agg"
    # As pip does for an installed package, such as the peers. It is part of a process's time.
    compileall.compile_dir(Path(mvgrammar.__file__).parent, quiet=1)
    parts = {"peers", "growth"} & set(words) or {"peers", "growth"}
    names = [word for word in words if word not in parts] or [""]
    met = []
    if "peers" in parts:
        heading("Work", "Peer", "Seconds", "Faster by", "Target", "Extra memory, MB", "Spec, KB")
        met = [race(entry) for entry in RACES if any(name in entry.name for name in names)]
    if "growth" in parts:
        heading("Work", "Usual size", "Seconds", "Grows by", "Its algorithm", "Spec at 10×, KB")
        met += [grow(entry) for entry in GROWTHS if any(name in entry.name for name in names)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
