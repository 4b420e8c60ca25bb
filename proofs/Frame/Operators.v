(** * The strict temporal operators that testers are built for

    Each is monotone in its arguments, and negation turns each into its dual. *)

From Mitppl Require Export Frame.Evaluation.

Inductive shape := UntilShape | NextShape | PnueliShape.

(** With [dual], the shapes are release, the negation of "next not", and the dual Pnueli modality. *)
Record operator := { shape_of : shape; dual : bool; looks : direction; window : interval }.

Definition flip (o : operator) : operator :=
  {| shape_of := shape_of o; dual := negb (dual o); looks := looks o; window := window o |}.

Definition nowhere : nat -> Prop := fun _ => False.

Section Meaning.
  Context {V : Type} (w : word V).

  Definition base (s : shape) d I (args : list (nat -> Prop)) (i : nat) : Prop :=
    match s with
    | UntilShape => strict_until w d I (nth 0 args nowhere) (nth 1 args nowhere) i
    | NextShape => strict_until w d I nowhere (nth 0 args nowhere) i
    | PnueliShape => in_order w d I args i i
    end.

  Definition means (o : operator) (args : list (nat -> Prop)) : nat -> Prop :=
    if dual o then non (base (shape_of o) (looks o) (window o) (map non args))
    else base (shape_of o) (looks o) (window o) args.

  Definition baseb (s : shape) d I (args : list (nat -> bool)) (i : nat) : bool :=
    let arg k := nth k args (fun _ => false) in
    match s with
    | UntilShape => strict_untilb w d I (arg 0) (arg 1) i
    | NextShape => strict_untilb w d I (fun _ => false) (arg 0) i
    | PnueliShape => in_orderb w d I args i i
    end.

  Definition meansb (o : operator) (args : list (nat -> bool)) : nat -> bool :=
    if dual o then nonb (baseb (shape_of o) (looks o) (window o) (map nonb args))
    else baseb (shape_of o) (looks o) (window o) args.

  Lemma Forall2_nth {A B} (R : A -> B -> Prop) l m a b :
    Forall2 R l m -> R a b -> forall k, R (nth k l a) (nth k m b).
  Proof. induction 1; intros ? []; cbn; auto. Qed.

  Lemma baseb_iff s d I args Args :
    Forall2 decides args Args -> decides (baseb s d I args) (base s d I Args).
  Proof.
    assert (decides (fun _ => false) nowhere) by (intro; unfold nowhere; intuition discriminate).
    intros All i. destruct s; [apply strict_untilb_iff..|now apply in_orderb_iff];
      auto; now apply Forall2_nth.
  Qed.

  Lemma meansb_iff o args Args : Forall2 decides args Args -> decides (meansb o args) (means o Args).
  Proof.
    intros H. unfold meansb, means. destruct (dual o); [apply decides_non|]; apply baseb_iff; auto.
    induction H; cbn; auto using decides_non.
  Qed.

  (** Inclusion, on the positions of the word. *)
  Definition subset (a b : nat -> Prop) : Prop := forall i, i < size w -> a i -> b i.

  Lemma beyond_inside d i j : beyond w d i j -> i < size w /\ j < size w.
  Proof. destruct d; cbn; lia. Qed.

  Lemma strict_until_mono d I a a' b b' i : subset a a' -> subset b b' ->
    strict_until w d I a b i -> strict_until w d I a' b' i.
  Proof.
    intros Ha Hb (j & Hj & HI & B & A). exists j. pose proof (beyond_inside _ _ _ Hj).
    split; [|split; [|split]]; intuition. apply Ha; [eapply beyond_inside|]; eauto.
  Qed.

  Lemma in_order_mono d I args args' i : Forall2 subset args args' ->
    forall from, in_order w d I args i from -> in_order w d I args' i from.
  Proof.
    induction 1; cbn; [trivial|]. intros from (j & Hj & ?). exists j.
    pose proof (beyond_inside _ _ _ Hj). intuition.
  Qed.

  Lemma base_mono s d I args args' i :
    Forall2 subset args args' -> base s d I args i -> base s d I args' i.
  Proof.
    assert (subset nowhere nowhere) by now intro.
    intros All. destruct s; [apply strict_until_mono..|now apply in_order_mono];
      auto; now apply Forall2_nth.
  Qed.

  Lemma means_mono o args args' i : Forall2 subset args args' -> means o args i -> means o args' i.
  Proof.
    intros H. unfold means. destruct (dual o); [|now apply base_mono].
    intros N B. apply N. revert B. apply base_mono. clear N.
    induction H; cbn; constructor; auto. unfold subset, non in *. auto.
  Qed.

  Lemma base_maps {A} s d I (f g : A -> nat -> Prop) l i :
    Forall (fun a => forall j, f a j <-> g a j) l ->
    base s d I (map f l) i <-> base s d I (map g l) i.
  Proof.
    intros H. split; apply base_mono, Forall2_maps; revert H; apply Forall_impl;
      intros a H j _; apply H.
  Qed.
End Meaning.
