import pytest

from mvgrammar.data.engines import queries as running
from tests import engines


@pytest.fixture(scope="session")
def spark(tmp_path_factory):
    with engines.spark_session(tmp_path_factory.mktemp("spark")) as session:
        yield session


@pytest.fixture(params=engines.ENGINES)
def lazy(request):
    """`lazy(table)` is the table in each engine in turn."""
    if request.param != "spark":
        return getattr(engines, f"in_{request.param}")
    session = request.getfixturevalue("spark")
    return lambda table: session.createDataFrame(engines.as_arrow(table))


@pytest.fixture
def passes(monkeypatch):
    """The number of rows that came back from each query that was run."""
    sizes, fetch = [], running.fetch

    def watched(query):
        result = fetch(query)
        sizes.append(len(result))
        return result

    monkeypatch.setattr(running, "fetch", watched)
    return sizes
