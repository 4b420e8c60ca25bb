(** * The simplifier's rules for a whole formula

    These are the two rules of [src/simplify/root.rs], on the core. *)

From Mitppl Require Export Lean.Rules.

(** No past modality holds at the first event. *)
Fixpoint at_first_event (f : formula) : formula :=
  match f with
  | Not a => Not (at_first_event a)
  | And all => And (map at_first_event all)
  | Iff a b => Iff (at_first_event a) (at_first_event b)
  | Until {| towards := Past; strict := true |} _ _
  | Pnueli {| towards := Past; strict := true |} (_ :: _) => falsity
  | _ => f
  end.

Theorem at_first_event_iff w f : holds (at_first_event f) w <-> holds f w.
Proof.
  unfold holds. induction f as [f IH] using formula_induction.
  destruct f as [| |a|all| | |a b| | | |[[] I []] a b| |[[] I []] [|a args]|]; try reflexivity;
    cbn [arguments at_first_event] in *.
  - split_arguments. now apply not_iff_compat.
  - rewrite !sat_and. induction IH as [|a l A _ IH]; cbn [map]; [easy|].
    now rewrite !Forall_cons_iff, A, IH.
  - split_arguments. rewrite !sat_iff. tauto.
  - rewrite sat_false. split; [easy|]. intros (j & [] & _). lia.
  - rewrite sat_false. split; [easy|]. intros (j & [] & _). lia.
Qed.

Section Harmful.
  Variable harmful : nat -> bool.

  (** The core formula, or its negation, has the harmful atoms only under an odd number of negations. *)
  Fixpoint only_negated (negated : bool) (f : formula) : bool :=
    match f with
    | Const _ => true
    | Atom p => implb (harmful p) negated
    | Not a => only_negated (negb negated) a
    | Iff a b => only_negated false a && only_negated true a &&
                 only_negated false b && only_negated true b
    | Until {| strict := true |} a b => only_negated negated a && only_negated negated b
    | And args | Pnueli {| strict := true |} args => forallb (only_negated negated) args
    | _ => false
    end.

  Fixpoint without_harmful (f : formula) : formula :=
    match f with
    | Atom p => if harmful p then falsity else f
    | Not a => Not (without_harmful a)
    | And all => And (map without_harmful all)
    | Iff a b => Iff (without_harmful a) (without_harmful b)
    | Until m a b => Until m (without_harmful a) (without_harmful b)
    | Pnueli m args => Pnueli m (map without_harmful args)
    | _ => f
    end.

  (** The word in which no harmful atom is ever true. *)
  Definition silenced (w : word nat) : word nat :=
    relabel w (fun i p => negb (harmful p) && letter w i p).

  Variable w : word nat.

  Let related (negated : bool) (f : formula) := forall i,
    (sat w (without_harmful f) i <-> sat (silenced w) f i) /\
    if negated then sat (silenced w) f i -> sat w f i else sat w f i -> sat (silenced w) f i.

  Lemma related_arguments negated args :
    Forall (fun a => forall negated, only_negated negated a = true -> related negated a) args ->
    forallb (only_negated negated) args = true -> Forall (related negated) args.
  Proof. rewrite forallb_forall, !Forall_forall. auto. Qed.

  Lemma related_base s d I negated args i : Forall (related negated) args ->
    let B (f : formula -> nat -> Prop) := base w s d I (map f args) i in
    (B (fun a => sat w (without_harmful a)) <-> B (sat (silenced w))) /\
    if negated then B (sat (silenced w)) -> B (sat w) else B (sat w) -> B (sat (silenced w)).
  Proof.
    intros H. split; [apply base_maps|destruct negated; apply base_mono, Forall2_maps];
      revert H; apply Forall_impl; intros a H j; [|intros _..]; apply H.
  Qed.

  Lemma only_negated_related f : forall negated, only_negated negated f = true -> related negated f.
  Proof.
    induction f as [f IH] using formula_induction. intros negated O i.
    destruct f as [|p|a|all| | |a b| | | |[d I []] a b| |[d I []] args|]; try discriminate;
      cbn [arguments only_negated without_harmful] in *.
    - now destruct negated.
    - cbn. destruct (harmful p), negated; cbn; unfold non; intuition discriminate.
    - destruct (Forall_inv IH _ O i). rewrite !sat_not. destruct negated; cbn in *; unfold non; tauto.
    - apply related_arguments in O; [clear IH|easy]. destruct negated; rewrite !sat_and;
        (induction O as [|a l A _ IH]; cbn [map]; [now split; auto|]);
        rewrite !Forall_cons_iff; destruct (A i); tauto.
    - split_arguments. rewrite !andb_true_iff in O. destruct O as [[[A%H A'%H] B%H0] B'%H0].
      destruct (A i), (A' i), (B i), (B' i). destruct negated; rewrite !sat_iff; tauto.
    - apply (related_base UntilShape d I negated [a; b]), related_arguments; [easy|].
      cbn. now rewrite andb_true_r.
    - cbn [sat]. rewrite map_map.
      now apply (related_base PnueliShape d I negated args), related_arguments.
  Qed.

  (** So the formula has a word exactly if the simpler one has, with the same times. *)
  Theorem without_harmful_iff f : only_negated false f = true ->
    (holds f w -> holds (without_harmful f) w) /\
      (holds (without_harmful f) w <-> holds f (silenced w)).
  Proof. intros H%only_negated_related. destruct (H 0). unfold holds. tauto. Qed.
End Harmful.
