(** * Timed automata on finite timed words

    The specification of automata and acceptance. An automaton is finite data: lists of initial
    locations, edges and final locations. A letter gives a truth value to each variable in [V], and
    an edge reads the letters that satisfy its label. Clocks are numbered. *)

From Mitppl Require Export Spec.Logic.

Inductive label (V : Type) :=
| Top
| Var (v : V)
| Neg (a : label V)
| Conj (a b : label V)
| Disj (a b : label V).
Arguments Top {V}. Arguments Var {V}. Arguments Neg {V}. Arguments Conj {V}. Arguments Disj {V}.

Fixpoint reads {V} (sigma : V -> bool) (l : label V) : bool :=
  match l with
  | Top => true
  | Var v => sigma v
  | Neg a => negb (reads sigma a)
  | Conj a b => reads sigma a && reads sigma b
  | Disj a b => reads sigma a || reads sigma b
  end.

(** [Above x l] is [x >= l] or [x > l], and [Below x u] is [x <= u] or [x < u]. *)
Inductive constraint := Above (x : nat) (l : bound) | Below (x : nat) (u : bound).

Inductive update := Reset (x : nat) | Copy (to from : nat).

Record edge (V L : Type) := Edge {
  source : L; event : label V; guard : list constraint; updates : list update; target : L }.
Arguments Edge {V L}. Arguments source {V L}. Arguments event {V L}. Arguments guard {V L}.
Arguments updates {V L}. Arguments target {V L}.

Record automaton (V L : Type) := { initial : list L; edges : list (edge V L); final : list L }.
Arguments initial {V L}. Arguments edges {V L}. Arguments final {V L}.

(** A valuation gives, for each clock, the time at which it read 0. So at the time [now] the clock
    [x] reads [now - zero x], and a delay changes nothing in the valuation. *)
Definition valuation := nat -> Q.

Definition meets (now : Q) (zero : valuation) (c : constraint) : Prop :=
  match c with
  | Above x l => above l (now - zero x)
  | Below x u => below u (now - zero x)
  end.

Definition apply (now : Q) (zero : valuation) (u : update) : valuation :=
  match u with
  | Reset x => fun y => if y =? x then now else zero y
  | Copy to from => fun y => if y =? to then zero from else zero y
  end.

(** On reading [sigma] at the time [now], an edge leads from one state to the other. Its updates are
    applied after its guard is tested, from left to right. *)
Definition step {V L} (A : automaton V L) sigma now (s s' : L * valuation) : Prop :=
  exists e, In e (edges A) /\ source e = fst s /\ target e = fst s' /\
            reads sigma (event e) = true /\ Forall (meets now (snd s)) (guard e) /\
            forall x, snd s' x = fold_left (apply now) (updates e) (snd s) x.

(** [run i] is the state before the event [i]. Every clock reads 0 at the first event. *)
Definition accepts {V L} (A : automaton V L) (w : word V) : Prop :=
  exists run : nat -> L * valuation,
    In (fst (run 0)) (initial A) /\ (forall x, snd (run 0) x = time w 0) /\
    (forall i, i < size w -> step A (letter w i) (time w i) (run i) (run (S i))) /\
    In (fst (run (size w))) (final A).

(** The word [w] with more variables, which have the values [hidden]. *)
Definition extend {V H} (w : word V) (hidden : nat -> H -> bool) : word (V + H) :=
  {| size := size w; time := time w;
     letter i v := match v with inl p => letter w i p | inr h => hidden i h end |}.

(** Acceptance with the variables [H] hidden. *)
Definition accepts_hiding {V H L} (A : automaton (V + H) L) (w : word V) : Prop :=
  exists hidden, accepts A (extend w hidden).
