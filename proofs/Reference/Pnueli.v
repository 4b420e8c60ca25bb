(** * The components of Fn and On ([reference/src/testers/pnueli.rs])

    Location 0 is idle. In location [S m], the [m] arguments nearest to the trigger are accounted
    for. On is Fn with its arrows turned round, so one allocation of triggers serves both. *)

From Mitppl Require Export Reference.Dispatcher Reference.Matching Reference.Pool.

Definition arg (m : nat) : label signal := Var (Argument m).

Section Tables.
  Variables (p : label signal) (k : nat).

  (** Location [S k] is a copy of location 1, which only infinite words need. *)
  Definition pnueli_stage (s m : nat) : list row :=
    (if S m <? k then [ Row s (!p & arg m) []     []  (S (S m)) ]
     else             [ Row s (!p & arg m) [Hi X] []  0;
                        Row s (p & arg m)  [Hi X] [X] (S k) ]) ++
    (if m =? 0 then   [ Row s Top           [] [] 1 ]
     else             [ Row s (!p & !arg m) [] [] s ]).

  Definition pnueli_future : table := {| starts := [0]; ends := [0]; rows :=
    [ Row 0 (!p) [] []  0;
      Row 0 p    [] [X] 1 ] ++
    for_each (seq 0 k) (fun m => pnueli_stage (S m) m) ++ pnueli_stage (S k) 0 |}.

  Definition pnueli_past : table := {| starts := [0]; ends := seq 0 (S k); rows :=
    [ Row 0 (!p & arg (k - 1)) [] [X] k;
      Row 0 (!p)               [] []  0 ] ++
    for_each (seq 0 (k - 1)) (fun m =>
    [ Row (S (S m)) (!p & arg m)      [Hi X] [] (S m);
      Row (S (S m)) (!p & !arg (S m)) [Hi X] [] (S (S m)) ]) ++
    [ Row 1 (p & arg (k - 1)) [Hi X] [X] k;
      Row 1 p                 [Hi X] []  0;
      Row 1 Top               [Hi X] []  1 ] |}.
End Tables.

Definition argument_values (sigma : letters) (m i : nat) : bool := sigma i (Argument m).

(** Turns conjunctions and negations of truth values into separate hypotheses. *)
Ltac truths :=
  repeat match goal with
         | H : _ && _ = true |- _ => apply andb_true_iff in H as [? ?]
         | H : negb _ = true |- _ => apply negb_true_iff in H
         | H : true = true |- _ => clear H
         end.

(** Rewrites the goal with the truth values that are known. *)
Ltac known :=
  repeat match goal with
         | H : ?t = true |- context [?t] => lazymatch t with
           true => fail | false => fail | _ => rewrite H end
         | H : ?t = false |- context [?t] => lazymatch t with
           true => fail | false => fail | _ => rewrite H end
         end; cbn [andb orb negb].

(** ** Allocating the triggers

    A component waits at stage 0, taking every trigger, for as long as it can still finish in time. *)

Section Allocation.
  Variables (E : scene) (f : nat -> nat -> bool) (k : nat).
  Let F := matches E f k.

  Inductive pnueli_move : bool -> nat -> work -> work -> Prop :=
  | Rest i : pnueli_move false i Idle Idle
  | Begin i : pnueli_move true i Idle (Busy 0 i)
  | Wait p i x : x <= i -> pnueli_move p i (Busy 0 x) (Busy 0 x)
  | Pass i m x : x <= i -> S m < k -> f (S m) i = false ->
    pnueli_move false i (Busy (S m) x) (Busy (S m) x)
  | Match i m x : x <= i -> S m < k -> f m i = true -> pnueli_move false i (Busy m x) (Busy (S m) x)
  | Done p i m x : x <= i -> S m = k -> f m i = true -> hi E x i = true ->
      pnueli_move p i (Busy m x) (if p then Busy 0 i else Idle).

  Let next i s :=
    match s with
    | Idle => Idle
    | Busy m x => if (m =? 0) && F 0 x (S i) then s
                  else if advance f m i <? k then Busy (advance f m i) x else Idle
    end.

  Let Ok i s :=
    match s with
    | Idle => True
    | Busy m x => m < k /\ x <= i /\ F m x i = true /\ (0 < m -> F 0 x i = false)
    end.

  Let Apart i s t :=
    match s, t with Busy m x, Busy n y => F n x i = false \/ F m y i = false | _, _ => True end.

  Lemma next_cases i m x : i < len E -> Ok i (Busy m x) ->
    hi E x i = true /\
    (m = 0 /\ F 0 x (S i) = true /\ next i (Busy m x) = Busy 0 x \/
     F 0 x (S i) = false /\ F (advance f m i) x (S i) = true /\
     (0 < advance f m i < k /\ next i (Busy m x) = Busy (advance f m i) x \/
      S m = k /\ f m i = true /\ next i (Busy m x) = Idle)).
  Proof.
    intros Hi (Hm & Hx & M & Late). unfold F in M. rewrite matches_step in M by assumption.
    apply andb_true_iff in M as [In M]. fold F in M. split; [assumption|]. unfold next.
    destruct (F 0 x (S i)) eqn:W.
    - destruct m; [auto|]. apply matches_skip in W; [|assumption]. fold F in W.
      now rewrite Late in W by lia.
    - right. rewrite andb_false_r. do 2 (split; [trivial|]).
      assert (advance f m i <> 0) by congruence.
      destruct (Nat.ltb_spec (advance f m i) k); [left; split; [lia|trivial]|right].
      unfold advance in *. destruct (f m i); repeat split; lia.
  Qed.

  Theorem pnueli_allocation n asked : 0 < k -> room (len E) k n asked ->
    (forall i, i < len E -> asked i = true -> F 0 i (S i) = true) ->
    allocation (len E) n asked pnueli_move (fun s => s = Idle).
  Proof.
    intros Hk Room Good.
    destruct (pool (len E) k n asked pnueli_move next
      (fun _ s => match s with Busy 0 _ => true | _ => false end) (fun _ s => s) Ok Apart)
      as (pick & Hp & Paths); [split|assumption|].
    - now cbn.
    - reflexivity.
    - intros i [] []; cbn; tauto.
    - cbn. intros i m x y ? ? []; intuition congruence.
    - intros i [|m x] Hi O; [split; constructor|].
      destruct (next_cases i m x Hi O) as (? & [(-> & ? & ->)|(? & ? & [(A & ->)|(? & ? & ->)])]);
        destruct O as (? & ? & _).
      + split; [now constructor|cbn; intuition (auto; lia)].
      + split; [|cbn; intuition (auto; lia)]. unfold advance in *.
        destruct (f m i) eqn:?; [now constructor|]. destruct m; [lia|now constructor].
      + split; [now apply (Done false)|exact I].
    - assert (K : forall i m x n y, i < len E -> Ok i (Busy m x) -> Ok i (Busy n y) ->
        F n x i = false ->
                    Apart (S i) (next i (Busy m x)) (next i (Busy n y))).
      { intros i m x m' y Hi Om On Far. destruct (next_cases i m x Hi Om) as [In Cm].
        unfold F in Far. rewrite matches_step, In in Far by (assumption || apply On).
        assert (F 0 x (S i) = false) by (eapply misses_mono; [exact Far|lia..]).
        destruct Cm as [(_ & _ & ->)|(_ & _ & [(_ & ->)|(_ & _ & ->)])];
          destruct (next_cases i m' y Hi On) as (_ & [(_ & _ & ->)|(_ & _ & [(_ & ->)|(_ & _ & ->)])]);
          cbn; auto. }
      intros i [|m x] [|m' y] Hi Om On; try (intros _; now destruct (next i (Busy m x))); try easy.
      intros [Far|Far]; [auto|]. specialize (K i m' y m x Hi On Om Far).
      destruct (next i (Busy m x)), (next i (Busy m' y)); cbn in *; tauto.
    - intros i s Hi Asked O Free. split; [|cbn; intuition (auto; lia)].
      destruct s as [|m x]; [constructor|].
      destruct (next_cases i m x Hi O) as (? & [(_ & _ & N)|(_ & _ & [(_ & N)|(? & ? & _)])]);
        try congruence. apply (Done true); auto. apply O.
    - intros i [|m x] Hi _ O; [discriminate|].
      destruct (next_cases i m x Hi O) as (? & [(-> & ? & ->)|(_ & _ & [(A & ->)|(_ & _ & ->)])]);
        [|destruct (advance f m i); [lia|]|]; try discriminate.
      destruct O as (? & ? & _). split; [now constructor|]. split; [cbn; intuition (auto; lia)|trivial].
    - intros i [|[|m] x] _ _ O J; try easy. destruct O as (? & _ & _ & Late).
      split; [right; apply Late; lia|]. inversion 1; lia.
    - exists pick. split; [assumption|]. intros c Hc. destruct (Paths c Hc) as (path & ? & Last & ?).
      exists path. repeat split; auto. destruct (path (len E)); [trivial|].
      destruct Last as (? & _ & M & _). unfold F in M. now rewrite matches_end in M.
  Qed.
End Allocation.

(** ** One component *)

Section Component.
  Variables (E : scene) (sigma : letters) (p : label signal) (k : nat).
  Hypothesis Hk : 0 < k.
  Let f := argument_values sigma.

  Lemma pnueli_future_sound :
    runs E sigma (pnueli_future p k) -> justified E sigma p (fun i => matches E f k 0 i (S i)).
  Proof.
    intros R. refine (proj1 (promising E sigma _
      (fun i s x _ => forall m, m < k -> s = S m \/ s = S k /\ m = 0 -> matches E f k m x i = true)
      _ R _ _)); [intros s x y [<-|[]]; lia|].
    intros i x y Hi Hx _. unfold pnueli_future, pnueli_stage.
    each_row; try (destruct (Nat.ltb_spec (S a) k)); try (destruct (Nat.eqb_spec a 0));
      try (destruct (Nat.ltb_spec 1 k)); cbn [Nat.eqb]; each_row; cbn [arg reads]; intros En Next;
      truths; (split; [intros m Hm Stage|intros P]); try congruence; try lia.
    all: try (apply Next; lia).
    all: try (eapply matches_mono; [apply (Next 0)|..]; lia).
    all: try (apply matches_skip; [apply Next; lia|assumption]).
    all: rewrite matches_choice by assumption; apply orb_true_iff; left;
      first [assert (m = a) as -> by lia|assert (m = 0) as -> by lia];
      unfold f at 1, argument_values; known;
      first [apply matches_done; lia
            |erewrite (matches_in_time E f k _ x (S i) i (Next (S _) _ (or_introl eq_refl))) by lia;
             apply Next; lia].
    Unshelve. all: lia.
  Qed.

  Lemma pnueli_future_follows path : path 0 = Idle -> path (len E) = Idle ->
    (forall i, i < len E -> pnueli_move E f k (reads (sigma i) p) i (path i) (path (S i))) ->
    runs E sigma (pnueli_future p k).
  Proof.
    intros First Last Moves. apply (keeping _ _ _ (fun i s x _ =>
      match path i with Idle => s = 0 | Busy m z => x = z /\ (s = S m \/ s = S k /\ m = 0) end) 0);
      [now left|now rewrite First| |rewrite Last; cbn; auto].
    intros i s x y Hi _ _. specialize (Moves i Hi). remember (reads (sigma i) p) as P eqn:HP.
    symmetry in HP. unfold pnueli_future, some_move. cbn [rows].
    assert (Stage : forall m Q, m < k -> s = S m \/ s = S k /\ m = 0 ->
      Exists Q (pnueli_stage p k s m) ->
      forall l, Exists Q (l ++ for_each (seq 0 k) (fun m => pnueli_stage p k (S m) m) ++
                          pnueli_stage p k (S k) 0)).
    { intros m Q Hm [->|[-> ->]] H l; rewrite !Exists_app; auto. right. left.
      apply (Exists_for_each _ _ _ m); [apply in_seq; lia|assumption]. }
    destruct Moves as [| |q i z|i m z|i m z|q i m z]; unfold f, argument_values in *;
      [intros ->; find_row 0 ltac:(known; auto)..| | | |]; intros [-> At];
      (eapply Stage; [|exact At|]); try lia; unfold pnueli_stage; cbn [Nat.eqb];
      try destruct (Nat.ltb_spec (S m) k); try lia; try destruct q;
      find_row 0 ltac:(cbn [arg reads]; known; auto).
  Qed.

  Lemma pnueli_past_sound :
    runs E sigma (pnueli_past p k) -> justified E sigma p (fun i => matched E f k 0 i i).
  Proof.
    intros R. refine (remembering E sigma _
      (fun i s x _ => forall m z, s = S m -> z < len E -> hi E x z = true -> matched E f k m z i = true)
      _ R _ _); [now intros s [<-|[]]|].
    intros i x y Hi Hx _. unfold pnueli_past.
    each_row; cbn [arg reads]; intros En Before; truths;
      (split; [intros m z Stage Hz In|intros P]); try congruence; try (now apply Before);
      rewrite matched_choice by lia; apply orb_true_iff.
    all: try (right; now apply Before).
    all: left; rewrite (hi_mono E _ z i z In) by lia;
      first [assert (m = k - 1) as -> by lia|assert (m = a) as -> by lia];
      unfold f at 1, argument_values; known; first [apply matched_done; lia|now apply Before].
  Qed.

  Lemma pnueli_past_follows path : path 0 = Idle -> path (len E) = Idle ->
    (forall j, j < len E -> pnueli_move (mirror_scene E) (mirror_arguments E f) k
                              (reads (sigma (len E - S j)) p) j (path j) (path (S j))) ->
    runs E sigma (pnueli_past p k).
  Proof.
    intros First Last Moves.
    set (agrees j s x (_ : nat) :=
      match path j with Idle => s = 0 | Busy m z => s = S m /\ hi E x (len E - S z) = true end).
    enough (H : forall i, i <= len E -> can E sigma (pnueli_past p k) i (agrees (len E - i))).
    { eapply can_weaken; [apply H, le_n|]. unfold agrees. rewrite Nat.sub_diag, First. cbn. auto. }
    induction i as [|i IH]; intros Hi.
    { apply (can_start _ _ _ 0); [now left|]. unfold agrees. now rewrite Nat.sub_0_r, Last. }
    eapply can_move; [apply IH|..]; try lia. clear IH. intros s x y _ _. unfold agrees.
    specialize (Moves (len E - S i) ltac:(lia)). replace (len E - i) with (S (len E - S i)) by lia.
    remember (len E - S i) as j. assert (J : len E - S j = i) by lia. rewrite J in Moves.
    remember (reads (sigma i) p) as P eqn:HP. symmetry in HP. unfold pnueli_past.
    destruct Moves as [j|j|q j z|j m z|j m z|q j m z]; try destruct q;
      unfold mirror_arguments, f, argument_values in *; cbn [hi mirror_scene] in *; rewrite ?J in *;
      first [intros [-> In]; assert (hi E x i = true) by (apply (hi_mono E _ _ _ _ In); lia)|intros ->];
      try replace (k - 1) with m at 1 3 by lia;
      first [find_row m ltac:(cbn [arg reads]; known; auto)|find_row 0 ltac:(known; auto)].
  Qed.
End Component.
