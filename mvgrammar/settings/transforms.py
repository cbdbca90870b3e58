"""Transforms of numbers. Layers work on transformed values, and axes are labelled in the user's."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mvgrammar.data.arrays import Floats


@dataclass(frozen=True)
class Transform:
    """One of Vega-Lite's scale types."""

    name: str = "linear"

    @property
    def bends(self) -> bool:
        return self.name != "linear"

    def forward(self, values: ArrayLike) -> Floats:
        """Transformed values; NaN for those that have none."""
        numbers = np.asarray(values, dtype=float)
        if self.name == "log":
            return np.asarray(np.log10(np.where(numbers > 0, numbers, np.nan)))
        if self.name == "sqrt":
            return np.asarray(np.sqrt(np.where(numbers >= 0, numbers, np.nan)))
        return np.sign(numbers) * np.log1p(np.abs(numbers)) if self.bends else numbers

    def inverse(self, values: ArrayLike) -> Floats:
        """The user's values. A frame's margin may run below a root of zero, as Vega's scale can."""
        numbers = np.asarray(values, dtype=float)
        if self.name == "log":
            return np.asarray(10 ** np.minimum(numbers, 308))
        if self.name == "sqrt":
            return np.asarray(numbers * np.abs(numbers))
        return np.sign(numbers) * np.expm1(np.abs(numbers)) if self.bends else numbers

    def expression(self, value: str) -> str:
        """The same as `forward`, for Vega to compute."""
        forms = {"log": "log({0})/LN10", "sqrt": "sqrt(abs({0}))", "symlog": "log(1+abs({0}))"}
        return f"(({value}<0?-1:1)*{forms[self.name].format(value)})" if self.bends else value


LINEAR = Transform()
