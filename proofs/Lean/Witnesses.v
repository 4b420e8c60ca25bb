(** * The arguments that a modality needs at one position only

    This is [finds_once] in [src/product/layout.rs]. Where a modality holds, it goes on holding if
    each of those arguments is made false everywhere but at one well chosen position. *)

From Mitppl Require Export Lean.Steps.

Definition modal : Type := operator * list nnf.

Definition argument (m : modal) (k : nat) : nnf := nth k (snd m) (Truth false).

(** The modality is [X] or [Y], or the negation of one. *)
Definition is_adjacent (m : modal) : bool :=
  match shape_of (fst m), snd m with
  | UntilShape, Truth b :: _ => eqb b (dual (fst m))
  | _, _ => false
  end.

Definition finds_once (m : modal) (k : nat) : bool :=
  match shape_of (fst m), dual (fst m) with
  | UntilShape, false => k =? 1
  | UntilShape, true => (k =? 0) || is_adjacent m
  | PnueliShape, false => true
  | _, _ => false
  end.

Section Witnesses.
  Variable w : word nat.

  (** The first position beyond [i] at which [P] holds, if there is one. *)
  Lemma nearest d i P : decidable_set P ->
    exists j, forall k, beyond w d i k -> P k -> beyond w d i j /\ P j /\ (k = j \/ beyond w d j k).
  Proof.
    intros D. assert (Both : decidable_set (fun k => beyond w d i k /\ P k)).
    { intros k. rewrite <- beyondb_iff. destruct (D k), (beyondb w d i k); intuition discriminate. }
    destruct d; [destruct (first_or_none _ (size w) Both) as [(j & ? & [] & N)|N]
                |destruct (last_or_none _ (size w) Both) as [(j & ? & [] & N)|N]];
      (exists j || exists 0); intros k B K; specialize (N k); cbn in *;
        try solve [exfalso; apply N; auto; lia];
      repeat split; auto; try lia.
    - destruct (lt_dec k j); [tauto|lia].
    - destruct (lt_dec j k); [exfalso; apply N; auto|]; lia.
  Qed.

  Lemma in_order_witnesses d I i (args : list nnf) :
    forall from, in_order w d I (map (nsat w) args) i from ->
    exists found, forall P : nat -> nat -> Prop,
      (forall k, found k < size w -> nsat w (nth k args (Truth false)) (found k) -> P k (found k)) ->
      in_order w d I (map P (seq 0 (length args))) i from.
  Proof.
    induction args as [|a args IH]; intros from; [now exists (fun _ => 0)|].
    intros (j & B & C & A & [found F]%IH). exists (fun k => match k with 0 => j | S k => found k end).
    intros P H. exists j. pose proof (beyond_inside _ _ _ _ B). split; [easy|]. split; [easy|].
    split; [now apply (H 0)|]. rewrite <- seq_shift, map_map. apply F. intros k. apply (H (S k)).
  Qed.

  (** [P k] has the positions of the argument [k], or at least [found k] if that is enough. *)
  Definition has_enough (m : modal) (found : nat -> nat) (P : nat -> nat -> Prop) : Prop :=
    forall k j, j < size w -> nsat w (argument m k) j -> (finds_once m k = true -> j = found k) ->
      P k j.

  Lemma without_witnesses m found P i : (forall k, finds_once m k = false) -> has_enough m found P ->
    nsat w (Modal (fst m) (snd m)) i -> means w (fst m) (map P (seq 0 (length (snd m)))) i.
  Proof.
    intros N H. apply means_mono, Forall2_flip, Forall2_seq. intros k a E j Hj A.
    apply H; [easy| |now rewrite N]. unfold argument. now rewrite (nth_error_nth _ _ _ E).
  Qed.

  Theorem witnesses m i : (shape_of (fst m) = UntilShape -> length (snd m) = 2) ->
    nsat w (Modal (fst m) (snd m)) i ->
    exists found, forall P, has_enough m found P ->
      means w (fst m) (map P (seq 0 (length (snd m)))) i.
  Proof.
    intros Arity Holds. pose proof (without_witnesses m (fun _ => 0)) as Plain.
    destruct m as [[[] [] d I] args]; try (exists (fun _ => 0); intros; now apply Plain); clear Plain;
      cbn [fst snd shape_of] in Arity.
    1, 2: specialize (Arity eq_refl); destruct args as [|a [|b [|]]]; try discriminate.
    - destruct (nearest d i (nsat w a) (nsat_either w a)) as [first Near]. exists (fun _ => first).
      intros P H (j & Hj & C & NotB & NotA). cbn in NotB, NotA, Hj, C.
      assert (Quiet : forall k, beyond w d i k -> beyond w d k j -> ~ nsat w a k).
      { intros k Hk Hkj A. destruct (Near k Hk A) as (Hf & F & Before).
        apply (NotA first Hf); [destruct d; cbn in *; lia|]. apply H; auto.
        eapply beyond_inside, Hf. }
      apply Holds. exists j. split; [easy|]. split; [easy|]. split; [|exact Quiet].
      intros B. apply NotB, H; [eapply beyond_inside, Hj|exact B|].
      destruct a as [[]| | | |]; try discriminate. intros _.
      destruct (Near j Hj eq_refl) as (Hf & _ & [|Before]); [easy|]. now destruct (Quiet first).
    - destruct Holds as (j & Hj & C & B & A). exists (fun _ => j). intros P H. exists j.
      split; [easy|]. split; [easy|]. split; [apply H; auto; eapply beyond_inside, Hj|].
      intros k Hk ?. apply H; [eapply beyond_inside, Hk|now apply A|easy].
    - destruct (in_order_witnesses _ _ _ _ _ Holds) as [found F]. exists found. intros P H.
      apply F. intros k ? ?. now apply H.
  Qed.
End Witnesses.
