# Needs only Python 3.11 or later, and make. `make coq` needs Coq 8.16 too.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: demo test lint theorems coq bench

demo: $(VENV)/.installed
	$(BIN)/mcrpc solve examples/metro.json --certificate $(VENV)/metro.certificate.json
	$(BIN)/mcrpc check $(VENV)/metro.certificate.json

test: $(VENV)/.installed-dev
	$(MAKE) -j 2 lint theorems
	$(BIN)/pytest -q -n 2

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict mcrpc_ref proofs

theorems: $(VENV)/.installed-dev
	$(BIN)/python -m proofs

coq:
	$(MAKE) -j 2 -C proofs/coq PYTHON=$(PYTHON)
	cp proofs/coq/_build/extracted.txt mcrpc_ref/checker/extracted.py

bench: $(VENV)/.installed-bench
	$(BIN)/python -m benchmarks $(OPTIONS)

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

# Newer Pythons and some ARM systems have no wheels of the pinned versions.
$(VENV)/.installed: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install -q --only-binary :all: -c constraints.txt -e . 2>$(VENV)/pinned.log || { \
	  echo "The pinned versions did not install (see $(VENV)/pinned.log); trying others."; \
	  $(BIN)/pip install -q --prefer-binary -e .; }
	@touch $@

$(VENV)/.installed-%: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install -q -c constraints.txt -e '.[$*]'
	@touch $@
