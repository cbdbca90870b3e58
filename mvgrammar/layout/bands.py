"""Where the rows or columns of a matrix lie, in pixels along one of its sides."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.settings.theme import theme

GAP = 4
# Up to this many lines get the room for their labels, and up to so many a pixel each.
_MOST_LABELLED, _MOST_DRAWN = 80, 900
_MOST_EVEN = 2000
_ENOUGH_PIXELS = 32  # for a line of a printed raster
_LEAST_PITCH, _USUAL_PITCH, _SHORTEST = 10, 24, 144


@dataclass(frozen=True, eq=False)
class Bands:
    """Lines in blocks, with gaps between the blocks.

    Lines thinner than a pixel share a bin; otherwise each line is one. Bins start and stop on
    a screen's whole pixels, so that no seams show and a raster has the very edges of rectangles.
    In print, which would show the rounding, lines are all as thick.
    """

    bins: Ints  # each line's bin
    bin_starts: Any
    bin_stops: Any

    @classmethod
    def of(cls, blocks: Ints, length: int, gap: int = GAP) -> Self:
        """Blocks of these sizes in `length` pixels, or as few more as leave each a pixel."""
        gap = min(gap, length // (4 * len(blocks)))
        lines, room = int(blocks.sum()), max(length - gap * (len(blocks) - 1), len(blocks))
        firsts = np.concatenate([[0], np.cumsum(blocks)])
        if room >= lines:
            edges: Any = np.arange(lines + 1) * room
            edges = edges // lines if theme.resolution == 1 else edges / lines
            shift = gap * np.repeat(np.arange(len(blocks)), blocks)
            return cls(np.arange(lines), edges[:-1] + shift, edges[1:] + shift)
        # Each block has one pixel, and its share of the rest.
        spare = np.arange(len(firsts))
        edges = spare + (firsts - spare) * (room - len(blocks)) // (lines - len(blocks))
        pixels = np.diff(edges)
        parts = zip(edges, pixels, blocks, strict=False)
        bins = np.concatenate([edge + np.arange(size) * n // size for edge, n, size in parts])
        starts = np.arange(room) + gap * np.repeat(np.arange(len(blocks)), pixels)
        return cls(bins, starts, starts + 1)

    @classmethod
    def even(cls, lines: int, length: int) -> Self:
        """Lines of exactly one thickness, for drawing that needs no whole pixels."""
        bins = np.arange(lines) * min(lines, _MOST_EVEN) // lines
        edges = np.append(0, np.bincount(bins).cumsum()) * (length / lines)
        return cls(bins, edges[:-1], edges[1:])

    def printed(self, blocks: Ints, resolution: float) -> Self:
        """The same lines on the pixels of a raster with this resolution."""
        if resolution == 1:
            return self
        if self.averaged:
            return self.of(blocks, round(self.length * resolution), round(GAP * resolution))
        pitch = self.sizes[0]
        factor = math.ceil(max(pitch, min(pitch * resolution, _ENOUGH_PIXELS))) / pitch
        return type(self)(self.bins, self.bin_starts * factor, self.bin_stops * factor)

    @property
    def length(self) -> int:
        return round(float(self.bin_stops[-1]))

    @property
    def averaged(self) -> bool:
        return len(self.bin_starts) < len(self.bins)

    @property
    def firsts(self) -> Ints:
        """Each bin's first line."""
        return np.flatnonzero(np.diff(self.bins, prepend=-1))

    @property
    def counts(self) -> Ints:
        return np.bincount(self.bins)

    @property
    def sizes(self) -> Floats:
        """Each line's thickness."""
        return np.asarray(((self.bin_stops - self.bin_starts) / self.counts)[self.bins])

    @property
    def starts(self) -> Floats:
        before = np.arange(len(self.bins)) - self.firsts[self.bins]
        return np.asarray(self.bin_starts[self.bins] + before * self.sizes)

    @property
    def stops(self) -> Floats:
        return self.starts + self.sizes

    @property
    def centers(self) -> Floats:
        return self.starts + self.sizes / 2

    @property
    def pixel_bins(self) -> Ints:
        """The bin that each pixel shows, or −1 in a gap."""
        pixels = np.arange(self.length) + 0.5
        bins = np.searchsorted(self.bin_starts, pixels, side="right") - 1
        return np.where(pixels < self.bin_stops[bins], bins, -1)

    def pixels(self, places: Floats, toward: Floats) -> Floats:
        """Places among the bins, where bin k spans k ± 0.5, as pixels.

        A place on the edge between two bins belongs to the one that it is drawn `toward`.
        """
        nudged = np.nan_to_num(places + 1e-6 * np.sign(toward - places))
        bins = np.clip(np.rint(nudged), 0, len(self.bin_starts) - 1).astype(np.intp)
        starts, stops = self.bin_starts[bins], self.bin_stops[bins]
        return np.asarray(starts + (places - bins + 0.5) * (stops - starts))

    def means(self, values: Floats, axis: int = 0) -> Floats:
        """The mean of each bin's values; NaN where most of them are missing."""
        if not self.averaged:
            return values
        gaps = np.isnan(values)
        counts = self.counts if axis == values.ndim - 1 else self.counts[:, None]
        if not gaps.any():
            return np.asarray(np.add.reduceat(values, self.firsts, axis) / counts)
        present = np.add.reduceat(~gaps, self.firsts, axis, dtype=np.intp)
        sums = np.add.reduceat(np.where(gaps, 0, values), self.firsts, axis)
        return np.asarray(sums / np.where(2 * present >= counts, present, np.nan))

    def samples(self, codes: Ints) -> Ints:
        """A code for each bin: its middle line's, so that shares stay true, or else a rare one."""
        chosen = codes[self.firsts + self.counts // 2]
        sizes = np.bincount(codes)[codes]
        rare = np.flatnonzero(sizes <= len(self.bin_starts) / 10)
        rare = rare[np.argsort(-sizes[rare], kind="stable")]
        chosen[self.bins[rare]] = codes[rare]
        return np.asarray(chosen)


def usual_pitch(lines: int, about: int, shortest: int = _SHORTEST) -> float:
    """Pixels a line, for a side of about this length; a whole number while they all get one."""
    if lines <= _MOST_LABELLED:
        pitch = max(min(about // lines, _USUAL_PITCH), math.ceil(theme.scaled(_LEAST_PITCH)))
        return max(pitch, min(shortest // lines, shortest // 3))
    return max(1, round(about / lines)) if lines <= _MOST_DRAWN else about / lines


def length_of(blocks: Ints, pitch: float) -> int:
    return round(pitch * int(blocks.sum())) + GAP * (len(blocks) - 1)
