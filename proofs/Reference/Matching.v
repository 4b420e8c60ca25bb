(** * Matching the arguments of a Pnueli modality, each as early as possible

    [f m i] says that the argument [m] holds at the position [i]. *)

From Mitppl Require Export Reference.Recurrences.

(** The scene of the mirror image. *)
Definition mirror_scene (E : scene) : scene.
Proof.
  refine {| len := len E;
            lo x i := lo E (len E - S i) (len E - S x);
            hi x i := hi E (len E - S i) (len E - S x);
            near x i := near E (len E - S i) (len E - S x) |};
    intros x i x' i' H ? ?; [eapply lo_mono|eapply hi_mono|eapply near_mono]; try exact H; lia.
Defined.

Section Future.
  Variables (E : scene) (f : nat -> nat -> bool) (k : nat).

  (** How many arguments are matched after the event [i], if [m] were before it. *)
  Definition advance (m i : nat) : nat := if f m i then S m else m.

  Fixpoint greedy (fuel m x i : nat) : bool :=
    (k <=? m) ||
    match fuel with 0 => false | S fuel => hi E x i && greedy fuel (advance m i) x (S i) end.

  (** From the event [i] on, the arguments from [m] on hold in order, in time for a trigger at [x]. *)
  Definition matches (m x i : nat) : bool := greedy (len E - i) m x i.

  Lemma matches_done m x i : k <= m -> matches m x i = true.
  Proof. intros H%Nat.leb_le. unfold matches. destruct (len E - i); cbn; now rewrite H. Qed.

  Lemma matches_end m x i : m < k -> len E <= i -> matches m x i = false.
  Proof.
    intros H%Nat.leb_gt ?. unfold matches. replace (len E - i) with 0 by lia. cbn. now rewrite H.
  Qed.

  Lemma matches_step m x i : m < k -> i < len E ->
    matches m x i = hi E x i && matches (advance m i) x (S i).
  Proof.
    intros H%Nat.leb_gt ?. unfold matches. replace (len E - i) with (S (len E - S i)) by lia.
    cbn [greedy]. now rewrite H.
  Qed.

  Lemma matches_mono m x i m' x' : matches m x i = true -> m <= m' -> x <= x' -> matches m' x' i = true.
  Proof.
    unfold matches. generalize (len E - i). intros fuel. revert m m' i.
    induction fuel as [|fuel IH]; intros m m' i; cbn;
      destruct (Nat.leb_spec k m), (Nat.leb_spec k m'); cbn; auto; try lia.
    intros [In M]%andb_true_iff ? ?. rewrite (hi_mono E x i x' i) by auto. apply (IH _ _ _ M); [|lia].
    unfold advance. destruct (Nat.eq_dec m m'); [subst; lia|]. destruct (f m i), (f m' i); lia.
  Qed.

  Lemma matches_in_time m x i j : matches m x i = true -> m < k -> j <= i -> hi E x j = true.
  Proof.
    intros M ? ?. destruct (le_lt_dec (len E) i); [now rewrite matches_end in M|].
    rewrite matches_step in M by assumption. apply andb_true_iff in M as []. eauto using hi_mono.
  Qed.

  Lemma advance_bounds m i : m <= advance m i <= S m.
  Proof. unfold advance. destruct (f m i); lia. Qed.

  (** The same recurrence, with the choice to match an argument or to let it pass. *)
  Lemma matches_choice m x i : m < k -> i < len E ->
    matches m x i = hi E x i && f m i && matches (S m) x (S i) || matches m x (S i).
  Proof.
    intros Hm Hi. rewrite matches_step by assumption. destruct (matches m x (S i)) eqn:M.
    - rewrite (matches_in_time _ _ _ i M), (matches_mono _ _ _ _ x M), orb_true_r; auto.
      apply advance_bounds.
    - unfold advance. destruct (f m i), (hi E x i); cbn; now rewrite ?orb_false_r.
  Qed.

  Lemma matches_skip m x i : matches m x (S i) = true -> i < len E -> matches m x i = true.
  Proof.
    intros M ?. destruct (le_lt_dec k m); [now apply matches_done|].
    now rewrite matches_choice, M, orb_true_r.
  Qed.

  Lemma misses_mono m x i m' x' :
    matches m' x' i = false -> m <= m' -> x <= x' -> matches m x i = false.
  Proof. rewrite <- !not_true_iff_false. eauto using matches_mono. Qed.
End Future.

Section Past.
  Variables (E : scene) (f : nat -> nat -> bool) (k : nat).

  Definition mirror_arguments (m j : nat) : bool := f m (len E - S j).

  (** Before the event [i], going back, the arguments from [m] on hold in order, in time for a
      trigger at [z]. *)
  Definition matched (m z i : nat) : bool :=
    matches (mirror_scene E) mirror_arguments k m (len E - S z) (len E - i).

  Lemma matched_done m z i : k <= m -> matched m z i = true.
  Proof. apply matches_done. Qed.

  Lemma matched_start m z : m < k -> matched m z 0 = false.
  Proof. intros. apply matches_end; cbn; lia. Qed.

  Lemma matched_step m z i : m < k -> i < len E -> z < len E ->
    matched m z (S i) = hi E i z && matched (advance f m i) z i.
  Proof.
    intros. unfold matched. rewrite matches_step by (cbn; lia).
    unfold advance, mirror_arguments. cbn [hi mirror_scene].
    replace (len E - S (len E - S i)) with i by lia. do 2 f_equal; lia.
  Qed.

  Lemma matched_choice m z i : m < k -> i < len E -> z < len E ->
    matched m z (S i) = hi E i z && f m i && matched (S m) z i || matched m z i.
  Proof.
    intros. unfold matched. rewrite matches_choice by (cbn; lia).
    unfold mirror_arguments. cbn [hi mirror_scene].
    replace (len E - S (len E - S i)) with i by lia. replace (len E - S (len E - S z)) with z by lia.
    now replace (S (len E - S i)) with (len E - i) by lia.
  Qed.
End Past.

Arguments matches : simpl never.
Arguments matched : simpl never.
