PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
COMPILER = auto
MODELS = 400
NEEDED_COMPILER = $(if $(filter openmodelica,$(COMPILER)),any-openmodelica)
EXTRAS = $(if $(CC_FOUND),,[zig])
CC_FOUND = $(shell for name in cc gcc clang; do $$name -E -include math.h - </dev/null >/dev/null 2>&1 && echo $$name; done; true)

.PHONY: run test test-openmodelica compare lint fmus kinetics docs regress bench openmodelica any-openmodelica

run: $(VENV)/.product $(NEEDED_COMPILER)
	$(BIN)/plantwide run bsm2-sharon-anammox --compiler $(COMPILER)

test: $(VENV)/.dev
	$(BIN)/pytest -n auto --dist loadfile -m "not openmodelica and not long"

test-openmodelica: $(VENV)/.dev any-openmodelica
	$(BIN)/pytest -n auto --dist worksteal -m openmodelica

compare: $(VENV)/.dev any-openmodelica
	PLANTWIDE_GENERATED_MODELS=$(MODELS) $(BIN)/pytest -n auto tests/compiler/openmodelica/test_generated_models.py

openmodelica: $(VENV)/.installer
	$(BIN)/plantwide install openmodelica

any-openmodelica: $(VENV)/.installer
	$(BIN)/plantwide install openmodelica --if-missing

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

fmus: $(VENV)/.product $(NEEDED_COMPILER)
	$(BIN)/plantwide build --out fmus --compiler $(COMPILER)

# The page has the embedded compiler's figures, so an installed OpenModelica is used only if it is named.
regress: $(VENV)/.dev $(NEEDED_COMPILER)
	$(BIN)/python -m validation --compiler $(COMPILER:auto=embedded) $(if $(CHECK),--check)
	$(BIN)/pytest -n auto -m long

bench: export PLANTWIDE_COMPILER = embedded
bench: $(VENV)/.dev $(VENV)-peer/.installed
	$(BIN)/python benchmarks/speed.py $(VENV)-peer/bin/python
	$(BIN)/python benchmarks/report.py
	$(BIN)/python benchmarks/sweep.py
	$(BIN)/python benchmarks/fit.py
	$(BIN)/python benchmarks/foreign.py

kinetics: $(VENV)/.product
	$(BIN)/plantwide tailor AS-C digestion --out matrices/tailored-example.toml
	$(BIN)/python -m pyorchestrator.matrices.library
	$(BIN)/python -m pyorchestrator.cbim.library

docs: $(VENV)/.docs
	$(BIN)/python -m tools.pages
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build --strict

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)-peer/.installed:
	$(PYTHON) -m venv $(VENV)-peer
	$(VENV)-peer/bin/python -m pip install --quiet bsm2-python==0.0.16
	touch $@

$(VENV)/.product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".$(EXTRAS)"
	$(BIN)/python -m compileall -q pyorchestrator
	touch $@

$(VENV)/.installer: $(VENV)/.product
	$(BIN)/python -m pip install --quiet --editable ".[openmodelica]"
	touch $@

$(VENV)/.docs: $(VENV)/.product
	$(BIN)/python -m pip install --quiet --editable ".[docs]"
	touch $@

$(VENV)/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	$(BIN)/python -m compileall -q pyorchestrator
	touch $@ $(VENV)/.product $(VENV)/.installer $(VENV)/.docs
