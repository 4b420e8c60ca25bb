(** * Testers with no queue

    These are [OneTrigger], [OneEvent] and [Gap] in [src/testers/once.rs]. Each is sound on every
    word. It is complete where it is asked once, or where [a] never holds, as in [X] and [Y]. The
    interval may be a single point. *)

From Mitppl Require Export Lean.Monitor Lean.Compile.

Definition cell {C} (k : nat) (s : state C) : option C := nth k (snd s) None.
Definition keeping {C} (c : option C) : tree C (state C) := Done (false, [c]).

Lemma cell_renamed {C D} (f : C -> D) k s : cell k (renamed f s) = option_map f (cell k s).
Proof. apply (map_nth (option_map f) (snd s) None). Qed.

Section Once.
  Variable I : interval.

  (** [a U b], with the clock of the one trigger that is waiting. *)
  Definition one_trigger : machine input :=
    {| next C (x : input) now s :=
         let (t, args) := x in
         let free := keeping (if t then Some now else None) in
         match cell 0 s with
         | None => free
         | Some c => let wait := if nth 0 args false && negb t then keeping (Some c) else Reject in
                     test (hi I) c (if nth 1 args false then test (lo I) c free wait else wait) Reject
         end;
       cells := 1; places := rows 1; must_empty := true |}.

  Definition confirm {C} (expected : option bool) (event : option C) : tree C (option C) :=
    let is truth event := answering expected truth (Done event) in
    match expected, event with
    | Some _, Some c => test (lo I) c (test (hi I) c (is true event) (is false None)) (is false event)
    | _, _ => is false event
    end.

  Definition remember {C} (chooses a b : bool) (now : C) (event : option C) : tree C (state C) :=
    match (if a then event else None), b with
    | event, false => keeping event
    | None, true => keeping (Some now)
    | Some c, true => if chooses then Guess (keeping (Some now)) (keeping (Some c)) else Reject
    end.

  (** [a S b], with the clock of one [b] since which [a] has held. A second [b] replaces the first or
      is ignored if the monitor [chooses], and is rejected otherwise. *)
  Definition one_event (chooses : bool) : machine question :=
    {| next C (x : question) now s :=
         bind (confirm (fst x) (cell 0 s))
              (remember chooses (nth 0 (snd x) false) (nth 1 (snd x) false) now);
       cells := 1; places := rows 1; must_empty := false |}.

  Definition unless {C S} (k : option check) (c : option C) (go : tree C S) : tree C S :=
    match c with Some c => test k c Reject go | None => go end.

  (** [a S b], for the answer "no". It guesses the gap between two [b]s that the window falls into,
      and has the clocks of the last [b] before the gap and of the first after it. *)
  Definition gap : machine question :=
    {| next C (x : question) now s :=
         let kept k := if nth 0 (snd x) false then cell k s else None in
         let go := if nth 1 (snd x) false && negb (is_some (kept 1))
                   then Guess (Done (false, [Some now; None])) (Done (false, [kept 0; Some now]))
                   else Done (false, [kept 0; kept 1]) in
         if is_some (fst x) then unless (hi I) (cell 0 s) (unless (lo I) (cell 1 s) go) else go;
       cells := 2; places := rows 2; must_empty := false |}.

  Lemma one_trigger_natural : natural one_trigger.
  Proof.
    intros C D f [t args] now s. cbn [next one_trigger]. rewrite cell_renamed.
    destruct (cell 0 s), t, (nth 0 args false), (nth 1 args false); cbn; now rewrite ?rename_test.
  Qed.

  Lemma one_event_natural chooses : natural (one_event chooses).
  Proof.
    intros C D f [e feeds] now s. cbn [next one_event fst snd]. rewrite cell_renamed.
    apply (rename_bind f (option_map f)).
    - destruct e as [[]|], (cell 0 s); cbn; now rewrite ?rename_test.
    - intros []; now destruct chooses, (nth 0 feeds false), (nth 1 feeds false).
  Qed.

  Lemma gap_natural : natural gap.
  Proof.
    intros C D f [e feeds] now s. cbn [next gap fst snd]. rewrite !cell_renamed.
    destruct e, (cell 0 s), (cell 1 s), (nth 0 feeds false), (nth 1 feeds false); cbn;
      now rewrite ?rename_test.
  Qed.

  Context {V : Type} (w : word V).
  Hypothesis Hw : timed w.
  Variables t a b : nat -> bool.

  (** ** One trigger *)

  Let until := strict_until w Future I (on a) (on b).

  Theorem one_trigger_sound : survives w one_trigger (fun i => (t i, [a i; b i])) ->
    forall k, k < size w -> t k = true -> until k.
  Proof.
    intros Run k Hk T. apply until_iff; [assumption|].
    destruct (survives_invariant w _ _ Run (fun i s => k < i ->
      (exists j, serves w I a b k j) \/ (cell 0 s = Some k /\ throughout a k i)))
      as (s & H & F); [lia| |rewrite F in H by easy; now destruct (H Hk) as [|[]]].
    intros i s Hi _ Inv. cbn [next one_trigger nth].
    assert (Free : (k < i -> exists j, serves w I a b k j) -> k < S i ->
      (exists j, serves w I a b k j) \/
        ((if t i then Some i else None) = Some k /\ throughout a k (S i))).
    { intros Old ?. destruct (Nat.eq_dec k i) as [<-|]; [rewrite T; auto using throughout_next|].
      left. apply Old. lia. }
    destruct (cell 0 s) as [c|]; [|refine (Free _); now intros [|[]]%Inv].
    apply leads_test; [intros Hi'|easy]. set (wait := if a i && _ then _ else _).
    match goal with |- must w i _ ?P => assert (Wait : must w i wait P) end.
    { unfold wait. destruct (a i) eqn:A, (t i) eqn:Ti; try easy. intros ?.
      assert (k <> i) by congruence. rewrite throughout_S by lia. destruct Inv; [lia|auto|tauto]. }
    destruct (b i) eqn:B; [|exact Wait]. apply leads_test; [intros Lo|easy].
    refine (Free _). intros Hki. destruct (Inv Hki) as [|[[= ->] A]]; [assumption|]. now exists i.
  Qed.

  Theorem one_trigger_complete : at_most_once w t \/ never w a ->
    (forall k, k < size w -> t k = true -> until k) ->
    survives w one_trigger (fun i => (t i, [a i; b i])).
  Proof.
    intros Rare Holds. apply survives_by_invariant with (P := fun i s => s = (false, [None]) \/
      exists k j, s = (false, [Some k]) /\ t k = true /\ k < i <= j /\ serves w I a b k j).
    - now left.
    - intros i s [->|(k & j & -> & _)]; now apply in_rows.
    - intros i s Hi Inv. set (P := fun s => _ \/ _).
      assert (Free : P (false, [if t i then Some i else None])).
      { destruct (t i) eqn:T; [right|now left]. destruct (proj1 (until_iff w I Hw a b i)) as [j S];
          [now apply Holds|]. exists i, j. pose proof (proj1 S). intuition lia. }
      destruct Inv as [->|(k & j & -> & T & Hk & S)]; [exact Free|].
      pose proof S as (Hj & B & A & Lo & Up).
      cbn [next one_trigger nth cell snd].
      apply leads_test; [intros _|intros []; apply (hi_age w I Hw _ _ _ _ Up); lia].
      assert (Wait : i <> j -> may w i (if a i && negb (t i) then keeping (Some k) else Reject) P).
      { intros ?. assert (Ai : a i = true) by (apply A; lia). rewrite Ai. destruct (t i) eqn:Ti.
        - destruct Rare as [[only O]|N]; [|now rewrite N in Ai].
          apply O in Ti, T; cbn; lia.
        - right. exists k, j. intuition lia. }
      destruct (b i) eqn:Bi; [apply leads_test; [easy|intro]|]; apply Wait; congruence.
    - intros s _ [|(k & j & _ & _ & ? & ? & _)]; [assumption|lia].
  Qed.

  (** ** One event. Here [t] says where the monitor is asked. *)

  Let since := strict_until w Past I (on a) (on b).

  Let remembers i (event : option nat) := forall j, event = Some j -> alive a b i j.

  Lemma remembers_kept i event : remembers i event -> remembers (S i) (if a i then event else None).
  Proof. intros R j. rewrite alive_S. destruct (a i); [auto|easy]. Qed.

  Lemma remembers_now i : b i = true -> remembers (S i) (Some i).
  Proof. intros B j [= <-]. apply alive_S. auto. Qed.

  Theorem one_event_yes_sound : survives w (one_event true) (questions t true [a; b]) ->
    right_before t true since (size w).
  Proof.
    intros Run.
    destruct (survives_invariant w _ _ Run (fun i s => remembers i (cell 0 s) /\
      right_before t true since i))
      as (s & [_ R] & _); [split; [easy|apply right_before_0]| |exact R].
    intros i s Hi _ [Mem Right]. cbn [next one_event questions fst snd map nth].
    apply leads_bind with (P := fun e => e = cell 0 s /\ (t i = true -> since i)).
    - unfold expected. destruct (t i); [|easy]. destruct (cell 0 s) as [j|]; [|easy].
      repeat (apply leads_test; [intro|easy]). split; [easy|]. intros _. apply since_iff; auto.
      exists j. now split; [apply Mem|].
    - intros ? [-> Now]. apply (right_before_S _ true _ _ Right) in Now. apply remembers_kept in Mem.
      pose proof (remembers_now i). unfold remember.
      destruct (if a i then _ else _), (b i); cbn; auto.
  Qed.

  (** Each [b] that is alive is the remembered one, or too old. *)
  Let exact_at i (event : option nat) := remembers i event /\
    forall j e, alive a b i j -> i <= e < size w -> ok (hi I) (age w e j) -> event = Some j.

  Lemma confirm_spec answer i event : i < size w -> exact_at i event ->
    leads w false (wrong t answer since i) i (confirm (expected t answer i) event)
      (fun e => exact_at i e /\ (t i = true -> says answer (since i))).
  Proof.
    intros Hi Exact. pose proof Exact as [Mem Only].
    assert (S : since i <-> exists j, event = Some j /\ inside w I i j).
    { unfold since. rewrite since_iff by assumption.
      split; intros (j & ? & In); exists j; split; auto.
      apply (Only j i); auto. apply In. }
    unfold confirm. destruct (expected t answer i) eqn:E; [destruct event as [j|]|]; rewrite <- E.
    - apply leads_test; intros Lo; [apply leads_test; intros Up|]; apply leads_answering; try easy;
        cbn [says]; rewrite ?S.
      + now exists j.
      + now intros _ (? & [= <-] & []).
      + split; [split|]; try easy. intros k e A He K. injection (Only k e A He K) as <-.
        destruct Up, A. apply (hi_age w I Hw _ _ _ _ K); lia.
      + now intros _ (? & [= <-] & []).
    - apply leads_answering; [|easy]. cbn. rewrite S. now intros _ (? & ? & _).
    - apply leads_answering; [|easy]. unfold expected in E. now destruct (t i).
  Qed.

  (** The monitor is exact until two [b]s are alive together. *)
  Lemma one_event_spec answer chooses (X : Prop) i s : i < size w ->
    (wrong t answer since i -> X) ->
    (forall j, a i = true -> b i = true -> alive a b i j -> chooses = false /\ X) ->
    exact_at i (cell 0 s) /\ right_before t answer since i ->
    leads w false X i (next (one_event chooses) (questions t answer [a; b] i) i s)
      (fun s => In (place s) (rows 1) /\ exact_at (S i) (cell 0 s) /\
        right_before t answer since (S i)).
  Proof.
    intros Hi Wrong Crowded [Exact Right]. cbn [next one_event questions fst snd map nth].
    eapply leads_bind;
      [eapply leads_weaken; [now apply confirm_spec|exact Wrong|exact (fun _ H => H)]|].
    intros event [[Mem Only] Now]. apply (right_before_S _ _ _ _ Right) in Now.
    pose proof (remembers_kept _ _ Mem) as Kept. unfold remember.
    assert (Only' : forall j e, alive a b (S i) j -> S i <= e < size w -> ok (hi I) (age w e j) ->
              (if a i then event else None) = Some j \/ (b i = true /\ j = i)).
    { intros j e [[-> ?]|]%alive_S ? ?; [left; apply (Only j e); auto; lia|auto]. }
    destruct (if a i then event else None) as [c|] eqn:E, (b i) eqn:B.
    1: { destruct (a i); [|easy]. now destruct (Crowded c) as [-> ?]; auto. }
    all: split; [now apply in_rows|]; split; [split|assumption]; try (now apply remembers_now); auto;
      intros j e A He K; now destruct (Only' j e A He K) as [|[? ->]].
  Qed.

  Lemma exact_first : exact_at 0 None.
  Proof. split; [easy|]. intros j e []. lia. Qed.

  Theorem one_event_no_sound : survives w (one_event false) (questions t false [a; b]) ->
    right_before t false since (size w).
  Proof.
    intros Run.
    destruct (survives_invariant w _ _ Run (fun i s => exact_at i (cell 0 s) /\
      right_before t false since i))
      as (s & [_ R] & _); [split; [apply exact_first|apply right_before_0]| |exact R].
    intros i s Hi _ Inv.
    eapply leads_weaken; [apply (one_event_spec _ _ True); auto|easy|cbn beta; tauto].
  Qed.

  Theorem one_event_complete answer chooses : at_most_once w b \/ never w a ->
    right_before t answer since (size w) ->
      survives w (one_event chooses) (questions t answer [a; b]).
  Proof.
    intros Rare Right. apply survives_by_invariant with
      (P := fun i s => In (place s) (rows 1) /\ exact_at i (cell 0 s) /\
        right_before t answer since i).
    - split; [now apply in_rows|]. split; [apply exact_first|apply right_before_0].
    - tauto.
    - intros i s Hi [_ Inv]. apply every_some, one_event_spec; auto; [intros []; auto|].
      intros j A B (? & Bj & _). exfalso. destruct Rare as [[only O]|N]; [|now rewrite N in A].
      apply O in B, Bj; lia.
    - easy.
  Qed.

  (** Asked once, the monitor chooses the [b] that makes the answer true. *)
  Theorem one_event_yes_complete : at_most_once w t ->
    right_before t true since (size w) -> survives w (one_event true) (questions t true [a; b]).
  Proof.
    intros [only O] Right.
    assert (exists j, forall i, i < size w -> t i = true ->
      alive a b only j /\ inside w I only j) as [j J].
    { destruct (lt_dec only (size w)) as [L|], (t only) eqn:T;
        try (exists 0; intros i Hi Ti; destruct (O i Hi Ti); congruence).
      apply Right, since_iff in T as [j ?]; eauto. }
    apply survives_by_invariant with (P := fun i s =>
      In (place s) (rows 1) /\ (alive a b only j -> j < i <= only -> cell 0 s = Some j)); try easy.
    { split; [now apply in_rows|lia]. }
    intros i s Hi [_ Inv]. cbn [next one_event questions fst snd map nth].
    apply leads_bind with (P := eq (cell 0 s)).
    - unfold expected. destruct (t i) eqn:T; [|easy]. destruct (J i Hi T) as [A []].
      destruct (O i Hi T). rewrite Inv by (pose proof (proj1 A); auto).
      now repeat (apply leads_test; [intro|easy]).
    - intros ? <-. set (P := fun s => _ /\ _).
      assert (Keep : j <> i \/ b i = false -> P (false, [if a i then cell 0 s else None])).
      { intros N. split; [now apply in_rows|]. intros A ?. pose proof A as (_ & ? & K).
        assert (j <> i) by (destruct N; congruence). cbn. rewrite K by lia. apply Inv; [easy|lia]. }
      assert (Take : j = i \/ (if a i then cell 0 s else None) = None -> P (false, [Some i])).
      { intros N. split; [now apply in_rows|]. destruct (Nat.eq_dec j i) as [->|D]; [easy|].
        destruct N as [|N]; [easy|]. rewrite N in Keep. intros A H. now apply Keep in H; auto. }
      unfold remember. destruct (if a i then _ else _), (b i); cbn [leads keeping]; auto.
      destruct (Nat.eq_dec j i); auto.
  Qed.

  (** ** The gap *)

  Theorem gap_sound :
    survives w gap (questions t false [a; b]) -> right_before t false since (size w).
  Proof.
    intros Run.
    set (splits i (before after : option nat) :=
      (forall p, before = Some p \/ after = Some p -> p < i) /\
      forall j, alive a b i j ->
        (exists p, before = Some p /\ j <= p) \/ (exists q, after = Some q /\ q <= j)).
    destruct (survives_invariant w _ _ Run
      (fun i s => splits i (cell 0 s) (cell 1 s) /\ right_before t false since i))
      as (s & [_ R] & _); [| |exact R].
    { split; [|apply right_before_0]. split; [now intros p []|intros j []; lia]. }
    intros i s Hi _ [[Past Split] Right]. cbn [next gap questions fst snd map nth].
    set (go := if b i && _ then _ else _). set (P := fun s => _ /\ _).
    assert (Go : (t i = true -> ~ since i) -> must w i go P).
    { intros Now. apply (right_before_S _ false _ _ Right) in Now. unfold go, P, splits.
      assert (Old : forall j, alive a b i j -> j < i) by now intros j [].
      destruct (a i) eqn:A, (b i) eqn:B, (cell 1 s) as [q|];
        cbn [leads andb negb is_some cell nth snd];
        repeat split; try assumption.
      all: try (intros p [E|E]; try discriminate; try (injection E as <-; lia);
        apply Nat.lt_lt_succ_r; auto).
      all: intros j [[? K]|[? ->]]%alive_S; try congruence; auto; eauto 7 using Nat.lt_le_incl.
      destruct (Split j K) as [|(? & ? & _)]; [auto|easy]. }
    unfold expected. destruct (t i); [cbn [is_some]|now apply Go].
    assert (U : forall k c (g : tree nat (state nat)),
      ((forall p, c = Some p -> ~ ok k (age w i p)) -> must w i g P) -> must w i (unless k c g) P).
    { intros k [p|] g H; [apply leads_test; [easy|intro]|]; apply H; congruence. }
    apply U. intros Old. apply U. intros Young. apply Go. intros _ (j & A & Lo & Up)%since_iff; auto.
    destruct (Split j A) as [(p & E & ?)|(q & E & ?)], A.
    - apply (Old p E), (hi_age w I Hw _ _ _ _ Up); [|specialize (Past p (or_introl E))]; lia.
    - apply (Young q E), (lo_age w I Hw _ _ _ _ Lo); lia.
  Qed.

  (** Asked once, the monitor puts a [b] before the gap if it will be too old by then. *)
  Theorem gap_complete : at_most_once w t ->
    right_before t false since (size w) -> survives w gap (questions t false [a; b]).
  Proof.
    intros [only O] Right.
    set (old (c : option nat) := forall p, c = Some p -> ~ ok (hi I) (age w only p)).
    set (young i (c : option nat) :=
      remembers i c /\ forall q, c = Some q -> ok (hi I) (age w only q)).
    apply survives_by_invariant with
      (P := fun i s => In (place s) (rows 2) /\ old (cell 0 s) /\ young i (cell 1 s)); try easy.
    { split; [now apply in_rows|easy]. }
    intros i s Hi (_ & Old & Mem & Young). cbn [next gap questions fst snd map nth].
    set (go := if b i && _ then _ else _). set (P := fun s => _ /\ _).
    assert (Go : may w i go P).
    { assert (old (if a i then cell 0 s else None)) by now destruct (a i).
      unfold go. destruct (b i && _) eqn:E.
      - apply andb_true_iff in E as [B%remembers_now _].
        destruct (ok_either (hi I) (age w only i)); [right|left]; (split; [now apply in_rows|]);
          (split; [|split]); try easy; now intros ? [= <-].
      - split; [now apply in_rows|]. split; [easy|].
        split; [now apply remembers_kept|now destruct (a i)]. }
    unfold expected. destruct (t i) eqn:T; [cbn [is_some]|exact Go]. destruct (O i Hi T).
    assert (U : forall k c (g : tree nat (state nat)),
      (forall p, c = Some p -> ~ ok k (age w i p)) -> may w i g P -> may w i (unless k c g) P).
    { intros k [p|] g H G; [apply leads_test; [now apply H|]|]; easy. }
    apply U, U, Go; [exact Old|]. intros q E Lo. apply (Right i Hi T), since_iff; auto.
    exists q. split; [|split]; auto.
  Qed.
End Once.
