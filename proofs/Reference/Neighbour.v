(** * Next, yesterday and their duals, with any interval ([reference/src/testers/neighbour.rs])

    The one clock is reset at every event. *)

From Mitppl Require Export Reference.Past.

Section Tables.
  Variables p b : label signal.

  Definition next_table : table := {| starts := [0]; ends := [0]; rows :=
    for_each [(!p, 0); (p, 1)] (fun '(now, t) =>
    [ Row 0 now       []           [X] t;
      Row 1 (now & b) [Lo X; Hi X] [X] t ]) |}.

  Definition weak_next : table := {| starts := [0]; ends := [0; 1]; rows :=
    for_each [(!p, 0); (p, 1)] (fun '(now, t) =>
    [ Row 0 now        []           [X] t;
      Row 1 (now & b)  []           [X] t;
      Row 1 (now & !b) [Non (Lo X)] [X] t;
      Row 1 (now & !b) [Non (Hi X)] [X] t ]) |}.

  Definition yesterday : table := {| starts := [0]; ends := [0; 1]; rows :=
    for_each [(!b, 0); (b, 1)] (fun '(now, t) =>
    [ Row 0 (!p & now) []           [X] t;
      Row 1 (!p & now) []           [X] t;
      Row 1 (p & now)  [Lo X; Hi X] [X] t ]) |}.

  Definition weak_yesterday : table := {| starts := [0]; ends := [0; 1]; rows :=
    for_each [(b, 0); (!b, 1)] (fun '(now, t) =>
    [ Row 0 now        []           [X] t;
      Row 1 (!p & now) []           [X] t;
      Row 1 (p & now)  [Non (Lo X)] [X] t;
      Row 1 (p & now)  [Non (Hi X)] [X] t ]) |}.
End Tables.

Section Proofs.
  Variables (E : scene) (sigma : letters) (p b : label signal).

  Theorem next_iff : runs E sigma (next_table p b) <->
    justified E sigma p (fun i => until_at E sigma (both_bounds E) (!Top) b i (S i)).
  Proof. by_promise 1 (until_at E sigma (both_bounds E) (!Top) b). Qed.

  Theorem weak_next_iff : runs E sigma (weak_next p b) <->
    justified E sigma p (fun i => negb (until_at E sigma (both_bounds E) (!Top) (!b) i (S i))).
  Proof. by_promise 1 (fun x i => negb (until_at E sigma (both_bounds E) (!Top) (!b) x i)). Qed.

  Theorem yesterday_iff : runs E sigma (yesterday p b) <->
    justified E sigma p (fun i => since_at sigma (both_bounds E) (!Top) b i i).
  Proof.
    by_serving (since_at sigma (both_bounds E) (!Top) b)
      (fun s x (_ : nat) z => by_location [false; both_bounds E x z] s) (fun s => s <? 2).
  Qed.

  Theorem weak_yesterday_iff : runs E sigma (weak_yesterday p b) <->
    justified E sigma p (fun i => negb (since_at sigma (both_bounds E) (!Top) (!b) i i)).
  Proof.
    by_serving (fun z i => negb (since_at sigma (both_bounds E) (!Top) (!b) z i))
      (fun s x (_ : nat) z => by_location [true; negb (both_bounds E x z)] s) (fun s => s <? 2).
  Qed.
End Proofs.
