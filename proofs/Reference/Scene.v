(** * Runs of a table, in terms of positions

    A clock is described by the position of its last reset. All that a table can then know of the
    times of a word is a _scene_: for two positions, whether their distance passes each of the three
    tests. [Figures.v] proves that a figure accepts a word exactly when its table [runs] on the word's
    scene, so the proofs of the testers speak of positions and never of times. *)

From Mitppl Require Export Reference.Table.

Record scene := {
  len : nat;
  lo : nat -> nat -> bool;
  hi : nat -> nat -> bool;
  near : nat -> nat -> bool;
  lo_mono : forall x i x' i', lo x i = true -> x' <= x -> i <= i' -> lo x' i' = true;
  hi_mono : forall x i x' i', hi x i = true -> x <= x' -> i' <= i -> hi x' i' = true;
  near_mono : forall x i x' i', near x i = true -> x <= x' -> i' <= i -> near x' i' = true }.

Definition letters : Type := nat -> signal -> bool.

(** The positions at which a label holds. *)
Definition marks (sigma : letters) (l : label signal) (i : nat) : bool := reads (sigma i) l.

Definition is_x (c : clock) : bool := match c with X => true | Y => false end.
Definition is_y (c : clock) : bool := match c with X => false | Y => true end.

Section Runs.
  Variables (E : scene) (sigma : letters) (T : table).

  Fixpoint test_holds (i x y : nat) (t : test) : bool :=
    match t with
    | Lo c => lo E (if is_x c then x else y) i
    | Hi c => hi E (if is_x c then x else y) i
    | Near c => near E (if is_x c then x else y) i
    | Non t => negb (test_holds i x y t)
    end.

  Definition enabled (r : row) (i x y : nat) : bool :=
    reads (sigma i) (on_letter r) && forallb (test_holds i x y) (if_clocks r).

  (** [post], of the state that the row leads to at the event [i]. *)
  Definition after {A} (r : row) (i x y : nat) (post : nat -> nat -> nat -> A) : A :=
    post (enters r) (if existsb is_x (resets r) then i else x)
                    (if existsb is_y (resets r) then i else y).

  Definition some_move (rs : list row) (i s x y : nat) (post : nat -> nat -> nat -> Prop) : Prop :=
    Exists (fun r => leaves r = s /\ enabled r i x y = true /\ after r i x y post) rs.

  (** [holds] is about the source and the state that is reached. *)
  Definition every_move (i x y : nat) (holds : nat -> nat -> nat -> nat -> Prop) : Prop :=
    Forall (fun r => enabled r i x y = true -> after r i x y (holds (leaves r))) (rows T).

  (** Before the event [i] the table can be in [s], with its clocks last reset at [x] and [y]. *)
  Inductive reach : nat -> nat -> nat -> nat -> Prop :=
  | Start s : In s (starts T) -> reach 0 s 0 0
  | Move i r x y : reach i (leaves r) x y -> i < len E -> In r (rows T) -> enabled r i x y = true ->
      reach (S i) (enters r) (if existsb is_x (resets r) then i else x)
                             (if existsb is_y (resets r) then i else y).

  Definition can (i : nat) (P : nat -> nat -> nat -> Prop) : Prop :=
    exists s x y, reach i s x y /\ P s x y.

  Definition runs : Prop := can (len E) (fun s _ _ => In s (ends T)).

  Lemma reach_clocks i s x y : reach i s x y -> x <= i /\ y <= i.
  Proof. induction 1; [lia|]. destruct (existsb is_x _), (existsb is_y _); lia. Qed.

  (** ** Soundness: what a state remembers, or what it promises *)

  Lemma remembering (Inv : nat -> nat -> nat -> nat -> Prop) (G : nat -> Prop) :
    runs -> (forall s, In s (starts T) -> Inv 0 s 0 0) ->
    (forall i x y, i < len E -> x <= i -> y <= i ->
       every_move i x y (fun s s' x' y' => Inv i s x y -> Inv (S i) s' x' y' /\ G i)) ->
    forall i, i < len E -> G i.
  Proof.
    intros (s & x & y & R & _) H0 HS. remember (len E) as n in R |- *.
    enough (Inv n s x y /\ forall i, i < n -> G i) by tauto. clear Heqn.
    induction R as [|i r x y R [I All] Hi Hr En]; [split; [auto|lia]|].
    destruct (reach_clocks _ _ _ _ R) as [Hx Hy].
    destruct (proj1 (Forall_forall _ _) (HS i x y Hi Hx Hy) r Hr En I). split; [assumption|].
    intros j Hj. destruct (Nat.eq_dec j i); [now subst|apply All; lia].
  Qed.

  Lemma promising (Inv : nat -> nat -> nat -> nat -> Prop) (G : nat -> Prop) :
    runs -> (forall s x y, In s (ends T) -> Inv (len E) s x y) ->
    (forall i x y, i < len E -> x <= i -> y <= i ->
       every_move i x y (fun s s' x' y' => Inv (S i) s' x' y' -> Inv i s x y /\ G i)) ->
    (forall i, i < len E -> G i) /\ exists s, In s (starts T) /\ Inv 0 s 0 0.
  Proof.
    intros (s & x & y & R & F) HF HS. apply (HF s x y) in F. clear HF.
    remember (len E) as n in R, F |- *. clear Heqn.
    induction R as [|i r x y R IH Hi Hr En]; [split; [lia|eauto]|].
    destruct (reach_clocks _ _ _ _ R) as [Hx Hy].
    destruct (proj1 (Forall_forall _ _) (HS i x y Hi Hx Hy) r Hr En F) as [I Gi].
    destruct (IH I) as [All ?]. split; [|assumption].
    intros j Hj. destruct (Nat.eq_dec j i); [now subst|apply All; lia].
  Qed.

  (** ** Completeness: a run, built event by event *)

  Lemma can_start s (P : nat -> nat -> nat -> Prop) : In s (starts T) -> P s 0 0 -> can 0 P.
  Proof. exists s, 0, 0. auto using Start. Qed.

  Lemma can_move i (P P' : nat -> nat -> nat -> Prop) : can i P -> i < len E ->
    (forall s x y, x <= i -> y <= i -> P s x y -> some_move (rows T) i s x y P') -> can (S i) P'.
  Proof.
    intros (s & x & y & R & H) Hi M. destruct (reach_clocks _ _ _ _ R) as [Hx Hy].
    destruct (proj1 (Exists_exists _ _) (M s x y Hx Hy H)) as (r & Hr & <- & En & H').
    do 3 eexists. split; [apply Move|]; eassumption.
  Qed.

  Lemma can_weaken i (P P' : nat -> nat -> nat -> Prop) :
    can i P -> (forall s x y, P s x y -> P' s x y) -> can i P'.
  Proof. intros (s & x & y & ? & ?). exists s, x, y. auto. Qed.

  Lemma keeping (Inv : nat -> nat -> nat -> nat -> Prop) s :
    In s (starts T) -> Inv 0 s 0 0 ->
    (forall i s x y, i < len E -> x <= i -> y <= i -> Inv i s x y ->
       some_move (rows T) i s x y (Inv (S i))) ->
    (forall s x y, Inv (len E) s x y -> In s (ends T)) -> runs.
  Proof.
    intros Hs H0 HS HF. apply (can_weaken _ (Inv (len E))); [|assumption].
    enough (forall i, i <= len E -> can i (Inv i)) by auto.
    induction i; intros; [eauto using can_start|]. eapply can_move; [apply IHi|..]; auto; lia.
  Qed.

  Lemma some_move_weaken rs i s x y (P P' : nat -> nat -> nat -> Prop) :
    some_move rs i s x y P -> (forall s x y, P s x y -> P' s x y) -> some_move rs i s x y P'.
  Proof. intros M H. revert M. apply Exists_impl. unfold after. intuition. Qed.
End Runs.

Lemma Exists_for_each {A} (P : row -> Prop) (cases : list A) f a :
  In a cases -> Exists P (f a) -> Exists P (for_each cases f).
Proof. intros. apply Exists_flat_map, Exists_exists. eauto. Qed.

Lemma Forall_for_each {A} (P : row -> Prop) (cases : list A) f :
  (forall a, In a cases -> Forall P (f a)) -> Forall P (for_each cases f).
Proof. intros. now apply Forall_flat_map, Forall_forall. Qed.

(** Unfolds what a row says. *)
Ltac read_row :=
  unfold enabled, after;
  cbn [leaves on_letter if_clocks resets enters existsb forallb is_x is_y orb test_holds reads fst snd].

(** Leaves one goal for each row of a table. *)
Ltac each_row :=
  lazymatch goal with
  | |- every_move _ _ _ _ _ _ _ => unfold every_move; cbn [rows]; each_row
  | |- Forall _ [] => apply Forall_nil
  | |- Forall _ (_ :: _) => apply Forall_cons; [read_row|each_row]
  | |- Forall _ (_ ++ _) => apply Forall_app; split; each_row
  | |- Forall _ (for_each (seq _ _) _) => apply Forall_for_each; intros ? ?%in_seq; each_row
  | |- Forall _ (for_each (_ :: _) _) => unfold for_each at 1; cbn [flat_map fst snd]; each_row
  | _ => idtac
  end.

(** Finds a row that [close] can justify. In a family of rows it tries the member [m]. *)
Ltac find_row m close :=
  lazymatch goal with
  | |- some_move _ _ _ _ _ _ _ _ => unfold some_move; cbn [rows]; find_row m close
  | |- Exists _ (_ :: _) =>
      first [ apply Exists_cons_hd; read_row; split; [lia|]; split; [solve [close]|solve [close]]
            | apply Exists_cons_tl; find_row m close ]
  | |- Exists _ (_ ++ _) => apply Exists_app; first [left; find_row m close|right; find_row m close]
  | |- Exists _ (for_each (seq _ _) _) =>
      apply (Exists_for_each _ _ _ m); [apply in_seq; lia|find_row m close]
  | |- Exists _ (for_each (_ :: _) _) =>
      unfold for_each at 1; cbn [flat_map fst snd]; find_row m close
  end.
