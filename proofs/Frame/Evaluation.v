(** * The evaluator computes the semantics

    So the truth of a formula is decidable, and no proof needs the excluded middle. *)

From Coq Require Export Lia Lqa.
From Mitppl Require Export Spec.Evaluator.

Definition arguments (f : formula) : list formula :=
  match f with
  | Const _ | Atom _ => []
  | Not a | Eventually _ a | Always _ a | Next _ a => [a]
  | Implies a b | Iff a b | Until _ a b | Release _ a b => [a; b]
  | And args | Or args | Pnueli _ args | DualPnueli _ args => args
  end.

Lemma formula_induction (P : formula -> Prop) :
  (forall f, Forall P (arguments f) -> P f) -> forall f, P f.
Proof.
  intros H. fix IH 1. intros f. apply H.
  destruct f as [| | |l|l| | | | | | | |m l|m l]; cbn;
    try (induction l; constructor; [apply IH|assumption]); repeat constructor; apply IH.
Qed.

(** Takes apart the induction hypothesis of a unary or binary operator. *)
Ltac split_arguments :=
  repeat match goal with H : Forall _ (_ :: _) |- _ => apply Forall_cons_iff in H as [? H] end.

Lemma Qle_bool_false x y : negb (Qle_bool x y) = true <-> (y < x)%Q.
Proof. rewrite negb_true_iff, <- not_true_iff_false, Qle_bool_iff. split; intros; lra. Qed.

Lemma aboveb_iff l d : aboveb l d = true <-> above l d.
Proof. unfold aboveb, above. destruct (closed l); auto using Qle_bool_iff, Qle_bool_false. Qed.

Lemma belowb_iff u d : belowb u d = true <-> below u d.
Proof. unfold belowb, below. destruct (closed u); auto using Qle_bool_iff, Qle_bool_false. Qed.

Lemma containsb_iff I d : containsb I d = true <-> contains I d.
Proof.
  unfold containsb, contains. rewrite andb_true_iff, aboveb_iff.
  destruct (upper I); [rewrite belowb_iff|]; tauto.
Qed.

(** [a] is the characteristic function of [P]. *)
Definition decides (a : nat -> bool) (P : nat -> Prop) : Prop := forall i, a i = true <-> P i.

(** The set of which [a] is the characteristic function. *)
Definition on (a : nat -> bool) : nat -> Prop := fun i => a i = true.

Lemma decides_on a : decides a (on a).
Proof. intros i. reflexivity. Qed.

Lemma decides_non a P : decides a P -> decides (nonb a) (non P).
Proof. intros H i. unfold nonb, non. rewrite <- (H i). destruct (a i); intuition discriminate. Qed.

Lemma decides_either a P i : decides a P -> P i \/ ~ P i.
Proof. intros H. rewrite <- (H i). destruct (a i); auto. Qed.

Lemma Forall2_maps {A B C} (R : B -> C -> Prop) f g (l : list A) :
  Forall (fun x => R (f x) (g x)) l -> Forall2 R (map f l) (map g l).
Proof. induction 1; cbn; auto. Qed.

Section Operators.
  Context {V : Type} (w : word V).

  Lemma positions_iff d i j : In j (positions w d i) <-> beyond w d i j.
  Proof.
    destruct d; unfold positions, beyond; [|destruct (Nat.ltb_spec i (size w))];
      rewrite ?in_seq; cbn; lia.
  Qed.

  Lemma beyondb_iff d i j : beyondb w d i j = true <-> beyond w d i j.
  Proof. destruct d; unfold beyondb; rewrite andb_true_iff, !Nat.ltb_lt; reflexivity. Qed.

  Lemma witness_iff d I b B more More i from : decides b B -> decides more More ->
    witness w d I b more i from = true <->
    exists j, beyond w d from j /\ contains I (distance w d i j) /\ B j /\ More j.
  Proof.
    intros Hb Hm. unfold witness. rewrite existsb_exists.
    split; intros [j H]; exists j; revert H;
      rewrite positions_iff, <- containsb_iff, <- (Hb j), <- (Hm j);
      destruct (b j), (containsb I _); intuition discriminate.
  Qed.

  Lemma strict_untilb_iff d I a A b B : decides a A -> decides b B ->
    decides (strict_untilb w d I a b) (strict_until w d I A B).
  Proof.
    intros Ha Hb i. apply witness_iff; [assumption|]. intros j. rewrite forallb_forall.
    split; intros H k; specialize (H k); revert H;
      rewrite positions_iff, implb_true_iff, beyondb_iff, (Ha k); auto.
  Qed.

  Lemma in_orderb_iff d I args Args i : Forall2 decides args Args ->
    decides (in_orderb w d I args i) (in_order w d I Args i).
  Proof. induction 1; intros from; cbn; [tauto|]. now apply witness_iff. Qed.

  Lemma untilb_iff m a A b B : decides a A -> decides b B ->
    decides (untilb w m a b) (until w m A B).
  Proof.
    intros Ha Hb i. pose proof (strict_untilb_iff (towards m) (within m) _ _ _ _ Ha Hb i) as H.
    unfold untilb, until. destruct (strict m); [assumption|].
    now rewrite orb_true_iff, !andb_true_iff, containsb_iff, H, (Ha i), (Hb i).
  Qed.

  Lemma pnuelib_iff m args Args : Forall2 decides args Args ->
    decides (pnuelib w m args) (pnueli w m Args).
  Proof.
    intros H i. pose proof (in_orderb_iff (towards m) (within m) _ _ i H i) as All.
    unfold pnuelib, pnueli. destruct (strict m), H as [|a A rest Rest Ha H]; try assumption.
    now rewrite orb_true_iff, !andb_true_iff, containsb_iff, All, (Ha i),
      (in_orderb_iff _ _ _ _ i H i).
  Qed.

  Lemma tabulate_eq a i : tabulate w a i = a i.
  Proof.
    unfold tabulate. rewrite nth_error_map. destruct (nth_error _ i) eqn:E; [cbn|reflexivity].
    assert (i < size w) by (rewrite <- (seq_length (size w) 0); apply nth_error_Some; congruence).
    apply (nth_error_nth _ _ 0) in E. rewrite seq_nth in E by assumption. now subst.
  Qed.
End Operators.

Theorem eval_iff w f : decides (eval w f) (sat w f).
Proof.
  assert (T : decides (fun _ => true) (fun _ => True)) by (intro; tauto).
  assert (F : decides (fun _ => false) (fun _ => False)) by (intro; intuition discriminate).
  induction f as [f IH] using formula_induction.
  destruct f; cbn [arguments] in IH; split_arguments; intros i; cbn [eval sat];
    rewrite tabulate_eq; try reflexivity; revert i;
    try (change (decides ?a ?P) || match goal with |- forall i, ?a i = true <-> ?P i =>
           change (decides a P) end;
         solve [auto 6 using decides_non, untilb_iff, pnuelib_iff, Forall2_maps]).
  - intros i. induction IH as [|a l H _ IH]; cbn; [split; auto|].
    now rewrite andb_true_iff, Forall_cons_iff, IH, (H i).
  - intros i. induction IH as [|a l H _ IH]; cbn; [now rewrite Exists_nil|].
    now rewrite orb_true_iff, Exists_cons, IH, (H i).
  - intros i. now rewrite implb_true_iff, (H i), (H0 i).
  - intros i. now rewrite eqb_true_iff, eq_iff_eq_true, (H i), (H0 i).
  - apply decides_non, pnuelib_iff, Forall2_maps. revert IH. apply Forall_impl.
    auto using decides_non.
Qed.

Corollary sat_either w f i : sat w f i \/ ~ sat w f i.
Proof. apply (decides_either _ _ _ (eval_iff w f)). Qed.
