BIN := .venv/bin
# For example: make test PYTEST_ARGS="tests/core -x"
PYTEST_ARGS ?= --numprocesses=auto --maxprocesses=8

.PHONY: setup test soak bench lint format demo zip translations clean

setup:
	@scripts/install-system-packages.sh $(EXTRA_PACKAGES)
	@scripts/make-venv.sh

test soak: EXTRA_PACKAGES := pgbouncer

test: setup
	$(BIN)/pytest $(PYTEST_ARGS)

soak: setup
	$(BIN)/pytest --soak -rP tests/core/test_faults.py tests/core/test_crowds.py tests/core/test_state_machine.py $(PYTEST_ARGS)

# For example: make bench BENCH_ARGS="checkout daily"
bench: setup
	$(BIN)/pip install --quiet pygeodiff==2.3.2
	PYTHONPATH=tests $(BIN)/python -m benchmarks $(BENCH_ARGS)

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

format: setup
	$(BIN)/ruff check --select I --fix .
	$(BIN)/ruff format .

demo: setup
	$(BIN)/python -m geostrata.plugin.demo

zip: $(patsubst %.ts,%.qm,$(wildcard i18n/geostrata_*.ts))
	python3 scripts/build_zip.py dist/geostrata.zip

translations: setup
	pylupdate5 -noobsolete $$(find plugin -name '*.py' | sort) -ts i18n/geostrata.ts $(wildcard i18n/geostrata_*.ts)

%.qm: %.ts
	lrelease $< -qm $@

clean:
	rm -rf .venv build dist .hypothesis .import_linter_cache .mypy_cache .pytest_cache .qgis-settings .ruff_cache i18n/*.qm
	find . -name __pycache__ -type d -prune -exec rm -rf {} +
