(** * Comparing the reference's Rust with its model in Coq

    [reference/src/tie/] writes down what Rust builds and answers. The generated files pass each case
    to one of the functions here, which returns the names of what differs, and prove by computation
    that nothing does. *)

From Coq Require Export String.
From Mitppl Require Export Reference.Network Reference.Reversal.
Export List.

(** ** What the generated files are written in *)

Definition listed (s : nat) (yes no : list signal) (g : list constraint) (xs : list nat) (t : nat)
    : edge signal nat :=
  Edge s (all_of (map Var yes ++ map (fun v => !Var v) no)) g (map Reset xs) t.

Definition at_ (n : Z) (d : positive) (closed : bool) : bound := Build_bound (n # d) closed.

Definition unless (same : bool) (name : string) : list string := if same then [] else [name].

(** ** Automata, as sets of initial locations, final locations and edges *)

Definition same_set {A} (same : A -> A -> bool) (l m : list A) : bool :=
  let within l m := forallb (fun a => existsb (same a) m) l in within l m && within m l.

Fixpoint same_list {A B} (same : A -> B -> bool) (l : list A) (m : list B) : bool :=
  match l, m with
  | [], [] => true
  | a :: l, b :: m => same a b && same_list same l m
  | _, _ => false
  end.

Definition signal_bit (s : signal) : N :=
  N.shiftl 1 (N.of_nat match s with
                       | Trigger => 1 | Window => 2 | Tail => 3 | Into c => 4 + 4 * c
                       | Out c => 5 + 4 * c | Witness c => 6 + 4 * c | Argument k => 7 + 4 * k
                       end).

(** The signals that a conjunction of literals wants true, and false, as bits. [false] wants bit 0 to
    be both. Any other label has no cube, and equals nothing. *)
Fixpoint cube (positive : bool) (l : label signal) : option (N * N) :=
  match l, positive with
  | Top, true => Some (0, 0)
  | Top, false => Some (1, 1)
  | Var s, true => Some (signal_bit s, 0)
  | Var s, false => Some (0, signal_bit s)
  | Neg a, _ => cube (negb positive) a
  | Conj a b, true =>
      match cube true a, cube true b with
      | Some (yes, no), Some (yes', no') => Some (N.lor yes yes', N.lor no no')
      | _, _ => None
      end
  | _, _ => None
  end%N.

Definition same_bound (a b : bound) : bool :=
  Qeq_bool (value a) (value b) && Bool.eqb (closed a) (closed b).

Definition same_constraint (c d : constraint) : bool :=
  match c, d with
  | Above x a, Above y b | Below x a, Below y b => (x =? y)%nat && same_bound a b
  | _, _ => false
  end.

Definition same_update (u v : update) : bool :=
  match u, v with Reset x, Reset y => (x =? y)%nat | _, _ => false end.

(** Like Rust, this leaves out the edges that no letter satisfies. *)
Definition readable (A : automaton signal nat) : list (option (N * N) * edge signal nat) :=
  filter (fun '(c, _) => match c with Some (yes, no) => N.eqb (N.land yes no) 0 | None => true end)
         (map (fun e => (cube true (event e), e)) (edges A)).

Definition same_edge (a b : option (N * N) * edge signal nat) : bool :=
  match a, b with
  | (Some (yes, no), e), (Some (yes', no'), f) =>
      if (source e =? source f)%nat && (target e =? target f)%nat && N.eqb yes yes' && N.eqb no no'
      then same_set same_constraint (guard e) (guard f) && same_set same_update (updates e) (updates f)
      else false
  | _, _ => false
  end.

Definition same_automaton (A B : automaton signal nat) : bool :=
  same_set Nat.eqb (initial A) (initial B) && same_set Nat.eqb (final A) (final B) &&
  same_set same_edge (readable A) (readable B).

(** [None] if Rust refuses the modality. *)
Definition tester_case (once : bool) (o : modal) (rust : option (list
  (string * automaton signal nat))) :=
  match rust with
  | None => unless (negb (has_tester once o)) "a tester that only Coq has"
  | Some rust =>
      let coq := reference_tester once o in
      unless (has_tester once o) "a tester that only Rust has" ++
      unless (length coq =? length rust)%nat "the number of components" ++
      flat_map (fun '(A, (name, B)) => unless (same_automaton A B) name) (combine coq rust)
  end.

Definition root_case (rust : automaton signal nat) := unless (same_automaton root_figure rust) "root".

(** ** Reversal *)

Definition same_flagged (l m : flagged) : bool :=
  (fst l =? fst m)%nat && same_list Nat.eqb (snd l) (snd m).

Fixpoint position {A} (is : A -> bool) (l : list A) : nat :=
  match l with [] => 0 | a :: l => if is a then 0 else S (position is l) end.

(** Breadth first, as in Rust. It ends with a list that is [explored], or runs out of fuel. *)
Fixpoint explore (A : automaton signal nat) (fuel next : nat) (found : list flagged) :
  option (list flagged) :=
  match nth_error found next, fuel with
  | None, _ => Some found
  | Some _, 0 => None
  | Some (t, flags), S fuel =>
      explore A fuel (S next) (fold_left (fun found d => let l := predecessor A d flags in
        if existsb (same_flagged l) found then found else found ++ [l]) (entering A t) found)
  end.

Definition reversal_case (A rust : automaton signal nat) :=
  match explore A 1000 0 (map (fun s => (s, [])) (final A)) with
  | None => ["a reversal that is too large"%string]
  | Some found =>
      let number l := match l with None => 0 | Some l => S (position (same_flagged l) found) end in
      let R := reversed A found in
      unless (same_automaton rust
        {| initial := map number (initial R); final := map number (final R);
           edges := map (fun e => Edge (number (source e)) (event e) (guard e) (updates e)
                                       (number (target e))) (edges R) |}) "reversal"
  end.

(** ** The graph of a formula *)

Fixpoint untagged (g : node) : node :=
  match g with
  | Junction all parts => Junction all (map untagged parts)
  | Temporal h args => Temporal (Build_heading_of_node (operation h) (how h) []) (map untagged args)
  | _ => g
  end.

(** For each site, the first that is the same node. *)
Definition sharing (g : node) : list nat :=
  map (fun s => position (fun t => if site_eq_dec s t then true else false) (sites g)) (sites g).

(** In [rust], the tag of each site is the index of its node. *)
Definition graph_case (f : formula) (rust : node) (one_trigger : list bool) (accepted : bool) :=
  let g := graph f in
  unless (if node_eq_dec (untagged g) (untagged rust) then true else false) "normal form" ++
  unless (same_list Nat.eqb (sharing g) (sharing rust)) "shared nodes" ++
  unless (same_list Bool.eqb (map (fun s => takes_one_trigger (fst s)) (sites g)) one_trigger)
         "the choice of tester" ++
  unless (Bool.eqb (translatable f) accepted) "which formulas are refused".

(** ** The evaluator and the oracle, at every position *)

Definition oracle_case (f : formula) (events : list (Q * list nat)) (truth : list bool) :=
  unless (same_list Bool.eqb (map (eval (word_of events) f) (seq 0 (length events))) truth) "oracle".

(** The distinct names in the results of the cases. *)
Definition differences (cases : list (list string)) : list string := nodup string_dec (concat cases).
