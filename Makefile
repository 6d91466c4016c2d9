PYTHON ?= python3
BIN := .venv/bin
SENTENCE := "Put the block in the box on the table."
COMMAND := "everything off in the bedroom except the heater"
QUESTION := "What is the most expensive white lamp?"
STORY := "Every penguin is a bird." "Birds have wings." "Percy is a penguin." "Does Percy have wings?" "Why?"

.PHONY: demo test test-slow test-home-assistant lint acceptance bench model ranker scores serve clean

demo: .venv/ready
	@for scenario in box-on-table block-in-box both-ways; do \
		printf '\n$$ enquire interpret %s --scenario %s\n' '$(SENTENCE)' $$scenario; \
		sed -n 's/^description = "\(.*\)"/# \1/p' scenarios/$$scenario/scenario.toml; \
		$(BIN)/enquire interpret $(SENTENCE) --scenario $$scenario </dev/null || [ $$? -eq 3 ] || exit 1; \
	done
	@printf '\n$$ enquire interpret %s --scenario flat\n' '$(COMMAND)'
	@$(BIN)/enquire interpret $(COMMAND) --scenario flat </dev/null
	@sed -n '/^```csv lamps.csv/,/^```$$/{/^```/!p;}' README.md >.venv/lamps.csv
	@printf '\n$$ enquire ask %s --world lamps.csv\n' '$(QUESTION)'
	@$(BIN)/enquire ask $(QUESTION) --world .venv/lamps.csv </dev/null
	@printf '\n$$ enquire chat\n'
	@for line in $(STORY); do printf '> %s\n' "$$line"; done
	@printf '%s\n' $(STORY) | $(BIN)/enquire chat

# Many tests start a process. Where Python is told to write no bytecode, each would compile the package again.
test: .venv/ready-dev
	$(BIN)/python -m compileall -q sed
	$(BIN)/pytest --numprocesses auto --dist worksteal -m "not slow"

test-slow: .venv/ready-dev
	$(BIN)/python -m compileall -q sed
	$(BIN)/pytest --numprocesses auto --dist worksteal -m slow

test-home-assistant: .venv/ready-dev
	tools/home_assistant/run.sh

lint: .venv/ready-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

acceptance: .venv/ready
	$(if $(CASES),,$(error Give the folder of case files: make acceptance CASES=folder))
	$(BIN)/python benchmarks/acceptance.py $(CASES)

bench: .venv/ready
	$(if $(CASES),,$(error Give the folder of case files: make bench CASES=folder))
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[assist,bench]'
	$(BIN)/python benchmarks/speed.py $(CASES)
	$(BIN)/python benchmarks/hassil_accuracy.py $(CASES)
	$(BIN)/python benchmarks/busy_home.py
	$(BIN)/python benchmarks/long_tables.py 100000
	$(BIN)/python benchmarks/long_story.py

model: .venv/ready
	$(BIN)/enquire learn --afresh $(QUADRUPLES) $(TREEBANK) $(addprefix --heads-only ,$(OTHERS)) \
		--output lexicon/background/english.model \
		--credit "The quadruples are those of Ratnaparkhi, Reynar and Roukos (1994), under Apache-2.0." \
		--credit "The trees are the UD English Web Treebank's (Silveira and others), under CC BY-SA 4.0." \
		--credit "The other trees are those of UD English Atis, CTeTex and ESLSpok, under CC BY-SA 4.0."

RANKER_CASES := spider-dev spider-syn-dev wtq-dev hwu-dev slurp-lights-dev slurp-other-dev ha-intents-dev ha-assist-dev home-llm-dev

ranker: .venv/ready
	$(if $(CASES),,$(error Give the folder of case files: make ranker CASES=folder))
	$(BIN)/python tools/learn_ranker.py lexicon/ranking/ranker.model $(RANKER_CASES:%=$(CASES)/%.jsonl.gz) \
		$(CASES)/careful.jsonl $(CASES)/files.jsonl tools/ranker_cases/*.jsonl --folds .venv/folds \
		--credit "Spider (Yu and others) and WikiTableQuestions (Pasupat and Liang) are under CC BY-SA 4.0, and Spider-Syn (Gan and others) under MIT." \
		--credit "NLU-Evaluation-Data (Liu and others), SLURP (Bastianelli and others) and Home Assistant's intents are under CC BY 4.0." \
		--credit "Home Assistant's datasets (Allen Porter) are under Apache-2.0, and home-llm (acon96) under MIT. Our own cases are model-labelled."

scores: .venv/ready
	$(BIN)/enquire tune $(TREEBANK) --jobs 2 --write-scores lexicon/grammar/rules.scores

serve: .venv/ready
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[web]'
	$(BIN)/enquire serve

clean:
	rm -rf .venv dist

.venv/ready: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/ready-dev: .venv/ready
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@
