(** * Finding an event in a window by counting gaps

    The heart of the four rewriting lemmas. Let the window run from [l] to [u] after the position
    [i]. Call a [b]-event a _gap_ if the next [b]-event is at least [u - l] later. If there is a
    [b]-event past [l] at all, then the window has one exactly when some [b]-event before [u] follows
    all the gaps before [l]; and there are only boundedly many of those. *)

From Mitppl Require Export Frame.Search Frame.Operators.

Definition width (l u : bound) : bound := {| value := value u - value l; closed := true |}.

Definition times (n : nat) (d : Q) : Q := (inject_Z (Z.of_nat n) * d)%Q.

Lemma times_0 d : (times 0 d == 0)%Q.
Proof. unfold times. cbn. ring. Qed.

Lemma times_S n d : (times (S n) d == times n d + d)%Q.
Proof. unfold times. rewrite Nat2Z.inj_succ, <- Z.add_1_r, inject_Z_plus. ring. Qed.

Section Counting.
  Context {V : Type} (w : word V) (l u : bound) (a b gap : nat -> Prop) (i : nat).
  Hypothesis Hw : timed w.
  Hypothesis Hlu : (value l < value u)%Q.
  Hypothesis Db : decidable_set b.
  Hypothesis Gap : forall j, gap j <-> b j /\ strict_until w Future (from_on (width l u)) (non b) b j.

  Let inner k from := in_order w Future (up_to (toggle l)) (repeat gap k) i from.
  Let outer k from := in_order w Future (up_to u) (repeat gap k ++ [b]) i from.

  Lemma witness_follows_gaps k :
    strict_until w Future (from_to l u) a b i -> inner k i -> outer k i.
  Proof.
    intros (j & Hj & HI & B & _). cbn in Hj. ordered Hw i j.
    enough (forall from, from < j -> inner k from -> outer k from) by intuition.
    induction k as [|k IH]; intros from Hf.
    - intros _. exists j. split; [cbn; lia|]. split; [brackets|now split].
    - intros (m & Hm & In & G & Rest). cbn in Hm. exists m. split; [assumption|].
      split; [brackets|]. split; [assumption|]. apply IH; [|assumption].
      destruct (le_lt_dec j m); [|assumption]. ordered Hw j m. brackets.
  Qed.

  Lemma no_further_gap k : strict_until w Future (from_on l) a b i ->
    outer k i -> ~ inner (S k) i -> strict_until w Future (from_to l u) a b i.
  Proof.
    intros (j0 & Hj0 & [L0 _] & B0 & A) Outer NoMore. cbn in Hj0.
    destruct (first_of (fun j => i < j /\ b j /\ above l (time w j - time w i)) j0)
      as (j & Hj & (Hij & B & L) & First); [|intuition|].
    { intros j. pose proof (Db j). pose proof (above_either l (time w j - time w i)).
      destruct (le_lt_dec j i); intuition lia. }
    destruct (below_either u (time w j - time w i)) as [U|Late].
    { exists j. repeat split; auto; try lia. cbn. intros. apply A; cbn; lia. }
    destruct NoMore.
    (* Each b-event in the outer window is in the inner one, and the last of them is a gap. *)
    assert (Early : forall m, i < m < size w -> b m -> below u (time w m - time w i) -> m < j).
    { intros m ? _ ?. destruct (le_lt_dec j m); [|assumption]. ordered Hw j m. brackets. }
    assert (Inner : forall m, i < m < j -> b m -> contains (up_to (toggle l)) (time w m - time w i)).
    { intros m Hm Bm. assert (~ above l (time w m - time w i)) by (intro; now apply (First m)).
      ordered Hw i m. clear First Early. brackets. }
    revert Outer. enough (forall from, i <= from -> outer k from -> inner (S k) from) by auto.
    induction k as [|k IH]; intros from Hf (m & Hm & [_ U] & G & Rest); cbn in Hm.
    - destruct (last_of b m j Db G) as (g & Hg & Bg & Last); [apply Early; auto; lia|].
      pose proof (Inner g ltac:(lia) Bg) as In. exists g. split; [cbn; lia|].
      split; [assumption|]. split; [|exact I]. apply Gap. split; [assumption|]. exists j.
      split; [cbn; lia|]. split; [clear - In Late; unfold width; brackets|].
      split; [assumption|]. cbn. intros. apply Last. lia.
    - pose proof (proj1 (proj1 (Gap m) G)). exists m. split; [assumption|].
      split; [apply Inner; auto; split; [|apply Early; auto]; lia|].
      split; [assumption|]. apply IH; [lia|assumption].
  Qed.

  Lemma gaps_take_time k : forall m, gap m -> contains (up_to (toggle l)) (time w m - time w i) ->
    inner k m -> (times k (value u - value l) + (time w m - time w i) <= value l)%Q.
  Proof.
    induction k as [|k IH]; intros m G In.
    - intros _. rewrite times_0. brackets.
    - intros (n & Hn & In' & G' & Rest). specialize (IH n G' In' Rest). rewrite times_S.
      apply Gap in G as (_ & j & Hj & Far & _ & Quiet). apply Gap in G' as [Bn _]. cbn in Hn, Hj.
      destruct (le_lt_dec j n); [|destruct (Quiet n); cbn; auto; lia].
      ordered Hw j n. unfold width in Far. brackets.
  Qed.

  Lemma number_of_gaps n : (value l < times n (value u - value l))%Q ->
    (forall k, inner k i \/ ~ inner k i) -> exists k, k <= n /\ inner k i /\ ~ inner (S k) i.
  Proof.
    intros Hn D. assert (Over : ~ inner (S n) i).
    { intros (m & _ & In & G & Rest). pose proof (gaps_take_time n m G In Rest). brackets. }
    clear Hn. induction n as [|n IH]; [exists 0; now repeat split|].
    destruct (D (S n)); [exists (S n); auto|]. destruct IH as (k & ? & ?); [assumption|].
    exists k. auto.
  Qed.

  Lemma drop_upper_bound :
    strict_until w Future (from_to l u) a b i -> strict_until w Future (from_on l) a b i.
  Proof. intros (j & ? & [] & ?). exists j. now split; [|split; [split|]]. Qed.
End Counting.
