(** * Blocks of marked events

    Cut the marked events into blocks, wherever one is not near the one before. A block has an event
    at a distance in the interval exactly when its first is far enough and its last is recent enough.
    The last events of the blocks are spaced out, so fewer than [n] blocks are recent enough. *)

From Mitppl Require Export Reference.Ring.

(** How many blocks have begun, and the first and last position of each. *)
Record blocks := { number : nat; opening : nat -> nat; closing : nat -> nat }.

Section Queue.
  Variables (E : scene) (n : nat) (mark : nat -> bool).
  Hypothesis W : wide E n.

  (** A marked event before [i] lies at a distance in the interval from [z]. *)
  Definition hit (z i : nat) : Prop :=
    exists j, j < i /\ mark j = true /\ lo E j z = true /\ hi E j z = true.

  (** The block from [x] to [y] leaves no gap. *)
  Definition solid (x y i : nat) : Prop := forall z, lo E x z = true -> hi E y z = true -> hit z i.

  Lemma solid_new i : mark i = true -> solid i i (S i).
  Proof. intros M z ? ?. exists i. auto. Qed.

  Lemma solid_later x y i : solid x y i -> solid x y (S i).
  Proof. intros S z L H. destruct (S z L H) as (j & ? & ?). exists j. auto. Qed.

  Lemma solid_longer x y i : solid x y i -> mark i = true -> near E y i = true -> solid x i (S i).
  Proof.
    intros S M N z L H. destruct (hi E y z) eqn:Hy; [now apply (solid_later _ _ _ S)|].
    exists i. eauto 6 using near_lo.
  Qed.

  (** The blocks before the event [i]. *)
  Fixpoint history (i : nat) : blocks :=
    match i with
    | 0 => {| number := 0; opening _ := 0; closing _ := 0 |}
    | S i =>
        let B := history i in
        let joins := match number B with 0 => false | S g => near E (closing B g) i end in
        let t := if mark i && negb joins then S (number B) else number B in
        {| number := t;
           opening g := if g =? number B then i else opening B g;
           closing g := if mark i && (S g =? t) then i else closing B g |}
    end.

  Definition begun (i : nat) : nat := number (history i).
  Definition first_mark (i g : nat) : nat := opening (history i) g.
  Definition last_mark (i g : nat) : nat := closing (history i) g.

  (** How many blocks have expired before the event [i]. *)
  Definition expired (i : nat) : nat :=
    match i with 0 => 0 | S i => count (fun g => negb (hi E (last_mark i g) i)) (begun i) end.

  Lemma first_mark_step i g : first_mark (S i) g = if g =? begun i then i else first_mark i g.
  Proof. reflexivity. Qed.

  Lemma last_mark_step i g :
    last_mark (S i) g = if mark i && (S g =? begun (S i)) then i else last_mark i g.
  Proof. reflexivity. Qed.

  (** An event is unmarked, joins the newest block, or opens one. *)
  Lemma event_cases i :
    mark i = false /\ begun (S i) = begun i \/
    mark i = true /\ begun (S i) = begun i /\
      (exists g, begun i = S g /\ near E (last_mark i g) i = true) \/
    mark i = true /\ begun (S i) = S (begun i) /\
      (forall g, begun i = S g -> near E (last_mark i g) i = false).
  Proof.
    unfold begun, last_mark. cbn. destruct (mark i); [right|now left].
    destruct (number (history i)) as [|g]; [now right|].
    destruct (near E _ i) eqn:N; [left; eauto|right]. repeat split. now intros ? [= <-].
  Qed.

  Ltac step i :=
    rewrite ?first_mark_step, ?last_mark_step;
    destruct (event_cases i) as [[M T]|[(M & T & g0 & T0 & Near)|(M & T & Far)]];
    rewrite ?M, ?T in *; cbn [andb];
    repeat match goal with |- context [?a =? ?b] => destruct (Nat.eqb_spec a b) end; try lia.

  Lemma marks_before i : forall g, g < begun i -> first_mark i g <= last_mark i g < i.
  Proof. induction i as [|i IH]; intros g Hg; [easy|]. specialize (IH g). step i. Qed.

  Lemma marks_in_order i : forall g h, g <= h < begun i ->
    first_mark i g <= first_mark i h /\ last_mark i g <= last_mark i h.
  Proof.
    induction i as [|i IH]; intros g h H; [easy|]. specialize (IH g h).
    pose proof (marks_before i g). step i.
  Qed.

  Lemma blocks_spaced i : forall g, S g < begun i -> near E (last_mark i g) (last_mark i (S g)) = false.
  Proof.
    induction i as [|i IH]; intros g H; [easy|]. specialize (IH g). pose proof (marks_before i (S g)).
    step i; try (apply IH; lia); [|apply Far; lia]. specialize (IH H). apply not_true_is_false.
    intros ?. clash.
  Qed.

  Lemma blocks_solid i : forall g, g < begun i -> solid (first_mark i g) (last_mark i g) i.
  Proof.
    induction i as [|i IH]; intros g H; [easy|]. specialize (IH g).
    step i; try (apply solid_later, IH; lia); [|now apply solid_new].
    replace g0 with g in * by lia. eauto using solid_longer.
  Qed.

  Lemma blocks_cover i : forall j, j < i -> mark j = true ->
    exists g, g < begun i /\ first_mark i g <= j <= last_mark i g.
  Proof.
    induction i as [|i IH]; intros j H Mj; [easy|]. destruct (Nat.eq_dec j i) as [->|].
    - exists (begun (S i) - 1). pose proof (marks_before i (begun (S i) - 1)). step i.
    - destruct (IH j) as (g & ?); [lia|assumption|]. exists g. step i.
  Qed.

  Lemma expired_iff i g : g < expired (S i) <-> g < begun i /\ hi E (last_mark i g) i = false.
  Proof.
    cbn [expired]. destruct (le_lt_dec (begun i) g).
    - pose proof (count_le (fun g => negb (hi E (last_mark i g) i)) (begun i)). lia.
    - rewrite count_iff, negb_true_iff; [tauto| |assumption]. intros j k ?%marks_in_order.
      rewrite !negb_true_iff. intros ?. apply not_true_is_false. intros ?. clash.
  Qed.

  Lemma expired_grows i : expired i <= expired (S i) <= begun i.
  Proof.
    split; [|apply count_le]. destruct i as [|i]; [cbn; lia|].
    enough (forall g, g < expired (S i) -> g < expired (S (S i))) as H
      by (specialize (H (expired (S (S i)))); lia).
    intros g [Hg Old]%expired_iff. apply expired_iff.
    assert (hi E (last_mark i g) (S i) = false) by (apply not_true_is_false; intros ?; clash).
    step i; auto. replace g0 with g in * by lia. apply (near_in_time E n) in Near; congruence.
  Qed.

  Lemma mark_is_kept i : mark i = true -> expired (S i) < begun (S i).
  Proof.
    intros Mi. pose proof (expired_grows i). step i; try congruence.
    apply (near_in_time E n) in Near; [|assumption]. pose proof (expired_iff i g0) as Old.
    rewrite Near in Old. lia.
  Qed.

  Lemma few_blocks i : begun i < expired i + n.
  Proof.
    pose proof (three_components E n W). destruct i as [|i]; [cbn; lia|].
    set (h := expired (S i)). destruct (le_lt_dec (h + n) (begun (S i))) as [Many|];
      [exfalso|assumption].
    assert (Old : hi E (last_mark (S i) (h + 0)) (last_mark (S i) (h + (n - 1))) = false).
    { apply (spaced_hi E n W (fun j => last_mark (S i) (h + j))). intros j Hj.
      rewrite Nat.add_succ_r. apply blocks_spaced. lia. }
    pose proof (marks_before (S i) (h + (n - 1)) ltac:(lia)).
    assert (h < begun i /\ last_mark (S i) (h + 0) = last_mark i h) as [? Same]
      by (rewrite Nat.add_0_r; step i).
    rewrite Same in Old. pose proof (expired_iff i h).
    destruct (hi E (last_mark i h) i) eqn:?; [clash|lia].
  Qed.

  (** If any block has an event in the interval, then the oldest that has not expired has one. *)
  Lemma oldest_vouches i : hit i i ->
    expired (S i) < begun i /\ lo E (first_mark i (expired (S i))) i = true.
  Proof.
    intros (j & Hj & Mj & Lo & Hi). destruct (blocks_cover i j Hj Mj) as (g & Hg & In).
    assert (expired (S i) <= g).
    { destruct (le_lt_dec (expired (S i)) g) as [|[_ ?]%expired_iff]; [assumption|clash]. }
    split; [lia|]. pose proof (marks_in_order i (expired (S i)) g). apply (lo_mono E j i); auto; lia.
  Qed.
End Queue.

Global Opaque begun first_mark last_mark expired.
