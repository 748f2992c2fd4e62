(** * Lower bounds for independent thresholds, from cuts (SPEC.md, section 13) *)

From Coq Require Import QArith Qreals.
From Truthbound Require Export Sanity IndependentSanity Integers.
Close Scope Q_scope.

(** [cuts_x] says that the range at x is cut, and not that at y. [from_below] says that its lower end moves. *)
Record cut := Cut { x_index : bigZ; y_index : bigZ; cuts_x : bool; from_below : bool; new_end : fraction }.
Record cuts := Cuts { cut_grid : list fraction; cut_list : list cut }.

(** The numbers are few and short, so the standard library's rationals will do. *)
Definition rational (x : fraction) : Q := BigZ.to_Z (num x) # Z.to_pos (BigZ.to_Z (den x)).
Definition place (index : bigZ) := Z.to_nat (BigZ.to_Z index).

Lemma Qle_bool_R a b : Qle_bool a b = true <-> Q2R a <= Q2R b.
Proof. rewrite Qle_bool_iff. split; [apply Qle_Rle | apply Rle_Qle]. Qed.

Lemma Q2R_one : Q2R 1 = 1.
Proof. unfold Q2R. cbn. lra. Qed.

Lemma Q2R_zero : Q2R 0 = 0.
Proof. unfold Q2R. cbn. lra. Qed.

(** phi(x, y), when machine 2 gets the two tasks with the probabilities p and q. *)
Definition cost x y p q := independent_phi x y (1 - p) (1 - q).

Definition rational_cost (x y p q : Q) : Q :=
  ((1 - p) * ((1 - q) * (1 + y) + q) + p * ((1 - q) * (if Qle_bool (/ x) y then y else / x) + q * (1 + / x)))%Q.

Lemma rational_cost_spec x y p q : 0 < Q2R x -> Q2R (rational_cost x y p q) = cost (Q2R x) (Q2R y) (Q2R p) (Q2R q).
Proof.
  intros Hx. assert (Hinverse : Q2R (/ x) = / Q2R x) by (apply Q2R_inv; intros H%Qeq_eqR; rewrite Q2R_zero in H; lra).
  assert (Hmax : Q2R (if Qle_bool (/ x) y then y else / x) = Rmax (/ Q2R x) (Q2R y)).
  { generalize (Qle_bool_R (/ x) y). destruct Qle_bool; rewrite Hinverse; split_max; intuition (easy || lra). }
  unfold rational_cost, cost, independent_phi, phi.
  repeat rewrite ?Q2R_plus, ?Q2R_mult, ?Q2R_minus. rewrite Hmax, Hinverse, Q2R_one. ring.
Qed.

Definition in_range (range : Q * Q) (p : R) := Q2R (fst range) <= p <= Q2R (snd range).

Definition corners_cost (bound x y : Q) (ps qs : Q * Q) :=
  forallb (fun p => forallb (fun q => Qle_bool bound (rational_cost x y p q)) [fst qs; snd qs]) [fst ps; snd ps].

(** phi is affine in each probability, so on a rectangle it is least at a corner. *)
Lemma corners_suffice bound x y ps qs p q : 0 < Q2R x -> corners_cost bound x y ps qs = true ->
  in_range ps p -> in_range qs q -> Q2R bound <= cost (Q2R x) (Q2R y) p q.
Proof.
  intros Hx Hcorners Hp Hq. unfold corners_cost in Hcorners. cbn [forallb] in Hcorners.
  rewrite !andb_true_r, !andb_true_iff, !Qle_bool_R, !rational_cost_spec in Hcorners by auto.
  assert (Haffine : forall (f : R -> R) low high t, (forall s, f s = f 0 + s * (f 1 - f 0)) -> low <= t <= high ->
    Q2R bound <= f low -> Q2R bound <= f high -> Q2R bound <= f t).
  { intros f low high t Hf. rewrite (Hf low), (Hf high), (Hf t). destruct (Rle_dec (f 0) (f 1)); nra. }
  eapply (Haffine (fun p => cost _ _ p q)); [intros; unfold cost, independent_phi, phi; ring | exact Hp |..];
    (eapply (Haffine (cost _ _ _)); [intros; unfold cost, independent_phi, phi; ring | exact Hq | tauto..]).
Qed.

Section Cuts.
  Variables (grid : nat -> Q) (bound : Q).

  (** Whether the cuts are valid, up to one that takes a whole range. *)
  Fixpoint leave_nothing (ranges : nat -> Q * Q) (remaining : list cut) :=
    match remaining with
    | [] => false
    | Cut x y on_x below value :: rest =>
      let (x, y) := (place x, place y) in let value := rational value in
      let own := if on_x then x else y in let (low, high) := ranges own in
      let cut_off := if below then (low, value) else (value, high) in
      corners_cost bound (grid x) (grid y) (if on_x then cut_off else ranges x) (if on_x then ranges y else cut_off) &&&
      if (if below then Qle_bool high value else Qle_bool value low) then true
      else leave_nothing (update ranges own (if below then (value, high) else (low, value))) rest
    end.

  (** F j i is the probability that machine 2 gets a task at grid point i, in place j of two. *)
  Variable F : bool -> nat -> R.
  Hypothesis Hgrid : forall i, 0 < Q2R (grid i).
  Hypothesis Hcheap : forall j x y, cost (Q2R (grid x)) (Q2R (grid y)) (F j x) (F (negb j) y) < Q2R bound.

  (** In both places, F lies in every range and in no part that is cut off. So something is always left. *)
  Lemma something_is_left remaining : forall ranges, (forall j i, in_range (ranges i) (F j i)) ->
    leave_nothing ranges remaining = false.
  Proof.
    induction remaining as [|[x y on_x below value] rest IH]; intros ranges Hranges; [easy|]. cbn [leave_nothing].
    set (own := if on_x then place x else place y). pose proof (fun j => Hranges j own) as Hown.
    destruct (ranges own) as [low high]. set (cut_off := if below then (low, _) else _).
    destruct corners_cost eqn:Hcorners; [|easy].
    assert (Hspared : forall j, ~ in_range cut_off (F j own)).
    { intros j Hin. unfold own in Hin. destruct on_x.
      - apply (Rlt_not_le _ _ (Hcheap j (place x) (place y))). eapply corners_suffice; eauto.
      - apply (Rlt_not_le _ _ (Hcheap (negb j) (place x) (place y))). rewrite negb_involutive.
        eapply corners_suffice; eauto. }
    unfold cut_off, in_range in Hspared, Hown. destruct (if below then Qle_bool _ _ else _) eqn:Hwhole.
    - exfalso. generalize (Hspared true) (Hown true). destruct below; apply Qle_bool_R in Hwhole; cbn [fst snd]; lra.
    - apply IH. intros j i. unfold update. compare_nats; auto. subst i.
      generalize (Hspared j) (Hown j). unfold in_range. destruct below; cbn [fst snd]; lra.
  Qed.
End Cuts.

(** An index past the grid, or a point that is not positive, stands for the point 1. *)
Definition grid_point (proof : cuts) i : Q :=
  let x := rational (nth i (cut_grid proof) (Fraction 1 1)) in if Qle_bool x 0 then 1%Q else x.

Definition check_cuts (t : tasks) (proof : cuts) (p q : Z) :=
  at_least 2 t &&& (0 <? q)%Z &&& leave_nothing (grid_point proof) (p # Z.to_pos q) (fun _ => (0, 1)%Q) (cut_list proof).

(** Cuts that pass prove the claim. Two places are enough, so it holds for every number of tasks. *)
Theorem cuts_sound proof t p q : check_cuts t proof p q = true -> lower_bound_independent t (IZR p / IZR q).
Proof.
  intros [[Ht Hq%Z.ltb_lt]%both Hcuts]%both. apply (lower_bound_more_tasks_independent 2); auto.
  intros e He. exists 2%nat. split; [easy|]. intros c r Hc Hpairs%ratio_gives_pairs; auto.
  apply Rnot_lt_le. intros Hless. assert (Hgrid : forall i, 0 < Q2R (grid_point proof i)).
  { intros i. unfold grid_point. set (x := rational _). generalize (Qle_bool_R x 0). rewrite Q2R_zero.
    destruct Qle_bool; [rewrite Q2R_one; lra|]. intros H. apply Rnot_le_lt. now intros ?%H. }
  set (F := fun (j : bool) i => 1 - c (if j then 1 else 0)%nat (Q2R (grid_point proof i))).
  rewrite (something_is_left _ _ F) in Hcuts; [easy | easy |..].
  - intros j x y. unfold cost, F. assert (Htwice : forall a, 1 - (1 - a) = a) by (intros; lra). rewrite !Htwice.
    eapply Rle_lt_trans; [apply Hpairs; auto; destruct j; repeat split; cbn; lia|].
    unfold Q2R. cbn [Qnum Qden]. rewrite Z2Pos.id by auto. lra.
  - intros j i. unfold in_range, F. cbn [fst snd]. rewrite Q2R_zero, Q2R_one.
    generalize (falling_range 2 c (if j then 1 else 0) _ Hc ltac:(destruct j; lia) (Hgrid i)). lra.
Qed.
