(** * The sequentialisers ([reference/src/testers/sequentialiser.rs])

    Number the obligations 0, 1, 2, ... and give the obligation [g] to the component [g mod n]. If
    those that are pending always lie within [n] of each other, and come and go in order, then the
    sequentialisers have a run. They only restrict, so soundness needs next to nothing of them. *)

From Mitppl Require Export Reference.Pnueli.

Section Tables.
  Variable n : nat.

  Notation p c := (Var (Into c)).
  Notation q c := (Var (Out c)).

  (** [A_in]. The locations [c] and [n + c] are the paper's [h] and [e]. *)
  Definition inward : table := {| starts := [n + (n - 1)]; ends := seq 0 (n + n); rows :=
    for_each (seq 0 n) (fun c => let next := S c mod n in
    [ Row c       (only Into n c & !q c)       [] [] c;
      Row c       (null Into n & q c)          [] [] (n + c);
      Row c       (null Into n & !q c)         [] [] c;
      Row c       (only Into n next)           [] [] next;
      Row (n + c) (null Into n & q c)          [] [] (n + c);
      Row (n + c) (null Into n & null Out n)   [] [] (n + c);
      Row (n + c) (only Into n next & !q next) [] [] next ]) |}.

  (** [A_out]. The locations [c] and [n + c] are the paper's [t] and [f]. *)
  Definition outward : table := {| starts := [0]; ends := seq 0 (n + n); rows :=
    for_each (seq 0 n) (fun c => let before := (c + n - 1) mod n in let next := S c mod n in
    [ Row c       (only Out n c)               [] [] next;
      Row (n + c) (only Out n c & null Into n) [] [] next;
      Row (n + c) (only Out n c & p before)    [] [] next;
      Row (n + c) (only Out n c & p c)         [] [] (n + next) ] ++
    for_each [only Out n c; null Out n] (fun out =>
    [ Row c       (out & !p before)   [] [] c;
      Row c       (out & p before)    [] [] (n + c);
      Row (n + c) (out & null Into n) [] [] (n + c);
      Row (n + c) (out & p before)    [] [] (n + c) ])) |}.

  (** What takes the place of [A_out] for blocks: an edge drops the [k] oldest. *)
  Definition expiry (needs : label signal) (witnesses : nat) : table :=
    {| starts := [0]; ends := seq 0 n; rows :=
    for_each (seq 0 n) (fun c => for_each (seq 0 (S n)) (fun k =>
      let dropped := exactly Out n (fun j => (j + n - c) mod n <? k) in
      let oldest := (c + k) mod n in
    [ Row c (dropped & !needs & null Witness witnesses)       [] [] oldest;
      Row c (dropped & needs & only Witness witnesses oldest) [] [] oldest ])) |}.
End Tables.

(** What the scene of a general interval has, if there are [n] components for it. *)
Record wide (E : scene) (n : nat) : Prop := {
  three_components : 3 <= n;
  lo_later : forall x i, lo E x i = true -> x < i;
  near_hi : forall z x i, near E x i = true -> lo E z x = false -> hi E z i = true;
  near_lo : forall y i z, near E y i = true -> hi E y z = false -> lo E i z = true;
  spaced_lo : forall f, (forall j, j < n - 2 -> near E (f j) (f (S j)) = false) ->
    lo E (f 0) (f (n - 2)) = true;
  spaced_hi : forall f, (forall j, j < n - 1 -> near E (f j) (f (S j)) = false) ->
    hi E (f 0) (f (n - 1)) = false }.

Lemma near_in_time E n x i : wide E n -> near E x i = true -> hi E x i = true.
Proof.
  intros W N. apply (near_hi E n W _ x); [assumption|]. apply not_true_is_false.
  intros ?%(lo_later E n W). lia.
Qed.

(** How many of [0], ..., [m - 1] have [P], if those come first. *)
Fixpoint count (P : nat -> bool) (m : nat) : nat :=
  match m with 0 => 0 | S m => if P m then S m else count P m end.

Lemma count_le P m : count P m <= m.
Proof. induction m; cbn; [|destruct (P m)]; lia. Qed.

Lemma count_iff P m : (forall g h, g <= h < m -> P h = true -> P g = true) ->
  forall g, g < m -> g < count P m <-> P g = true.
Proof.
  induction m as [|m IH]; intros Down g Hg; [lia|]. cbn. destruct (P m) eqn:Pm.
  - split; [intros _; apply (Down g m); [lia|assumption]|trivial].
  - destruct (Nat.eq_dec g m) as [->|]; [pose proof (count_le P m); rewrite Pm; lia|].
    apply IH; [|lia]. intros. apply (Down g0 h); [lia|assumption].
Qed.

Section Slots.
  Variable n : nat.
  Hypothesis Hn : 0 < n.

  Lemma slot_lt g : g mod n < n.
  Proof. apply Nat.mod_upper_bound. lia. Qed.

  Lemma slot_round g : (g + n) mod n = g mod n.
  Proof. rewrite <- (Nat.mul_1_l n) at 1. apply Nat.mod_add. lia. Qed.

  Lemma slot_add g k : (g mod n + k) mod n = (g + k) mod n.
  Proof. apply Nat.add_mod_idemp_l. lia. Qed.

  Lemma slot_next g : S (g mod n) mod n = S g mod n.
  Proof. rewrite <- Nat.add_1_r, slot_add. f_equal. lia. Qed.

  Lemma slot_offset h g : h <= g < h + n -> (g mod n + n - h mod n) mod n = g - h.
  Proof.
    intros H. pose proof (slot_lt h).
    replace (g mod n + n - h mod n) with (g mod n + (n - h mod n)) by lia.
    rewrite slot_add. symmetry. apply (Nat.mod_unique _ _ (S (h / n))); [lia|].
    pose proof (Nat.div_mod h n). lia.
  Qed.

  Lemma slot_eqb h g g' : h <= g < h + n -> h <= g' < h + n -> (g mod n =? g' mod n) = (g =? g').
  Proof.
    intros H H'. apply eq_iff_eq_true. rewrite !Nat.eqb_eq. split; [intros Eq|now intros ->].
    pose proof (slot_offset h g H) as O. rewrite Eq, slot_offset in O; lia.
  Qed.

  (** The component of the newest of [t] obligations. *)
  Definition newest (t : nat) : nat := (t + (n - 1)) mod n.

  Lemma newest_S g : newest (S g) = g mod n.
  Proof. unfold newest. rewrite <- (slot_round g). f_equal. lia. Qed.

  Lemma newest_eqb h g t : h <= g < h + n -> h < t <= h + n -> (g mod n =? newest t) = (S g =? t).
  Proof. intros. destruct t; [lia|]. rewrite newest_S. apply (slot_eqb h g t); lia. Qed.
End Slots.

Arguments Nat.modulo : simpl never.

(** Shows a letter from what is known of each signal. *)
Ltac letter_holds :=
  known; repeat (apply andb_true_iff; split); try apply reads_exactly; auto.

Section Runs.
  Variables (E : scene) (sigma : letters) (n : nat).
  Hypothesis Hn : 0 < n.

  (** Before the event [i], [t i] obligations have begun and [h i] have ended. [p] says when the
      newest takes an event. *)
  Variables (h t : nat -> nat) (p : nat -> bool).
  Hypothesis H0 : h 0 = 0.
  Hypothesis T0 : t 0 = 0.
  Hypothesis Ins : forall i c, sigma i (Into c) = p i && (c =? newest n (t (S i))).

  (** [View i g] describes the component of [g], which is idle if [g] has not begun. *)
  Lemma components_run (component : nat -> table) (View : nat -> nat -> nat -> nat -> nat -> Prop) :
    (forall c, In 0 (starts (component c))) -> (forall g, View 0 g 0 0 0) ->
    (forall i, i < len E -> h i <= h (S i) <= h i + n) ->
    (forall i g s x y, i < len E -> h i <= g < h i + n -> View i g s x y ->
       some_move E sigma (rows (component (g mod n))) i s x y
         (View (S i) (if g <? h (S i) then g + n else g))) ->
    (forall c g s x y, h (len E) <= g -> View (len E) g s x y -> In s (ends (component c))) ->
    Forall (runs E sigma) (map component (seq 0 n)).
  Proof.
    intros Starts V0 Grows Step Ends. apply Forall_components. intros c Hc.
    apply (keeping _ _ _ (fun i s x y => exists g, g mod n =
      c /\ h i <= g < h i + n /\ View i g s x y) 0).
    - apply Starts.
    - exists c. rewrite Nat.mod_small by assumption. repeat split; auto; lia.
    - intros i s x y Hi _ _ (g & <- & Hg & V). eapply some_move_weaken; [now apply Step|].
      intros s' x' y' V'. specialize (Grows i Hi). eexists. split; [|split; [|exact V']];
        destruct (Nat.ltb_spec g (h (S i))); auto using slot_round; lia.
    - intros s x y (g & _ & [? _] & V). eauto.
  Qed.

  Lemma ring_dispatcher l : (forall i, reads (sigma i) l = p i) -> runs E sigma (dispatcher l n).
  Proof.
    intros L. apply dispatcher_complete. intros i _. exists (newest n (t (S i))).
    split; [now apply slot_lt|]. intros. now rewrite L.
  Qed.

  (** [shut i]: the newest obligation has begun to discharge, and takes no more events. *)
  Lemma inward_runs (shut : nat -> bool) : shut 0 = true ->
    (forall i, i < len E -> let q := sigma i (Out (newest n (t (S i)))) in
       if p i then shut (S i) = false /\ q = false /\
                   (t (S i) = S (t i) \/ t (S i) = t i /\ shut i = false)
       else t (S i) = t i /\ shut (S i) = shut i || q /\
            (shut i = true -> q = false -> forall c, c < n -> sigma i (Out c) = false)) ->
    runs E sigma (inward n).
  Proof.
    intros S0 Step.
    assert (Lt : forall g, newest n g < n) by (intros; now apply slot_lt).
    apply (keeping _ _ _ (fun i s _ _ => s = (if shut i then n else 0) + newest n (t i)) (n + (n - 1))).
    - now left.
    - rewrite S0, T0. unfold newest. rewrite Nat.mod_small; lia.
    - intros i s x y Hi _ _ ->. specialize (Step i Hi). specialize (Ins i). specialize (Lt (t i)).
      assert (Next : newest n (S (t i)) = S (newest n (t i)) mod n) by (symmetry; now apply slot_next).
      unfold inward. cbv zeta in *. destruct (p i); cbn [andb] in Ins.
      + destruct Step as (-> & Q & [T|[T Sh]]); rewrite T, ?Next in *; destruct (shut i); try easy;
          find_row (newest n (t i)) letter_holds.
      + destruct Step as (T & -> & Quiet). rewrite T in *.
        destruct (shut i), (sigma i (Out (newest n (t i)))) eqn:Q;
          find_row (newest n (t i)) letter_holds.
    - intros s _ _ ->. apply in_seq. specialize (Lt (t (len E))). destruct (shut (len E)); lia.
  Qed.

  (** [q] says when the oldest obligation discharges. *)
  Lemma outward_runs (q : nat -> bool) :
    (forall i c, sigma i (Out c) = q i && (c =? h i mod n)) ->
    (forall i, i < len E -> t (S i) <= h i + n /\ (p i = true -> h i < t (S i)) /\
       (h (S i) = h i \/ h (S i) = S (h i) /\ q i = true) /\
       (t (S i) = t i \/ t (S i) = S (t i) /\ p i = true)) ->
    runs E sigma (outward n).
  Proof.
    intros Outs Step.
    apply (keeping _ _ _ (fun i s _ _ => s = (if t i =? h i + n then n else 0) + h i mod n) 0).
    - now left.
    - rewrite H0, T0, Nat.mod_0_l by lia. destruct (Nat.eqb_spec 0 (0 + n)); lia.
    - intros i s x y Hi _ _ ->. destruct (Step i Hi) as (Room & Live & Hh & Ht). clear Step.
      specialize (Ins i). specialize (Outs i). pose proof (slot_lt n Hn (h i)).
      assert (Before : sigma i (Into ((h i mod n + n - 1) mod n)) = p i && (t (S i) =? h i + n)).
      { rewrite Ins. destruct (p i); [cbn [andb]|reflexivity].
        rewrite <- Nat.add_sub_assoc, slot_add, (newest_eqb n Hn (h i)) by (intuition lia).
        apply eq_iff_eq_true. rewrite !Nat.eqb_eq. lia. }
      unfold outward. cbv zeta.
      destruct (Nat.eqb_spec (t (S i)) (h i + n)), (Nat.eqb_spec (t i) (h i + n)),
        (Nat.eqb_spec (t (S i)) (h (S i) + n)), (p i), (q i), Hh as [Hh|[Hh ?]]; try lia;
        rewrite Hh, <- ?(slot_next n Hn (h i)); cbn [andb] in *; find_row (h i mod n) letter_holds.
    - intros s _ _ ->. apply in_seq. pose proof (slot_lt n Hn (h (len E))).
      destruct (t (len E) =? _); lia.
  Qed.

  Lemma expiry_runs needs witnesses :
    (forall i, i < len E -> h i <= h (S i) <= h i + n) ->
    (forall i c, sigma i (Out c) = ((c + n - h i mod n) mod n <? h (S i) - h i)) ->
    (forall i c, sigma i (Witness c) = reads (sigma i) needs && (c =? h (S i) mod n)) ->
    runs E sigma (expiry n needs witnesses).
  Proof.
    intros Grows Outs Witnesses. apply (keeping _ _ _ (fun i s _ _ => s = h i mod n) 0).
    - now left.
    - now rewrite H0, Nat.mod_0_l by lia.
    - intros i s x y Hi _ _ ->. specialize (Grows i Hi). specialize (Witnesses i).
      pose proof (slot_lt n Hn (h i)). apply (Exists_for_each _ _ _ (h i mod n)); [apply in_seq; lia|].
      apply (Exists_for_each _ _ _ (h (S i) - h i)); [apply in_seq; lia|]. cbv zeta.
      rewrite slot_add by assumption. replace (h i + (h (S i) - h i)) with (h (S i)) by lia.
      destruct (reads (sigma i) needs) eqn:?; cbn [andb] in Witnesses; find_row 0 letter_holds.
    - intros s _ _ ->. apply in_seq. pose proof (slot_lt n Hn (h (len E))). lia.
  Qed.
End Runs.

Lemma expiry_sound E sigma n needs : 0 < n -> runs E sigma (expiry n needs n) ->
  forall i, i < len E -> reads (sigma i) needs = true -> exists c, c < n /\ sigma i (Witness c) = true.
Proof.
  intros Hn R. refine (remembering E sigma _ (fun _ _ _ _ => True) _ R _ _); [trivial|].
  intros i x y _ _ _. unfold expiry. cbv zeta.
  each_row; intros En _; truths; (split; [trivial|]); [congruence|intros _].
  exists ((a + a0) mod n). pose proof (slot_lt n Hn (a + a0)). split; [assumption|].
  erewrite (proj1 (reads_exactly _ Witness _ _)) by eassumption. apply Nat.eqb_refl.
Qed.
