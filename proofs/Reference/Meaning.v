(** * What a modality says of arbitrary sets of positions *)

From Mitppl Require Export Reference.Testers.

Definition signed (positive : bool) (A : Prop) : Prop := if positive then A else ~ A.

Section Meaning.
  Context {V : Type} (w : word V).

  (** The existential member of the family. *)
  Definition seeks (k : family) d I (A : nat -> nat -> Prop) (i : nat) : Prop :=
    match k with
    | Binary => strict_until w d I (A 0) (A 1) i
    | Unary => strict_until w d I (fun _ => True) (A 0) i
    | Neighbouring => strict_until w d I (fun _ => False) (A 0) i
    | Counting k => in_order w d I (map A (seq 0 k)) i i
    end.

  Definition says (o : modal) (A : nat -> nat -> Prop) (i : nat) : Prop :=
    signed (existential o)
      (seeks (kind o) (heading o) (span o) (fun m j => signed (existential o) (A m j)) i).

  Definition arity (k : family) : nat := match k with Binary => 2 | Counting k => k | _ => 1 end.

  Lemma seeks_mono k d I A B i :
    (forall m, m < arity k -> subset w (A m) (B m)) -> seeks k d I A i -> seeks k d I B i.
  Proof.
    intros H. destruct k; cbn in *; try (apply strict_until_mono; auto; now intro).
    apply in_order_mono, Forall2_maps, Forall_forall. intros m ?%in_seq. apply H. lia.
  Qed.

  Lemma says_mono o A B i :
    (forall m, m < arity (kind o) -> subset w (A m) (B m)) -> says o A i -> says o B i.
  Proof.
    intros H. unfold says. destruct (existential o); [now apply seeks_mono|]. intros N S. apply N.
    revert S. apply seeks_mono. intros m Hm j Hj NB ?. now apply NB, H.
  Qed.

  Lemma seeks_ext k d I A B i : (forall m j, m < arity k -> A m j <-> B m j) ->
    seeks k d I A i <-> seeks k d I B i.
  Proof. intros H. split; apply seeks_mono; intros m Hm j _; now apply H. Qed.

  (** ** The arguments that are needed at one event only *)

  Definition at_one_event (k : family) (e : bool) (m : nat) : bool :=
    match k with Binary => m =? Nat.b2n e | Neighbouring => true | _ => e end.

  Lemma nearest d (A : nat -> Prop) i : decidable_set A -> exists j,
    forall k, beyond w d i k -> A k -> A j /\ beyond w d i j /\ (j = k \/ beyond w d j k).
  Proof.
    intros D. destruct d; cbn.
    - destruct (first_or_none (fun j => i < j /\ A j) (size w)) as [(j & ? & [] & First)|None].
      + intros j. destruct (D j), (le_lt_dec j i); intuition lia.
      + exists j. intros k ? ?. split; [assumption|].
        destruct (le_lt_dec j k); [lia|now destruct (First k)].
      + exists 0. intros k [] ?. now destruct (None k).
    - destruct (last_or_none A i D) as [(j & ? & ? & Last)|None].
      + exists j. intros k [] ?. split; [assumption|].
        destruct (le_lt_dec k j); [lia|now destruct (Last k)].
      + exists 0. intros k [] ?. now destruct (None k).
  Qed.

  Lemma in_order_witnesses d I A i k : forall m from, in_order w d I (map A (seq m k)) i from ->
    exists at_, in_order w d I (map (fun m j => A m j /\ j = at_ m) (seq m k)) i from.
  Proof.
    induction k as [|k IH]; intros m from; cbn; [now exists (fun _ => 0)|].
    intros (j & ? & ? & ? & (at_ & Rest)%IH). exists (fun n => if n =? m then j else at_ n), j.
    rewrite Nat.eqb_refl. do 3 (split; [auto|]). revert Rest.
    apply in_order_mono, Forall2_maps, Forall_forall. intros n ?%in_seq ? _.
    destruct (Nat.eqb_spec n m); [lia|trivial].
  Qed.

  (** The modality still holds if each such argument is cut down to one position, [at_ m]. *)
  Lemma says_at_one_event o A i : (forall m, decidable_set (A m)) -> says o A i -> exists at_,
    says o (fun m j => A m j /\ (at_one_event (kind o) (existential o) m = true -> j = at_ m)) i.
  Proof.
    intros D. destruct o as [k [] d I]; unfold says; cbn [kind existential heading span signed].
    - destruct k as [| | |k]; [intros (j & ? & ? & ? & ?); exists (fun _ => j), j; cbn;
        do 3 (split; [auto|]); intuition (eauto; discriminate)..|].
      intros (at_ & H)%in_order_witnesses. exists at_. revert H.
      apply (seeks_mono (Counting k)). intros m _ j _. tauto.
    - intros N. destruct (nearest d (A 0) i (D 0)) as [first Near]. exists (fun _ => first).
      intros S. apply N. destruct k as [| | |k].
      + destruct S as (j & Hj & In & B & Before). exists j. do 2 (split; [assumption|]).
        split; [intro; now apply B|]. intros k Hk Hkj Ak. destruct (Near k Hk Ak) as (? & ? & Order).
        apply (Before first); auto. destruct d; cbn in *; lia.
      + revert S. apply seeks_mono. now intros m _ j _ B ?; apply B.
      + destruct S as (j & Hj & In & B & Before). exists j. do 2 (split; [assumption|]).
        split; [|assumption]. intros Aj. destruct (Near j Hj Aj) as (? & ? & [|]); [now apply B|eauto].
      + revert S. apply seeks_mono. now intros m _ j _ B ?; apply B.
  Qed.
End Meaning.

Lemma sat_modal w o A i : sat w (modal_formula o A) i <-> says w o (fun m => sat w (A m)) i.
Proof. destruct o as [[] [] d I]; cbn; rewrite ?map_map; reflexivity. Qed.
