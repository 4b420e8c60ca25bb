(** * Steps that ask about clocks

    A lean tester's step is a decision tree, as in [src/testers/probe.rs]: it tests clocks, makes
    guesses, and ends in a new state or rejects. It is written for any type [C] of names for clocks.
    In the automaton a name is a number. In the proofs it is the position of the event at which the
    clock read 0, so that an invariant can speak of the word. *)

From Mitppl Require Export Frame.Composition Frame.Search.

Inductive check := AtLeast (l : bound) | AtMost (u : bound).

(** [None] is the test that always passes. *)
Definition ok (k : option check) (d : Q) : Prop :=
  match k with Some (AtLeast l) => above l d | Some (AtMost u) => below u d | None => True end.

Lemma ok_either k d : ok k d \/ ~ ok k d.
Proof. destruct k as [[]|]; cbn; auto using above_either, below_either. Qed.

Inductive tree (C S : Type) :=
| Reject
| Done (s : S)
| Guess (yes no : tree C S)
| Test (k : check) (c : C) (yes no : tree C S).
Arguments Reject {C S}. Arguments Done {C S}. Arguments Guess {C S}. Arguments Test {C S}.

Definition test {C S} (k : option check) (c : C) (yes no : tree C S) : tree C S :=
  match k with Some k => Test k c yes no | None => yes end.

Fixpoint bind {C S T} (t : tree C S) (next : S -> tree C T) : tree C T :=
  match t with
  | Reject => Reject
  | Done s => next s
  | Guess y n => Guess (bind y next) (bind n next)
  | Test k c y n => Test k c (bind y next) (bind n next)
  end.

(** ** Renaming clocks *)

Fixpoint rename {C D S T} (f : C -> D) (g : S -> T) (t : tree C S) : tree D T :=
  match t with
  | Reject => Reject
  | Done s => Done (g s)
  | Guess y n => Guess (rename f g y) (rename f g n)
  | Test k c y n => Test k (f c) (rename f g y) (rename f g n)
  end.

Lemma rename_test {C D S T} (f : C -> D) (g : S -> T) k c y n :
  rename f g (test k c y n) = test k (f c) (rename f g y) (rename f g n).
Proof. now destruct k. Qed.

Lemma rename_bind {C D S S' T T'} (f : C -> D) (h : S -> S') (g : T -> T') t t' next next' :
  rename f h t = t' -> (forall s, rename f g (next s) = next' (h s)) ->
  rename f g (bind t next) = bind t' next'.
Proof. intros <- H. induction t; cbn; congruence. Qed.

(** ** What a step leads to *)

Section Outcomes.
  Context {V : Type} (w : word V).

  (** The time from the event [j] to the event [i]. *)
  Definition age (i j : nat) : Q := time w i - time w j.

  (** At the event [i], some way of guessing (every way, unless [some]) ends in a state in [P], or
      rejects while [excuse] holds. *)
  Fixpoint leads {S} (some : bool) (excuse : Prop) i (t : tree nat S) (P : S -> Prop) : Prop :=
    match t with
    | Reject => excuse
    | Done s => P s
    | Guess y n => (if some then or else and) (leads some excuse i y P) (leads some excuse i n P)
    | Test k c y n => (ok (Some k) (age i c) -> leads some excuse i y P) /\
                      (~ ok (Some k) (age i c) -> leads some excuse i n P)
    end.

  Lemma leads_test {S} m X i k c y n (P : S -> Prop) :
    (ok k (age i c) -> leads m X i y P) -> (~ ok k (age i c) -> leads m X i n P) ->
    leads m X i (test k c y n) P.
  Proof. destruct k; cbn; auto. Qed.

  Lemma leads_weaken {S} m (X Y : Prop) i t (P R : S -> Prop) :
    leads m X i t P -> (X -> Y) -> (forall s, P s -> R s) -> leads m Y i t R.
  Proof. intros H HX HP. induction t; cbn [leads] in *; auto; [destruct m|]; tauto. Qed.

  Lemma leads_bind {S T} m X i (t : tree nat S) next (P : S -> Prop) (R : T -> Prop) :
    leads m X i t P -> (forall s, P s -> leads m X i (next s) R) -> leads m X i (bind t next) R.
  Proof. intros H HP. induction t; cbn [leads bind] in *; auto; [destruct m|]; tauto. Qed.

  Lemma every_some {S} X i t (P : S -> Prop) : leads false X i t P -> leads true X i t P.
  Proof. induction t; cbn [leads]; tauto. Qed.

  (** The step can end in [s]. *)
  Fixpoint yields {S} i (t : tree nat S) (s : S) : Prop :=
    match t with
    | Reject => False
    | Done s' => s' = s
    | Guess y n => yields i y s \/ yields i n s
    | Test k c y n => (ok (Some k) (age i c) /\ yields i y s) \/
                      (~ ok (Some k) (age i c) /\ yields i n s)
    end.

  Lemma every_yields {S} X i t (P : S -> Prop) s : leads false X i t P -> yields i t s -> P s.
  Proof. induction t; cbn [leads yields]; try tauto. now intros ? <-. Qed.

  Lemma some_yields {S} i t (P : S -> Prop) : leads true False i t P -> exists s, yields i t s /\ P s.
  Proof.
    induction t as [|s|y Y n N|k c y Y n N]; cbn [leads yields]; [tauto|eauto| |].
    - intros [(s & ? & ?)%Y|(s & ? & ?)%N]; eauto.
    - intros [HY HN]. destruct (ok_either (Some k) (age i c)) as [H|H];
        [destruct (Y (HY H)) as (s & ? & ?)|destruct (N (HN H)) as (s & ? & ?)]; eauto.
  Qed.
End Outcomes.

Notation must w := (leads w false True).
Notation may w := (leads w true False).

(** ** Machines *)

(** A state is one bit and a row of cells, some of which hold a clock. Its location is what is left
    without the clocks. *)
Definition row (C : Type) : Type := list (option C).
Definition state (C : Type) : Type := bool * row C.
Definition location : Type := bool * list bool.

Definition is_some {A} (x : option A) : bool := if x then true else false.
Definition place {C} (s : state C) : location := (fst s, map is_some (snd s)).
Definition renamed {C D} (f : C -> D) (s : state C) : state D := (fst s, map (option_map f) (snd s)).

Record machine (Input : Type) := {
  next : forall C, Input -> C (* a clock that is reset now *) -> state C -> tree C (state C);
  cells : nat;                 (* the initial state has this many, all empty *)
  places : list location;      (* no step is taken from any other *)
  must_empty : bool }.         (* whether a word has to end in the initial location *)
Arguments next {Input} _ {C}. Arguments cells {Input}. Arguments places {Input}.
Arguments must_empty {Input}.

Definition empty {C} (n : nat) : state C := (false, repeat None n).

(** A step does the same whatever the clocks are called. *)
Definition natural {Input} (M : machine Input) : Prop :=
  forall C D (f : C -> D) input now s,
    rename f (renamed f) (next M input now s) = next M input (f now) (renamed f s).

Section Runs.
  Context {V Input : Type} (w : word V) (M : machine Input) (inputs : nat -> Input).

  (** The machine can be in the state [s] before the event [i]. *)
  Fixpoint reaches (i : nat) (s : state nat) : Prop :=
    In (place s) (places M) /\
    match i with
    | 0 => s = empty (cells M)
    | S i => exists r, reaches i r /\ yields w i (next M (inputs i) i r) s
    end.

  Definition survives : Prop :=
    exists s, reaches (size w) s /\ (must_empty M = true -> s = empty (cells M)).

  Lemma survives_invariant : survives -> forall P : nat -> state nat -> Prop,
    P 0 (empty (cells M)) ->
    (forall i s, i < size w -> In (place s) (places M) -> P i s ->
                 must w i (next M (inputs i) i s) (P (S i))) ->
    exists s, P (size w) s /\ (must_empty M = true -> s = empty (cells M)).
  Proof.
    intros (s & R & F) P P0 PS. exists s. split; [clear F|assumption].
    enough (forall i s, i <= size w -> reaches i s -> P i s) by auto. clear s R.
    induction i; intros s Hi [_ R]; [now subst|]. destruct R as (r & R & Y).
    eapply every_yields, Y. apply PS; [lia|destruct i; apply R|apply IHi; [lia|assumption]].
  Qed.

  Lemma survives_by_invariant (P : nat -> state nat -> Prop) :
    P 0 (empty (cells M)) ->
    (forall i s, P i s -> In (place s) (places M)) ->
    (forall i s, i < size w -> P i s -> may w i (next M (inputs i) i s) (P (S i))) ->
    (forall s, must_empty M = true -> P (size w) s -> s = empty (cells M)) ->
    survives.
  Proof.
    intros P0 Fit PS PF.
    enough (H : forall i, i <= size w -> exists s, reaches i s /\ P i s)
      by (destruct (H (size w)) as (s & ? & ?); [|exists s]; auto).
    induction i; intros Hi; [exists (empty (cells M)); cbn [reaches]; eauto|].
    destruct IHi as (r & R & Pr); [lia|].
    destruct (some_yields _ _ _ _ (PS i r Hi Pr)) as (s & ? & ?). exists s. cbn [reaches]. eauto 6.
  Qed.
End Runs.

Lemma survives_ext {V I J} (w : word V) (M : machine I) (N : machine J) ins ins' :
  cells M = cells N -> places M = places N -> must_empty M = must_empty N ->
  (forall i s, i < size w -> next M (ins i) i s = next N (ins' i) i s) ->
  survives w M ins <-> survives w N ins'.
Proof.
  intros Ec Ep Em En. unfold survives. rewrite Ec, Em.
  enough (H : forall i, i <= size w -> forall s, reaches w M ins i s <-> reaches w N ins' i s)
    by now setoid_rewrite (H (size w) (le_n _)).
  induction i; intros Hi s; cbn [reaches]; rewrite Ep, ?Ec; [reflexivity|].
  split; intros (? & r & R & Y); (split; [assumption|]); exists r;
    (split; [apply IHi; [lia|assumption]|]); now rewrite ?En in *.
Qed.

(** ** Machines with a fixed number of cells *)

Fixpoint bit_lists (n : nat) : list (list bool) :=
  match n with
  | 0 => [[]]
  | S n => flat_map (fun rest => [false :: rest; true :: rest]) (bit_lists n)
  end.

Lemma in_bit_lists n : forall l, In l (bit_lists n) <-> length l = n.
Proof.
  induction n as [|n IH]; intros l; cbn [bit_lists].
  - destruct l; cbn; intuition discriminate.
  - rewrite in_flat_map. split.
    + intros (r & <-%IH & [<-|[<-|[]]]); reflexivity.
    + destruct l as [|b r]; [discriminate|]. intros [= E]. exists r. rewrite IH.
      destruct b; cbn; auto.
Qed.

Definition rows (n : nat) : list location := map (pair false) (bit_lists n).

Lemma in_rows {C} n (s : state C) : In (place s) (rows n) <-> fst s = false /\ length (snd s) = n.
Proof.
  unfold rows, place. rewrite in_map_iff. split.
  - intros (l & [= <- ->] & <-%in_bit_lists). now rewrite map_length.
  - intros [-> <-]. eexists. split; [reflexivity|]. apply in_bit_lists, map_length.
Qed.

(** There is at most one position in [asked]. *)
Definition at_most_once {V} (w : word V) (asked : nat -> bool) : Prop :=
  exists only, forall i, i < size w -> asked i = true -> i = only.

Definition never {V} (w : word V) (a : nat -> bool) : Prop := forall i, i < size w -> a i = false.
