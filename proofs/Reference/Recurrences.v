(** * Until and since as recurrences, and proofs by truth table

    With until and since unfolded by one event, the correctness of a small table is an identity
    between finitely many truth values: the letter, the tests, and the same formula one event on. *)

From Mitppl Require Export Reference.Scene.

Section Recurrences.
  Variables (inside a b : nat -> bool).

  Fixpoint scan (fuel i : nat) : bool :=
    match fuel with 0 => false | S fuel => inside i && b i || a i && scan fuel (S i) end.

  (** From [i] on, [a] holds until [b] does at a position that is [inside]. *)
  Definition ahead (n i : nat) : bool := scan (n - i) i.

  (** Before [i], [a] has held since [b] did at a position that is [inside]. *)
  Fixpoint behind (i : nat) : bool :=
    match i with 0 => false | S i => inside i && b i || a i && behind i end.

  Lemma ahead_step n i : i < n -> ahead n i = inside i && b i || a i && ahead n (S i).
  Proof. intros. unfold ahead. now replace (n - i) with (S (n - S i)) by lia. Qed.

  Lemma ahead_end n : ahead n n = false.
  Proof. unfold ahead. now rewrite Nat.sub_diag. Qed.

  Lemma ahead_iff n i : ahead n i = true <->
    exists j, i <= j < n /\ inside j = true /\ b j = true /\ forall k, i <= k < j -> a k = true.
  Proof.
    unfold ahead. remember (n - i) as fuel. revert i Heqfuel.
    induction fuel as [|fuel IH]; intros i F; cbn; [split; [discriminate|intros (j & ? & _); lia]|].
    rewrite orb_true_iff, !andb_true_iff, IH by lia. split.
    - intros [[]|(? & j & ? & ? & ? & A)]; [exists i|exists j]; repeat split; auto; try lia.
      intros k ?. destruct (Nat.eq_dec k i); [now subst|apply A; lia].
    - intros (j & ? & ? & ? & A). destruct (Nat.eq_dec j i); [subst; auto|right].
      split; [apply A; lia|]. exists j. repeat split; auto; intros; try apply A; lia.
  Qed.

  Lemma behind_iff i : behind i = true <->
    exists j, j < i /\ inside j = true /\ b j = true /\ forall k, j < k < i -> a k = true.
  Proof.
    induction i as [|i IH]; cbn; [split; [discriminate|intros (j & ? & _); lia]|].
    rewrite orb_true_iff, !andb_true_iff, IH. split.
    - intros [[]|(? & j & ? & ? & ? & A)]; [exists i|exists j]; repeat split; auto; try lia.
      intros k ?. destruct (Nat.eq_dec k i); [now subst|apply A; lia].
    - intros (j & ? & ? & ? & A). destruct (Nat.eq_dec j i); [subst; auto|right].
      split; [apply A; lia|]. exists j. repeat split; auto; intros; try apply A; lia.
  Qed.
End Recurrences.

Section Operators.
  Variables (E : scene) (sigma : letters).

  Definition anywhere (x i : nat) : bool := true.
  Definition both_bounds (x i : nat) : bool := lo E x i && hi E x i.

  (** [a U b] for a trigger at [x], from the event [i] on; [R] says which distances count. *)
  Definition until_at (R : nat -> nat -> bool) a b (x i : nat) : bool :=
    ahead (R x) (marks sigma a) (marks sigma b) (len E) i.

  (** [a S b] for a trigger at [z], on the events before [i]. *)
  Definition since_at (R : nat -> nat -> bool) a b (z i : nat) : bool :=
    behind (fun j => R j z) (marks sigma a) (marks sigma b) i.

  Lemma until_step R a b x i : i < len E -> until_at R a b x i =
    R x i && reads (sigma i) b || reads (sigma i) a && until_at R a b x (S i).
  Proof. apply ahead_step. Qed.

  Lemma until_end R a b x : until_at R a b x (len E) = false.
  Proof. apply ahead_end. Qed.

  Lemma since_step R a b z i : since_at R a b z (S i) =
    R i z && reads (sigma i) b || reads (sigma i) a && since_at R a b z i.
  Proof. reflexivity. Qed.

  Lemma until_mono (R : nat -> nat -> bool) a b x x' i : until_at R a b x i = true ->
    (forall j, R x j = true -> R x' j = true) -> until_at R a b x' i = true.
  Proof. intros (j & ?)%ahead_iff Imp. apply ahead_iff. exists j. intuition. Qed.

  Lemma until_in_time (R : nat -> nat -> bool) a b x i : until_at R a b x (S i) = true ->
    (forall j, R x j = true -> hi E x j = true) -> hi E x i = true.
  Proof. intros (j & ? & Hj & _)%ahead_iff Imp. apply (hi_mono E x j); auto; lia. Qed.

  Lemma since_in_time (R : nat -> nat -> bool) a b z i : since_at R a b z i = true ->
    (forall j, R j z = true -> hi E j z = true) -> hi E i z = true.
  Proof. intros (j & ? & Hj & _)%behind_iff Imp. apply (hi_mono E j z); auto; lia. Qed.

  (** [M] holds wherever [p] does. *)
  Definition justified (p : label signal) (M : nat -> bool) : Prop :=
    forall i, i < len E -> reads (sigma i) p = true -> M i = true.

  Definition at_most_once (p : label signal) : Prop :=
    forall i j, i < len E -> j < len E -> reads (sigma i) p = true -> reads (sigma j) p = true -> i = j.

  (** [p] has held before [i]. *)
  Fixpoint seen (p : label signal) (i : nat) : bool :=
    match i with 0 => false | S i => reads (sigma i) p || seen p i end.

  Lemma not_seen p i : at_most_once p -> i < len E -> reads (sigma i) p = true -> seen p i = false.
  Proof.
    intros Once Hi P. enough (forall j, j <= i -> seen p j = false) by auto.
    induction j; intros Hj; cbn; [reflexivity|]. rewrite IHj by lia.
    destruct (reads (sigma j) p) eqn:Q; [|reflexivity]. pose proof (Once i j Hi ltac:(lia) P Q). lia.
  Qed.

  Variable T : table.

  (** Some row leads from the state to one with [post]. *)
  Definition leads (i s x y : nat) (post : nat -> nat -> nat -> bool) : bool :=
    existsb (fun r => (leaves r =? s) && enabled E sigma r i x y && after r i x y post) (rows T).

  Lemma leads_some i s x y post : leads i s x y post = true ->
    some_move E sigma (rows T) i s x y (fun s x y => post s x y = true).
  Proof.
    intros (r & ? & [[?%Nat.eqb_eq ?]%andb_true_iff ?]%andb_true_iff)%existsb_exists.
    apply Exists_exists. eauto.
  Qed.

  Lemma leads_by i r x y post : In r (rows T) -> enabled E sigma r i x y = true ->
    after r i x y post = true -> leads i (leaves r) x y post = true.
  Proof. intros ? En A. apply existsb_exists. exists r. now rewrite Nat.eqb_refl, En, A. Qed.

  (** ** Future testers: [Q i s x] is what the state promises about the events from [i] on *)

  Section Future.
    Variables (p : label signal) (M : nat -> bool) (Q : nat -> nat -> nat -> bool).
    Let now i s x := implb (reads (sigma i) p) (M i) && Q i s x.
    Let later i s x y := leads i s x y (fun s x _ => Q (S i) s x).

    Lemma future_sound : (forall s x, In s (ends T) -> Q (len E) s x = true) ->
      (forall i s x y, i < len E -> x <= i -> implb (later i s x y) (now i s x) = true) ->
      runs E sigma T -> justified p M.
    Proof.
      intros F St R. refine (proj1 (promising E sigma T (fun i s x _ => Q i s x = true) _ R _ _));
        [auto|].
      intros i x y Hi Hx _. apply Forall_forall. intros r Hr En H.
      specialize (St i (leaves r) x y Hi Hx). unfold later in St. rewrite leads_by in St by assumption.
      apply andb_true_iff in St as [G ?]. now rewrite implb_true_iff in G.
    Qed.

    Lemma future_complete : In 0 (starts T) -> Q 0 0 0 = true ->
      (forall s x, Q (len E) s x = true -> In s (ends T)) ->
      (forall i s x y, i < len E -> x <= i -> implb (now i s x) (later i s x y) = true) ->
      justified p M -> runs E sigma T.
    Proof.
      intros S0 Q0 F St J. apply (keeping _ _ _ (fun i s x _ => Q i s x = true) 0); eauto.
      intros i s x y Hi Hx _ H. apply leads_some, (proj1 (implb_true_iff _ _) (St i s x y Hi Hx)).
      apply andb_true_iff. rewrite implb_true_iff. auto.
    Qed.

    Lemma future_exact : In 0 (starts T) -> Q 0 0 0 = true ->
      (forall s x, Q (len E) s x = existsb (Nat.eqb s) (ends T)) ->
      (forall i s x y, i < len E -> x <= i -> now i s x = later i s x y) ->
      runs E sigma T <-> justified p M.
    Proof.
      intros S0 Q0 F St. split; [apply future_sound|apply future_complete]; auto;
        try (intros; rewrite <- St by assumption; apply implb_same); intros s x;
        rewrite F, existsb_exists; [eauto using Nat.eqb_refl|now intros (? & ? & ->%Nat.eqb_eq)].
    Qed.
  End Future.

  (** ** Past testers

      [M z i] is the modality for a trigger at [z], on the events before [i], and [Serves s x y z]
      says that a state is one from which such a trigger can be taken. *)

  Section Past.
    Variables (p : label signal) (M : nat -> nat -> bool) (Serves : nat -> nat -> nat -> nat -> bool).

    Lemma past_sound : (forall s z, In s (starts T) -> implb (Serves s 0 0 z) (M z 0) = true) ->
      (forall i x y z, x <= i -> y <= i -> i < z ->
         forallb (fun r => implb
           (enabled E sigma r i x y && implb (Serves (leaves r) x y z) (M z i) &&
            implb (Serves (leaves r) x y i) (M i i))
           (implb (reads (sigma i) p) (M i i) &&
            implb (after r i x y Serves z) (M z (S i)))) (rows T) = true) ->
      runs E sigma T -> justified p (fun i => M i i).
    Proof.
      intros H0 St R. refine (remembering E sigma T
        (fun i s x y => forall z, i <= z -> implb (Serves s x y z) (M z i) = true) _ R _ _); [auto|].
      intros i x y Hi Hx Hy. apply Forall_forall. intros r Hr En H.
      assert (K := fun z Hz => proj1 (forallb_forall _ _) (St i x y z Hx Hy Hz) r Hr).
      split; [intros z Hz; specialize (K z Hz)|specialize (K (S i) (le_n _))]; cbn beta in K;
        rewrite En, !H in K by lia; apply andb_true_iff in K as [G ?]; [assumption|].
      now apply implb_true_iff.
    Qed.

    (** The locations in which the tester can wait when nothing is asked of it. *)
    Variable Rests : nat -> bool.

    (** Every state with [pre] has a move to one with [post]. *)
    Definition all_lead i (pre post : nat -> nat -> nat -> bool) : Prop :=
      forall s x y, x <= i -> y <= i -> implb (pre s x y) (leads i s x y post) = true.

    Let comes_from i z post :=
      all_lead i (fun s _ _ => Rests s) post \/
      (M z i = true /\ all_lead i (fun s x y => Serves s x y z) post) \/
      (M i i = true /\ all_lead i (fun s x y => Serves s x y i) post).

    Lemma past_complete : In 0 (starts T) -> Rests 0 = true ->
      (forall s, Rests s = true -> In s (ends T)) ->
      (forall z, implb (M z 0) (existsb (fun s => Serves s 0 0 z) (starts T)) = true) ->
      (forall i, implb (reads (sigma i) p) (M i i) = true -> comes_from i i (fun s _ _ => Rests s)) ->
      (forall i z, i < z -> implb (reads (sigma i) p) (M i i) = true -> M z (S i) = true ->
         comes_from i z (fun s x y => Serves s x y z)) ->
      justified p (fun i => M i i) -> runs E sigma T.
    Proof.
      intros S0 R0 F M0 Rest Serve J.
      enough (H : forall i, i <= len E -> can E sigma T i (fun s _ _ => Rests s = true) /\
        forall z, i <= z -> M z i = true -> can E sigma T i (fun s x y => Serves s x y z = true))
        by (eapply can_weaken; [apply (proj1 (H _ (le_n _)))|auto]).
      induction i as [|i IH]; intros Hi.
      - split; [now apply (can_start _ _ _ 0)|]. intros z _ H. specialize (M0 z). rewrite H in M0.
        apply existsb_exists in M0 as (s & ? & ?). now apply (can_start _ _ _ s).
      - destruct IH as [A B]; [lia|]. assert (G := proj2 (implb_true_iff _ _) (J i Hi)).
        assert (K : forall z post, i <= z -> comes_from i z post ->
                      can E sigma T (S i) (fun s x y => post s x y = true)).
        { intros z post Hz [L|[[H L]|[H L]]];
            [eapply (can_move _ _ _ _ _ _ A)|eapply (can_move _ _ _ _ _ _ (B z Hz H))
            |eapply (can_move _ _ _ _ _ _ (B i (le_n _) H))]; try assumption;
            intros s x y Hx Hy P; apply leads_some, (proj1 (implb_true_iff _ _) (L s x y Hx Hy) P). }
        split; [apply (K i); auto|]. intros z Hz H. apply (K z); [lia|auto].
    Qed.
  End Past.
End Operators.

Arguments until_at : simpl never.
Arguments since_at : simpl never.

(** Refutes truth values that contradict the monotonicity of the tests. *)
Ltac clash :=
  match goal with
  | H : hi ?E ?x ?i = true, N : hi ?E ?y ?j = false |- _ =>
      rewrite (hi_mono E x i y j H) in N by lia; discriminate
  | H : lo ?E ?x ?i = true, N : lo ?E ?y ?j = false |- _ =>
      rewrite (lo_mono E x i y j H) in N by lia; discriminate
  | H : near ?E ?x ?i = true, N : near ?E ?y ?j = false |- _ =>
      rewrite (near_mono E x i y j H) in N by lia; discriminate
  | H : until_at ?E _ _ _ _ _ _ = true, N : until_at _ _ _ _ _ _ _ = false |- _ =>
      rewrite (until_mono _ _ _ _ _ _ _ _ H) in N by eauto using hi_mono, lo_mono; discriminate
  | H : until_at _ _ _ _ _ ?x (S ?i) = true, N : hi _ ?x ?i = false |- _ =>
      rewrite (until_in_time _ _ _ _ _ _ _ H) in N by (auto; now intros ? []%andb_true_iff);
      discriminate
  | H : since_at _ _ _ _ ?z ?i = true, N : hi ?E ?i ?z = false |- _ =>
      rewrite (since_in_time E _ _ _ _ _ _ H) in N by (auto; now intros ? []%andb_true_iff);
      discriminate
  end.

(** Splits on the leftmost undetermined truth value of a Boolean expression. *)
Ltac split_on t :=
  lazymatch t with
  | ?a && _ => split_on a
  | ?a || _ => split_on a
  | implb ?a _ => split_on a
  | negb ?a => split_on a
  | true => fail
  | false => fail
  | _ => first [match goal with H : t = _ |- _ => rewrite H end|destruct t eqn:?]
  end.

Ltac truth_table :=
  cbn [andb orb negb implb];
  first [ reflexivity
        | lazymatch goal with |- ?a = ?b => first [split_on a|split_on b] end; truth_table
        | exfalso; clash ].
