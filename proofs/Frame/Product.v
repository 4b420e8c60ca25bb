(** * The synchronous product accepts the intersection

    The clocks of the two factors are kept apart: [x] becomes [2x] on the left and [2x + 1] on the
    right. *)

From Mitppl Require Export Frame.Runs.

Definition side (right : bool) (x : nat) : nat := Nat.b2n right + 2 * x.

Definition move_constraint s c :=
  match c with Above x l => Above (side s x) l | Below x u => Below (side s x) u end.

Definition move_update s u :=
  match u with Reset x => Reset (side s x) | Copy x y => Copy (side s x) (side s y) end.

Lemma side_eqb s t x y : (side s x =? side t y) = eqb s t && (x =? y).
Proof.
  apply eq_iff_eq_true. rewrite andb_true_iff, !Nat.eqb_eq. unfold side.
  destruct s, t; cbn [Nat.b2n eqb]; lia.
Qed.

Lemma meets_moved now s zero part g : (forall x, zero (side s x) = part x) ->
  Forall (meets now zero) (map (move_constraint s) g) <-> Forall (meets now part) g.
Proof.
  intros H. rewrite Forall_map. split; apply Forall_impl; intros []; cbn; now rewrite H.
Qed.

Lemma apply_moved now s t us : forall zero part, (forall x, zero (side t x) = part x) ->
  forall x, fold_left (apply now) (map (move_update s) us) zero (side t x) =
            if eqb t s then fold_left (apply now) us part x else part x.
Proof.
  induction us as [|u us IH]; intros zero part H x; cbn [map fold_left].
  - rewrite H. now destruct (eqb t s).
  - rewrite (IH _ (if eqb t s then apply now part u else part)); [now destruct (eqb t s)|].
    intros y. destruct u; cbn [move_update apply]; rewrite side_eqb;
      destruct (eqb_spec t s); subst; cbn [andb]; now rewrite ?H.
Qed.

Section Product.
  Context {V L1 L2 L : Type} (pair : L1 -> L2 -> L).

  Definition product_edge (e : edge V L1) (f : edge V L2) : edge V L :=
    Edge (pair (source e) (source f)) (Conj (event e) (event f))
      (map (move_constraint false) (guard e) ++ map (move_constraint true) (guard f))
      (map (move_update false) (updates e) ++ map (move_update true) (updates f))
      (pair (target e) (target f)).

  Definition pairs {X Y Z} (f : X -> Y -> Z) xs ys := flat_map (fun x => map (f x) ys) xs.

  Lemma in_pairs {X Y Z} (f : X -> Y -> Z) xs ys z :
    In z (pairs f xs ys) <-> exists x y, z = f x y /\ In x xs /\ In y ys.
  Proof.
    unfold pairs. rewrite in_flat_map. setoid_rewrite in_map_iff. firstorder (subst; eauto).
  Qed.

  (** [pair] names the locations of the product. *)
  Definition product_with (A : automaton V L1) (B : automaton V L2) : automaton V L :=
    {| initial := pairs pair (initial A) (initial B);
       edges := pairs product_edge (edges A) (edges B);
       final := pairs pair (final A) (final B) |}.

  Lemma product_updates now e f zero (part : bool -> valuation) :
    (forall s x, zero (side s x) = part s x) ->
    forall s x, fold_left (apply now) (updates (product_edge e f)) zero (side s x) =
                fold_left (apply now) (if s then updates f else updates e) (part s) x.
  Proof.
    intros H s x. cbn [updates product_edge]. rewrite fold_left_app.
    erewrite apply_moved by (intros; apply apply_moved, H). now destruct s.
  Qed.

  Lemma product_complete A B w : accepts A w -> accepts B w -> accepts (product_with A B) w.
  Proof.
    intros (r & Ri & Rz & Rs & Rf) (q & Qi & Qz & Qs & Qf).
    apply accepts_by_invariant with (P := fun i l zero => l = pair (fst (r i)) (fst (q i)) /\
      forall s x, zero (side s x) = (if s then snd (q i) else snd (r i)) x).
    - eexists. repeat split; [apply in_pairs; eauto|]. now intros [].
    - intros i l zero Hi [-> Z].
      destruct (Rs i Hi) as (e & ? & Se & Te & ? & ? & ?), (Qs i Hi) as (f & ? & Sf & Tf & ? & ? & ?).
      exists (product_edge e f). repeat split; try (cbn; congruence).
      + apply in_pairs; eauto.
      + now apply andb_true_iff.
      + apply Forall_app. split; (eapply meets_moved; [apply Z|assumption]).
      + intros s x. rewrite (product_updates _ _ _ _ _ Z). now destruct s.
    - intros l zero [-> _]. apply in_pairs; eauto.
  Qed.

  Lemma product_sound A B w : (forall a b c d, pair a b = pair c d -> a = c /\ b = d) ->
    accepts (product_with A B) w -> accepts A w /\ accepts B w.
  Proof.
    intros Inj (r & Ri & Rz & Rs & Rf).
    apply in_pairs in Ri as (a0 & b0 & E0 & ? & ?). apply in_pairs in Rf as (an & bn & En & ? & ?).
    set (part i s x := snd (r i) (side s x)).
    destruct (finite_path (fun i l => fst (r i) = pair (fst l) (snd l))
      (fun i l l' =>
         step A (letter w i) (time w i) (fst l, part i false) (fst l', part (S i) false) /\
         step B (letter w i) (time w i) (snd l, part i true) (snd l', part (S i) true))
      (size w) (a0, b0)) as (p & Z & Steps & Locs); [assumption| |].
    - intros i l Hi El. destruct (Rs i Hi) as (ef & Hin & Src & Tgt & Ev & G & U).
      apply in_pairs in Hin as (e & f & -> & ? & ?). rewrite El in Src.
      apply Inj in Src as []. apply andb_true_iff in Ev as []. apply Forall_app in G as [G1 G2].
      rewrite (meets_moved _ _ _ (part i false)) in G1 by reflexivity.
      rewrite (meets_moved _ _ _ (part i true)) in G2 by reflexivity.
      exists (target e, target f). split; [|now rewrite <- Tgt].
      split; [exists e|exists f]; repeat split; auto; intros x; unfold part at 1; cbn [snd];
        rewrite U; now rewrite (product_updates _ _ _ _ (part i)).
    - rewrite Locs in En by lia. apply Inj in En as [<- <-].
      split; [exists (fun i => (fst (p i), part i false))|exists (fun i => (snd (p i), part i true))];
        rewrite Z; repeat split; auto; try (intros x; apply Rz); apply Steps.
  Qed.
End Product.

Definition product {V L1 L2} : automaton V L1 -> automaton V L2 -> automaton V (L1 * L2) :=
  product_with pair.

Theorem product_iff {V L1 L2} (A : automaton V L1) (B : automaton V L2) w :
  accepts (product A B) w <-> accepts A w /\ accepts B w.
Proof.
  split; [apply product_sound; now inversion 1|intros []; now apply product_complete].
Qed.

Definition universal {V L} (s : L) : automaton V L :=
  {| initial := [s]; edges := [Edge s Top [] [] s]; final := [s] |}.

Definition product_all {V L} (As : list (automaton V L)) : automaton V (list L) :=
  fold_right (product_with cons) (universal []) As.

Theorem product_all_iff {V L} (As : list (automaton V L)) w :
  accepts (product_all As) w <-> Forall (fun A => accepts A w) As.
Proof.
  induction As as [|A As IH].
  - split; [constructor|intros _]. exists (fun _ => ([], fun _ => time w 0)).
    repeat split; cbn; auto. intros. eexists. split; [now left|]. cbn. auto 6.
  - rewrite Forall_cons_iff, <- IH.
    split; [apply product_sound; now inversion 1|intros []; now apply product_complete].
Qed.
