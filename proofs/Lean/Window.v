(** * The three tests against an interval, and the room that a queue needs

    This is [src/testers/window.rs]. The proofs of the testers use only the lemmas below, so they
    never look at a bracket. *)

From Coq Require Export Qround.
From Mitppl Require Export Lean.Steps.

(** The lower end, unless it excludes nothing. *)
Definition lower_end (I : interval) : option bound :=
  if aboveb (lower I) 0 then None else Some (lower I).

Definition lo (I : interval) : option check := option_map AtLeast (lower_end I).
Definition hi (I : interval) : option check := option_map AtMost (upper I).

(** No copy of the interval fits strictly between two events that are so near. *)
Definition near (I : interval) : option check :=
  match lower_end I, upper I with
  | Some l, Some u => Some (AtMost {| value := value u - value l; closed := closed l || closed u |})
  | _, _ => None
  end.

Definition two_sided (I : interval) : bool := is_some (lower_end I) && is_some (upper I).

(** The ceiling of [u / (u - l)]. *)
Definition capacity (I : interval) : nat :=
  match lower_end I, upper I with
  | Some l, Some u => Z.to_nat (Qceiling (value u / (value u - value l)))
  | _, _ => 1
  end.

(** The interval is not a single point above 0 (nor empty). *)
Definition wide (I : interval) : bool :=
  match lower_end I, upper I with Some l, Some u => negb (Qle_bool (value u) (value l)) | _, _ =>
    true end.

Fixpoint pairwise {A} (R : A -> A -> Prop) (l : list A) : Prop :=
  match l with [] => True | a :: rest => Forall (R a) rest /\ pairwise R rest end.

Lemma pairwise_impl {A} (R S : A -> A -> Prop) l :
  (forall a b, R a b -> S a b) -> pairwise R l -> pairwise S l.
Proof.
  intros H. induction l as [|a l IH]; [easy|]. intros [?%(Forall_impl _ (H a)) ?]. cbn. auto.
Qed.

Lemma Forall_snoc {A} (P : A -> Prop) l a : Forall P (l ++ [a]) <-> Forall P l /\ P a.
Proof. rewrite Forall_app, Forall_cons_iff. intuition. Qed.

Lemma Exists_snoc {A} (P : A -> Prop) l a : Exists P (l ++ [a]) <-> Exists P l \/ P a.
Proof. rewrite Exists_app, Exists_cons, Exists_nil. tauto. Qed.

Lemma pairwise_snoc {A} (R : A -> A -> Prop) l b :
  pairwise R (l ++ [b]) <-> pairwise R l /\ Forall (fun a => R a b) l.
Proof. induction l; cbn; rewrite ?Forall_snoc, ?Forall_cons_iff; intuition. Qed.

Section Window.
  Variable I : interval.

  Local Ltac ends :=
    unfold lo, hi, near, wide, capacity, lower_end in *;
    destruct (aboveb (lower I) 0) eqn:Zero;
    [apply aboveb_iff in Zero|rewrite <- not_true_iff_false, aboveb_iff in Zero];
    destruct (upper I) as [u|] eqn:Upper; cbn [ok option_map] in *; auto; try tauto.

  Lemma contains_lo_hi d : (0 <= d)%Q -> contains I d <-> ok (lo I) d /\ ok (hi I) d.
  Proof. intros H. unfold contains. ends; split; intros; brackets. Qed.

  Lemma lo_later d e : ok (lo I) d -> (d <= e)%Q -> ok (lo I) e.
  Proof. intros. ends; brackets. Qed.

  Lemma hi_sooner d e : ok (hi I) d -> (e <= d)%Q -> ok (hi I) e.
  Proof. intros. ends; brackets. Qed.

  Lemma near_sooner d e : ok (near I) d -> (e <= d)%Q -> ok (near I) e.
  Proof. intros. ends; brackets. Qed.

  (** Of two near events, it cannot be that one is too young and the other too old. *)
  Lemma near_bridges gap d e : ok (near I) gap -> (e <= d + gap)%Q -> ok (lo I) d \/ ok (hi I) e.
  Proof. intros. ends. brackets. Qed.

  Lemma one_sided_near d : two_sided I = false -> ok (near I) d.
  Proof. unfold two_sided. intros. ends. discriminate. Qed.

  Lemma one_sided_capacity : two_sided I = false -> capacity I = 1.
  Proof. unfold two_sided. intros. ends. discriminate. Qed.

  Hypothesis Wide : wide I = true.

  Lemma far_positive d : ~ ok (near I) d -> (0 < d)%Q.
  Proof. intros. ends. apply Qle_bool_false in Wide. brackets. Qed.

  Lemma below_ceiling (n : nat) u d :
    (0 < d -> inject_Z (Z.of_nat n) * d < u -> (n < Z.to_nat (Qceiling (u / d)))%nat)%Q.
  Proof.
    intros Hd H%Qlt_shift_div_l; [|assumption]. pose proof (Qle_ceiling (u / d)).
    enough (Z.of_nat n < Qceiling (u / d))%Z by lia. rewrite Zlt_Qlt. lra.
  Qed.

  (** Times that are pairwise not near, and not near [last], are fewer than the capacity if the
      first is no further from [last] than the upper end. *)
  Lemma room {A} (key : A -> Q) last a q :
    pairwise (fun a b => ~ ok (near I) (key b - key a)) (a :: q) ->
    Forall (fun a => ~ ok (near I) (last - key a)) (a :: q) ->
    ok (hi I) (last - key a) -> length (a :: q) < capacity I.
  Proof.
    intros Apart Far Hi. pose proof (Forall_inv Far) as First. cbn beta in First. ends. clear First.
    apply Qle_bool_false in Wide. apply below_ceiling; [lra|].
    enough (~ below {| value := inject_Z (Z.of_nat (length (a :: q))) * (value u - value (lower I));
                       closed := closed (lower I) || closed u |} (last - key a))
      by (clear Apart Far; brackets).
    clear Hi. revert a Apart Far. induction q as [|b q IH]; intros a [Apart Rest] Far;
      apply Forall_cons_iff in Far as [First Far].
    - change (inject_Z _) with 1%Q. clear Apart Far Rest. intro. brackets.
    - specialize (IH b Rest Far). apply Forall_inv in Apart. clear Far Rest.
      change (length (a :: ?l)) with (S (length l)).
      rewrite Nat2Z.inj_succ. unfold Z.succ.
      pose proof (inject_Z_plus (Z.of_nat (length (b :: q))) 1) as ->.
      change (inject_Z 1) with 1%Q. intro. brackets.
  Qed.

  Lemma capacity_positive : 0 < capacity I.
  Proof.
    ends. apply Qle_bool_false in Wide. apply below_ceiling; [lra|].
    change (inject_Z _) with 0%Q. brackets.
  Qed.
End Window.

(** Proves a test from the same test on another duration, given the order of the events. *)
Ltac by_order H :=
  first [apply (lo_later _ _ _ H)|apply (hi_sooner _ _ _ H)|apply (near_sooner _ _ _ H)];
  unfold age; lra.

Section Ages.
  Context {V : Type} (w : word V) (I : interval).
  Hypothesis Hw : timed w.

  Lemma contains_age i j : j <= i < size w ->
    contains I (age w i j) <-> ok (lo I) (age w i j) /\ ok (hi I) (age w i j).
  Proof. intros. apply contains_lo_hi. ordered Hw j i. unfold age. lra. Qed.

  (** [i] and [j] move apart to [i'] and [j'], or together. *)
  Lemma lo_age i j i' j' : ok (lo I) (age w i j) -> i <= i' < size w -> j' <= j < size w ->
    ok (lo I) (age w i' j').
  Proof. intros H ? ?. ordered Hw i i'. ordered Hw j' j. by_order H. Qed.

  Lemma hi_age i j i' j' : ok (hi I) (age w i j) -> i' <= i < size w -> j <= j' < size w ->
    ok (hi I) (age w i' j').
  Proof. intros H ? ?. ordered Hw i' i. ordered Hw j j'. by_order H. Qed.

  Lemma near_age i j i' j' : ok (near I) (age w i j) -> i' <= i < size w -> j <= j' < size w ->
    ok (near I) (age w i' j').
  Proof. intros H ? ?. ordered Hw i' i. ordered Hw j j'. by_order H. Qed.

  (** [a] holds strictly between [j] and [i]. *)
  Definition throughout (a : nat -> bool) (j i : nat) : Prop := forall k, j < k < i -> a k = true.

  Lemma throughout_S a j i : j < i -> throughout a j (S i) <-> throughout a j i /\ a i = true.
  Proof.
    intros Hj. split; [intros H; split; [intros k Hk|]; apply H; lia|].
    intros [H A] k Hk. destruct (Nat.eq_dec k i); [now subst|apply H; lia].
  Qed.

  Lemma throughout_next a j : throughout a j (S j).
  Proof. intros k Hk. lia. Qed.

  Definition inside (i j : nat) : Prop := ok (lo I) (age w i j) /\ ok (hi I) (age w i j).

  (** [b] held at [j], before [i], and [a] has held since. *)
  Definition alive (a b : nat -> bool) (i j : nat) : Prop := j < i /\ b j = true /\ throughout a j i.

  Lemma alive_S a b i j :
    alive a b (S i) j <-> (a i = true /\ alive a b i j) \/ (b i = true /\ j = i).
  Proof.
    unfold alive. split.
    - intros (? & ? & T). destruct (Nat.eq_dec j i); [subst; auto|].
      apply throughout_S in T; intuition lia.
    - intros [(? & ? & ? & ?)|[? ->]]; [rewrite throughout_S|]; auto using throughout_next.
  Qed.

  Lemma since_iff a b i : i < size w ->
    strict_until w Past I (on a) (on b) i <-> exists j, alive a b i j /\ inside i j.
  Proof.
    intros Hi. split.
    - intros (j & [Hj _] & C%contains_age & B & A); [|lia]. exists j.
      repeat split; try tauto. intros k Hk. apply A; cbn; lia.
    - intros (j & (Hj & B & A) & C%contains_age); [|lia]. exists j.
      split; [cbn; lia|]. split; [exact C|]. split; [exact B|]. intros k ? ?. apply A. cbn in *. lia.
  Qed.

  (** The event [j] serves a trigger at [i]. *)
  Definition serves (a b : nat -> bool) (i j : nat) : Prop :=
    i < j < size w /\ b j = true /\ throughout a i j /\ inside j i.

  Lemma until_iff a b i : strict_until w Future I (on a) (on b) i <-> exists j, serves a b i j.
  Proof.
    split.
    - intros (j & Hj & C & B & A). cbn in Hj. apply contains_age in C; [|lia]. exists j.
      repeat split; try tauto. intros k Hk. apply A; cbn; lia.
    - intros (j & Hj & B & A & C%contains_age); [|lia]. exists j.
      split; [exact Hj|]. split; [exact C|]. split; [exact B|]. intros k ? ?. apply A. cbn in *. lia.
  Qed.
End Ages.
