(** * The formulas that use only some intervals

    A build says which intervals it has testers for, shape by shape. *)

From Mitppl Require Export Frame.NormalForm.

Section Supported.
  Variable allowed : shape -> interval -> Prop.

  (** The outermost operator has an allowed interval. *)
  Definition head_allowed (f : formula) : Prop :=
    match f with
    | Eventually m _ | Always m _ | Until m _ _ | Release m _ _ => allowed UntilShape (within m)
    | Next m _ => allowed NextShape (within m)
    | Pnueli m _ | DualPnueli m _ => allowed PnueliShape (within m)
    | _ => True
    end.

  Inductive uses_only : formula -> Prop :=
    UsesOnly f : head_allowed f -> Forall uses_only (arguments f) -> uses_only f.
End Supported.
