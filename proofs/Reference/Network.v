(** * The reference's automaton for a formula

    Definitions only, after [reference/src/nnf.rs] and [reference/src/network.rs]. The normal form is
    a graph. Here it is a term in which equal subterms are one node, and a _tag_ keeps apart the
    modalities that Rust does not share. Each temporal node knows at how many positions it can be
    needed, which decides whether a tester for a single trigger will do. *)

From Mitppl Require Export Reference.Meaning Frame.Product.

(** Needed nowhere, at the first position only, at one position, or at any number. *)
Inductive asked := Never | First | Once | Often.

Definition rank (a : asked) : nat := match a with Never => 0 | First => 1 | Once => 2 | Often => 3 end.
Definition more (a b : asked) : asked := if rank a <? rank b then b else a.

Record heading_of_node := { operation : modal; how : asked; tag : list nat }.

Inductive node :=
| Constant (b : bool)
| Proposition (p : nat) (holds : bool)
| Junction (all : bool) (parts : list node)
| Temporal (h : heading_of_node) (args : list node).

(** How often a modality that is asked [a] asks its argument [m]. *)
Definition passed_on (k : family) (e : bool) (m : nat) (a : asked) : asked :=
  match a with Never | Often => a | _ => if at_one_event k e m then Once else Often end.

Definition strict_node k e (m : modality) (args : list node) (a : asked) (place : list nat) : node :=
  match args with
  | [] => Constant e
  | _ =>
      let o := {| kind := k; existential := e; heading := towards m; span := within m |} in
      Temporal {| operation := o; how := a; tag := match a with Once => place | _ => [] end |} args
  end.

Definition with_now (e : bool) (m : modality) (now later : node) : node :=
  if containsb (within m) 0 then Junction (negb e) [now; later] else later.

(** The tags of the one or two modalities are [path ++ [c]] and [path ++ [S c]]. *)
Definition temporal_node k e (m : modality) args (a : asked) (path : list nat) (c : nat) : node :=
  let later := strict_node k e m args a (path ++ [c]) in
  match args with
  | [] => later
  | first :: rest =>
      if strict m then later else
      match k with
      | Binary => with_now e m (nth 1 args (Constant false)) (Junction e [first; later])
      | Unary => with_now e m first later
      | Neighbouring => with_now e m first (Constant (negb e))
      | Counting _ =>
          let shorter := strict_node (Counting (length rest)) e m rest a (path ++ [S c]) in
          with_now e m (Junction e [first; shorter]) later
      end
  end.

Section Numbered.
  Context {A B : Type} (f : nat -> A -> B).
  Fixpoint map_from (m : nat) (l : list A) : list B :=
    match l with [] => [] | a :: l => f m a :: map_from (S m) l end.
End Numbered.

(** The node for [f] if [side], and otherwise for its negation. [a] says how often each side is
    asked, and [path] leads to [f] from the root. *)
Fixpoint node_of (side : bool) (a : bool -> asked) (path : list nat) (f : formula) : node :=
  let part s a m g := node_of s a (path ++ [m]) g in
  let argument k e m g := part side (fun s => passed_on k (eqb e s) m (a s)) m g in
  let temporal k e m args :=
    temporal_node k (eqb e side) m args (a side) path (length args + if side then 0 else 2) in
  match f with
  | Const b => Constant (eqb b side)
  | Atom p => Proposition p side
  | Not f => node_of (negb side) (fun s => a (negb s)) path f
  | And all => Junction side (map_from (part side a) 0 all)
  | Or any => Junction (negb side) (map_from (part side a) 0 any)
  | Implies f g => Junction (negb side) [part (negb side) (fun s => a (negb s)) 0 f; part side a 1 g]
  | Iff f g =>
      let a (_ : bool) := more (a true) (a false) in
      Junction false [Junction true [part true a 0 f; part side a 1 g];
                      Junction true [part false a 0 f; part (negb side) a 1 g]]
  | Eventually m f => temporal Unary true m [argument Unary true 0 f]
  | Always m f => temporal Unary false m [argument Unary false 0 f]
  | Next m f => temporal Neighbouring true m [argument Neighbouring true 0 f]
  | Until m f g => temporal Binary true m [argument Binary true 0 f; argument Binary true 1 g]
  | Release m f g => temporal Binary false m [argument Binary false 0 f; argument Binary false 1 g]
  | Pnueli m fs => let k := Counting (length fs) in temporal k true m (map_from (argument k true) 0 fs)
  | DualPnueli m fs =>
      let k := Counting (length fs) in temporal k false m (map_from (argument k false) 0 fs)
  end.

Definition graph (f : formula) : node := node_of true (fun s => if s then First else Never) [] f.

(** A temporal node. *)
Definition site : Type := heading_of_node * list node.

Fixpoint sites (g : node) : list site :=
  match g with
  | Constant _ | Proposition _ _ => []
  | Junction _ parts => flat_map sites parts
  | Temporal h args => (h, args) :: flat_map sites args
  end.

Definition heading_eq_dec (a b : heading_of_node) : {a = b} + {a <> b}.
Proof. repeat decide equality. Defined.

Fixpoint node_eq_dec (a b : node) : {a = b} + {a <> b}.
Proof.
  decide equality; auto using bool_dec, Nat.eq_dec, heading_eq_dec, (list_eq_dec node_eq_dec).
Defined.

Definition site_eq_dec (a b : site) : {a = b} + {a <> b}.
Proof. decide equality; auto using heading_eq_dec, (list_eq_dec node_eq_dec). Defined.

(** Rust builds no tester with more components; it then tries one for a single trigger. *)
Definition max_components : nat := 31.

Definition takes_one_trigger (h : heading_of_node) : bool :=
  let (k, _, d, I) := operation h in
  (rank (how h) <? rank Often) &&
  match k, d with
  | Counting _, _ => true
  | Neighbouring, _ => false
  | _, Past => is_general I
  | _, Future => is_general I && (is_point I || (max_components <? component_count I))
  end.

(** Every modality of the formula has a tester. Rust refuses any other formula. *)
Definition translatable (f : formula) : bool :=
  forallb (fun '(h, _) => has_tester (takes_one_trigger h) (operation h)) (sites (graph f)).

(** The hidden variables are the signals of each site. *)
Definition variable : Type := nat + site * signal.

(** The node, with each outermost modality replaced by its trigger. *)
Fixpoint outline (g : node) : label variable :=
  match g with
  | Constant b => if b then Top else Bottom
  | Proposition p b => if b then Var (inl p) else !Var (inl p)
  | Junction all parts => (if all then all_of else any_of) (map outline parts)
  | Temporal h args => Var (inr (h, args, Trigger))
  end.

Definition argument_of (s : site) (m : nat) : node := nth m (snd s) (Constant false).

Definition wires (s : site) (v : signal) : label variable :=
  match v with Argument m => outline (argument_of s m) | _ => Var (inr (s, v)) end.

Definition tester_at (s : site) : list (automaton variable nat) :=
  map (plug (wires s)) (reference_tester (takes_one_trigger (fst s)) (operation (fst s))).

(** The first argument holds at the first event, and the second at all the others. *)
Definition root_table : table :=
  {| starts := [0]; ends := [1]; rows := [Row 0 (arg 0) [] [] 1; Row 1 (arg 1) [] [] 1] |}.

Definition root_figure : automaton signal nat := figure (from_on zero_closed) root_table.

(** After the first event, no trigger is raised that only the first event can need. *)
Definition root_wires (g : node) (v : signal) : label variable :=
  match v with
  | Argument 0 => outline g
  | _ => all_of (map (fun s => match how (fst s) with First => !Var (inr (s, Trigger)) | _ => Top end)
                     (sites g))
  end.

Definition reference_automaton (f : formula) : automaton variable (list nat) :=
  product_all (plug (root_wires (graph f)) root_figure ::
               flat_map tester_at (nodup site_eq_dec (sites (graph f)))).
