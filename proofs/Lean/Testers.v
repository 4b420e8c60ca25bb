(** * The tester for each modality

    [pick] is [Tester::new] in [src/testers/mod.rs]. Its result is sound on every word, and complete
    on the words that keep the two promises that it was given. *)

From Mitppl Require Export Lean.Blocks Lean.GroupsComplete Lean.Once Lean.Slots Lean.Wiring.

(** [once]: the trigger is raised at one position at most ([Demand::Once]).
    [adjacent]: the [a] of [a U b] or [a S b] never holds, or that of [a R b] or [a T b] always does
    ([Between::Nothing]). *)
Record promises := { once : bool; adjacent : bool }.

(** [X] and [Y] are written with [U] and [S], so [NextShape] has no tester. *)
Definition pick (o : operator) (arity : nat) (p : promises) : option (machine input) :=
  let I := window o in
  let single := two_sided I && (once p || adjacent p) in
  let only_if (c : bool) (M : machine input) := if c then Some M else None in
  let since how :=
    if single then Some (watch how match how with
                                   | Holds => one_event I true
                                   | Fails => if adjacent p then one_event I false else gap I
                                   | Safety => one_event I false
                                   end)
    else only_if (wide I) (watch how (blocks I)) in
  let bounded := only_if (negb (is_some (lower_end I)) && is_some (upper I) && (0 <? arity)) in
  match shape_of o, looks o, dual o with
  | UntilShape, Future, false => if single then Some (one_trigger I) else only_if (wide I) (groups I)
  | UntilShape, Past, false => since Holds
  | UntilShape, Past, true => since Fails
  | UntilShape, Future, true => since Safety
  | PnueliShape, Future, false => bounded (slots I (once p) arity)
  | PnueliShape, Past, false => bounded (watch Holds (chain I arity))
  | PnueliShape, Past, true => bounded (watch Fails (chain I arity))
  | PnueliShape, Future, true => bounded (watch Safety (chain I arity))
  | NextShape, _, _ => None
  end.

(** The automaton reads the argument [k] as [inl k], and its trigger as [inr 0]. *)
Definition lean_tester (o : operator) (arity : nat) (p : promises) :
  option (automaton port location) :=
  match shape_of o, arity with
  | UntilShape, 2 | PnueliShape, _ => option_map (fun M => compile M arity) (pick o arity p)
  | _, _ => None
  end.

Section Right.
  Context {V : Type} (w : word V) (t : nat -> bool).
  Hypothesis Hw : timed w.

  Definition keeps (p : promises) (o : operator) (a : nat -> bool) : Prop :=
    (once p = true -> at_most_once w t) /\
    (adjacent p = true -> forall i, i < size w -> a i = dual o).

  Let right_if (kept : Prop) (run claim : Prop) := (run -> claim) /\ (kept -> claim -> run).

  Let claim o fs := forall i, i < size w -> t i = true -> means w o (map on fs) i.

  Lemma means_dual o fs i : dual o = true ->
    means w o (map on fs) i <-> ~ base w (shape_of o) (looks o) (window o) (map on (map nonb fs)) i.
  Proof.
    intros D. unfold means. rewrite D, !map_map. apply not_iff_compat, base_maps, Forall_forall.
    intros f _ j. symmetry. apply decides_non, decides_on.
  Qed.

  Lemma pick_until o p M a b : shape_of o = UntilShape -> pick o 2 p = Some M ->
    right_if (keeps p o a) (survives w M (values t [a; b])) (claim o [a; b]).
  Proof.
    intros Sh. unfold pick, right_if, claim. rewrite Sh. set (I := window o).
    assert (Rare : two_sided I && (once p || adjacent p) = true -> keeps p o a ->
      (adjacent p = false /\ at_most_once w t) \/
        (adjacent p = true /\ never w (if dual o then nonb a else a))).
    { intros [_ S]%andb_true_iff [O A]. destruct (adjacent p); [right|rewrite orb_false_r in S; auto].
      split; [easy|]. intros i Hi. specialize (A eq_refl i Hi).
      destruct (dual o); unfold nonb; now rewrite A. }
    destruct (dual o) eqn:D.
    - setoid_rewrite (fun i => means_dual o [a; b] i D). rewrite Sh. cbn [base map nth]. fold I.
      destruct (looks o).
      + rewrite until_backwards. destruct (_ && _); [|destruct (wide I) eqn:W]; intros [= <-];
          rewrite (watch_safety w t _ [a] b); cbn [map rev app].
        * split; [now apply one_event_no_sound|]. intros K. apply one_event_complete; tauto.
        * rewrite blocks_iff by assumption. tauto.
      + destruct (_ && _); [|destruct (wide I) eqn:W]; intros [= <-]; rewrite watch_fails; cbn [map].
        * destruct (adjacent p); (split; [now (apply one_event_no_sound || apply gap_sound)|]);
            intros [[]|[]]%Rare; try easy;
            [apply (one_event_complete _ _ Hw _ _ _ false)|apply gap_complete]; auto.
        * now rewrite blocks_iff.
    - unfold means. rewrite D, Sh. cbn [base map nth]. fold I. destruct (looks o).
      + destruct (_ && _); [|destruct (wide I) eqn:W]; intros [= <-]; split.
        * now apply one_trigger_sound.
        * intros K. apply one_trigger_complete; tauto.
        * now apply groups_sound.
        * intros _. now apply groups_complete.
      + destruct (_ && _); [|destruct (wide I) eqn:W]; intros [= <-]; rewrite watch_holds.
        * split; [now apply one_event_yes_sound|].
          intros [[]|[]]%Rare;
            [apply one_event_yes_complete|apply (one_event_complete _ _ Hw _ _ _ true)|]; auto.
        * now rewrite blocks_iff.
  Qed.

  Lemma pick_pnueli o p M fs a : shape_of o = PnueliShape -> pick o (length fs) p = Some M ->
    right_if (keeps p o a) (survives w M (values t fs)) (claim o fs).
  Proof.
    intros Sh. unfold pick, right_if, claim. rewrite Sh. set (I := window o).
    destruct (negb _ && _ && _) eqn:B; [|now destruct (looks o), (dual o)].
    rewrite !andb_true_iff, Nat.ltb_lt in B. destruct B as [[Z _] Arity].
    assert (Zero : lower_end I = None) by now destruct (lower_end I).
    assert (Chain : forall asked answer gs, length gs = length fs ->
      survives w (chain I (length fs)) (questions asked answer gs) <->
      right_before asked answer (fun i => in_order w Past I (map on gs) i i) (size w)).
    { intros asked answer [|g gs] L; [cbn in L; lia|]. rewrite <- L. now apply chain_iff. }
    destruct (dual o) eqn:D.
    - setoid_rewrite (fun i => means_dual o fs i D). rewrite Sh. cbn [base]. fold I.
      destruct (looks o); intros [= <-]; [|now rewrite watch_fails, Chain by apply map_length].
      destruct (newest_cases fs) as [->|(gs & g & ->)]; [easy|].
      rewrite watch_safety, Chain by now rewrite !app_length, rev_length, map_length.
      rewrite <- pnueli_backwards, (map_app nonb) by assumption. tauto.
    - unfold means. rewrite D, Sh. cbn [base]. fold I.
      destruct (looks o); intros [= <-]; [|now rewrite watch_holds, Chain].
      split; [now apply slots_sound|]. intros []. now apply slots_complete.
  Qed.
End Right.

Lemma pick_fits o arity p M : pick o arity p = Some M ->
  natural M /\ In (place (@empty nat (cells M))) (places M).
Proof.
  assert (Rows : forall n, In (place (@empty nat n)) (rows n))
    by (intro; apply in_rows; cbn; now rewrite repeat_length).
  unfold pick. destruct (shape_of o), (looks o), (dual o); try easy;
    repeat match goal with |- context [if ?c then _ else _] => destruct c end; intros [= <-];
    (split; [auto using watch_natural, blocks_natural, groups_natural, one_trigger_natural,
               one_event_natural, gap_natural, slots_natural, chain_natural|apply Rows || now left]).
Qed.

(** The trigger is [own i 0] and the argument [k] is [letter w i k]. *)
Theorem lean_tester_right o arity p A w own : lean_tester o arity p = Some A -> timed w ->
  let justified := forall i, i < size w -> own i 0 = true ->
    means w o (map (track w) (seq 0 arity)) i in
  (accepts A (extend w own) -> justified) /\
  (keeps w (fun i => own i 0) p o (fun i => letter w i 0) -> justified -> accepts A (extend w own)).
Proof.
  intros E Hw. set (fs := map (fun k i => letter w i k) (seq 0 arity)).
  assert (exists M, pick o arity p = Some M /\ A = compile M arity /\
            (shape_of o = UntilShape /\ arity = 2 \/ shape_of o = PnueliShape)) as (M & P & -> & Sh).
  { unfold lean_tester in E. destruct (shape_of o); [destruct arity as [|[|[|]]]| |]; try easy;
      destruct (pick _ _ _); inversion E; eauto 6. }
  destruct (pick_fits _ _ _ _ P) as [N First].
  assert (Run : accepts (compile M arity) (extend w own) <->
    survives w M (values (fun i => own i 0) fs)).
  { rewrite <- (survives_ext w M M (read arity w own)); try reflexivity.
    - split; [intros; now apply accepts_survives|now apply survives_accepts].
    - intros. unfold values, fs. now rewrite map_map. }
  replace (map (track w) (seq 0 arity)) with (map on fs) by apply map_map. cbn zeta. rewrite Run.
  destruct Sh as [[Sh ->]|Sh]; [now apply pick_until|]. apply pick_pnueli; auto.
  unfold fs. now rewrite map_length, seq_length.
Qed.
