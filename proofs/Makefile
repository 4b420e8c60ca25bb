# `make` checks every proof. `make tie` also compares Coq's automata and evaluator with Rust's.

COQC := coqc -q -Q . Mitppl
SOURCES := $(sort $(patsubst ./%,%,$(shell find . -name '*.v' -not -path './generated/*')))

# The files that nothing has to import: the final theorems, and what the generated files import.
ROOTS := Theorems.v $(wildcard */Tie.v)

# Whatever would let a proof rest on something unproved.
FORBIDDEN := Admitted|admit|Axioms?|Parameters?|Conjectures?|Abort|give_up|Unset +[A-Za-z]+ +Checking|bypass_check

.PHONY: all hygiene assumptions tie clean
.DELETE_ON_ERROR:

all: hygiene $(SOURCES:.v=.vo) assumptions

hygiene: .depend
	@! grep -nwE '$(FORBIDDEN)' $(SOURCES) || { echo 'error: an unproved assumption'; exit 1; }
	@for file in $(filter-out $(ROOTS),$(SOURCES)); do \
	  cut -d: -f2 .depend | tr ' ' '\n' | grep -qxF "$${file}o" \
	    || { echo "error: nothing imports $$file"; exit 1; }; \
	done

# Each theorem is followed by its own `Print Assumptions`, and each of those reports none.
assumptions: Theorems.vo
	@stated=$$(sed -nE 's/^(Theorem|Lemma|Corollary|Example) ([A-Za-z0-9_]+).*/\2/p' Theorems.v); \
	printed=$$(sed -nE 's/^Print Assumptions (.*)\.$$/\1/p' Theorems.v); \
	test "$$stated" = "$$printed" || { echo 'error: a theorem lacks its Print Assumptions'; exit 1; }; \
	count=$$(echo "$$stated" | wc -l); \
	test "$$(grep -cx 'Closed under the global context' Theorems.log)" -eq "$$count" \
	  || { cat Theorems.log; echo 'error: a theorem has assumptions'; exit 1; }; \
	echo "$$count theorems, each closed under the global context"

Theorems.vo: Theorems.v
	$(COQC) $< > Theorems.log

%.vo: %.v
	$(COQC) $<

# Each folder with a tie has a tie.mk, which adds its own prerequisites to this target.
tie:
-include $(wildcard */tie.mk)

.depend: $(SOURCES)
	@coqdep -Q . Mitppl $(SOURCES) > $@

clean:
	rm -rf generated .depend Theorems.log .lia.cache .nia.cache .nra.cache
	find . \( -name '*.vo' -o -name '*.vo[ks]' -o -name '*.glob' -o -name '.*.aux' \) -delete

ifneq ($(MAKECMDGOALS),clean)
include .depend
endif
