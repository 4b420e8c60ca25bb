(** * The automaton of a formula

    This is [src/product/layout.rs] and the wiring of [src/product/circuit.rs]. A subformula is asked
    in a context: anywhere, at the first event, or at the one event where a tester that is asked
    once finds one of its arguments. There a modality either gets a tester of its own, which is
    asked once, or shares the one that is asked anywhere. Rust decides that by what it expects to
    gain. Here the decision is a function [pays], and the theorems hold for every such function. *)

From Mitppl Require Export Lean.Testers Lean.Witnesses.

Inductive context := Anywhere | First | FoundBy (m : modal) (c : context) (k : nat).

(** What tells testers apart. Each has one hidden variable, its trigger. *)
Definition key : Type := modal * context.

Definition key_eq_dec (x y : key) : {x = y} + {x <> y}.
Proof. decide equality; [decide equality|]; auto using modal_eq_dec, Nat.eq_dec. Defined.

Definition is_once (c : context) : bool := match c with Anywhere => false | _ => true end.

(** The context of a tester's argument [k]. *)
Definition inner (x : key) (k : nat) : context :=
  if is_once (snd x) && finds_once (fst x) k then FoundBy (fst x) (snd x) k else Anywhere.

Definition tester_for (x : key) : option (automaton port location) :=
  let '(o, args, c) := x in
  lean_tester o (length args) {| once := is_once c; adjacent := is_adjacent (o, args) |}.

Section Layout.
  Variable pays : modal -> context -> bool.

  Definition key_for (m : modal) (c : context) : key := (m, if pays m c then c else Anywhere).

  (** The formula, with a trigger in the place of each outermost modality. *)
  Fixpoint gate (f : nnf) (c : context) : label (nat + key) :=
    match f with
    | Truth b => if b then Top else Bottom
    | Literal s p => literal (inl p) s
    | Both a b => Conj (gate a c) (gate b c)
    | Either a b => Disj (gate a c) (gate b c)
    | Modal o args => Var (inr (key_for (o, args) c))
    end.

  Fixpoint keys (f : nnf) (c : context) : list key :=
    match f with
    | Truth _ | Literal _ _ => []
    | Both a b | Either a b => keys a c ++ keys b c
    | Modal o args =>
        let x := key_for (o, args) c in
        x :: flat_map (fun k => nth k (map keys args) (fun _ => []) (inner x k)) (seq 0 (length args))
    end.

  Definition ports (x : key) (p : port) : label (nat + key) :=
    match p with inl k => gate (argument (fst x) k) (inner x k) | inr _ => Var (inr x) end.

  (** There is none if a modality has no tester. *)
  Definition lean_automaton (f : nnf) : option (automaton (nat + key) (bool * list location)) :=
    let all := nodup key_eq_dec (keys f First) in
    let wired x := match tester_for x with Some A => [plug (ports x) A] | None => [] end in
    if forallb (fun x => is_some (tester_for x)) all
    then Some (product (start (gate f First)) (product_all (flat_map wired all))) else None.

  Lemma keys_modal o args c y : let x := key_for (o, args) c in
    In y (keys (Modal o args) c) <->
    x = y \/ exists k, k < length args /\ In y (keys (argument (o, args) k) (inner x k)).
  Proof.
    cbn [keys In]. apply or_iff_compat_l. rewrite in_flat_map. setoid_rewrite in_seq.
    split; intros (k & ? & H'); exists k; (split; [lia|]); unfold argument in *; cbn [snd] in *.
    - now rewrite <- (map_nth keys).
    - now rewrite <- (map_nth keys) in H'.
  Qed.

  Variable w : word nat.
  Hypothesis Hw : timed w.

  Let value h f c i := reads (letter (extend w h) i) (gate f c).

  (** The word that the tester [x] reads, if the triggers are [h]. *)
  Let fed h (x : key) := relabel w (fun i k => value h (argument (fst x) k) (inner x k) i).

  Let satisfied h (x : key) :=
    exists A, tester_for x = Some A /\ accepts A (extend (fed h x) (fun i _ => h i x)).

  Lemma lean_automaton_unfolded f A h : lean_automaton f = Some A ->
    (forall x, In x (keys f First) -> exists T, tester_for x = Some T) /\
    (accepts A (extend w h) <->
      value h f First 0 = true /\ forall x, In x (keys f First) -> satisfied h x).
  Proof.
    unfold lean_automaton. destruct (forallb _ _) eqn:All; intros [= <-].
    rewrite forallb_forall in All. setoid_rewrite nodup_In in All.
    assert (Some_ : forall x, In x (keys f First) -> exists T, tester_for x = Some T)
      by (intros x ?%All; destruct (tester_for x); [eauto|easy]).
    split; [assumption|].
    rewrite product_iff, product_all_iff, start_iff, Forall_flat_map, Forall_forall by apply Hw.
    apply and_iff_compat_l. setoid_rewrite nodup_In.
    assert (Plug : forall x T, accepts (plug (ports x) T) (extend w h) <->
                               accepts (L := location) T (extend (fed h x) (fun i _ => h i x))).
    { intros x T. apply (accepts_plug (ports x) T (extend w h)). now intros i []. }
    split; intros H x Hx; specialize (H x Hx).
    - destruct (Some_ x Hx) as [T E]. rewrite E in H. exists T. split; [easy|].
      apply Plug, (Forall_inv H).
    - destruct H as (T & -> & ?%Plug). auto.
  Qed.

  Lemma gate_sound h f : forall c, (forall x, In x (keys f c) -> satisfied h x) ->
    forall i, i < size w -> value h f c i = true -> nsat w f i.
  Proof.
    induction f as [b|s p|a b A B|a b A B|o args IH] using nnf_induction; intros c All i Hi.
    - now destruct b.
    - destruct s; cbn; auto. apply negb_true_iff.
    - intros []%andb_true_iff. split; [apply (A c)|apply (B c)]; auto using in_or_app.
      all: intros; apply All, in_or_app; auto.
    - intros []%orb_true_iff; [left; apply (A c)|right; apply (B c)]; auto; intros;
        apply All, in_or_app; auto.
    - intros T. destruct (All (key_for (o, args) c)) as (A & E & Run); [now left|].
      apply (lean_tester_right _ _ _ _ (fed h _) _ E Hw) with (i := i) in Run; [|easy..]. revert Run.
      apply (means_mono w), Forall2_seq. intros k a Ek j Hj. unfold track.
      cbn [fed relabel letter fst key_for].
      assert (Ea : argument (o, args) k = a) by now apply nth_error_nth. rewrite Ea.
      rewrite Forall_forall in IH. apply IH; [eapply nth_error_In, Ek| |assumption].
      intros x Hx. apply All, keys_modal. right. exists k. rewrite Ea. split; [|exact Hx].
      apply nth_error_Some. congruence.
  Qed.

  (** ** Completeness: each trigger is raised where its modality holds and its context is *)

  Section Triggers.
    (** Where the modality [m], holding at [i], finds its argument [k]. *)
    Variable found : modal -> nat -> nat -> nat.

    Fixpoint position (c : context) : nat :=
      match c with FoundBy m c k => found m (position c) k | _ => 0 end.

    Definition visits (c : context) (i : nat) : bool := implb (is_once c) (i =? position c).

    Definition triggers i (x : key) : bool :=
      visits (snd x) i && neval w (Modal (fst (fst x)) (snd (fst x))) i.

    Lemma gate_exact f c i : visits c i = true -> value triggers f c i = neval w f i.
    Proof.
      intros Here. induction f as [b|s p|a A b B|a A b B|o args].
      - now destruct b.
      - destruct s; cbn; now destruct (letter w i p).
      - cbn [neval]. now rewrite <- A, <- B.
      - cbn [neval]. now rewrite <- A, <- B.
      - change (triggers i (key_for (o, args) c) = neval w (Modal o args) i).
        unfold triggers, key_for.
        cbn [fst snd]. destruct (pays _ c); now rewrite ?Here.
    Qed.

    Lemma triggers_satisfy m c T : tester_for (m, c) = Some T ->
      (forall i, i < size w -> nsat w (Modal (fst m) (snd m)) i -> forall P,
         has_enough w m (found m i) P -> means w (fst m) (map P (seq 0 (length (snd m)))) i) ->
      satisfied triggers (m, c).
    Proof.
      intros E Found. exists T. split; [easy|]. destruct m as [o args].
      apply (lean_tester_right _ _ _ _ (fed triggers _) _ E Hw); [split; cbn [once adjacent]|].
      - intros O. exists (position c). intros i _ [Here _]%andb_true_iff. unfold visits in Here.
        cbn [snd] in Here. rewrite O in Here. now apply Nat.eqb_eq.
      - unfold is_adjacent. cbn [fst snd].
        destruct (shape_of o), args as [|[b| | | |] ?]; try discriminate.
        intros <-%eqb_prop i _. now destruct b.
      - intros i Hi [Here Holds%neval_iff]%andb_true_iff. apply (Found i Hi Holds).
        intros k j Hj A There. unfold track. cbn [fed relabel letter].
        rewrite gate_exact; [now apply neval_iff|].
        unfold inner, visits in *. cbn [fst snd] in *.
        destruct (is_once c), (finds_once _ k); try reflexivity.
        apply Nat.eqb_eq in Here. apply Nat.eqb_eq. cbn [andb position]. rewrite <- Here. auto.
    Qed.
  End Triggers.

  Theorem lean_automaton_iff f A : lean_automaton f = Some A -> accepts_hiding A w <-> nsat w f 0.
  Proof.
    intros E. split.
    - intros [h [Root All]%(lean_automaton_unfolded f A h E)].
      now apply (gate_sound h f First); [|apply Hw|].
    - intros Holds. destruct (lean_automaton_unfolded f A (fun _ _ => false) E) as [Built _].
      destruct (choice_on_list modal_eq_dec (fun m found => forall i, i < size w ->
          nsat w (Modal (fst m) (snd m)) i -> forall P,
          has_enough w m (found i) P -> means w (fst m) (map P (seq 0 (length (snd m)))) i)
        (map fst (keys f First)) (fun _ _ => 0)) as [found Found].
      { intros m ([[o args] c] & <- & [T HT]%Built)%in_map_iff.
        apply (finite_choice (fun i found => nsat w (Modal o args) i -> forall P,
          has_enough w (o, args) found P ->
            means w o (map P (seq 0 (length args))) i) _ (fun _ => 0)).
        intros i _. destruct (nsat_either w (Modal o args) i) as [H|]; [|now exists (fun _ => 0)].
        destruct (witnesses w (o, args) i) as [found ?]; [|exact H|now exists found].
        cbn in *. unfold lean_tester in HT. intros Sh. rewrite Sh in HT.
        now destruct (length args) as [|[|[|]]]. }
      exists (triggers found). apply (lean_automaton_unfolded f A _ E). split.
      + rewrite gate_exact; [now apply neval_iff|reflexivity].
      + intros [m c] Hx. destruct (Built _ Hx) as [T HT]. apply (triggers_satisfy _ _ _ T HT), Found.
        apply (in_map fst _ _ Hx).
  Qed.
End Layout.
