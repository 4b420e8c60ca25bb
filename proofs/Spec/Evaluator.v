(** * An executable evaluator

    [eval] is [sat] with each quantifier tried on every position. [Frame/Evaluation.v] proves the
    two equal, and the tie runs [eval] against the Rust oracle. *)

From Mitppl Require Export Spec.Logic.

Definition aboveb (l : bound) (d : Q) : bool :=
  if closed l then Qle_bool (value l) d else negb (Qle_bool d (value l)).
Definition belowb (u : bound) (d : Q) : bool :=
  if closed u then Qle_bool d (value u) else negb (Qle_bool (value u) d).

Definition containsb (I : interval) (d : Q) : bool :=
  aboveb (lower I) d && match upper I with Some u => belowb u d | None => true end.

Section Operators.
  Context {V : Type} (w : word V).

  (** The positions beyond [i]. *)
  Definition positions (d : direction) (i : nat) : list nat :=
    match d with
    | Future => seq (S i) (size w - S i)
    | Past => if i <? size w then seq 0 i else []
    end.

  Definition beyondb (d : direction) (i j : nat) : bool :=
    match d with Future => (i <? j) && (j <? size w) | Past => (j <? i) && (i <? size w) end.

  (** Some position beyond [from], at a distance in [I] from [i], has [b] and then [more]. *)
  Definition witness d I (b more : nat -> bool) (i from : nat) : bool :=
    existsb (fun j => if b j then if containsb I (distance w d i j) then more j else false
                      else false) (positions d from).

  Definition strict_untilb d I (a b : nat -> bool) (i : nat) : bool :=
    witness d I b (fun j => forallb (fun k => implb (beyondb d k j) (a k)) (positions d i)) i i.

  Fixpoint in_orderb d I (args : list (nat -> bool)) (i from : nat) : bool :=
    match args with
    | [] => true
    | a :: rest => witness d I a (in_orderb d I rest i) i from
    end.

  Definition untilb (m : modality) (a b : nat -> bool) (i : nat) : bool :=
    let later := strict_untilb (towards m) (within m) a b i in
    if strict m then later else (containsb (within m) 0 && b i) || (a i && later).

  Definition pnuelib (m : modality) (args : list (nat -> bool)) (i : nat) : bool :=
    let later args := in_orderb (towards m) (within m) args i i in
    match strict m, args with
    | false, a :: rest => (containsb (within m) 0 && (a i && later rest)) || later args
    | _, _ => later args
    end.

  (** The same function, computed once for each position of the word. *)
  Definition tabulate (a : nat -> bool) : nat -> bool :=
    let table := map a (seq 0 (size w)) in
    fun i => match nth_error table i with Some b => b | None => a i end.
End Operators.

Definition nonb (a : nat -> bool) : nat -> bool := fun i => negb (a i).

Fixpoint eval (w : word nat) (f : formula) : nat -> bool :=
  tabulate w
    match f with
    | Const b => fun _ => b
    | Atom p => fun i => letter w i p
    | Not a => nonb (eval w a)
    | And all => let all := map (eval w) all in fun i => forallb (fun a => a i) all
    | Or any => let any := map (eval w) any in fun i => existsb (fun a => a i) any
    | Implies a b => let a := eval w a in let b := eval w b in fun i => implb (a i) (b i)
    | Iff a b => let a := eval w a in let b := eval w b in fun i => eqb (a i) (b i)
    | Eventually m a => untilb w m (fun _ => true) (eval w a)
    | Always m a => nonb (untilb w m (fun _ => true) (nonb (eval w a)))
    | Next m a => untilb w m (fun _ => false) (eval w a)
    | Until m a b => untilb w m (eval w a) (eval w b)
    | Release m a b => nonb (untilb w m (nonb (eval w a)) (nonb (eval w b)))
    | Pnueli m args => pnuelib w m (map (eval w) args)
    | DualPnueli m args => nonb (pnuelib w m (map (fun a => nonb (eval w a)) args))
    end.

(** The word with these events, each a time and the variables that are true. *)
Definition word_of (events : list (Q * list nat)) : word nat :=
  {| size := length events;
     time i := fst (nth i events (0%Q, []));
     letter i p := existsb (Nat.eqb p) (snd (nth i events (0%Q, []))) |}.
