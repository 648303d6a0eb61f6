# Builds the proofs in _build/, refuses any assumption, and prints the checker as Python.
# Needs Coq 8.16 and its standard library. Run it through `make coq` in the project's root.
PYTHON ?= python3
SOURCES = $(wildcard *.v)
COMPILED = $(SOURCES:%.v=_build/%.vo)

_build/extracted.txt: printer.py _build/checked
	$(PYTHON) printer.py < _build/checker.json > $@.part
	mv $@.part $@

_build/checked: $(COMPILED)
	grep -qx 'Closed under the global context' _build/assumptions.out
	cd _build && coqchk -silent -Q . '' $(SOURCES:%.v=-norec %)
	touch $@

_build/%.vo: _build/%.v
	cd _build && coqc -q $*.v

_build/%.v: %.v
	@mkdir -p _build
	@cmp -s $< $@ || cp $< $@

_build/needs.mk: $(SOURCES:%=_build/%)
	@cd _build && coqdep $(SOURCES) | sed -E 's|(\./)?([A-Za-z]+\.)|_build/\2|g' > needs.mk

.SECONDARY:
include _build/needs.mk
