(** * Each tester's tables check its modality, on any scene

    Here the components are put together. [a U b] with a general interval is [F b] on the interval
    and [a U b] on its lower bound, and [a R b] is the dual. *)

From Mitppl Require Export Reference.Testers.

Section Verdicts.
  Variable E : scene.

  Definition reaches sigma d (R : nat -> nat -> bool) a b (i : nat) : bool :=
    match d with Future => until_at E sigma R a b i (S i) | Past => since_at sigma R a b i i end.

  Definition verdict sigma (e : bool) d R a b (i : nat) : bool :=
    if e then reaches sigma d R a b i else negb (reaches sigma d R (!a) (!b) i).

  Definition in_turn d f k (i : nat) : bool :=
    match d with Future => matches E f k 0 i (S i) | Past => matched E f k 0 i i end.

  Definition pnueli_verdict sigma (e : bool) d k (i : nat) : bool :=
    if e then in_turn d (argument_values sigma) k i else negb (in_turn d (negated_values sigma) k i).

  Lemma justified_ext sigma p M M' : (forall i, M i = M' i) ->
    justified E sigma p M <-> justified E sigma p M'.
  Proof. intros H. unfold justified. now setoid_rewrite H. Qed.

  Lemma verdict_ext sigma e d R R' a b i : (forall x j, R x j = R' x j) ->
    verdict sigma e d R a b i = verdict sigma e d R' a b i.
  Proof.
    intros H. destruct e, d; cbn; try apply (f_equal negb); apply eq_iff_eq_true;
      unfold until_at, since_at;
      rewrite ?ahead_iff, ?behind_iff; now setoid_rewrite H.
  Qed.

  Lemma reaches_split sigma d a b any i : (forall j, reads (sigma j) any = true) ->
    reaches sigma d (both_bounds E) a b i =
    reaches sigma d (both_bounds E) any b i && reaches sigma d (lo E) a b i.
  Proof.
    intros Any. apply eq_iff_eq_true. rewrite andb_true_iff.
    destruct d; cbn; unfold until_at, since_at, both_bounds; rewrite ?ahead_iff, ?behind_iff;
      setoid_rewrite andb_true_iff; (split; [intros (j & ? & [] & []); split; exists j;
        intuition (apply Any)|]);
      intros [(j & Hj & [L H] & B & _) (k & Hk & L' & B' & A)].
    - destruct (le_lt_dec k j); [exists k|exists j]; intuition (eauto using hi_mono); apply A; lia.
    - destruct (le_lt_dec j k); [exists k|exists j]; intuition (eauto using hi_mono); apply A; lia.
  Qed.

  Lemma verdict_split sigma e d a b i : verdict sigma e d (both_bounds E) a b i =
    (if e then andb else orb) (verdict sigma e d (both_bounds E) (constant e) b i)
                              (verdict sigma e d (lo E) a b i).
  Proof.
    destruct e; unfold verdict; [|rewrite <- negb_andb; apply (f_equal negb)]; now apply reaches_split.
  Qed.

  Lemma unilateral_iff sigma e d I p a b : runs E sigma (unilateral e d I p a b) <->
    justified E sigma p (verdict sigma e d
      (if from_zero I then if e && negb (bounded I) then match d with Future => anywhere | _ => hi E end
                           else hi E
       else lo E) a b).
  Proof.
    unfold unilateral. destruct e, d, (from_zero I), (bounded I);
      first [apply until_table_iff|apply until_upper_iff|apply until_lower_iff
            |apply release_upper_iff|apply release_lower_iff|apply since_upper_iff
            |apply since_lower_iff|apply trigger_upper_iff|apply trigger_lower_iff].
  Qed.

  Lemma neighbour_iff sigma e d p b : runs E sigma (neighbour e d p b) <->
    justified E sigma p (fun i => if e then reaches sigma d (both_bounds E) (!Top) b i
                                  else negb (reaches sigma d (both_bounds E) (!Top) (!b) i)).
  Proof.
    destruct e, d; [apply next_iff|apply yesterday_iff|apply weak_next_iff|apply weak_yesterday_iff].
  Qed.

  Lemma single_right sigma e d p a b :
    right_once E sigma p (single e d p a b) (verdict sigma e d (both_bounds E) a b).
  Proof.
    destruct e, d;
      [apply until_once_right|apply since_once_right|apply release_once_right|apply trigger_once_right].
  Qed.

  (** ** General intervals *)

  Lemma hit_iff sigma any b i : (forall j, reads (sigma j) any = true) ->
    hit E (marks sigma b) i i <-> since_at sigma (both_bounds E) any b i i = true.
  Proof.
    intros Any. unfold hit, since_at, both_bounds. rewrite behind_iff. setoid_rewrite andb_true_iff.
    split; intros (j & ?); exists j; intuition (apply Any).
  Qed.

  (** [p -> G b] everywhere is [not b -> not O p] everywhere. *)
  Lemma always_iff sigma p b :
    (forall i, i < len E -> reads (sigma i) (!b) = true -> ~ hit E (marks sigma p) i i) <->
    justified E sigma p (verdict sigma false Future (both_bounds E) (!Top) b).
  Proof.
    split.
    - intros H i Hi Pi. apply negb_true_iff, not_true_is_false.
      intros (j & [] & []%andb_true_iff & B & _)%ahead_iff. apply (H j); auto. exists i. auto.
    - intros J j Hj B (i & Hi & Pi & L & H). specialize (J i ltac:(lia) Pi).
      apply negb_true_iff, not_true_iff_false in J. apply J, ahead_iff. exists j.
      unfold both_bounds. rewrite L, H. auto.
  Qed.

  Lemma window_sound sigma e d p b n : wide E n -> Forall (runs E sigma) (window_tables e d p b n) ->
    justified E sigma p (verdict sigma e d (both_bounds E) (constant e) b).
  Proof.
    intros W All. destruct e, d.
    - exact (eventually_sound E sigma n b W p All).
    - intros i Hi Pi. apply hit_iff; [reflexivity|]. eapply some_sound; eauto.
    - eapply always_iff, none_sound, All.
    - intros i Hi Pi. apply negb_true_iff, not_true_is_false. intros H.
      apply (none_sound E sigma n _ _ All i Hi Pi). now apply (hit_iff _ (!!Top)).
  Qed.

  Lemma plain_not b : plain b -> plain (!b).
  Proof. intros H ? ? ? ? ?. cbn. now rewrite H. Qed.

  Lemma window_complete sigma e d p b n : wide E n -> plain p -> plain b ->
    justified E sigma p (verdict sigma e d (both_bounds E) (constant e) b) ->
    completable E sigma (window_tables e d p b n).
  Proof.
    intros W Pp Pb J. destruct e, d.
    - now apply eventually_complete.
    - apply some_complete; auto. intros i Hi Pi. now apply (hit_iff _ Top), J.
    - apply none_complete; auto using plain_not. now apply always_iff.
    - apply none_complete; auto using plain_not. intros i Hi Pi.
      rewrite (hit_iff _ (!!Top)) by reflexivity. now apply not_true_iff_false, negb_true_iff, J.
  Qed.

  Lemma choice_sound sigma : runs E sigma choice -> forall i, i < len E ->
    sigma i Trigger = true -> sigma i Window = true \/ sigma i Tail = true.
  Proof.
    intros R. refine (remembering E sigma _ (fun _ _ _ _ => True) _ R _ _); [trivial|].
    intros i x y _ _ _. unfold choice. each_row; intros En _; truths; intuition congruence.
  Qed.

  Lemma choice_complete sigma (G : nat -> bool) :
    (forall i, sigma i Window = sigma i Trigger && G i /\ sigma i Tail =
      sigma i Trigger && negb (G i)) ->
    runs E sigma choice.
  Proof.
    intros H. apply (keeping _ _ _ (fun _ s _ _ => s = 0) 0); cbn [starts ends choice In]; auto.
    intros i s x y _ _ _ ->. destruct (H i). unfold choice.
    destruct (sigma i Trigger) eqn:?, (G i); cbn [andb negb] in *; find_row 0 ltac:(now known).
  Qed.

  (** ** Pnueli modalities *)

  Lemma pnueli_sound sigma e d k n : 0 < k -> Forall (runs E sigma) (pnueli_tables e d k n) ->
    justified E sigma P (pnueli_verdict sigma e d k).
  Proof.
    intros Hk [D All]%Forall_cons_iff. apply (dispatched _ _ _ _ _ _ D All). intros c.
    destruct e, d; [apply pnueli_future_sound|apply pnueli_past_sound
                   |apply dual_future_sound|apply dual_past_sound]; assumption.
  Qed.

  (** The position that is read as the [j]th, when reading against the direction or with it. *)
  Definition nth_read (d : direction) (j : nat) : nat :=
    match d with Future => j | Past => len E - S j end.

  Lemma allocated sigma d n (component : nat -> table) move Last :
    allocation (len E) n (fun j => sigma (nth_read d j) Trigger) move Last ->
    (forall into c path, let sigma' := fill sigma into (fun _ _ => false) (fun _ _ => false) in
       path 0 = Idle -> Last (path (len E)) ->
       (forall j, j < len E -> move (into (nth_read d j) c) j (path j) (path (S j))) ->
       runs E sigma' (component c)) ->
    completable E sigma (dispatcher P n :: map component (seq 0 n)).
  Proof.
    intros (pick & Range & Paths) Follows.
    exists (fun i c => sigma i Trigger && (c =? pick (nth_read d i))), (fun _ _ =>
      false), (fun _ _ => false).
    apply Forall_cons.
    - apply dispatcher_complete. intros i Hi. exists (pick (nth_read d i)).
      split; [apply Range; destruct d; cbn; lia|reflexivity].
    - apply Forall_components. intros c Hc. destruct (Paths c Hc) as (path & ? & ? & Moves).
      apply (Follows _ c path); auto. intros j Hj.
      replace (nth_read d (nth_read d j)) with j by (destruct d; cbn; lia). auto.
  Qed.

  Lemma pnueli_complete sigma e d k n : 0 < k -> 0 < n -> k <= n \/ at_most_once E sigma P ->
    justified E sigma P (pnueli_verdict sigma e d k) -> completable E sigma (pnueli_tables e d k n).
  Proof.
    intros Hk Hn Enough J.
    assert (Room : room (len E) k n (fun j => sigma (nth_read d j) Trigger)).
    { split; [assumption|]. destruct Enough as [|Once]; [auto|right]. intros i j Hi Hj Pi Pj.
      apply (Once (nth_read d i)) in Pj; auto; destruct d; cbn in *; lia. }
    assert (Back : forall f j, j < len E ->
      matches (mirror_scene E) (mirror_arguments E f) k 0 j (S j) =
                                            matched E f k 0 (len E - S j) (len E - S j))
      by (intros; unfold matched; f_equal; lia).
    destruct e, d; eapply allocated.
    - apply (pnueli_allocation E (argument_values sigma) k n _ Hk Room), J.
    - intros into c path ? ? ? ?. now apply pnueli_future_follows with path.
    - apply (pnueli_allocation (mirror_scene E) (mirror_arguments E
        (argument_values sigma)) k n _ Hk Room).
      cbn [len mirror_scene]. intros j Hj Pj. rewrite Back by assumption. apply J; [lia|assumption].
    - intros into c path ? ? ? ?. now apply pnueli_past_follows with path.
    - apply (dual_allocation E (negated_values sigma) k n _ Hk Room). intros.
      now apply negb_true_iff, J.
    - intros into c path ? ? ? ?. now apply dual_future_follows with path.
    - apply (dual_allocation (mirror_scene E) (mirror_arguments E
        (negated_values sigma)) k n _ Hk Room).
      cbn [len mirror_scene]. intros j Hj Pj. rewrite Back by assumption.
      apply negb_true_iff, J; [lia|assumption].
    - intros into c path ? ? ? ?. now apply dual_past_follows with path.
  Qed.

  (** ** Every modality *)

  Definition modal_verdict sigma (o : modal) (i : nat) : bool :=
    let (k, e, d, _) := o in
    match k with
    | Binary => verdict sigma e d (both_bounds E) (arg 0) (arg 1) i
    | Unary => verdict sigma e d (both_bounds E) (constant e) (arg 0) i
    | Neighbouring => if e then reaches sigma d (both_bounds E) (!Top) (arg 0) i
                      else negb (reaches sigma d (both_bounds E) (!Top) (!arg 0) i)
    | Counting k => pnueli_verdict sigma e d k i
    end.

  (** The scene is that of some word, for the interval [I]. *)
  Record scene_for (I : interval) : Prop := {
    no_lower : from_zero I = true -> forall x i, lo E x i = true;
    no_upper : bounded I = false -> forall x i, hi E x i = true;
    is_wide : is_general I = true -> is_point I = false -> wide E (component_count I) }.

  Lemma unilateral_exact sigma e d I p a b : scene_for I -> is_general I = false ->
    runs E sigma (unilateral e d I p a b) <->
    justified E sigma p (verdict sigma e d (both_bounds E) a b).
  Proof.
    intros [L H _] G. rewrite unilateral_iff. apply justified_ext. intros i. apply verdict_ext.
    intros x j. unfold both_bounds, is_general in *.
    destruct (from_zero I), (bounded I), e, d; try discriminate; cbn;
      now rewrite ?(L eq_refl), ?(H eq_refl), ?andb_true_r.
  Qed.

  Lemma tail_exact sigma e d I p a b : is_general I = true ->
    runs E sigma (unilateral e d I p a b) <-> justified E sigma p (verdict sigma e d (lo E) a b).
  Proof. intros [_ G%negb_true_iff]%andb_true_iff. now rewrite unilateral_iff, G. Qed.

  Theorem tables_sound sigma once o : scene_for (span o) -> has_tester once o = true ->
    Forall (runs E sigma) (tables once o) -> justified E sigma P (modal_verdict sigma o).
  Proof.
    destruct o as [k e d I]. intros Scene [_ Has]%andb_true_iff. cbn [kind span] in *.
    pose proof (is_wide I Scene) as W. unfold tables. destruct k as [| | |k].
    3: now intros R%Forall_inv%neighbour_iff.
    3: apply pnueli_sound; now apply andb_true_iff in Has as [?%Nat.ltb_lt _].
    all: destruct (is_general I) eqn:G; [|now intros R%Forall_inv%unilateral_exact].
    all: destruct once; [intros R%Forall_inv; now apply single_right in R|].
    all: apply negb_true_iff in Has; specialize (W eq_refl Has).
    2: now apply window_sound.
    destruct e; [|intros [C All]%Forall_cons_iff; revert All];
      intros [F U%Forall_inv]%Forall_app i Hi Pi; apply window_sound in F; auto;
      apply tail_exact in U; auto; cbn [modal_verdict]; rewrite verdict_split.
    - now rewrite F, U.
    - apply orb_true_iff. destruct (choice_sound _ C i Hi Pi); auto.
  Qed.

  Theorem tables_complete sigma once o : scene_for (span o) -> has_tester once o = true ->
    (once = true -> at_most_once E sigma P) -> justified E sigma P (modal_verdict sigma o) ->
    exists tau, same_inputs tau sigma /\ Forall (runs E tau) (tables once o).
  Proof.
    assert (Same : forall T, runs E sigma T ->
      exists tau, same_inputs tau sigma /\ Forall (runs E tau) [T])
      by (intros; exists sigma; split; [now intro|auto]).
    assert (Fill : forall Ts, completable E sigma Ts ->
                     exists tau, same_inputs tau sigma /\ Forall (runs E tau) Ts)
      by (intros Ts (? & ? & ? & All); eexists; split; [|exact All]; now intro).
    destruct o as [k e d I]. intros Scene [_ Has]%andb_true_iff Once J. cbn [kind span] in *.
    pose proof (is_wide I Scene) as W. unfold tables. destruct k as [| | |k].
    3: now apply Same, neighbour_iff.
    3: apply andb_true_iff in Has as [?%Nat.ltb_lt _]; apply Fill, pnueli_complete; destruct once; auto.
    all: destruct (is_general I) eqn:G; [|now apply Same, unilateral_exact].
    all: destruct once; [apply Same, single_right; auto|].
    all: apply negb_true_iff in Has; specialize (W eq_refl Has).
    2: now apply Fill, window_complete.
    unfold modal_verdict in J. rewrite (justified_ext _ _ _ _ (verdict_split sigma e d _ _)) in J.
    destruct e.
    - destruct (window_complete sigma true d P (arg 1) _ W) as (into & out & witness & All); try easy.
      { intros i Hi Pi. now apply J, andb_true_iff in Pi. }
      apply Fill. exists into, out, witness. apply Forall_app. split; [assumption|].
      apply Forall_cons; [|constructor]. apply tail_exact; [assumption|].
      intros i Hi Pi. apply (J i Hi), andb_true_iff in Pi as [_ U]. exact U.
    - set (Always := verdict sigma false d (both_bounds E) (constant false) (arg 1)) in *.
      set (chosen i s := match s with
                         | Window => sigma i Trigger && Always i
                         | Tail => sigma i Trigger && negb (Always i)
                         | _ => sigma i s
                         end).
      destruct (window_complete chosen false d (Var Window) (arg 1) _ W)
        as (into & out & witness & All); try easy.
      { intros i _ [_ A]%andb_true_iff. exact A. }
      exists (fill chosen into out witness). split; [now intro|].
      apply Forall_cons; [now apply (choice_complete _ Always)|]. apply Forall_app.
      split; [assumption|]. apply Forall_cons; [|constructor]. apply tail_exact; [assumption|].
      intros i Hi [Pi A%negb_true_iff]%andb_true_iff. specialize (J i Hi Pi). cbn beta in J.
      rewrite A in J. exact J.
  Qed.
End Verdicts.
