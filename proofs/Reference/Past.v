(** * Since and trigger with a unilateral interval ([reference/src/testers/past.rs])

    Each tester waits in location 0 and guesses where the stretch that justifies the next triggers
    begins. For each we say which states can serve a trigger at a later position [z]. *)

From Mitppl Require Export Reference.Future.

Section Tables.
  Variables p a b : label signal.

  Definition since_upper : table := {| starts := [0]; ends := [0; 1]; rows :=
    [ Row 0 (!p)     []     [X] 0;
      Row 0 (!p & b) []     [X] 1;
      Row 1 (a & !b) [Hi X] []  1;
      Row 1 (p & b)  [Hi X] [X] 1;
      Row 1 p        [Hi X] [X] 0 ] |}.

  Definition since_lower : table := {| starts := [0]; ends := [0; 1]; rows :=
    [ Row 0 (!p)     []     []  0;
      Row 0 (!p & b) []     [X] 1;
      Row 1 (!p & a) []     []  1;
      Row 1 (p & a)  [Lo X] []  1;
      Row 1 (p & b)  [Lo X] [X] 1;
      Row 1 p        [Lo X] []  0 ] |}.

  Definition trigger_upper : table := {| starts := [0; 1; 2]; ends := [0; 1; 2]; rows :=
    [ Row 0 (!p)          []           [X] 0;
      Row 0 (!p & a & b)  []           [X] 1;
      Row 0 (!p)          []           [X] 2;
      Row 1 (!a & b)      [Hi X]       []  1;
      Row 1 (p & a & b)   [Hi X]       [X] 1;
      Row 1 (p & !a & b)  [Hi X]       []  2;
      Row 1 p             [Hi X]       [X] 2;
      Row 1 p             [Hi X]       [X] 0;
      Row 2 (p & !a & b)  [Non (Hi X)] []  2;
      Row 2 (!p & !a & b) []           []  2;
      Row 2 p             [Non (Hi X)] [X] 2;
      Row 2 (p & a & b)   [Non (Hi X)] [X] 1;
      Row 2 p             [Non (Hi X)] [X] 0 ] |}.

  Definition trigger_lower : table := {| starts := [0; 1; 2]; ends := [0; 1; 2]; rows :=
    [ Row 0 (!p)         []           [X] 0;
      Row 0 (!p & a & b) []           [X] 1;
      Row 0 (!p & a)     []           [X] 2;
      Row 1 (!a & b)     []           []  1;
      Row 1 (p & a & b)  [Lo X]       [X] 1;
      Row 1 (!a)         []           [X] 2;
      Row 1 (p & a)      [Lo X]       [X] 2;
      Row 1 p            [Lo X]       [X] 0;
      Row 2 (!a)         [Non (Lo X)] []  2;
      Row 2 (p & a)      [Non (Lo X)] [X] 2;
      Row 2 (p & a & b)  [Non (Lo X)] [X] 1;
      Row 2 p            [Non (Lo X)] [X] 0 ] |}.
End Tables.

(** Gives one truth value to each location from 0 on, and [false] to the rest. *)
Definition by_location (values : list bool) (s : nat) : bool := nth s values false.

Ltac sound_by_serving M Serves :=
  apply (past_sound _ _ _ _ M Serves);
  [ let H := fresh in
    intros ? ? H; cbn in H; repeat destruct H as [<-|H]; try contradiction;
    unfold since_at; unfold_row; truth_table
  | intros; unfold_row; rewrite !since_step; unfold_row;
    repeat match goal with |- implb _ _ && _ = true => apply andb_true_iff; split end; truth_table ].

(** Tries each way to come from an earlier state, and splits on a hypothesis if none will do. *)
Ltac from_somewhere :=
  let lead := intros [|[|[|[|[|[|?]]]]]] ? ? ? ?; unfold_row; truth_table in
  cbn [andb orb negb implb];
  lazymatch goal with
  | |- false = true -> _ => discriminate
  | |- true = true -> _ => intros _; from_somewhere
  | |- ?t = true -> _ => split_on t; from_somewhere
  | |- _ => first
      [ left; lead
      | right; left; split; [truth_table|lead]
      | right; right; split; [truth_table|lead]
      | exfalso; clash
      | match goal with
        | |- context [all_lead _ ?sigma _ ?i] =>
            match goal with
            | l : label signal |- _ =>
                lazymatch goal with _ : reads (sigma i) l = _ |- _ => fail | _ => idtac end;
                destruct (reads (sigma i) l) eqn:?
            end
        | _ : lo ?E ?i ?z = _ |- _ =>
            lazymatch goal with _ : hi E i z = _ |- _ => fail | _ => destruct (hi E i z) eqn:? end
        end; from_somewhere ]
  end.

Ltac complete_by_serving M Serves Rests :=
  apply (past_complete _ _ _ _ M Serves Rests);
  [ now left | reflexivity
  | intros [|[|[|?]]]; cbn; auto; discriminate
  | intros; unfold since_at; unfold_row; truth_table
  | intros ?; cbn beta; from_somewhere
  | intros ? ? ?; cbn beta; rewrite since_step; cbn [reads seen];
    try change (both_bounds ?E ?i ?z) with (lo E i z && hi E i z); from_somewhere ].

Ltac by_serving M Serves Rests :=
  split; [sound_by_serving M Serves|complete_by_serving M Serves Rests].

Section Proofs.
  Variables (E : scene) (sigma : letters) (p a b : label signal).

  Theorem since_upper_iff :
    runs E sigma (since_upper p a b) <-> justified E sigma p (fun i => since_at sigma (hi E) a b i i).
  Proof.
    by_serving (since_at sigma (hi E) a b)
      (fun s x (_ : nat) z => by_location [false; hi E x z] s) (fun s => s =? 0).
  Qed.

  Theorem since_lower_iff :
    runs E sigma (since_lower p a b) <-> justified E sigma p (fun i => since_at sigma (lo E) a b i i).
  Proof.
    by_serving (since_at sigma (lo E) a b)
      (fun s x (_ : nat) z => by_location [false; lo E x z] s) (fun s => s =? 0).
  Qed.

  (** Location 1 serves every trigger soundly; its guards only keep it apart from location 2. *)
  Theorem trigger_upper_iff :
    runs E sigma (trigger_upper p a b) <->
    justified E sigma p (fun i => negb (since_at sigma (hi E) (!a) (!b) i i)).
  Proof.
    split.
    - sound_by_serving (fun z i => negb (since_at sigma (hi E) (!a) (!b) z i))
        (fun s x (_ : nat) z => by_location [false; true; negb (hi E x z)] s).
    - complete_by_serving (fun z i => negb (since_at sigma (hi E) (!a) (!b) z i))
        (fun s x (_ : nat) z => by_location [false; hi E x z; negb (hi E x z)] s) (fun s => s =? 0).
  Qed.

  Theorem trigger_lower_iff :
    runs E sigma (trigger_lower p a b) <->
    justified E sigma p (fun i => negb (since_at sigma (lo E) (!a) (!b) i i)).
  Proof.
    split.
    - sound_by_serving (fun z i => negb (since_at sigma (lo E) (!a) (!b) z i))
        (fun s x (_ : nat) z => by_location [false; true; negb (lo E x z)] s).
    - complete_by_serving (fun z i => negb (since_at sigma (lo E) (!a) (!b) z i))
        (fun s x (_ : nat) z => by_location [false; lo E x z; negb (lo E x z)] s) (fun s => s =? 0).
  Qed.
End Proofs.
