(** * A figure accepts a word exactly when its table runs on the word's scene *)

From Mitppl Require Export Reference.Scene.

Lemma unguarded_simulation {V L} (A B : automaton V L) w :
  initial A = initial B -> final A = final B ->
  (forall e, In e (edges A) -> exists f, In f (edges B) /\ guard f = [] /\
     source f = source e /\ event f = event e /\ target f = target e) ->
  accepts A w -> accepts B w.
Proof.
  intros Hi Hf Sim (r & Ri & _ & Rs & Rf).
  apply accepts_by_invariant with (P := fun i s _ => s = fst (r i)).
  - rewrite <- Hi. eauto.
  - intros i s zero Hlt ->. destruct (Rs i Hlt) as (e & (f & ? & G & ? & ? & ?)%Sim & ? & ? & ? & _).
    exists f. rewrite G. repeat split; auto; congruence.
  - intros s _ ->. congruence.
Qed.

Lemma without_idle_clocks_iff {V L} (A : automaton V L) w :
  accepts (without_idle_clocks A) w <-> accepts A w.
Proof.
  unfold without_idle_clocks. destruct (forallb _ _) eqn:Idle; [|reflexivity].
  rewrite forallb_forall in Idle. split; apply unguarded_simulation; try reflexivity; cbn.
  - intros ? (e & <- & He)%in_map_iff. exists e. specialize (Idle e He). now destruct (guard e).
  - intros e He. eexists. split; [apply in_map, He|now cbn].
Qed.

Section Figures.
  Context {V : Type} (w : word V) (Hw : timed w) (I : interval).

  (** The time of an event; beyond the word, that of the last. *)
  Definition instant (i : nat) : Q := time w (min i (size w - 1)).

  Lemma instant_inside i : i < size w -> instant i = time w i.
  Proof. intros. unfold instant. f_equal. lia. Qed.

  Lemma instant_mono i j : i <= j -> (instant i <= instant j)%Q.
  Proof. intros. destruct Hw as [? M]. apply M. lia. Qed.

  Definition at_most (u : option bound) (x i : nat) : bool :=
    match u with Some u => belowb u (instant i - instant x) | None => true end.

  Lemma at_most_mono u x i x' i' : at_most u x i = true -> x <= x' -> i' <= i -> at_most u x' i' = true.
  Proof.
    destruct u; [cbn|trivial]. rewrite !belowb_iff. intros ? ?%instant_mono ?%instant_mono. brackets.
  Qed.

  Definition at_least (x i : nat) : bool := from_zero I || aboveb (lower I) (instant i - instant x).

  Lemma at_least_mono x i x' i' : at_least x i = true -> x' <= x -> i <= i' -> at_least x' i' = true.
  Proof.
    unfold at_least. destruct (from_zero I); [trivial|cbn]. rewrite !aboveb_iff.
    intros ? ?%instant_mono ?%instant_mono. brackets.
  Qed.

  Definition scene_of : scene :=
    {| len := size w; lo := at_least; hi := at_most (upper I);
       near := at_most (option_map (near_bound (lower I)) (upper I));
       lo_mono := at_least_mono; hi_mono := at_most_mono _; near_mono := at_most_mono _ |}.

  Let agrees (zero : valuation) x y := zero 0 = instant x /\ zero 1 = instant y.

  Lemma resolve_iff zero i x y t : agrees zero x y ->
    test_holds scene_of i x y t = true <->
    match resolve I t with inl b => b = true | inr c => meets (instant i) zero c end.
  Proof.
    intros [Zx Zy].
    assert (Z : forall c, zero (clock_number c) = instant (if is_x c then x else y)) by now intros [].
    induction t as [c|c|c|t IH]; cbn.
    - unfold at_least. destruct (from_zero I); cbn; now rewrite ?aboveb_iff, ?Z.
    - destruct (upper I); cbn; now rewrite ?belowb_iff, ?Z.
    - destruct (upper I); cbn [at_most option_map meets]; now rewrite ?belowb_iff, ?Z.
    - rewrite negb_true_iff, <- not_true_iff_false, IH. clear.
      destruct (resolve I t) as [[]|[]]; cbn [meets negb]; try (intuition discriminate);
        split; intro; brackets.
  Qed.

  Lemma tests_iff zero i x y ts : agrees zero x y ->
    forallb (test_holds scene_of i x y) ts = true <->
    possible I ts = true /\ Forall (meets (instant i) zero) (constraints I ts).
  Proof.
    intros Z. induction ts as [|t ts IH]; [cbn; intuition|]. unfold possible, constraints in *.
    cbn [forallb flat_map]. rewrite !andb_true_iff, IH, (resolve_iff zero), Forall_app by assumption.
    destruct (resolve I t); rewrite ?Forall_cons_iff; intuition.
  Qed.

  Lemma resets_agree i cs : forall zero x y, agrees zero x y ->
    agrees (fold_left (apply (instant i)) (map (fun c => Reset (clock_number c)) cs) zero)
           (if existsb is_x cs then i else x) (if existsb is_y cs then i else y).
  Proof.
    induction cs as [|c cs IH]; [auto|]. intros zero x y []. cbn [map fold_left existsb].
    specialize (IH (apply (instant i) zero (Reset (clock_number c)))
                   (if is_x c then i else x) (if is_y c then i else y)).
    destruct c, (existsb is_x cs), (existsb is_y cs); apply IH; now split.
  Qed.

  Variables (sigma : letters) (T : table).

  (** From this state before the event [i], the table can reach the end of the word. *)
  Inductive finishes : nat -> nat -> nat -> nat -> Prop :=
  | Finish s x y : In s (ends T) -> finishes (size w) s x y
  | Proceed i r x y : i < size w -> In r (rows T) -> enabled scene_of sigma r i x y = true ->
      after r i x y (finishes (S i)) -> finishes i (leaves r) x y.

  Theorem figure_iff : accepts (figure I T) (relabel w sigma) <-> runs scene_of sigma T.
  Proof.
    unfold figure. rewrite without_idle_clocks_iff. split.
    - intros A. apply accepts_invariant with
        (P := fun i s zero => exists x y, reach scene_of sigma T i s x y /\ agrees zero x y) in A.
      + destruct A as (s & zero & F & x & y & R & _). now exists s, x, y.
      + intros s zero Hs Z. exists 0, 0. split; [now constructor|]. split; apply Z.
      + intros i s zero s' zero' Hi (x & y & R & Z) (e & He & Src & Tgt & Ev & G & U).
        apply in_map_iff in He as (r & <- & [Hr Possible]%filter_In). cbn in *. subst.
        rewrite <- instant_inside in G, U by assumption. do 2 eexists. split.
        * apply Move; eauto. apply andb_true_iff. split; [assumption|]. now apply (tests_iff zero).
        * unfold agrees. rewrite !U. now apply resets_agree.
    - intros (s & x & y & R & F). apply (Finish s x y) in F. cbn in R.
      assert (exists s, In s (starts T) /\ finishes 0 s 0 0) as (s0 & ? & ?).
      { revert F. induction R; [eauto|]. intros. apply IHR. now apply Proceed. }
      apply accepts_by_invariant with
        (P := fun i s zero => exists x y, finishes i s x y /\ agrees zero x y).
      + exists s0. split; [assumption|]. now exists 0, 0.
      + clear. intros i s zero Hi (x & y & F & Z). cbn in Hi.
        destruct F as [|i r x y _ Hr [Ev G]%andb_true_iff F]; [lia|].
        apply (tests_iff zero) in G as []; [|assumption]. exists (edge_of I r). cbn.
        rewrite <- instant_inside by assumption. repeat split; auto; [now apply in_map, filter_In|].
        do 2 eexists. split; [exact F|now apply resets_agree].
      + clear. intros s zero (x & y & F & _). cbn in F. inversion F; [assumption|lia].
  Qed.
End Figures.
