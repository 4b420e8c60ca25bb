(** * [Fn(f1, ..., fk)] from 0 to an upper end: one slot for each number of matched arguments

    This is [Slots] in [src/testers/pnueli.rs]. The slot [m] has the clock of the oldest trigger that
    has matched exactly [m] arguments, each at the first chance. *)

From Mitppl Require Export Lean.Window Lean.Compile.

Definition or_else {A} (x y : option A) : option A := if x then x else y.

(** The clock in the highest occupied slot. *)
Fixpoint highest {C} (r : row C) : option C :=
  match r with [] => None | x :: rest => or_else (highest rest) x end.

(** Each slot whose argument holds moves up, as [arriving] does from below. One that stays is kept. *)
Fixpoint advance {C} (arriving : option C) (args : list bool) (r : row C) : row C :=
  match args, r with
  | a :: args, x :: rest =>
      (if a then arriving else or_else x arriving) :: advance (if a then x else None) args rest
  | _, _ => []
  end.

Section Slots.
  Variables (I : interval) (once : bool).

  Definition slots (arity : nat) : machine input :=
    {| next C (x : input) now s :=
         let (t, args) := x in
         let go := if t && once && is_some (highest (advance None args (snd s))) then Reject
                   else Done (false, advance (if t then Some now else None) args (snd s)) in
         match highest (snd s) with Some c => test (hi I) c go Reject | None => go end;
       cells := arity; places := rows arity; must_empty := true |}.

  Lemma slots_natural arity : natural (slots arity).
  Proof.
    intros C D f [t args] now [bit r]. cbn [next slots renamed snd].
    assert (H : forall r, highest (map (option_map f) r) = option_map f (highest r)).
    { clear. induction r as [|x r IH]; cbn; [easy|]. rewrite IH. now destruct (highest r). }
    assert (A : forall c, advance (option_map f c) args (map (option_map f) r) =
                          map (option_map f) (advance c args r)).
    { clear. revert r. induction args as [|a args IH]; intros [|x r] c; try easy.
      cbn. rewrite <- IH. now destruct a, x. }
    pose proof (A None) as A0. pose proof (A (Some now)) as A1. cbn in A0, A1.
    destruct t; rewrite ?A1, A0, !H;
      destruct (highest r), once, (highest (advance _ _ _)); cbn; now rewrite ?rename_test.
  Qed.

  Context {V : Type} (w : word V).
  Hypotheses (Hw : timed w) (FromZero : lower_end I = None).

  (** From the event [i] on, [fs] hold in order, soon enough for a trigger at [k]. *)
  Fixpoint ahead (fs : list (nat -> bool)) (k i : nat) : Prop :=
    match fs with
    | [] => True
    | f :: rest => exists j, i <= j < size w /\ ok (hi I) (age w j k) /\ f j = true /\
      ahead rest k (S j)
    end.

  Lemma ahead_iff fs k : forall from, k <= from ->
    in_order w Future I (map on fs) k from <-> ahead fs k (S from).
  Proof.
    assert (Lo : forall d, ok (lo I) d) by (unfold lo; now rewrite FromZero).
    induction fs as [|f fs IH]; intros from Hk; [easy|]. cbn [map in_order ahead beyond].
    split; intros (j & Hj & H); exists j; change (distance w Future k j) with (age w j k) in *;
      rewrite (contains_age w I Hw), IH in * by lia; intuition.
  Qed.

  Lemma ahead_weaken fs k m : k <= m < size w -> forall i j, j <= i -> ahead fs k i -> ahead fs m j.
  Proof.
    intros Hk. induction fs as [|f fs IH]; [easy|]. intros i j ? (e & ? & Up & ? & ?). exists e.
    repeat split; eauto; try lia. apply (hi_age w I Hw _ _ _ _ Up); lia.
  Qed.

  (** Taking the first chance loses nothing. *)
  Lemma ahead_now f fs k i : k <= i < size w ->
    ahead (f :: fs) k i <-> ok (hi I) (age w i k) /\ ahead (if f i then fs else f :: fs) k (S i).
  Proof.
    intros Hi. split.
    - intros (j & ? & Up & F & Rest). split; [apply (hi_age w I Hw _ _ _ _ Up); lia|].
      destruct (f i) eqn:Fi; [revert Rest; apply ahead_weaken; lia|].
      exists j. assert (i <> j) by congruence. intuition lia.
    - intros [Up H]. destruct (f i) eqn:F; [exists i; intuition lia|]. revert H.
      apply ahead_weaken; lia.
  Qed.

  Let holding (P : nat -> Prop) (x : option nat) := match x with Some k => P k | None => True end.

  (** What each slot waits for will come in time. *)
  Fixpoint owed (fs : list (nat -> bool)) (r : row nat) (i : nat) : Prop :=
    match fs, r with
    | _ :: rest, x :: r => holding (fun k => ahead fs k i) x /\ owed rest r i
    | _, _ => True
    end.

  (** Higher slots are older, and none is younger than [bound]. *)
  Fixpoint descending (bound : nat) (r : row nat) : Prop :=
    match r with
    | [] => True
    | Some k :: r => k <= bound /\ descending k r
    | None :: r => descending bound r
    end.

  Lemma descending_weaken r : forall m n, descending m r -> m <= n -> descending n r.
  Proof. induction r as [|[k|] r IH]; cbn; intuition (eauto; lia). Qed.

  Lemma descending_advance args : forall r c n,
    descending n (c :: r) -> descending n (advance c args r).
  Proof.
    induction args as [|a args IH]; intros [|x r] c n; try easy.
    destruct a, x as [x|], c as [c|]; cbn; intuition (try lia); apply IH; cbn;
      eauto using descending_weaken.
  Qed.

  Lemma advance_length {C} args : forall (r : row C) c, length r = length args ->
    length (advance c args r) = length args.
  Proof. induction args; intros [] c; cbn; auto. Qed.

  Lemma highest_in r : forall k, highest r = Some k -> In (Some k : option nat) r.
  Proof. induction r as [|x r IH]; cbn; [easy|]. destruct (highest r); cbn; auto. Qed.

  Lemma descending_in r k : forall n, descending n r -> In (Some k) r -> k <= n.
  Proof.
    induction r as [|[m|] r IH]; cbn; intros n D []; try easy; eauto;
      [injection H|apply (IH m) in H]; intuition lia.
  Qed.

  (** The highest slot has the only deadline that matters. *)
  Lemma highest_deadline i r : i < size w -> forall n, n <= i -> descending n r ->
    holding (fun k => ok (hi I) (age w i k)) (highest r) ->
    Forall (holding (fun k => k <= i /\ ok (hi I) (age w i k))) r.
  Proof.
    intros Hi. induction r as [|x r IH]; intros n Hn D H; constructor; cbn in H.
    - destruct x as [k|]; [|easy]. destruct D as [? D]. split; [lia|].
      destruct (highest r) as [m|] eqn:E; [|exact H].
      apply highest_in, (descending_in _ _ k) in E; [|assumption].
      apply (hi_age w I Hw _ _ _ _ H); lia.
    - destruct x as [k|]; [apply (IH k); [cbn in D; lia|apply D|]|apply (IH n); auto];
        now destruct (highest r).
  Qed.

  Let now i (fs : list (nat -> bool)) := map (fun f => f i) fs.

  Lemma owed_back i fs : i < size w -> forall r c n, length r = length fs -> n <= i ->
    descending n (c :: r) -> Forall (holding (fun k => k <= i /\ ok (hi I) (age w i k))) r ->
    owed fs (advance c (now i fs) r) (S i) -> owed fs r i /\ holding (fun k => ahead fs k (S i)) c.
  Proof.
    intros Hi. induction fs as [|f fs IH]; intros [|x r] c n [=] Hn D; [now destruct c|].
    intros [Hx Timely]%Forall_cons_iff [Head Rest]. cbn [owed].
    apply (IH _ _ n) in Rest as [Rest Moved]; auto.
    2: { destruct (f i), x, c; cbn in *; intuition (eauto using descending_weaken; try lia). }
    split; [split; [|assumption]|].
    - destruct x as [k|]; [|easy]. destruct Hx. apply ahead_now; [lia|]. now destruct (f i).
    - destruct (f i); [assumption|]. destruct x as [k|], c as [m|]; try easy.
      revert Head. apply ahead_weaken; cbn in D; lia.
  Qed.

  Lemma owed_forth i fs : i < size w -> forall r c, Forall (holding (fun k => k <= i)) r ->
    owed fs r i -> holding (fun k => ahead fs k (S i)) c -> owed fs (advance c (now i fs) r) (S i).
  Proof.
    intros Hi. induction fs as [|f fs IH]; intros [|x r] c; try easy.
    intros [Hx Past]%Forall_cons_iff [Head Rest] Hc. cbn [now map advance owed].
    destruct x as [k|]; [apply ahead_now in Head as [_ Head]; [|easy]|]; destruct (f i); split; auto;
      now apply IH.
  Qed.

  Lemma owed_in fs i k : forall r, length r = length fs -> owed fs r i -> In (Some k) r ->
    exists j, i <= j < size w /\ ok (hi I) (age w j k).
  Proof.
    induction fs as [|f fs IH]; intros [|x r] [=]; [easy|]. intros [Head Rest] [->|]; [|eauto].
    destruct Head as (j & ? & ? & _). eauto.
  Qed.

  Lemma owed_empty fs i n : owed fs (repeat None n) i.
  Proof. revert n. induction fs; intros []; cbn; auto. Qed.

  Lemma advance_in args (k : nat) :
    forall r c, In (Some k) (advance c args r) -> In (Some k) (c :: r).
  Proof.
    induction args as [|a args IH]; intros [|x r] c; try easy.
    intros [|H%IH]; destruct a, x; cbn in *; intuition discriminate.
  Qed.

  Variables (t : nat -> bool) (fs : list (nat -> bool)).

  Theorem slots_sound : survives w (slots (length fs)) (fun i => (t i, now i fs)) ->
    forall k, k < size w -> t k = true -> in_order w Future I (map on fs) k k.
  Proof.
    intros Run k Hk T. apply ahead_iff; [lia|].
    destruct (survives_invariant w _ _ Run
      (fun i s => descending i (snd s) /\ (k < i -> owed fs (snd s) i -> ahead fs k (S k))))
      as (s & [_ H] & F); [| |rewrite F in H by easy; apply H, owed_empty; easy].
    { split; [|lia]. clear Run. cbn. now induction (length fs). }
    intros i [bit r] Hi [_ L]%in_rows [D Inv]. cbn [next slots snd] in *.
    set (c := if t i then Some i else None). set (go := if _ && _ then _ else _).
    set (P := fun s => _ /\ _).
    assert (Dc : descending i (c :: r)) by (unfold c; now destruct (t i)).
    assert (Go : holding (fun k => ok (hi I) (age w i k)) (highest r) -> must w i go P).
    { intros Timely%(highest_deadline i r Hi i (le_n _) D). unfold go. destruct (_ && _); [easy|].
      split.
      - eapply descending_weaken; [apply descending_advance, Dc|lia].
      - intros ? [? New]%(owed_back i fs Hi r c i); auto.
        destruct (Nat.eq_dec k i) as [->|];
          [unfold c in New; now rewrite T in New|apply Inv; [lia|easy]]. }
    destruct (highest r); [now apply leads_test|now apply Go].
  Qed.

  Theorem slots_complete : (once = true -> at_most_once w t) ->
    (forall k, k < size w -> t k = true -> in_order w Future I (map on fs) k k) ->
    survives w (slots (length fs)) (fun i => (t i, now i fs)).
  Proof.
    intros Rare Holds. apply survives_by_invariant with (P := fun i s =>
      In (place s) (rows (length fs)) /\ owed fs (snd s) i /\
      forall k, In (Some k) (snd s) -> k < i /\ t k = true).
    - split; [apply in_rows; cbn; now rewrite repeat_length|]. split; [apply owed_empty|].
      now intros k ?%repeat_spec.
    - tauto.
    - intros i [bit r] Hi ([_ L]%in_rows & Owed & Past). cbn [next slots snd] in *.
      set (go := if _ && _ then _ else _). set (P := fun s => _ /\ _). assert (Go : may w i go P).
      { unfold go. destruct (_ && _) eqn:E.
        { rewrite !andb_true_iff in E. destruct E as [[T [only O]%Rare] E].
          destruct (highest (advance _ _ _)) as [k|] eqn:H; [|easy].
          apply highest_in, advance_in in H as [|[? Tk]%Past]; [easy|]. apply O in T, Tk; cbn; lia. }
        split; [apply in_rows; cbn; unfold now; rewrite advance_length; now rewrite map_length|].
        split.
        - apply owed_forth; auto.
          + apply Forall_forall. intros [k|] H; [apply Past in H; cbn; lia|easy].
          + destruct (t i) eqn:T; [apply ahead_iff|]; now auto.
        - intros k [H|?%Past]%advance_in; [|intuition].
          destruct (t i) eqn:T; [injection H as <-|]; now auto. }
      destruct (highest r) as [k|] eqn:H; [|exact Go]. apply leads_test; [easy|]. intros [].
      apply highest_in in H. destruct (owed_in fs i k r L Owed H) as (j & ? & Up), (Past k H).
      apply (hi_age w I Hw _ _ _ _ Up); lia.
    - intros [bit r] _ ([E L]%in_rows & Owed & _). cbn in *. unfold empty. rewrite <- L.
      f_equal; [easy|].
      apply Forall_eq_repeat, Forall_forall. intros [k|] H; [|easy].
      destruct (owed_in fs _ k r L Owed H) as (j & ? & _). lia.
  Qed.
End Slots.
