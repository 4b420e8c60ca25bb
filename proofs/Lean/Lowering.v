(** * From a formula to the core, and from the core to negation normal form

    [lowered] is [src/simplify/lower.rs]. The core is the formulas made of [true], atoms, negation,
    conjunction, equivalence, and strict [Until] and [Pnueli]. [signed] pushes negations down as
    [Layout::operands] does. *)

From Mitppl Require Export Lean.Window.

(** The same truth at every position of every timed word. *)
Definition equivalent (f g : formula) : Prop :=
  forall w i, timed w -> i < size w -> sat w f i <-> sat w g i.

Definition strict_at (m : modality) : modality := {| towards := towards m; within :=
  within m; strict := true |}.

Definition either (a b : formula) : formula := Not (And [Not a; Not b]).

Definition lower_until (m : modality) (a b : formula) : formula :=
  let later := Until (strict_at m) a b in
  if strict m then later
  else if containsb (within m) 0 then either b (And [a; later]) else And [a; later].

(** The interval is all durations. *)
Definition unbounded (I : interval) : bool := negb (is_some (lower_end I) || is_some (upper I)).

Definition nested (m : modality) (args : list formula) : formula :=
  fold_right (fun a rest => Until (strict_at m) (Const true) (And [a; rest])) (Const true) args.

Definition strict_pnueli (m : modality) (args : list formula) : formula :=
  if (1 <? length args) && negb (unbounded (within m)) then Pnueli (strict_at m) args
  else nested m args.

Definition lower_pnueli (m : modality) (args : list formula) : formula :=
  match args with
  | first :: rest => if negb (strict m) && containsb (within m) 0
                     then either (And [first; strict_pnueli m rest]) (strict_pnueli m args)
                     else strict_pnueli m args
  | [] => strict_pnueli m args
  end.

Fixpoint lowered (f : formula) : formula :=
  match f with
  | Const b => if b then Const true else Not (Const true)
  | Atom p => Atom p
  | Not a => Not (lowered a)
  | And all => And (map lowered all)
  | Or any => Not (And (map (fun a => Not (lowered a)) any))
  | Implies a b => either (Not (lowered a)) (lowered b)
  | Iff a b => Iff (lowered a) (lowered b)
  | Eventually m a => lower_until m (Const true) (lowered a)
  | Always m a => Not (lower_until m (Const true) (Not (lowered a)))
  | Next m a => lower_until m (Not (Const true)) (lowered a)
  | Until m a b => lower_until m (lowered a) (lowered b)
  | Release m a b => Not (lower_until m (Not (lowered a)) (Not (lowered b)))
  | Pnueli m args => lower_pnueli m (map lowered args)
  | DualPnueli m args => Not (lower_pnueli m (map (fun a => Not (lowered a)) args))
  end.

(** The normal form of a core formula, or of its negation. The last case is never met in the core. *)
Fixpoint signed (negated : bool) (f : formula) : nnf :=
  let modal s m args := Modal {| shape_of := s; dual := negated; looks := towards m; window :=
    within m |} args in
  match f with
  | Const b => Truth (xorb negated b)
  | Atom p => Literal (negb negated) p
  | Not a => signed (negb negated) a
  | And all =>
      fold_right (if negated then Either else Both) (Truth (negb negated)) (map (signed negated) all)
  | Iff a b => Either (Both (signed false a) (signed negated b))
                      (Both (signed true a) (signed (negb negated) b))
  | Until ({| strict := true |} as m) a b => modal UntilShape m [signed negated a; signed negated b]
  | Pnueli ({| strict := true |} as m) args => modal PnueliShape m (map (signed negated) args)
  | _ => if negated then negate (normal f) else normal f
  end.

Section Meaning.
  Variable w : word nat.

  Lemma sat_and all i : sat w (And all) i <-> Forall (fun a => sat w a i) all.
  Proof. apply Forall_map. Qed.

  Lemma sat_pair a b i : sat w (And [a; b]) i <-> sat w a i /\ sat w b i.
  Proof. rewrite sat_and, !Forall_cons_iff. intuition. Qed.

  Lemma sat_not a i : sat w (Not a) i <-> ~ sat w a i.
  Proof. reflexivity. Qed.

  Lemma sat_either_of a b i : sat w (either a b) i <-> sat w a i \/ sat w b i.
  Proof.
    unfold either. rewrite sat_not, sat_pair, !sat_not.
    pose proof (sat_either w a i). pose proof (sat_either w b i). tauto.
  Qed.

  Lemma signed_modal s d I negated (args : list formula) i :
    Forall (fun a => forall negated j, nsat w (signed negated a) j <->
      if negated then ~ sat w a j else sat w a j) args ->
    nsat w (Modal {| shape_of := s; dual := negated; looks := d; window :=
      I |} (map (signed negated) args)) i <->
    if negated then ~ base w s d I (map (sat w) args) i else base w s d I (map (sat w) args) i.
  Proof.
    intros H. destruct negated; cbn; rewrite !map_map; [apply not_iff_compat|]; apply base_maps;
      revert H; apply Forall_impl; intros a H j; unfold non; rewrite H;
        pose proof (sat_either w a j); tauto.
  Qed.

  Theorem signed_iff f : forall negated i,
    nsat w (signed negated f) i <-> if negated then ~ sat w f i else sat w f i.
  Proof.
    induction f as [f IH] using formula_induction. intros negated i.
    assert (Normal : nsat w (if negated then negate (normal f) else normal f) i <->
                     if negated then ~ sat w f i else sat w f i)
      by (destruct negated; now rewrite ?negate_iff, (normal_iff w f i)).
    destruct f as [b|p|a|all| | |a b| | | |[d I []] a b| |[d I []] args|]; try exact Normal;
      clear Normal;
      cbn [arguments] in IH.
    - destruct negated, b; cbn; intuition discriminate.
    - destruct negated; cbn; destruct (letter w i p); intuition discriminate.
    - split_arguments. cbn [signed]. rewrite H. pose proof (sat_either w a i).
      destruct negated; cbn; unfold non; tauto.
    - destruct negated; rewrite sat_and; cbn [signed]; induction IH as [|a l A _ IH];
        cbn [map fold_right nsat];
        rewrite ?Forall_cons_iff, ?A, ?IH; try pose proof (sat_either w a i);
          intuition (auto || discriminate).
    - split_arguments. cbn [signed nsat sat]. rewrite !H, !H0.
      pose proof (sat_either w a i). pose proof (sat_either w b i). destruct negated; cbn; tauto.
    - exact (signed_modal UntilShape d I negated [a; b] i IH).
    - exact (signed_modal PnueliShape d I negated args i IH).
  Qed.

  Hypothesis Hw : timed w.

  (** The formula holds at exactly the positions in [P]. *)
  Definition expresses (f : formula) (P : nat -> Prop) : Prop :=
    forall i, i < size w -> sat w f i <-> P i.

  Lemma expresses_not f P : expresses f P -> expresses (Not f) (non P).
  Proof. intros H i Hi. apply not_iff_compat. auto. Qed.

  Lemma expresses_base s d I args Args i : Forall2 expresses args Args ->
    base w s d I (map (sat w) args) i <-> base w s d I Args i.
  Proof.
    intros H. split; apply base_mono; induction H; cbn; constructor; auto; intros j Hj; now apply H.
  Qed.

  Lemma expresses_until m a A b B :
    expresses a A -> expresses b B -> expresses (lower_until m a b) (until w m A B).
  Proof.
    intros Ha Hb i Hi.
    assert (L : sat w (Until (strict_at m) a b) i <-> strict_until w (towards m) (within m) A B i)
      by (apply (expresses_base UntilShape _ _ [a; b] [A; B]); auto).
    unfold lower_until, until. destruct (strict m); [exact L|]. rewrite <- containsb_iff.
    destruct (containsb _ _); rewrite ?sat_either_of, sat_pair, L, (Ha i Hi), ?(Hb i Hi);
      intuition discriminate.
  Qed.

  Lemma unbounded_contains I d i j :
    unbounded I = true -> beyond w d i j -> contains I (distance w d i j).
  Proof.
    unfold unbounded. intros U B. apply contains_lo_hi.
    - destruct d; cbn in *; [ordered Hw i j|ordered Hw j i]; lra.
    - unfold lo, hi. now destruct (lower_end I), (upper I).
  Qed.

  Lemma nested_cons m a rest i : sat w (nested m (a :: rest)) i <->
    exists j, beyond w (towards m) i j /\ contains (within m) (distance w (towards m) i j) /\
              sat w a j /\ sat w (nested m rest) j.
  Proof.
    split; intros (j & B & C & H); exists j; (split; [exact B|]); (split; [exact C|]).
    - now apply sat_pair.
    - split; [now apply sat_pair|easy].
  Qed.

  Lemma strict_pnueli_iff m args i :
    sat w (strict_pnueli m args) i <-> in_order w (towards m) (within m) (map (sat w) args) i i.
  Proof.
    unfold strict_pnueli. destruct (unbounded _) eqn:U.
    - rewrite andb_false_r. set (d := towards m).
      enough (H : forall from, from = i \/ beyond w d i from ->
        sat w (nested m args) from <-> in_order w d (within m) (map (sat w) args) i from) by auto.
      induction args as [|a args IH]; intros from Hf; [easy|]. rewrite nested_cons. fold d.
      split; intros (j & B & _ & A & R); exists j;
        assert (beyond w d i j) by (destruct d; cbn in *; lia); apply IH in R;
          auto using unbounded_contains.
    - destruct args as [|a [|b args]]; [easy| |easy]. cbn [length Nat.ltb Nat.leb andb].
      rewrite nested_cons.
      cbn. split; intros (j & ?); exists j; tauto.
  Qed.

  Lemma expresses_pnueli m args Args :
    Forall2 expresses args Args -> expresses (lower_pnueli m args) (pnueli w m Args).
  Proof.
    assert (S : forall args Args i, Forall2 expresses args Args ->
      sat w (strict_pnueli m args) i <-> in_order w (towards m) (within m) Args i i).
    { intros. rewrite strict_pnueli_iff. now apply (expresses_base PnueliShape). }
    intros H i Hi. pose proof (S _ _ i H) as All. unfold lower_pnueli, pnueli.
    destruct (strict m), H as [|a A rest Rest Ha H]; try exact All. rewrite <- containsb_iff.
    destruct (containsb _ _); cbn [negb andb];
      rewrite ?sat_either_of, ?sat_pair, All, ?(S _ _ i H), ?(Ha i Hi);
      intuition discriminate.
  Qed.

  Lemma lowered_expresses f : expresses (lowered f) (sat w f).
  Proof.
    assert (expresses (Const true) (fun _ => True)) by now intros i _.
    assert (expresses (Not (Const true)) (fun _ => False)) by (intros i _; cbn; unfold non; tauto).
    induction f as [f IH] using formula_induction.
    destruct f as [b| | |all|any|a b|a b| | | | | | |]; cbn [arguments] in IH; split_arguments;
      cbn [lowered sat];
      auto 6 using expresses_not, expresses_until, expresses_pnueli, Forall2_maps; try intros i Hi.
    - destruct b; cbn; unfold non; intuition discriminate.
    - reflexivity.
    - rewrite sat_and. induction IH as [|a l A _ IH]; cbn [map]; [split; auto|].
      now rewrite !Forall_cons_iff, IH, (A i Hi).
    - rewrite sat_not, sat_and.
      induction IH as [|a l A _ IH]; cbn [map]; [rewrite Exists_nil; intuition|].
      rewrite Forall_cons_iff, Exists_cons, <- IH, sat_not, (A i Hi). pose proof (sat_either w a i).
      tauto.
    - rewrite sat_either_of, sat_not, (H1 i Hi), (H2 i Hi). pose proof (sat_either w a i). tauto.
    - cbn. now rewrite (H1 i Hi), (H2 i Hi).
    - revert i Hi. apply expresses_not, expresses_pnueli, Forall2_maps. revert IH. apply Forall_impl.
      auto using expresses_not.
  Qed.
End Meaning.

Theorem lowered_equivalent f : equivalent (lowered f) f.
Proof. intros w i Hw. now apply lowered_expresses. Qed.
