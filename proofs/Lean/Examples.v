(** * Each lean tester accepts a word and rejects another

    In each pair the events are the same but for one time. The variable 9 is the trigger, and the
    others are the arguments. *)

From Mitppl Require Export Lean.Testers.

Definition events : Type := list (Q * list nat).

Definition triggered (es : events) : word port :=
  extend (word_of es) (fun i _ => letter (word_of es) i 9).

Record example := Pair { about : operator; arity : nat; promised : promises; good : events; bad :
  events }.

Definition separates (x : example) : Prop :=
  exists A, lean_tester (about x) (arity x) (promised x) = Some A /\
            accepts A (triggered (good x)) /\ ~ accepts A (triggered (bad x)).

Section Check.
  Variables (x : example) (es : events).

  Let w := word_of es.
  Let everywhere (P : nat -> bool) := forallb P (seq 0 (size w)).

  Lemma everywhere_iff P : everywhere P = true <-> forall i, i < size w -> P i = true.
  Proof. unfold everywhere. rewrite forallb_forall. setoid_rewrite in_seq. intuition. Qed.

  Definition fit : bool :=
    (0 <? size w) && everywhere (fun j => everywhere (fun i =>
      implb (i <=? j) (Qle_bool (time w i) (time w j)) &&
      implb (once (promised x) && letter w i 9 && letter w j 9) (i =? j))) &&
    implb (adjacent (promised x)) (everywhere (fun i => eqb (letter w i 0) (dual (about x)))).

  Definition justified : bool := everywhere (fun i =>
    implb (letter w i 9) (meansb w (about x) (map (fun k j => letter w j k) (seq 0 (arity x))) i)).

  Lemma accepts_justified A : lean_tester (about x) (arity x) (promised x) = Some A -> fit = true ->
    accepts A (triggered es) <-> justified = true.
  Proof.
    unfold fit, justified. rewrite !andb_true_iff, Nat.ltb_lt, implb_true_iff, !everywhere_iff.
    setoid_rewrite everywhere_iff. setoid_rewrite andb_true_iff. setoid_rewrite implb_true_iff.
    intros E [[Size All] Adjacent].
    assert (M : Forall (fun k => decides (fun j => letter w j k) (track w k)) (seq 0 (arity x)))
      by now apply Forall_forall.
    apply (Forall2_maps decides), (meansb_iff w (about x)) in M. unfold decides in M.
    setoid_rewrite M.
    destruct (lean_tester_right _ _ _ _ w (fun i _ => letter w i 9) E) as [Sound Complete].
    { split; [easy|]. intros i j ?. apply Qle_bool_iff, All, Nat.leb_le; lia. }
    split; [exact Sound|apply Complete]. split; [intros O|intros; now apply eqb_prop, Adjacent].
    destruct (first_or_none (fun i => letter w i 9 = true) (size w)) as [(j & ? & T & _)|None].
    - intros i. destruct (letter w i 9); auto.
    - exists j. intros i ? Ti. apply Nat.eqb_eq, All; auto. now rewrite O, T, Ti.
    - exists 0. intros i ? ?. now destruct (None i).
  Qed.
End Check.

Section Examples.
  Let closed_at (c : Q) := {| value := c; closed := true |}.
  Let modal s dual d l u :=
    {| shape_of := s; dual := dual; looks := d; window := from_to (closed_at l) (closed_at u) |}.

  Let U := modal UntilShape false Future.   Let R := modal UntilShape true Future.
  Let S := modal UntilShape false Past.     Let T := modal UntilShape true Past.
  Let Fn := modal PnueliShape false Future 0. Let Gn := modal PnueliShape true Future 0.
  Let On := modal PnueliShape false Past 0.   Let Hn := modal PnueliShape true Past 0.

  Let often := {| once := false; adjacent := false |}.
  Let single := {| once := true; adjacent := false |}.
  Let neighbour := {| once := false; adjacent := true |}.

  (** After [start] comes one more event, which is fine at the time [good] and not at [bad]. *)
  Let pair o arity p (start : list (Z * list nat)) last (good bad : Z) :=
    let word t := map (fun e => (inject_Z (fst e), snd e)) (start ++ [(t, last)]) in
    Pair o arity p (word good) (word bad).

  Let at_ (t : Z) (true_variables : list nat) := (t, true_variables).

  Definition examples : list example := [
    (* Groups *)     pair (U 4 6) 2 often [at_ 0 [9]; at_ 3 [0; 9]; at_ 5 [0; 1]] [1] 7 10;
    (* Blocks *)     pair (S 4 5) 2 often [at_ 0 [1]; at_ 2 [0; 1]; at_ 4 [0; 9]] [9] 6 8;
                     pair (T 4 5) 2 often [at_ 0 []; at_ 3 [9]] [9] 6 5;
                     pair (R 4 5) 2 often [at_ 0 [9]; at_ 3 [9]] [] 6 7;
    (* Slots *)      pair (Fn 3) 2 often [at_ 0 [9]; at_ 1 [0; 9]; at_ 2 [0]] [1] 3 4;
    (* Chain *)      pair (On 3) 2 often [at_ 0 [1]; at_ 1 [0]; at_ 2 [9]] [9] 3 4;
                     pair (Hn 3) 2 often [at_ 0 [0; 9]; at_ 1 [1; 9]] [9] 4 3;
                     pair (Gn 3) 2 often [at_ 0 [9]; at_ 1 [1; 9]] [0] 4 3;
    (* OneTrigger *) pair (U 3 3) 2 single [at_ 0 [9]; at_ 1 [0; 1]] [1] 3 4;
                     pair (U 1 2) 2 neighbour [at_ 0 [9]; at_ 1 [1; 9]] [1] 3 1;
    (* OneEvent *)   pair (S 3 3) 2 single [at_ 0 [1]; at_ 1 [0; 1]] [9] 4 5;
                     pair (R 3 3) 2 single [at_ 0 [9]; at_ 1 []] [] 4 3;
                     pair (T 1 2) 2 neighbour [at_ 0 [0; 9]; at_ 3 [0; 9]] [0; 9] 6 5;
    (* Gap *)        pair (T 3 3) 2 single [at_ 0 []; at_ 2 []] [9] 4 5 ].
End Examples.

Theorem examples_separate : Forall separates examples.
Proof.
  assert (H : forallb (fun x => is_some (lean_tester (about x) (arity x) (promised x)) &&
    fit x (good x) && fit x (bad x) && justified x (good x) && negb (justified x (bad x)))
    examples = true) by now vm_compute.
  rewrite forallb_forall in H. apply Forall_forall. intros x Hx%H.
  rewrite !andb_true_iff, negb_true_iff, <- not_true_iff_false in Hx. unfold separates.
  destruct (lean_tester _ _ _) as [A|] eqn:E; [exists A|easy].
  rewrite !(accepts_justified x _ A E); tauto.
Qed.
