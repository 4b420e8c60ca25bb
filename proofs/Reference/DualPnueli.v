(** * The components of Gn and Hn ([reference/src/testers/pnueli.rs])

    A component matches the negated arguments as early as it can, and has no edge for matching the
    last one in time. Hn is Gn with its arrows turned round. *)

From Mitppl Require Export Reference.Pnueli.

Section Tables.
  Variables (p : label signal) (k : nat).

  Definition dual_future : table := {| starts := [0]; ends := seq 0 (S k); rows :=
    [ Row 0 (!p) [] [X] 0;
      Row 0 p    [] [X] 1 ] ++
    for_each (seq 0 k) (fun m =>
    [ Row (S m) (!p)         [Non (Hi X)] [X] 0;
      Row (S m) p            [Non (Hi X)] [X] 1;
      Row (S m) (!p & arg m) [Hi X]       []  (S m);
      Row (S m) (p & arg m)  [Hi X]       [X] (S m) ]) ++
    for_each (seq 0 (k - 1)) (fun m =>
    [ Row (S m) (!p & !arg m) [Hi X] []  (S (S m));
      Row (S m) (p & !arg m)  [Hi X] [X] (S (S m)) ]) |}.

  (** [copy] is [k] until the clock's first reset, when every event counts as far enough. *)
  Definition dual_past_rows (copy : nat) (far : list test) : list row :=
    for_each (seq 0 k) (fun m =>
    [ Row (copy + S m) (!p & arg m) []  []  (copy + S m);
      Row (copy + S m) (p & arg m)  far []  (copy + S m);
      Row (copy + 1)   p            far [X] (S m) ]) ++
    for_each (seq 0 (k - 1)) (fun m =>
    [ Row (copy + S (S m)) (!p & !arg m) []  [] (copy + S m);
      Row (copy + S (S m)) (p & !arg m)  far [] (copy + S m) ]) ++
    [ Row (copy + 1) p far [X] 0 ].

  Definition dual_past : table := {| starts := 0 :: seq (S k) k; ends := seq 0 (S (k + k)); rows :=
    [ Row 0 (!p) [] [X] 0 ] ++
    for_each (seq 0 k) (fun m => [ Row 0 (!p) [] [X] (S m) ]) ++
    dual_past_rows 0 [Non (Hi X)] ++ dual_past_rows k [] |}.
End Tables.

Definition negated_values (sigma : letters) (m i : nat) : bool := negb (sigma i (Argument m)).

(** ** Allocating the triggers

    A trigger joins a component at stage [m] if not even the arguments from [m] on match in time. *)

Section Allocation.
  Variables (E : scene) (f : nat -> nat -> bool) (k : nat).
  Let F := matches E f k.

  Inductive dual_move : bool -> nat -> work -> work -> Prop :=
  | Free p i : dual_move p i Idle (if p then Busy 0 i else Idle)
  | Expire p i m x : m < k -> hi E x i = false ->
    dual_move p i (Busy m x) (if p then Busy 0 i else Idle)
  | Follow p i m x : x <= i -> advance f m i < k -> hi E x i = true ->
      dual_move p i (Busy m x) (Busy (advance f m i) (if p then i else x)).

  Let next i s :=
    match s with Busy m x => if hi E x i then Busy (advance f m i) x else Idle | Idle => Idle end.

  Let Ok i s := match s with Idle => True | Busy m x => m < k /\ x <= i /\ F m x i = false end.

  Let Apart i s t :=
    match s, t with Busy m x, Busy n y => F n x i = true \/ F m y i = true | _, _ => True end.

  Lemma still_missing i m x : i < len E -> Ok i (Busy m x) -> hi E x i = true ->
    advance f m i < k /\ F (advance f m i) x (S i) = false.
  Proof.
    intros Hi (Hm & _ & M) In. unfold F in *. rewrite matches_step, In in M by assumption.
    split; [|assumption]. destruct (le_lt_dec k (advance f m i)); [|assumption].
    now rewrite matches_done in M.
  Qed.

  Theorem dual_allocation n asked : 0 < k -> room (len E) k n asked ->
    (forall i, i < len E -> asked i = true -> F 0 i (S i) = false) ->
    allocation (len E) n asked dual_move (fun s => forall m x, s = Busy m x -> m < k).
  Proof.
    intros Hk Room Good.
    destruct (pool (len E) k n asked dual_move next
      (fun i s => match s with Busy m _ => negb (F m i (S i)) | Idle => false end)
      (fun i s => match s with Busy m _ => Busy m i | Idle => Idle end) Ok Apart)
      as (pick & Hp & Paths); [split|assumption|].
    - now cbn.
    - reflexivity.
    - intros i [] []; cbn; tauto.
    - cbn. intros i m x y ? ? []; intuition congruence.
    - intros i [|m x] Hi O; [split; [apply (Free false)|exact I]|]. pose proof O as (? & ? & _).
      cbn. destruct (hi E x i) eqn:In; [|split; [now apply (Expire false)|exact I]].
      destruct (still_missing i m x); auto. split; [now apply (Follow false)|cbn; auto].
    - intros i [|m x] [|m' y] Hi Om On; cbn; try destruct (hi E x i) eqn:Ix; try easy.
      destruct (hi E y i) eqn:Iy; [|easy]. unfold F.
      now rewrite (matches_step _ _ _ m' x i), (matches_step _ _ _ m y i), Ix, Iy
        by (assumption || apply Om || apply On).
    - intros i s Hi Asked O N. split; [|cbn; auto]. destruct s as [|m x]; [apply (Free true)|].
      cbn in N. destruct (hi E x i) eqn:In; [easy|]. apply (Expire true); [apply O|assumption].
    - intros i [|m x] Hi _ O; [discriminate|]. cbn [next]. destruct (hi E x i) eqn:In; [|discriminate].
      intros J%negb_true_iff. destruct (still_missing i m x); auto. destruct O as (_ & ? & _).
      split; [now apply (Follow true)|]. split; [cbn; auto|].
      intros [|m' y]; [trivial|]. intros [M|]; [left; eapply matches_mono; eauto|now right].
    - intros i [|m x] Hi Asked O J; [easy|]. apply negb_false_iff in J. split; [now left|].
      inversion 1; subst. split; [|apply O]. destruct m0; [|lia]. now rewrite Good in J.
    - exists pick. split; [assumption|]. intros c Hc. destruct (Paths c Hc) as (path & ? & Last & ?).
      exists path. repeat split; auto. intros m x Eq. rewrite Eq in Last. apply Last.
  Qed.
End Allocation.

(** ** One component *)

Section Component.
  Variables (E : scene) (sigma : letters) (p : label signal) (k : nat).
  Hypothesis Hk : 0 < k.
  Let f := negated_values sigma.

  Lemma dual_future_sound :
    runs E sigma (dual_future p k) -> justified E sigma p (fun i => negb (matches E f k 0 i (S i))).
  Proof.
    intros R. refine (proj1 (promising E sigma _
      (fun i s x _ => forall m, m < k -> s = S m -> matches E f k m x i = false) _ R _ _));
      [intros; now apply matches_end|].
    intros i x y Hi Hx _. unfold dual_future.
    each_row; cbn [arg reads]; intros En Next; truths; (split; [intros m Hm Stage|intros P]);
      try congruence;
      try (injection Stage as <-; rewrite matches_step by assumption;
           unfold advance, f, negated_values; known; try reflexivity);
      try apply <- negb_true_iff; (eapply misses_mono; [apply Next; [|reflexivity]|..]); lia.
  Qed.

  Lemma dual_future_follows path : path 0 = Idle -> (forall m x, path (len E) = Busy m x -> m < k) ->
    (forall i, i < len E -> dual_move E f k (reads (sigma i) p) i (path i) (path (S i))) ->
    runs E sigma (dual_future p k).
  Proof.
    intros First Last Moves. apply (keeping _ _ _ (fun i s x _ =>
      match path i with Idle => s = 0 | Busy m z => x = z /\ s = S m end) 0);
      [now left|now rewrite First| |].
    - intros i s x y Hi _ _. specialize (Moves i Hi). remember (reads (sigma i) p) as P eqn:HP.
      symmetry in HP. unfold dual_future. destruct Moves as [q i|q i m z|q i m z];
        [intros ->; destruct q; find_row 0 ltac:(known; auto)|..]; intros [-> ->];
        unfold advance, f, negated_values in *; destruct q, (sigma i (Argument m)) eqn:?;
          cbn [negb] in *;
        find_row m ltac:(cbn [arg reads]; known; auto).
    - intros s x _ H. apply in_seq.
      destruct (path (len E)) as [|m z]; [|specialize (Last m z eq_refl)]; lia.
  Qed.

  Lemma dual_past_sound :
    runs E sigma (dual_past p k) -> justified E sigma p (fun i => negb (matched E f k 0 i i)).
  Proof.
    intros R. refine (remembering E sigma _ (fun i s x _ => forall m z, m < k -> z < len E ->
      s = S m /\ hi E x z = false \/ s = k + S m -> matched E f k m z i = false) _ R _ _);
      [intros; now apply matched_start|].
    intros i x y Hi Hx _. unfold dual_past, dual_past_rows.
    assert (Zero : forall m, matched E f k m i i = false -> negb (matched E f k 0 i i) = true).
    { intros m M. eapply negb_true_iff, misses_mono; [exact M|lia..]. }
    each_row; cbn [arg reads]; intros En Before; truths; (split; [intros m z Hm Hz Stage|intros P]);
      try congruence.
    all: try solve [(apply (Zero 0) + apply (Zero a) + apply (Zero (S a))); apply Before; auto; lia].
    all: rewrite matched_step by assumption; destruct Stage as [[Stage Far]|Stage]; try lia;
      try (now rewrite Far); assert (m = a) as -> by lia; unfold advance, f, negated_values; known;
      apply andb_false_intro2, Before; auto; lia.
  Qed.

  Lemma dual_past_follows path : path 0 = Idle -> (forall m x, path (len E) = Busy m x -> m < k) ->
    (forall j, j < len E -> dual_move (mirror_scene E) (mirror_arguments E f) k
                              (reads (sigma (len E - S j)) p) j (path j) (path (S j))) ->
    runs E sigma (dual_past p k).
  Proof.
    intros First Last Moves.
    set (agrees j s x (_ : nat) := match path j with
      | Idle => s = 0 | Busy m z => s = S m /\ hi E x (len E - S z) = false \/ s = k + S m end).
    enough (H : forall i, i <= len E -> can E sigma (dual_past p k) i (agrees (len E - i))).
    { eapply can_weaken; [apply H, le_n|]. unfold agrees. rewrite Nat.sub_diag, First. cbn. auto. }
    induction i as [|i IH]; intros Hi.
    { unfold agrees. rewrite Nat.sub_0_r. destruct (path (len E)) as [|m z].
      - apply (can_start _ _ _ 0); [now left|trivial].
      - specialize (Last m z eq_refl).
        apply (can_start _ _ _ (k + S m)); [right; apply in_seq; lia|auto]. }
    eapply can_move; [apply IH|..]; try lia. clear IH. intros s x y _ _. unfold agrees.
    specialize (Moves (len E - S i) ltac:(lia)). replace (len E - i) with (S (len E - S i)) by lia.
    remember (len E - S i) as j. assert (J : len E - S j = i) by lia. rewrite J in Moves.
    remember (reads (sigma i) p) as P eqn:HP. symmetry in HP. unfold dual_past, dual_past_rows.
    destruct Moves as [q j|q j m z|q j m z]; [set (m := 0)|..]; destruct q;
      unfold advance, mirror_arguments, f, negated_values in *; cbn [hi mirror_scene] in *;
      rewrite ?J in *; destruct (sigma i (Argument m)) eqn:?; cbn [negb] in *;
      first [intros [[-> Far]| ->]|intros ->];
      try assert (hi E x (len E - S z) = false) by (apply not_true_is_false; intros ?; clash);
      find_row m ltac:(cbn [arg reads]; known; auto).
  Qed.
End Component.
