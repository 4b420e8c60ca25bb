(** * Six testers from two monitors

    This is [Watch] in [src/testers/monitor.rs]. [S] and [On] are their monitors, and [T] and [Hn]
    are the same on negated arguments. For [R] and [Gn], a violation is a finite pattern, which the
    monitor reads backwards from its last event. *)

From Mitppl Require Export Lean.Chain Lean.Compile.

Inductive wiring := Holds | Fails | Safety.

Definition wire (how : wiring) (x : input) : question :=
  let (t, args) := x in
  match how with
  | Holds => (if t then Some true else None, args)
  | Fails => (if t then Some false else None, map negb args)
  | Safety => (if negb (last args true) then Some false else None,
    rev (map negb (removelast args)) ++ [t])
  end.

Definition watch (how : wiring) (M : machine question) : machine input :=
  {| next C x := next M (wire how x); cells := cells M; places := places M; must_empty :=
    must_empty M |}.

Lemma watch_natural how M : natural M -> natural (watch how M).
Proof. intros N C D f x. apply N. Qed.

Section Wiring.
  Context {V : Type} (w : word V) (t : nat -> bool).

  Definition values (fs : list (nat -> bool)) (i : nat) : input := (t i, map (fun f => f i) fs).

  Lemma watch_holds M fs :
    survives w (watch Holds M) (values fs) <-> survives w M (questions t true fs).
  Proof. now apply survives_ext. Qed.

  Lemma watch_fails M fs :
    survives w (watch Fails M) (values fs) <-> survives w M (questions t false (map nonb fs)).
  Proof.
    apply survives_ext; try reflexivity. intros. unfold questions. cbn. now rewrite !map_map.
  Qed.

  Lemma watch_safety M fs g : survives w (watch Safety M) (values (fs ++ [g])) <->
    survives w M (questions (nonb g) false (rev (map nonb fs) ++ [t])).
  Proof.
    apply survives_ext; try reflexivity. intros. unfold questions. cbn. rewrite !map_app. cbn [map].
    now rewrite last_last, removelast_last, map_rev, !map_map.
  Qed.

  Hypothesis Hw : timed w.
  Variable I : interval.

  Lemma until_backwards a b :
    (forall i, i < size w -> t i = true -> ~ strict_until w Future I (on a) (on b) i) <->
    right_before b false (strict_until w Past I (on a) (on t)) (size w).
  Proof.
    split; intros H i Hi Now (j & Hj & C & Then & A); cbn in Hj; apply (H j); try easy; try lia;
      exists i; (split; [cbn; lia|]); (split; [exact C|]); (split; [exact Now|]);
      intros k ? ?; apply A; cbn in *; lia.
  Qed.

  (** [fs] hold in order, strictly between [i] and [j]. *)
  Fixpoint spread (fs : list (nat -> bool)) (i j : nat) : Prop :=
    match fs with [] => i < j | f :: rest => exists m, i < m /\ f m = true /\ spread rest m j end.

  Lemma spread_before fs j : forall i, spread fs i j -> i < j.
  Proof. induction fs as [|f fs IH]; [easy|]. intros i (m & ? & _ & ?%IH). lia. Qed.

  Lemma spread_snoc fs f j : forall i,
    spread (fs ++ [f]) i j <-> exists m, m < j /\ f m = true /\ spread fs i m.
  Proof. induction fs as [|g fs IH]; intros i; cbn; [|setoid_rewrite IH; clear]; firstorder. Qed.

  Lemma occurs_spread fs p : forall i, occurs (rev fs ++ [t]) i p <-> t p = true /\ spread fs p i.
  Proof.
    induction fs as [|f fs IH] using rev_ind; intros i.
    - cbn. split; [now intros (j & ? & ? & ->)|now exists p].
    - rewrite rev_unit, spread_snoc. cbn. setoid_rewrite IH. clear. firstorder.
  Qed.

  Hypothesis FromZero : lower_end I = None.

  Lemma in_order_spread g i fs : forall from, i <= from ->
    in_order w Future I (map on (fs ++ [g])) i from <->
    exists j, j < size w /\ g j = true /\ spread fs from j /\ ok (hi I) (age w j i).
  Proof.
    assert (C : forall j, i <= j < size w -> contains I (distance w Future i j) <->
      ok (hi I) (age w j i)).
    { intros j Hj. rewrite (contains_age w I Hw j i) by lia. unfold lo. rewrite FromZero. cbn.
      tauto. }
    induction fs as [|f fs IH]; intros from Hf; split.
    - intros (j & [] & ?%C & ? & _); [now exists j|lia].
    - intros (j & ? & ? & S & Up). cbn in S. apply C in Up; [now exists j|lia].
    - intros (m & [] & _ & ? & (j & ? & ? & ? & ?)%IH); [|lia]. exists j. cbn. eauto 7.
    - intros (j & ? & ? & (m & ? & ? & S) & Up). exists m. pose proof (spread_before _ _ _ S).
      split; [cbn; lia|]. split; [apply C, (hi_age w I Hw _ _ _ _ Up); lia|].
      split; [easy|]. apply IH; [lia|eauto].
  Qed.

  Lemma pnueli_backwards fs g :
    (forall i, i < size w -> t i = true -> ~ in_order w Future I (map on (fs ++ [g])) i i) <->
    right_before g false (fun j => in_order w Past I (map on (rev fs ++ [t])) j j) (size w).
  Proof.
    assert (Back : forall j, j < size w -> in_order w Past I (map on (rev fs ++ [t])) j j <->
                     exists i, (t i = true /\ spread fs i j) /\ ok (hi I) (age w j i)).
    { intros j Hj. setoid_rewrite <- occurs_spread.
      destruct (rev fs ++ [t]) eqn:E; [now destruct (rev fs)|now apply occurs_iff]. }
    split; intros H.
    - intros j Hj G (i & [T S] & Up)%Back; [|easy]. pose proof (spread_before _ _ _ S).
      apply (H i), in_order_spread; eauto; lia.
    - intros i Hi T (j & Hj & G & S & Up)%in_order_spread; [|easy]. apply (H j Hj G), Back; eauto.
  Qed.
End Wiring.
