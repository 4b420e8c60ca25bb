(** * The final theorems

    The statements rest on [Spec/], on the definitions of the automata that they name, and on nothing
    else. All words are finite. *)

From Mitppl Require Import Frame.Composition Frame.Supported Reference.Rewriting.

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

(** ** The four rewriting lemmas: U and R for [d = Future], S and T for [d = Past] *)

Theorem general_intervals_rewrite_into_pnueli :
  forall w d l u a b i, timed w -> i < size w -> (value l < value u)%Q ->
    (sat w (rewritten_until d l u a b) i <-> sat w (Until (looking d (from_to l u)) a b) i) /\
    (sat w (rewritten_release d l u a b) i <-> sat w (Release (looking d (from_to l u)) a b) i).
Proof. exact rewriting_iff. Qed.
Print Assumptions general_intervals_rewrite_into_pnueli.
