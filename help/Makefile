# pb_tool runs `make html` here. The pages ship as Markdown, so there is nothing to build.
.PHONY: html
html:
	@:
