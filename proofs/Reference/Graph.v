(** * The graph of a formula has the formula's meaning *)

From Mitppl Require Export Reference.Network Frame.Supported.

Lemma node_induction (Q : node -> Prop) :
  (forall b, Q (Constant b)) -> (forall p b, Q (Proposition p b)) ->
  (forall all parts, Forall Q parts -> Q (Junction all parts)) ->
  (forall h args, Forall Q args -> Q (Temporal h args)) -> forall g, Q g.
Proof.
  intros C A J T. fix IH 1. intros [| |all l|h l]; [apply C|apply A|apply J|apply T];
    induction l; constructor; first [assumption|apply IH].
Qed.

Fixpoint formula_of (g : node) : formula :=
  match g with
  | Constant b => Const b
  | Proposition p b => if b then Atom p else Not (Atom p)
  | Junction all parts => (if all then And else Or) (map formula_of parts)
  | Temporal h args => modal_formula (operation h) (fun m => nth m (map formula_of args) (Const false))
  end.

(** The family, the polarity and the modality of a temporal formula. *)
Definition head (f : formula) : option (family * bool * modality) :=
  match f with
  | Eventually m _ => Some (Unary, true, m)
  | Always m _ => Some (Unary, false, m)
  | Next m _ => Some (Neighbouring, true, m)
  | Until m _ _ => Some (Binary, true, m)
  | Release m _ _ => Some (Binary, false, m)
  | Pnueli m fs => Some (Counting (length fs), true, m)
  | DualPnueli m fs => Some (Counting (length fs), false, m)
  | _ => None
  end.

Lemma map_from_length {A B} (f : nat -> A -> B) l : forall m, length (map_from f m l) = length l.
Proof. induction l; cbn; auto. Qed.

Lemma map_from_nth {A B} (Q : A -> Prop) (R : nat -> B -> Prop) (f : nat -> A -> B) l b :
  Forall Q l -> (forall m a, Q a -> R m (f m a)) ->
  forall m j, j < length l -> R (m + j) (nth j (map_from f m l) b).
Proof.
  intros All H. induction All as [|a l ? _ IH]; intros m [|j] Hj; cbn in *; try lia.
  - rewrite Nat.add_0_r. auto.
  - rewrite <- Nat.add_succ_comm. apply IH. lia.
Qed.

Lemma temporal_unfolded f k e m side a path : head f = Some (k, e, m) ->
  let args := map_from (fun j => node_of side (fun s => passed_on k (eqb e s) j (a s)) (path ++ [j]))
                       0 (arguments f) in
  length (arguments f) = arity k /\
  node_of side a path f =
    temporal_node k (eqb e side) m args (a side) path (length args + if side then 0 else 2).
Proof. destruct f; intros [= <- <- <-]; now split. Qed.

Section Meaning.
  Variable w : word nat.

  Definition true_at (g : node) : nat -> Prop := sat w (formula_of g).

  Lemma true_at_junction all parts i : true_at (Junction all parts) i <->
    if all then Forall (fun g => true_at g i) parts else Exists (fun g => true_at g i) parts.
  Proof. destruct all; cbn; now rewrite ?Forall_map, ?Exists_map. Qed.

  Lemma true_at_temporal s i :
    true_at (Temporal (fst s) (snd s)) i <->
    says w (operation (fst s)) (fun m => true_at (argument_of s m)) i.
  Proof.
    unfold true_at, argument_of. cbn [formula_of]. rewrite sat_modal.
    split; apply says_mono; intros m _ j _; now rewrite <- (map_nth formula_of).
  Qed.

  (** [g] is true where [A] is if [e], and otherwise where [A] is false. *)
  Definition stands (e : bool) (g : node) (A : nat -> Prop) : Prop :=
    forall i, signed e (true_at g i) <-> A i.

  Lemma stands_signed e s g A : stands s g A -> stands (eqb e s) g (fun i => signed e (A i)).
  Proof.
    intros H i. specialize (H i). pose proof (sat_either w (formula_of g) i). unfold true_at in *.
    destruct e, s; cbn in *; tauto.
  Qed.

  Lemma stands_ext e g A B : stands e g A -> (forall i, A i <-> B i) -> stands e g B.
  Proof. intros H Eq i. now rewrite (H i). Qed.

  Lemma stands_constant e b : stands e (Constant (eqb b e)) (fun _ => b = true).
  Proof. intros i. destruct b, e; cbn; intuition discriminate. Qed.

  Lemma stands_all e parts As : Forall2 (stands e) parts As ->
    stands e (Junction e parts) (fun i => Forall (fun A => A i) As).
  Proof.
    intros H i. destruct e; cbn [signed]; rewrite true_at_junction, <- ?Forall_Exists_neg;
      (induction H as [|g A l As Hg _ IH]; [split; auto|]); now rewrite !Forall_cons_iff, IH, <- (Hg i).
  Qed.

  Lemma stands_any e parts As : Forall2 (stands e) parts As ->
    stands e (Junction (negb e) parts) (fun i => Exists (fun A => A i) As).
  Proof.
    intros H i. destruct e; cbn [signed negb]; rewrite true_at_junction;
      (induction H as [|g A l As Hg _ IH]; [rewrite !Exists_nil; intuition|]);
      rewrite !Exists_cons, ?Forall_cons_iff, <- IH, <- (Hg i); cbn [signed];
      pose proof (sat_either w (formula_of g) i); unfold true_at; tauto.
  Qed.

  Lemma stands_both e a A b B : stands e a A -> stands e b B ->
    stands e (Junction e [a; b]) (fun i => A i /\ B i).
  Proof.
    intros. eapply stands_ext; [apply (stands_all e _ [A; B]); auto|]. intros i. cbn beta.
    rewrite !Forall_cons_iff. intuition.
  Qed.

  Lemma stands_either e a A b B : stands e a A -> stands e b B ->
    stands e (Junction (negb e) [a; b]) (fun i => A i \/ B i).
  Proof.
    intros. eapply stands_ext; [apply (stands_any e _ [A; B]); auto|]. intros i. cbn beta.
    rewrite !Exists_cons, Exists_nil. tauto.
  Qed.

  Lemma stands_with_now e m a A b B : stands e a A -> stands e b B ->
    stands e (with_now e m a b) (fun i => contains (within m) 0 /\ A i \/ B i).
  Proof.
    intros Ha Hb. unfold with_now. pose proof (containsb_iff (within m) 0) as C.
    destruct (containsb _ _); (eapply stands_ext;
      [first [exact (stands_either _ _ _ _ _ Ha Hb)|exact Hb]|]);
      cbn beta; intuition discriminate.
  Qed.

  Lemma map_nth_seq {A} (l : list A) a : map (fun m => nth m l a) (seq 0 (length l)) = l.
  Proof. induction l; cbn; [|rewrite <- seq_shift, map_map]; now f_equal. Qed.

  (** The existential member of the family, which may be starred. *)
  Definition family_holds (k : family) (m : modality) (As : list (nat -> Prop)) : nat -> Prop :=
    match k with
    | Binary => until w m (nth 0 As nowhere) (nth 1 As nowhere)
    | Unary => until w m (fun _ => True) (nth 0 As nowhere)
    | Neighbouring => until w m (fun _ => False) (nth 0 As nowhere)
    | Counting _ => pnueli w m As
    end.

  Lemma stands_nth e args As j : Forall2 (stands e) args As -> j < length As ->
    stands e (nth j args (Constant false)) (nth j As nowhere).
  Proof. intros H. revert j. induction H; intros [|j] ?; cbn in *; auto with arith; lia. Qed.

  Lemma stands_strict k e m args As a place : Forall2 (stands e) args As -> length As = arity k ->
    stands e (strict_node k e m args a place)
           (seeks w k (towards m) (within m) (fun j => nth j As nowhere)).
  Proof.
    intros H L. pose proof (fun j => stands_nth e args As j H) as Args. destruct H as [|g A l As' _ _].
    { destruct k; try discriminate. cbn in L. subst. intros i.
      destruct e; cbn; intuition discriminate. }
    cbn [strict_node]. set (h := Build_heading_of_node _ _ _). intros i.
    rewrite <- (seeks_ext w k _ _ (fun n j => signed e (true_at (argument_of (h, g :: l) n) j)))
      by (intros; apply Args; lia).
    pose proof (true_at_temporal (h, g :: l) i) as T. unfold says in T.
    cbn [fst snd h operation kind existential heading span] in T.
    destruct e; cbn [signed] in *; [exact T|].
    (* The dual of the dual: here the truth of the existential modality must be decidable. *)
    pose proof (sat_either w (modal_formula
      {| kind := k; existential := true; heading := towards m; span := within m |}
      (fun n => Not (formula_of (argument_of (h, g :: l) n)))) i) as D.
    rewrite sat_modal in D. change (says w _ _ i) with
      (seeks w k (towards m) (within m) (fun n j => ~ true_at (argument_of (h, g :: l) n) j) i) in D.
    tauto.
  Qed.

  Lemma stands_temporal k e m args As a path c : Forall2 (stands e) args As -> length As = arity k ->
    stands e (temporal_node k e m args a path c) (family_holds k m As).
  Proof.
    intros H L. pose proof (stands_strict k e m args As a (path ++ [c]) H L) as Later.
    pose proof (stands_nth e args As 1 H) as Second. unfold temporal_node.
    destruct k as [| | |k]; unfold family_holds, until, pnueli; cbn [arity] in L; unfold seeks in Later;
      [| | |subst k; rewrite map_nth_seq in Later];
      (destruct H as [|g A l As Hg H]; [try discriminate; destruct (strict m); exact Later|]);
      (destruct (strict m); [exact Later|]).
    - apply stands_with_now; [apply Second; lia|now apply stands_both].
    - eapply stands_ext; [apply stands_with_now; eassumption|]. cbn. tauto.
    - eapply stands_ext; [apply stands_with_now; [eassumption|apply (stands_constant e false)]|].
      cbn. intuition discriminate.
    - apply stands_with_now; [apply stands_both; [assumption|]|exact Later].
      replace (length l) with (length As) by (clear - H; induction H; cbn; auto).
      pose proof (stands_strict (Counting (length As)) e m l As a (path ++ [S c]) H eq_refl) as Rest.
      unfold seeks in Rest. now rewrite map_nth_seq in Rest.
  Qed.

  Lemma sat_head f k e m i : head f = Some (k, e, m) ->
    sat w f i <-> signed e (family_holds k m (map (fun g j => signed e (sat w g j)) (arguments f)) i).
  Proof. destruct f; intros [= <- <- <-]; reflexivity. Qed.

  Lemma Forall2_map_from {A B C} (R : B -> C -> Prop) f (g : A -> C) l :
    Forall (fun a => forall m, R (f m a) (g a)) l -> forall m, Forall2 R (map_from f m l) (map g l).
  Proof. induction 1; cbn; auto. Qed.

  Theorem node_of_meaning f : forall side a path, stands side (node_of side a path f) (sat w f).
  Proof.
    induction f as [f IH] using formula_induction. intros side a path.
    destruct (head f) as [[[k e] m]|] eqn:Head.
    { destruct (temporal_unfolded f k e m side a path Head) as [L ->].
      replace side with (eqb e (eqb e side)) at 1 by now destruct e, side.
      eapply stands_ext; [|intros i; symmetry; apply (sat_head f k e m i Head)].
      apply stands_signed, stands_temporal; [|now rewrite map_length].
      apply Forall2_map_from. revert IH. apply Forall_impl. intros g H j. apply stands_signed, H. }
    assert (Negated : forall g s n, stands (negb s) n (sat w g) -> stands s n (non (sat w g))).
    { intros g s n H%(stands_signed false). now destruct s. }
    destruct f; try discriminate; cbn [arguments] in IH; split_arguments; cbn [node_of sat].
    - apply stands_constant.
    - intros i. destruct side; cbn; unfold non; destruct (letter w i p); intuition discriminate.
    - auto.
    - apply stands_all, Forall2_map_from. revert IH. apply Forall_impl. auto.
    - apply stands_any, Forall2_map_from. revert IH. apply Forall_impl. auto.
    - eapply stands_ext; [apply stands_either; [apply Negated, H|apply H0]|].
      intros i. pose proof (sat_either w f1 i). unfold non. tauto.
    - assert (Signed : forall g, (forall s a p, stands s (node_of s a p g) (sat w g)) ->
                forall s a p, stands true (node_of s a p g) (fun i => signed s (sat w g i))).
      { intros g G s a' p. generalize (stands_signed s _ _ _ (G s a' p)). now rewrite eqb_reflx. }
      set (a' := fun _ : bool => more (a true) (a false)).
      eassert (Cases :
        stands true (Junction (negb true) [Junction true [_; _]; Junction true [_; _]]) _).
      { apply stands_either; apply stands_both;
          [apply (Signed f1 H true a' (path ++ [0]))|apply (Signed f2 H0 side a' (path ++ [1]))
          |apply (Signed f1 H false a' (path ++ [0]))
          |apply (Signed f2 H0 (negb side) a' (path ++ [1]))]. }
      intros i. pose proof (sat_either w f1 i). pose proof (sat_either w f2 i).
      destruct side; cbn [signed]; rewrite (Cases i : true_at _ i <-> _); cbn [signed negb]; tauto.
  Qed.
End Meaning.

(** ** The formulas of MITPPL are translatable *)

(** No bound is negative. A Pnueli interval starts with [[0]. Only X and Y have a one-point interval
    other than [[0, 0]]. *)
Definition mitppl_interval (s : shape) (I : interval) : Prop :=
  (0 <= value (lower I))%Q /\
  match s with
  | NextShape => True
  | PnueliShape => above (lower I) 0
  | UntilShape => above (lower I) 0 \/ forall u, upper I = Some u -> (value (lower I) < value u)%Q
  end.

Local Definition served (g : node) : Prop :=
  Forall (fun s => forall once, has_tester once (operation (fst s)) = true) (sites g).

Theorem mitppl_translatable f : uses_only mitppl_interval f -> translatable f = true.
Proof.
  intros U. enough (S : forall side a path, served (node_of side a path f)).
  { apply forallb_forall. intros [h args] In. apply (proj1 (Forall_forall _ _) (S _ _ _) _ In). }
  assert (J : forall all parts, Forall served parts -> served (Junction all parts))
    by (intros; now apply Forall_flat_map).
  assert (C : forall b, served (Constant b)) by constructor.
  assert (Parts : forall (g : nat -> formula -> node) l, Forall (fun f => forall m, served (g m f)) l ->
                    forall m, Forall served (map_from g m l)) by (induction 1; cbn; auto).
  induction f as [f IH] using formula_induction. inversion U as [? Allowed Args]; subst.
  assert (All : Forall (fun f => forall side a path, served (node_of side a path f)) (arguments f))
    by (rewrite Forall_forall in *; auto).
  clear IH Args U. intros side a path. destruct (head f) as [[[k e] m]|] eqn:Head.
  2: { destruct f; try discriminate; cbn [arguments node_of] in *; split_arguments; auto 8;
         try apply J, Parts; try (revert All; apply Forall_impl); auto. constructor. }
  destruct (temporal_unfolded f k e m side a path Head) as [L ->].
  set (args := map_from _ 0 _). rewrite <- (map_from_length _ _ 0 : length args = _) in L.
  assert (Served : Forall served args) by (apply Parts; revert All; apply Forall_impl; auto).
  clearbody args.
  assert (Strict : forall k' l place, Forall served l -> length l = arity k' ->
    k' = k \/ (exists n n', k = Counting n /\ k' = Counting n') ->
    served (strict_node k' (eqb e side) m l (a side) place)).
  { intros k' [|g l] place Sl Len Same; [apply C|]. apply Forall_cons; [|now apply Forall_flat_map].
    intros once. unfold has_tester, is_general, is_point, from_zero. cbn [fst operation span kind].
    destruct f; try discriminate; injection Head as <- <- <-; destruct Allowed as [->%Qle_bool_iff Ok];
      destruct Same as [->|(? & ? & [=] & ->)]; cbn [arity length andb] in *; trivial;
      try (rewrite <- Len; now apply aboveb_iff in Ok);
      (destruct Ok as [->%aboveb_iff|Wide]; [now rewrite andb_false_r, orb_true_r|]);
      (destruct (upper _) as [u|]; [|now rewrite andb_false_r, orb_true_r]);
      now rewrite negb_andb, (proj2 (Qle_bool_false _ _) (Wide u eq_refl)), !orb_true_r. }
  assert (Later := fun place => Strict k args place Served L (or_introl eq_refl)).
  assert (Second : served (nth 1 args (Constant false))) by (destruct Served as [|? ? ? []]; cbn; auto).
  unfold temporal_node, with_now. destruct Served; [auto|].
  destruct (strict m), k, (containsb (within m) 0);
    repeat lazymatch goal with
           | |- served (Junction _ _) => apply J
           | |- Forall served [] => apply Forall_nil
           | |- Forall served _ => apply Forall_cons
           end; trivial; apply Strict; eauto.
Qed.
