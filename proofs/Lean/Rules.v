(** * The simplifier's rules keep the truth at every position

    These are the rules of [src/simplify/rules.rs], as relations on the core. The theorems hold for
    any order of applying them, and for any limit on the effort. *)

From Mitppl Require Export Lean.Lowering.

Definition falsity : formula := Not (Const true).

(** [is_within]. *)
Definition is_within (inner outer : interval) : Prop :=
  (lower inner = lower outer \/ above (lower outer) (value (lower inner))) /\
  (upper inner = upper outer \/ match upper inner, upper outer with
                                | Some u, Some v => below v (value u)
                                | _, None => True
                                | None, Some _ => False
                                end).

Definition strictly_in (d : direction) (I : interval) : modality := {| towards := d; within :=
  I; strict := true |}.

(** [Terms::implies]. *)
Inductive implies : formula -> formula -> Prop :=
| Itself x : implies x x
| FromFalse y : implies falsity y
| ToTrue x : implies x (Const true)
| FromNotNot x y : implies x y -> implies (Not (Not x)) y
| ToNotNot x y : implies x y -> implies x (Not (Not y))
| ToAll x ys : (forall y, In y ys -> implies x y) -> implies x (And ys)
| FromNotAll xs y : (forall x, In x xs -> implies (Not x) y) -> implies (Not (And xs)) y
| FromAll xs x y : In x xs -> implies x y -> implies (And xs) y
| ToNotAll x ys y : In y ys -> implies x (Not y) -> implies x (Not (And ys))
| Contrapositive x y : implies y x -> implies (Not x) (Not y)
| WeakerUntil d I J a b a' b' : is_within I J -> implies a a' -> implies b b' ->
    implies (Until (strictly_in d I) a b) (Until (strictly_in d J) a' b')
| WeakerPnueli d I J xs ys : is_within I J -> length ys <= length xs ->
    (forall x y, In (x, y) (combine xs ys) -> implies x y) ->
    implies (Pnueli (strictly_in d I) xs) (Pnueli (strictly_in d J) ys).

Inductive simplifies : formula -> formula -> Prop :=
(* Any number of steps, anywhere in a formula. *)
| Unchanged f : simplifies f f
| Then f g h : simplifies f g -> simplifies g h -> simplifies f h
| InNot f g : simplifies f g -> simplifies (Not f) (Not g)
| InAnd f g rest : simplifies f g -> simplifies (And (f :: rest)) (And (g :: rest))
| InIff f g b : simplifies f g -> simplifies (Iff f b) (Iff g b)
| InUntil d I a b a' b' : simplifies a a' -> simplifies b b' ->
    simplifies (Until (strictly_in d I) a b) (Until (strictly_in d I) a' b')
| InPnueli d I before f g after : simplifies f g ->
    simplifies (Pnueli (strictly_in d I) (before ++ f :: after))
               (Pnueli (strictly_in d I) (before ++ g :: after))
(* Negation is a bit. *)
| NotNot f : simplifies (Not (Not f)) f
(* [Terms::and]. *)
| Reorder all all' : (forall f, In f all <-> In f all') -> simplifies (And all) (And all')
| Flatten inner rest : simplifies (And (And inner :: rest)) (And (inner ++ rest))
| DropTrue rest : simplifies (And (Const true :: rest)) (And rest)
| AndFalse rest : simplifies (And (falsity :: rest)) falsity
| Propagate known others rest : incl known rest ->
    simplifies (And (Not (And (known ++ others)) :: rest)) (And (Not (And others) :: rest))
| Conflict x y rest : implies x (Not y) -> simplifies (And (x :: y :: rest)) falsity
| Absorb x y rest : implies x y -> simplifies (And (x :: y :: rest)) (And (x :: rest))
| AndNone : simplifies (And []) (Const true)
| AndOne f : simplifies (And [f]) f
(* [Terms::iff]. *)
| Swap a b : simplifies (Iff a b) (Iff b a)
| IffNot a b : simplifies (Iff (Not a) b) (Not (Iff a b))
| IffSame a : simplifies (Iff a a) (Const true)
| IffTrue b : simplifies (Iff (Const true) b) b
(* [Terms::until] and [Terms::pnueli]. *)
| UntilFalse d I a : simplifies (Until (strictly_in d I) a falsity) falsity
| PnueliFalse d I args : In falsity args -> simplifies (Pnueli (strictly_in d I) args) falsity.

Lemma is_within_contains I J d : is_within I J -> contains I d -> contains J d.
Proof.
  intros [L U] [Lo Up]. split.
  - destruct L as [<-|L]; [easy|]. clear U Up. brackets.
  - destruct U as [<-|U]; [easy|]. clear L Lo. destruct (upper I), (upper J); try easy. brackets.
Qed.

Section Rules.
  Variable w : word nat.

  Lemma sat_false i : sat w falsity i <-> False.
  Proof. cbn. unfold non. tauto. Qed.

  Lemma sat_true i : sat w (Const true) i <-> True.
  Proof. easy. Qed.

  Lemma sat_iff a b i : sat w (Iff a b) i <-> (sat w a i <-> sat w b i).
  Proof. reflexivity. Qed.

  Theorem implies_sound x y : implies x y -> forall i, sat w x i -> sat w y i.
  Proof.
    induction 1 as [| | |x y _ IH|x y _ IH|x ys _ IH|xs y _ IH|xs x y Hx _ IH|x ys y Hy _ IH|x y _ IH
                    |d I J a b a' b' W _ A _ B|d I J xs ys W L _ IH]; intros i;
      rewrite ?sat_false, ?sat_not, ?sat_and, ?Forall_forall; try easy; auto.
    - pose proof (sat_either w x i). intuition.
    - intros N. destruct (sat_either w y i) as [|Y]; [easy|]. destruct N. intros x Hx.
      destruct (sat_either w x i); [easy|]. now destruct Y; apply (IH x).
    - intros X All. apply (IH i X), All, Hy.
    - intros (j & ? & ?%(is_within_contains I J) & ? & ?); [exists j; cbn in *; auto 6|easy].
    - cbn. generalize i at 2 4. revert xs L IH. induction ys as [|y ys Rest]; [easy|].
      intros [|x xs] L IH from; [easy|]. intros (j & ? & ?%(is_within_contains I J) & ? & R); [|easy].
      exists j. cbn in L, IH. apply Rest in R; [eauto 6|lia|eauto].
  Qed.

  Theorem simplifies_sound f g : simplifies f g -> forall i, sat w f i <-> sat w g i.
  Proof.
    induction 1 as [|f g h _ F _ G|f g _ F|f g rest _ F|f g b _ F|d I a b a' b' _ A _ B
                    |d I before f g after _ F|f|all all' Same| | | |known others rest Known
                    |x y rest Imp|x y rest Imp| | | |a b| | | |d I args Has]; intros i;
      repeat rewrite ?sat_false, ?sat_true, ?sat_not, ?sat_iff, ?sat_and, ?Forall_cons_iff,
        ?Forall_app;
      rewrite ?F, ?G; try tauto; try solve [intuition].
    - apply (base_maps w UntilShape d I (fun p => sat w (fst p)) (fun p => sat w (snd p)) [(a, a');
        (b, b')]). auto.
    - cbn. generalize i at 2 4. induction before as [|x before IH]; intros from; cbn;
        [setoid_rewrite F|setoid_rewrite IH]; reflexivity.
    - pose proof (sat_either w f i). tauto.
    - rewrite !Forall_forall. now setoid_rewrite Same.
    - pose proof (incl_Forall Known (P := fun a => sat w a i)). tauto.
    - pose proof (implies_sound _ _ Imp i) as N. rewrite sat_not in N. tauto.
    - pose proof (implies_sound _ _ Imp i). tauto.
    - pose proof (sat_either w a i). pose proof (sat_either w b i). tauto.
    - split; [|easy]. now intros (j & _ & _ & ?%sat_false & _).
    - split; [|easy]. cbn. generalize i at 2. induction args as [|x args IH]; [easy|].
      intros from (j & _ & _ & X & R). destruct Has as [->|]; [now apply sat_false in X|eauto].
  Qed.
End Rules.
