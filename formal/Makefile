# `make` checks every proof. `make recheck` does so again with coqchk, a separate and smaller checker.
FOLDERS := . basics checkers $(wildcard arguments/*)
in_folders = $(patsubst ./%,%,$(foreach folder,$(FOLDERS),$(wildcard $(folder)/$(1))))
SOURCES := $(call in_folders,*.v)
COMPILED := $(SOURCES:.v=.vo)

# Coq would still load what an earlier build left of a file that has since moved.
$(shell rm -f $(filter-out $(COMPILED),$(call in_folders,*.vo)))

.PHONY: all recheck clean
.DELETE_ON_ERROR:

all: $(COMPILED)

%.vo: %.v
	coqc -q -noglob -Q . Truthbound $<

recheck: all
	coqchk -silent -o -Q . Truthbound $(addprefix Truthbound.,$(subst /,.,$(SOURCES:.v=)))

clean:
	rm -f .depends $(foreach pattern,*.vo *.vok *.vos .*.aux .*.cache,$(call in_folders,$(pattern)))

.depends: $(SOURCES) Makefile
	coqdep -Q . Truthbound $(SOURCES) > $@

include .depends
