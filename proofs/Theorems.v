(** * The final theorems

    The statements rest on [Spec/], on the definitions of the automata that they name, and on nothing
    else. All words are finite. *)

From Mitppl Require Import Frame.Composition Frame.Supported.

(** ** The specification *)

Theorem evaluator_is_the_semantics : forall w f i, eval w f i = true <-> sat w f i.
Proof. exact eval_iff. Qed.
Print Assumptions evaluator_is_the_semantics.

(** ** The frame *)

Theorem normal_form_keeps_the_meaning : forall w f i, nsat w (normal f) i <-> sat w f i.
Proof. exact normal_iff. Qed.
Print Assumptions normal_form_keeps_the_meaning.

Theorem product_accepts_the_intersection :
  forall V L (As : list (automaton V L)) w,
    accepts (product_all As) w <-> Forall (fun A => accepts A w) As.
Proof. exact @product_all_iff. Qed.
Print Assumptions product_accepts_the_intersection.

Theorem right_testers_compose :
  forall L (build : operator -> nat -> tester L) w, timed w -> forall f,
    (forall o args, In (o, args) (modals f) -> right_for (build o (length args)) o (length args)) ->
    accepts_hiding (compose build f) w <-> nsat w f 0.
Proof. exact @compose_iff. Qed.
Print Assumptions right_testers_compose.

(** ** The reference

    [Reference/Testers.v] defines its testers and [right_tester], and [Reference/Network.v] its
    automaton for a formula. *)

From Mitppl Require Reference.Main Reference.Examples Reference.Reversal.

Section ReferenceBuild.
Import Reference.Main Reference.Examples Reference.Reversal.

(** Unilateral, neighbour, Pnueli and general-interval testers, with their sequentialisers, and those
    for a single trigger: future and past, for all bounds, brackets and arities. *)
Theorem reference_testers_are_sound_and_complete :
  forall once o, has_tester once o = true -> right_tester once o.
Proof. exact testers_right. Qed.
Print Assumptions reference_testers_are_sound_and_complete.

Theorem reference_testers_accept_and_reject :
  forall once o, In (once, o) example_testers ->
    tester_accepts once o (sample true) /\ ~ tester_accepts once o (sample false).
Proof. exact examples_separate. Qed.
Print Assumptions reference_testers_accept_and_reject.

Theorem reference_automaton_accepts_the_formula :
  forall w f, timed w -> translatable f = true ->
    accepts_hiding (reference_automaton f) w <-> holds f w.
Proof. exact reference_iff. Qed.
Print Assumptions reference_automaton_accepts_the_formula.

Theorem every_formula_has_a_reference_automaton :
  forall f, uses_only mitppl_interval f -> translatable f = true.
Proof. exact mitppl_translatable. Qed.
Print Assumptions every_formula_has_a_reference_automaton.

(** The four lemmas: U and R for [d = Future], S and T for [d = Past]. *)
Theorem general_intervals_rewrite_into_pnueli :
  forall w d l u a b i, timed w -> i < size w -> (value l < value u)%Q ->
    (sat w (rewritten_until d l u a b) i <-> sat w (Until (looking d (from_to l u)) a b) i) /\
    (sat w (rewritten_release d l u a b) i <-> sat w (Release (looking d (from_to l u)) a b) i).
Proof. exact rewriting_iff. Qed.
Print Assumptions general_intervals_rewrite_into_pnueli.

Theorem reversal_accepts_the_reversed_words :
  forall V (A : automaton V nat) found w, only_resets A -> explored A found -> timed w ->
    accepts (reversed A found) (mirror w) <-> accepts A w.
Proof. exact @reversed_iff. Qed.
Print Assumptions reversal_accepts_the_reversed_words.

Theorem every_automaton_has_a_reversal : forall V (A : automaton V nat), exists found, explored A found.
Proof. exact @exploration_ends. Qed.
Print Assumptions every_automaton_has_a_reversal.
End ReferenceBuild.

(** ** The lean testers of the optimised build *)

From Mitppl Require Lean.Examples.

Section LeanTesters.
Import Lean.Steps Lean.Window Lean.Testers.

(** For all bounds, brackets and arities, with queues of [capacity] entries: the ceiling of
    [u / (u - l)]. The trigger is [own i 0], and the argument [k] is [letter w i k]. *)
Theorem lean_testers_are_sound_and_complete :
  forall o arity p A w own, lean_tester o arity p = Some A -> timed w ->
    let justified :=
      forall i, i < size w -> own i 0 = true -> means w o (map (track w) (seq 0 arity)) i in
    (accepts A (extend w own) -> justified) /\
    (keeps w (fun i => own i 0) p o (fun i => letter w i 0) -> justified -> accepts A (extend w own)).
Proof. exact lean_tester_right. Qed.
Print Assumptions lean_testers_are_sound_and_complete.

Theorem lean_testers_accept_and_reject : Forall Lean.Examples.separates Lean.Examples.examples.
Proof. exact Lean.Examples.examples_separate. Qed.
Print Assumptions lean_testers_accept_and_reject.
End LeanTesters.

(** ** The optimised build *)

From Mitppl Require Lean.Main.

Section OptimisedBuild.
Import Frame.Supported Lean.Layout Lean.Lowering Lean.Rules Lean.Root Lean.Main.

(** [g] is [f] lowered to the core and simplified by any of the rules. [pays] is any choice of the
    modalities that get a tester of their own where they are asked at one position. *)
Theorem optimised_automaton_accepts_the_formula :
  forall pays f g A w, prepared f g -> translation pays g = Some A -> timed w ->
    accepts_hiding A w <-> holds f w.
Proof. exact optimised_iff. Qed.
Print Assumptions optimised_automaton_accepts_the_formula.

Theorem every_formula_has_an_optimised_automaton :
  forall pays f, uses_only mitppl_interval f ->
    exists A, translation pays (lowered f) = Some A /\
              forall w, timed w -> accepts_hiding A w <-> holds f w.
Proof. exact every_formula_has_its_automaton. Qed.
Print Assumptions every_formula_has_an_optimised_automaton.

(** So has a formula with single points, if those are asked at one position. *)
Theorem points_asked_once_have_an_optimised_automaton :
  forall pays g, buildable true (signed false g) -> shares_with_care pays ->
    exists A, translation pays g = Some A.
Proof. intros. apply automaton_exists. auto. Qed.
Print Assumptions points_asked_once_have_an_optimised_automaton.

Theorem simplifier_keeps_the_meaning : forall w f g, simplifies f g -> forall i, sat w f i <-> sat w g i.
Proof. exact simplifies_sound. Qed.
Print Assumptions simplifier_keeps_the_meaning.

Theorem harmful_atoms_can_be_false :
  forall harmful w f, only_negated harmful false f = true ->
    (holds f w -> holds (without_harmful harmful f) w) /\
    (holds (without_harmful harmful f) w <-> holds f (silenced harmful w)).
Proof. exact without_harmful_iff. Qed.
Print Assumptions harmful_atoms_can_be_false.
End OptimisedBuild.
