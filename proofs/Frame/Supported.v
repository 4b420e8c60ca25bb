(** * From a formula's intervals to the operators of its normal form

    A build says which intervals it has testers for, shape by shape. If those are all that a formula
    uses, then they are all that its normal form uses. *)

From Mitppl Require Export Frame.NormalForm.

Section Supported.
  Variable allowed : shape -> interval -> Prop.

  (** The outermost operator has an allowed interval. *)
  Definition head_allowed (f : formula) : Prop :=
    match f with
    | Eventually m _ | Always m _ | Until m _ _ | Release m _ _ => allowed UntilShape (within m)
    | Next m _ => allowed NextShape (within m)
    | Pnueli m _ | DualPnueli m _ => allowed PnueliShape (within m)
    | _ => True
    end.

  Inductive uses_only : formula -> Prop :=
    UsesOnly f : head_allowed f -> Forall uses_only (arguments f) -> uses_only f.

  Definition arity_fits (s : shape) (arity : nat) : Prop :=
    match s with UntilShape => arity = 2 | NextShape => arity = 1 | PnueliShape => True end.

  Definition fits (m : operator * list nnf) : Prop :=
    allowed (shape_of (fst m)) (window (fst m)) /\ arity_fits (shape_of (fst m)) (length (snd m)).

  Let good (f : nnf) : Prop := Forall fits (modals f).

  Lemma good_modal o args : good (Modal o args) <-> fits (o, args) /\ Forall good args.
  Proof. unfold good. cbn. now rewrite Forall_cons_iff, Forall_flat_map. Qed.

  Lemma good_both a b : good a -> good b -> good (Both a b).
  Proof. intros. now apply Forall_app. Qed.

  Lemma good_either a b : good a -> good b -> good (Either a b).
  Proof. exact (good_both a b). Qed.

  Lemma good_truth b : good (Truth b).
  Proof. constructor. Qed.

  Lemma good_negate f : good f -> good (negate f).
  Proof.
    induction f as [| | | |o args IH] using nnf_induction; cbn [negate];
      [constructor|constructor|intros []%Forall_app; auto using good_both, good_either..|].
    rewrite !good_modal, Forall_map. unfold fits. cbn. rewrite map_length.
    rewrite !Forall_forall in *. intuition.
  Qed.

  Lemma good_starred m a b : good a -> good b -> good (starred m a b).
  Proof. unfold starred. destruct (containsb _ _); auto using good_either. Qed.

  Lemma good_strictly s m args : allowed s (within m) -> arity_fits s (length args) ->
    Forall good args -> good (strictly s m args).
  Proof. intros. now apply good_modal. Qed.

  Local Hint Resolve good_both good_either good_truth good_negate good_starred good_strictly : core.
  Local Hint Extern 1 (arity_fits _ _) => now cbn : core.

  Lemma good_until m a b :
    allowed UntilShape (within m) -> good a -> good b -> good (normal_until m a b).
  Proof. unfold normal_until. destruct (strict m); auto 7. Qed.

  Lemma good_pnueli m args :
    allowed PnueliShape (within m) -> Forall good args -> good (normal_pnueli m args).
  Proof. unfold normal_pnueli. intros ? []; destruct (strict m); auto. Qed.

  Theorem normal_fits f : uses_only f -> Forall fits (modals (normal f)).
  Proof.
    change (uses_only f -> good (normal f)). induction f as [f IH] using formula_induction.
    intros U. inversion U as [? Head Args]; subst.
    assert (All : Forall (fun a => good (normal a)) (arguments f))
      by (rewrite Forall_forall in *; auto).
    clear IH Args U. destruct f; cbn [arguments head_allowed normal] in *; split_arguments;
      auto 6 using good_until; try solve [constructor|induction All; cbn; auto].
    - unfold normal_next. destruct (strict m); auto.
    - now apply good_pnueli, Forall_map.
    - apply good_negate, good_pnueli, Forall_map; [assumption|]. revert All. apply Forall_impl. auto.
  Qed.
End Supported.
