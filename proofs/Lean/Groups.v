(** * [a U b]: a queue of groups of triggers, with one guess

    This is [Groups] in [src/testers/until.rs], and its soundness. A group is the pair of its first
    and its last trigger. The bit says that the head is _chaining_: its first clock then belongs to
    the last [b]. *)

From Mitppl Require Export Lean.Queue Lean.Compile.

(** Each group, with whether it is chaining. *)
Definition marked {C} (s : queue C) : list (bool * (C * C)) :=
  match snd s with [] => [] | head :: rest => (fst s, head) :: map (pair false) rest end.

Lemma marked_plain {C} (q : list (C * C)) : marked (false, q) = map (pair false) q.
Proof. now destruct q. Qed.

Lemma marked_open {C} bit (q : list (C * C)) g :
  q <> [] -> marked (bit, q ++ [g]) = marked (bit, q) ++ [(false, g)].
Proof. destruct q; [easy|]. intros _. cbn. now rewrite map_app. Qed.

Lemma marked_newest {C} bit (q : list (C * C)) :
  exists mark, forall g, marked (bit, q ++ [g]) = marked (bit, q) ++ [(mark, g)].
Proof. destruct q; [now exists bit|]. exists false. intros g. now apply marked_open. Qed.

Section Groups.
  Variable I : interval.

  (** The head meets its deadline, and makes what it can of a [b]. *)
  Definition serve {C} (b : bool) (now : C) (s : queue C) : tree C (queue C) :=
    match s with
    | (_, []) => Done s
    | (chaining, (x, y) :: rest) =>
        let link := Done (true, (now, y) :: rest) in
        let too_soon := match upper I with
                        | None => Done s
                        | Some _ => if chaining then link else test (lo I) x link (Done s)
                        end in
        test (if chaining then near I else hi I) x
          (if b then test (lo I) y (Done (false, rest)) too_soon else Done s) Reject
    end.

  (** What still waits needs [a], and a trigger opens a group or joins the newest. *)
  Definition enrol {C} (t a : bool) (now : C) (s : queue C) : tree C (queue C) :=
    let open := Done (fst s, snd s ++ [(now, now)]) in
    on_newest (snd s) (if t then open else Done s) (fun before newest =>
      let join := Done (fst s, before ++ [(fst newest, now)]) in
      if a then if t then if length (snd s) <? capacity I then Guess open join else join else Done s
      else Reject).

  Definition groups_step C (x : input) (now : C) (s : queue C) : tree C (queue C) :=
    bind (serve (nth 1 (snd x) false) now s) (enrol (fst x) (nth 0 (snd x) false) now).

  Definition groups : machine input :=
    queue_machine groups_step (is_some (upper I)) (is_some (lower_end I)) (capacity I) true.

  Lemma groups_natural : natural groups.
  Proof.
    apply queue_natural. intros C D f [t args] now s.
    apply (rename_bind f (requeued f)); cbn [fst snd].
    - destruct s as [bit [|[x y] q]]; [reflexivity|]. cbn.
      destruct (nth 1 _ _), (upper I), bit; now rewrite !rename_test.
    - clear s. intros [bit q]. unfold enrol. cbn [fst snd requeued]. rewrite map_length.
      destruct (_ <? _), (newest_cases q) as [->|(r & g & ->)]; try (now destruct t);
        rewrite map_app; cbn [map]; rewrite !on_newest_snoc; destruct t, (nth 0 _ _);
        unfold requeued; cbn; now rewrite ?map_app.
  Qed.

  Lemma groups_blind :
    blind groups_step (is_some (upper I)) (is_some (lower_end I)) (capacity I) true.
  Proof.
    intros [t args] now s L. cbn [next queue_machine]. destruct (two_sided I) eqn:Two.
    - apply andb_true_iff in Two as []. now rewrite (fetch_store _ _ now s).
    - rewrite one_sided_capacity in L by assumption.
      destruct s as [bit [|[x y] [|]]]; [easy| |cbn in L; lia].
      unfold groups_step, serve, enrol. cbn [fst snd store flat_map app fetch].
      unfold two_sided, lo, hi, near, capacity in *.
      destruct (lower_end I), (upper I); [discriminate|..];
        destruct bit, t, (nth 0 args false), (nth 1 args false); reflexivity.
  Qed.

  (** ** Soundness *)

  Context {V : Type} (w : word V).
  Hypothesis Hw : timed w.
  Variables t a b : nat -> bool.

  (** The group is responsible for the trigger [k]. A chain has not yet reached the window of [k]. *)
  Let covers k (g : bool * (nat * nat)) :=
    k <= snd (snd g) /\ if fst g then ~ ok (lo I) (age w (fst (snd g)) k) else fst (snd g) <= k.

  Let sane i (g : bool * (nat * nat)) :=
    fst (snd g) <= i /\ snd (snd g) <= i /\ (fst g = true -> ~ ok (lo I) 0).

  (** Each trigger before [i] is served, or else covered, with [a] since. *)
  Let accounts i (s : queue nat) :=
    (snd s = [] -> fst s = false) /\ Forall (sane (pred i)) (marked s) /\
    forall k, k < i -> t k = true ->
      (exists j, serves w I a b k j) \/ (throughout a k i /\ Exists (covers k) (marked s)).

  (** The same, except that clocks may be reset at [i]. *)
  Let accounts_at i (s : queue nat) :=
    (snd s = [] -> fst s = false) /\ Forall (sane i) (marked s) /\
    forall k, k < i -> t k = true ->
      (exists j, serves w I a b k j) \/ (throughout a k i /\ Exists (covers k) (marked s)).

  Lemma serve_sound i s : i < size w -> accounts i s -> must w i (serve (b i) i s) (accounts_at i).
  Proof.
    intros Hi (Clear & Sane & All).
    apply (Forall_impl (sane i)) in Sane; [|unfold sane; intuition lia].
    assert (Same : accounts_at i s) by easy.
    destruct s as [chaining [|[x y] rest]]; [exact Same|]. cbn [serve].
    cbn [marked fst snd] in Sane, All.
    apply Forall_cons_iff in Sane as [(Hx & Hy & _) Sane]. cbn in Hx, Hy.
    apply leads_test; [intros Deadline|easy]. destruct (b i) eqn:B; [|exact Same].
    assert (Serves : forall k, k < i -> throughout a k i -> covers k (chaining, (x, y)) ->
                       ok (lo I) (age w i k) -> exists j, serves w I a b k j).
    { intros k Hk A [_ C] Lo. exists i. repeat split; auto. destruct chaining; cbn in C.
      - destruct (near_bridges I _ (age w x k) (age w i k) Deadline); [unfold age; lra|easy..].
      - apply (hi_age w I Hw _ _ _ _ Deadline); lia. }
    apply leads_test; intros Last.
    - cbn [leads]. unfold accounts_at. rewrite marked_plain. repeat split; auto.
      intros k Hk T. destruct (All k Hk T) as [|[A [C|]%Exists_cons]]; auto.
      left. apply Serves; auto. destruct C as [C _]. cbn in C.
      apply (lo_age w I Hw _ _ _ _ Last); lia.
    - assert (Link : accounts_at i (true, (i, y) :: rest)).
      { split; [easy|]. split; cbn [marked fst snd].
        - constructor; [|assumption]. repeat split; auto. intros _. contradict Last.
          ordered Hw y i. by_order Last.
        - intros k Hk T. destruct (All k Hk T) as [|[A [C|]%Exists_cons]]; auto.
          destruct (ok_either (lo I) (age w i k)); [auto|]. right.
          split; [|left; split; [apply C|]]; easy. }
      destruct (upper I); [|exact Same]. destruct chaining; [exact Link|]. now apply leads_test.
  Qed.

  Lemma enrol_sound i s :
    i < size w -> accounts_at i s -> must w i (enrol (t i) (a i) i s) (accounts (S i)).
  Proof.
    intros Hi (Clear & Sane & All).
    assert (Step : forall s', (snd s' = [] -> fst s' = false) -> Forall (sane i) (marked s') ->
      (forall k, Exists (covers k) (marked s) -> a i = true /\ Exists (covers k) (marked s')) ->
      (t i = true -> Exists (covers i) (marked s')) -> accounts (S i) s').
    { intros s' ? ? Old New. repeat split; auto. intros k Hk T.
      destruct (Nat.eq_dec k i) as [->|]; [auto using throughout_next|].
      destruct (All k) as [|[? []%Old]]; auto; [lia|]. rewrite throughout_S by lia. auto. }
    assert (sane i (false, (i, i)) /\ covers i (false, (i, i))) by now (repeat split; cbn).
    destruct s as [bit q]. unfold enrol. cbn [fst snd] in *.
    destruct (newest_cases q) as [->|(r & [x y] & ->)].
    { rewrite Clear in * by easy. destruct (t i); apply Step; cbn; try easy; intuition. }
    rewrite on_newest_snoc. destruct (a i); [|easy]. destruct (t i); [|now apply Step].
    assert (Join : accounts (S i) (bit, r ++ [(x, i)])).
    { destruct (marked_newest bit r) as [mark E]. rewrite E in Sane, Step.
      apply Forall_snoc in Sane as [Sane (Hx & Hy & Zero)]. cbn in Hx, Hy, Zero.
      apply Step; [now destruct r|rewrite E..].
      - apply Forall_snoc. now repeat split.
      - intros k. rewrite !Exists_snoc. unfold covers at 2 4. cbn. intuition lia.
      - intros _. apply Exists_snoc. right. split; [easy|]. destruct mark; [|easy].
        intros Lo. apply Zero; [easy|]. ordered Hw x i. cbn in Lo. by_order Lo. }
    destruct (_ <? _); [split|]; try exact Join.
    apply Step; [now destruct r|rewrite (marked_open bit (r ++ _)) by (now destruct r)..];
      intros; rewrite ?Forall_snoc, ?Exists_snoc; tauto.
  Qed.

  Theorem groups_sound : survives w groups (fun i => (t i, [a i; b i])) ->
    forall k, k < size w -> t k = true -> strict_until w Future I (on a) (on b) k.
  Proof.
    intros Run k Hk T. apply until_iff; [assumption|].
    destruct (fun first =>
      queue_invariant _ _ _ _ _ w _ accounts groups_blind first Run) as (s & (_ & _ & All) & E).
    - repeat split; [constructor|lia].
    - intros i s Hi Inv. eapply leads_bind; [now apply serve_sound|]. intros. now apply enrol_sound.
    - destruct (All k Hk T) as [|[_ C]]; [assumption|]. unfold marked in C. now rewrite E in C.
  Qed.
End Groups.
