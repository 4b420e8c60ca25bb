(** * The optimised build is right, and it builds every formula that it should *)

From Mitppl Require Export Frame.Supported Lean.Layout Lean.Root.

(** [g] is what [Circuit::new] may hand to the layout for [f]: the lowered formula, or what the
    rules make of it. Fixing harmful atoms changes the language, and is stated apart. *)
Definition prepared (f g : formula) : Prop :=
  exists simpler, simplifies (lowered f) simpler /\
    (g = simpler \/ simplifies (at_first_event simpler) g).

Definition translation pays (g : formula) := lean_automaton pays (signed false g).

Theorem optimised_iff pays f g A w : prepared f g -> translation pays g = Some A -> timed w ->
  accepts_hiding A w <-> holds f w.
Proof.
  intros (simpler & Rules & Root) E Hw. rewrite (lean_automaton_iff pays w Hw _ _ E), signed_iff.
  unfold holds. rewrite <- (lowered_equivalent f w 0 Hw (proj1 Hw)), (simplifies_sound w _ _ Rules).
  destruct Root as [->|Root]; [easy|]. rewrite <- (simplifies_sound w _ _ Root).
  apply at_first_event_iff.
Qed.

(** ** When there is an automaton *)

(** A single point needs a modality that is asked once, or [X] or [Y]. A Pnueli modality needs an
    interval from 0 to an upper end. *)
Definition has_tester (once : bool) (m : modal) : Prop :=
  let I := window (fst m) in
  match shape_of (fst m) with
  | UntilShape => length (snd m) = 2 /\ (wide I = true \/ once = true \/ is_adjacent m = true)
  | PnueliShape => 0 < length (snd m) /\ lower_end I = None /\ upper I <> None
  | NextShape => False
  end.

(** Every modality has a tester, given whether the formula is asked at one position. *)
Inductive buildable (once : bool) : nnf -> Prop :=
| BuildTruth b : buildable once (Truth b)
| BuildLiteral s p : buildable once (Literal s p)
| BuildBoth a b : buildable once a -> buildable once b -> buildable once (Both a b)
| BuildEither a b : buildable once a -> buildable once b -> buildable once (Either a b)
| BuildModal o args : has_tester once (o, args) ->
    (forall k, k < length args ->
      buildable (once && finds_once (o, args) k) (argument (o, args) k)) ->
    buildable once (Modal o args).

(** A modality shares a tester only if nothing in it needs to be asked once ([Gain::Essential]). *)
Definition shares_with_care (pays : modal -> context -> bool) : Prop :=
  forall o args c, pays (o, args) c = false -> buildable false (Modal o args).

Lemma has_tester_built once m c : has_tester once m -> (once = true -> is_once c = true) ->
  is_some (tester_for (m, c)) = true.
Proof.
  destruct m as [o args]. unfold has_tester, tester_for, lean_tester, pick.
  cbn [fst snd Testers.once adjacent].
  generalize (is_adjacent (o, args)). intros adjacent H O. destruct (shape_of o); [|easy|].
  - destruct H as [-> H]. assert (W : two_sided (window o) = false -> wide (window o) = true)
      by (unfold two_sided, wide; now destruct (lower_end _), (upper _)).
    destruct (two_sided _), (wide _), (is_once c), adjacent, (looks o), (dual o);
      intuition discriminate.
  - destruct H as (->%Nat.ltb_lt & -> & U). destruct (upper _); [|easy].
    now destruct (looks o), (dual o).
Qed.

Lemma keys_built pays f : forall c once, buildable once f ->
  (once = true -> is_once c = true /\ shares_with_care pays) ->
  forall x, In x (keys pays f c) -> is_some (tester_for x) = true.
Proof.
  induction f as [| |a b A B|a b A B|o args IH] using nnf_induction; intros c once Build O x;
    try easy.
  1, 2: inversion Build; intros []%in_app_iff; eauto.
  assert (exists once, buildable once (Modal o args) /\
            (once = true -> is_once (snd (key_for pays (o, args) c)) = true /\ shares_with_care pays))
    as (once' & Build' & O').
  { cbn. destruct once; [|now exists false]. destruct (pays _ c) eqn:P; [now exists true|].
    exists false. split; [now apply (proj2 (O eq_refl) o args c)|easy]. }
  inversion Build' as [| | | |? ? Head Args]; subst. intros [<-|(k & Hk & Hx)]%keys_modal.
  - apply (has_tester_built once'); [easy|apply O'].
  - rewrite Forall_forall in IH. revert Hx. apply (IH _ (nth_In _ _ Hk) _ _ (Args k Hk)).
    intros [[Once ?]%O' F]%andb_true_iff. unfold inner. rewrite Once. cbn [fst key_for].
    now rewrite F.
Qed.

Theorem automaton_exists pays f : buildable false f \/ (buildable true f /\ shares_with_care pays) ->
  exists A, lean_automaton pays f = Some A.
Proof.
  intros H. unfold lean_automaton. rewrite (proj2 (forallb_forall _ _)); [eauto|].
  intros x Hx%nodup_In.
  destruct H as [B|[B ?]]; now apply (keys_built pays f First _ B).
Qed.

(** The intervals of MITPPL: no single point above 0 except on [X] and [Y], and Pnueli from 0. *)
Definition mitppl_interval (s : shape) (I : interval) : Prop :=
  match s with UntilShape => wide I = true | NextShape => True | PnueliShape =>
    lower_end I = None end.

Section Lowered.
  Let good f := forall negated, buildable false (signed negated f).

  Lemma good_not a : good a -> good (Not a).
  Proof. intros H negated. apply H. Qed.

  Lemma good_const b : good (Const b).
  Proof. constructor. Qed.

  Lemma good_and all : Forall good all -> good (And all).
  Proof. intros H []; induction H; constructor; auto. Qed.

  Lemma good_arguments o negated args k : Forall good args ->
    buildable false (argument (o, map (signed negated) args) k).
  Proof. intros H. unfold argument. revert k. induction H; intros []; cbn; auto using buildable. Qed.

  Lemma good_strict_until m a b : wide (within m) = true \/ a = falsity -> good a -> good b ->
    good (Until (strict_at m) a b).
  Proof.
    intros H A B negated. constructor; [|intros; apply (good_arguments _ negated [a; b]); auto].
    split; [easy|]. destruct H as [| ->]; [|destruct negated]; auto.
  Qed.

  Local Hint Resolve good_not good_const good_and good_strict_until : core.

  Lemma good_lower_until m a b : wide (within m) = true \/ a = falsity -> good a -> good b ->
    good (lower_until m a b).
  Proof. unfold lower_until, either. destruct (strict m), (containsb (within m) 0); auto 12. Qed.

  Lemma good_strict_pnueli m args :
    lower_end (within m) = None -> Forall good args -> good (strict_pnueli m args).
  Proof.
    intros Zero All. unfold strict_pnueli. destruct (_ && _) eqn:E.
    - apply andb_true_iff in E as [L%Nat.ltb_lt U]. constructor; [|intros; now apply good_arguments].
      unfold unbounded in U. rewrite Zero in U. cbn. rewrite map_length.
      split; [lia|now destruct (upper _)].
    - assert (wide (within m) = true) by (unfold wide; now rewrite Zero).
      clear E. induction All; cbn [nested fold_right]; auto 6.
  Qed.

  Lemma good_lower_pnueli m args :
    lower_end (within m) = None -> Forall good args -> good (lower_pnueli m args).
  Proof.
    unfold lower_pnueli, either. intros ? []; [|destruct (_ && _)]; auto 12 using good_strict_pnueli.
  Qed.

  Lemma lowered_buildable f :
    uses_only mitppl_interval f -> buildable false (signed false (lowered f)).
  Proof.
    intros U. enough (G : good (lowered f)) by apply G. revert U.
    induction f as [f IH] using formula_induction. intros U. inversion U as [? Head Args]; subst.
    assert (All : Forall (fun a => good (lowered a)) (arguments f)) by (rewrite Forall_forall in *;
      auto).
    assert (Plain : Forall good (map lowered (arguments f))) by now apply Forall_map.
    assert (Negated : Forall good (map (fun a => Not (lowered a)) (arguments f)))
      by (rewrite Forall_map; revert All; apply Forall_impl; auto).
    clear IH Args U. destruct f as [[]| | | | | | | | | | | | |];
      cbn [arguments head_allowed mitppl_interval lowered map] in *;
      split_arguments; unfold either; auto 8 using good_lower_until, good_lower_pnueli;
        repeat constructor; auto.
  Qed.
End Lowered.

Theorem every_formula_has_its_automaton pays f : uses_only mitppl_interval f ->
  exists A, translation pays (lowered f) = Some A /\ forall w, timed w -> accepts_hiding A w <->
    holds f w.
Proof.
  intros U. destruct (automaton_exists pays _ (or_introl (lowered_buildable f U))) as [A E].
  exists A. split; [exact E|]. intros w. apply (optimised_iff pays f (lowered f)), E.
  exists (lowered f). auto using Unchanged.
Qed.
