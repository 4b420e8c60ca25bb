(** * Composition: right testers give a right automaton

    A tester reads the arguments of its operator ([inl k] is the argument [k]) and variables of its
    own ([inr k]), from which its trigger is made. It is _right_ if it lets the trigger hold on any
    set of positions at which the operator holds, and on no other set.

    The automaton of a formula is the product of one tester for each temporal subformula, with one
    automaton that checks the first event. Each tester reads, for an argument, that argument's
    _skeleton_: the argument with triggers in the place of its outermost temporal subformulas. *)

From Mitppl Require Export Frame.NormalForm Frame.Product.

Definition port : Type := nat + nat.

Record tester (L : Type) := { trigger : label nat; parts : list (automaton port L) }.
Arguments trigger {L}. Arguments parts {L}.

(** Every part of the tester accepts [w] with the values [own] for its variables. *)
Definition passes {L} (T : tester L) (w : word nat) (own : nat -> nat -> bool) : Prop :=
  Forall (fun A => accepts A (extend w own)) (parts T).

Record tests {L} (T : tester L) (w : word nat) (P : nat -> Prop) : Prop := {
  sound : forall own, passes T w own ->
    forall i, i < size w -> reads (own i) (trigger T) = true -> P i;
  complete : forall asked, (forall i, i < size w -> asked i = true -> P i) ->
    exists own, passes T w own /\ forall i, i < size w -> reads (own i) (trigger T) = asked i }.

(** The positions at which the variable [k] holds. *)
Definition track (w : word nat) (k : nat) : nat -> Prop := fun i => letter w i k = true.

Definition right_for {L} (T : tester L) (o : operator) (arity : nat) : Prop :=
  forall w, timed w -> tests T w (means w o (map (track w) (seq 0 arity))).

(** Accepts the words whose first letter satisfies [l]. *)
Definition start {V} (l : label V) : automaton V bool :=
  {| initial := [false]; edges := [Edge false l [] [] true; Edge true Top [] [] true];
     final := [true] |}.

Lemma start_iff {V} (l : label V) w :
  0 < size w -> accepts (start l) w <-> reads (letter w 0) l = true.
Proof.
  intros Hw. split.
  - intros (run & [Hi|[]] & _ & Hs & _).
    destruct (Hs 0 Hw) as (e & [<-|[<-|[]]] & S & _ & R & _); [assumption|cbn in S; congruence].
  - intros H. exists (fun i => (negb (i =? 0), fun _ => time w 0)). repeat split; cbn; auto.
    + intros [|i] _; eexists; (split; [(left + (right; left)); reflexivity|]; solve [cbn; auto 6])
        || (split; [right; left; reflexivity|cbn; auto 6]).
    + destruct (size w); [lia|auto].
Qed.

Lemma Forall2_seq {A B C} (R : B -> C -> Prop) (f : nat -> B) (g : A -> C) l :
  (forall k a, nth_error l k = Some a -> R (f k) (g a)) ->
  Forall2 R (map f (seq 0 (length l))) (map g l).
Proof.
  revert f. induction l as [|a l IH]; intros f H; cbn; constructor; [now apply H|].
  rewrite <- seq_shift, map_map. apply IH. intros k. apply (H (S k)).
Qed.

Lemma Forall2_flip {A B} (R : A -> B -> Prop) l m : Forall2 (fun b a => R a b) m l -> Forall2 R l m.
Proof. induction 1; auto. Qed.

Lemma choice_on_list {A B} (dec : forall a b : A, {a = b} + {a <> b}) (P : A -> B -> Prop) l (b0 : B) :
  (forall a, In a l -> exists b, P a b) -> exists f, forall a, In a l -> P a (f a).
Proof.
  induction l as [|a l IH]; intros H; [now exists (fun _ => b0)|].
  destruct IH as [f F]; [intuition|]. destruct (H a) as [b Hb]; [now left|].
  exists (fun x => if dec a x then b else f x). intros x []; destruct (dec a x); subst; now auto.
Qed.

Section Composition.
  Context {L : Type} (build : operator -> nat -> tester L).

  (** A hidden variable is a temporal subformula and the number of one of its tester's variables. *)
  Definition hidden : Type := operator * list nnf * nat.

  Fixpoint skeleton (f : nnf) : label (nat + hidden) :=
    match f with
    | Truth b => if b then Top else Bottom
    | Literal s p => if s then Var (inl p) else Neg (Var (inl p))
    | Both a b => Conj (skeleton a) (skeleton b)
    | Either a b => Disj (skeleton a) (skeleton b)
    | Modal o args => substitute (fun k => Var (inr (o, args, k))) (trigger (build o (length args)))
    end.

  Definition wiring (m : operator * list nnf) (p : port) : label (nat + hidden) :=
    match p with
    | inl k => skeleton (nth k (snd m) (Truth false))
    | inr k => Var (inr (m, k))
    end.

  Definition tester_of (m : operator * list nnf) : tester L := build (fst m) (length (snd m)).

  Definition network (f : nnf) : list (automaton (nat + hidden) L) :=
    flat_map (fun m => map (plug (wiring m)) (parts (tester_of m))) (nodup modal_eq_dec (modals f)).

  Definition compose (f : nnf) : automaton (nat + hidden) (bool * list L) :=
    product (start (skeleton f)) (product_all (network f)).

  Section OnAWord.
    Variable w : word nat.
    Hypothesis Hw : timed w.

    Let value h f i := reads (letter (extend w h) i) (skeleton f).
    Let right m := right_for (tester_of m) (fst m) (length (snd m)).

    (** The word of the arguments [args], if [truth] gives their values. *)
    Let argument_word (truth : nnf -> nat -> bool) args :=
      relabel w (fun i k => truth (nth k args (Truth false)) i).

    Lemma value_modal h o args i :
      value h (Modal o args) i = reads (fun k => h i (o, args, k)) (trigger (tester_of (o, args))).
    Proof. now apply reads_substitute. Qed.

    Lemma wired_iff h m truth :
      (forall k i, i < size w ->
         truth (nth k (snd m) (Truth false)) i = value h (nth k (snd m) (Truth false)) i) ->
      Forall (fun A => accepts A (extend w h)) (map (plug (wiring m)) (parts (tester_of m))) <->
      passes (tester_of m) (argument_word truth (snd m)) (fun i k => h i (m, k)).
    Proof.
      intros H. rewrite Forall_map.
      split; apply Forall_impl; intros A;
        apply (accepts_plug (wiring m) A (extend w h)
                 (letter (extend (argument_word truth (snd m)) (fun i k => h i (m, k)))));
        intros i [k|k] Hi; try reflexivity; now apply H.
    Qed.

    Lemma skeleton_sound h f :
      Forall (fun m => right m /\ passes (tester_of m) (argument_word (value h) (snd m))
                                         (fun i k => h i (m, k))) (modals f) ->
      subset w (on (value h f)) (nsat w f).
    Proof.
      induction f as [b|s p|a b A B|a b A B|o args IH] using nnf_induction;
        cbn [modals]; rewrite ?Forall_app; intros All i Hi; unfold on.
      - now destruct b.
      - destruct s; cbn; auto. apply negb_true_iff.
      - intros [Va Vb]%andb_true_iff. split; [apply A|apply B]; tauto.
      - intros [Va|Vb]%orb_true_iff; [left; apply A|right; apply B]; tauto.
      - apply Forall_cons_iff in All as [[R P] All]. rewrite value_modal. intros T.
        apply (sound _ _ _ (R (argument_word (value h) args) Hw) _ P i Hi) in T. revert T.
        apply (means_mono w), Forall2_seq. intros k a E. unfold track. cbn.
        rewrite (nth_error_nth _ _ _ E). apply nth_error_In in E.
        rewrite Forall_flat_map in All. rewrite Forall_forall in IH, All. now apply IH, All.
    Qed.

    (** If each trigger holds exactly where its subformula does, so does each skeleton. *)
    Lemma skeleton_exact h f :
      Forall (fun m => forall i, i < size w ->
                value h (Modal (fst m) (snd m)) i = neval w (Modal (fst m) (snd m)) i) (modals f) ->
      forall i, i < size w -> value h f i = neval w f i.
    Proof.
      induction f as [b|s p|a A b B|a A b B|o args]; cbn [modals]; rewrite ?Forall_app;
        intros All i Hi.
      - now destruct b.
      - destruct s; cbn; now destruct (letter w i p).
      - cbn [neval]. now rewrite <- A, <- B by tauto.
      - cbn [neval]. now rewrite <- A, <- B by tauto.
      - now apply (Forall_inv All).
    Qed.

    Lemma modals_of_argument f : forall m k, In m (modals f) ->
      incl (modals (nth k (snd m) (Truth false))) (modals f).
    Proof.
      induction f as [| |a b A B|a b A B|o args IH] using nnf_induction; cbn; intros m k;
        try tauto; try (intros []%in_app_iff; eauto using incl_appl, incl_appr).
      intros H x Hx. right. apply in_flat_map. destruct H as [<-|(a & Ha & Hm)%in_flat_map].
      - cbn in Hx. destruct (nth_in_or_default k args (Truth false)) as [|E]; [eauto|].
        now rewrite E in Hx.
      - rewrite Forall_forall in IH. exists a. split; [|apply (IH a Ha m k)]; assumption.
    Qed.

    Lemma compose_unfolded f h : accepts (compose f) (extend w h) <->
      value h f 0 = true /\
      forall m, In m (modals f) ->
        Forall (fun A => accepts A (extend w h)) (map (plug (wiring m)) (parts (tester_of m))).
    Proof.
      unfold compose, network. rewrite product_iff, product_all_iff, start_iff by apply Hw.
      rewrite Forall_flat_map, Forall_forall. now setoid_rewrite nodup_In.
    Qed.

    Theorem compose_iff f :
      (forall o args, In (o, args) (modals f) -> right_for (build o (length args)) o (length args)) ->
      accepts_hiding (compose f) w <-> nsat w f 0.
    Proof.
      intros R. assert (Right : forall m, In m (modals f) -> right m) by (intros []; apply R).
      split.
      - intros [h [First All]%compose_unfolded]. apply (skeleton_sound h); [|apply Hw|assumption].
        apply Forall_forall. intros m Hm. split; [auto|]. apply wired_iff; auto.
      - intros Holds.
        destruct (choice_on_list modal_eq_dec (fun m own =>
          passes (tester_of m) (argument_word (neval w) (snd m)) own /\
          forall i, i < size w ->
            reads (own i) (trigger (tester_of m)) = neval w (Modal (fst m) (snd m)) i)
          (modals f) (fun _ _ => false)) as [own Own].
        { intros m Hm. apply (complete _ _ _ (Right m Hm (argument_word (neval w) (snd m)) Hw)).
          intros i _ E%neval_iff. revert E. apply (means_mono w), Forall2_flip, Forall2_seq.
          intros k a E j _. unfold track. cbn. rewrite (nth_error_nth _ _ _ E). apply neval_iff. }
        set (h i (v : hidden) := own (fst v) i (snd v)).
        assert (Exact : forall g, incl (modals g) (modals f) ->
                          forall i, i < size w -> value h g i = neval w g i).
        { intros g Hg. apply skeleton_exact, Forall_forall. intros [o args] Hm i Hi.
          rewrite value_modal. now apply (Own (o, args) (Hg _ Hm)). }
        exists h. apply compose_unfolded. split.
        + rewrite Exact; [now apply neval_iff|apply incl_refl|apply Hw].
        + intros m Hm. apply (wired_iff h m (neval w)); [|now apply Own].
          intros k i Hi. symmetry. apply Exact; [now apply modals_of_argument|assumption].
    Qed.
  End OnAWord.
End Composition.
