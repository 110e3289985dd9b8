PYTHON ?= python3
VENV ?= .venv
WORK ?= build
WORKERS ?= auto
BIN := $(VENV)/bin
# Training allocates the same large arrays over and over; this keeps glibc from handing them back each time.
KEEP_MEMORY := MALLOC_MMAP_THRESHOLD_=2000000000 MALLOC_TRIM_THRESHOLD_=2000000000 GLIBC_TUNABLES=glibc.malloc.hugetlb=1

.PHONY: demo install test test-deep test-dist test-pins test-windows lint lint-python lint-vscode dist licences
.PHONY: grammars grammars-differential grammars-da accuracy precision verdicts benchmark data

demo: $(VENV)/.with-nothing
	@echo "The parcel came form the north." | $(BIN)/eigenword check - || test $$? = 1

# Every extra that the tests, the linters and the packages need, in one run of pip.
install: | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[dev,train,deep,dist]"
	@touch $(addprefix $(VENV)/.with-,dev train deep dist)

test: $(VENV)/.with-dev
	$(BIN)/pytest --numprocesses $(WORKERS) $(TESTS)

test-deep: $(VENV)/.with-deep
	$(MAKE) test

test-dist: dist
	bash .ci/test-dist.sh $(PYTHON)

test-pins: $(VENV)/.with-dev
	VENV=$(VENV) bash .ci/test-pins.sh

# Starting a process under Wine is slow, so these are the tests of what differs between systems.
WINDOWS_TESTS := tests/workspace $(addprefix tests/cli/,windows test_check.py test_fix.py test_ignore.py) \
	$(addprefix tests/lsp/,test_documents.py test_features.py test_folders.py test_ignoring.py)

test-windows: | $(BIN)/python
	bash .ci/test-windows.sh $(BIN)/python --numprocesses $(WORKERS) $(or $(TESTS),$(WINDOWS_TESTS))

dist: $(VENV)/.with-dist
	$(BIN)/python tools/dist.py

lint: lint-python lint-vscode

lint-python: $(VENV)/.with-dev $(VENV)/.with-train $(VENV)/.with-deep
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

lint-vscode:
	cd clients/vscode && npm ci --silent && npm run --silent lint

data:
	$(if $(and $(DATA),$(wildcard $(DATA)/.)),@:,$(error this target needs DATA=FOLDER, laid out as docs/data.md says))

train = $(KEEP_MEMORY) $(BIN)/eigenword train $(DATA)/corpus/$(1)/*.txt.xz --recipe grammars/$(1)/recipe.toml \
	--data $(DATA) --work $(WORK)/$(1) --out grammars/$(1)

grammars: data $(VENV)/.with-train $(VENV)/.with-deep
	$(call train,en)

grammars-differential: data $(VENV)/.with-train
	$(call train,en) --only differential

grammars-da: data $(VENV)/.with-train $(VENV)/.with-deep
	$(call train,da)

DATA_SETS = $(addprefix $(DATA)/eval/,ewt-dev.jsonl.xz cweb-dev.jsonl.xz gittypo-dev.jsonl.xz clean-dev.txt.xz)

# SETS names other sets to score, and then no DATA is needed.
accuracy: $(if $(SETS),,data) $(VENV)/.with-$(if $(filter --deep,$(FLAGS)),deep,nothing)
	$(BIN)/eigenword evaluate --scores-only $(or $(SETS),$(DATA_SETS)) \
		$(addprefix --lexicon ,$(and $(DATA),$(wildcard $(DATA)/eval/lexicon.tsv.xz))) $(FLAGS)

precision: $(VENV)/.with-$(if $(filter --deep,$(FLAGS)),deep,nothing)
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m eigenword.evaluation.verdicts score --work $(WORK) $(FLAGS)

verdicts: $(VENV)/.with-nothing
	$(BIN)/python -m eigenword.evaluation.verdicts record --work $(WORK) $(FLAGS)

benchmark: $(VENV)/.with-benchmark
	$(BIN)/python -m benchmarks $(FLAGS)

licences: $(VENV)/.with-nothing
	$(BIN)/python tools/fingerprint_licences.py

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.with-nothing: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(VENV)/.with-%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[$*]"
	@touch $@
