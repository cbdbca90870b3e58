"""The space that a chart's arguments ask for."""

from typing import Any, Literal, TypeAlias

from mvgrammar.analysis.ordinations.results.component_space import component_space
from mvgrammar.analysis.ordinations.results.regression_space import regression_space
from mvgrammar.analysis.ordinations.results.scaling import Scaling
from mvgrammar.analysis.ordinations.results.solution import Solution
from mvgrammar.analysis.ordinations.results.space import Space
from mvgrammar.data.errors import DataError, check_choice

Scores: TypeAlias = Literal["fitted", "observed"]


def space_of(
    solution: Solution,
    components: Any,
    scaling: Scaling | None,
    stretch: float | None = None,
    scores: Scores | None = None,
) -> Space:
    """The given components, or a regression's predictors, under a scaling.

    The default is the first two components, or the predictors if there are just two.
    """
    check_choice("scores", scores, ("fitted", "observed", None))
    if solution.predictors is not None:
        return regression_space(solution, components, scaling, stretch, scores == "observed")
    if scores is not None:
        raise DataError(
            f"scores={scores!r} chooses between a regression's two kinds of scores, and this "
            f"{solution.method.title} fit has one. Leave it out."
        )
    return component_space(solution, components, scaling, stretch)
