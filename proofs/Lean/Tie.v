(** * Comparing the proved automaton of a formula with the one that Rust lays out

    [src/product/tie.rs] writes down, for sample formulas, each tester that [Layout::new] places, and
    the Boolean functions that feed it. [same_layout] takes from that which modalities got a tester
    of their own, and checks that [translation] then has just these testers, wired in just this way.
    [Lean/Tables.v] compares single testers. *)

From Mitppl Require Export Lean.Tables Lean.Main.

(** A context, with testers given by their numbers. *)
Inductive asked := AskedAnywhere | AskedFirst | AskedBy (tester argument : nat).

(** In a gate, [inl p] is an atom and [inr n] is the trigger of the tester [n]. *)
Record placed := Placed {
  term : formula; asked_at : asked; gates : list (label (nat + nat)); table : list state_row }.

Definition modality_of (d : direction) (l : bound) (u : option bound) (strict : bool) : modality :=
  {| towards := d; within := {| lower := l; upper := u |}; strict := strict |}.

Definition add_key (earlier : list key) (p : placed) : list key :=
  match signed false (term p), asked_at p with
  | Modal o args, AskedAnywhere => earlier ++ [(o, args, Anywhere)]
  | Modal o args, AskedFirst => earlier ++ [(o, args, First)]
  | Modal o args, AskedBy n k =>
      match nth_error earlier n with Some (m, c) => earlier ++ [(o, args, FoundBy m c k)] | None =>
        earlier end
  | _, _ => earlier
  end.

Definition same_key (x y : key) : bool := if key_eq_dec x y then true else false.

Fixpoint same_gate (names : list key) (a : label (nat + key)) (b : label (nat + nat)) : bool :=
  match a, b with
  | Top, Top => true
  | Var (inl p), Var (inl q) => p =? q
  | Var (inr x), Var (inr n) => match nth_error names n with Some y => same_key x y | None =>
    false end
  | Neg a, Neg b => same_gate names a b
  | Conj a a', Conj b b' | Disj a a', Disj b b' => same_gate names a b && same_gate names a' b'
  | _, _ => false
  end.

Definition same_layout (f : formula) (root : label (nat + nat)) (testers : list placed) : bool :=
  let g := signed false (lowered f) in
  let names := fold_left add_key testers [] in
  let pays m c := existsb (same_key (m, c)) names in
  let proved := nodup key_eq_dec (keys pays g First) in
  (length proved =? length names) && forallb (fun x => existsb (same_key x) names) proved &&
  same_gate names (gate pays g First) root &&
  all2 (fun x p =>
    let arity := length (snd (fst x)) in
    all2 (fun k => same_gate names (ports pays x (inl k))) (seq 0 arity) (gates p) &&
    same_tester arity (tester_for x) (Some (table p))) names testers.

Ltac compare_layouts := vm_compute; reflexivity || fail "Rust's layout is not the proved one".
