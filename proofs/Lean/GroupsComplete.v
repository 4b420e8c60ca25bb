(** * The queue of groups is complete, and its capacity is enough

    Let [due k] be the first [b] that is old enough for the trigger [k]. A trigger joins the newest
    group if its [due] is near that of the group's last trigger, and opens a group otherwise. Then
    the [b]s that a group needs form a chain. And the groups that wait at one time have [due]s that
    are pairwise not near, within one upper end from now, so that they fit. *)

From Mitppl Require Export Lean.Groups.

Section Complete.
  Context {V : Type} (w : word V) (I : interval).
  Hypotheses (Hw : timed w) (Wide : wide I = true).
  Variables t a b : nat -> bool.

  Definition first_to_serve k j : Prop :=
    serves w I a b k j /\ forall e, k < e < j -> b e = true -> ~ ok (lo I) (age w e k).

  Lemma first_exists k j : serves w I a b k j -> exists j, first_to_serve k j.
  Proof.
    intros (Hj & B & A & Lo & Hi).
    destruct (first_of (fun e => k < e /\ b e = true /\
      ok (lo I) (age w e k)) j) as (e & ? & (? & ? & ?) & F).
    - intros e. pose proof (ok_either (lo I) (age w e k)). destruct (lt_dec k e), (b e); intuition.
    - tauto.
    - exists e. repeat split; auto;
        [lia|intros m ?; apply A; lia| |intros m ? ? ?; apply (F m); tauto].
      apply (hi_age w I Hw _ _ _ _ Hi); lia.
  Qed.

  (** From [p] to [q], each event is near the last [b] before it, or near [p]. *)
  Definition linked p q : Prop := forall c e, p <= c < e -> e <= q ->
    (forall m, c < m < e -> b m = false) -> ok (near I) (age w e c).

  Lemma linked_longer p m q :
    linked p m -> b m = true -> m <= q < size w -> ok (near I) (age w q m) ->
    linked p q.
  Proof.
    intros L B Hq Near c e Hc He Quiet. destruct (le_lt_dec e m); [now apply L|].
    destruct (le_lt_dec m c); [apply (near_age w I Hw _ _ _ _ Near); lia|].
    now rewrite Quiet in B by lia.
  Qed.

  Section Strategy.
    Variable due : nat -> nat.
    Hypothesis Due : forall k, k < size w -> t k = true -> first_to_serve k (due k).

    Let trigger k := k < size w /\ t k = true.

    Lemma due_inside k : trigger k -> k < due k < size w.
    Proof. intros [Hk T]. apply (Due k Hk T). Qed.

    Lemma due_first k e : trigger k -> k < e -> b e = true -> ok (lo I) (age w e k) -> due k <= e.
    Proof. intros [Hk T] ? ? Lo. apply Nat.nlt_ge. intro. now apply (proj2 (Due k Hk T) e). Qed.

    Lemma due_facts k :
      trigger k -> b (due k) = true /\ throughout a k (due k) /\ inside w I (due k) k.
    Proof. intros [Hk T]. apply (Due k Hk T). Qed.

    Lemma due_monotone k m : trigger k -> trigger m -> k <= m -> due k <= due m.
    Proof.
      intros Tk Tm H. pose proof (due_inside m Tm). destruct (due_facts m Tm) as (B & _ & Lo & _).
      apply due_first; [assumption|lia|assumption|]. apply (lo_age w I Hw _ _ _ _ Lo); lia.
    Qed.

    (** Before the event [i], the group is on its way to being served. *)
    Let on_course i (g : bool * (nat * nat)) :=
      let '(chaining, (x, y)) := g in
      trigger y /\ y < i <= due y /\
      if chaining then upper I <> None /\ x < i /\ (forall m, x < m < i -> b m = false) /\
        linked x (due y)
      else upper I <> None -> trigger x /\ x < i <= due x /\ due x <= due y /\ linked (due x) (due y).

    Let ahead (g h : nat * nat) :=
      due (snd g) < due (fst h) /\ due (snd g) < due (snd h) /\
      ~ ok (near I) (age w (due (snd h)) (due (snd g))).

    Let planned i (s : queue nat) :=
      (snd s = [] -> fst s = false) /\ length (snd s) <= capacity I /\
      Forall (on_course i) (marked s) /\ pairwise ahead (snd s).

    Lemma serve_complete i s : i < size w -> planned i s ->
      may w i (serve I (b i) i s) (fun s => planned (S i) s /\ Forall (fun g => snd g < i) (snd s)).
    Proof.
      intros Hi (Clear & L & Course & Apart). destruct s as [chaining [|[x y] rest]].
      { repeat split; auto; constructor. }
      cbn [marked fst snd] in *. apply Forall_cons_iff in Course as [(Ty & Hy & Head) Course].
      destruct Apart as [Behind Apart]. pose proof (due_inside y Ty) as Iy.
      destruct (due_facts y Ty) as (By & _ & Loy & _).
      assert (Rest : Forall (on_course (S i)) (map (pair false) rest) /\
        Forall (fun g => snd g < i) rest).
      { rewrite Forall_map, !Forall_forall in *.
        split; intros [x' y'] H; specialize (Course _ H); specialize (Behind _ H);
          unfold ahead in Behind; cbn in *; intuition lia. }
      destruct Rest as [Rest Past].
      assert (Stay : forall bit x', on_course (S i) (bit, (x', y)) ->
        planned (S i) (bit, (x', y) :: rest) /\ Forall (fun g => snd g < i) ((x', y) :: rest)).
      { intros. repeat split; auto; try easy; now constructor. }
      assert (Deadline : ok (if chaining then near I else hi I) (age w i x)).
      { destruct chaining; [apply Head; intuition lia|].
        destruct (upper I) eqn:U; [|unfold hi; now rewrite U].
        destruct Head as (Tx & ? & ? & _); [easy|].
        destruct (due_facts x Tx) as (_ & _ & _ & K). apply (hi_age w I Hw _ _ _ _ K); lia. }
      cbn [serve]. apply leads_test; [intros _|easy]. destruct (b i) eqn:B.
      - apply leads_test; intros Last.
        { cbn [leads]. unfold planned. rewrite marked_plain. cbn in *. intuition lia. }
        assert (i <> due y) by congruence.
        assert (Link : forall p, upper I <> None -> p <= i -> linked p (due y) ->
                         on_course (S i) (true, (i, y))).
        { intros p U Hp K. split; [easy|]. repeat split; auto; try lia.
          intros c e ? ? ?. apply K; auto; lia. }
        destruct (upper I) eqn:U in |- *.
        + destruct chaining; [apply Stay, (Link x); intuition lia|].
          destruct Head as (Tx & ? & ? & K); [congruence|].
          apply leads_test; intros First; apply Stay.
          * apply (Link (due x)); [congruence|apply due_first|]; easy.
          * assert (i <> due x) by (intros ->; now apply First, due_facts).
            split; [easy|]. split; [lia|]. intros _. intuition lia.
        + apply Stay. split; [easy|]. split; [lia|]. destruct chaining; [|easy]. exfalso.
          now apply Head.
      - assert (i <> due y) by congruence. apply Stay. split; [easy|]. split; [lia|].
        destruct chaining.
        + destruct Head as (? & ? & Quiet & ?). repeat split; auto. intros m Hm.
          destruct (Nat.eq_dec m i); [now subst|apply Quiet; lia].
        + intros (Tx & ?)%Head. destruct (due_facts x Tx) as [? _].
          assert (i <> due x) by congruence. intuition lia.
    Qed.

    Lemma last_triggers i s : Forall (on_course i) (marked s) ->
      Forall (fun g => trigger (snd g) /\ i <= due (snd g)) (snd s).
    Proof.
      destruct s as [bit [|[x y] q]]; [constructor|]. intros [H Rest]%Forall_cons_iff.
      constructor; [cbn in *; tauto|]. rewrite Forall_map in Rest. revert Rest. apply Forall_impl.
      intros []. cbn. tauto.
    Qed.

    Lemma enrol_complete i s : i < size w -> planned (S i) s -> Forall (fun g => snd g < i) (snd s) ->
      may w i (enrol I (t i) (a i) i s) (planned (S i)).
    Proof.
      intros Hi Same Past. pose proof Same as (Clear & L & Course & Apart).
      pose proof (last_triggers _ _ Course) as Lasts. destruct s as [bit q]. unfold enrol.
      cbn [fst snd] in *.
      assert (Fresh : trigger i -> on_course (S i) (false, (i, i))).
      { intros T. pose proof (due_inside i T). split; [easy|]. split; [lia|]. intros _.
        split; [easy|]. repeat split; try lia. intros c e. lia. }
      destruct (newest_cases q) as [->|(r & [x y] & Eq)].
      { destruct (t i) eqn:T; [|exact Same]. rewrite Clear by easy.
        repeat split; auto; [now apply capacity_positive|].
        constructor; [now apply Fresh|constructor]. }
      rewrite Eq at 1. rewrite on_newest_snoc. cbn [fst].
      pose proof Lasts as Ls. pose proof Apart as A. rewrite Eq in Past, Ls, A.
      apply Forall_snoc in Past as [_ Hy]. apply Forall_snoc in Ls as [Ls [Ty Dy]].
      apply pairwise_snoc in A as [A Before]. cbn [snd] in Hy, Ty, Dy.
      destruct (due_facts y Ty) as (By & Ay & _). rewrite Ay by lia.
      destruct (t i) eqn:T; [|exact Same].
      assert (Ti : trigger i) by easy. pose proof (due_inside i Ti) as Ii.
      pose proof (due_monotone y i Ty Ti ltac:(lia)) as Later.
      assert (Older : forall x', due y <= due x' \/ x' = x -> Forall (fun g => ahead g (x', i)) r).
      { intros x' Hx. revert Before. apply Forall_impl. intros g (? & ? & Far). unfold ahead.
        cbn in *.
        repeat split; [intuition (subst; lia)|lia|]. contradict Far.
        apply (near_age w I Hw _ _ _ _ Far); lia. }
      destruct (ok_either (near I) (age w (due i) (due y))) as [Near|Far].
      - assert (Join : planned (S i) (bit, r ++ [(x, i)])); [|now destruct (_ <? _); [right|]].
        subst q. destruct (marked_newest bit r) as [mark E]. unfold planned. rewrite E in *.
        apply Forall_snoc in Course as [Course (_ & _ & Newest)]. cbn [fst snd].
        rewrite app_length, pairwise_snoc, Forall_snoc in *.
        assert (Longer : forall p, linked p (due y) -> linked p (due i))
          by (intros; apply (linked_longer _ (due y)); auto; lia).
        split; [now destruct r|]. split; [easy|]. split; [|auto]. split; [easy|].
        split; [easy|]. split; [lia|]. clear - Newest Longer Later.
        destruct mark; intuition (auto; lia).
      - assert (due y < due i).
        { apply Nat.nle_gt. intros Le. apply far_positive in Far; [|assumption].
          ordered Hw (due i) (due y). unfold age in Far. lra. }
        assert (Ahead : Forall (fun g => ahead g (i, i)) q).
        { rewrite Eq. apply Forall_snoc. split; [auto|easy]. }
        assert (Room : length q < capacity I).
        { destruct q as [|head q]; [now destruct r|].
          apply (room I Wide (fun g => time w (due (snd g))) (time w (due i))).
          - revert Apart. apply pairwise_impl. intros g h K. apply K.
          - revert Ahead. apply Forall_impl. intros g K. apply K.
          - destruct (Forall_inv Lasts) as [?%due_inside ?], (due_facts i Ti) as (_ & _ & _ & K).
            apply (hi_age w I Hw _ _ _ _ K); lia. }
        rewrite (proj2 (Nat.ltb_lt _ _) Room). left. cbn [leads]. unfold planned.
        rewrite marked_open by (subst; now destruct r). cbn [fst snd].
        rewrite app_length, pairwise_snoc, Forall_snoc. split; [now destruct q|].
        split; [cbn; lia|auto].
    Qed.

    Lemma strategy_survives : survives w (groups I) (fun i => (t i, [a i; b i])).
    Proof.
      apply (queue_by_invariant _ _ _ _ _ w _ planned (groups_blind I)).
      - repeat split; [cbn; lia|constructor].
      - intros i s H. apply H.
      - intros i s Hi Inv. eapply leads_bind; [now apply serve_complete|]. intros r [].
        now apply enrol_complete.
      - intros [bit [|g q]] _ (Clear & _ & Lasts%last_triggers & _);
          [cbn in Clear; now rewrite Clear|].
        destruct (Forall_inv Lasts) as [?%due_inside ?]. lia.
    Qed.
  End Strategy.

  Theorem groups_complete :
    (forall k, k < size w -> t k = true -> strict_until w Future I (on a) (on b) k) ->
    survives w (groups I) (fun i => (t i, [a i; b i])).
  Proof.
    intros H. destruct (finite_choice (fun k j => t k = true ->
      first_to_serve k j) (size w) 0) as [due Due].
    - intros k Hk. destruct (t k) eqn:T; [|now exists 0].
      apply H, until_iff in T as (? & (j & ?)%first_exists); eauto.
    - now apply (strategy_survives due).
  Qed.
End Complete.
