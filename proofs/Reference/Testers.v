(** * The reference's tester for each modality ([reference/src/testers/mod.rs])

    Definitions only: which tables make up a tester, and what it means for one to be right. *)

From Mitppl Require Export Reference.Neighbour Reference.Once Reference.DualPnueli
  Reference.Simplified Reference.Blocks Reference.Figures Reference.Rewriting.

(** U, F, X and Fn with [k] arguments; if not [existential], their duals R, G, weak X and Gn. *)
Inductive family := Binary | Unary | Neighbouring | Counting (k : nat).

Record modal := { kind : family; existential : bool; heading : direction; span : interval }.

(** The modality, on the arguments [A 0], [A 1], ... *)
Definition modal_formula (o : modal) (A : nat -> formula) : formula :=
  let m := looking (heading o) (span o) in
  match kind o, existential o with
  | Binary, true => Until m (A 0) (A 1)
  | Binary, false => Release m (A 0) (A 1)
  | Unary, true => Eventually m (A 0)
  | Unary, false => Always m (A 0)
  | Neighbouring, true => Next m (A 0)
  | Neighbouring, false => Not (Next m (Not (A 0)))
  | Counting k, true => Pnueli m (map A (seq 0 k))
  | Counting k, false => DualPnueli m (map A (seq 0 k))
  end.

Notation P := (Var Trigger).

Definition bounded (I : interval) : bool := match upper I with Some _ => true | None => false end.

(** Neither [[0, u>] nor [<l, infinity)]. *)
Definition is_general (I : interval) : bool := bounded I && negb (from_zero I).

Definition is_point (I : interval) : bool :=
  match upper I with Some u => Qle_bool (value u) (value (lower I)) | None => false end.

(** The paper's [n]: the floor of [u / (u - l)], plus 2. *)
Definition component_count (I : interval) : nat :=
  match upper I with Some u => widths (value u) (lower I) u + 2 | None => 0 end.

(** The tester for the interval if that is unilateral, and otherwise for its lower bound alone. *)
Definition unilateral (e : bool) (d : direction) (I : interval) :=
  match e, d, from_zero I with
  | true, Future, true => if bounded I then until_upper else until_table
  | true, Future, false => until_lower
  | false, Future, true => release_upper
  | false, Future, false => release_lower
  | true, Past, true => since_upper
  | true, Past, false => since_lower
  | false, Past, true => trigger_upper
  | false, Past, false => trigger_lower
  end.

Definition neighbour (e : bool) (d : direction) :=
  match e, d with
  | true, Future => next_table | false, Future => weak_next
  | true, Past => yesterday | false, Past => weak_yesterday
  end.

Definition single (e : bool) (d : direction) :=
  match e, d with
  | true, Future => until_once | false, Future => release_once
  | true, Past => since_once | false, Past => trigger_once
  end.

Definition pnueli_component (e : bool) (d : direction) :=
  match e, d with
  | true, Future => pnueli_future | false, Future => dual_future
  | true, Past => pnueli_past | false, Past => dual_past
  end.

Definition pnueli_tables e d (k n : nat) : list table :=
  dispatcher P n :: map (fun c => pnueli_component e d (Var (Into c)) k) (seq 0 n).

(** F, G, O or H of [b], with a general interval. *)
Definition window_tables (e : bool) (d : direction) (p b : label signal) : nat -> list table :=
  match e, d with
  | true, Future => eventually_tables p b | false, Future => none_tables p (!b)
  | true, Past => some_tables b p | false, Past => none_tables (!b) p
  end.

(** Each trigger goes to one of the two sides of a disjunction. *)
Definition choice : table := {| starts := [0]; ends := [0]; rows :=
  [ Row 0 (!P & !Var Window & !Var Tail) [] [] 0;
    Row 0 (P & Var Window & !Var Tail)   [] [] 0;
    Row 0 (P & !Var Window & Var Tail)   [] [] 0 ] |}.

Definition constant (e : bool) : label signal := if e then Top else !Top.

(** [Tester::once] if [once], and otherwise [Tester::new]. *)
Definition tables (once : bool) (o : modal) : list table :=
  let (k, e, d, I) := o in
  let general := if is_general I then Some once else None in
  let n := component_count I in
  match k, general with
  | Neighbouring, _ => [neighbour e d P (arg 0)]
  | Counting k, _ => pnueli_tables e d k (if once then 1 else k)
  | Unary, None => [unilateral e d I P (constant e) (arg 0)]
  | Binary, None => [unilateral e d I P (arg 0) (arg 1)]
  | Unary, Some true => [single e d P (constant e) (arg 0)]
  | Binary, Some true => [single e d P (arg 0) (arg 1)]
  | Unary, Some false => window_tables e d P (arg 0) n
  | Binary, Some false =>
      if e then window_tables e d P (arg 1) n ++ [unilateral e d I P (arg 0) (arg 1)]
      else choice :: window_tables e d (Var Window) (arg 1) n ++
           [unilateral e d I (Var Tail) (arg 0) (arg 1)]
  end.

Definition reference_tester (once : bool) (o : modal) : list (automaton signal nat) :=
  map (figure (span o)) (tables once o).

(** The modalities that have a tester. Rust refuses the others. *)
Definition has_tester (once : bool) (o : modal) : bool :=
  Qle_bool 0 (value (lower (span o))) &&
  match kind o with
  | Neighbouring => true
  | Counting k => (0 <? k) && from_zero (span o)
  | _ => once || negb (is_general (span o) && is_point (span o))
  end.

(** The modality holds of the arguments wherever the trigger is raised. *)
Definition triggers_justified (o : modal) (w : word signal) : Prop :=
  forall i, i < size w -> letter w i Trigger = true ->
    sat (relabel w (fun j k => letter w j (Argument k))) (modal_formula o Atom) i.

Definition one_trigger (w : word signal) : Prop :=
  forall i j, i < size w -> j < size w -> letter w i Trigger = true -> letter w j Trigger = true ->
    i = j.

(** [sigma] differs from [tau] only in signals that are private to the tester. *)
Definition same_inputs (sigma tau : letters) : Prop :=
  forall i, sigma i Trigger = tau i Trigger /\ forall k, sigma i (Argument k) = tau i (Argument k).

(** Sound; and complete, which if [once] is claimed only for a single trigger. *)
Definition right_tester (once : bool) (o : modal) : Prop :=
  forall w : word signal, timed w ->
    (Forall (fun A => accepts A w) (reference_tester once o) -> triggers_justified o w) /\
    (triggers_justified o w -> (once = true -> one_trigger w) ->
     exists sigma, same_inputs sigma (letter w) /\
                   Forall (fun A => accepts A (relabel w sigma)) (reference_tester once o)).
