(** * The first and the last position with a decidable property *)

From Mitppl Require Export Frame.Evaluation.

Definition decidable_set (P : nat -> Prop) : Prop := forall i, P i \/ ~ P i.

Lemma first_or_none P n : decidable_set P ->
  (exists j, j < n /\ P j /\ forall k, k < j -> ~ P k) \/ (forall k, k < n -> ~ P k).
Proof.
  intros D. induction n as [|n [(j & ? & ?)|None]]; [right; lia|left; exists j; auto|].
  destruct (D n); [left; exists n; auto|right]. intros k Hk.
  destruct (Nat.eq_dec k n); [now subst|apply None; lia].
Qed.

Lemma last_or_none P n : decidable_set P ->
  (exists j, j < n /\ P j /\ forall k, j < k < n -> ~ P k) \/ (forall k, k < n -> ~ P k).
Proof.
  intros D. induction n as [|n IH]; [right; lia|].
  destruct (D n); [left; exists n; intuition lia|].
  destruct IH as [(j & ? & ? & None)|None]; [left; exists j; repeat split; auto|right];
    intros k Hk; (destruct (Nat.eq_dec k n); [now subst|apply None; lia]).
Qed.

Lemma first_of P n : decidable_set P -> P n -> exists j, j <= n /\ P j /\ forall k, k < j -> ~ P k.
Proof.
  intros D H. destruct (first_or_none P (S n) D) as [(j & ? & ?)|None].
  - exists j. split; [lia|assumption].
  - now destruct (None n (le_n _)).
Qed.

Lemma last_of P m n : decidable_set P -> P m -> m < n ->
  exists j, m <= j < n /\ P j /\ forall k, j < k < n -> ~ P k.
Proof.
  intros D H Hm. destruct (last_or_none P n D) as [(j & ? & ? & None)|None].
  - exists j. repeat split; auto. destruct (le_lt_dec m j); [assumption|]. now destruct (None m).
  - now destruct (None m).
Qed.

Lemma above_either l d : above l d \/ ~ above l d.
Proof. rewrite <- aboveb_iff. destruct (aboveb l d); auto. Qed.

Lemma below_either u d : below u d \/ ~ below u d.
Proof. rewrite <- belowb_iff. destruct (belowb u d); auto. Qed.

(** The same end, with the other bracket: what is not above [l] is below [toggle l]. *)
Definition toggle (b : bound) : bound := {| value := value b; closed := negb (closed b) |}.

Definition zero_closed : bound := {| value := 0; closed := true |}.

(** The intervals from 0 (inclusive) to [u], from [l] to infinity, and from [l] to [u]. *)
Definition up_to (u : bound) : interval := {| lower := zero_closed; upper := Some u |}.
Definition from_on (l : bound) : interval := {| lower := l; upper := None |}.
Definition from_to (l u : bound) : interval := {| lower := l; upper := Some u |}.

(** Decides a goal about bounds, for every kind of bracket. *)
Ltac brackets :=
  unfold contains, above, below in *;
  cbn [lower upper value closed up_to from_on from_to toggle zero_closed distance] in *;
  repeat match goal with
         | |- context [closed ?b] => destruct (closed b)
         | H : context [closed ?b] |- _ => destruct (closed b)
         end; cbn [negb andb orb] in *; lra.

(** Notes that the event [i] is no later than the event [j]. *)
Ltac ordered Hw i j := pose proof (proj2 Hw i j ltac:(lia)).
