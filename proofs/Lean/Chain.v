(** * [On(f1, ..., fk)] from 0 to an upper end: a deterministic monitor with [k] clocks

    This is [Chain] in [src/testers/pnueli.rs]. The clock [m] belongs to the [fk] in the latest
    occurrence of [fk, ..., fm] in that order. *)

From Mitppl Require Export Lean.Monitor.

(** Where a feed holds, its cell copies the next one, if that has a clock. The last copies [now]. *)
Fixpoint pass_down {C} (now : C) (feeds : list bool) (r : row C) : row C :=
  match feeds, r with
  | f :: feeds, x :: rest =>
      (if f && is_some (hd (Some now) rest) then hd (Some now) rest else x) :: pass_down now feeds rest
  | _, _ => []
  end.

Section Chain.
  Variable I : interval.

  Definition chain (arity : nat) : machine question :=
    {| next C (x : question) now s :=
         let is truth r := answering (fst x) truth (Done (false, pass_down now (snd x) r)) in
         match fst x, snd s with
         | Some _, Some c :: rest => test (hi I) c (is true (snd s)) (is false (None :: rest))
         | _, _ => is false (snd s)
         end;
       cells := arity; places := rows arity; must_empty := false |}.

  Lemma chain_natural arity : natural (chain arity).
  Proof.
    intros C D f [e feeds] now [bit r].
    assert (P : forall r, map (option_map f) (pass_down now feeds r) =
                          pass_down (f now) feeds (map (option_map f) r)).
    { clear. induction feeds as [|a feeds IH]; intros [|x r]; try easy.
      cbn. rewrite IH. now destruct a, r as [|[]]. }
    destruct e, r as [|[c|] r]; cbn [next chain renamed fst snd map option_map];
      rewrite ?rename_test, !rename_answering; unfold renamed; cbn [rename fst snd]; now rewrite !P.
  Qed.

  Context {V : Type} (w : word V).
  Hypotheses (Hw : timed w) (FromZero : lower_end I = None).

  (** Going back from [i], [fs] hold in order, the last of them at [p]. *)
  Fixpoint occurs (fs : list (nat -> bool)) (i p : nat) : Prop :=
    match fs with [] => p = i | f :: rest => exists j, j < i /\ f j = true /\ occurs rest j p end.

  Lemma occurs_before fs p : forall i, occurs fs i p -> p <= i.
  Proof. induction fs as [|f fs IH]; intros i; [cbn; lia|]. intros (j & ? & _ & ?%IH). lia. Qed.

  Lemma occurs_iff i f fs : i < size w -> forall from, from <= i ->
    in_order w Past I (map on (f :: fs)) i from <->
      exists p, occurs (f :: fs) from p /\ ok (hi I) (age w i p).
  Proof.
    intros Hi. assert (C :
      forall j, j <= i -> contains I (distance w Past i j) <-> ok (hi I) (age w i j)).
    { intros j Hj. rewrite (contains_age w I Hw i j) by lia. unfold lo. rewrite FromZero. cbn.
      tauto. }
    revert f. induction fs as [|g fs IH]; intros f from Hf; split.
    - intros (j & [] & ?%C & ? & _); [|lia]. exists j. split; [exists j|]; easy.
    - intros (p & (j & ? & ? & ->) & ?%C); [|lia]. exists j. cbn. intuition lia.
    - intros (j & [] & _ & ? & (p & ? & ?)%IH); [|lia]. exists p. split; [exists j|]; easy.
    - intros (p & (j & ? & ? & O) & Up). exists j. split; [cbn; lia|].
      pose proof (occurs_before _ _ _ O).
      split; [apply C, (hi_age w I Hw _ _ _ _ Up); lia|]. split; [easy|]. apply IH; [lia|eauto].
  Qed.

  Lemma occurs_S f fs i p :
    occurs (f :: fs) (S i) p <-> occurs (f :: fs) i p \/ (f i = true /\ occurs fs i p).
  Proof.
    split.
    - intros (j & ? & ?). destruct (Nat.eq_dec j i) as [->|]; [auto|]. left. exists j. intuition lia.
    - intros [(j & ? & ?)|]; [exists j|exists i]; intuition.
  Qed.

  Lemma occurs_tail f fs i p : occurs (f :: fs) i p -> exists q, p <= q /\ occurs fs i q.
  Proof.
    intros (j & ? & _ & O). destruct fs; [exists i; cbn in *; lia|].
    exists p. destruct O as (k & ? & ?). split; [|exists k]; intuition lia.
  Qed.

  (** The cell has the latest occurrence. If it is empty, each occurrence is [stale]. *)
  Definition latest (stale : nat -> Prop) fs i (x : option nat) : Prop :=
    match x with
    | Some p => occurs fs i p /\ forall q, occurs fs i q -> q <= p
    | None => forall q, occurs fs i q -> stale q
    end.

  Fixpoint tracks (stale : nat -> Prop) fs i (r : row nat) : Prop :=
    match fs, r with
    | [], [] => True
    | _ :: rest, x :: r => latest stale fs i x /\ tracks nowhere rest i r
    | _, _ => False
    end.

  Lemma tracks_pass_down i fs :
    forall (stale stale' : nat -> Prop) r, (forall p, stale p -> stale' p) ->
    tracks stale fs i r -> tracks stale' fs (S i) (pass_down i (map (fun f => f i) fs) r).
  Proof.
    induction fs as [|f fs IH]; intros stale stale' [|x r] Staler; try easy. intros [Head Rest].
    split; [|now apply (IH nowhere)].
    assert (Next : latest nowhere fs i (hd (Some i) r)).
    { destruct fs, r; try easy; [cbn; intuition lia|apply Rest]. }
    assert (Same : (forall q, f i = true -> ~ occurs fs i q) -> latest stale' (f :: fs) (S i) x).
    { intros N. destruct x; unfold latest in *; setoid_rewrite occurs_S; clear - N Head Staler;
        firstorder. }
    destruct (f i) eqn:F; [|now apply Same].
    destruct (hd (Some i) r) as [p|]; [|apply Same; intros q _; exact (Next q)].
    destruct Next as [O Max]. split; [apply occurs_S; auto|].
    intros q [(m & ? & ?%Max)%occurs_tail|[_ ?]]%occurs_S; [lia|auto].
  Qed.

  Lemma tracks_length fs i : forall stale r, tracks stale fs i r -> length r = length fs.
  Proof. induction fs; intros stale []; cbn; try easy. intros [_ ?]. eauto. Qed.

  Variables (asked : nat -> bool) (answer : bool) (f : nat -> bool) (rest : list (nat -> bool)).

  Let fs := f :: rest.
  Let truth i := in_order w Past I (map on fs) i i.
  Let too_old i p := forall e, i <= e < size w -> ~ ok (hi I) (age w e p).
  Let invariant i (s : state nat) :=
    fst s = false /\ tracks (too_old i) fs i (snd s) /\ right_before asked answer truth i.

  Lemma chain_step_spec i s : i < size w -> invariant i s ->
    leads w false (wrong asked answer truth i) i
      (next (chain (length fs)) (questions asked answer fs i) i s) (invariant (S i)).
  Proof.
    intros Hi (_ & Tracks & Right). cbn [next chain questions fst snd].
    assert (Go : forall known r, tracks (too_old i) fs i r ->
      (asked i = true -> says known (truth i)) ->
      leads w false (wrong asked answer truth i) i
        (answering (expected asked answer i) known (Done (false,
          pass_down i (map (fun f => f i) fs) r)))
        (invariant (S i))).
    { intros known r T K. apply leads_answering; [exact K|]. intros Now. split; [easy|].
      split; [|now apply right_before_S]. revert T. apply tracks_pass_down. intros p H e ?. apply H.
      lia. }
    assert (No : forall r, tracks (too_old i) fs i (None :: r) -> ~ truth i).
    { intros r [H _] (p & O & Up)%occurs_iff; auto. apply (H p O i); auto. }
    destruct (expected asked answer i) eqn:E;
      [|apply Go; [easy|unfold expected in E; now destruct (asked i)]].
    destruct (snd s) as [|[p|] r]; [easy| |apply Go; [|intros _; apply (No r)]; assumption].
    pose proof Tracks as [[O Max] Rest]. apply leads_test; intros Up.
    - apply Go; [easy|]. intros _. apply occurs_iff; eauto.
    - assert (tracks (too_old i) fs i (None :: r));
        [|apply Go; [|intros _; apply (No r)]; assumption].
      split; [|easy]. intros q ?%Max e ? K. apply occurs_before in O.
      apply Up, (hi_age w I Hw _ _ _ _ K); lia.
  Qed.

  Theorem chain_iff :
    survives w (chain (length fs)) (questions asked answer fs) <->
      right_before asked answer truth (size w).
  Proof.
    assert (First : invariant 0 (empty (length fs))).
    { split; [easy|]. split; [|apply right_before_0]. cbn [empty snd]. generalize (too_old 0).
      induction fs as [|g l IH]; intros stale; [easy|]. split; [|apply IH]. intros q (j & ? & _).
      lia. }
    split; intros H.
    - destruct (survives_invariant w _ _ H invariant First) as (s & (_ & _ & R) & _); [|exact R].
      intros i s Hi _ Inv. eapply ignore_excuse, chain_step_spec; assumption.
    - apply (survives_by_invariant w (chain _) _ invariant First); [| |easy].
      + intros i s (? & ?%tracks_length & _). now apply in_rows.
      + intros i s Hi Inv. eapply never_wrong, chain_step_spec; assumption.
  Qed.
End Chain.
