PYTHON ?= python3
# Each worker has a core, so more threads would only wait for each other. Many tests start a
# process, which without bytecode would compile the package again.
PYTEST = OMP_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= .venv/test/bin/python -m pytest -q -n auto --dist loadgroup
# No browser, Spark or install, and of a test with many cases, a sample.
QUICK = -m "not slow" --every 25
PIP = $(@D)/bin/python -m pip install --quiet --disable-pip-version-check
# JupyterLab brings this optional checker of URLs, which adds a second to each import of Altair.
LIGHTEN = $(@D)/bin/python -m pip uninstall --quiet --quiet --yes rfc3987-syntax

.PHONY: gallery quick lowest test lint bench bench-engines

# `make gallery ONLY=cars-biplot` rebuilds one example.
gallery: .venv/gallery/ready
	.venv/gallery/bin/python -m gallery $(ONLY)

quick: .venv/test/ready
	$(PYTEST) $(QUICK)

# The same, on the oldest releases that pyproject.toml allows.
lowest: .venv/lowest/ready
	$(subst /test/,/lowest/,$(PYTEST)) $(QUICK)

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
	    vega@6 vega-lite@6 vega-embed@7 axe-core@4 && touch $@ || echo "npm failed: some tests will be skipped."; \
	fi

# A bound such as pandas>=2.2 becomes the constraint pandas==2.2.*.
.venv/lowest/ready: pyproject.toml
	$(PYTHON) -m venv $(@D)
	grep -oE '[A-Za-z-]+>=[0-9.]+' pyproject.toml | sed 's/>=/==/; s/$$/.*/' > $(@D)/oldest.txt
	$(PIP) --constraint $(@D)/oldest.txt --editable ".[test]"
	$(LIGHTEN)
	touch $@

# Each job has its own environment, with the package's extra of the same name.
.venv/%/ready: pyproject.toml
	$(PYTHON) -m venv $(@D)
	$(PIP) --editable ".[$*]"
	$(LIGHTEN)
	touch $@
