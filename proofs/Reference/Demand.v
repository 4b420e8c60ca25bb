(** * A modality that is asked once needs one trigger

    If a formula holds, we choose where to raise the triggers. A _calm_ node, in which every modality
    is asked often, has them raised wherever they are true. For the other sites a _plan_ lists one
    position each. Plans for different arguments do not clash, since their tags differ. *)

From Mitppl Require Export Reference.Graph.

Fixpoint calm (g : node) : bool :=
  match g with
  | Constant _ | Proposition _ _ => true
  | Junction _ parts => forallb calm parts
  | Temporal h args => (rank (how h) =? rank Often) && forallb calm args
  end.

Lemma calm_argument args m : forallb calm args = true -> calm (nth m args (Constant false)) = true.
Proof.
  rewrite forallb_forall. now destruct (nth_in_or_default m args (Constant false)) as [| ->]; auto.
Qed.

Section Demand.
  Variable w : word nat.

  (** The outline of [g], if the hidden variables have these values. *)
  Definition outlined (hidden : nat -> site * signal -> bool) (g : node) (i : nat) : Prop :=
    reads (letter (extend w hidden) i) (outline g) = true.

  Lemma outlined_junction hidden all parts i : outlined hidden (Junction all parts) i <->
    if all then Forall (fun g => outlined hidden g i) parts
    else Exists (fun g => outlined hidden g i) parts.
  Proof.
    unfold outlined. destruct all; cbn [outline].
    - now rewrite reads_all_of, forallb_forall, <- Forall_forall, Forall_map.
    - now rewrite reads_any_of, existsb_exists, <- Exists_exists, Exists_map.
  Qed.

  Lemma outlined_leaf hidden g i : match g with Constant _ | Proposition _ _ => True | _ => False end ->
    outlined hidden g i <-> true_at w g i.
  Proof.
    destruct g as [[]|p []| |]; try easy. intros _. unfold outlined. cbn. unfold non.
    now rewrite negb_true_iff, not_true_iff_false.
  Qed.

  Definition plan : Type := list (site * nat).

  Definition obeys (L : plan) (hidden : nat -> site * signal -> bool) : Prop :=
    forall s i, i < size w ->
      In (s, i) L \/ calm (Temporal (fst s) (snd s)) = true /\ true_at w (Temporal (fst s) (snd s)) i ->
      hidden i (s, Trigger) = true.

  (** The plan makes the outline of [g] true at [i]. *)
  Definition secures (L : plan) (g : node) (i : nat) : Prop :=
    forall hidden, obeys L hidden -> outlined hidden g i.

  Lemma secures_more L L' g i : incl L L' -> secures L g i -> secures L' g i.
  Proof. intros Sub S hidden O. apply S. intros s j Hj []; apply O; auto. Qed.

  Lemma secures_calm L g i : i < size w -> calm g = true -> true_at w g i -> secures L g i.
  Proof.
    intros Hi C T hidden O. induction g as [| |all parts IH|h args _] using node_induction;
      [now apply outlined_leaf..| |apply (O (h, args)); auto].
    apply outlined_junction. apply true_at_junction in T. cbn in C. rewrite forallb_forall in C.
    destruct all; rewrite ?Forall_forall, ?Exists_exists in *; [auto|]. destruct T as (g & ? & ?).
    eauto.
  Qed.

  (** Each trigger of the plan is justified by the plan. *)
  Definition earned (L : plan) : Prop := forall s i, In (s, i) L ->
    says w (operation (fst s)) (fun m => secures L (argument_of s m)) i.

  (** One position for each site, and the tags continue [path] with a number in [C]. *)
  Definition placed (path : list nat) (C : nat -> Prop) (L : plan) : Prop :=
    (forall s i j, In (s, i) L -> In (s, j) L -> i = j) /\
    forall s i, In (s, i) L ->
      how (fst s) = First /\ i = 0 \/
      how (fst s) = Once /\ exists c rest, C c /\ tag (fst s) = path ++ c :: rest.

  Lemma earned_app L L' : earned L -> earned L' -> earned (L ++ L').
  Proof.
    intros A B s i [H%A|H%B]%in_app_iff; revert H; apply says_mono; intros m _ j _;
      apply secures_more; auto using incl_appl, incl_appr, incl_refl.
  Qed.

  Lemma placed_wider path (C D : nat -> Prop) L :
    placed path C L -> (forall c, C c -> D c) -> placed path D L.
  Proof.
    intros [One Tags] Sub. split; [assumption|]. intros s i [|(? & c & rest & ? & ?)]%Tags; eauto 7.
  Qed.

  Lemma placed_app path (C D : nat -> Prop) L L' : placed path C L -> placed path D L' ->
    (forall c, C c -> D c -> False) -> placed path (fun c => C c \/ D c) (L ++ L').
  Proof.
    intros [One Tags] [One' Tags'] Apart.
    assert (Across : forall s i j, In (s, i) L -> In (s, j) L' -> i = j).
    { intros s i j [[]|(? & c & ? & ? & T)]%Tags [[]|(? & d & ? & ? & T')]%Tags'; try congruence.
      rewrite T in T'. apply app_inv_head in T' as [= <- _]. now destruct (Apart c). }
    split.
    - intros s i j []%in_app_iff []%in_app_iff; eauto. symmetry. eauto.
    - intros s i [[|(? & c & rest & ? & ?)]%Tags|[|(? & c & rest & ? & ?)]%Tags']%in_app_iff; eauto 8.
  Qed.

  Definition plannable path C (g : node) (i : nat) : Prop :=
    exists L, placed path C L /\ earned L /\ secures L g i.

  (** The node can be asked that often. *)
  Definition fit (a : asked) path C (g : node) : Prop :=
    match a with
    | Never => True
    | Often => calm g = true
    | _ => forall i, i < size w -> (a = First -> i = 0) -> true_at w g i -> plannable path C g i
    end.

  Lemma fit_calm a path C g : calm g = true -> fit a path C g.
  Proof. destruct a; cbn; auto; exists []; repeat split; try easy; now apply secures_calm. Qed.

  Lemma fit_less a b path C g : fit b path C g -> rank a <= rank b -> fit a path C g.
  Proof.
    destruct b; [| | |intros; now apply fit_calm]; destruct a; cbn; auto; try lia.
  Qed.

  Lemma fit_wider a path (C D : nat -> Prop) g :
    fit a path C g -> (forall c, C c -> D c) -> fit a path D g.
  Proof.
    destruct a; auto; intros H Sub i Hi F T; destruct (H i Hi F T) as (L & ? & ?); exists L;
      eauto using placed_wider.
  Qed.

  Lemma fit_below a path m C g : fit a (path ++ [m]) C g -> fit a path (eq m) g.
  Proof.
    destruct a; auto; intros H i Hi F T; destruct (H i Hi F T) as (L & [? Tags] & ?); exists L;
      (split; [split|]; try assumption); intros s j [|(? & c & rest & _ & Tag)]%Tags; auto;
      rewrite <- app_assoc in Tag; eauto 7.
  Qed.

  Lemma fit_cons a path (C D U : nat -> Prop) all g parts :
    fit a path C g -> fit a path D (Junction all parts) ->
    (all = true -> forall c, C c -> D c -> False) ->
    (forall c, C c \/ D c -> U c) -> fit a path U (Junction all (g :: parts)).
  Proof.
    intros G Rest Apart Sub. apply (fit_wider _ _ (fun c => C c \/ D c)); [|assumption].
    assert (K : forall i, (true_at w g i -> plannable path C g i) ->
      (true_at w (Junction all parts) i -> plannable path D (Junction all parts) i) ->
      true_at w (Junction all (g :: parts)) i ->
      plannable path (fun c => C c \/ D c) (Junction all (g :: parts)) i).
    { intros i Pg Pr. rewrite true_at_junction in *. destruct all.
      - intros [(L & ? & ? & S)%Pg (L' & ? & ? & S')%Pr]%Forall_cons_iff. exists (L ++ L').
        split; [apply placed_app; eauto|]. split; [now apply earned_app|]. intros hidden O.
        apply outlined_junction, Forall_cons; [|apply (outlined_junction _ true)]; revert hidden O;
          eapply secures_more; try eassumption; auto using incl_appl, incl_appr, incl_refl.
      - intros [(L & ? & ? & S)%Pg|(L & ? & ? & S)%Pr]%Exists_cons; exists L;
          (split; [eapply placed_wider; eauto|]); (split; [assumption|]); intros hidden O%S;
          rewrite outlined_junction in *; auto. }
    destruct a; cbn [fit calm forallb] in *; auto. now rewrite G.
  Qed.

  Lemma fit_pair a path (C D : nat -> Prop) all f g : fit a path C f -> fit a path D g ->
    (all = true -> forall c, C c -> D c -> False) ->
      fit a path (fun c => C c \/ D c) (Junction all [f; g]).
  Proof.
    intros F G Apart. apply (fit_cons a path C D); eauto.
    apply (fit_cons a path D (fun _ => False)); [assumption|now apply fit_calm|tauto..].
  Qed.

  Lemma fit_junction a path all (f : nat -> formula -> node) l :
    Forall (fun g => forall m, fit a path (eq m) (f m g)) l ->
    forall m, fit a path (le m) (Junction all (map_from f m l)).
  Proof.
    induction 1; intros m; [now apply fit_calm|].
    apply (fit_cons a path (eq m) (le (S m))); auto; intros; lia.
  Qed.

  (** The arguments are numbered from [first] on. *)
  Definition fit_arguments a path k e first (args : list node) : Prop := forall j, j < length args ->
    fit (passed_on k e j a) path (eq (first + j)) (nth j args (Constant false)).

  Lemma gather path k e first args (at_ : nat -> nat) : fit_arguments Once path k e first args ->
    forall n, n <= length args -> exists L,
      placed path (fun c => exists j, j < n /\ at_one_event k e j = true /\ c = first + j) L /\
      earned L /\
      forall j i, j < n -> i < size w -> true_at w (nth j args (Constant false)) i ->
        (at_one_event k e j = true -> i = at_ j) -> secures L (nth j args (Constant false)) i.
  Proof.
    intros Args. induction n as [|n IH]; intros Hn; [now exists []|].
    destruct IH as (L & Pl & El & Sl); [lia|]. specialize (Args n Hn). cbn [passed_on] in Args.
    set (g := nth n args (Constant false)) in *.
    assert (exists L', placed path (fun c => at_one_event k e n = true /\ c = first + n) L' /\
      earned L' /\
      forall i, i < size w -> true_at w g i -> (at_one_event k e n = true -> i = at_ n) ->
        secures L' g i)
      as (L' & Pl' & El' & Sl').
    { destruct (at_one_event k e n);
        [|exists []; repeat split; try easy; intros; now apply secures_calm].
      destruct (le_lt_dec (size w) (at_ n)) as [|Inside], (sat_either w (formula_of g) (at_ n)) as [T|];
        try (exists []; do 2 (split; [easy|]); intros i ? ? Eq; rewrite (Eq eq_refl) in *;
             contradiction || lia).
      destruct (Args _ Inside ltac:(easy) T) as (L' & ? & ? & ?). exists L'.
      split; [eapply placed_wider; eauto|]. split; [assumption|]. now intros i _ _ Eq; rewrite Eq. }
    exists (L ++ L'). split; [|split; [now apply earned_app|]].
    - eapply placed_wider; [apply (placed_app _ _ _ _ _ Pl Pl'); intros c (j & ?) ?; lia|].
      intros c [(j & ? & ?)|]; [exists j|exists n]; auto.
    - intros j i Hj Hi T One. destruct (Nat.eq_dec j n) as [->|].
      + apply (secures_more L'); auto using incl_appr, incl_refl.
      + apply (secures_more L); [auto using incl_appl, incl_refl|apply Sl; auto; lia].
  Qed.

  Lemma fit_strict a path k e m first args c : length args = arity k -> first + length args <= c ->
    fit_arguments a path k e first args ->
    fit a path
        (fun d => d = c \/ exists j, j < length args /\ at_one_event k e j = true /\ d = first + j)
        (strict_node k e m args a (path ++ [c])).
  Proof.
    intros Len Hc Args. unfold strict_node. destruct args as [|g0 l0] eqn:Eq; [now apply fit_calm|].
    rewrite <- Eq in *. clear Eq. set (h := Build_heading_of_node _ _ _). set (C := fun d => _).
    assert (K : forall i, a = First /\ i = 0 \/ a = Once ->
      true_at w (Temporal h args) i -> i < size w -> plannable path C (Temporal h args) i).
    { intros i Rare T%(true_at_temporal w (h, args)) Hi.
      destruct (says_at_one_event w _ _ _ (fun _ j => sat_either w _ j) T) as [at_ Says].
      destruct (gather path k e first args at_) with (n := length args) as (L & Pl & El & Sl);
        [now destruct Rare as [[-> _]| ->]|trivial|].
      exists ([((h, args), i)] ++ L). split; [|split].
      - apply placed_app; [|exact Pl|intros d -> (j & ?); lia].
        split; [now intros s ? ? [[= _ <-]|[]] [[= _ <-]|[]]|]. intros s j [[= <- <-]|[]]. cbn.
        destruct Rare as [| ->]; eauto 6.
      - intros s j [[= <- <-]|Says'%El]; [revert Says|revert Says']; apply says_mono; intros n Hn z Hz;
          [intros []; apply (secures_more L); [auto using incl_appr, incl_refl|apply Sl; auto;
            now rewrite Len]
          |apply secures_more; auto using incl_appr, incl_refl].
      - intros hidden O. apply O; [assumption|]. now do 2 left. }
    destruct a; cbn [fit]; auto. apply forallb_forall.
    intros g (j & Hj & <-)%(In_nth _ _ (Constant false)).
    now apply Args.
  Qed.

  Lemma fit_argument a path k e j c g : fit (passed_on k e j a) path (eq c) g ->
    fit a path (fun d => at_one_event k e j = true /\ d = c) g.
  Proof.
    intros H. destruct a; [exact I| | |exact H]; cbn [passed_on] in H;
      (destruct (at_one_event k e j); [|now apply fit_calm]);
      (eapply fit_wider; [apply (fit_less _ _ _ _ _ H); cbn; lia|auto]).
  Qed.

  Lemma fit_with_now a path (C D : nat -> Prop) e m f g : fit a path C f -> fit a path D g ->
    (e = false -> forall c, C c -> D c -> False) -> fit a path (fun _ => True) (with_now e m f g).
  Proof.
    intros F G Apart. unfold with_now. destruct (containsb _ _); (eapply fit_wider; [|trivial]);
      [apply (fit_pair _ _ _ _ _ _ _ F G); intros ?%negb_true_iff; now apply Apart|exact G].
  Qed.

  Lemma fit_temporal a path k e m args c : length args = arity k -> length args <= c ->
    fit_arguments a path k e 0 args -> fit a path (fun _ => True) (temporal_node k e m args a path c).
  Proof.
    intros Len Hc Args. pose proof (fit_strict a path k e m 0 args c Len Hc Args) as Later.
    assert (Arg := fun j Hj => fit_argument _ _ _ _ _ _ _ (Args j Hj)). unfold temporal_node.
    destruct args as [|g rest]; [now apply fit_calm|].
    destruct (strict m); [now apply (fit_wider _ _ _ _ _ Later)|].
    pose proof (Arg 0 (Nat.lt_0_succ _)) as Head. cbn [nth] in Head. destruct k as [| | |k].
    - eapply fit_with_now;
        [apply (Arg 1); rewrite Len; auto|apply (fit_pair _ _ _ _ _ _ _ Head Later)|];
        now intros -> ? [].
    - eapply fit_with_now; [exact Head|exact Later|now intros -> ? []].
    - apply (fit_with_now _ _ _ (fun _ => False) _ _ _ _ Head); [now apply fit_calm|tauto].
    - cbn [length] in Hc. eapply fit_with_now; [eapply fit_pair; [exact Head| |]|exact Later|].
      + apply (fit_strict a path _ e m 1); [reflexivity|lia|]. intros j Hj. apply (Args (S j)). cbn.
        lia.
      + intros _ d [_ ->] [|(j & ?)]; lia.
      + cbn. intros -> d [[]|[|(? & _ & ? & _)]] [|(? & _ & ? & _)]; lia.
  Qed.

  Theorem node_of_fit f : forall side a path, fit (a side) path (fun _ => True) (node_of side a path f).
  Proof.
    induction f as [f IH] using formula_induction. intros side a path.
    assert (Part : Forall (fun g =>
      forall side a m, fit (a side) path (eq m) (node_of side a (path ++ [m]) g))
                          (arguments f)) by (revert IH; apply Forall_impl; eauto using fit_below).
    destruct (head f) as [[[k e] m]|] eqn:Head.
    { destruct (temporal_unfolded f k e m side a path Head) as [L ->].
      apply fit_temporal; [now rewrite map_from_length|lia|]. intros j. rewrite map_from_length.
      apply (map_from_nth _ (fun j =>
        fit (passed_on k (eqb e side) j (a side)) path (eq j)) _ _ _ Part) with (m := 0).
      intros n g H. apply (H side (fun s => passed_on k (eqb e s) n (a s))). }
    assert (Swap : forall g p C, fit ((fun s => a (negb s)) (negb side)) p C g -> fit (a side) p C g)
      by now destruct side.
    destruct f; try discriminate; cbn [arguments node_of] in *; try (now apply fit_calm).
    - apply Swap, (Forall_inv IH (negb side) (fun s => a (negb s))).
    - eapply fit_wider; [apply fit_junction; revert Part; apply Forall_impl; auto|trivial].
    - eapply fit_wider; [apply fit_junction; revert Part; apply Forall_impl; auto|trivial].
    - clear IH. split_arguments. eapply fit_wider; [|trivial].
      apply (fit_pair _ _ (eq 0) (eq 1)); [apply Swap, (H (negb side) (fun s => a (negb s)))|auto|lia].
    - clear IH. split_arguments. apply (fit_less _ (more (a true) (a false)));
        [|unfold more; destruct side, (Nat.ltb_spec (rank (a true)) (rank (a false))); lia].
      eapply fit_wider; [|trivial]. eapply fit_pair; [| |discriminate];
        (apply (fit_pair _ _ (eq 0) (eq 1)); [apply (H _ (fun _ => _))|apply (H0 _ (fun _ => _))|lia]).
  Qed.
End Demand.
