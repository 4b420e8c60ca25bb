(** * From a machine to a timed automaton

    Each path through a step that does not reject is an edge, as in [Tester::moves]. The clocks of a
    state are numbered in the order of its cells. A step assigns them all at once, which an edge
    does in two rounds: the tester's clock [k] is the automaton's [2k], and [2k + 1] holds its new
    value on the way. *)

From Mitppl Require Export Lean.Steps.

(** Where a clock gets its value from ([Source] in Rust). *)
Inductive origin := Kept (k : nat) | Fresh.

Fixpoint numbered (k : nat) (mask : list bool) : row origin :=
  match mask with
  | [] => []
  | true :: mask => Some (Kept k) :: numbered (S k) mask
  | false :: mask => None :: numbered k mask
  end.

Definition load (l : location) : state origin := (fst l, numbered 0 (snd l)).

Definition live {C} (r : row C) : list C :=
  flat_map (fun cell => match cell with Some c => [c] | None => [] end) r.

Definition constraint_on (x : nat) (k : check) : constraint :=
  match k with AtLeast l => Above (2 * x) l | AtMost u => Below (2 * x) u end.

Definition failed (k : check) : check :=
  match k with AtLeast l => AtMost (toggle l) | AtMost u => AtLeast (toggle u) end.

Definition passes_at_zero (k : check) : bool :=
  match k with AtLeast l => aboveb l 0 | AtMost u => belowb u 0 end.

Fixpoint moves {S} (t : tree origin S) : list (list constraint * S) :=
  let under c := map (fun move => (c :: fst move, snd move)) in
  match t with
  | Reject => []
  | Done s => [([], s)]
  | Guess y n => moves y ++ moves n
  | Test k (Kept x) y n =>
      under (constraint_on x k) (moves y) ++ under (constraint_on x (failed k)) (moves n)
  | Test k Fresh y n => if passes_at_zero k then moves y else moves n
  end.

Fixpoint assign (k : nat) (origins : list origin) : list update :=
  match origins with
  | [] => []
  | o :: rest => match o with Kept x => Copy (2 * k + 1) (2 * x) | Fresh => Reset (2 * k + 1) end
                 :: assign (S k) rest ++ [Copy (2 * k) (2 * k + 1)]
  end.

(** What a tester reads at an event: its trigger and its arguments. *)
Definition input : Type := bool * list bool.

Definition inputs (arity : nat) : list input :=
  flat_map (fun args => [(false, args); (true, args)]) (bit_lists arity).

Definition literal {V} (v : V) (b : bool) : label V := if b then Var v else Neg (Var v).

Fixpoint arguments_are (k : nat) (args : list bool) : label port :=
  match args with [] => Top | b :: rest => Conj (literal (inl k) b) (arguments_are (S k) rest) end.

Definition label_of (x : input) : label port :=
  Conj (literal (inr 0) (fst x)) (arguments_are 0 (snd x)).

Definition compile (M : machine input) (arity : nat) : automaton port location :=
  let first := place (@empty nat (cells M)) in
  {| initial := [first];
     edges := flat_map (fun l => flat_map (fun x =>
       map (fun move => Edge l (label_of x) (fst move) (assign 0 (live (snd (snd move))))
                             (place (snd move)))
           (moves (next M x Fresh (load l)))) (inputs arity)) (places M);
     final := if must_empty M then [first] else places M |}.

(** ** The automaton does what the machine does *)

Lemma assign_spec now origins : forall k zero j,
  let after := fold_left (apply now) (assign k origins) zero in
  (j < k -> after (2 * j + 1) = zero (2 * j + 1)) /\
  after (2 * j) = match (if j <? k then Kept j else nth (j - k) origins (Kept j)) with
                  | Kept x => zero (2 * x) | Fresh => now end.
Proof.
  induction origins as [|o rest IH]; intros k zero j; cbn [assign fold_left]; cbn zeta.
  - split; [reflexivity|]. now destruct (j <? k), (j - k).
  - rewrite fold_left_app. cbn [fold_left]. set (saved := apply now zero _).
    assert (Other : forall x, x <> 2 * k + 1 -> saved x = zero x).
    { intros x Hx%Nat.eqb_neq. unfold saved. destruct o; cbn [apply]; now rewrite Hx. }
    cbn [apply]. destruct (IH (S k) saved j) as [Odd Even]. split.
    + intros Hj. destruct (Nat.eqb_spec (2 * j + 1) (2 * k)); [lia|]. rewrite Odd, Other by lia. easy.
    + destruct (Nat.eqb_spec (2 * j) (2 * k)).
      * replace j with k by lia.
        rewrite (proj1 (IH (S k) saved k)), Nat.ltb_irrefl, Nat.sub_diag by lia.
        unfold saved. destruct o; cbn [apply nth]; now rewrite Nat.eqb_refl.
      * rewrite Even. destruct (Nat.ltb_spec j (S k)), (Nat.ltb_spec j k); try lia;
          [apply Other; lia|].
        replace (j - k) with (S (j - S k)) by lia. cbn [nth].
        destruct (nth _ rest _); [apply Other; lia|reflexivity].
Qed.

Lemma numbered_live {C} (f : origin -> C) (g : origin -> C) (r : row origin) : forall k,
  (forall j, j < length (live r) -> g (Kept (k + j)) = f (nth j (live r) (Kept (k + j)))) ->
  map (option_map g) (numbered k (map is_some r)) = map (option_map f) r.
Proof.
  induction r as [|[c|] r IH]; intros k H; cbn in *; f_equal; auto.
  - rewrite <- (Nat.add_0_r k), H by lia. reflexivity.
  - apply IH. intros j Hj. rewrite Nat.add_succ_comm. apply (H (S j)). unfold live in Hj. lia.
Qed.

Lemma place_renamed {C D} (f : C -> D) s : place (renamed f s) = place s.
Proof. unfold place. cbn. f_equal. rewrite map_map. apply map_ext. now intros []. Qed.

Lemma place_load l : place (load l) = l.
Proof.
  destruct l as [b mask]. unfold place. cbn. f_equal. generalize 0.
  induction mask as [|[] mask IH]; intros k; cbn; now rewrite ?IH.
Qed.

Lemma place_empty {C} n (s : state C) : place s = place (@empty nat n) -> s = empty n.
Proof.
  destruct s as [b r]. intros [= -> E]. unfold empty. f_equal. revert r E.
  induction n; intros [|[] r]; try easy. intros [= E]. cbn. f_equal. auto.
Qed.

Lemma reads_label_of (sigma : port -> bool) x :
  reads sigma (label_of x) = true <->
  x = (sigma (inr 0), map (fun k => sigma (inl k)) (seq 0 (length (snd x)))).
Proof.
  assert (L : forall v b, reads sigma (literal v b) = true <-> b = sigma v)
    by (intros v []; cbn; destruct (sigma v); intuition).
  assert (A : forall args k, reads sigma (arguments_are k args) = true <->
                             args = map (fun k => sigma (inl k)) (seq k (length args))).
  { induction args as [|b args IH]; intros k; cbn; [easy|].
    rewrite andb_true_iff, L, IH. intuition congruence. }
  destruct x. cbn. rewrite andb_true_iff, L, A. intuition congruence.
Qed.

Lemma in_inputs arity x : In x (inputs arity) <-> length (snd x) = arity.
Proof.
  unfold inputs. rewrite in_flat_map. split.
  - now intros (args & ?%in_bit_lists & [<-|[<-|[]]]).
  - intros H%in_bit_lists. exists (snd x). destruct x as [[] args]; cbn; auto.
Qed.

Section Simulation.
  Variables (M : machine input) (arity : nat) (w : word nat) (own : nat -> nat -> bool).
  Hypothesis Natural : natural M.

  Definition read (i : nat) : input := (own i 0, map (letter w i) (seq 0 arity)).

  (** The position that an origin stands for at the event [i], if the clock [k] read 0 at [at_ k]. *)
  Let position (at_ : nat -> nat) i o := match o with Kept k => at_ k | Fresh => i end.
  Let dates (at_ : nat -> nat) (zero : valuation) := forall k, zero (2 * k) = time w (at_ k).

  Lemma yields_moves {S T} (g : S -> T) at_ zero i t s : dates at_ zero ->
    yields w i (rename (position at_ i) g t) s <->
    exists move, In move (moves t) /\ Forall (meets (time w i) zero) (fst move) /\ g (snd move) = s.
  Proof.
    intros D.
    assert (Yes : forall x k, meets (time w i) zero (constraint_on x k) <->
      ok (Some k) (age w i (at_ x)))
      by (intros x []; cbn [meets constraint_on]; now rewrite D).
    assert (No : forall k d, ok (Some (failed k)) d <-> ~ ok (Some k) d)
      by (intros [] d; cbn; split; intros; brackets).
    induction t as [|r|y Y n N|k [x|] y Y n N]; cbn [rename yields moves position]; rewrite ?Y, ?N.
    - firstorder.
    - split; [exists ([], r); cbn; auto|now intros (? & [<-|[]] & _ & ?)].
    - setoid_rewrite in_app_iff. clear. firstorder.
    - rewrite <- No, <- !Yes. setoid_rewrite in_app_iff. setoid_rewrite in_map_iff. split.
      + intros [(? & m & ? & ? & ?)|(? & m & ? & ? & ?)]; eexists;
          (split; [(left + right); exists m; now split|]); cbn; auto.
      + intros (? & [(m & <- & ?)|(m & <- & ?)] & [? ?]%Forall_cons_iff & ?); eauto 7.
    - assert (Z : ok (Some k) (age w i i) <-> passes_at_zero k = true).
      { unfold age. destruct k; cbn; rewrite ?aboveb_iff, ?belowb_iff; split; intros; brackets. }
      rewrite Z. destruct (passes_at_zero k); intuition discriminate.
  Qed.

  Let stands (s : state nat) l zero :=
    exists at_, dates at_ zero /\ forall i, s = renamed (position at_ i) (load l).

  Lemma stands_place s l zero : stands s l zero -> place s = l.
  Proof. intros (at_ & _ & E). now rewrite (E 0), place_renamed, place_load. Qed.

  Lemma stands_first zero : (forall x, zero x = time w 0) ->
    stands (empty (cells M)) (place (@empty nat (cells M))) zero.
  Proof.
    intros Z. exists (fun _ => 0). split; [intro; apply Z|]. intros i. symmetry.
    apply place_empty. now rewrite place_renamed, place_load.
  Qed.

  Lemma stands_after at_ zero zero' i (s : state origin) : dates at_ zero ->
    (forall x, zero' x = fold_left (apply (time w i)) (assign 0 (live (snd s))) zero x) ->
    stands (renamed (position at_ i) s) (place s) zero'.
  Proof.
    intros D Z. exists (fun k => position at_ i (nth k (live (snd s)) (Kept k))). split.
    - intros k. rewrite Z, (proj2 (assign_spec _ _ 0 zero k)), Nat.sub_0_r. cbn [Nat.ltb Nat.leb].
      destruct (nth _ _ _); [apply D|reflexivity].
    - intros j. unfold renamed. cbn. f_equal. symmetry. now apply numbered_live.
  Qed.

  Lemma in_edges i e :
    In e (edges (compile M arity)) /\ reads (letter (extend w own) i) (event e) = true <->
    exists l move, In l (places M) /\ In move (moves (next M (read i) Fresh (load l))) /\
      e = Edge l (label_of (read i)) (fst move) (assign 0 (live (snd (snd move)))) (place (snd move)).
  Proof.
    cbn [edges compile]. rewrite in_flat_map. setoid_rewrite in_flat_map. setoid_rewrite in_map_iff.
    split.
    - intros [(l & ? & x & Hx%in_inputs & move & <- & ?) R%reads_label_of]. rewrite Hx in R.
      subst x. now exists l, move.
    - intros (l & move & ? & ? & ->).
      assert (L : length (snd (read i)) = arity) by (cbn; now rewrite map_length, seq_length).
      split; [|apply reads_label_of; now rewrite L]. apply in_inputs in L. eauto 7.
  Qed.

  Lemma accepts_survives : accepts (compile M arity) (extend w own) ->
    In (place (@empty nat (cells M))) (places M) -> survives w M read.
  Proof.
    intros A First.
    destruct (accepts_invariant _ _ (fun i l zero =>
      exists s, stands s l zero /\ (In l (places M) -> reaches w M read i s)) A)
      as (l & zero & F & s & St%stands_place & R).
    - intros l zero [<-|[]] Z. exists (empty (cells M)). split; [now apply stands_first|easy].
    - intros i l zero l' zero' Hi (s & (at_ & D & Es) & R) (e & He & Src & Tgt & Ev & G & U).
      destruct (proj1 (in_edges i e) (conj He Ev)) as (l0 & move & Hl & Hm & ->).
      cbn in Src, Tgt, G, U. subst l0 l'. exists (renamed (position at_ i) (snd move)).
      split; [now apply (stands_after _ zero)|]. split; [now rewrite place_renamed|].
      exists s. split; [auto|]. rewrite (Es i), <- (Natural _ _ (position at_ i) _ Fresh).
      apply (yields_moves _ _ zero); eauto.
    - exists s. cbn in F. destruct (must_empty M); [|intuition discriminate].
      destruct F as [<-|[]]. auto using place_empty.
  Qed.

  Lemma survives_accepts : survives w M read -> accepts (compile M arity) (extend w own).
  Proof.
    intros (last & R & F).
    assert (Path : exists path, path (size w) = last /\ forall i, i <= size w ->
      reaches w M read i (path i) /\
        (i < size w -> yields w i (next M (read i) i (path i)) (path (S i)))).
    { clear F. revert last R. induction (size w) as [|n IH]; intros s R.
      - exists (fun _ => s). split; [easy|]. intros [] ?; [split; [assumption|]|]; lia.
      - destruct (proj2 R) as (r & (path & <- & H)%IH & Y).
        exists (fun i => if i <=? n then path i else s).
        split; [now destruct (Nat.leb_spec (S n) n); [lia|]|].
        intros i Hi. destruct (Nat.leb_spec i n).
        + split; [now apply H|]. destruct (Nat.leb_spec (S i) n); intros; [now apply H|].
          now replace i with n by lia.
        + replace i with (S n) by lia. split; [assumption|lia]. }
    destruct Path as (path & <- & H).
    assert (Fit : forall i, i <= size w -> In (place (path i)) (places M))
      by (intros i Hi; destruct (H i Hi) as [Hr _], i; apply Hr).
    apply accepts_by_invariant with (P := fun i => stands (path i)).
    - eexists. split; [now left|]. destruct (H 0) as [[_ ->] _]; [lia|]. now apply stands_first.
    - cbn [size extend]. intros i l zero Hi St. pose proof (stands_place _ _ _ St) as El.
      destruct St as (at_ & D & Es). assert (Y : yields w i _ _) by (apply H; lia).
      rewrite (Es i), <- (Natural _ _ (position at_ i) _ Fresh), (yields_moves _ _ zero) in Y by easy.
      destruct Y as (move & Hm & G & <-).
      edestruct (proj2 (in_edges i (Edge l (label_of (read i)) (fst move)
        (assign 0 (live (snd (snd move)))) (place (snd move))))) as [He Ev].
      { exists l, move. split; [rewrite <- El; apply Fit; lia|auto]. }
      eexists. split; [exact He|]. repeat split; auto. now apply (stands_after _ zero).
    - intros l zero <-%stands_place. cbn. destruct (must_empty M); [rewrite F; cbn|]; auto.
  Qed.
End Simulation.
