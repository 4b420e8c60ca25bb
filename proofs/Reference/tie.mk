# The reference and the oracle: Rust writes what it builds and answers, and Coq compares.

REFERENCE_RUST := $(shell find ../oracle/src ../reference/src -name '*.rs')
REFERENCE_TIES := $(addprefix generated/Reference,Testers Reversals Rewritings Graphs Oracle)

tie: $(REFERENCE_TIES:=.vo)

$(REFERENCE_TIES:=.vo): Reference/Tie.vo

$(REFERENCE_TIES:=.v) &: $(REFERENCE_RUST)
	mkdir -p generated && rm -f $(REFERENCE_TIES:=.v)
	cd .. && MITPPL_TIE=$(abspath generated) cargo test --quiet -p mitppl-reference --lib tie::
	ls $(REFERENCE_TIES:=.v) > /dev/null
