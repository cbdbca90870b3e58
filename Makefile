PYTHON ?= python3
# Each worker has a core, so more threads would only wait for each other.
PYTEST = OMP_NUM_THREADS=1 .venv/test/bin/python -m pytest -q -n auto --dist loadgroup

.PHONY: gallery quick test lint bench bench-engines

# `make gallery ONLY=cars-biplot` rebuilds one example.
gallery: .venv/gallery/ready
	.venv/gallery/bin/python -m gallery $(ONLY)

# The tests that need no browser, Spark, install or process of their own.
quick: .venv/test/ready
	$(PYTEST) -m "not slow"

test: .venv/test/ready .venv/npm/ready
	$(PYTEST)

lint: .venv/lint/ready
	.venv/lint/bin/ruff check
	.venv/lint/bin/ruff format --check
	.venv/lint/bin/mypy
	.venv/lint/bin/lint-imports

# `make bench ONLY="peers hclust"` runs only those rows.
bench: .venv/bench/ready
	.venv/bench/bin/python -m benchmarks $(ONLY)

# This one writes a Parquet file of 3 GB to the temporary folder.
bench-engines: .venv/bench/ready
	.venv/bench/bin/python -m benchmarks.engines

# Vega as a website would get it, for the tests of embedding. Without it they are skipped.
.venv/npm/ready: Makefile
	@mkdir -p $(@D)
	@if command -v npm >/dev/null; then \
	  npm install --prefix $(@D) --no-save --no-package-lock --ignore-scripts --no-audit --no-fund \
	    vega@6 vega-lite@6 vega-embed@7 && touch $@ || echo "npm failed: some tests will be skipped."; \
	fi

# Each job has its own environment, with the package's extra of the same name.
.venv/%/ready: pyproject.toml
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet --disable-pip-version-check --editable ".[$*]"
	touch $@
