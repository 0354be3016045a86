# pb_tool runs `make html` here, and ships build/html.
SPHINX ?= $(firstword $(wildcard ../.venv/bin/sphinx-build) sphinx-build)
BUILD ?= build

.PHONY: html
# Sphinx would not repeat its warnings about a page that has not changed, so every build starts afresh.
html:
	$(SPHINX) -b html -q -E -W --keep-going -d "$(BUILD)/doctrees" . "$(BUILD)/html"
