(** * Polynomials of degree (2, 2) on the unit square (SPEC.md, section 8) *)

From Truthbound Require Export Integers.

(** A line by its values at 0 and 1. A curve by its coefficients of (1-t)^2, t (1-t) and t^2,
    which are its Bernstein coefficients, but for a factor of 2 in the middle. *)
Record line := Line { at_0 : bigZ; at_1 : bigZ }.
Record curve := Curve { c0 : bigZ; c1 : bigZ; c2 : bigZ }.
Record patch := Patch { p0 : curve; p1 : curve; p2 : curve }.

Definition blend (a b c t : R) := a * ((1 - t) * (1 - t)) + b * (t * (1 - t)) + c * (t * t).
Definition on_line l t := (1 - t) * val (at_0 l) + t * val (at_1 l).
Definition on_curve c t := blend (val (c0 c)) (val (c1 c)) (val (c2 c)) t.
Definition on_patch p s t := blend (on_curve (p0 p) t) (on_curve (p1 p) t) (on_curve (p2 p) t) s.

Local Open Scope bigZ_scope.

Definition product (a b : line) := Curve (at_0 a * at_0 b) (at_0 a * at_1 b + at_1 a * at_0 b) (at_1 a * at_1 b).
Definition scaled k c := Curve (k * c0 c) (k * c1 c) (k * c2 c).
Definition plus a b := Curve (c0 a + c0 b) (c1 a + c1 b) (c2 a + c2 b).
Definition minus a b := Curve (c0 a - c0 b) (c1 a - c1 b) (c2 a - c2 b).

(** The line l in s, times what runs linearly in s from the curve a to the curve b. *)
Definition sweep (l : line) a b :=
  Patch (scaled (at_0 l) a) (plus (scaled (at_0 l) b) (scaled (at_1 l) a)) (scaled (at_1 l) b).
Definition difference p q := Patch (minus (p0 p) (p0 q)) (minus (p1 p) (p1 q)) (minus (p2 p) (p2 q)).

Definition transpose p :=
  let column c := Curve (c (p0 p)) (c (p1 p)) (c (p2 p)) in Patch (column c0) (column c1) (column c2).
Definition each (f : curve -> curve) p := Patch (f (p0 p)) (f (p1 p)) (f (p2 p)).

(** Four times the curve on one half of its range, by de Casteljau's rule. *)
Definition first_half c := let d := 2 * c0 c in Curve (2 * d) (2 * (d + c1 c)) (c0 c + c1 c + c2 c).
Definition second_half c := let d := 2 * c2 c in Curve (c0 c + c1 c + c2 c) (2 * (d + c1 c)) (2 * d).

(** The largest second difference along t. It only guides the search. *)
Definition bend p :=
  let second c := BigZ.abs (c0 c - c1 c + c2 c) in
  BigZ.max (second (p1 p)) (2 * BigZ.max (second (p0 p)) (second (p2 p))).

Definition ends_pass c := (0 <=? c0 c) &&& (0 <=? c2 c).
Definition passes c := ends_pass c &&& (0 <=? c1 c).

(** Halves the square until no coefficient is negative. A negative corner ends the search. *)
Fixpoint subdivide depth p :=
  if passes (p0 p) &&& passes (p1 p) &&& passes (p2 p) then true else
  match depth with
  | O => false
  | S depth =>
      ends_pass (p0 p) &&& ends_pass (p2 p) &&&
      let q := if bend p <? bend (transpose p) then transpose p else p in
      subdivide depth (each first_half q) &&& subdivide depth (each second_half q)
  end.

Local Close Scope bigZ_scope.

Ltac expand_patch :=
  unfold on_patch, on_curve, on_line, blend;
  cbn [p0 p1 p2 c0 c1 c2 at_0 at_1 transpose each first_half second_half product scaled plus minus sweep difference];
  autorewrite with val.

Lemma on_product a b t : on_curve (product a b) t = on_line a t * on_line b t.
Proof. expand_patch. ring. Qed.

Lemma on_minus a b t : on_curve (minus a b) t = on_curve a t - on_curve b t.
Proof. expand_patch. ring. Qed.

Lemma on_sweep l a b s t : on_patch (sweep l a b) s t = on_line l s * ((1 - s) * on_curve a t + s * on_curve b t).
Proof. expand_patch. ring. Qed.

Lemma on_difference p q s t : on_patch (difference p q) s t = on_patch p s t - on_patch q s t.
Proof. expand_patch. ring. Qed.

Lemma blend_nonneg a b c t : 0 <= t <= 1 -> 0 <= a -> 0 <= b -> 0 <= c -> 0 <= blend a b c t.
Proof. intros. unfold blend. repeat apply Rplus_le_le_0_compat; repeat apply Rmult_le_pos; lra. Qed.

Definition never_negative p := forall s t, 0 <= s <= 1 -> 0 <= t <= 1 -> 0 <= on_patch p s t.

Lemma halves_cover p : never_negative (each first_half p) -> never_negative (each second_half p) -> never_negative p.
Proof.
  intros Hfirst Hsecond s t Hs Ht. apply Rmult_le_reg_l with 4; [lra|]. rewrite Rmult_0_r. destruct (Rle_dec t (1 / 2)).
  - replace (4 * _) with (on_patch (each first_half p) s (2 * t)) by (expand_patch; ring). apply Hfirst; lra.
  - replace (4 * _) with (on_patch (each second_half p) s (2 * t - 1)) by (expand_patch; ring). apply Hsecond; lra.
Qed.

(** A polynomial that passes is nowhere negative on the square. *)
Theorem subdivide_sound depth : forall p, subdivide depth p = true -> never_negative p.
Proof.
  assert (Hpasses : forall p, passes (p0 p) &&& passes (p1 p) &&& passes (p2 p) = true -> never_negative p).
  { unfold passes, ends_pass. intros p H s t Hs Ht. read_tests. repeat apply blend_nonneg; auto. }
  induction depth; intros p; cbn [subdivide];
    destruct (passes (p0 p) &&& passes (p1 p) &&& passes (p2 p)) eqn:Hp; auto; [easy|].
  intros [_ [Hfirst%IHdepth Hsecond%IHdepth]%both]%both. pose proof (halves_cover _ Hfirst Hsecond) as H.
  destruct (bend p <? _)%bigZ; auto. intros s t Hs Ht.
  replace (on_patch p s t) with (on_patch (transpose p) t s) by (expand_patch; ring). auto.
Qed.
