(** * Comparing the proved testers with those that Rust builds

    [src/testers/tie.rs] writes down what [Tester::new] returns for many requests: every reachable
    state, with its edges on every input. [differing] lists the requests for which that is not the
    reachable part of [lean_tester], edge by edge and in the same order, up to the names of states. *)

From Mitppl Require Export Lean.Testers.

(** ** What Rust writes *)

Definition end_at (c : Z) (closed : bool) : bound := {| value := inject_Z c; closed := closed |}.

Definition ge x c := constraint_on x (AtLeast (end_at c true)).
Definition gt x c := constraint_on x (AtLeast (end_at c false)).
Definition le x c := constraint_on x (AtMost (end_at c true)).
Definition lt x c := constraint_on x (AtMost (end_at c false)).

(** Bit 0 of [bits] is the trigger, and bit [k + 1] is the argument [k]. *)
Inductive move := Move (bits : N) (guard : list constraint) (clocks : list origin) (target : N).
Inductive state_row := Row (final : bool) (moves : list move).

Inductive case :=
  Case (s : shape) (dual : bool) (d : direction) (l : bound) (u : option bound) (arity : nat)
       (once adjacent : bool) (built : option (list state_row)).

(** ** The comparison *)

Fixpoint all2 {A B} (same : A -> B -> bool) (l : list A) (m : list B) : bool :=
  match l, m with
  | [], [] => true
  | a :: l, b :: m => same a b && all2 same l m
  | _, _ => false
  end.

Definition same_location (l m : location) : bool := eqb (fst l) (fst m) && all2 eqb (snd l) (snd m).

Definition same_constraint (c d : constraint) : bool :=
  match c, d with
  | Above x a, Above y b | Below x a, Below y b =>
      (x =? y) && Qeq_bool (value a) (value b) && eqb (closed a) (closed b)
  | _, _ => false
  end.

Definition same_update (u v : update) : bool :=
  match u, v with
  | Reset x, Reset y => x =? y
  | Copy x x', Copy y y' => (x =? y) && (x' =? y')
  | _, _ => false
  end.

Definition letter_of (bits : N) (p : port) : bool :=
  match p with inr 0 => N.odd bits | inr _ => false | inl k => N.testbit bits (N.of_nat (S k)) end.

Section Compare.
  Variables (A : automaton port location) (arity : nat).

  Let letters := map N.of_nat (seq 0 (2 ^ S arity)).

  Definition same_edge (names : list location) (e : edge port location) (m : move) : bool :=
    let 'Move bits test clocks to := m in
    forallb (fun other => eqb (reads (letter_of other) (event e)) (N.eqb other bits)) letters &&
    all2 same_constraint (guard e) test && all2 same_update (updates e) (assign 0 clocks) &&
    match nth_error names (N.to_nat to) with Some l => same_location l (target e) | None => false end.

  Definition discover (names : list location) (e : edge port location) : list location :=
    if existsb (same_location (target e)) names then names else names ++ [target e].

  (** [names] are the locations found so far, and [rows] belong to those from the [n]th on. *)
  Fixpoint same_rows (names : list location) (n : nat) (rows : list state_row) : bool :=
    match nth_error names n, rows with
    | None, [] => true
    | Some l, Row accepting moves :: rows =>
        let leaving := filter (fun e => same_location (source e) l) (edges A) in
        let names := fold_left discover leaving names in
        eqb (existsb (same_location l) (final A)) accepting &&
        all2 (same_edge names) leaving moves && same_rows names (S n) rows
    | _, _ => false
    end.
End Compare.

Definition same_tester (arity : nat) (proved : option (automaton port location)) (built :
  option (list state_row)) :=
  match proved, built with
  | Some A, Some rows => (length (initial A) =? 1) && same_rows A arity (initial A) 0 rows
  | None, None => true
  | _, _ => false
  end.

(** The requests whose testers differ. *)
Definition differing (cases : list case) : list (operator * nat * promises) :=
  flat_map (fun '(Case s dual d l u arity once adjacent built) =>
    let o := {| shape_of := s; dual := dual; looks := d; window := {| lower := l; upper := u |} |} in
    let p := {| once := once; adjacent := adjacent |} in
    if same_tester arity (lean_tester o arity p) built then [] else [(o, arity, p)]) cases.

Ltac compare_testers :=
  vm_compute; lazymatch goal with
              | |- ?request :: _ = _ => fail "Rust's tester is not the proved one for" request
              | _ => reflexivity
              end.
