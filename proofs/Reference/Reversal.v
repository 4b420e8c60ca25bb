(** * The reversal of a timed automaton, repaired ([reference/src/reversal.rs])

    Read backwards, a guard comes before the reset that it refers to. So a reversed edge _flags_ each
    constraint of its guard, and the next reversed edge that resets the constraint's clock checks it.
    Each flag has a clock. An upper bound needs only the oldest use that is still unchecked, and a
    lower bound only the newest. The two repairs: a flag that is checked and set again on one edge
    starts afresh, and the edge for the first event checks all flags and its own guard at 0. *)

From Mitppl Require Export Frame.Runs Frame.Mirror Frame.Search.

Definition clock_of (c : constraint) : nat := match c with Above x _ | Below x _ => x end.
Definition is_upper (c : constraint) : bool := match c with Above _ _ => false | Below _ _ => true end.

Definition on_clock (x : nat) (c : constraint) : constraint :=
  match c with Above _ l => Above x l | Below _ u => Below x u end.

Definition admits_zero (c : constraint) : bool :=
  match c with Above _ l => aboveb l 0 | Below _ u => belowb u 0 end.

Definition member (x : nat) (l : list nat) : bool := existsb (Nat.eqb x) l.

Definition is_reset (us : list update) (x : nat) : bool :=
  existsb (fun u => match u with Reset y => x =? y | Copy _ _ => false end) us.

Definition only_resets {V L} (A : automaton V L) : Prop :=
  forall e, In e (edges A) -> exists xs, updates e = map Reset xs.

(** A location with the flags that are set. [None] is the location that the last event enters. *)
Definition flagged : Type := nat * list nat.

Section Construction.
  Context {V : Type} (A : automaton V nat).

  Definition edge_at (d : nat) : edge V nat := nth d (edges A) (Edge 0 Top [] [] 0).
  Definition edge_numbers : list nat := seq 0 (length (edges A)).

  (** Each constraint of each edge has a flag and a clock, both with its index in this list. *)
  Definition guards : list (nat * constraint) :=
    flat_map (fun d => map (pair d) (guard (edge_at d))) edge_numbers.
  Definition all_flags : list nat := seq 0 (length guards).
  Definition owner (f : nat) : nat := fst (nth f guards (0, Above 0 zero_closed)).
  Definition demand (f : nat) : constraint := snd (nth f guards (0, Above 0 zero_closed)).

  Definition checks (flags : list nat) : list constraint := map (fun f => on_clock f (demand f)) flags.
  Definition is_due (d f : nat) : bool := is_reset (updates (edge_at d)) (clock_of (demand f)).
  Definition is_kept (d : nat) (flags : list nat) (f : nat) : bool :=
    member f flags && negb (is_due d f).

  Definition restarted (d : nat) (flags : list nat) : list nat :=
    filter (fun f => (owner f =? d) && negb (is_upper (demand f) && is_kept d flags f)) all_flags.

  Definition predecessor (d : nat) (flags : list nat) : flagged :=
    (source (edge_at d), filter (fun f => is_kept d flags f || (owner f =? d)) all_flags).

  Definition entering (t : nat) : list nat := filter (fun d => target (edge_at d) =? t) edge_numbers.

  Definition reversed_edges (l : flagged) : list (edge V (option flagged)) :=
    flat_map (fun d => let e := edge_at d in
      Edge (Some l) (event e) (checks (filter (is_due d) (snd l))) (map Reset (restarted d (snd l)))
           (Some (predecessor d (snd l))) ::
      if member (source e) (initial A) && forallb admits_zero (guard e)
      then [Edge (Some l) (event e) (checks (snd l)) [] None] else []) (entering (fst l)).

  (** The reversal, on the locations [found]. *)
  Definition reversed (found : list flagged) : automaton V (option flagged) :=
    {| initial := map (fun s => Some (s, [])) (final A); final := [None];
       edges := flat_map reversed_edges found |}.

  (** [found] has every location that can be reached. *)
  Definition explored (found : list flagged) : Prop :=
    (forall s, In s (final A) -> In (s, []) found) /\
    forall l d, In l found -> In d (entering (fst l)) -> In (predecessor d (snd l)) found.
End Construction.

Fixpoint sublists (l : list nat) : list (list nat) :=
  match l with [] => [[]] | x :: l => map (cons x) (sublists l) ++ sublists l end.

Lemma filter_in_sublists p l : In (filter p l) (sublists l).
Proof. induction l; cbn; [auto|]. destruct (p a); auto using in_or_app, in_map. Qed.

Lemma exploration_ends {V} (A : automaton V nat) : exists found, explored A found.
Proof.
  exists (map (fun s => (s, [])) (final A) ++
          list_prod (map (fun d => source (edge_at A d)) (edge_numbers A)) (sublists (all_flags A))).
  split; [intros; now apply in_or_app, or_introl, (in_map (fun s => (s, [])))|].
  intros l d _ [Hd _]%filter_In. apply in_or_app, or_intror, in_prod; [|apply filter_in_sublists].
  now apply (in_map (fun d => source (edge_at A d))).
Qed.

Lemma member_iff x l : member x l = true <-> In x l.
Proof.
  unfold member. rewrite existsb_exists.
  split; [now intros (? & ? & ->%Nat.eqb_eq)|eauto using Nat.eqb_refl].
Qed.

Lemma apply_resets now xs x : forall zero,
  fold_left (apply now) (map Reset xs) zero x = if member x xs then now else zero x.
Proof.
  unfold member. induction xs as [|y xs IH]; intros zero; cbn; [reflexivity|]. rewrite IH. cbn.
  now destruct (x =? y), (existsb _ xs).
Qed.

Section Correctness.
  Context {V : Type} (A : automaton V nat) (found : list flagged) (w : word V).
  Hypothesis Resets : only_resets A.
  Hypothesis Hw : timed w.

  Lemma guard_iff d c : In d (edge_numbers A) ->
    In c (guard (edge_at A d)) <-> exists f, In f (all_flags A) /\ owner A f = d /\ demand A f = c.
  Proof.
    intros Hd. transitivity (In (d, c) (guards A)).
    - unfold guards. rewrite in_flat_map. split; [eauto using in_map|].
      now intros (? & _ & (? & [= -> ->] & ?)%in_map_iff).
    - unfold all_flags, owner, demand. setoid_rewrite in_seq. split.
      + intros (f & ? & Eq)%(In_nth _ _ (0, Above 0 zero_closed)). exists f. rewrite Eq. cbn.
        intuition lia.
      + intros (f & ? & <- & <-). rewrite <- surjective_pairing. apply nth_In. lia.
  Qed.

  Lemma updated d now zero x : In d (edge_numbers A) ->
    fold_left (apply now) (updates (edge_at A d)) zero x =
      if is_reset (updates (edge_at A d)) x then now else zero x.
  Proof.
    intros [_ Hd]%in_seq. destruct (Resets (edge_at A d)) as [xs ->]; [now apply nth_In|].
    rewrite apply_resets. replace (is_reset _ x) with (member x xs); [reflexivity|].
    induction xs; cbn; [|f_equal]; auto.
  Qed.

  (** [back] is a valuation of the reversed automaton. It says when each flag's constraint was tested,
      and [zero] passes those tests. *)
  Let pass (flags : list nat) (back zero : valuation) :=
    forall f, In f flags -> meets (- back f) zero (demand A f).

  Ltac by_bounds f := destruct (demand A f); cbn [meets on_clock clock_of is_upper andb negb] in *.

  Lemma checks_iff flags now back zero : (forall f, In f flags -> zero (clock_of (demand A f)) = now) ->
    Forall (meets (- now) back) (checks A flags) <-> pass flags back zero.
  Proof.
    intros Z. unfold checks. rewrite Forall_map, Forall_forall.
    split; intros H f Hf; specialize (H f Hf); specialize (Z f Hf); clear - H Z; by_bounds f;
      rewrite Z in *; brackets.
  Qed.

  Lemma admits_zero_iff now zero g : (forall x, zero x = now) ->
    forallb admits_zero g = true <-> Forall (meets now zero) g.
  Proof.
    intros Z. rewrite forallb_forall, Forall_forall.
    split; intros H [] Hc; specialize (H _ Hc); cbn in *; rewrite ?Z, ?aboveb_iff, ?belowb_iff in *;
      clear - H; brackets.
  Qed.

  Lemma back_updated d flags now back f :
    fold_left (apply now) (map Reset (restarted A d flags)) back f =
    if member f (all_flags A) && (owner A f =? d) && negb (is_upper (demand A f) && is_kept A d flags f)
    then now else back f.
  Proof.
    rewrite apply_resets. replace (member f (restarted A d flags)) with
      (member f (all_flags A) && (owner A f =? d) &&
       negb (is_upper (demand A f) && is_kept A d flags f)); [trivial|].
    apply eq_iff_eq_true. unfold restarted.
    now rewrite member_iff, filter_In, <- member_iff, <- andb_assoc, andb_true_iff.
  Qed.

  (** One edge: the tests that are pending after it, and its guard, are those that it checks and those
      that are pending before it. *)
  Lemma one_edge d flags now back zero : In d (edge_numbers A) -> incl flags (all_flags A) ->
    (forall f, now <= - back f)%Q ->
    Forall (meets now zero) (guard (edge_at A d)) /\
    pass flags back (fold_left (apply now) (updates (edge_at A d)) zero) <->
    Forall (meets (- now) back) (checks A (filter (is_due A d) flags)) /\
    pass (snd (predecessor A d flags))
         (fold_left (apply (- now)) (map Reset (restarted A d flags)) back) zero.
  Proof.
    intros Hd Flags Later. set (zero' := fold_left _ _ zero).
    assert (Z := fun x => updated d now zero x Hd). fold zero' in Z. clearbody zero'.
    rewrite (checks_iff _ now back zero') by (intros f [_ Due]%filter_In; rewrite Z;
      unfold is_due in Due; now rewrite Due).
    rewrite Forall_forall. unfold pass. cbn [snd predecessor]. setoid_rewrite filter_In.
    setoid_rewrite back_updated. unfold is_kept. split.
    - intros [G Pass]. split; [intros f []; auto|]. intros f [Hf Next].
      assert (Own : owner A f = d -> meets now zero (demand A f)) by (intros; apply G, guard_iff;
        eauto).
      specialize (Pass f). specialize (Z (clock_of (demand A f))). fold (is_due A d f) in Z.
      apply member_iff in Hf as ->. rewrite <- member_iff in Pass. clear - Own Pass Z Next.
      destruct (Nat.eqb_spec (owner A f) d) as [O|], (member f flags), (is_due A d f); try discriminate;
        try specialize (Own O); try specialize (Pass eq_refl); by_bounds f; rewrite ?Z in *; brackets.
    - intros [Due Next]. split.
      + intros c (f & Hf & O%Nat.eqb_eq & <-)%guard_iff; [|assumption]. specialize (Next f).
        specialize (Later f).
        rewrite O, orb_true_r, (proj2 (member_iff _ _) Hf) in Next. specialize (Next (conj Hf eq_refl)).
        clear - Next Later. destruct (member f flags), (is_due A d f); by_bounds f; brackets.
      + intros f Hf. specialize (Z (clock_of (demand A f))). fold (is_due A d f) in Z.
        destruct (is_due A d f) eqn:D; [auto|]. specialize (Next f). specialize (Later f).
        rewrite D, (proj2 (member_iff _ _) Hf) in Next. specialize (Next (conj (Flags f Hf) eq_refl)).
        clear - Next Later Z. destruct (member f _), (owner A f =? d); by_bounds f; rewrite Z; brackets.
  Qed.

  (** From this state before the event [i], [A] can reach the end of the word. *)
  Inductive goes : nat -> nat -> valuation -> Prop :=
  | Arrived s zero : In s (final A) -> goes (size w) s zero
  | Going i d zero : i < size w -> In d (edge_numbers A) ->
    reads (letter w i) (event (edge_at A d)) = true ->
      Forall (meets (time w i) zero) (guard (edge_at A d)) ->
      goes (S i) (target (edge_at A d)) (fold_left (apply (time w i)) (updates (edge_at A d)) zero) ->
      goes i (source (edge_at A d)) zero.

  Lemma reversed_sound : accepts (reversed A found) (mirror w) -> accepts A w.
  Proof.
    intros Run. apply accepts_invariant with (P := fun j l back =>
      match l with
      | Some (t, flags) => incl flags (all_flags A) /\ (forall f, time w (image w j) <= - back f)%Q /\
                           forall zero, pass flags back zero -> goes (size w - j) t zero
      | None => exists s, In s (initial A) /\ goes (size w - j) s (fun _ => time w (size w - j))
      end) in Run.
    - destruct Run as (? & _ & [<-|[]] & s & Hs & G). cbn in G. rewrite Nat.sub_diag in G.
      apply accepts_by_invariant with (P := goes); [eauto| |inversion 1; [assumption|lia]].
      intros i t zero Hi Goes. destruct Goes as [|i d zero _ [_ Hd]%in_seq]; [lia|].
      exists (edge_at A d). repeat split; auto. now apply nth_In.
    - intros ? back (s & <- & Hs)%in_map_iff Z. split; [easy|]. split; [intros; rewrite Z; cbn; lra|].
      rewrite Nat.sub_0_r. now constructor.
    - intros j l back l' back' Hj Inv (e & ([t flags] & _ &
        (d & [Hd T%Nat.eqb_eq]%filter_In & He)%in_flat_map)%in_flat_map & Step).
      cbn [size mirror time letter fst snd] in *. fold (image w j). set (i := image w j) in *.
      assert (Hi : i < size w /\ size w - j = S i /\ image w (S j) <= i) by (unfold i, image; lia).
      destruct Hi as (Hi & Next & Earlier). rewrite Next in Inv. subst t. destruct He as [<-|He].
      + destruct Step as (<- & <- & Ev & G & U). destruct Inv as (Flags & Later & Goes).
        cbn in Ev, G, U.
        cbn [target predecessor]. split; [apply incl_filter|]. split.
        * intros f. rewrite U, apply_resets. specialize (Later f). ordered Hw (image w (S j)) i.
          destruct (member _ _); lra.
        * intros zero Pass. destruct (proj2 (one_edge d flags (time w i) back zero Hd Flags Later)).
          { split; [assumption|]. intros f Hf. rewrite <- U. now apply Pass. }
          apply Going; auto.
      + destruct (_ && _) eqn:First in He; [destruct He as [<-|[]]|easy].
        apply andb_true_iff in First as [Initial%member_iff Zero].
        destruct Step as (<- & <- & Ev & G & _). destruct Inv as (_ & _ & Goes). cbn in Ev, G |- *.
        exists (source (edge_at A d)). split; [assumption|].
        apply Going; auto; [now apply admits_zero_iff|].
        apply Goes, (checks_iff _ (time w i)); [|assumption]. intros. rewrite updated by assumption.
        now destruct (is_reset _ _).
  Qed.

  Lemma reversed_complete : explored A found -> accepts A w -> accepts (reversed A found) (mirror w).
  Proof.
    intros [Finals Closed] (run & Ri & Rz & Rs & Rf). pose proof (proj1 Hw).
    apply accepts_by_invariant with (P := fun j l back =>
      match l with
      | Some (t, flags) => j < size w /\ In (t, flags) found /\ t = fst (run (size w - j)) /\
          incl flags (all_flags A) /\ (forall f, time w (image w j) <= - back f)%Q /\
          pass flags back (snd (run (size w - j)))
      | None => j = size w
      end); [| |intros [[]|] ? Inv; cbn in *; [lia|auto]].
    - exists (Some (fst (run (size w)), [])). split; [now apply (in_map (fun s => Some (s, [])))|].
      rewrite Nat.sub_0_r. repeat split; auto; try easy. intros. cbn. lra.
    - cbn [size mirror time letter]. intros j [[t flags]|] back Hj; [|lia]. fold (image w (S j)).
      change (size w - S j) with (image w j). set (i := image w j).
      assert (Hi : i < size w /\ size w - j = S i /\ image w (S j) <= i) by (unfold i, image; lia).
      destruct Hi as (Hi & Next & Earlier). rewrite Next.
      intros (_ & Found & -> & Flags & Later & Pass).
      destruct (Rs i Hi)
        as (e & (d & Hd & Eq)%(In_nth _ _ (Edge 0 Top [] [] 0)) & Src & Tgt & Ev & G & U).
      change (edge_at A d = e) in Eq. subst e.
      assert (Nd : In d (edge_numbers A)) by (apply in_seq; lia).
      assert (Enters : In d (entering A (fst (run (S i))))) by (apply filter_In;
        now rewrite Tgt, Nat.eqb_refl).
      assert (Pass' : pass flags back
                        (fold_left (apply (time w i)) (updates (edge_at A d)) (snd (run i)))).
      { intros f Hf. specialize (Pass f Hf). by_bounds f; now rewrite <- U. }
      destruct (Nat.eq_dec i 0) as [Z|].
      + exists (Edge (Some (fst (run (S i)), flags)) (event (edge_at A d)) (checks A flags) [] None).
        rewrite Z in *. repeat split; auto; [|cbn|cbn; lia].
        * apply in_flat_map. eexists. split; [exact Found|]. apply in_flat_map. exists d.
          split; [assumption|].
          cbv zeta. rewrite Src, (proj2 (member_iff _ _) Ri), (proj2 (admits_zero_iff _ _ _ Rz) G).
          now right; left.
        * eapply checks_iff; [|exact Pass']. intros. rewrite updated, Rz by assumption.
          now destruct (is_reset _ _).
      + destruct (proj1 (one_edge d flags (time w i) back _ Nd Flags Later)
          (conj G Pass')) as [Due Pending].
        eexists. split; [apply in_flat_map; eexists; split; [exact Found|]; apply in_flat_map; exists d;
                         split; [assumption|now left]|].
        cbn [source event guard updates target snd predecessor]. repeat split; auto; [lia|..].
        * apply (Closed _ d Found Enters).
        * apply incl_filter.
        * intros f. rewrite apply_resets. specialize (Later f). ordered Hw (image w (S j)) i.
          destruct (member _ _); lra.
  Qed.
End Correctness.

Theorem reversed_iff {V} (A : automaton V nat) found w : only_resets A -> explored A found -> timed w ->
  accepts (reversed A found) (mirror w) <-> accepts A w.
Proof. split; [now apply reversed_sound|now apply reversed_complete]. Qed.
