(** * The cell check (SPEC.md, section 8) *)

From Truthbound Require Export Knots.
From Truthbound Require Import Bernstein.

(** The point of a cell is a quotient of two lines in its coordinate. *)
Definition quotient knots c : line * line :=
  let a := knot_at knots c in let b := knot_at knots (S c) in
  (if ends_by_one knots c
   then (Line (num a * num b) (num a * num b), Line (den a * num b) (den b * num a))
   else (Line (num a * den b) (num b * den a), Line (den a * den b) (den a * den b)))%bigZ.

Lemma quotient_spec knots c s : valid_knots knots = true -> 0 <= s <= 1 ->
  let '(top, bottom) := quotient knots c in
  0 < on_line top s /\ 0 < on_line bottom s /\ point (knot knots) c s = on_line top s / on_line bottom s.
Proof.
  intros Hvalid Hs. destruct (knot_parts knots Hvalid c) as (? & ? & _), (knot_parts knots Hvalid (S c)) as (? & ? & _).
  assert (Hline : forall a b, 0 < a -> 0 < b -> 0 < (1 - s) * a + s * b) by (intros a b; destruct (Rle_dec a b); nra).
  unfold quotient, point, cell_point.
  destruct (ends_by_one_spec knots Hvalid c), Rle_dec; try easy; unfold on_line; cbn [at_0 at_1]; autorewrite with val;
    (split; [|split]); auto using Rmult_lt_0_compat; unfold knot, frac; field;
    repeat split; apply Rgt_not_eq; try lra; rewrite ?Rmult_assoc; try apply Hline; auto using Rmult_lt_0_compat.
Qed.

(** A function that is linear in each coordinate, by its values at the four corners. *)
Definition sheet := bool -> bool -> bigZ.
Definition edge (w : sheet) (far : bool) := Line (w far false) (w far true).
Definition on_sheet (w : sheet) s t := (1 - s) * on_line (edge w false) t + s * on_line (edge w true) t.

(** slack - u per_u - y per_y, cleared of the denominators of u = 1/x and y. *)
Definition branch_patch (x y : line * line) (slack per_u per_y : sheet) :=
  let with_x far := minus (product (snd y) (edge slack far)) (product (fst y) (edge per_y far)) in
  let without_x far := product (snd y) (edge per_u far) in
  difference (sweep (fst x) (with_x false) (with_x true)) (sweep (snd x) (without_x false) (without_x true)).

Definition subdivision_depth := 130%nat.

Lemma branch_sound knots i j slack per_u per_y s t : valid_knots knots = true -> 0 <= s <= 1 -> 0 <= t <= 1 ->
  subdivide subdivision_depth (branch_patch (quotient knots i) (quotient knots j) slack per_u per_y) = true ->
  / point (knot knots) i s * on_sheet per_u s t + point (knot knots) j t * on_sheet per_y s t <= on_sheet slack s t.
Proof.
  intros Hvalid Hs Ht H%subdivide_sound. specialize (H s t Hs Ht). revert H.
  generalize (quotient_spec knots i s Hvalid Hs) (quotient_spec knots j t Hvalid Ht).
  destruct (quotient knots i) as [xt xb], (quotient knots j) as [yt yb]. intros (? & ? & ->) (? & ? & ->).
  unfold branch_patch, on_sheet. rewrite on_difference, !on_sweep, !on_minus, !on_product. cbn [fst snd]. intros.
  apply Rmult_le_reg_l with (on_line xt s * on_line yb t); [nra|]. field_simplify; lra.
Qed.

Section CellCheck.
  (** Two thresholds lie in the cells c and d with probability [mass c d / unit]. *)
  Variables (knots : list fraction) (mass : nat -> nat -> bigZ) (unit : bigZ) (bound : fraction).
  Let m := cell_count knots.

  (** Where x y stays on one side of 1, phi has only one branch. *)
  Definition product_of i j := let a := knot_at knots i in let b := knot_at knots j in
    (num a * num b - den a * den b)%bigZ.

  Definition check_pair (H : nat -> nat -> bigZ) i j :=
    let one := (den bound * unit)%bigZ in let most := (num bound * unit - one)%bigZ in
    let past (far : bool) c := if far then S c else c in
    let Fx a := H (past a i) m in let Fy b := H m (past b j) in let Hxy a b := H (past a i) (past b j) in
    let branch per_u per_y := subdivide subdivision_depth
      (branch_patch (quotient knots i) (quotient knots j) (fun a b => most + Fx a - Hxy a b)%bigZ per_u per_y) in
    (if (0 <=? product_of i j)%bigZ then true
     else branch (fun a _ => Fx a) (fun a b => one - Fx a - Fy b + Hxy a b)%bigZ) &&&
    (if (product_of (S i) (S j) <? 0)%bigZ then true else branch Hxy (fun _ b => one - Fy b)%bigZ).

  Definition check_cells :=
    valid_knots knots &&& (0 <? unit)%bigZ &&& (0 <? den bound)%bigZ &&&
    let H := get2 (cumulative m (fun c d => den bound * mass c d)%bigZ) in
    all_cells knots (fun i => all_cells knots (check_pair H i)).

  (** H at two marks, when each threshold is uniform in its cell. *)
  Definition joint (r r' : R) := sum m (fun c => sum m (fun d => val (mass c d) * ramp r' d) * ramp r c) / val unit.

  Let table := get2 (cumulative m (fun c d => den bound * mass c d)%bigZ).

  Lemma joint_bilinear i s j t : (i < m)%nat -> (j < m)%nat -> 0 <= s <= 1 -> 0 <= t <= 1 ->
    0 < val unit -> 0 < val (den bound) ->
    joint (INR i + s) (INR j + t) =
    ((1 - s) * ((1 - t) * val (table i j) + t * val (table i (S j))) +
     s * ((1 - t) * val (table (S i) j) + t * val (table (S i) (S j)))) / (val (den bound) * val unit).
  Proof.
    intros. unfold joint. erewrite sum_ext by (intros; now rewrite sum_ramp by auto).
    rewrite sum_ramp, !sum_plus, !sum_scale by auto.
    assert (Htable : forall i j, (i <= m)%nat -> (j <= m)%nat ->
      val (table i j) = val (den bound) * sum i (fun c => sum j (fun d => val (mass c d)))).
    { intros. unfold table. rewrite val_cumulative by auto. do 2 (rewrite <- sum_scale; apply sum_ext; intros).
      apply val_mul. }
    rewrite !Htable by lia. field. lra.
  Qed.

  Lemma product_sign i j : valid_knots knots = true ->
    exists positive, 0 < positive /\ val (product_of i j) = positive * (knot knots i * knot knots j - 1).
  Proof.
    intros Hvalid. destruct (knot_parts knots Hvalid i) as (_ & ? & _), (knot_parts knots Hvalid j) as (_ & ? & _).
    exists (val (den (knot_at knots i)) * val (den (knot_at knots j))). split; [nra|].
    unfold product_of, knot, frac. autorewrite with val. field. lra.
  Qed.

  (** The check establishes PhiAtMostBound. *)
  Lemma check_cells_phi i s j t : check_cells = true ->
    checked m (knot knots) i -> checked m (knot knots) j -> 0 <= s <= 1 -> 0 <= t <= 1 ->
    phi_at m (knot knots) joint i s j t <= frac bound.
  Proof.
    intros [[[Hvalid Hunit]%both Hden]%both Hall]%both Hi Hj Hs Ht.
    apply (all_cells_true _ Hvalid _ i), (all_cells_true _ Hvalid _ j), both in Hall as [Hfirst Hsecond]; auto.
    fold table in Hfirst, Hsecond. destruct Hi as [Hi _], Hj as [Hj _]. read_tests. unfold phi_at.
    replace (INR m) with (INR (m - 1) + 1) by (rewrite <- S_INR; f_equal; lia).
    rewrite !joint_bilinear by (auto; lia || lra). replace (S (m - 1)) with m by lia.
    destruct (knot_point knots Hvalid i s Hi Hs), (knot_point knots Hvalid j t Hj Ht).
    assert (Hu : / point (knot knots) i s * point (knot knots) i s = 1) by (field; lra).
    apply Rmult_le_reg_l with (val (den bound) * val unit); [nra|]. unfold phi, frac, Rmax. destruct Rle_dec.
    - destruct (ltb_spec (product_of (S i) (S j)) 0) as [Hsign|_].
      + exfalso. destruct (product_sign (S i) (S j) Hvalid) as (? & ? & Heq). rewrite Heq, val_0 in Hsign.
        assert (1 <= point (knot knots) i s * point (knot knots) j t) by nra.
        assert (1 <= knot knots (S i) * knot knots (S j)) by nra. nra.
      + apply (branch_sound _ _ _ _ _ _ s t) in Hsecond; auto. revert Hsecond. unfold on_sheet, on_line.
        cbn [edge at_0 at_1]. autorewrite with val. generalize (/ point (knot knots) i s). intros. field_simplify; lra.
    - destruct (leb_spec 0 (product_of i j)) as [Hsign|_].
      + exfalso. destruct (product_sign i j Hvalid) as (? & ? & Heq). rewrite Heq, val_0 in Hsign.
        assert (point (knot knots) i s * point (knot knots) j t < 1) by nra.
        assert (knot knots i * knot knots j < 1) by nra. nra.
      + apply (branch_sound _ _ _ _ _ _ s t) in Hfirst; auto. revert Hfirst. unfold on_sheet, on_line.
        cbn [edge at_0 at_1]. autorewrite with val. generalize (/ point (knot knots) i s). intros. field_simplify; lra.
  Qed.

  (** If thresholds can be drawn with these masses, then passing the cell check proves the bound. *)
  Theorem check_cells_sound n e : check_cells = true -> (2 <= n)%nat -> 0 < e ->
    (forall K, (0 < K)%nat -> has_joint_cdf n (m * K) (fun l l' => joint (mark K l) (mark K l'))) ->
    achieved Threshold n (frac bound + e).
  Proof.
    intros Hcheck Hn He Hjoint. destruct (both _ _ Hcheck) as [[[Hvalid _]%both _]%both _].
    apply (cells_achieve m (knot knots) (some_cell _ Hvalid) (knot_positive _ Hvalid) (knot_le _ Hvalid) n joint); auto.
    intros i s j t. now apply check_cells_phi.
  Qed.
End CellCheck.
