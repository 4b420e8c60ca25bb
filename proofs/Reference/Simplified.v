(** * F with a general interval ([reference/src/testers/simplified.rs])

    A component holds a group of triggers, with [X] the age of the first and [Y] that of the last. It
    waits in location 1, and follows a chain of [b]s in 2 and 3, where [X] is the age of the last. *)

From Mitppl Require Export Reference.Schedule.

Definition simplified (b : label signal) (c : nat) : table :=
  let p := Var (Into c) in let q := Var (Out c) in
  {| starts := [0]; ends := [0]; rows :=
  [ Row 0 (!p & !q)    []                 [X; Y] 0;
    Row 0 (p & !q)     []                 [X; Y] 1;
    Row 1 (!p & q & b) [Hi X; Lo Y]       [X; Y] 0;
    Row 1 (!p & !q)    [Hi X]             []     1;
    Row 1 (!p & q & b) [Hi X; Non (Lo Y)] [X]    2;
    Row 1 (p & q & b)  [Hi X; Lo Y]       [X; Y] 1;
    Row 1 (p & !q)     [Hi X]             [Y]    1 ] ++
  for_each [2; 3] (fun s =>
  [ Row s (!p & q & b)   [Near X; Lo Y]       [X; Y] 0;
    Row s (p & q & b)    [Near X; Lo Y]       [X; Y] 1;
    Row s (!p & q & b)   [Near X; Non (Lo Y)] [X]    2;
    Row s (!p & !q & !b) [Near X]             []     3 ]) |}.

Definition eventually_tables (p b : label signal) (n : nat) : list table :=
  [dispatcher p n; inward n; outward n] ++ map (simplified b) (seq 0 n).

Section Soundness.
  Variables (E : scene) (sigma : letters) (n : nat) (b : label signal).
  Hypothesis W : wide E n.

  Let F := until_at E sigma (both_bounds E) Top b.

  Lemma simplified_sound c :
    runs E sigma (simplified b c) -> justified E sigma (Var (Into c)) (fun i => F i (S i)).
  Proof.
    intros R. refine (proj1 (promising E sigma _ (fun i s x y => forall z, z <= y ->
      s = 1 /\ x <= z \/ 1 < s /\ lo E z x = false -> F z i = true) _ R _ _));
      [intros s x y [<-|[]]; lia|].
    intros i x y Hi Hx Hy. unfold simplified. cbv zeta.
    each_row; intros En Next; truths; (split; [intros z Hz [[? ?]|[? Early]]|intros P]);
      try congruence; try lia; try (apply Next; lia);
      unfold F; rewrite until_step by assumption; fold F; unfold both_bounds; cbn [reads andb].
    all: try (apply orb_true_iff; right; apply Next; intuition lia).
    all: assert (hi E z i = true) by first [now apply (hi_mono E x i)|now apply (near_hi E n W z x)];
      destruct (lo E z i) eqn:?; known; first [reflexivity|clash|apply Next; auto].
  Qed.

  Theorem eventually_sound p :
    Forall (runs E sigma) (eventually_tables p b n) -> justified E sigma p (fun i => F i (S i)).
  Proof.
    intros [D%Forall_inv All]%Forall_app. apply (dispatched _ _ _ _ _ _ D All), simplified_sound.
  Qed.
End Soundness.

Section Completeness.
  Variables (E : scene) (base : letters) (n : nat) (trigger witness : label signal).
  Hypothesis W : wide E n.
  Hypothesis Plain : plain trigger /\ plain witness.

  Let p := marks base trigger.
  Let b := marks base witness.

  Variables (m : nat) (G : nat -> group).
  Hypothesis Sched : schedule E p b 0 m G.

  Let t i := count (fun g => first_p (G g) <? i) m.
  Let h i := count (fun g => last_b (G g) <? i) m.
  Let q i := (h i <? m) && (first_b (G (h i)) <=? i) && b i.
  Let sigma := fill base (fun i c => p i && (c =? newest n (t (S i))))
                         (fun i c => q i && (c =? h i mod n)) (fun _ _ => false).

  Let Hn : 0 < n.
  Proof. pose proof (three_components E n W). lia. Qed.

  Let Order := groups_in_order E p b m G Sched.

  Lemma is_valid g : g < m -> valid E p b (G g).
  Proof. apply Sched. Qed.

  Lemma line g : g < m -> first_p (G g) <= last_p (G g) /\ last_p (G g) < first_b (G g) /\
                          first_b (G g) <= last_b (G g) < len E.
  Proof. intros. now apply (in_line E p b), is_valid. Qed.

  Lemma has_begun g i : g < t i <-> g < m /\ first_p (G g) < i.
  Proof.
    destruct (le_lt_dec m g); [pose proof (count_le (fun g => first_p (G g) <? i) m); unfold t; lia|].
    unfold t. rewrite count_iff, Nat.ltb_lt; [tauto| |assumption]. intros j k ?. rewrite !Nat.ltb_lt.
    destruct (Nat.eq_dec j k); [now subst|]. generalize (Order j k) (line j). lia.
  Qed.

  Lemma has_ended g i : g < h i <-> g < m /\ last_b (G g) < i.
  Proof.
    destruct (le_lt_dec m g); [pose proof (count_le (fun g => last_b (G g) <? i) m); unfold h; lia|].
    unfold h. rewrite count_iff, Nat.ltb_lt; [tauto| |assumption]. intros j k ?. rewrite !Nat.ltb_lt.
    destruct (Nat.eq_dec j k); [now subst|]. generalize (Order j k) (line k). lia.
  Qed.

  Lemma discharging i : q i = true <-> h i < m /\ first_b (G (h i)) <= i /\ b i = true.
  Proof. unfold q. rewrite !andb_true_iff, Nat.ltb_lt, Nat.leb_le. tauto. Qed.

  Lemma room_left i : t (S i) <= h i + n.
  Proof.
    generalize (has_begun (h i + n) (S i)) (has_ended (h i) i) (capacity E n p b W m G Sched (h i)).
    lia.
  Qed.

  Lemma begins i : t (S i) = t i \/ t (S i) = S (t i) /\ p i = true.
  Proof.
    assert (t i <= t (S i)) by (generalize (has_begun (t (S i)) i) (has_begun (t (S i)) (S i)); lia).
    destruct (Nat.eq_dec (t (S i)) (t i)); [auto|right].
    assert (t i < m /\ first_p (G (t i)) = i) as [Hm First]
      by (generalize (has_begun (t i) i) (has_begun (t i) (S i)); lia).
    split; [generalize (has_begun (S (t i)) (S i)) (Order (t i) (S (t i))) (line _ Hm); lia|].
    rewrite <- First. now apply (marked E p b), is_valid.
  Qed.

  Lemma ends_one i : h (S i) = h i \/ h (S i) = S (h i) /\ q i = true.
  Proof.
    assert (h i <= h (S i)) by (generalize (has_ended (h (S i)) i) (has_ended (h (S i)) (S i)); lia).
    destruct (Nat.eq_dec (h (S i)) (h i)); [auto|right].
    assert (h i < m /\ last_b (G (h i)) = i) as [Hm Last]
      by (generalize (has_ended (h i) i) (has_ended (h i) (S i)); lia).
    split; [generalize (has_ended (S (h i)) (S i)) (Order (h i) (S (h i))) (line (S (h i))); lia|].
    apply discharging. pose proof (line _ Hm). repeat split; try lia.
    rewrite <- Last. now apply (marked E p b), is_valid.
  Qed.

  Lemma group_of i : i < len E -> p i = true ->
    exists g, t (S i) = S g /\ h i <= g < m /\ first_p (G g) <= i <= last_p (G g).
  Proof.
    intros Hi P. destruct (proj2 (proj2 Sched) i) as (g & Hg & In); [lia|assumption|]. exists g.
    generalize (has_begun g (S i)) (has_begun (S g) (S i)) (Order g (S g)) (has_ended g i) (line g).
    lia.
  Qed.

  Lemma into_iff i g : i < len E -> h i <= g < h i + n ->
    sigma i (Into (g mod n)) = true <-> p i = true /\ g < m /\ first_p (G g) <= i <= last_p (G g).
  Proof.
    intros Hi Hg. cbn. destruct (p i) eqn:P; [cbn [andb]|intuition discriminate].
    destruct (group_of i Hi P) as (g' & T & ?). pose proof (room_left i).
    rewrite (newest_eqb n Hn (h i)), Nat.eqb_eq, T by lia.
    split; [intros [= ->]; tauto|generalize (Order g g') (Order g' g); lia].
  Qed.

  Lemma out_iff i g : h i <= g < h i + n ->
    sigma i (Out (g mod n)) = true <-> b i = true /\ g < m /\ first_b (G g) <= i.
  Proof.
    intros Hg. cbn. rewrite (slot_eqb n Hn (h i)), andb_true_iff, discharging, Nat.eqb_eq by lia.
    split; [intros [? ->]; tauto|intros (? & ?)].
    assert (g = h i) as <- by (generalize (Order (h i) g) (has_ended (h i) i); lia). tauto.
  Qed.

  Lemma inward_follows : runs E sigma (inward n).
  Proof.
    set (shut i := match t i with 0 => true | S g => first_b (G g) <? i end).
    apply (inward_runs E sigma n Hn h t p) with (shut := shut);
      [generalize (has_ended 0 0); lia|generalize (has_begun 0 0); lia|reflexivity| |].
    { unfold shut. destruct (t 0) eqn:T; [trivial|generalize (has_begun 0 0); lia]. }
    intros i Hi. cbv zeta. pose proof (room_left i). unfold shut. destruct (p i) eqn:P.
    - destruct (group_of i Hi P) as (g & T & ?). pose proof (line g). pose proof (begins i) as B.
      rewrite T in *. rewrite newest_S by assumption. split; [apply Nat.ltb_ge; lia|]. split.
      + apply not_true_is_false. rewrite out_iff; lia.
      + destruct B as [<-|[]]; [right|now left]. split; [trivial|apply Nat.ltb_ge; lia].
    - destruct (begins i) as [T|[]]; [|congruence]. rewrite T in *. split; [trivial|].
      assert (Live : q i = true -> h i < t i).
      { rewrite discharging. generalize (has_begun (h i) i) (line (h i)). lia. }
      assert (Q : q i = false -> forall c, sigma i (Out c) = false) by (cbn; now intros ->).
      destruct (t i) as [|g] eqn:Ti; [split; [trivial|intros; apply Q; destruct (q i); intuition lia]|].
      rewrite newest_S by assumption. assert (Hg : g < m) by (apply (has_begun g i); lia).
      pose proof (line g Hg). destruct (le_lt_dec (h i) g) as [Hh|Hh].
      2: { rewrite Q by (destruct (q i); intuition lia). apply has_ended in Hh as Over.
           split; [|intros; apply Q; destruct (q i); intuition lia].
           now rewrite !(proj2 (Nat.ltb_lt _ _)) by lia. }
      split.
      + apply eq_iff_eq_true. rewrite orb_true_iff, !Nat.ltb_lt, out_iff by lia. split; [|lia].
        intros ?. destruct (Nat.eq_dec (first_b (G g)) i) as [<-|]; [right|lia].
        repeat split; auto. now apply (marked E p b), is_valid.
      + intros Shut%Nat.ltb_lt Not%not_true_iff_false c _. apply Q, not_true_is_false.
        intros (_ & _ & ?)%discharging. apply Not, out_iff; intuition lia.
  Qed.

  Let View i g s x y := let Gg := G g in
    (m <= g \/ i <= first_p Gg) /\ s = 0 \/
    g < m /\ first_p Gg < i /\ (last_p Gg < i -> y = last_p Gg) /\
    (i <= first_b Gg /\ s = 1 /\ x = first_p Gg \/
     (s = 2 \/ s = 3) /\ first_b Gg <= x < i /\ b x = true /\ forall k, x < k < i -> b k = false).

  Lemma component_follows i g s x y : i < len E -> h i <= g < h i + n -> View i g s x y ->
    some_move E sigma (rows (simplified witness (g mod n))) i s x y
      (View (S i) (if g <? h (S i) then g + n else g)).
  Proof.
    intros Hi Hg V. pose proof (into_iff i g Hi Hg) as P. pose proof (out_iff i g Hg) as Q.
    assert (B : reads (sigma i) witness = b i) by apply Plain.
    pose proof (has_ended g i) as Now. pose proof (has_ended g (S i)) as Next.
    unfold simplified, View in *. cbv zeta in *. clear View. clearbody sigma.
    destruct (le_lt_dec m g) as [Hm|Hm].
    { assert (s = 0) as -> by lia. destruct (Nat.ltb_spec g (h (S i))); [lia|].
      destruct (sigma i (Into (g mod n))) eqn:?; [lia|].
      destruct (sigma i (Out (g mod n))) eqn:?; [lia|].
      find_row 0 ltac:(known; auto). }
    pose proof (capacity E n p b W m G Sched g) as Room.
    destruct (is_valid g Hm) as [Line (Pf & Pl & Bf & Bl) [_ InTime] Late AtOnce Linked _].
    destruct (G g) as [fp lp fb lb] eqn:Gg; cbn [first_p last_p first_b last_b] in *.
    assert (i = fp \/ i = lp -> p i = true) by (now intros [->| ->]).
    assert (i = fb \/ i = lb -> b i = true) by (now intros [->| ->]).
    destruct (le_lt_dec fb i) as [Chain|Waiting].
    - assert (sigma i (Into (g mod n)) = false) by (apply not_true_is_false; rewrite P; lia). clear P.
      assert (sigma i (Out (g mod n)) = b i) by (apply eq_iff_eq_true; tauto). clear Q.
      destruct V as [|(_ & _ & Last & V)]; [lia|]. rewrite Last by lia.
      assert (Lo : b i = true -> lo E lp i = (i =? lb))
        by (destruct (Nat.eqb_spec i lb) as [->|]; [trivial|apply AtOnce; lia]).
      destruct V as [(? & -> & ->)|(At & ? & Bx & Quiet)];
        [assert (hi E fp i = true) by (now replace i with fb by lia)
        |assert (near E x i = true) by (apply Linked; auto; lia); destruct At as [->| ->]];
        (destruct (b i) eqn:Bi; [specialize (Lo eq_refl)|clear Lo]);
        destruct (Nat.eqb_spec i lb), (Nat.ltb_spec g (h (S i))); try lia;
        rewrite ?Gg; cbn [first_p last_p first_b last_b];
        find_row 0 ltac:(known; first
          [ reflexivity | left; lia
          | right; do 3 (split; [lia|]); right; do 3 (split; [lia || trivial|]);
            intros k ?; destruct (Nat.eq_dec k i); first [lia|congruence|apply Quiet; lia] ]).
    - assert (sigma i (Out (g mod n)) = false) by (apply not_true_is_false; rewrite Q; lia). clear Q.
      assert (hi E fp i = true) by (apply (hi_mono E fp fb); auto; lia).
      destruct (Nat.ltb_spec g (h (S i))); [lia|]. rewrite Gg. cbn [first_p last_p first_b last_b].
      destruct V as [[? ->]|(_ & ? & Last & [(_ & -> & ->)|])]; [| |lia];
        destruct (sigma i (Into (g mod n))) eqn:?, (p i), (Nat.eq_dec i fp); try lia;
        find_row 0 ltac:(known; first [reflexivity|lia]).
  Qed.

  Lemma schedule_completes : completable E base (eventually_tables trigger witness n).
  Proof.
    assert (H0 : h 0 = 0) by (generalize (has_ended 0 0); lia).
    assert (T0 : t 0 = 0) by (generalize (has_begun 0 0); lia).
    enough (H : Forall (runs E sigma) (eventually_tables trigger witness n)) by (do 3 eexists; exact H).
    apply Forall_app. split; [repeat apply Forall_cons; [| | |constructor]|].
    - apply (ring_dispatcher E sigma n Hn t p); [reflexivity|apply Plain].
    - apply inward_follows.
    - apply (outward_runs E sigma n Hn h t p) with (q := q); auto. intros i Hi.
      repeat split; auto using room_left, begins, ends_one.
      intros (g & ?)%(group_of i Hi). lia.
    - apply (components_run E sigma n Hn h t H0 T0 _ View).
      + now left.
      + left. lia.
      + intros i _. pose proof (ends_one i). lia.
      + intros. now apply component_follows.
      + intros c g s x y Hg V. left. unfold View in V. generalize (has_ended g (len E)) (line g). lia.
  Qed.
End Completeness.

Theorem eventually_complete E sigma n p b : wide E n -> plain p -> plain b ->
  justified E sigma p (fun i => until_at E sigma (both_bounds E) Top b i (S i)) ->
  completable E sigma (eventually_tables p b n).
Proof.
  intros W Pp Pb J.
  destruct (schedule_exists E n (marks sigma p) (marks sigma b) W) with (fuel := len E) (from := 0)
    as (m & G & Sched); [|lia|now apply schedule_completes with m G].
  intros x Hx (j & [] & []%andb_true_iff & ? & _)%(J x Hx)%ahead_iff. eauto.
Qed.
