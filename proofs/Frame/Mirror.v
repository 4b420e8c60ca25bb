(** * The past is the future of the mirror image

    [mirror w] has the events of [w] in reverse order, with the same gaps. Whatever is proved of
    future operators on all words then holds of past ones. *)

From Mitppl Require Export Frame.Operators.

(** The position that [i] has in the mirror image. *)
Definition image {V} (w : word V) (i : nat) : nat := size w - S i.

Definition mirror {V} (w : word V) : word V :=
  {| size := size w; time i := (- time w (image w i))%Q; letter i := letter w (image w i) |}.

Definition opposite (d : direction) : direction := match d with Future => Past | Past => Future end.

Definition turn_modality (m : modality) : modality :=
  {| towards := opposite (towards m); within := within m; strict := strict m |}.

(** The formula with future and past exchanged. *)
Fixpoint turn_formula (f : formula) : formula :=
  match f with
  | Const _ | Atom _ => f
  | Not a => Not (turn_formula a)
  | And all => And (map turn_formula all)
  | Or any => Or (map turn_formula any)
  | Implies a b => Implies (turn_formula a) (turn_formula b)
  | Iff a b => Iff (turn_formula a) (turn_formula b)
  | Eventually m a => Eventually (turn_modality m) (turn_formula a)
  | Always m a => Always (turn_modality m) (turn_formula a)
  | Next m a => Next (turn_modality m) (turn_formula a)
  | Until m a b => Until (turn_modality m) (turn_formula a) (turn_formula b)
  | Release m a b => Release (turn_modality m) (turn_formula a) (turn_formula b)
  | Pnueli m args => Pnueli (turn_modality m) (map turn_formula args)
  | DualPnueli m args => DualPnueli (turn_modality m) (map turn_formula args)
  end.

Lemma contains_eq I d e : (d == e)%Q -> contains I d <-> contains I e.
Proof.
  unfold contains, above, below. intros E.
  destruct (closed (lower I)), (upper I) as [u|]; try destruct (closed u); now rewrite E.
Qed.

Section Mirror.
  Context {V : Type} (w : word V).

  Lemma image_image i : i < size w -> image w (image w i) = i.
  Proof. unfold image. lia. Qed.

  Lemma image_onto j : j < size w -> exists i, i < size w /\ j = image w i.
  Proof. exists (image w j). unfold image. lia. Qed.

  Lemma mirror_timed : timed w -> timed (mirror w).
  Proof.
    intros [N M]. split; [assumption|]. cbn. intros i j H.
    apply Qopp_le_compat, M. unfold image. lia.
  Qed.

  (** [a'] is the mirror image of the set [a]. *)
  Definition mirrors (a' a : nat -> Prop) : Prop := forall i, i < size w -> a' (image w i) <-> a i.

  Lemma mirrors_non a' a : mirrors a' a -> mirrors (non a') (non a).
  Proof. intros H i Hi. apply not_iff_compat. auto. Qed.

  Lemma mirrors_constant P : mirrors (fun _ => P) (fun _ => P).
  Proof. now intro. Qed.

  Lemma beyond_mirror d i j : i < size w -> j < size w ->
    beyond (mirror w) (opposite d) (image w i) (image w j) <-> beyond w d i j.
  Proof. destruct d; unfold image; cbn; lia. Qed.

  Lemma witness_mirror d I i from P' P : i < size w -> from < size w -> mirrors P' P ->
    (exists j, beyond (mirror w) (opposite d) (image w from) j /\
               contains I (distance (mirror w) (opposite d) (image w i) j) /\ P' j) <->
    (exists j, beyond w d from j /\ contains I (distance w d i j) /\ P j).
  Proof.
    intros Hi Hf HP.
    assert (D : forall j, j < size w ->
      contains I (distance (mirror w) (opposite d) (image w i) (image w j)) <->
      contains I (distance w d i j)).
    { intros j Hj. apply contains_eq. destruct d; cbn; rewrite !image_image by assumption; lra. }
    split; intros (j & B & H); destruct (beyond_inside _ _ _ _ B) as [_ Hj].
    - destruct (image_onto j Hj) as (k & Hk & ->). exists k.
      now rewrite <- beyond_mirror, <- D, <- (HP k).
    - exists (image w j). now rewrite beyond_mirror, D, (HP j).
  Qed.

  Lemma strict_until_mirror d I a' a b' b : mirrors a' a -> mirrors b' b ->
    mirrors (strict_until (mirror w) (opposite d) I a' b') (strict_until w d I a b).
  Proof.
    intros Ha Hb i Hi. apply witness_mirror; auto. intros j Hj. rewrite (Hb j Hj).
    apply and_iff_compat_l. split; intros H k B; destruct (beyond_inside _ _ _ _ B) as [_ Hk].
    - intros. apply Ha, H; now rewrite ?beyond_mirror.
    - destruct (image_onto k Hk) as (n & Hn & ->). revert B.
      rewrite !beyond_mirror, (Ha n); auto.
  Qed.

  Lemma in_order_mirror d I args' args i : i < size w -> Forall2 mirrors args' args ->
    mirrors (in_order (mirror w) (opposite d) I args' (image w i)) (in_order w d I args i).
  Proof.
    intros Hi. induction 1 as [|a' a l' l Ha _ IH]; intros from Hf; [reflexivity|].
    apply witness_mirror; auto. intros j Hj. now rewrite (Ha j Hj), <- (IH j Hj).
  Qed.

  Lemma until_mirror m a' a b' b : mirrors a' a -> mirrors b' b ->
    mirrors (until (mirror w) (turn_modality m) a' b') (until w m a b).
  Proof.
    intros Ha Hb i Hi. unfold until. cbn [turn_modality strict towards within].
    destruct (strict m);
      now rewrite (strict_until_mirror _ _ _ _ _ _ Ha Hb i Hi), ?(Ha i Hi), ?(Hb i Hi).
  Qed.

  Lemma pnueli_mirror m args' args : Forall2 mirrors args' args ->
    mirrors (pnueli (mirror w) (turn_modality m) args') (pnueli w m args).
  Proof.
    intros H i Hi. pose proof (in_order_mirror (towards m) (within m) _ _ i Hi H i Hi) as All.
    unfold pnueli. cbn [turn_modality strict towards within].
    destruct (strict m), H as [|a' a l' l Ha H]; try assumption.
    now rewrite All, (Ha i Hi), (in_order_mirror _ _ _ _ i Hi H i Hi).
  Qed.
End Mirror.

Theorem sat_mirror w f : mirrors w (sat (mirror w) (turn_formula f)) (sat w f).
Proof.
  induction f as [f IH] using formula_induction.
  destruct f; cbn [arguments] in IH; split_arguments; cbn [turn_formula sat]; rewrite ?map_map;
    auto 6 using mirrors_non, mirrors_constant, until_mirror, pnueli_mirror, Forall2_maps.
  - intros i Hi. cbn. now rewrite image_image.
  - intros i Hi. induction IH as [|a l A _ IH]; cbn [map]; [split; auto|].
    now rewrite !Forall_cons_iff, IH, (A i Hi).
  - intros i Hi. induction IH as [|a l A _ IH]; cbn [map]; [now rewrite !Exists_nil|].
    now rewrite !Exists_cons, IH, (A i Hi).
  - intros i Hi. now rewrite (H i Hi), (H0 i Hi).
  - intros i Hi. now rewrite (H i Hi), (H0 i Hi).
  - apply mirrors_non, pnueli_mirror, Forall2_maps. revert IH. apply Forall_impl.
    auto using mirrors_non.
Qed.
