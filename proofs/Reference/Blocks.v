(** * G, H and O with a general interval ([reference/src/testers/blocks.rs])

    Each asks at some events whether a marked event lies at a distance in the interval before. A
    component holds a block, with [X] the age of its first event and [Y] that of its last. It is open
    to more events in location 1, and closed in 2. *)

From Mitppl Require Export Reference.Queue.

(** Where [asked] holds the block must pass [answer]; while there is no block, [absent] must hold. *)
Definition block (mark asked : label signal) (answer : test) (absent : label signal) (c : nat) :
  table :=
  let p := Var (Into c) in let q := Var (Out c) in
  {| starts := [0]; ends := [0; 1; 2]; rows :=
  [ Row 0 (!p & !q & absent) [] [X; Y] 0;
    Row 0 (p & !q & absent)  [] [X; Y] 1 ] ++
  for_each [1; 2] (fun s =>
  [ Row s (!p & q & absent) [Non (Hi Y)] [X; Y] 0;
    Row s (p & q & absent)  [Non (Hi Y)] [X; Y] 1 ]) ++
  for_each [(!q & !asked, []); (!q & asked, [answer])] (fun '(kept, answer) =>
  [ Row 1 (kept & !p & !mark) (answer ++ [Hi Y])               []  1;
    Row 1 (kept & !p & mark)  (answer ++ [Hi Y; Non (Near Y)]) []  2;
    Row 1 (kept & p)          (answer ++ [Near Y])             [Y] 1;
    Row 2 (kept & !p)         (answer ++ [Hi Y])               []  2 ]) |}.

(** Where [check] holds, no marked event is in the interval. *)
Definition none_tables (mark check : label signal) (n : nat) : list table :=
  [dispatcher mark n; inward n; expiry n (!Top) 0] ++
  map (block mark check (Non (Lo X)) Top) (seq 0 n).

(** Where [check] holds, some marked event is. *)
Definition some_tables (mark check : label signal) (n : nat) : list table :=
  [dispatcher mark n; inward n; expiry n check n] ++
  map (fun c => block mark (Var (Witness c)) (Lo X) (!Var (Witness c)) c) (seq 0 n).

Section Soundness.
  Variables (E : scene) (sigma : letters) (n : nat) (mark check : label signal).
  Hypothesis W : wide E n.

  Theorem none_sound : Forall (runs E sigma) (none_tables mark check n) ->
    forall i, i < len E -> reads (sigma i) check = true -> ~ hit E (marks sigma mark) i i.
  Proof.
    intros [D%Forall_inv All]%Forall_app i0 Hi0 Check (j & Hj & Mj & Lo0 & Hi0').
    apply (dispatcher_sound _ _ _ _ D) in Mj as (c & Hc & Pj); [|lia].
    rewrite Forall_map, Forall_forall in All. specialize (All c ltac:(apply in_seq; lia)).
    (* The component that took the event [j] holds it until [i0], and has no edge there. *)
    refine (remembering E sigma _ (fun i s x y => j < i <= i0 -> s <> 0 /\ x <= j <= y)
      (fun i => i <> i0) All _ _ i0 Hi0 eq_refl); [lia|].
    intros i x y Hi Hx Hy. unfold block. cbv zeta.
    each_row; cbn [app forallb test_holds is_x]; intros En Before; truths;
      (destruct (lt_eq_lt_dec i j) as [[| ->]|]; [lia|congruence || lia|]);
      (destruct (lt_eq_lt_dec i i0) as [[| ->]|]; [| |lia]); first [lia|congruence|clash].
  Qed.

  Theorem some_sound : Forall (runs E sigma) (some_tables mark check n) ->
    forall i, i < len E -> reads (sigma i) check = true -> hit E (marks sigma mark) i i.
  Proof.
    intros [Order All]%Forall_app i0 Hi0 Check. split_arguments. pose proof (three_components E n W).
    destruct (expiry_sound E sigma n check) with (i := i0) as (c & Hc & Vouches); auto; [lia|].
    rewrite Forall_map, Forall_forall in All. specialize (All c ltac:(apply in_seq; lia)).
    clear Check. revert i0 Hi0 Vouches.
    refine (remembering E sigma _ (fun i s x y => s <> 0 ->
      solid E (marks sigma mark) x y i) _ All _ _);
      [now intros s [<-|[]]|].
    intros i x y Hi _ _. unfold block. cbv zeta.
    assert (Marked : sigma i (Into c) = true -> marks sigma mark i = true)
      by (intros; eapply dispatcher_sound; eauto).
    each_row; cbn [app forallb test_holds is_x]; intros En Before; truths; split; intros;
      try congruence;
      eauto using solid_new, solid_later, solid_longer; apply Before; eauto using near_in_time.
  Qed.
End Soundness.

Section Completeness.
  Variables (E : scene) (base : letters) (n : nat) (mark needs : label signal).
  Hypothesis W : wide E n.
  Hypothesis Plain : plain mark /\ plain needs.

  Let p := marks base mark.
  Let t := begun E p.
  Let h := expired E p.

  Definition block_letters : letters :=
    fill base (fun i c => p i && (c =? newest n (t (S i))))
              (fun i c => (c + n - h i mod n) mod n <? h (S i) - h i)
              (fun i c => reads (base i) needs && (c =? h (S i) mod n)).
  Let sigma := block_letters.

  Lemma by_block_letters Ts : Forall (runs E block_letters) Ts -> completable E base Ts.
  Proof. intros H. do 3 eexists. exact H. Qed.

  Let Hn : 0 < n.
  Proof. pose proof (three_components E n W). lia. Qed.

  Lemma counters i : h i <= h (S i) <= t i /\ t i < h i + n /\ t i <= t (S i) <= S (t i) /\
    (p i = true -> h (S i) < t (S i)) /\ (p i = false -> t (S i) = t i).
  Proof.
    generalize (expired_grows E n p W i) (few_blocks E n p W i) (mark_is_kept E n p W i).
    destruct (event_cases E p i) as [[-> ?]|[(-> & ? & _)|(-> & ? & _)]]; unfold h, t; lia.
  Qed.

  Lemma block_into i g : h i <= g < h i + n -> sigma i (Into (g mod n)) = p i && (S g =? t (S i)).
  Proof.
    intros Hg. cbn -[Nat.eqb]. pose proof (counters i). destruct (p i); [|reflexivity].
    apply (newest_eqb n Hn (h i)); lia.
  Qed.

  Lemma block_out i g : h i <= g < h i + n -> sigma i (Out (g mod n)) = (g <? h (S i)).
  Proof.
    intros Hg. cbn -[Nat.ltb]. rewrite slot_offset by assumption. apply eq_iff_eq_true.
    rewrite !Nat.ltb_lt. lia.
  Qed.

  Lemma block_witness i g : h i <= g < h i + n ->
    sigma i (Witness (g mod n)) = reads (base i) needs && (g =? h (S i)).
  Proof. intros Hg. cbn. pose proof (counters i). now rewrite (slot_eqb n Hn (h i)) by lia. Qed.

  Lemma order_runs witnesses :
    Forall (runs E sigma) [dispatcher mark n; inward n; expiry n needs witnesses].
  Proof.
    repeat apply Forall_cons; [| | |constructor].
    - apply (ring_dispatcher E sigma n Hn t p); [reflexivity|apply Plain].
    - apply (inward_runs E sigma n Hn h t p) with (shut := fun i => h i =? t i); try reflexivity.
      intros i _. cbv zeta. pose proof (counters i) as C.
      assert (Q : h (S i) = h i -> forall c, sigma i (Out c) = false)
        by (cbn -[Nat.ltb]; intros -> c; now rewrite Nat.sub_diag).
      destruct (p i).
      + destruct (t (S i)) as [|g]; [lia|]. rewrite newest_S, block_out by lia.
        rewrite !Nat.eqb_neq, Nat.ltb_ge. lia.
      + replace (t (S i)) with (t i) by lia. split; [trivial|].
        split; [|intros ?%Nat.eqb_eq _ c _; apply Q; lia].
        destruct (Nat.eqb_spec (h i) (t i)); [apply Nat.eqb_eq; lia|].
        destruct (t i) as [|g]; [lia|]. rewrite newest_S, block_out by lia. cbn [orb].
        apply eq_iff_eq_true. rewrite Nat.eqb_eq, Nat.ltb_lt. lia.
    - apply (expiry_runs E sigma n Hn h t); try reflexivity.
      + intros i _. pose proof (counters i). lia.
      + intros i c. unfold sigma, block_letters. now rewrite (proj2 Plain).
  Qed.

  Lemma blocks_run asked answer absent :
    (forall i g, i < len E -> h i <= g < h i + n ->
       (g < h (S i) \/ t i <= g -> reads (sigma i) (absent (g mod n)) = true) /\
       (h (S i) <= g < t i -> reads (sigma i) (asked (g mod n)) = true ->
        test_holds E i (first_mark E p i g) (last_mark E p i g) answer = true)) ->
    Forall (runs E sigma) (map (fun c => block mark (asked c) answer (absent c) c) (seq 0 n)).
  Proof.
    intros Answers. apply (components_run E sigma n Hn h t eq_refl eq_refl _ (fun i g s x y =>
      t i <= g /\ s = 0 \/
      x = first_mark E p i g /\ y = last_mark E p i g /\ (S g = t i /\ s = 1 \/ S g < t i /\ s = 2))).
    - now left.
    - left. change (t 0) with 0. lia.
    - intros i _. pose proof (counters i). lia.
    - intros i g s x y Hi Hg V. destruct (Answers i g Hi Hg) as [Absent Answer]. clear Answers.
      pose proof (counters i) as C. pose proof (block_into i g Hg) as P.
      pose proof (block_out i g Hg) as Q.
      assert (M : reads (sigma i) mark = p i) by apply Plain.
      pose proof (expired_iff E p i g) as Old. pose proof (event_cases E p i) as Cases.
      fold h t in Old, Cases. unfold block. cbv zeta. clearbody sigma.
      destruct (Nat.ltb_spec g (h (S i))); [|rewrite first_mark_step, last_mark_step; fold t];
        destruct V as [[? ->]|(-> & -> & At)]; try lia.
      + specialize (Absent ltac:(lia)). assert (hi E (last_mark E p i g) i = false) by tauto.
        assert (sigma i (Into (g mod n)) = false)
          by (rewrite P; destruct (p i), (Nat.eqb_spec (S g) (t (S i))); auto; lia).
        destruct At as [[_ ->]|[_ ->]]; find_row 0 ltac:(known; first [reflexivity|lia]).
      + specialize (Absent ltac:(lia)).
        destruct (p i), (Nat.eqb_spec (S g) (t (S i))), (Nat.eqb_spec g (t i)); try lia;
          cbn [andb] in *;
          find_row 0 ltac:(known; first [reflexivity|lia]).
      + specialize (Answer ltac:(lia)).
        assert (hi E (last_mark E p i g) i = true) by (destruct (hi E _ i); [trivial|lia]).
        clear Old Absent. destruct (Nat.eqb_spec g (t i)); [lia|].
        destruct Cases as [[Pi T]|[(Pi & T & g0 & T0 & Near)|(Pi & T & Far)]], At as [[Top ->]|[? ->]];
          try replace g0 with g in Near by lia; try specialize (Far g (eq_sym Top));
          rewrite Pi in *; destruct (Nat.eqb_spec (S g) (t (S i))); try lia; cbn [andb] in *;
          (destruct (reads (sigma i) (asked (g mod n))) eqn:?;
            [specialize (Answer eq_refl)|clear Answer]);
          find_row 0 ltac:(cbn [app forallb test_holds is_x]; known; first [reflexivity|lia]).
    - intros c g s x y _ V. cbn. lia.
  Qed.
End Completeness.

Theorem none_complete E sigma n mark check : wide E n -> plain mark -> plain check ->
  (forall i, i < len E -> reads (sigma i) check = true -> ~ hit E (marks sigma mark) i i) ->
  completable E sigma (none_tables mark check n).
Proof.
  intros W Pm Pc Good. assert (P : plain mark /\ plain (!Top)) by now split.
  apply (by_block_letters E sigma n mark (!Top)).
  apply Forall_app. split; [now apply order_runs|].
  apply (blocks_run E sigma n mark _ W P (fun _ => check) _ (fun _ => Top)).
  intros i g Hi _. split; [reflexivity|]. unfold block_letters. rewrite Pc. intros Hg Check.
  apply negb_true_iff, not_true_is_false. intros Lo. apply (Good i Hi Check).
  apply (blocks_solid E n _ W i g); [lia|assumption|].
  pose proof (expired_iff E (marks sigma mark) i g).
  destruct (hi E (last_mark E (marks sigma mark) i g) i); [trivial|lia].
Qed.

Theorem some_complete E sigma n mark check : wide E n -> plain mark -> plain check ->
  (forall i, i < len E -> reads (sigma i) check = true -> hit E (marks sigma mark) i i) ->
  completable E sigma (some_tables mark check n).
Proof.
  intros W Pm Pc Good. assert (P : plain mark /\ plain check) by now split.
  apply (by_block_letters E sigma n mark check).
  apply Forall_app. split; [now apply order_runs|].
  apply (blocks_run E sigma n mark _ W P (fun c => Var (Witness c)) _ (fun c => !Var (Witness c))).
  intros i g Hi Hg. cbn [reads]. rewrite block_witness by assumption.
  destruct (reads (sigma i) check) eqn:Check; [|easy].
  destruct (oldest_vouches E _ i (Good i Hi Check)),
    (Nat.eqb_spec g (expired E (marks sigma mark) (S i)));
    [subst; split; [lia|trivial]|easy].
Qed.
