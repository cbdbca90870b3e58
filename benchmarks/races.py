"""Our work and a peer's on the same input, and the check that their answers agree."""

import io
import json
import subprocess
import sys
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

import mvgrammar as mv
from benchmarks import printed
from benchmarks.inputs import (
    by_column,
    grouped,
    grouped_distances,
    measurements,
    records,
    sparse_counts,
)


@dataclass(frozen=True)
class Race:
    """`ours` should be `target` times as fast. `agree` gets the input and both answers.

    Where the sides start `processes` of their own, their memory isn't measured.
    """

    name: str
    peer_name: str
    target: float
    make: Callable[[], Any]
    ours: Callable[[Any], Any]
    peer: Callable[[Any], Any]
    agree: Callable[[Any, Any, Any], None]
    chart: Callable[[Any], Any] | None = None
    rounds: int = 5
    processes: bool = False
    is_possible: Callable[[], bool] = lambda: True


def rendered(chart: Callable[[Any], Any], extension: str, data: Any) -> bytes:
    from mvgrammar.export import contents

    return contents(chart(data), extension)


def our_pca(data: pd.DataFrame) -> np.ndarray:
    return mv.pca(data, n_components=2).scores.to_numpy()


def sklearn_pca(data: pd.DataFrame) -> np.ndarray:
    from sklearn.decomposition import PCA
    from sklearn.preprocessing import StandardScaler

    return PCA(2, random_state=0).fit_transform(StandardScaler().fit_transform(data))


def prince_pca(data: pd.DataFrame) -> np.ndarray:
    import prince

    return prince.PCA(n_components=2, random_state=0).fit_transform(data).to_numpy()


def same_scores(data: pd.DataFrame, ours: np.ndarray, theirs: np.ndarray) -> None:
    # The peers divide variances by n, and may use a randomized solver.
    theirs = theirs * np.sign((ours * theirs).sum(axis=0)) * np.sqrt(1 - 1 / len(data))
    assert_allclose(ours, theirs, atol=1e-3 * ours.std())


def our_tree(data: pd.DataFrame) -> np.ndarray:
    return mv.hclust(data).linkage


def scipy_tree(data: pd.DataFrame) -> np.ndarray:
    from scipy.cluster.hierarchy import linkage

    return linkage(np.ascontiguousarray(data), "complete")


def fastcluster_tree(data: pd.DataFrame) -> np.ndarray:
    import fastcluster

    return fastcluster.linkage(np.ascontiguousarray(data), "complete")


def same_tree(_: Any, ours: np.ndarray, theirs: np.ndarray) -> None:
    assert_allclose(ours[:, 2:], theirs[:, 2:], rtol=1e-9)


def our_mds(data: pd.DataFrame) -> np.ndarray:
    return mv.mds(data, scale=False).scores.to_numpy()


def sklearn_mds(data: pd.DataFrame) -> np.ndarray:
    from sklearn.manifold import MDS

    return MDS(2, n_init=1, init="classical_mds").fit_transform(data)


def no_more_stress(data: pd.DataFrame, ours: np.ndarray, theirs: np.ndarray) -> None:
    from scipy.spatial.distance import pdist

    mine, peers = (np.sum((pdist(points) - pdist(data)) ** 2) for points in (ours, theirs))
    assert mine <= 1.001 * peers, f"stress is {mine / peers:.4f} of the peer's"


def our_pcoa(data: tuple[pd.DataFrame, np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    fit = mv.mds(distances=data[1], method="classical")
    return fit.scores.to_numpy(), fit.variance["proportion"].to_numpy()


def skbio_pcoa(data: tuple[pd.DataFrame, np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    from skbio.stats.distance import DistanceMatrix
    from skbio.stats.ordination import pcoa

    found = pcoa(DistanceMatrix(data[1]), method="eigh")
    values = found.eigvals.to_numpy()
    return found.samples.to_numpy()[:, :2], values[:2] / values[values > 0].sum()


def same_pcoa(_: Any, ours: tuple[np.ndarray, ...], theirs: tuple[np.ndarray, ...]) -> None:
    signs = np.sign((ours[0] * theirs[0]).sum(axis=0))
    assert_allclose(ours[0], theirs[0] * signs, atol=1e-3 * ours[0].std())
    assert_allclose(ours[1], theirs[1], rtol=2e-3)


def our_tsne(data: pd.DataFrame) -> float:
    return mv.tsne(data, scale=False).kl_divergence


def open_tsne(data: pd.DataFrame) -> float:
    from openTSNE import TSNE

    return TSNE(n_jobs=-1, random_state=0).fit(data.to_numpy()).kl_divergence


def same_divergence(_: Any, ours: float, theirs: float) -> None:
    assert_allclose(ours, theirs, rtol=0.02)


def our_permanova(data: tuple[pd.DataFrame, np.ndarray]) -> tuple[float, float]:
    table = mv.permanova(data[0], "group", distances=data[1])
    return table["f"][0], table["p_value"][0]


def skbio_permanova(data: tuple[pd.DataFrame, np.ndarray]) -> tuple[float, float]:
    from skbio.stats.distance import DistanceMatrix, permanova

    found = permanova(DistanceMatrix(data[1]), data[0]["group"].tolist(), seed=0)
    return found["test statistic"], found["p-value"]


def same_test(_: Any, ours: tuple[float, float], theirs: tuple[float, float]) -> None:
    assert_allclose(ours, theirs, rtol=1e-6)


def in_two_groups(rows: int, columns: int) -> tuple[pd.DataFrame, np.ndarray, np.ndarray]:
    """A table with a `group`, and each group's rows as an array."""
    table = measurements(rows, columns, 2)
    arrays = (np.array(table[start::2], order="C") for start in (0, 1))
    return table.assign(group=["a", "b"] * (rows // 2)), *arrays


def our_t_tests(data: tuple[pd.DataFrame, np.ndarray, np.ndarray]) -> np.ndarray:
    return mv.compare(data[0], data[0].columns[:-1], "group")["p_value"].to_numpy()


def scipy_t_tests(data: tuple[pd.DataFrame, np.ndarray, np.ndarray]) -> np.ndarray:
    from scipy.stats import ttest_ind

    return ttest_ind(*data[1:], equal_var=False).pvalue


def our_sparse_pca(data: Any) -> np.ndarray:
    return mv.pca(data, scale=False, n_components=30).scores.to_numpy()


def sklearn_sparse_pca(data: Any) -> np.ndarray:
    from sklearn.decomposition import PCA

    return PCA(30, random_state=0).fit_transform(data)


def same_sparse_scores(_: Any, ours: np.ndarray, theirs: np.ndarray) -> None:
    assert_allclose(ours, theirs * np.sign((ours * theirs).sum(axis=0)), atol=1e-6 * ours.std())


def _png(grid: Any) -> bytes:
    from matplotlib import pyplot

    file = io.BytesIO()
    grid.savefig(file, format="png")
    pyplot.close("all")
    return file.getvalue()


def _drawn(*pictures: bytes) -> None:
    from PIL import Image

    for picture in pictures:
        inked = np.asarray(Image.open(io.BytesIO(picture)).convert("L")) < 245
        assert inked.mean() > 0.05, "the picture is blank"


def heatmap(data: pd.DataFrame) -> Any:
    return mv.heatmap(data)


def seaborn_heatmap(data: pd.DataFrame) -> tuple[bytes, np.ndarray]:
    import seaborn

    grid = seaborn.clustermap(data, method="complete")
    return _png(grid), grid.dendrogram_row.linkage


def same_heatmap(data: pd.DataFrame, ours: bytes, theirs: tuple[bytes, np.ndarray]) -> None:
    _drawn(ours, theirs[0])
    same_tree(data, our_tree(data), theirs[1])


def annotated_heatmap(data: pd.DataFrame) -> Any:
    means = data.select_dtypes("number").mean(axis=1).rename("mean")
    right = [mv.Track(means, mv.Bars()), mv.Track(mv.Labels(only=data.index[:10]))]
    return mv.heatmap(data, row_split="group", row_annotations="group", right=right)


def seaborn_plain_heatmap(data: pd.DataFrame) -> bytes:
    return seaborn_heatmap(data.drop(columns="group"))[0]


def both_drawn(_: Any, ours: bytes, theirs: bytes) -> None:
    _drawn(ours, theirs)


def more_drawn(_: Any, ours: bytes, theirs: bytes) -> None:
    assert len(ours) > 1.5 * len(theirs), "the labels are missing"


def in_sites(rows: int, sites: int) -> pd.DataFrame:
    return grouped(rows, 2).assign(site=[f"site {n % sites + 1}" for n in range(rows)])


def facets(data: pd.DataFrame) -> Any:
    return mv.plot(data, mv.Points(), x="v0", y="v1", color="group", facet=mv.Facet("site", wrap=4))


def seaborn_facets(data: pd.DataFrame) -> bytes:
    import seaborn

    return _png(seaborn.relplot(data, x="v0", y="v1", hue="group", col="site", col_wrap=4))


def pairs(data: pd.DataFrame) -> Any:
    return mv.pairs(data, data.select_dtypes("number").columns, color=_group_in(data))


def _group_in(data: pd.DataFrame) -> str | None:
    return "group" if "group" in data else None


def seaborn_pairs(data: pd.DataFrame) -> tuple[bytes, int]:
    import seaborn

    grid = seaborn.pairplot(data, hue=_group_in(data))
    return _png(grid), grid.axes.size


def same_pairs(data: pd.DataFrame, ours: bytes, theirs: tuple[bytes, int]) -> None:
    _drawn(ours, theirs[0])
    assert _panels(pairs(data).to_dict(validate=False)) == theirs[1]


def plain_pairs(data: pd.DataFrame) -> Any:
    return mv.pairs(
        data, data.columns.drop("group"), color="group", lower=mv.Points(), upper=mv.Points()
    )


def chained_pairs(data: pd.DataFrame) -> str:
    """Scatter panels and histograms with a brush and a legend pick, as Altair's manual goes."""
    import altair as alt

    names = list(data.columns.drop("group"))
    brush, pick = alt.selection_interval(), alt.selection_point(fields=["group"], bind="legend")
    base = alt.Chart(data).properties(width=100, height=100)

    def panel(x: str, y: str) -> alt.Chart:
        if x == y:
            return base.mark_bar().encode(alt.X(x).bin(maxbins=20), y="count()", color="group")
        opacity = alt.when(brush & pick).then(alt.value(0.7)).otherwise(alt.value(0.1))
        points = base.mark_circle().encode(x=x, y=y, color="group", tooltip=[x, y, "group"])
        return points.encode(opacity=opacity).add_params(brush, pick)

    with warnings.catch_warnings(action="ignore"):
        chart = alt.vconcat(*(alt.hconcat(*(panel(x, y) for x in names)) for y in names))
    # Ours is written without validation too.
    return chart.to_json(validate=False, indent=None)


def same_panels(_: Any, ours: bytes, theirs: str) -> None:
    assert _panels(json.loads(ours)) == sum(
        len(row["hconcat"]) for row in json.loads(theirs)["vconcat"]
    )


def _panels(spec: dict[str, Any]) -> int:
    return len(spec["vconcat"][0]["concat"])


def first_pca(code: str, _: None) -> list[float]:
    table = (
        "import numpy, pandas; x = pandas.DataFrame(numpy.random.default_rng(0).random((150, 4)))"
    )
    output = subprocess.check_output([sys.executable, "-c", f"{table}; {code}"], text=True)
    return [float(word) for word in output.split()]


def same_shares(_: Any, ours: list[float], theirs: list[float]) -> None:
    assert_allclose(ours, np.divide(theirs, 100), rtol=1e-6)


def as_csv(make: Callable[[], pd.DataFrame], **options: Any) -> bytes:
    return make().to_csv(index=False, **options).encode()


def our_read(content: bytes) -> pd.DataFrame:
    return mv.read(io.BytesIO(content))


def pandas_read(content: bytes) -> pd.DataFrame:
    """It leaves dates as text, which spares it some of our work."""
    return pd.read_csv(io.BytesIO(content))


def same_table(_: bytes, ours: pd.DataFrame, theirs: pd.DataFrame) -> None:
    dates = {name: pd.to_datetime(theirs[name]) for name in ours.select_dtypes("datetime")}
    pd.testing.assert_frame_equal(ours, theirs.assign(**dates), rtol=1e-12)


def nothing() -> None:
    return None


_TALL, _WIDE = partial(measurements, 1_000_000, 50), partial(measurements, 878, 19_000)
_OUR_START = "import mvgrammar as mv; print(*mv.pca(x, n_components=2).variance['proportion'])"
_PRINCE_START = "import prince; print(*prince.PCA(n_components=2).fit(x).percentage_of_variance_)"

RACES = [
    Race("PCA scores, 1,000,000 × 50", "scikit-learn", 2, _TALL, our_pca, sklearn_pca, same_scores),
    Race(
        "PCA scores, 1,000,000 × 50",
        "prince",
        10,
        _TALL,
        our_pca,
        prince_pca,
        same_scores,
        rounds=3,
    ),
    Race(
        "PCA scores, 1,000,000 × 50, stored by column",
        "scikit-learn",
        2,
        partial(by_column, 1_000_000, 50),
        our_pca,
        sklearn_pca,
        same_scores,
    ),
    Race("PCA scores, 878 × 19,000", "scikit-learn", 1.5, _WIDE, our_pca, sklearn_pca, same_scores),
    Race(
        "sparse PCA, 100,000 × 20,000 at 2% (480 MB), 30 components",
        "scikit-learn",
        1.5,
        partial(sparse_counts, 100_000, 20_000, 0.02),
        our_sparse_pca,
        sklearn_sparse_pca,
        same_sparse_scores,
        rounds=1,
    ),
    Race(
        "PERMANOVA of 5,000 rows' distances, 999 permutations",
        "scikit-bio",
        4,
        partial(grouped_distances, 5000),
        our_permanova,
        skbio_permanova,
        same_test,
        rounds=3,
    ),
    Race(
        "compare, 200 × 20,000 in two groups",
        "SciPy, on arrays",
        0.5,
        partial(in_two_groups, 200, 20_000),
        our_t_tests,
        scipy_t_tests,
        same_test,
        rounds=11,
    ),
    Race("hclust, 878 × 19,000", "SciPy", 5, _WIDE, our_tree, scipy_tree, same_tree, rounds=3),
    Race(
        "hclust, 10,000 × 50",
        "fastcluster",
        1,
        partial(measurements, 10_000, 50),
        our_tree,
        fastcluster_tree,
        same_tree,
        rounds=3,
    ),
    Race(
        "PCoA of 5,000 rows' distances",
        "scikit-bio",
        4,
        partial(grouped_distances, 5000),
        our_pcoa,
        skbio_pcoa,
        same_pcoa,
        rounds=3,
    ),
    Race(
        "metric MDS, 2,000 × 20",
        "scikit-learn",
        4,
        partial(measurements, 2000, 20),
        our_mds,
        sklearn_mds,
        no_more_stress,
        rounds=3,
    ),
    Race(
        "t-SNE, 5,000 × 50",
        "openTSNE",
        0.95,
        partial(measurements, 5000, 50),
        our_tsne,
        open_tsne,
        same_divergence,
        rounds=3,
    ),
    Race(
        "heatmap to PNG, 878 × 500",
        "seaborn",
        1.5,
        partial(measurements, 878, 500),
        partial(rendered, heatmap, ".png"),
        seaborn_heatmap,
        same_heatmap,
        heatmap,
    ),
    Race(
        "split, annotated heatmap to PNG, 878 × 500",
        "seaborn, plain",
        2,
        partial(grouped, 878, 500),
        partial(rendered, annotated_heatmap, ".png"),
        seaborn_plain_heatmap,
        both_drawn,
        annotated_heatmap,
        rounds=11,
    ),
    Race(
        "12 facets to PNG, 100,000 rows in 3 groups",
        "seaborn",
        3,
        partial(in_sites, 100_000, 12),
        partial(rendered, facets, ".png"),
        seaborn_facets,
        both_drawn,
        facets,
        rounds=3,
    ),
    *(
        Race(
            f"50,000 points in 5 groups to PNG, 180 mm at {dpi} dpi",
            "seaborn",
            1,
            partial(printed.in_five_groups, 50_000),
            partial(printed.our_scatter, dpi),
            partial(printed.seaborn_scatter, dpi),
            both_drawn,
        )
        for dpi in (300, 600)
    ),
    Race(
        "600 labels to PNG, 180 mm",
        "ours, unlabelled",
        1 / 14,
        partial(printed.named, 600),
        partial(rendered, printed.labelled, ".png"),
        partial(rendered, printed.unlabelled, ".png"),
        more_drawn,
        printed.labelled,
    ),
    Race(
        "four panels from a CSV to a PDF, as a process",
        "R, factoextra",
        1.3,
        partial(as_csv, partial(grouped, 300, 8)),
        printed.our_four_panels,
        printed.r_four_panels,
        same_shares,
        processes=True,
        is_possible=printed.has_r,
    ),
    Race(
        "pairs to JSON, 1,000 × 8",
        "chained Altair",
        5,
        partial(grouped, 1000, 8),
        partial(rendered, plain_pairs, ".json"),
        chained_pairs,
        same_panels,
        plain_pairs,
    ),
    *(
        Race(
            f"pairs to PNG, {rows:,} × {columns}{remark}",
            "seaborn",
            target,
            partial(make, rows, columns),
            partial(rendered, pairs, ".png"),
            seaborn_pairs,
            same_pairs,
            pairs,
            rounds=3,
        )
        for rows, columns, target in ((1000, 8, 2.5), (100_000, 6, 3))
        for make, remark in ((measurements, ""), (grouped, ", in 3 groups"))
    ),
    *(
        Race(f"read CSV, {name}", "pandas", target, make, our_read, pandas_read, same_table)
        for name, target, make in (
            ("140,000 × 10 numbers", 0.5, partial(as_csv, partial(measurements, 140_000, 10))),
            (
                "400,000 × 10 short numbers",
                0.5,
                partial(as_csv, partial(measurements, 400_000, 10), float_format="%.3f"),
            ),
            ("700 × 2,000 numbers", 0.3, partial(as_csv, partial(measurements, 700, 2000))),
            ("270,000 × 12 of all kinds", 0.5, partial(as_csv, partial(records, 270_000))),
        )
    ),
    Race(
        "import and a first PCA",
        "prince",
        1.5,
        nothing,
        partial(first_pca, _OUR_START),
        partial(first_pca, _PRINCE_START),
        same_shares,
        processes=True,
    ),
]
