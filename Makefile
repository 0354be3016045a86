BIN := .venv/bin
# For example: make test PYTEST_ARGS="tests/core -x"
PYTEST_ARGS ?= --numprocesses=auto --maxprocesses=8
TRANSLATIONS := $(patsubst %.ts,%.qm,$(wildcard i18n/geostrata_*.ts))

.PHONY: setup test test-on soak bench lint format demo zip manual reference screenshots translations clean

setup:
	@scripts/install-system-packages.sh $(EXTRA_PACKAGES)
	@scripts/make-venv.sh

test soak: EXTRA_PACKAGES := pgbouncer

test: setup
	$(BIN)/pytest $(PYTEST_ARGS)

# For example: make test-on SUITE=forky PYTEST_ARGS=tests/ui
test-on: export PYTEST_ARGS := $(PYTEST_ARGS)
test-on:
	scripts/run-on.sh "$(SUITE)" make test

soak: setup
	$(BIN)/pytest --soak -rP --dist=worksteal tests/core/test_faults.py tests/core/test_crowds.py tests/core/test_*_machine.py \
		tests/core/central/capture tests/core/sync/test_keys_changing_hands.py $(PYTEST_ARGS)

# For example: make bench BENCH_ARGS="checkout daily"
bench: setup
	PYTHONPATH=tests $(BIN)/python -m benchmarks $(BENCH_ARGS)

lint: setup manual
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/bandit --quiet --recursive __init__.py plugin --exclude plugin/demo
	$(BIN)/flake8 --select QGS101,QGS102,QGS103,QGS104,QGS106,QGS107,QGS4 __init__.py plugin
	$(BIN)/python scripts/check_qt6.py plugin
	$(BIN)/python scripts/translations.py

format: setup
	$(BIN)/ruff check --select I --fix .
	$(BIN)/ruff format .

# A warning about the manual is no reason to withhold the demo.
demo: setup $(TRANSLATIONS)
	-$(MAKE) -C help html
	$(BIN)/python -m geostrata.plugin.demo

zip: setup
	$(BIN)/python scripts/build_zip.py dist/geostrata.zip

manual: setup
	$(MAKE) -C help html

reference: setup
	$(BIN)/python scripts/command_reference.py >help/commands.md
	$(BIN)/python scripts/api_reference.py >help/api.md

screenshots: setup
	$(BIN)/python scripts/screenshots.py

translations: setup
	$(BIN)/python scripts/translations.py --update

%.qm: %.ts | setup
	lrelease -silent $< -qm $@

clean:
	rm -rf .venv build dist help/build .hypothesis .import_linter_cache .mypy_cache .pytest_cache .qgis-settings .ruff_cache i18n/*.qm
	find . -name .systems -prune -o -name __pycache__ -type d -prune -exec rm -rf {} +
