(** * Negation normal form keeps the meaning

    In normal form, negation stands only on atoms, and every temporal operator is strict. *)

From Mitppl Require Export Frame.Operators.

Inductive nnf :=
| Truth (b : bool)
| Literal (sign : bool) (p : nat)
| Both (a b : nnf)
| Either (a b : nnf)
| Modal (o : operator) (args : list nnf).

Lemma nnf_induction (P : nnf -> Prop) :
  (forall b, P (Truth b)) -> (forall s p, P (Literal s p)) ->
  (forall a b, P a -> P b -> P (Both a b)) -> (forall a b, P a -> P b -> P (Either a b)) ->
  (forall o args, Forall P args -> P (Modal o args)) -> forall f, P f.
Proof.
  intros T L B E M. fix IH 1. intros [| | | |o args]; [apply T|apply L|apply B|apply E|apply M];
    try apply IH. induction args; constructor; [apply IH|assumption].
Qed.

Fixpoint nsat (w : word nat) (f : nnf) : nat -> Prop :=
  match f with
  | Truth b => fun _ => b = true
  | Literal s p => fun i => letter w i p = s
  | Both a b => fun i => nsat w a i /\ nsat w b i
  | Either a b => fun i => nsat w a i \/ nsat w b i
  | Modal o args => means w o (map (nsat w) args)
  end.

Fixpoint neval (w : word nat) (f : nnf) : nat -> bool :=
  match f with
  | Truth b => fun _ => b
  | Literal s p => fun i => eqb (letter w i p) s
  | Both a b => fun i => neval w a i && neval w b i
  | Either a b => fun i => neval w a i || neval w b i
  | Modal o args => meansb w o (map (neval w) args)
  end.

Lemma neval_iff w f : decides (neval w f) (nsat w f).
Proof.
  induction f as [| |a b A B|a b A B|] using nnf_induction; intros i; cbn;
    rewrite ?eqb_true_iff, ?andb_true_iff, ?orb_true_iff, ?(A i), ?(B i); try reflexivity.
  now apply meansb_iff, Forall2_maps.
Qed.

Lemma nsat_either w f i : nsat w f i \/ ~ nsat w f i.
Proof. apply (decides_either _ _ _ (neval_iff w f)). Qed.

Fixpoint negate (f : nnf) : nnf :=
  match f with
  | Truth b => Truth (negb b)
  | Literal s p => Literal (negb s) p
  | Both a b => Either (negate a) (negate b)
  | Either a b => Both (negate a) (negate b)
  | Modal o args => Modal (flip o) (map negate args)
  end.

Lemma negate_iff w f : forall i, nsat w (negate f) i <-> ~ nsat w f i.
Proof.
  induction f as [b|s p|a b A B|a b A B|o args IH] using nnf_induction; intros i; cbn.
  - destruct b; intuition discriminate.
  - destruct s, (letter w i p); intuition discriminate.
  - rewrite A, B. pose proof (nsat_either w a i). tauto.
  - rewrite A, B. tauto.
  - unfold means. cbn. destruct (dual o); cbn; rewrite !map_map.
    + rewrite (base_maps w _ _ _ _ (fun a => non (nsat w a))) by assumption.
      unfold non at 2. enough (D : decides _ _) by (pose proof (decides_either
        (baseb w (shape_of o) (looks o) (window o) (map (fun a => nonb (neval w a)) args))
        (base w (shape_of o) (looks o) (window o) (map (fun a => non (nsat w a)) args)) i D); tauto).
      apply baseb_iff, Forall2_maps, Forall_forall. auto using decides_non, neval_iff.
    + apply not_iff_compat, base_maps. revert IH. apply Forall_impl. intros a H j. unfold non.
      rewrite H. pose proof (nsat_either w a j). tauto.
Qed.

Definition strictly (s : shape) (m : modality) (args : list nnf) : nnf :=
  Modal {| shape_of := s; dual := false; looks := towards m; window := within m |} args.

(** [now || (a && later)], without [now] if the interval does not hold 0. *)
Definition starred (m : modality) (now later : nnf) : nnf :=
  if containsb (within m) 0 then Either now later else later.

Definition normal_until (m : modality) (a b : nnf) : nnf :=
  let later := strictly UntilShape m [a; b] in
  if strict m then later else starred m b (Both a later).

Definition normal_next (m : modality) (a : nnf) : nnf :=
  if strict m then strictly NextShape m [a] else starred m a (Truth false).

Definition normal_pnueli (m : modality) (args : list nnf) : nnf :=
  match strict m, args with
  | false, a :: rest => starred m (Both a (strictly PnueliShape m rest)) (strictly PnueliShape m args)
  | _, _ => strictly PnueliShape m args
  end.

Fixpoint normal (f : formula) : nnf :=
  match f with
  | Const b => Truth b
  | Atom p => Literal true p
  | Not a => negate (normal a)
  | And all => fold_right Both (Truth true) (map normal all)
  | Or any => fold_right Either (Truth false) (map normal any)
  | Implies a b => Either (negate (normal a)) (normal b)
  | Iff a b => Either (Both (normal a) (normal b)) (Both (negate (normal a)) (negate (normal b)))
  | Eventually m a => normal_until m (Truth true) (normal a)
  | Always m a => negate (normal_until m (Truth true) (negate (normal a)))
  | Next m a => normal_next m (normal a)
  | Until m a b => normal_until m (normal a) (normal b)
  | Release m a b => negate (normal_until m (negate (normal a)) (negate (normal b)))
  | Pnueli m args => normal_pnueli m (map normal args)
  | DualPnueli m args => negate (normal_pnueli m (map (fun a => negate (normal a)) args))
  end.

Section Meaning.
  Variable w : word nat.

  Definition denotes (f : nnf) (P : nat -> Prop) : Prop := forall i, nsat w f i <-> P i.

  Lemma denotes_negate f P : denotes f P -> denotes (negate f) (non P).
  Proof. intros H i. now rewrite negate_iff, (H i). Qed.

  Lemma denotes_strictly s m args Args : Forall2 denotes args Args ->
    denotes (strictly s m args) (base w s (towards m) (within m) Args).
  Proof.
    intros H i. split; apply (base_mono w s); induction H; cbn; constructor; auto;
      intros j _; apply H.
  Qed.

  Lemma starred_iff m now later i :
    nsat w (starred m now later) i <-> (contains (within m) 0 /\ nsat w now i) \/ nsat w later i.
  Proof.
    rewrite <- containsb_iff. unfold starred. destruct (containsb _ _); cbn; intuition discriminate.
  Qed.

  Lemma denotes_until m a A b B :
    denotes a A -> denotes b B -> denotes (normal_until m a b) (until w m A B).
  Proof.
    intros Ha Hb i. assert (H : Forall2 denotes [a; b] [A; B]) by auto.
    apply (denotes_strictly UntilShape m) in H. unfold normal_until, until.
    destruct (strict m); [apply H|]. rewrite starred_iff. cbn [nsat].
    now rewrite (H i), (Ha i), (Hb i).
  Qed.

  Lemma denotes_next m a A : denotes a A -> denotes (normal_next m a) (until w m (fun _ => False) A).
  Proof.
    intros Ha i. unfold normal_next, until.
    destruct (strict m); [apply (denotes_strictly NextShape m [a] [A]); auto|].
    rewrite starred_iff, (Ha i). cbn. intuition discriminate.
  Qed.

  Lemma denotes_pnueli m args Args :
    Forall2 denotes args Args -> denotes (normal_pnueli m args) (pnueli w m Args).
  Proof.
    intros H i. pose proof (denotes_strictly PnueliShape m _ _ H i) as All.
    unfold normal_pnueli, pnueli. destruct (strict m), H as [|a A rest Rest Ha H]; try apply All.
    rewrite starred_iff, All. cbn [nsat].
    now rewrite (denotes_strictly PnueliShape m _ _ H i), (Ha i).
  Qed.

  Theorem normal_iff f : denotes (normal f) (sat w f).
  Proof.
    assert (denotes (Truth true) (fun _ => True)) by (intro; cbn; tauto).
    induction f as [f IH] using formula_induction.
    destruct f; cbn [arguments] in IH; split_arguments; cbn [normal sat];
      auto 6 using denotes_negate, denotes_until, denotes_next, denotes_pnueli, Forall2_maps;
      try (intros i; reflexivity).
    - intros i. induction IH as [|a l A _ IH]; cbn; [split; auto|].
      now rewrite Forall_cons_iff, IH, (A i).
    - intros i. induction IH as [|a l A _ IH]; cbn; [now rewrite Exists_nil|].
      now rewrite Exists_cons, IH, (A i).
    - intros i. cbn. rewrite negate_iff, (H0 i), (H1 i). pose proof (sat_either w f1 i). tauto.
    - intros i. cbn. rewrite !negate_iff, (H0 i), (H1 i). pose proof (sat_either w f1 i). tauto.
    - apply denotes_negate, denotes_pnueli, Forall2_maps. revert IH. apply Forall_impl.
      auto using denotes_negate.
  Qed.
End Meaning.

(** The temporal subformulas. *)
Fixpoint modals (f : nnf) : list (operator * list nnf) :=
  match f with
  | Truth _ | Literal _ _ => []
  | Both a b | Either a b => modals a ++ modals b
  | Modal o args => (o, args) :: flat_map modals args
  end.

Definition operator_eq_dec (o p : operator) : {o = p} + {o <> p}.
Proof. repeat decide equality. Defined.

Fixpoint nnf_eq_dec (f g : nnf) : {f = g} + {f <> g}.
Proof.
  decide equality; auto using bool_dec, Nat.eq_dec, operator_eq_dec, (list_eq_dec nnf_eq_dec).
Defined.

Definition modal_eq_dec (f g : operator * list nnf) : {f = g} + {f <> g}.
Proof. decide equality; auto using operator_eq_dec, (list_eq_dec nnf_eq_dec). Defined.
