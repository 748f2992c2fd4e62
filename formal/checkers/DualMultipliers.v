(** * Lower bounds from dual multipliers (SPEC.md, section 6) *)

From Truthbound Require Export CostMatrix.
From Truthbound Require Import CheapestBox.

(** Costs are divided by [shrink], and rounded down, to fit the search's machine words. *)
Record dual_multipliers := DualMultipliers { dual_instances : instances; shrink : bigZ }.

Definition check_dual_multipliers (n : nat) (bound : fraction) (proof : dual_multipliers) :=
  let data := dual_instances proof in
  let cells := S (length (grid data)) in
  (2 <=? n)%nat &&& (0 <? den bound)%bigZ &&& (0 <? shrink proof)%bigZ &&& valid_instances data &&&
  let D := cost_table data in
  let least_sum := (num bound * scale data * of_nat n * (of_nat n - 1))%bigZ in
  let unit := (den bound * shrink proof)%bigZ in
  let need := to_word (BigZ.max 0 ((least_sum + unit - 1) / unit)) in
  all cells (fun a => all cells (fun b => 0 <=? cost D a b)%bigZ) &&&
  (least_sum <=? unit * of_word (box_floor (fun a b => to_word (cost D a b / shrink proof)) cells n need))%bigZ.

(** BoxCost proves the claim. *)
Theorem dual_multipliers_sound proof n p q : check_dual_multipliers n (bound_of p q) proof = true ->
  lower_bound ScaleFree (Count n) (IZR p / IZR q).
Proof.
  rewrite <- frac_bound_of. generalize (bound_of p q). intros bound [Hshape [Hcosts Hfloor]%both]%both e He.
  read_tests. exists n. split; [easy|]. apply (box_cost_forces (dual_instances proof)); auto. intros cell Hcell.
  set (D := cost_table _) in *. set (C := fun a b => to_word (cost D a b / shrink proof)) in *.
  rewrite val_of_word in Hfloor. set (floor := word _) in Hfloor. pose proof (two_le_INR n ltac:(auto)).
  apply Rle_trans with (val (shrink proof) * pairs n (fun p => word (C (cell (fst p)) (cell (snd p))))).
  - rewrite pairs_sum. cbn [fst snd]. set (box := _ - sum n _).
    assert (2 * floor <= box).
    { apply box_floor_sound; auto with zarith arith. intros a b. unfold C, to_word, cost.
      now rewrite !BigZ.spec_div, !BigZ.spec_add, Z.add_comm. }
    unfold frac, Rdiv. rewrite <- !Rmult_assoc. apply div_le_div; [auto | nra|].
    assert (0 < val (den bound) * val (shrink proof)) by nra. nra.
  - pose proof (random_pairs n ltac:(auto)) as Hpairs. rewrite <- (expect_scale Hpairs).
    apply (expect_le Hpairs). intros [k l] _. cbn [fst snd].
    pose proof (all_true (all_true Hcosts _ (le_n_S _ _ (Hcell k))) _ (le_n_S _ _ (Hcell l))) as Hcost%leb_true.
    eapply Rle_trans; [apply Rmult_le_compat_l, word_quotient; auto; lra | right; field; lra].
Qed.
