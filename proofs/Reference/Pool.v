(** * As many components as arguments are enough

    The argument that the four Pnueli testers share. A component is idle, or busy with [m] arguments
    matched and a clock. A trigger joins a busy component if one can take it, and otherwise goes to an
    idle one. Busy components are kept _apart_, which means in particular at different stages; and
    one at stage 0 can take any trigger. So if none can, then at most [k - 1] are busy. *)

From Mitppl Require Export Frame.Runs Frame.Search.

Inductive work := Idle | Busy (m x : nat).

Lemma pigeonhole n k (stage : nat -> nat) : (forall c, c < n -> 0 < stage c < k) ->
  (forall c d, c < n -> d < n -> stage c = stage d -> c = d) -> n <= k - 1.
Proof.
  intros Range Inj.
  assert (D : forall m, m <= n -> NoDup (map stage (seq (n - m) m))).
  { induction m; intros; cbn; constructor.
    - intros (c & Eq & ?%in_seq)%in_map_iff. apply Inj in Eq; lia.
    - replace (S (n - S m)) with (n - m) by lia. apply IHm. lia. }
  specialize (D n (le_n _)). apply NoDup_incl_length with (l' := seq 1 (k - 1)) in D.
  - now rewrite map_length, !seq_length in D.
  - intros ? (c & <- & ?%in_seq)%in_map_iff. apply in_seq. specialize (Range c). lia.
Qed.

(** [n] components suffice for the triggers [asked]. *)
Definition room (N k n : nat) (asked : nat -> bool) : Prop :=
  0 < n /\ (k <= n \/ forall i j, i < N -> j < N -> asked i = true -> asked j = true -> i = j).

(** Each trigger goes to the component [pick i], and each component [c] moves along [path c]. *)
Definition allocation N n (asked : nat -> bool) (move : bool -> nat -> work -> work -> Prop)
    (Last : work -> Prop) : Prop :=
  exists pick, (forall i, i < N -> pick i < n) /\
    forall c, c < n -> exists path, path 0 = Idle /\ Last (path N) /\
      forall i, i < N -> move (asked i && (c =? pick i)) i (path i) (path (S i)).

Section Pool.
  Variables (N k n : nat) (asked : nat -> bool).

  (** [move p i s t]: at the event [i] a component may go from [s] to [t], with a trigger if [p]. *)
  Variable move : bool -> nat -> work -> work -> Prop.

  (** Where it goes with no trigger; whether it can take one then; and where that puts it. *)
  Variables (next : nat -> work -> work) (joins : nat -> work -> bool) (join : nat -> work -> work).
  Variables (Ok : nat -> work -> Prop) (Apart : nat -> work -> work -> Prop).

  Record discipline : Prop := {
    idle_ok : Ok 0 Idle /\ Apart 0 Idle Idle;
    idle_stays : forall i, next i Idle = Idle;
    apart_sym : forall i s t, Apart i s t -> Apart i t s;
    apart_stages : forall i m x y, Ok i (Busy m x) -> Ok i (Busy m y) ->
      ~ Apart i (Busy m x) (Busy m y);
    next_ok : forall i s, i < N -> Ok i s -> move false i s (next i s) /\ Ok (S i) (next i s);
    next_apart : forall i s t, i < N -> Ok i s -> Ok i t -> Apart i s t ->
      Apart (S i) (next i s) (next i t);
    idle_takes : forall i s, i < N -> asked i = true -> Ok i s -> next i s = Idle ->
      move true i s (Busy 0 i) /\ Ok (S i) (Busy 0 i);
    busy_takes : forall i s, i < N -> asked i = true -> Ok i s -> joins i (next i s) = true ->
      move true i s (join i (next i s)) /\ Ok (S i) (join i (next i s)) /\
      forall t, Apart (S i) (next i s) t -> Apart (S i) (join i (next i s)) t;
    busy_refuses : forall i t, i < N -> asked i = true -> Ok (S i) t -> joins i t = false ->
      Apart (S i) (Busy 0 i) t /\ forall m x, t = Busy m x -> 0 < m < k }.

  Hypothesis D : discipline.
  Hypothesis Room : room N k n asked.

  Let orderly i (st : nat -> work) :=
    (forall c, Ok i (st c)) /\ (forall c d, c < n -> d < n -> c <> d -> Apart i (st c) (st d)) /\
    ((forall j, j < i -> asked j = false) -> st 0 = Idle).

  Lemma someone_takes i st : i < N -> asked i = true -> orderly i st ->
    exists c s, c < n /\ move true i (st c) s /\ Ok (S i) s /\
                forall d, d < n -> c <> d -> Apart (S i) s (next i (st d)).
  Proof.
    intros Hi Asked (O & A & Fresh).
    assert (O' : forall c, Ok (S i) (next i (st c))) by (intros; now apply D).
    destruct (first_or_none (fun c => joins i (next i (st c)) = true) n) as [(c & Hc & J & _)|Refuse].
    { intros c. destruct (joins _ _); auto. }
    { destruct (busy_takes D i (st c)) as (? & ? & ?); auto. exists c, (join i (next i (st c))).
      repeat split; auto using (next_apart D). }
    assert (R := fun c Hc => busy_refuses D i _ Hi Asked (O' c) (not_true_is_false _ (Refuse c Hc))).
    destruct (first_or_none (fun c => next i (st c) = Idle) n) as [(c & Hc & J & _)|Full].
    { intros c. destruct (next _ _); [auto|now right]. }
    { destruct (idle_takes D i (st c)); auto. exists c, (Busy 0 i). repeat split; auto.
      intros d Hd _. now apply R. }
    exfalso. destruct Room as [Hn [Hk|Once]].
    - enough (n <= k - 1) by lia.
      apply (pigeonhole n k (fun c => match next i (st c) with Busy m _ => m | Idle => 0 end)).
      + intros c Hc. specialize (Full c Hc). destruct (R c Hc) as [_ Range].
        destruct (next i (st c)); [easy|eauto].
      + intros c d Hc Hd. destruct (Nat.eq_dec c d) as [|Ne]; [trivial|].
        generalize (Full c Hc) (Full d Hd) (O' c) (O' d)
                   (next_apart D i _ _ Hi (O c) (O d) (A c d Hc Hd Ne)).
        destruct (next i (st c)), (next i (st d)); try easy. intros _ _ Oc Od Ap ->.
        now destruct (apart_stages D _ _ _ _ Oc Od).
    - apply (Full 0 Hn). rewrite Fresh; [apply D|]. intros j Hj. apply not_true_is_false. intros Q.
      specialize (Once i j Hi ltac:(lia) Asked Q). lia.
  Qed.

  Theorem pool : allocation N n asked move (Ok N).
  Proof.
    destruct (finite_path (fun i s => orderly i (snd s))
      (fun i s t => fst t < n /\ forall c, move (asked i && (c =? fst t)) i (snd s c) (snd t c))
      N (0, fun _ => Idle)) as (path & Z & Moves & Orderly).
    - repeat split; intros; apply D.
    - intros i [? st] Hi Hst. pose proof Hst as (O & A & Fresh). cbn [fst snd] in *.
      destruct (asked i) eqn:Asked.
      + destruct (someone_takes i st) as (c & s & Hc & M & Os & As); auto.
        exists (c, fun d => if d =? c then s else next i (st d)). cbn. repeat split; auto.
        * intros d. destruct (Nat.eqb_spec d c); [now subst|now apply D].
        * intros d. destruct (d =? c); [assumption|now apply D].
        * intros d e ? ? ?. destruct (Nat.eqb_spec d c), (Nat.eqb_spec e c); subst;
            [easy|auto|apply D; auto|apply (next_apart D); auto].
        * intros None. now rewrite None in Asked by lia.
      + exists (0, fun d => next i (st d)). cbn. repeat split; [apply Room|..];
          try (intros; now apply (next_ok D)); auto using (next_apart D).
        intros. rewrite Fresh by auto. apply D.
    - exists (fun i => fst (path (S i))). split; [apply Moves|]. intros c _.
      exists (fun i => snd (path i) c). rewrite Z. repeat split; [now apply Orderly|].
      intros. now apply Moves.
  Qed.
End Pool.
