(** * Until and release with a unilateral interval ([reference/src/testers/future.rs])

    No obligation is pending in location 0. Elsewhere one obligation implies all the others, and the
    state promises just that one. *)

From Mitppl Require Export Reference.Recurrences.

Section Tables.
  Variables p a b : label signal.

  Definition until_table : table := {| starts := [0]; ends := [0]; rows :=
    [ Row 0 (!p) [] [] 0;
      Row 0 p    [] [] 1 ] ++
    for_each [1; 2] (fun s =>
    [ Row s (!p & b) [] [] 0;
      Row s (p & b)  [] [] 2;
      Row s (a & !b) [] [] 1 ]) |}.

  Definition until_upper : table := {| starts := [0]; ends := [0]; rows :=
    [ Row 0 (!p)     []     [X] 0;
      Row 0 p        []     [X] 1;
      Row 1 (!p & b) [Hi X] [X] 0;
      Row 1 (p & b)  [Hi X] [X] 1;
      Row 1 (a & !b) [Hi X] []  1 ] |}.

  Definition until_lower : table := {| starts := [0]; ends := [0]; rows :=
    [ Row 0 (!p) [] [X] 0;
      Row 0 p    [] [X] 1 ] ++
    for_each [1; 2] (fun s =>
    [ Row s (!p & b)      [Lo X]       [X] 0;
      Row s (!p & a & b)  []           []  2;
      Row s (p & a & b)   []           [X] 2;
      Row s (p & b)       [Lo X]       [X] 2;
      Row s (!p & a & !b) []           []  1;
      Row s (!p & a)      [Non (Lo X)] []  1;
      Row s (p & a & !b)  []           [X] 1;
      Row s (p & a)       [Non (Lo X)] [X] 1 ]) |}.

  Definition release_upper : table := {| starts := [0]; ends := [0; 1]; rows :=
    [ Row 0 (!p)          []           [X] 0;
      Row 0 p             []           [X] 1;
      Row 1 (!p)          [Non (Hi X)] [X] 0;
      Row 1 p             [Non (Hi X)] [X] 1;
      Row 1 (!p & a & b)  [Hi X]       [X] 0;
      Row 1 (!p & !a & b) [Hi X]       []  1;
      Row 1 (p & b)       [Hi X]       [X] 1 ] |}.

  Definition release_lower : table := {| starts := [0]; ends := [0; 1]; rows :=
    [ Row 0 (!p)          []           [X] 0;
      Row 0 p             []           [X] 1;
      Row 1 (!p & a & b)  []           [X] 0;
      Row 1 (!p & a & !b) [Non (Lo X)] [X] 0;
      Row 1 (p & a & b)   []           [X] 1;
      Row 1 (p & a & !b)  [Non (Lo X)] [X] 1;
      Row 1 (!a & b)      []           []  1;
      Row 1 (!a & !b)     [Non (Lo X)] []  1 ] |}.
End Tables.

(** Nothing in location 0, and [P] in the next [n] locations. *)
Definition pending (n : nat) (P : nat -> nat -> bool) (i s x : nat) : bool :=
  match s with 0 => true | S s => (s <? n) && P x i end.

Ltac unfold_row :=
  unfold leads, enabled, after; cbn;
  try change (both_bounds ?E ?x ?i) with (lo E x i && hi E x i);
  try change (anywhere ?x ?i) with true.

(** Checks the promise [pending n P] in each location, at the end of the word and at an event. *)
Ltac by_promise n P :=
  apply future_exact with (Q := pending n P);
  [ now left | reflexivity
  | intros [|[|[|s]]] x; cbn; now rewrite ?until_end
  | intros i [|[|[|s]]] x y Hi Hx; unfold pending; rewrite ?(until_step _ _ _ _ _ x i Hi);
    unfold_row; truth_table ].

Section Proofs.
  Variables (E : scene) (sigma : letters) (p a b : label signal).

  Let U R := until_at E sigma R a b.
  Let Rel R x i := negb (until_at E sigma R (!a) (!b) x i).

  Theorem until_table_iff :
    runs E sigma (until_table p a b) <-> justified E sigma p (fun i => U anywhere i (S i)).
  Proof. subst U. cbn beta. by_promise 2 (until_at E sigma anywhere a b). Qed.

  Theorem until_upper_iff :
    runs E sigma (until_upper p a b) <-> justified E sigma p (fun i => U (hi E) i (S i)).
  Proof. subst U. cbn beta. by_promise 1 (until_at E sigma (hi E) a b). Qed.

  Theorem until_lower_iff :
    runs E sigma (until_lower p a b) <-> justified E sigma p (fun i => U (lo E) i (S i)).
  Proof. subst U. cbn beta. by_promise 2 (until_at E sigma (lo E) a b). Qed.

  Theorem release_upper_iff :
    runs E sigma (release_upper p a b) <-> justified E sigma p (fun i => Rel (hi E) i (S i)).
  Proof.
    subst Rel. cbn beta. by_promise 1 (fun x i => negb (until_at E sigma (hi E) (!a) (!b) x i)).
  Qed.

  Theorem release_lower_iff :
    runs E sigma (release_lower p a b) <-> justified E sigma p (fun i => Rel (lo E) i (S i)).
  Proof.
    subst Rel. cbn beta. by_promise 1 (fun x i => negb (until_at E sigma (lo E) (!a) (!b) x i)).
  Qed.
End Proofs.
