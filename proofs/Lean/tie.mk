# The optimised build: Rust writes its testers and its layouts, and Coq compares them with its own.

LEAN_RUST := $(wildcard $(addprefix ../src/,testers/*.rs zones/*.rs simplify/*.rs product/*.rs))

tie: generated/LeanTesters.vo generated/LeanLayouts.vo

generated/LeanTesters.vo generated/LeanLayouts.vo: Lean/Tie.vo

generated/LeanTesters.v generated/LeanLayouts.v &: $(LEAN_RUST)
	mkdir -p generated && rm -f generated/Lean*.v
	cd .. && MITPPL_TIE_TESTERS=$(abspath generated/LeanTesters.v) \
	  MITPPL_TIE_LAYOUTS=$(abspath generated/LeanLayouts.v) \
	  cargo test --quiet --lib tie::the_file_for_coq
	test -s generated/LeanTesters.v && test -s generated/LeanLayouts.v
