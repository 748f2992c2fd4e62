(** * Quadratics on a triangle and on the unit square

    This takes the place of the KKT candidates of SPEC.md, section 11. It is as exact as they are,
    and needs no list of winners. *)

From Truthbound Require Export Integers.

Record quadratic := Quadratic { constant : bigZ; of_s : bigZ; of_t : bigZ; of_ss : bigZ; of_st : bigZ; of_tt : bigZ }.

Definition on_quadratic q s t :=
  val (constant q) + val (of_s q) * s + val (of_t q) * t +
  val (of_ss q) * s * s + val (of_st q) * s * t + val (of_tt q) * t * t.

Local Open Scope bigZ_scope.

(** A form is copositive if it is never negative where its variables are not. *)
Definition copositive2 xx xy yy :=
  (0 <=? xx) &&& (0 <=? yy) &&& if 0 <=? xy then true else xy * xy <=? 2 * 2 * xx * yy.

(** Removes x: its terms are dropped if none is negative, and otherwise completed to a square. *)
Definition without_first xx yy zz xy xz yz :=
  if (0 <=? xy) &&& (0 <=? xz) then (0 <=? xx) &&& copositive2 yy yz zz
  else (0 <? xx) &&& copositive2 (2 * 2 * xx * yy - xy * xy) (2 * (2 * xx * yz - xy * xz)) (2 * 2 * xx * zz - xz * xz).

(** Two of the three mixed terms have one sign. Removing the variable that they share loses nothing. *)
Definition copositive3 xx yy zz xy xz yz :=
  if Bool.eqb (0 <=? xy) (0 <=? xz) then without_first xx yy zz xy xz yz
  else if Bool.eqb (0 <=? xy) (0 <=? yz) then without_first yy xx zz xy yz xz
  else without_first zz xx yy xz yz xy.

(** On the triangle s <= t, the quadratic is a form in x = 1 - t, y = t - s and z = s. *)
Definition triangle_passes q :=
  let '(Quadratic k s t ss st tt') := q in
  let xy := k + k + t in let yy := k + t + tt' in
  copositive3 k yy (yy + s + ss + st) xy (xy + s) (yy + yy + s + st).

Definition mirrored q := Quadratic (constant q) (of_t q) (of_s q) (of_tt q) (of_st q) (of_ss q).
Definition square_passes q := triangle_passes q &&& triangle_passes (mirrored q).

Local Close Scope bigZ_scope.

Lemma copositive2_sound xx xy yy x y : copositive2 xx xy yy = true -> 0 <= x -> 0 <= y ->
  0 <= val xx * (x * x) + val xy * (x * y) + val yy * (y * y).
Proof.
  unfold copositive2. intros H Hx Hy. assert (0 <= x * y) by nra.
  destruct (leb_spec 0 xy) as [Hxy|_]; read_tests; [rewrite val_0 in Hxy; nra|].
  destruct (Req_dec (val xx) 0) as [Hzero|]; [rewrite Hzero in *; replace (val xy) with 0; nra|].
  apply Rmult_le_reg_l with (val xx); [lra|].
  assert (0 <= (4 * val xx * val yy - val xy * val xy) * (y * y)) by (apply Rmult_le_pos; nra).
  generalize (Rle_0_sqr (2 * val xx * x + val xy * y)). unfold Rsqr. lra.
Qed.

Definition form xx yy zz xy xz yz x y z :=
  val xx * (x * x) + val yy * (y * y) + val zz * (z * z) + val xy * (x * y) + val xz * (x * z) + val yz * (y * z).

Lemma without_first_sound xx yy zz xy xz yz x y z : without_first xx yy zz xy xz yz = true ->
  0 <= x -> 0 <= y -> 0 <= z -> 0 <= form xx yy zz xy xz yz x y z.
Proof.
  unfold without_first, form. intros H Hx Hy Hz.
  destruct ((0 <=? xy)%bigZ &&& (0 <=? xz)%bigZ) eqn:Hsigns; apply both in H as [? H];
    apply (copositive2_sound _ _ _ y z) in H; auto; read_tests.
  - assert (0 <= val xx * (x * x) + val xy * (x * y) + val xz * (x * z)); [|lra].
    repeat apply Rplus_le_le_0_compat; now repeat apply Rmult_le_pos.
  - autorewrite with val in H. apply Rmult_le_reg_l with (val xx); [lra|].
    generalize (Rle_0_sqr (2 * val xx * x + val xy * y + val xz * z)). unfold Rsqr. lra.
Qed.

Lemma copositive3_sound xx yy zz xy xz yz x y z : copositive3 xx yy zz xy xz yz = true ->
  0 <= x -> 0 <= y -> 0 <= z -> 0 <= form xx yy zz xy xz yz x y z.
Proof.
  unfold copositive3. intros H Hx Hy Hz. destruct Bool.eqb; [now apply without_first_sound|].
  destruct Bool.eqb;
    [apply (without_first_sound _ _ _ _ _ _ y x z) in H | apply (without_first_sound _ _ _ _ _ _ z x y) in H];
    auto; unfold form in *; lra.
Qed.

(** A quadratic that passes is nowhere negative on the triangle. *)
Theorem triangle_sound q s t : triangle_passes q = true -> 0 <= s <= t -> t <= 1 -> 0 <= on_quadratic q s t.
Proof.
  destruct q. intros H Hs Ht. apply (copositive3_sound _ _ _ _ _ _ (1 - t) (t - s) s) in H; try lra.
  unfold form in H. autorewrite with val in H. unfold on_quadratic. cbn. lra.
Qed.

(** The square is two triangles. *)
Theorem square_sound q s t : square_passes q = true -> 0 <= s <= 1 -> 0 <= t <= 1 -> 0 <= on_quadratic q s t.
Proof.
  intros [Habove Hbelow]%both Hs Ht. destruct (Rle_dec s t); [apply triangle_sound; auto; lra|].
  apply (triangle_sound _ t s) in Hbelow; try lra. unfold on_quadratic in *. cbn in Hbelow. lra.
Qed.
