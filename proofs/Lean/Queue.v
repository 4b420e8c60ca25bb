(** * Machines whose state is a queue of pairs of clocks

    The Rust testers keep only those clocks of a pair that the interval's ends need. It is simpler to
    reason as if both were always there, and that changes nothing if the step is [blind] to the ones
    that are dropped. *)

From Mitppl Require Export Lean.Window.

Definition queue (C : Type) : Type := bool * list (C * C).

Definition both {C D} (f : C -> D) (p : C * C) : D * D := (f (fst p), f (snd p)).
Definition requeued {C D} (f : C -> D) (s : queue C) : queue D := (fst s, map (both f) (snd s)).

(** Looks at the newest entry, and at those before it. *)
Definition on_newest {A B} (q : list A) (none : B) (some : list A -> A -> B) : B :=
  match rev q with [] => none | a :: before => some (rev before) a end.

Lemma on_newest_snoc {A B} (q : list A) a (none : B) some : on_newest (q ++ [a]) none some = some q a.
Proof. unfold on_newest. now rewrite rev_unit, rev_involutive. Qed.

Lemma newest_cases {A} (q : list A) : q = [] \/ exists before a, q = before ++ [a].
Proof. destruct q using rev_ind; eauto. Qed.

Section Queue.
  Context {Input : Type} (step : forall C, Input -> C -> queue C -> tree C (queue C)).
  Variables (keeps_first keeps_second : bool) (size_limit : nat) (drains : bool).

  Definition store {C} (s : queue C) : state C :=
    let cell (keep : bool) c := if keep then Some c else None in
    (fst s, flat_map (fun p => [cell keeps_first (fst p); cell keeps_second (snd p)]) (snd s)).

  Fixpoint fetch {C} (any : C) (r : row C) : list (C * C) :=
    let clock cell := match cell with Some c => c | None => any end in
    match r with x :: y :: rest => (clock x, clock y) :: fetch any rest | _ => [] end.

  Definition queue_machine : machine Input :=
    {| next C input now s := rename (fun c => c) store (step C input now (fst s, fetch now (snd s)));
       cells := 0;
       places := flat_map (fun n =>
         map (fun bit => place (store (bit, repeat (tt, tt) n))) [false; true])
                          (seq 0 (S size_limit));
       must_empty := drains |}.

  Lemma rename_rename {C D E R S T} (f : C -> D) (f' : D -> E) (g : R -> S) (g' : S -> T) t :
    rename f' g' (rename f g t) = rename (fun c => f' (f c)) (fun s => g' (g s)) t.
  Proof. induction t; cbn; congruence. Qed.

  Lemma queue_natural :
    (forall C D (f : C -> D) input now s,
       rename f (requeued f) (step C input now s) = step D input (f now) (requeued f s)) ->
    natural queue_machine.
  Proof.
    intros H C D f input now [bit r]. cbn [next queue_machine renamed fst snd].
    assert (F : forall r, fetch (f now) (map (option_map f) r) = map (both f) (fetch now r)).
    { clear. fix IH 1. intros [|x [|y r]]; try reflexivity. cbn. rewrite IH. now destruct x, y. }
    rewrite F. change (bit, map _ ?q) with (requeued f (bit, q)). rewrite <- H, !rename_rename.
    induction (step _ _ _ _) as [|[b q]| |]; cbn [rename]; try congruence. f_equal.
    unfold renamed, store. cbn. f_equal. induction q; cbn; [easy|]. rewrite IHq.
    now destruct keeps_first, keeps_second.
  Qed.

  Lemma queue_places (s : queue nat) :
    In (place (store s)) (places queue_machine) <-> length (snd s) <= size_limit.
  Proof.
    assert (L : forall C (s : queue C), length (snd (place (store s))) = 2 * length (snd s)).
    { intros C [b q]. cbn [place store snd]. rewrite map_length. induction q; cbn in *; lia. }
    cbn [places queue_machine]. rewrite in_flat_map. setoid_rewrite in_map_iff. split.
    - intros (n & Hn%in_seq & b & E%(f_equal (fun l => length (snd l))) & _).
      rewrite !L in E. cbn [snd] in E. rewrite repeat_length in E. lia.
    - intros H. exists (length (snd s)). split; [apply in_seq; lia|]. exists (fst s).
      split; [|destruct (fst s); cbn; auto]. unfold place. cbn. f_equal. clear.
      induction (snd s); cbn; [easy|]. rewrite IHl. now destruct keeps_first, keeps_second.
  Qed.

  Definition blind : Prop := forall input now (s : queue nat), length (snd s) <= size_limit ->
    next queue_machine input now (store s) = rename (fun c => c) store (step nat input now s).

  Lemma fetch_store {C} (any : C) s :
    keeps_first = true -> keeps_second = true -> (fst s, fetch any (snd (store s))) = s.
  Proof.
    unfold store. intros -> ->. destruct s as [b q]. cbn. f_equal.
    induction q as [|[] q IH]; cbn; now rewrite ?IH.
  Qed.

  Context {V : Type} (w : word V) (inputs : nat -> Input) (P : nat -> queue nat -> Prop).
  Hypotheses (Blind : blind) (P0 : P 0 (false, [])).

  Let stored i s := exists q, s = store q /\ P i q.

  Lemma leads_stored m X i t : leads w m X i t (P (S i)) ->
    leads w m X i (rename (fun c => c) store t) (stored (S i)).
  Proof. induction t; cbn [leads rename]; [auto|unfold stored; eauto|destruct m|]; tauto. Qed.

  Lemma queue_invariant : survives w queue_machine inputs ->
    (forall i s, i < size w -> P i s -> must w i (step nat (inputs i) i s) (P (S i))) ->
    exists s, P (size w) s /\ (drains = true -> snd s = []).
  Proof.
    intros Run PS. destruct (survives_invariant w _ _ Run stored) as (? & (q & -> & ?) & F).
    - now exists (false, []).
    - intros i ? Hi Fit (q & -> & ?). rewrite Blind by now apply queue_places.
      now apply leads_stored, PS.
    - exists q. split; [assumption|]. intros [= _ E]%F. now destruct (snd q).
  Qed.

  Lemma queue_by_invariant :
    (forall i s, P i s -> length (snd s) <= size_limit) ->
    (forall i s, i < size w -> P i s -> may w i (step nat (inputs i) i s) (P (S i))) ->
    (forall s, drains = true -> P (size w) s -> s = (false, [])) ->
    survives w queue_machine inputs.
  Proof.
    intros Fit PS PF. apply (survives_by_invariant _ _ _ stored).
    - now exists (false, []).
    - intros i ? (q & -> & ?). apply queue_places. eauto.
    - intros i ? Hi (q & -> & ?). rewrite Blind by eauto. now apply leads_stored, PS.
    - intros ? D (q & -> & ->%(PF _ D)). reflexivity.
  Qed.
End Queue.
