(** * Monitors of past modalities

    A monitor reads its feeds and, when it is asked, the answer that it has to confirm
    ([src/testers/monitor.rs]). *)

From Mitppl Require Export Lean.Window.

Definition question : Type := option bool * list bool.

(** Goes on with [go] unless an answer is expected that differs from [truth]. *)
Definition answering {C S} (expected : option bool) (truth : bool) (go : tree C S) : tree C S :=
  match expected with Some answer => if eqb answer truth then go else Reject | None => go end.

Lemma rename_answering {C D S T} (f : C -> D) (g : S -> T) expected truth go :
  rename f g (answering expected truth go) = answering expected truth (rename f g go).
Proof. destruct expected as [[]|], truth; reflexivity. Qed.

(** [answer] is the truth of [P]. *)
Definition says (answer : bool) (P : Prop) : Prop := if answer then P else ~ P.

Section Asking.
  Context {V : Type} (w : word V).
  Variables (asked : nat -> bool) (answer : bool) (feeds : list (nat -> bool)).

  Definition expected (i : nat) : option bool := if asked i then Some answer else None.
  Definition questions (i : nat) : question := (expected i, map (fun f => f i) feeds).

  Variable truth : nat -> Prop.

  (** The answer is right wherever it is asked for, before the event [n]. *)
  Definition right_before (n : nat) : Prop :=
    forall i, i < n -> asked i = true -> says answer (truth i).

  Definition wrong (i : nat) : Prop := asked i = true /\ ~ says answer (truth i).

  Lemma right_before_0 : right_before 0.
  Proof. intros i Hi. lia. Qed.

  Lemma right_before_S i :
    right_before i -> (asked i = true -> says answer (truth i)) -> right_before (S i).
  Proof. intros H Now j Hj. destruct (Nat.eq_dec j i); [now subst|apply H; lia]. Qed.

  (** A monitor that knows the truth rejects exactly the wrong answers. *)
  Lemma leads_answering {S} m i known (go : tree nat S) P :
    (asked i = true -> says known (truth i)) ->
    ((asked i = true -> says answer (truth i)) -> leads w m (wrong i) i go P) ->
    leads w m (wrong i) i (answering (expected i) known go) P.
  Proof.
    unfold expected, wrong. destruct (asked i); [|cbn; intuition discriminate].
    destruct answer, known; cbn; tauto.
  Qed.

  Lemma never_wrong {S} i (t : tree nat S) P : right_before (size w) -> i < size w ->
    leads w false (wrong i) i t P -> may w i t P.
  Proof. intros R Hi H%every_some. eapply leads_weaken; [exact H|intros []; auto|auto]. Qed.

  Lemma ignore_excuse {S} X i (t : tree nat S) P : leads w false X i t P -> must w i t P.
  Proof. intros H. eapply leads_weaken; eauto. Qed.
End Asking.
