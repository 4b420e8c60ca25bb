(** * Reasoning about runs

    An invariant of all runs gives soundness ([accepts_invariant]). An invariant that can always be
    kept gives completeness ([accepts_by_invariant]). *)

From Mitppl Require Export Spec.Automata Frame.Evaluation.

(** Dependent choice, finitely often. *)
Lemma finite_path {T} (P : nat -> T -> Prop) (R : nat -> T -> T -> Prop) n s :
  P 0 s -> (forall i s, i < n -> P i s -> exists s', R i s s' /\ P (S i) s') ->
  exists path, path 0 = s /\ (forall i, i < n -> R i (path i) (path (S i))) /\
               forall i, i <= n -> P i (path i).
Proof.
  intros H0. induction n as [|n IH]; intros Hs.
  - exists (fun _ => s). repeat split; [lia|]. intros i Hi. now replace i with 0 by lia.
  - destruct IH as (p & Z & HR & HP); [auto|].
    destruct (Hs n (p n)) as (s' & R' & P'); auto.
    exists (fun i => if i <=? n then p i else s'). repeat split; [assumption| |]; intros i Hi.
    + destruct (Nat.leb_spec i n), (Nat.leb_spec (S i) n); try lia; auto.
      now replace i with n by lia.
    + destruct (Nat.leb_spec i n); auto. now replace i with (S n) by lia.
Qed.

Lemma finite_choice {T} (P : nat -> T -> Prop) n (default : T) :
  (forall i, i < n -> exists s, P i s) -> exists f, forall i, i < n -> P i (f i).
Proof.
  intros H. destruct (finite_path (fun _ _ => True) (fun i _ s => P i s) n default) as (p & _ & R & _).
  - trivial.
  - intros i _ Hi _. destruct (H i Hi); eauto.
  - now exists (fun i => p (S i)).
Qed.

Section Invariants.
  Context {V L : Type} (A : automaton V L) (w : word V).

  (** [P i s] speaks of the state [s] before the event [i]. *)
  Variable P : nat -> L -> valuation -> Prop.

  Lemma accepts_invariant :
    accepts A w ->
    (forall s zero, In s (initial A) -> (forall x, zero x = time w 0) -> P 0 s zero) ->
    (forall i s zero s' zero', i < size w -> P i s zero ->
       step A (letter w i) (time w i) (s, zero) (s', zero') -> P (S i) s' zero') ->
    exists s zero, In s (final A) /\ P (size w) s zero.
  Proof.
    intros (run & Hi & Hz & Hs & Hf) P0 PS.
    enough (forall i, i <= size w -> P i (fst (run i)) (snd (run i))) by eauto.
    induction i; intros; [auto|]. eapply PS; [lia|apply IHi; lia|]. apply Hs. lia.
  Qed.

  Lemma accepts_by_invariant :
    (exists s, In s (initial A) /\ P 0 s (fun _ => time w 0)) ->
    (forall i s zero, i < size w -> P i s zero ->
       exists e, In e (edges A) /\ source e = s /\ reads (letter w i) (event e) = true /\
                 Forall (meets (time w i) zero) (guard e) /\
                 P (S i) (target e) (fold_left (apply (time w i)) (updates e) zero)) ->
    (forall s zero, P (size w) s zero -> In s (final A)) ->
    accepts A w.
  Proof.
    intros (s & Hs & P0) PS PF.
    destruct (finite_path (fun i s => P i (fst s) (snd s))
      (fun i => step A (letter w i) (time w i)) (size w) (s, fun _ => time w 0))
      as (run & Z & R & HP); [assumption| |].
    - intros i [l zero] Hi H. destruct (PS i l zero Hi H) as (e & ? & ? & ? & ? & ?).
      exists (target e, fold_left (apply (time w i)) (updates e) zero).
      split; [exists e|]; cbn; auto 7.
    - exists run. rewrite Z. repeat split; eauto.
  Qed.
End Invariants.

(** ** Substituting labels for variables *)

Fixpoint substitute {U V} (f : U -> label V) (l : label U) : label V :=
  match l with
  | Top => Top
  | Var u => f u
  | Neg a => Neg (substitute f a)
  | Conj a b => Conj (substitute f a) (substitute f b)
  | Disj a b => Disj (substitute f a) (substitute f b)
  end.

Definition plug {U V L} (f : U -> label V) (A : automaton U L) : automaton V L :=
  {| initial := initial A; final := final A;
     edges := map (fun e => Edge (source e) (substitute f (event e)) (guard e) (updates e)
                                 (target e)) (edges A) |}.

(** The times of [w], with other letters. *)
Definition relabel {U V} (w : word V) (letters : nat -> U -> bool) : word U :=
  {| size := size w; time := time w; letter := letters |}.

Lemma reads_substitute {U V} (f : U -> label V) sigma tau l :
  (forall u, tau u = reads sigma (f u)) -> reads sigma (substitute f l) = reads tau l.
Proof. intros H. induction l; cbn; congruence. Qed.

Lemma accepts_plug {U V L} (f : U -> label V) (A : automaton U L) w letters :
  (forall i u, i < size w -> letters i u = reads (letter w i) (f u)) ->
  accepts (plug f A) w <-> accepts A (relabel w letters).
Proof.
  intros H. split; intros (run & Hi & Hz & Hs & Hf); exists run; repeat split; auto;
    intros i Hlt; destruct (Hs i Hlt) as (e & He & Rest); cbn in *.
  - apply in_map_iff in He as (e' & <- & He). exists e'. cbn in Rest.
    rewrite (reads_substitute f _ (letters i)) in Rest; auto.
  - eexists. split; [apply in_map, He|]. cbn. rewrite (reads_substitute f _ (letters i)); auto.
Qed.

Definition Bottom {V} : label V := Neg Top.
Definition all_of {V} (ls : list (label V)) : label V := fold_right Conj Top ls.
Definition any_of {V} (ls : list (label V)) : label V := fold_right Disj Bottom ls.

Lemma reads_all_of {V} (sigma : V -> bool) ls : reads sigma (all_of ls) = forallb (reads sigma) ls.
Proof. induction ls; cbn; [|rewrite <- IHls]; reflexivity. Qed.

Lemma reads_any_of {V} (sigma : V -> bool) ls : reads sigma (any_of ls) = existsb (reads sigma) ls.
Proof. induction ls; cbn; [|rewrite <- IHls]; reflexivity. Qed.
