(** * Grouping the triggers of F with a general interval

    Suppose that each trigger has a [b] at a distance in the interval. We cut the triggers into
    groups, each discharged by a chain of [b]s. A group's chain starts at the last [b] that is in time
    for its first trigger, and the group takes in as many triggers as a chain from there can serve,
    provided that they all come before the chain starts. Then the chains do not overlap, and no more
    than [n] groups are ever pending. *)

From Mitppl Require Export Reference.Ring.

(** The positions of the first and last trigger, and of the first and last [b] of the chain. *)
Record group := { first_p : nat; last_p : nat; first_b : nat; last_b : nat }.

Ltac decide_set :=
  intros ?; rewrite <- ?Nat.leb_le, <- ?Nat.ltb_lt, <- ?andb_true_iff;
  match goal with |- ?t = true \/ _ => destruct t; auto end.

Section Schedule.
  Variables (E : scene) (n : nat) (p b : nat -> bool).
  Hypothesis W : wide E n.
  Hypothesis Served : forall x, x < len E -> p x = true ->
    exists j, j < len E /\ b j = true /\ lo E x j = true /\ hi E x j = true.

  (** From [s] to [e], each event is near the last [b]. *)
  Definition chain (s e : nat) : Prop := forall j i, s <= j < i -> i <= e -> b j = true ->
    (forall k, j < k < i -> b k = false) -> near E j i = true.

  Record valid (G : group) : Prop := {
    in_line : first_p G <= last_p G /\ last_p G < first_b G /\ first_b G <= last_b G < len E;
    marked : p (first_p G) = true /\ p (last_p G) = true /\ b (first_b G) = true /\ b (last_b G) = true;
    starts_in_time : lo E (first_p G) (first_b G) = true /\ hi E (first_p G) (first_b G) = true;
    ends_late : lo E (last_p G) (last_b G) = true;
    ends_at_once : forall j, first_b G <= j < last_b G -> b j = true -> lo E (last_p G) j = false;
    linked : chain (first_b G) (last_b G);
    greedy_group : forall z, z < len E -> p z = true -> lo E z (first_b G) = true -> z <= last_p G }.

  Definition follows (G H : group) : Prop :=
    last_p G < first_p H /\ last_b G < first_b H /\ lo E (first_p H) (first_b G) = false /\
    (near E (first_b G) (first_b H) = false \/ first_b G <= last_p H).

  Let usable s e := s <= e < len E /\ b e = true /\ chain s e /\
    forall z, z < len E -> s <= z -> p z = true -> lo E z e = false.

  Let blocked s e := forall j, e < j < len E -> b j = true ->
    near E e j = false \/ exists z, z < len E /\ s <= z /\ p z = true /\ lo E z j = true.

  Lemma longest_chain s : forall fuel e, len E - e <= fuel -> usable s e ->
    exists e, usable s e /\ blocked s e.
  Proof.
    induction fuel as [|fuel IH]; intros e F U; pose proof U as (He & Be & Ch & Early); [lia|].
    destruct (first_or_none (fun j => e < j /\ b j =
      true) (len E)) as [(j & Hj & [Hej Bj] & First)|None];
      [decide_set| |exists e; split; [assumption|]; intros j [] ?; now destruct (None j)].
    assert (Later : forall k, e < k -> b k = true -> j <= k).
    { intros k ? ?. destruct (le_lt_dec j k); [assumption|now destruct (First k)]. }
    destruct (near E e j) eqn:Near.
    2: { exists e. split; [assumption|]. intros k [Hk _] Bk. left. specialize (Later k Hk Bk).
         apply not_true_is_false. intros ?. clash. }
    destruct (first_or_none (fun z => s <= z /\ p z = true /\ lo E z j = true) (len E))
      as [(z & ? & (? & ? & ?) & _)|None]; [decide_set| |].
    { exists e. split; [assumption|]. intros k [Hk _] Bk. right. exists z. eauto 7 using lo_mono. }
    apply (IH j); [lia|]. split; [lia|]. split; [assumption|]. split.
    - intros m i Hm Hi Bm Quiet. destruct (le_lt_dec i e); [now apply Ch|].
      destruct (lt_eq_lt_dec m e) as [[| ->]|]; [now rewrite Quiet in Be by lia|eauto using near_mono|].
      specialize (Later m). intuition lia.
    - intros z ? ? ?. apply not_true_is_false. intros ?. now apply (None z).
  Qed.

  Lemma one_group x : x < len E -> p x = true ->
    exists G, valid G /\ first_p G = x /\ forall H, valid H -> last_p G < first_p H -> follows G H.
  Proof.
    intros Hx Px. destruct (Served x Hx Px) as (j & Hj & Bj & Lo & Hi).
    destruct (last_of (fun s => b s = true /\ hi E x s = true) j (len E)) as (s & Hs & [Bs His] & _);
      auto; [decide_set|].
    assert (Los : lo E x s = true) by (apply (lo_mono E x j); auto; lia).
    destruct (longest_chain s (len E) s) as (far & (Hf & Bf & Ch & Early) & Blocked); [lia| |].
    { split; [lia|]. split; [assumption|]. split; [intros ? ?; lia|]. intros z _ ? _.
      apply not_true_is_false. intros ?%(lo_later E n W). lia. }
    destruct (last_of (fun y => p y = true /\ lo E y far = true) x (len E))
      as (y & Hy & [Py Loy] & Last); [decide_set|split; [|apply (lo_mono E x s)]; auto;
        lia|assumption|].
    assert (Left : forall z, y < z < len E -> p z = true -> lo E z far = false).
    { intros z ? ?. apply not_true_is_false. intros ?. now apply (Last z). }
    destruct (first_of (fun e => s <= e /\ b e = true /\ lo E y e = true) far)
      as (e & He & (Hse & Be & Loe) & First); [decide_set|intuition|].
    assert (y < s) by (destruct (le_lt_dec s y); [rewrite Early in Loy by intuition; easy|assumption]).
    exists {| first_p := x; last_p := y; first_b := s; last_b := e |}. split; [|split; [reflexivity|]].
    - split; cbn; auto; try lia.
      + intros k [] ?. apply not_true_is_false. intros ?. now apply (First k).
      + intros ? ? ? ?. apply Ch; lia.
      + intros z Hz Pz Loz. destruct (le_lt_dec z y); [assumption|].
        specialize (Left z ltac:(lia) Pz). clash.
    - intros [x' y' s' e'] [Line (Px' & _ & Bs' & _) [Lo' _] _ _ _ Greedy]. unfold follows. cbn in *.
      intros Hx'. specialize (Left x' ltac:(lia) Px').
      assert (far < s') by (destruct (le_lt_dec s' far); [clash|assumption]).
      repeat split; try lia; [apply not_true_is_false; intros ?; clash|].
      destruct (Blocked s') as [Gap|(z & Hz & ? & Pz & Loz)]; [lia|assumption|left|right].
      + apply not_true_is_false. intros ?. clash.
      + specialize (Greedy z Hz Pz Loz). lia.
  Qed.

  (** The groups [G 0], ..., [G (m - 1)] hold all the triggers from the position [from] on. *)
  Definition schedule (from m : nat) (G : nat -> group) : Prop :=
    (forall g, g < m -> valid (G g) /\ from <= first_p (G g)) /\
    (forall g, S g < m -> follows (G g) (G (S g))) /\
    forall z, from <= z < len E -> p z = true -> exists g, g < m /\ first_p (G g) <= z <= last_p (G g).

  Lemma schedule_exists : forall fuel from, len E - from <= fuel -> exists m G, schedule from m G.
  Proof.
    induction fuel as [|fuel IH]; intros from F;
      (destruct (le_lt_dec (len E) from); [exists 0, (fun _ => Build_group 0 0 0 0); repeat split;
        lia|]);
      [lia|].
    destruct (p from) eqn:P.
    - destruct (one_group from) as (G0 & V & First & Follows); auto. pose proof (in_line _ V).
      destruct (IH (S (last_p G0))) as (m & G & Valid & Next & Cover); [lia|].
      exists (S m), (fun g => match g with 0 => G0 | S g => G g end). split; [|split].
      + intros [|g] Hg; [|destruct (Valid g); [lia|]]; (split; [assumption|lia]).
      + intros [|g] Hg; [apply Follows; apply Valid|apply Next]; lia.
      + intros z Hz Pz. destruct (le_lt_dec z (last_p G0)); [exists 0; lia|].
        destruct (Cover z) as (g & ?); [lia|assumption|]. exists (S g). lia.
    - destruct (IH (S from)) as (m & G & Valid & Next & Cover); [lia|]. exists m, G.
      split; [|split; [assumption|]].
      + intros g Hg. destruct (Valid g Hg). split; [assumption|lia].
      + intros z Hz Pz. apply Cover; [|assumption]. assert (z <> from) by congruence. lia.
  Qed.

  Variables (m : nat) (G : nat -> group).
  Hypothesis Sched : schedule 0 m G.

  Lemma groups_in_order g h : g < h < m ->
    last_p (G g) < first_p (G h) /\ last_b (G g) < first_b (G h).
  Proof.
    destruct Sched as (Valid & Next & _). induction h as [|h IH]; [lia|]. intros H.
    destruct (Next h) as (? & ? & _); [lia|]. destruct (Valid h) as [?%in_line _]; [lia|].
    destruct (Nat.eq_dec g h); [subst|]; lia.
  Qed.

  (** Otherwise [n - 1] chains would start within [l], each at least [u - l] after the one before. *)
  Lemma capacity g : g + n < m -> last_b (G g) < first_p (G (g + n)).
  Proof.
    intros H. destruct Sched as (Valid & Next & _). pose proof (three_components E n W).
    destruct (le_lt_dec (first_p (G (g + n))) (last_b (G g))); [exfalso|assumption].
    assert (Lo : lo E (first_b (G (S g + 0))) (first_b (G (S g + (n - 2)))) = true).
    { apply (spaced_lo E n W (fun j => first_b (G (S g + j)))). intros j Hj. rewrite Nat.add_succ_r.
      destruct (Next (S g + j)) as (_ & _ & _ & [|Late]); [lia|assumption|].
      pose proof (groups_in_order g (S g + j)). pose proof (groups_in_order (S (S g + j)) (g + n)).
      lia. }
    destruct (Next (S g + (n - 2))) as (_ & _ & Not & _); [lia|].
    replace (S (S g + (n - 2))) with (g + n) in Not by lia.
    pose proof (groups_in_order g (S g + 0)). clash.
  Qed.
End Schedule.
