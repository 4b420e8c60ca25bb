(** * The main theorem for the reference

    The product of the root and the testers, with their signals hidden, accepts exactly the words of
    the formula. *)

From Mitppl Require Export Reference.Demand Reference.RightTesters.
From Mitppl Require Import Frame.Composition.

Lemma root_iff E sigma : 0 < len E -> runs E sigma root_table <->
  forall i, i < len E -> sigma i (Argument (min i 1)) = true.
Proof.
  intros Hn. split.
  - intros R. refine (remembering E sigma _ (fun i s _ _ => s = min i 1) _ R _ _);
      [now intros s [<-|[]]|].
    intros i x y _ _ _. unfold root_table. each_row; intros En <-; truths; (split; [lia|assumption]).
  - intros H. apply (keeping _ _ _ (fun i s _ _ => s = min i 1) 0); [now left|trivial| |cbn; lia].
    intros i s x y Hi _ _ ->. specialize (H i Hi). unfold root_table.
    destruct i; [|replace (min (S i) 1) with 1 in * by lia]; cbn [min] in H;
      find_row 0 ltac:(cbn [arg reads]; known; first [reflexivity|lia]).
Qed.

Section Main.
  Variables (w : word nat) (f : formula).
  Hypothesis Hw : timed w.
  Hypothesis Translatable : translatable f = true.

  Let right s : In s (sites (graph f)) -> right_tester (takes_one_trigger (fst s)) (operation (fst s)).
  Proof.
    intros H. apply testers_right. apply (proj1 (forallb_forall _ _) Translatable) in H. now destruct s.
  Qed.

  (** What the tester of the site reads. *)
  Let view hidden (s : site) : letters := fun i v => reads (letter (extend w hidden) i) (wires s v).

  Let passes_at (s : site) (sigma : letters) :=
    Forall (fun A => accepts A (relabel w sigma))
           (reference_tester (takes_one_trigger (fst s)) (operation (fst s))).

  Lemma tester_at_iff hidden s sigma : (forall i v, sigma i v = view hidden s i v) ->
    Forall (fun A => accepts A (extend w hidden)) (tester_at s) <-> passes_at s sigma.
  Proof.
    intros H. unfold tester_at. rewrite Forall_map.
    split; apply Forall_impl; intros A; apply (accepts_plug (wires s) A (extend w hidden) sigma);
      intros; apply H.
  Qed.

  Lemma automaton_unfolded hidden : accepts (reference_automaton f) (extend w hidden) <->
    (forall i, i < size w ->
       reads (letter (extend w hidden) i) (root_wires (graph f) (Argument (min i 1))) = true) /\
    forall s, In s (sites (graph f)) -> Forall (fun A => accepts A (extend w hidden)) (tester_at s).
  Proof.
    unfold reference_automaton, root_figure.
    rewrite product_all_iff, Forall_cons_iff, Forall_flat_map, Forall_forall. setoid_rewrite nodup_In.
    rewrite (accepts_plug _ _ _ (fun i v =>
      reads (letter (extend w hidden) i) (root_wires (graph f) v)))
      by reflexivity.
    now rewrite (figure_iff (extend w hidden) Hw), root_iff by apply Hw.
  Qed.

  Lemma outline_sound hidden g :
    Forall (fun s => triggers_justified (operation (fst s)) (relabel w (view hidden s))) (sites g) ->
    subset w (outlined w hidden g) (true_at w g).
  Proof.
    induction g as [| |all parts IH|h args IH] using node_induction; intros All i Hi;
      [now apply outlined_leaf..| |]; cbn [sites] in All.
    - rewrite outlined_junction, true_at_junction. rewrite Forall_flat_map, Forall_forall in All.
      destruct all; rewrite ?Forall_forall, ?Exists_exists in *;
        [|intros (g & ? & ?); exists g; split; auto]; intros; apply IH; auto.
    - apply Forall_cons_iff in All as [J All]. intros T%(J i Hi)%sat_modal.
      apply (true_at_temporal w (h, args)). revert T. apply (says_mono w). intros m _.
      change (subset w (outlined w hidden (nth m args (Constant false)))
                       (true_at w (nth m args (Constant false)))).
      rewrite Forall_flat_map, Forall_forall in All. rewrite Forall_forall in IH.
      destruct (nth_in_or_default m args (Constant false)) as [| ->]; [auto|easy].
  Qed.

  Theorem reference_sound : accepts_hiding (reference_automaton f) w -> holds f w.
  Proof.
    intros [hidden [Root Testers]%automaton_unfolded].
    apply (node_of_meaning w f true (fun s => if s then First else Never) [] 0).
    apply (outline_sound hidden); [|apply Hw|apply (Root 0), Hw]. apply Forall_forall. intros s Hs.
    apply (right s Hs (relabel w (view hidden s)) Hw). apply (tester_at_iff hidden s); auto.
  Qed.

  Lemma outline_reads_triggers hidden hidden' i g :
    (forall s, hidden i (s, Trigger) = hidden' i (s, Trigger)) ->
    reads (letter (extend w hidden) i) (outline g) = reads (letter (extend w hidden') i) (outline g).
  Proof.
    intros H. induction g as [[]|p []|all parts IH|] using node_induction; try reflexivity; [|apply H].
    destruct all; cbn [outline]; rewrite ?reads_all_of, ?reads_any_of;
      induction IH; cbn [map forallb existsb]; congruence.
  Qed.

  Section Plan.
    Variable L : plan.
    Hypothesis Placed : placed [] (fun _ => True) L.
    Hypothesis Earned : earned w L.

    Let raised (s : site) (i : nat) : bool :=
      calm (Temporal (fst s) (snd s)) && eval w (formula_of (Temporal (fst s) (snd s))) i ||
      existsb (fun '(s', j) => if site_eq_dec s s' then i =? j else false) L.

    Lemma raised_iff s i : raised s i = true <->
      In (s, i) L \/ calm (Temporal (fst s) (snd s)) = true /\ true_at w (Temporal (fst s) (snd s)) i.
    Proof.
      unfold raised. rewrite orb_true_iff, andb_true_iff, (eval_iff w _ i), existsb_exists, or_comm.
      apply or_iff_compat_r. split.
      - intros ([s' j] & ? & H). destruct (site_eq_dec s s'); [apply Nat.eqb_eq in H; now subst|easy].
      - exists (s, i). destruct (site_eq_dec s s); [now rewrite Nat.eqb_refl|easy].
    Qed.

    Lemma raised_rarely s i : rank (how (fst s)) < rank Often -> raised s i = true -> In (s, i) L.
    Proof. intros ? [|[[?%Nat.eqb_eq _]%andb_true_iff _]]%raised_iff; [assumption|lia]. Qed.

    Let triggers_only (i : nat) (v : site * signal) : bool := raised (fst v) i.

    Lemma site_passes s : In s (sites (graph f)) ->
      exists sigma, same_inputs sigma (view triggers_only s) /\ passes_at s sigma.
    Proof.
      assert (Obeys : obeys w L triggers_only) by (intros s' i _; apply raised_iff).
      intros Hs. apply (right s Hs (relabel w (view triggers_only s)) Hw).
      - intros i Hi [Says%Earned|[[_ Calm]%andb_true_iff Says%true_at_temporal]]%raised_iff;
          apply sat_modal; revert Says; apply (says_mono w); intros m _ j Hj S; [now apply S|].
        now apply (secures_calm w L _ j Hj (calm_argument _ m Calm) S).
      - unfold takes_one_trigger. destruct (operation (fst s)).
        intros [Rare%Nat.ltb_lt _]%andb_true_iff i j _ _ ? ?.
        apply (proj1 Placed s); now apply raised_rarely.
    Qed.

    Lemma plan_accepted : secures w L (graph f) 0 -> accepts_hiding (reference_automaton f) w.
    Proof.
      intros Secures.
      destruct (choice_on_list site_eq_dec _ _ (fun _ _ => false) site_passes) as [own Own].
      set (hidden i (v : site * signal) :=
        match snd v with Trigger => raised (fst v) i | _ => own (fst v) i (snd v) end).
      exists hidden. apply automaton_unfolded. split.
      - intros [|i] _; [apply Secures; intros s i _; apply raised_iff|].
        replace (min (S i) 1) with 1 by lia. cbn [root_wires].
        rewrite reads_all_of, forallb_forall. intros ? (s & <- & _)%in_map_iff.
        destruct (how (fst s)) eqn:How; try reflexivity. apply negb_true_iff, not_true_is_false.
        intros Raised. assert (Rare : rank (how (fst s)) < rank Often) by (rewrite How; cbn; lia).
        destruct (proj2 Placed _ _ (raised_rarely s (S i) Rare Raised)) as [[]|[]]; congruence.
      - intros s Hs. destruct (Own s Hs) as [Same Passes].
        apply (tester_at_iff hidden s (own s)); [|assumption].
        intros i []; try reflexivity; [apply Same|]. rewrite (proj2 (Same i)).
        now apply outline_reads_triggers.
    Qed.
  End Plan.

  Theorem reference_iff : accepts_hiding (reference_automaton f) w <-> holds f w.
  Proof.
    split; [apply reference_sound|]. intros H.
    destruct (node_of_fit w f true (fun s => if s then First else Never) [] 0) as (L & ? & ? & ?);
      [apply Hw|trivial|now apply (node_of_meaning w f true)|now apply (plan_accepted L)].
  Qed.
End Main.
