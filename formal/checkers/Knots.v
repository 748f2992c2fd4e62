(** * The cells that a list of knots makes *)

From Truthbound Require Export Cells Tables.

Section Knots.
  Variable knots : list fraction.

  Definition cell_count := (length knots - 1)%nat.
  Definition knot c := frac (knot_at knots c).
  Definition valid_knots := (2 <=? length knots)%nat &&& knots_in_order knots.

  (** Runs a test on each cell that needs one. *)
  Definition all_cells (test : nat -> bool) := all cell_count (fun c =>
    if (0 <? c)%nat &&& (S c <? cell_count)%nat &&& at_most (knot_at knots (S c)) (knot_at knots c)
    then true else test c).

  Definition ends_by_one c := let b := knot_at knots (S c) in (num b <=? den b)%bigZ.

  Hypothesis Hvalid : valid_knots = true.

  Lemma knot_parts c : 0 < val (num (knot_at knots c)) /\ 0 < val (den (knot_at knots c)) /\ 0 < knot c.
  Proof. apply knots_positive, (both _ _ Hvalid). Qed.

  Lemma knot_positive c : 0 < knot c.
  Proof. apply knot_parts. Qed.

  Lemma some_cell : (0 < cell_count)%nat.
  Proof. unfold valid_knots, cell_count in *. read_tests. lia. Qed.

  Lemma knot_le c d : (c <= d <= cell_count)%nat -> knot c <= knot d.
  Proof. unfold valid_knots, cell_count in *. read_tests. intros. apply knots_increase; auto. lia. Qed.

  Lemma knot_point c s : (c < cell_count)%nat -> 0 <= s <= 1 ->
    0 < knot c <= point knot c s /\ point knot c s <= knot (S c).
  Proof.
    intros Hc Hs. generalize (knot_positive c) (point_range cell_count knot knot_positive knot_le c s Hc Hs). lra.
  Qed.

  Lemma all_cells_true test c : all_cells test = true -> checked cell_count knot c -> test c = true.
  Proof.
    intros H [Hc Hchecked]. generalize (all_true H c Hc). compare_nats; auto.
    destruct (at_most_spec (knot_at knots (S c)) (knot_at knots c)); auto; try apply knot_parts.
    unfold knot in Hchecked. destruct Hchecked as [|[|]]; lia || lra.
  Qed.

  Lemma ends_by_one_spec c : reflect (knot (S c) <= 1) (ends_by_one c).
  Proof.
    destruct (knot_parts (S c)) as (_ & Hden & _). unfold ends_by_one. set (b := knot_at knots (S c)) in *.
    assert (val (num b) = knot (S c) * val (den b)) by (unfold knot, frac; fold b; field; lra).
    destruct (leb_spec (num b) (den b)); constructor; nra.
  Qed.
End Knots.
