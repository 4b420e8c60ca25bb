(** * Sharing out the triggers among components ([reference/src/testers/sequentialiser.rs]) *)

From Mitppl Require Export Reference.Recurrences.

(** Of the signals [family 0] to [family (n - 1)], exactly the chosen ones hold. *)
Definition exactly (family : nat -> signal) (n : nat) (chosen : nat -> bool) : label signal :=
  all_of (map (fun c => if chosen c then Var (family c) else !Var (family c)) (seq 0 n)).

Notation only family n c := (exactly family n (fun j => j =? c)).
Notation null family n := (exactly family n (fun _ => false)).

Definition dispatcher (p : label signal) (n : nat) : table := {| starts := [0]; ends := [0]; rows :=
  [ Row 0 (!p & null Into n) [] [] 0 ] ++
  for_each (seq 0 n) (fun c => [ Row 0 (p & only Into n c) [] [] 0 ]) |}.

Lemma reads_exactly sigma family n chosen :
  reads sigma (exactly family n chosen) = true <-> forall c, c < n -> sigma (family c) = chosen c.
Proof.
  unfold exactly. rewrite reads_all_of, forallb_forall, <- Forall_forall, Forall_map, Forall_forall.
  split; intros H c Hc; specialize (H c); rewrite in_seq in *; specialize (H ltac:(lia));
    destruct (chosen c); cbn in *; now destruct (sigma (family c)).
Qed.

Global Opaque exactly.

(** The letters, with new values for the signals of the components. *)
Definition fill (sigma : letters) (into out witness : nat -> nat -> bool) : letters :=
  fun i s => match s with
             | Into c => into i c
             | Out c => out i c
             | Witness c => witness i c
             | _ => sigma i s
             end.

(** The label mentions no signal of a component. *)
Definition plain (l : label signal) : Prop :=
  forall sigma into out witness i, reads (fill sigma into out witness i) l = reads (sigma i) l.

Section Dispatcher.
  Variables (E : scene) (sigma : letters).

  (** With the right values for the signals of the components, all the tables run. *)
  Definition completable (Ts : list table) : Prop :=
    exists into out witness, Forall (runs E (fill sigma into out witness)) Ts.

  Variables (p : label signal) (n : nat).

  Lemma dispatcher_sound : runs E sigma (dispatcher p n) -> forall i, i < len E ->
    reads (sigma i) p = true <-> exists c, c < n /\ sigma i (Into c) = true.
  Proof.
    intros R. apply (remembering E sigma _ (fun _ _ _ _ => True) _ R); [trivial|].
    intros i x y _ _ _. unfold dispatcher.
    each_row; rewrite !andb_true_iff, reads_exactly; intros [[P Only] _] _; (split; [trivial|]).
    - split; [intros Q; now rewrite Q in P|intros (c & ? & Q); now rewrite Only in Q].
    - split; [intros _; exists a|trivial]. rewrite Only, Nat.eqb_refl by lia. split; [lia|trivial].
  Qed.

  Lemma dispatcher_complete :
    (forall i, i < len E ->
       exists c, c < n /\ forall j, sigma i (Into j) = reads (sigma i) p && (j =? c)) ->
    runs E sigma (dispatcher p n).
  Proof.
    intros H. apply (keeping _ _ _ (fun _ s _ _ => s = 0) 0); cbn [starts ends dispatcher In]; auto.
    intros i s x y Hi _ _ ->. destruct (H i Hi) as (c & Hc & Only). unfold dispatcher.
    destruct (reads (sigma i) p) eqn:P; cbn in Only;
      find_row c ltac:(rewrite ?andb_true_iff, ?reads_exactly, ?P; auto).
  Qed.

  (** If each component justifies its own triggers, then together they justify [p]. *)
  Lemma dispatched (component : nat -> table) M :
    runs E sigma (dispatcher p n) -> Forall (runs E sigma) (map component (seq 0 n)) ->
    (forall c, runs E sigma (component c) -> justified E sigma (Var (Into c)) M) ->
    justified E sigma p M.
  Proof.
    intros D All H i Hi (c & Hc & P)%(dispatcher_sound D i Hi). apply (H c); auto.
    rewrite Forall_map, Forall_forall in All. apply All, in_seq. lia.
  Qed.
End Dispatcher.

Lemma Forall_components {A} (P : A -> Prop) f n :
  (forall c, c < n -> P (f c)) -> Forall P (map f (seq 0 n)).
Proof. intros H. apply Forall_map, Forall_forall. intros c ?%in_seq. apply H. lia. Qed.
