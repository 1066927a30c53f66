PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt

.PHONY: run test lint benchmark chromium

run: .venv/runs
	$(BIN)/lithoscope serve

test: .venv/tests chromium
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile $(TESTS)

lint: .venv/tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: .venv/tests chromium
	$(BIN)/python -m benchmarks $(BENCHMARKS)

# The browser tests need Chromium or Chrome. Where this may install Debian's, it does.
chromium:
	@if [ -z "$$LITHOSCOPE_CHROMIUM" ] && ! which chromium chromium-browser google-chrome chrome | grep -q .; then \
		if [ "$$(id -u)" = 0 ] && command -v apt-get >/dev/null; then \
			apt-get update -qq && apt-get install -y -qq chromium; \
		else \
			$(BIN)/playwright install chromium || echo "Install Chromium to run the browser tests."; \
		fi; \
	fi

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/runs: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable .
	touch $@

.venv/tests: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable ".[dev]"
	touch $@ .venv/runs
