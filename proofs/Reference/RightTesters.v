(** * Every tester of the reference is right

    From scenes back to words: the scene of a word has the properties that the tables need, and the
    verdicts on it are the semantics. *)

From Mitppl Require Export Reference.Verdicts Reference.Meaning.

Section Word.
  Context {V : Type} (w : word V) (Hw : timed w) (I : interval).
  Hypothesis Positive : (0 <= value (lower I))%Q.

  Let E := scene_of w Hw I.
  Let tau := instant w.

  Section General.
    Variable u : bound.
    Hypothesis Upper : upper I = Some u.
    Hypothesis General : from_zero I = false.
    Hypothesis Proper : (value (lower I) < value u)%Q.

    Lemma general_tests x i :
      (lo E x i = true <-> above (lower I) (tau i - tau x)) /\
      (hi E x i = true <-> below u (tau i - tau x)) /\
      (near E x i = true <-> below (near_bound (lower I) u) (tau i - tau x)).
    Proof.
      cbn [lo hi near E scene_of]. unfold at_least. rewrite Upper, General.
      split; [apply aboveb_iff|split; apply belowb_iff].
    Qed.

    Ltac in_times :=
      rewrite <- ?not_true_iff_false, ?(proj1 (general_tests _ _)),
        ?(proj1 (proj2 (general_tests _ _))), ?(proj2 (proj2 (general_tests _ _))).

    Lemma spaced_out f m : (forall j, j < m -> near E (f j) (f (S j)) = false) ->
      (times m (value u - value (lower I)) <= tau (f m) - tau (f 0%nat))%Q.
    Proof.
      induction m as [|m IH]; intros H; [rewrite times_0; lra|]. rewrite times_S.
      generalize (IH (fun j Hj => H j (Nat.lt_lt_succ_r _ _ Hj))) (H m (le_n _)). in_times.
      unfold near_bound. clear. intros. brackets.
    Qed.

    Lemma scene_is_wide : wide E (widths (value u) (lower I) u + 2).
    Proof.
      pose proof (widths_exceed (value u) _ _ Proper) as Over.
      assert (Late : ~ above (lower I) 0) by (rewrite <- aboveb_iff; now apply not_true_iff_false).
      set (k := widths (value u) (lower I) u) in *. clearbody k. split.
      - destruct k; [rewrite times_S, times_0 in Over; lra|lia].
      - intros x i. in_times. intros L.
        destruct (le_lt_dec i x) as [O%(instant_mono w Hw)|]; [|assumption].
        fold tau in O. clear - O L Late. brackets.
      - intros z x i. in_times. unfold near_bound. clear. intros. brackets.
      - intros y i z. in_times. unfold near_bound. clear. intros. brackets.
      - replace (k + 2 - 2) with k by lia. intros f S%spaced_out. in_times. rewrite times_S in Over.
        clear - S Over. brackets.
      - replace (k + 2 - 1) with (S k) by lia. intros f S%spaced_out. in_times.
        clear - S Over. brackets.
    Qed.
  End General.

  Lemma scene_of_word : scene_for E I.
  Proof.
    split.
    - intros H x i. cbn. unfold at_least. now rewrite H.
    - unfold bounded. cbn. now destruct (upper I).
    - unfold is_general, bounded, is_point, component_count. destruct (upper I) as [u|] eqn:U; [|easy].
      intros G%negb_true_iff Pt%negb_true_iff%Qle_bool_false. now apply scene_is_wide.
  Qed.

  Lemma bounds_iff x i : x <= i < size w ->
    both_bounds E x i = true <-> contains I (time w i - time w x).
  Proof.
    intros H. ordered Hw x i. rewrite <- containsb_iff. unfold both_bounds, containsb. cbn.
    unfold at_least, at_most. rewrite !instant_inside by lia.
    destruct (from_zero I) eqn:Z; [|reflexivity]. apply aboveb_iff in Z.
    rewrite (proj2 (aboveb_iff _ (_ - _))); [reflexivity|]. brackets.
  Qed.

  Lemma reaches_iff sigma d a b A B i : i < size w ->
    decides (marks sigma a) A -> decides (marks sigma b) B ->
    reaches E sigma d (both_bounds E) a b i = true <-> strict_until w d I A B i.
  Proof.
    intros Hi Da Db. unfold decides in *.
    destruct d; unfold reaches, until_at, since_at, strict_until; rewrite ?ahead_iff, ?behind_iff;
      cbn [beyond distance len E scene_of];
      (split; intros (j & Hj & In & Bj & Before); exists j; (split; [lia|]);
       (split; [apply bounds_iff; [lia|assumption]|]); (split; [now apply Db|]);
       intros; apply Da, Before; lia).
  Qed.

  Section Pnueli.
    Variables (f : nat -> nat -> bool) (A : nat -> nat -> Prop) (k : nat).
    Hypothesis Zero : from_zero I = true.
    Hypothesis Decides : forall m, decides (f m) (A m).

    Lemma hi_iff x i : x <= i < size w -> hi E x i = true <-> contains I (time w i - time w x).
    Proof.
      intros. rewrite <- bounds_iff by assumption. unfold both_bounds.
      now rewrite (no_lower E I scene_of_word).
    Qed.

    Lemma matches_iff x : forall fuel i m, i + fuel = size w -> x < i ->
      matches E f k m x i = true <-> in_order w Future I (map A (seq m (k - m))) x (i - 1).
    Proof.
      induction fuel as [|fuel IH]; intros i m F Hx;
        (destruct (le_lt_dec k m); [rewrite matches_done by assumption;
          now replace (k - m) with 0 by lia|]).
      - rewrite matches_end by (cbn; lia). replace (k - m) with (S (k - S m)) by lia.
        split; [easy|]. intros (j & Hj & _). cbn in Hj. lia.
      - rewrite matches_choice, orb_true_iff, !andb_true_iff, !IH, hi_iff, (Decides m i) by (cbn; lia).
        replace (k - m) with (S (k - S m)) by lia. replace (S i - 1) with i by lia. cbn. split.
        + intros [|(j & ?)]; [exists i|exists j]; intuition lia.
        + intros (j & ?). destruct (Nat.eq_dec j i); [subst; tauto|right; exists j; intuition lia].
    Qed.

    Lemma matched_iff z : z < size w -> forall i m, i <= z ->
      matched E f k m z i = true <-> in_order w Past I (map A (seq m (k - m))) z i.
    Proof.
      intros Hz. induction i as [|i IH]; intros m Hi;
        (destruct (le_lt_dec k m); [rewrite matched_done by assumption;
          now replace (k - m) with 0 by lia|]).
      - rewrite matched_start by assumption. replace (k - m) with (S (k - S m)) by lia.
        split; [easy|]. intros (j & Hj & _). cbn in Hj. lia.
      - rewrite matched_choice, orb_true_iff, !andb_true_iff, !IH, hi_iff, (Decides m i) by (cbn; lia).
        replace (k - m) with (S (k - S m)) by lia. cbn. split.
        + intros [|(j & ?)]; [exists i|exists j]; intuition lia.
        + intros (j & ?). destruct (Nat.eq_dec j i); [subst; tauto|right; exists j; intuition lia].
    Qed.

    Lemma in_turn_iff d i : i < size w -> in_turn E d f k i = true <->
    in_order w d I (map A (seq 0 k)) i i.
    Proof.
      intros Hi. destruct d; unfold in_turn;
        [rewrite (matches_iff i (size w - S i)) by lia|rewrite matched_iff by lia];
        cbn [Nat.sub]; now rewrite !Nat.sub_0_r.
    Qed.
  End Pnueli.

  Lemma modal_verdict_iff sigma once k e d i : i < size w ->
    let o := {| kind := k; existential := e; heading := d; span := I |} in has_tester once o = true ->
    modal_verdict E sigma o i = true <-> says w o (fun m j => sigma j (Argument m) = true) i.
  Proof.
    intros Hi o [_ Has]%andb_true_iff. subst o. unfold says. cbn [kind existential heading span] in *.
    destruct k, e; cbn [modal_verdict verdict pnueli_verdict signed seeks];
      rewrite ?negb_true_iff, <- ?not_true_iff_false; try apply not_iff_compat;
      (apply reaches_iff || (apply andb_true_iff in Has as [_ ?]; apply in_turn_iff)); auto;
      repeat intro; unfold negated_values, argument_values; cbn;
      rewrite ?negb_true_iff, ?not_true_iff_false; intuition discriminate.
  Qed.
End Word.

Theorem testers_right once o : has_tester once o = true -> right_tester once o.
Proof.
  intros Has w Hw. destruct (proj1 (andb_true_iff _ _) Has) as [Positive%Qle_bool_iff _].
  set (E := scene_of w Hw (span o)). pose proof (scene_of_word w Hw _ Positive) as Scene.
  assert (Accepts : forall sigma, Forall (fun A =>
    accepts A (relabel w sigma)) (reference_tester once o)
                                  <-> Forall (runs E sigma) (tables once o)).
  { intros. unfold reference_tester. rewrite Forall_map.
    split; apply Forall_impl; intro; apply figure_iff. }
  assert (J : justified E (letter w) P (modal_verdict E (letter w) o) <-> triggers_justified o w).
  { destruct o. split; intros J i Hi Pi; specialize (J i Hi Pi); rewrite sat_modal in *;
      now apply (modal_verdict_iff w Hw _ Positive (letter w) once). }
  split.
  - intros All. apply J, (tables_sound E _ once); auto. now apply Accepts.
  - intros Justified%J Once. destruct (tables_complete E (letter w) once o) as (sigma & ? & ?); auto.
    exists sigma. now rewrite Accepts.
Qed.
