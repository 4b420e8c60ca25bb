(** * Each tester accepts one word and rejects another

    Both words have events at the times 0 to 4 and one trigger, at time 2. In one every argument holds
    everywhere, and in the other nowhere. *)

From Mitppl Require Export Reference.RightTesters.

Definition sample (arguments_hold : bool) : word signal :=
  {| size := 5; time i := inject_Z (Z.of_nat i);
     letter i s := match s with Trigger => i =? 2 | Argument _ => arguments_hold | _ => false end |}.

(** The tester accepts the word, with some values for its private signals. *)
Definition tester_accepts (once : bool) (o : modal) (w : word signal) : Prop :=
  exists sigma, same_inputs sigma (letter w) /\
                Forall (fun A => accepts A (relabel w sigma)) (reference_tester once o).

Definition closed_at (n : Z) : bound := {| value := inject_Z n; closed := true |}.

(** Between them, these use every table. *)
Definition example_testers : list (bool * modal) :=
  let up_to_2 := up_to (closed_at 2) in
  let one_to_2 := from_to (closed_at 1) (closed_at 2) in
  map (fun '(once, e, d, (k, J)) => (once, {| kind := k; existential := e; heading := d; span := J |}))
    (list_prod (list_prod (list_prod [false; true] [true; false]) [Future; Past])
       ((Neighbouring, one_to_2) :: (Counting 2, up_to_2) ::
        list_prod [Binary; Unary] [from_on zero_closed; up_to_2; from_on (closed_at 1); one_to_2])).

Lemma sample_timed b : timed (sample b).
Proof. split; cbn; [lia|]. intros i j H. rewrite <- Zle_Qle. lia. Qed.

Theorem examples_separate once o : In (once, o) example_testers ->
  tester_accepts once o (sample true) /\ ~ tester_accepts once o (sample false).
Proof.
  set (truth b o := eval (relabel (sample b) (fun _ _ => b)) (modal_formula o Atom) 2).
  assert (All : forallb (fun '(once, o) => has_tester once o && truth true o && negb (truth false o))
                        example_testers = true) by (vm_compute; reflexivity).
  intros H%(proj1 (forallb_forall _ _) All). rewrite !andb_true_iff, negb_true_iff in H.
  destruct H as [[Right%testers_right Good%eval_iff] Bad]. clear All. split.
  - apply (Right _ (sample_timed true)).
    + now intros i _ ->%Nat.eqb_eq.
    + now intros _ i j _ _ ->%Nat.eqb_eq ->%Nat.eqb_eq.
  - intros (sigma & Same & J%(Right (relabel (sample false) sigma) (sample_timed false))).
    apply not_true_iff_false in Bad. apply Bad, eval_iff, sat_modal.
    specialize (J 2 ltac:(cbn; lia) (proj1 (Same 2))). apply sat_modal in J. revert J.
    apply (says_mono (sample false)). intros m _ j _. cbn. now rewrite (proj2 (Same j)).
Qed.
