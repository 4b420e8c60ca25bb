(** * The tables in which the reference's automata are written

    As in [reference/src/testers/], a table has rows [Row source letter guard resets target] over two
    clocks, and its guards are written [Lo], [Hi] and [Near], so that one table serves for every
    interval and every kind of bracket. [figure I T] is the timed automaton of the table [T] for the
    interval [I]. *)

From Mitppl Require Export Frame.Runs Frame.Search.

(** The variables of a tester ([reference/src/letter.rs]). *)
Inductive signal :=
| Trigger | Window | Tail | Into (c : nat) | Out (c : nat) | Witness (c : nat) | Argument (k : nat).

Declare Scope table_scope.
Notation "! a" := (Neg a) (at level 35, right associativity) : table_scope.
Infix "&" := Conj (at level 40, left associativity) : table_scope.
Open Scope table_scope.

Inductive clock := X | Y.

(** The clock meets the lower bound; it meets the upper bound; two copies of the interval that far
    apart leave no gap between them. *)
Inductive test := Lo (c : clock) | Hi (c : clock) | Near (c : clock) | Non (t : test).

Record row := Row {
  leaves : nat; on_letter : label signal; if_clocks : list test; resets : list clock; enters : nat }.

Record table := { starts : list nat; ends : list nat; rows : list row }.

Definition clock_number (c : clock) : nat := match c with X => 0 | Y => 1 end.

Definition from_zero (I : interval) : bool := aboveb (lower I) 0.

Definition near_bound (l u : bound) : bound :=
  {| value := value u - value l; closed := closed l || closed u |}.

(** A test is a constant where a bound is [[0] or infinite ([reference/src/clock.rs]). *)
Fixpoint resolve (I : interval) (t : test) : bool + constraint :=
  match t, upper I with
  | Lo c, _ => if from_zero I then inl true else inr (Above (clock_number c) (lower I))
  | Hi c, Some u => inr (Below (clock_number c) u)
  | Near c, Some u => inr (Below (clock_number c) (near_bound (lower I) u))
  | (Hi _ | Near _), None => inl true
  | Non t, _ =>
      match resolve I t with
      | inl b => inl (negb b)
      | inr (Above x l) => inr (Below x (toggle l))
      | inr (Below x u) => inr (Above x (toggle u))
      end
  end.

Definition possible I (ts : list test) : bool :=
  forallb (fun t => match resolve I t with inl b => b | inr _ => true end) ts.

Definition constraints I (ts : list test) : list constraint :=
  flat_map (fun t => match resolve I t with inl _ => [] | inr c => [c] end) ts.

Definition edge_of I (r : row) : edge signal nat :=
  Edge (leaves r) (on_letter r) (constraints I (if_clocks r))
       (map (fun c => Reset (clock_number c)) (resets r)) (enters r).

Definition with_clocks (I : interval) (T : table) : automaton signal nat :=
  {| initial := starts T; final := ends T;
     edges := map (edge_of I) (filter (fun r => possible I (if_clocks r)) (rows T)) |}.

(** An automaton with no guard loses its resets. *)
Definition without_idle_clocks {V L} (A : automaton V L) : automaton V L :=
  if forallb (fun e => match guard e with [] => true | _ => false end) (edges A) then
    {| initial := initial A; final := final A;
       edges := map (fun e => Edge (source e) (event e) [] [] (target e)) (edges A) |}
  else A.

Definition figure (I : interval) (T : table) : automaton signal nat :=
  without_idle_clocks (with_clocks I T).

(** The same rows for each of the cases. *)
Definition for_each {A} (cases : list A) (rows : A -> list row) : list row := flat_map rows cases.
