(** * [a S b]: a deterministic monitor, with a queue of blocks of [b]-events

    This is [Blocks] in [src/testers/since.rs]. A block is the pair of its first and its last [b]. *)

From Mitppl Require Export Lean.Queue Lean.Monitor.

Section Blocks.
  Variable I : interval.

  (** Drops the blocks that are too old. *)
  Fixpoint expire {C} (q : list (C * C)) : tree C (list (C * C)) :=
    match q with [] => Done q | block :: rest => test (hi I) (snd block) (Done q) (expire rest) end.

  Definition consult {C} (expected : option bool) (q : list (C * C)) : tree C (list (C * C)) :=
    let is truth := answering expected truth (Done q) in
    match expected, q with
    | Some _, block :: _ => test (lo I) (fst block) (is true) (is false)
    | _, _ => is false
    end.

  Definition add_event {C} (now : C) (q : list (C * C)) : tree C (queue C) :=
    let push := if length q <? capacity I then Done (false, q ++ [(now, now)]) else Reject in
    on_newest q push (fun before block =>
      test (near I) (snd block) (Done (false, before ++ [(fst block, now)])) push).

  Definition blocks_step C (x : question) (now : C) (s : queue C) : tree C (queue C) :=
    bind (if two_sided I || is_some (fst x) then expire (snd s) else Done (snd s)) (fun q =>
    bind (consult (fst x) q) (fun q =>
    let q := if nth 0 (snd x) false then q else [] in
    if nth 1 (snd x) false then add_event now q else Done (false, q))).

  Definition blocks : machine question :=
    queue_machine blocks_step (is_some (lower_end I)) (is_some (upper I)) (capacity I) false.

  Lemma blocks_natural : natural blocks.
  Proof.
    apply queue_natural. intros C D f [e feeds] now [bit q]. unfold blocks_step.
    cbn [fst snd requeued].
    apply (rename_bind f (map (both f))); [|clear q; intros q; apply (rename_bind f (map (both f)))].
    - destruct (_ || _); [|reflexivity].
      induction q; cbn [expire map]; now rewrite ?rename_test, ?IHq.
    - destruct e, q; cbn [consult map]; now rewrite ?rename_test, ?rename_answering.
    - assert (H : forall q,
        rename f (requeued f) (add_event now q) = add_event (f now) (map (both f) q)).
      { clear. intros q. unfold add_event. rewrite map_length.
        destruct (_ <? _), (newest_cases q) as [->|(r & b & ->)]; try reflexivity;
          rewrite map_app; cbn [map]; rewrite !on_newest_snoc, rename_test; unfold requeued; cbn;
          now rewrite !map_app. }
      intros r. destruct (nth 0 _ _), (nth 1 _ _); now rewrite ?H.
  Qed.

  Lemma blocks_blind :
    blind blocks_step (is_some (lower_end I)) (is_some (upper I)) (capacity I) false.
  Proof.
    intros [e feeds] now s L. cbn [next queue_machine]. destruct (two_sided I) eqn:Two.
    - apply andb_true_iff in Two as []. now rewrite (fetch_store _ _ now s).
    - rewrite one_sided_capacity in L by assumption.
      destruct s as [bit [|[x y] [|]]]; [easy| |cbn in L; lia].
      unfold blocks_step, consult, add_event. cbn [fst snd store flat_map app fetch expire].
      unfold two_sided, lo, hi, near, capacity in *.
      destruct (lower_end I), (upper I); [discriminate|..];
        destruct e as [[]|], (nth 0 feeds false), (nth 1 feeds false); reflexivity.
  Qed.

  Context {V : Type} (w : word V).
  Hypotheses (Hw : timed w) (Wide : wide I = true).
  Variables (a b asked : nat -> bool) (answer : bool).

  Let since := strict_until w Past I (on a) (on b).

  (** At the event [e], the window overlaps the block. *)
  Let overlaps e (block : nat * nat) :=
    ok (lo I) (age w e (fst block)) /\ ok (hi I) (age w e (snd block)).

  Let apart (x y : nat * nat) :=
    fst x <= fst y /\ snd x <= snd y /\ ~ ok (near I) (age w (snd y) (snd x)).

  (** From the event [i] on, the window holds an event in [E] exactly when it overlaps a block. *)
  Record stands_for (i : nat) (E : nat -> Prop) (q : list (nat * nat)) : Prop := {
    in_the_past : Forall (fun block => fst block < i /\ snd block < i) q;
    in_order_apart : pairwise apart q;
    within_capacity : length q <= capacity I;
    same_windows : forall e, i <= e < size w -> (exists j, E j /\ inside w I e j) <->
      Exists (overlaps e) q }.

  Let head_is_young i (q : list (nat * nat)) :=
    match q with [] => True | block :: _ => ok (hi I) (age w i (snd block)) end.

  Lemma expire_spec X i E q : i < size w -> stands_for i E q ->
    leads w false X i (expire q) (fun q => stands_for i E q /\ head_is_young i q).
  Proof.
    intros Hi. induction q as [|block q IH]; intros St; [easy|].
    apply leads_test; intros Old; [easy|]. apply IH.
    destruct St as [[Past ?]%Forall_cons_iff [_ ?] L Same]. split; auto; [cbn in L; lia|].
    intros e He. rewrite Same, Exists_cons by assumption. split; [|auto].
    intros [[_ K]|]; [destruct Old; apply (hi_age w I Hw _ _ _ _ K); lia|assumption].
  Qed.

  Lemma consult_spec i q : i < size w -> stands_for i (alive a b i) q ->
    (asked i = true -> head_is_young i q) ->
    leads w false (wrong asked answer since i) i (consult (expected asked answer i) q)
      (fun r => r = q /\ (asked i = true -> says answer (since i))).
  Proof.
    intros Hi [Past Apart _ Same] Young.
    assert (S : since i <-> Exists (overlaps i) q) by (unfold since; rewrite since_iff, Same; auto;
      easy).
    unfold consult. destruct (expected asked answer i) eqn:E; [destruct q as [|block q]|];
      rewrite <- E.
    - apply leads_answering; [|easy]. cbn. now rewrite S, Exists_nil.
    - apply leads_test; intros Lo; (apply leads_answering; [|easy]); cbn [says];
        rewrite S, Exists_cons.
      + intros Hi'%Young. now left.
      + intros _ [[]|(c & Hc & H & _)%Exists_exists]; [easy|]. apply Lo.
        destruct Apart as [Apart _]. rewrite Forall_forall in Apart, Past.
        destruct (Apart c Hc), (Past c (or_intror Hc)). apply (lo_age w I Hw _ _ _ _ H); lia.
    - apply leads_answering; [|easy]. unfold expected in E. now destruct (asked i).
  Qed.

  Lemma stands_later i E E' q : stands_for i E q -> (forall j, E' j <-> E j) -> stands_for (S i) E' q.
  Proof.
    intros [Past ? ? Same] H. split; auto.
    - revert Past. apply Forall_impl. lia.
    - intros e He. setoid_rewrite H. apply Same. lia.
  Qed.

  Lemma stands_nil i (E : nat -> Prop) : (forall j, ~ E j) -> stands_for i E [].
  Proof. intros H. split; cbn; auto; [lia|]. intros e _. rewrite Exists_nil. firstorder. Qed.

  (** The queue is never full when a block has to be added. *)
  Lemma add_event_spec X i E E' q : i < size w -> stands_for i E q ->
    (two_sided I = true -> head_is_young i q) -> (forall j, E' j <-> E j \/ j = i) ->
    leads w false X i (add_event i q) (fun s => stands_for (S i) E' (snd s)).
  Proof.
    intros Hi St Young HE. destruct (stands_later i E E q St) as [Past' _ _ _]; [easy|].
    destruct St as [Past Apart L Same].
    assert (New : forall e, S i <= e < size w ->
      (exists j, E' j /\ inside w I e j) <-> Exists (overlaps e) q \/ overlaps e (i, i)).
    { intros e He. rewrite <- Same by lia. setoid_rewrite HE. split.
      - intros (j & [|<-] & ?); eauto.
      - intros [(j & ? & ?)|]; eauto. }
    assert (Push : length q < capacity I -> Forall (fun block => apart block (i, i)) q ->
      leads w false X i (if length q <? capacity I then Done (false, q ++ [(i, i)]) else Reject)
        (fun s => stands_for (S i) E' (snd s))).
    { intros Room Far. rewrite (proj2 (Nat.ltb_lt _ _) Room). split; cbn [snd].
      - apply Forall_snoc. auto.
      - now apply pairwise_snoc.
      - rewrite app_length. cbn. lia.
      - intros e He. rewrite Exists_snoc. auto. }
    unfold add_event. destruct (newest_cases q) as [->|(r & [first last] & Eq)];
      [apply Push; [now apply capacity_positive|constructor]|].
    rewrite Eq at 1. rewrite on_newest_snoc. cbn [fst snd].
    pose proof Past as P. pose proof Apart as A. rewrite Eq in P, A, Past'.
    apply Forall_snoc in P as [P [Hf Hl]]. apply pairwise_snoc in A as [A Before]. cbn in Hf, Hl.
    assert (Older : forall f, first <= f -> Forall (fun block => apart block (f, i)) r).
    { intros f ?. revert Before. apply Forall_impl. intros c (? & ? & Far). unfold apart. cbn in *.
      repeat split; try lia. contradict Far. apply (near_age w I Hw _ _ _ _ Far); lia. }
    apply leads_test; intros Near.
    - subst q. split; cbn [snd].
      + apply Forall_snoc in Past'. apply Forall_snoc. cbn. intuition.
      + apply pairwise_snoc. auto.
      + now rewrite app_length in *.
      + intros e He. rewrite New, !Exists_snoc by assumption. unfold overlaps at 2 3 5. cbn [fst snd].
        pose proof (near_bridges I _ (age w e i) (age w e last) Near ltac:(unfold age; lra)).
        assert (ok (lo I) (age w e i) -> ok (lo I) (age w e first))
          by (intros K; apply (lo_age w I Hw _ _ _ _ K); lia).
        assert (ok (hi I) (age w e last) -> ok (hi I) (age w e i))
          by (intros K; apply (hi_age w I Hw _ _ _ _ K); lia).
        tauto.
    - assert (Far : Forall (fun block => apart block (i, i)) q).
      { rewrite Eq. apply Forall_snoc. split; [apply Older; lia|]. unfold apart. cbn. intuition lia. }
      apply Push; [|assumption]. destruct q as [|head q]; [now destruct r|].
      apply (room I Wide (fun block => time w (snd block)) (time w i)).
      + revert Apart. apply pairwise_impl. intros x y H. apply H.
      + revert Far. apply Forall_impl. intros x H. apply H.
      + apply Young. destruct (two_sided I) eqn:Two; [easy|]. now destruct Near; apply one_sided_near.
  Qed.

  Let invariant i (s : queue nat) :=
    stands_for i (alive a b i) (snd s) /\ right_before asked answer since i.

  Lemma blocks_step_spec i s : i < size w -> invariant i s ->
    leads w false (wrong asked answer since i) i
      (blocks_step nat (questions asked answer [a; b] i) i s) (invariant (S i)).
  Proof.
    intros Hi [St Right]. unfold blocks_step. cbn [questions fst snd map nth].
    apply leads_bind with (P := fun q => stands_for i (alive a b i) q /\
                                         (two_sided I = true \/ asked i = true -> head_is_young i q)).
    { destruct (_ || _) eqn:E;
        [eapply leads_weaken; [apply expire_spec; eauto|exact (fun x => x)|cbn; tauto]|].
      split; [assumption|]. unfold expected in E.
      destruct (two_sided I), (asked i); intuition discriminate. }
    clear St. intros q [St Young]. eapply leads_bind; [apply consult_spec; auto|]. intros ? [-> Now].
    apply (right_before_S _ _ _ _ Right) in Now. set (r := if a i then q else []).
    assert (Kept : stands_for i (fun j => a i = true /\ alive a b i j) r).
    { unfold r. destruct (a i); [|now apply stands_nil]. destruct St as [? ? ? Same]. split; auto.
      intros e He. rewrite <- Same by assumption. clear. firstorder. }
    destruct (b i) eqn:B.
    - eapply leads_weaken;
        [apply (add_event_spec _ _ _ (alive a b (S i)) _ Hi Kept)|exact (fun x => x)|easy].
      + unfold r. destruct (a i); cbn; auto.
      + intros j. rewrite alive_S. tauto.
    - split; [|assumption]. apply (stands_later _ _ _ _ Kept). intros j. rewrite alive_S, B.
      intuition discriminate.
  Qed.

  Theorem blocks_iff :
    survives w blocks (questions asked answer [a; b]) <-> right_before asked answer since (size w).
  Proof.
    assert (First : invariant 0 (false, [])).
    { split; [apply stands_nil; intros j []; lia|apply right_before_0]. }
    split; intros H.
    - destruct (queue_invariant _ _ _ _ _ w _ invariant blocks_blind First H) as (s & [_ R] & _);
        [|exact R].
      intros i s Hi Inv. eapply ignore_excuse, blocks_step_spec; assumption.
    - apply (queue_by_invariant _ _ _ _ _ w _ invariant blocks_blind First);
        [now intros i s [[]]| |easy].
      intros i s Hi Inv. eapply never_wrong, blocks_step_spec; assumption.
  Qed.
End Blocks.
