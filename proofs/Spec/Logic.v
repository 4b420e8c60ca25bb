(** * MITPPL on finite timed words

    The specification of the logic: timed words, formulas and the strict pointwise semantics.
    It follows [oracle/src/formula.rs] and [oracle/src/semantics.rs] constructor by constructor.
    Times are rationals. Positions count from 0. *)

From Coq Require Export List Bool Arith QArith.
Export ListNotations.
Close Scope Q_scope.

(** ** Timed words

    A word over the Boolean variables [V]. Nothing reads [time] or [letter] from [size] on. *)

Record word (V : Type) := { size : nat; time : nat -> Q; letter : nat -> V -> bool }.
Arguments size {V}. Arguments time {V}. Arguments letter {V}.

(** A timed word is not empty, and its time never decreases. *)
Definition timed {V} (w : word V) : Prop :=
  0 < size w /\ forall i j, i <= j < size w -> (time w i <= time w j)%Q.

(** ** Intervals *)

Record bound := { value : Q; closed : bool }.

(** [upper = None] is infinity. *)
Record interval := { lower : bound; upper : option bound }.

Definition above (l : bound) (d : Q) : Prop := (if closed l then value l <= d else value l < d)%Q.
Definition below (u : bound) (d : Q) : Prop := (if closed u then d <= value u else d < value u)%Q.

Definition contains (I : interval) (d : Q) : Prop :=
  above (lower I) d /\ match upper I with Some u => below u d | None => True end.

(** ** Formulas *)

Inductive direction := Future | Past.

(** [strict = false] is a starred operator, which also looks at the current event. *)
Record modality := { towards : direction; within : interval; strict : bool }.

Inductive formula :=
| Const (b : bool)
| Atom (p : nat)
| Not (a : formula)
| And (all : list formula)
| Or (any : list formula)
| Implies (a b : formula)
| Iff (a b : formula)
| Eventually (m : modality) (a : formula)            (* F, O *)
| Always (m : modality) (a : formula)                (* G, H *)
| Next (m : modality) (a : formula)                  (* X, Y *)
| Until (m : modality) (a b : formula)               (* U, S *)
| Release (m : modality) (a b : formula)             (* R, T *)
| Pnueli (m : modality) (args : list formula)        (* Fn, On *)
| DualPnueli (m : modality) (args : list formula).   (* Gn, Hn *)

(** ** The temporal operators, on sets of positions *)

Section Operators.
  Context {V : Type} (w : word V).

  (** [j] is a position of the word, strictly after [i] (before [i], looking at the past). *)
  Definition beyond (d : direction) (i j : nat) : Prop :=
    match d with Future => i < j < size w | Past => j < i < size w end.

  Definition distance (d : direction) (i j : nat) : Q :=
    match d with Future => time w j - time w i | Past => time w i - time w j end.

  Definition strict_until d I (a b : nat -> Prop) (i : nat) : Prop :=
    exists j, beyond d i j /\ contains I (distance d i j) /\ b j /\
              forall k, beyond d i k -> beyond d k j -> a k.

  (** The arguments hold one after the other beyond [from], each at a distance in [I] from [i]. *)
  Fixpoint in_order d I (args : list (nat -> Prop)) (i from : nat) : Prop :=
    match args with
    | [] => True
    | a :: rest =>
        exists j, beyond d from j /\ contains I (distance d i j) /\ a j /\ in_order d I rest i j
    end.

  Definition until (m : modality) (a b : nat -> Prop) (i : nat) : Prop :=
    let later := strict_until (towards m) (within m) a b i in
    if strict m then later else (contains (within m) 0 /\ b i) \/ (a i /\ later).

  Definition pnueli (m : modality) (args : list (nat -> Prop)) (i : nat) : Prop :=
    let later args := in_order (towards m) (within m) args i i in
    match strict m, args with
    | false, a :: rest => (contains (within m) 0 /\ a i /\ later rest) \/ later args
    | _, _ => later args
    end.
End Operators.

(** ** The semantics *)

Definition non (a : nat -> Prop) : nat -> Prop := fun i => ~ a i.

Fixpoint sat (w : word nat) (f : formula) : nat -> Prop :=
  match f with
  | Const b => fun _ => b = true
  | Atom p => fun i => letter w i p = true
  | Not a => non (sat w a)
  | And all => fun i => Forall (fun a => a i) (map (sat w) all)
  | Or any => fun i => Exists (fun a => a i) (map (sat w) any)
  | Implies a b => fun i => sat w a i -> sat w b i
  | Iff a b => fun i => sat w a i <-> sat w b i
  | Eventually m a => until w m (fun _ => True) (sat w a)
  | Always m a => non (until w m (fun _ => True) (non (sat w a)))
  | Next m a => until w m (fun _ => False) (sat w a)
  | Until m a b => until w m (sat w a) (sat w b)
  | Release m a b => non (until w m (non (sat w a)) (non (sat w b)))
  | Pnueli m args => pnueli w m (map (sat w) args)
  | DualPnueli m args => non (pnueli w m (map (fun a => non (sat w a)) args))
  end.

(** A word satisfies a formula if the formula holds at its first event. *)
Definition holds (f : formula) (w : word nat) : Prop := sat w f 0.
