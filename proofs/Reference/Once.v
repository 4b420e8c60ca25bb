(** * Testers for a single trigger ([reference/src/testers/once.rs])

    They take any interval, one point included. Each is sound for any set of triggers, and complete
    if there is at most one. *)

From Mitppl Require Export Reference.Past.

Section Tables.
  Variables p a b : label signal.

  Definition until_once : table := {| starts := [0]; ends := [0]; rows :=
    [ Row 0 (!p)     []           [X] 0;
      Row 0 p        []           [X] 1;
      Row 1 (!p & b) [Lo X; Hi X] [X] 0;
      Row 1 (!p & a) [Hi X]       []  1 ] |}.

  Definition release_once : table := {| starts := [0]; ends := [0; 1]; rows :=
    [ Row 0 (!p)           []           [X] 0;
      Row 0 p              []           [X] 1;
      Row 1 (!p)           [Non (Hi X)] [X] 0;
      Row 1 (!p & a & b)   [Hi X]       [X] 0;
      Row 1 (!p & a & !b)  [Non (Lo X)] [X] 0;
      Row 1 (!p & !a & b)  [Hi X]       []  1;
      Row 1 (!p & !a & !b) [Non (Lo X)] []  1 ] |}.

  Definition since_once : table := {| starts := [0]; ends := [0; 1]; rows :=
    [ Row 0 (!p)     []           [X] 0;
      Row 0 (!p & b) []           [X] 1;
      Row 1 (!p & a) [Hi X]       []  1;
      Row 1 p        [Lo X; Hi X] [X] 0 ] |}.

  Definition trigger_once : table := {| starts := [0; 3]; ends := [0; 1; 2; 3; 4]; rows :=
    [ Row 0 (!p)         [] [X; Y] 0;
      Row 0 (!p)         [] [X; Y] 1;
      Row 0 (!p & a & b) [] [X; Y] 3;
      Row 0 (!p & a)     [] [X; Y] 4 ] ++
    for_each [(1, 2, [Non (Hi X)]); (3, 4, [])] (fun '(s1, s2, far) =>
    [ Row s1 (!p & b)  []                    [Y]    s1;
      Row s1 (!p & !b) []                    [Y]    s2;
      Row s1 p         far                   [X; Y] 0;
      Row s2 (!p)      [Non (Lo Y)]          []     s2;
      Row s2 p         (far ++ [Non (Lo Y)]) [X; Y] 0 ]) |}.
End Tables.

Section Proofs.
  Variables (E : scene) (sigma : letters) (p a b : label signal).

  Definition right_once (T : table) (M : nat -> bool) : Prop :=
    (runs E sigma T -> justified E sigma p M) /\
    (at_most_once E sigma p -> justified E sigma p M -> runs E sigma T).

  Lemma first_trigger M : at_most_once E sigma p -> justified E sigma p M ->
    justified E sigma p (fun i => M i && negb (seen sigma p i)).
  Proof. intros Once J i Hi P. now rewrite J, (not_seen E). Qed.

  (** As for a unilateral tester; and location 1 is left behind until a trigger has been seen. *)
  Ltac once_by_promise P :=
    let step := intros i [|[|s]] x y Hi Hx; unfold pending;
                rewrite ?(until_step _ _ _ _ _ x i Hi); unfold_row; truth_table in
    split;
    [ apply future_sound with (Q := pending 1 P);
      [intros [|[|s]] x; cbn; rewrite ?until_end; intuition discriminate|step]
    | intros Once J; generalize (first_trigger _ Once J);
      apply future_complete with (Q := pending 1 (fun x i => P x i && seen sigma p i));
      [now left|reflexivity|intros [|[|s]] x; cbn; rewrite ?until_end; intuition discriminate|step] ].

  Theorem until_once_right :
    right_once (until_once p a b) (fun i => until_at E sigma (both_bounds E) a b i (S i)).
  Proof. once_by_promise (until_at E sigma (both_bounds E) a b). Qed.

  Theorem release_once_right :
    right_once (release_once p a b) (fun i =>
      negb (until_at E sigma (both_bounds E) (!a) (!b) i (S i))).
  Proof. once_by_promise (fun x i => negb (until_at E sigma (both_bounds E) (!a) (!b) x i)). Qed.

  Ltac once_by_serving M Serves :=
    split;
    [ sound_by_serving M Serves
    | intros Once J; generalize (first_trigger _ Once J);
      complete_by_serving (fun z i => M z i && negb (seen sigma p i)) Serves (fun s => s =? 0) ].

  Theorem since_once_right :
    right_once (since_once p a b) (fun i => since_at sigma (both_bounds E) a b i i).
  Proof.
    once_by_serving (since_at sigma (both_bounds E) a b)
      (fun s x (_ : nat) z => by_location [false; both_bounds E x z] s).
  Qed.

  Theorem trigger_once_right :
    right_once (trigger_once p a b) (fun i => negb (since_at sigma (both_bounds E) (!a) (!b) i i)).
  Proof.
    once_by_serving (fun z i => negb (since_at sigma (both_bounds E) (!a) (!b) z i))
      (fun s x y z => by_location
         [false; negb (hi E x z); negb (hi E x z) && negb (lo E y z); true; negb (lo E y z)] s).
  Qed.
End Proofs.
