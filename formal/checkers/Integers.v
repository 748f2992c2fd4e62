(** * The checkers' numbers: big integers and fractions, and their values as reals *)

From Bignums Require Export BigZ.
From Truthbound Require Export Sums.
Open Scope R_scope.

Definition val (x : bigZ) : R := IZR (BigZ.to_Z x).

Lemma val_0 : val 0 = 0. Proof. reflexivity. Qed.
Lemma val_1 : val 1 = 1. Proof. reflexivity. Qed.
Lemma val_2 : val 2 = 2. Proof. reflexivity. Qed.

Lemma val_add x y : val (x + y) = val x + val y.
Proof. unfold val. now rewrite BigZ.spec_add, plus_IZR. Qed.

Lemma val_sub x y : val (x - y) = val x - val y.
Proof. unfold val. now rewrite BigZ.spec_sub, minus_IZR. Qed.

Lemma val_opp x : val (- x) = - val x.
Proof. unfold val. now rewrite BigZ.spec_opp, opp_IZR. Qed.

Lemma val_mul x y : val (x * y) = val x * val y.
Proof. unfold val. now rewrite BigZ.spec_mul, mult_IZR. Qed.

Lemma val_max x y : val (BigZ.max x y) = Rmax (val x) (val y).
Proof. unfold val. rewrite BigZ.spec_max. apply Z.max_case_strong; intros ?%IZR_le; split_max; lra. Qed.

Lemma val_min x y : val (BigZ.min x y) = Rmin (val x) (val y).
Proof. unfold val. rewrite BigZ.spec_min. apply Z.min_case_strong; intros ?%IZR_le; split_max; lra. Qed.

Lemma val_of_Z z : val (BigZ.of_Z z) = IZR z.
Proof. unfold val. now rewrite BigZ.spec_of_Z. Qed.

Definition of_nat (n : nat) : bigZ := BigZ.of_Z (Z.of_nat n).

Lemma val_of_nat n : val (of_nat n) = INR n.
Proof. unfold of_nat. now rewrite val_of_Z, INR_IZR_INZ. Qed.

#[export] Hint Rewrite val_0 val_1 val_2 val_add val_sub val_opp val_mul val_max val_min val_of_Z val_of_nat : val.

Lemma leb_spec x y : reflect (val x <= val y) (x <=? y)%bigZ.
Proof. apply iff_reflect. rewrite BigZ.spec_leb, Z.leb_le. split; [apply le_IZR | apply IZR_le]. Qed.

Lemma ltb_spec x y : reflect (val x < val y) (x <? y)%bigZ.
Proof. apply iff_reflect. rewrite BigZ.spec_ltb, Z.ltb_lt. split; [apply lt_IZR | apply IZR_lt]. Qed.

Lemma eqb_spec x y : reflect (val x = val y) (x =? y)%bigZ.
Proof. apply iff_reflect. rewrite BigZ.spec_eqb, Z.eqb_eq. split; [apply eq_IZR | apply f_equal]. Qed.

Lemma leb_true x y : (x <=? y)%bigZ = true -> val x <= val y.
Proof. now destruct (leb_spec x y). Qed.

Lemma ltb_true x y : (x <? y)%bigZ = true -> val x < val y.
Proof. now destruct (ltb_spec x y). Qed.

Lemma eqb_true x y : (x =? y)%bigZ = true -> val x = val y.
Proof. now destruct (eqb_spec x y). Qed.

(** Division rounds down. *)
Lemma val_div x y : 0 < val y -> val (x / y) <= val x / val y.
Proof.
  intros H. apply le_div; auto. unfold val in *. rewrite <- mult_IZR, BigZ.spec_div. apply IZR_le.
  rewrite Z.mul_comm. now apply Z.mul_div_le, lt_IZR.
Qed.

(** Like [&&], but a failed test ends the computation. *)
Notation "a &&& b" := (if a then b else false) (at level 40, left associativity).

Lemma both (a b : bool) : a &&& b = true -> a = true /\ b = true.
Proof. now destruct a. Qed.

(** Turns each hypothesis that some tests pass into facts about reals. *)
Ltac read_tests :=
  repeat match goal with
  | H : _ &&& _ = true |- _ => apply both in H as []
  | H : (_ <=? _)%bigZ = true |- _ => apply leb_true in H; autorewrite with val in H
  | H : (_ <? _)%bigZ = true |- _ => apply ltb_true in H; autorewrite with val in H
  | H : (_ =? _)%bigZ = true |- _ => apply eqb_true in H; autorewrite with val in H
  | H : (_ <=? _)%nat = true |- _ => apply Nat.leb_le in H
  | H : (_ <? _)%nat = true |- _ => apply Nat.ltb_lt in H
  end.

Record fraction := Fraction { num : bigZ; den : bigZ }.
Definition frac (x : fraction) := val (num x) / val (den x).

Definition is_positive (x : fraction) := (0 <? num x)%bigZ &&& (0 <? den x)%bigZ.
Definition at_most (x y : fraction) := (num x * den y <=? num y * den x)%bigZ.

Lemma is_positive_true x : is_positive x = true -> 0 < val (num x) /\ 0 < val (den x) /\ 0 < frac x.
Proof. unfold is_positive. intros. read_tests. repeat split; auto. now apply Rdiv_lt_0_compat. Qed.

Lemma at_most_spec x y : 0 < val (den x) -> 0 < val (den y) -> reflect (frac x <= frac y) (at_most x y).
Proof.
  intros Hx Hy. unfold at_most. destruct (leb_spec (num x * den y) (num y * den x)) as [H|H];
    autorewrite with val in H; constructor; [now apply div_le_div|].
  contradict H. replace (val (num x)) with (frac x * val (den x)) by (unfold frac; field; lra).
  replace (val (num y)) with (frac y * val (den y)) by (unfold frac; field; lra).
  assert (0 < val (den x) * val (den y)) by nra. nra.
Qed.

(** A claim's bound p / q. *)
Definition bound_of (p q : Z) := Fraction (BigZ.of_Z p) (BigZ.of_Z q).

Lemma frac_bound_of p q : frac (bound_of p q) = IZR p / IZR q.
Proof. unfold frac. simpl. now rewrite !val_of_Z. Qed.
