(** * The four rewriting lemmas

    U, R, S and T with a general interval are expressed by unilateral and Pnueli modalities, for
    every kind of bracket. The outer window has the interval's upper bracket; the inner window is
    [< l] for a closed lower end and [<= l] for an open one. *)

From Coq Require Import Qround.
From Mitppl Require Export Reference.Counting Frame.Mirror.

(** The floor of [x / (u - l)]. *)
Definition widths (x : Q) (l u : bound) : nat := Z.to_nat (Qfloor (x / (value u - value l))).

Lemma widths_exceed x l u : (value l < value u)%Q ->
  (x < times (S (widths x l u)) (value u - value l))%Q.
Proof.
  intros H. unfold times, widths. set (d := (value u - value l)%Q). assert (0 < d)%Q by (unfold d; lra).
  apply Qle_lt_trans with (x / d * d)%Q; [apply Qle_lteq; right; field; lra|].
  apply Qmult_lt_r; [assumption|]. eapply Qlt_le_trans; [apply Qlt_floor|].
  rewrite <- Zle_Qle. lia.
Qed.

Section Formulas.
  Variables (d : direction) (l u : bound).

  Definition looking (I : interval) : modality := {| towards := d; within := I; strict := true |}.

  (** [b] holds, and does not hold again for [u - l]. *)
  Definition gap_formula (b : formula) : formula :=
    And [b; Until (looking (from_on (width l u))) (Not b) b].

  Definition inner_count (b : formula) (k : nat) : formula :=
    Pnueli (looking (up_to (toggle l))) (repeat (gap_formula b) k).

  Definition outer_count (b : formula) (k : nat) : formula :=
    Pnueli (looking (up_to u)) (repeat (gap_formula b) k ++ [b]).

  Definition counts : list nat := seq 0 (widths (value l) l u + 2).

  Definition rewritten_until (a b : formula) : formula :=
    And [Until (looking (from_on l)) a b;
         Or (map (fun k => And [outer_count b k; Not (inner_count b (S k))]) counts)].

  Definition rewritten_release (a b : formula) : formula :=
    Or [Release (looking (from_on l)) a b;
        Or (map (fun k => And [Not (outer_count (Not b) k); inner_count (Not b) k]) counts)].
End Formulas.

Lemma map_repeat {A B} (f : A -> B) a k : map f (repeat a k) = repeat (f a) k.
Proof. induction k; cbn; congruence. Qed.

Lemma sat_both w a b i : sat w (And [a; b]) i <-> sat w a i /\ sat w b i.
Proof. cbn. rewrite !Forall_cons_iff. intuition. Qed.

Lemma sat_some {A} w (f : A -> formula) ks i :
  sat w (Or (map f ks)) i <-> exists k, In k ks /\ sat w (f k) i.
Proof. cbn. now rewrite map_map, Exists_map, Exists_exists. Qed.

Section Future.
  Variables (w : word nat) (l u : bound) (i : nat).
  Hypothesis Hw : timed w.
  Hypothesis Hlu : (value l < value u)%Q.

  Let inner b k := sat w (inner_count Future l u b k) i.
  Let outer b k := sat w (outer_count Future l u b k) i.
  Let within_reach I a b := strict_until w Future I a (sat w b) i.

  Lemma counting a b :
    (forall k, within_reach (from_to l u) a b -> inner b k -> outer b k) /\
    (forall k, within_reach (from_on l) a b -> outer b k -> ~ inner b (S k) ->
               within_reach (from_to l u) a b) /\
    (exists k, In k (counts l u) /\ inner b k /\ ~ inner b (S k)).
  Proof.
    set (gap := sat w (gap_formula Future l u b)).
    assert (G : forall j, gap j <-> sat w b j /\
      strict_until w Future (from_on (width l u)) (non (sat w b)) (sat w b) j)
      by (intros; apply sat_both).
    assert (I : forall k, inner b k = in_order w Future (up_to (toggle l)) (repeat gap k) i i)
      by (intros; unfold gap; now rewrite <- map_repeat).
    assert (O : forall k, outer b k = in_order w Future (up_to u) (repeat gap k ++ [sat w b]) i i).
    { intros. unfold outer, outer_count. cbn [sat]. now rewrite map_app, map_repeat. }
    repeat split.
    - intros k. rewrite I, O. now apply witness_follows_gaps.
    - intros k. rewrite I, O. apply no_further_gap; auto. intro. apply sat_either.
    - edestruct (number_of_gaps w l u (sat w b) gap i) as (k & Hk & H);
        eauto using widths_exceed; [intros k; rewrite <- I; apply sat_either|].
      exists k. rewrite !I. split; [apply in_seq; lia|assumption].
  Qed.

  Lemma future_until a b :
    sat w (rewritten_until Future l u a b) i <-> sat w (Until (looking Future (from_to l u)) a b) i.
  Proof.
    unfold rewritten_until. rewrite sat_both, sat_some. setoid_rewrite sat_both.
    destruct (counting (sat w a) b) as (Follows & Finds & n & Hn & In & Out). split.
    - intros (U & k & _ & O & N). exact (Finds k U O N).
    - intros U. split; [eapply drop_upper_bound, U|]. exists n. now repeat split; [|apply Follows|].
  Qed.

  Lemma future_release a b :
    sat w (rewritten_release Future l u a b) i <->
    sat w (Release (looking Future (from_to l u)) a b) i.
  Proof.
    destruct (counting (non (sat w a)) (Not b)) as (Follows & Finds & n & Hn & In & Out). split.
    - intros [R|[(k & _ & [O N]%sat_both)%sat_some|[]%Exists_nil]%Exists_cons]%Exists_cons U.
      + eapply R, drop_upper_bound, U.
      + exact (O (Follows k U N)).
    - intros R. destruct (sat_either w (Until (looking Future (from_on l)) (Not a) (Not b)) i) as [U|];
        [right|]; left; [|assumption].
      apply sat_some. exists n. split; [assumption|]. apply sat_both. split; [|assumption].
      intros O. exact (R (Finds n U O Out)).
  Qed.
End Future.

Lemma turn_rewritten l u a b :
  turn_formula (rewritten_until Past l u a b) =
    rewritten_until Future l u (turn_formula a) (turn_formula b) /\
  turn_formula (rewritten_release Past l u a b) =
    rewritten_release Future l u (turn_formula a) (turn_formula b).
Proof.
  unfold rewritten_until, rewritten_release. cbn [turn_formula map]. rewrite !map_map.
  split; do 4 f_equal; apply map_ext; intros k; unfold outer_count, inner_count;
    cbn [turn_formula map]; now rewrite map_app, !map_repeat.
Qed.

Theorem rewriting_iff w d l u a b i : timed w -> i < size w -> (value l < value u)%Q ->
  (sat w (rewritten_until d l u a b) i <-> sat w (Until (looking d (from_to l u)) a b) i) /\
  (sat w (rewritten_release d l u a b) i <-> sat w (Release (looking d (from_to l u)) a b) i).
Proof.
  intros Hw Hi Hlu. destruct d; [split; [now apply future_until|now apply future_release]|].
  rewrite <- !(sat_mirror w _ i Hi). destruct (turn_rewritten l u a b) as [-> ->].
  apply mirror_timed in Hw. split; [now apply future_until|now apply future_release].
Qed.
