(** * Upper bounds for two tasks from a piecewise rational CDF (SPEC.md, section 11) *)

From Truthbound Require Export Knots.
From Truthbound Require Import Copositive.

(** The whole graph of F, with its mirror image and tails. At knot c it is [cdf c / cdf_unit]. *)
Record piecewise_rational := PiecewiseRational { nodes : list fraction; cdf : vector; cdf_unit : bigZ }.

(** phi where u <= y, from u, F(u), y and F(y). *)
Definition psi (u Fu y Fy : R) := y + Fy - y * Fy + u * Fy - u * Fu.

(** Elsewhere u and y change marks. *)
Lemma phi_is_psi u Fu y Fy : let value := phi (1 - Fu) Fy (Rmax 0 (1 - Fu + Fy - 1)) u y in
  (u <= y /\ Fu <= Fy -> value = psi u Fu y Fy) /\ (y <= u /\ Fy <= Fu -> value = psi y Fy u Fu).
Proof.
  unfold phi, psi. split; intros []; [rewrite !Rmax_right by lra | rewrite !Rmax_left by lra]; ring.
Qed.

(** An interval of z, run through linearly by r: z = (z0 + z1 r) / over, and z F(z) = (p0 + p1 r + p2 r^2) / over,
    with F in its unit. Above 1, F = f0 + f1 r. *)
Record interval :=
  Interval { z0 : bigZ; z1 : bigZ; f0 : bigZ; f1 : bigZ; p0 : bigZ; p1 : bigZ; p2 : bigZ; over : bigZ }.

Section PiecewiseRational.
  Variables (bound : fraction) (proof : piecewise_rational).
  Let knots := nodes proof.
  Let m := cell_count knots.
  Let level := get (cdf proof).
  Let unit := cdf_unit proof.

  Local Open Scope bigZ_scope.

  Definition interval_of c :=
    let a := knot_at knots c in let b := knot_at knots (S c) in
    let from := num a * den b in let width := num b * den a - from in
    let start := level c in let rise := level (S c) - start in
    let bend := if ends_by_one knots c then 0 else width * rise in
    Interval from width start rise (from * start) (from * rise + width * (start + rise) - bend) bend (den a * den b).

  (** For y below 1, psi is at most its value at y = 1 with the same F(y). *)
  Definition interval_of_y c :=
    let y := interval_of c in
    if ends_by_one knots c then Interval 1 0 (f0 y) (f1 y) (f0 y) (f1 y) 0 1 else y.

  (** The bound less psi, cleared of denominators. *)
  Definition slack (y : interval) : interval -> quadratic :=
    let q := den bound in
    let y0 := num bound * unit * over y - q * (z0 y * unit + f0 y * over y - p0 y) in
    let y1 := q * (p1 y - z1 y * unit - f1 y * over y) in let y2 := q * p2 y in
    let both := q * over y in let g0 := both * f0 y in let g1 := both * f1 y in
    fun u => Quadratic (y0 * over u - g0 * z0 u + both * p0 u) (both * p1 u - g0 * z1 u) (y1 * over u - g1 * z0 u)
                       (both * p2 u) (- (g1 * z1 u)) (y2 * over u).

  Definition is_mirrored c :=
    let a := knot_at knots c in let b := knot_at knots (m - c) in
    (num a * num b =? den a * den b) &&& (level c + level (m - c)%nat =? unit).

  Definition on_one_side c := if ends_by_one knots c then true else den (knot_at knots c) <=? num (knot_at knots c).

  Definition valid_graph :=
    valid_knots knots &&& (0 <? unit) &&& (level 0 =? 0) &&& all (S m) is_mirrored &&&
    all m (fun c => (level c <=? level (S c)) &&& on_one_side c).

  Definition check_piecewise_rational :=
    (0 <? den bound) &&& valid_graph &&&
    let intervals := tabulate m interval_of in
    all_cells knots (fun j =>
      let with_y := slack (interval_of_y j) in
      all_cells knots (fun i =>
        if (j <? i)%nat then true else
        let q := with_y (nth i intervals (Interval 0 0 0 0 0 0 0 0)) in
        if (i =? j)%nat &&& negb (ends_by_one knots j) then triangle_passes q else square_passes q)).

  Local Close Scope bigZ_scope.

  Hypothesis Hgraph : valid_graph = true.

  Let z := point (knot knots).
  Let height c := val (level c) / val unit.
  Let F_in c s := (1 - s) * height c + s * height (S c).
  Let F r := sum m (fun c => (height (S c) - height c) * ramp r c).

  Lemma graph_knots : valid_knots knots = true.
  Proof. unfold valid_graph in Hgraph. now read_tests. Qed.

  Lemma unit_positive : 0 < val unit.
  Proof. unfold valid_graph in Hgraph. now read_tests. Qed.

  Lemma graph_mirror c : (c <= m)%nat -> knot knots (m - c) = / knot knots c /\ height (m - c) = 1 - height c.
  Proof.
    intros Hc. destruct (both _ _ Hgraph) as [[_ H]%both _].
    apply all_true with (i := c), both in H as [Hknot Hlevel]; [|lia].
    read_tests. pose proof unit_positive.
    destruct (knot_parts _ graph_knots c) as (? & ? & _), (knot_parts _ graph_knots (m - c)) as (_ & ? & _).
    unfold knot, frac, height. split; field_simplify_eq; lra.
  Qed.

  Lemma height_ends : height 0 = 0 /\ height m = 1.
  Proof.
    destruct (graph_mirror O) as [_ Htop]; [lia|]. rewrite Nat.sub_0_r in Htop.
    enough (val (level 0) = 0) by (unfold height in *; nra). unfold valid_graph in Hgraph. now read_tests.
  Qed.

  Lemma height_le c d : (c <= d)%nat -> (d <= m)%nat -> height c <= height d.
  Proof.
    apply steps_up. intros i Hi. destruct (both _ _ Hgraph) as [_ H].
    apply all_true with (i := i), both in H as [H _]; auto.
    read_tests. pose proof unit_positive. apply div_le_div; nra.
  Qed.

  Lemma one_side c : (c < m)%nat -> knot knots (S c) <= 1 \/ 1 <= knot knots c.
  Proof.
    intros Hc. destruct (both _ _ Hgraph) as [_ H]. apply all_true with (i := c), both in H as [_ H]; auto.
    unfold on_one_side in H. destruct (ends_by_one_spec _ graph_knots c); auto. right. read_tests.
    apply le_div; [apply (knot_parts _ graph_knots) | lra].
  Qed.

  Lemma F_in_cell c s : (c < m)%nat -> 0 <= s <= 1 -> F (INR c + s) = F_in c s.
  Proof. intros. unfold F, F_in. rewrite sum_ramp, !sum_telescope, (proj1 height_ends) by auto. ring. Qed.

  Lemma F_top : F (INR m) = 1.
  Proof.
    pose proof (some_cell _ graph_knots) as Hm. fold m in Hm. assert (Hlast : S (m - 1) = m) by lia.
    rewrite <- Hlast, S_INR, F_in_cell by (lia || lra). unfold F_in. rewrite Hlast, (proj2 height_ends). ring.
  Qed.

  Lemma F_in_range c s : (c < m)%nat -> 0 <= s <= 1 -> 0 <= height c <= F_in c s /\ F_in c s <= height (S c) <= 1.
  Proof.
    intros. generalize height_ends (height_le O c ltac:(lia) ltac:(lia)) (height_le c (S c) ltac:(lia) H)
      (height_le (S c) m H (le_n m)). unfold F_in. nra.
  Qed.

  Lemma F_is_cdf K : (0 < K)%nat -> is_cdf (m * K) (fun l => F (mark K l)).
  Proof.
    intros HK. repeat split.
    - apply sum_zero. intros c Hc. rewrite (proj1 (ramp_is_cdf K m c HK Hc)). ring.
    - rewrite mark_top by auto. apply F_top.
    - intros l Hl. apply sum_le. intros c Hc. apply Rmult_le_compat_l; [|now apply (ramp_is_cdf K m c)].
      generalize (height_le c (S c) ltac:(lia) Hc). lra.
  Qed.

  (** The mirror image of x's cell holds u = 1/x, and F(u) = 1 - F(x). *)
  Lemma mirror_cell i s : checked m (knot knots) i -> 0 <= s <= 1 -> exists c,
    checked m (knot knots) c /\ / z i s = z c (1 - s) /\ F_in i s = 1 - F_in c (1 - s).
  Proof.
    intros [Hi Hchecked] Hs. exists (m - S i)%nat. unfold checked, z, point, F_in.
    replace (S (m - S i)) with (m - i)%nat by lia.
    destruct (graph_mirror i ltac:(lia)) as [-> ->], (graph_mirror (S i) Hi) as [-> ->].
    generalize (one_side i Hi) (knot_le _ graph_knots i (S i) ltac:(fold m; lia))
      (knot_positive _ graph_knots i). revert Hchecked.
    generalize (knot knots i) (knot knots (S i)). intros a b Hchecked Hside Hab Ha. repeat split; [lia| | |ring].
    - destruct Hchecked as [|[|]]; [right; left; lia | left; lia | right; right; apply Rinv_lt_contravar; nra].
    - assert (/ a * a = 1) by (field; lra). unfold cell_point. destruct (Rle_dec b 1), (Rle_dec (/ a) 1).
      + replace a with 1 by nra. replace b with 1 by nra. field. lra.
      + field. nra.
      + field. nra.
      + nra.
  Qed.

  Definition describes (I : interval) r (value Fvalue : R) := 0 < val (over I) /\
    val (z0 I) + val (z1 I) * r = value * val (over I) /\
    val (p0 I) + val (p1 I) * r + val (p2 I) * r * r = value * Fvalue * val (over I) * val unit.

  Lemma interval_spec c s : 0 <= s <= 1 -> exists r, 0 <= r <= 1 /\
    (ends_by_one knots c = false -> r = s) /\ describes (interval_of c) r (z c s) (F_in c s).
  Proof.
    intros Hs. pose proof unit_positive.
    destruct (knot_parts _ graph_knots c) as (? & ? & _), (knot_parts _ graph_knots (S c)) as (? & ? & _).
    unfold describes, interval_of, z, point, cell_point, F_in, height. cbn [z0 z1 p0 p1 p2 over].
    destruct (ends_by_one_spec _ graph_knots c), Rle_dec; try easy; autorewrite with val; unfold knot, frac;
      set (a := knot_at knots c) in *; set (b := knot_at knots (S c)) in *.
    - set (near := (1 - s) * val (den a) * val (num b)). set (far := s * val (den b) * val (num a)).
      assert (0 < val (den a) * val (num b)) by nra. assert (0 < val (den b) * val (num a)) by nra.
      assert (0 <= near /\ 0 <= far /\ 0 < near + far) as (? & ? & ?)
        by (unfold near, far; destruct (Rle_dec s (1 / 2)); nra).
      exists (far / (near + far)). repeat split; [now apply div_nonneg | apply div_le; lra | easy | nra | |];
        unfold near, far in *; field; lra.
    - exists s. repeat split; [lra | lra | nra | field; lra ..].
  Qed.

  Lemma interval_of_y_spec c t : (c < m)%nat -> 0 <= t <= 1 -> exists y, z c t <= y /\
    describes (interval_of_y c) t y (F_in c t) /\
    val (f0 (interval_of_y c)) + val (f1 (interval_of_y c)) * t = F_in c t * val unit.
  Proof.
    intros Hc Ht. pose proof unit_positive. destruct (interval_spec c t Ht) as (r & _ & Hr & Hdescribes).
    assert (HF : val (f0 (interval_of c)) + val (f1 (interval_of c)) * t = F_in c t * val unit).
    { cbn [interval_of f0 f1]. rewrite val_sub. unfold F_in, height. field. lra. }
    unfold interval_of_y. destruct (ends_by_one_spec _ graph_knots c).
    - exists 1. generalize (knot_point _ graph_knots c t Hc Ht). unfold describes. cbn [z0 z1 f0 f1 p0 p1 p2 over].
      autorewrite with val. unfold z. lra.
    - exists (z c t). rewrite Hr in Hdescribes; auto using Rle_refl.
  Qed.

  Lemma slack_spec U Y s t u Fu y Fy : 0 < val (den bound) ->
    describes U s u Fu -> describes Y t y Fy -> val (f0 Y) + val (f1 Y) * t = Fy * val unit ->
    0 <= on_quadratic (slack Y U) s t -> psi u Fu y Fy <= frac bound.
  Proof.
    intros Hq (HU & Hu & HuF) (HY & Hy & HyF) HF Hslack. pose proof unit_positive. apply le_div; auto.
    apply Rmult_le_reg_l with (val (over U) * val (over Y) * val unit); [auto using Rmult_lt_0_compat|].
    unfold on_quadratic, slack in Hslack. cbn [constant of_s of_t of_ss of_st of_tt] in Hslack.
    autorewrite with val in Hslack.
    replace (val (z0 U)) with (u * val (over U) - val (z1 U) * s) in Hslack by lra.
    replace (val (z0 Y)) with (y * val (over Y) - val (z1 Y) * t) in Hslack by lra.
    replace (val (f0 Y)) with (Fy * val unit - val (f1 Y) * t) in Hslack by lra.
    replace (val (p0 U)) with (u * Fu * val (over U) * val unit - val (p1 U) * s - val (p2 U) * s * s) in Hslack by lra.
    replace (val (p0 Y)) with (y * Fy * val (over Y) * val unit - val (p1 Y) * t - val (p2 Y) * t * t) in Hslack by lra.
    unfold psi. lra.
  Qed.

  (** When u comes before y, psi is phi and is at most the bound. *)
  Lemma psi_at_most i s j t : check_piecewise_rational = true ->
    checked m (knot knots) i -> checked m (knot knots) j -> 0 <= s <= 1 -> 0 <= t <= 1 ->
      (i < j)%nat \/ i = j /\ s <= t ->
    (z i s <= z j t /\ F_in i s <= F_in j t) /\ psi (z i s) (F_in i s) (z j t) (F_in j t) <= frac bound.
  Proof.
    intros [[Hq%ltb_true _]%both Hall]%both Hi Hj Hs Ht Horder.
    apply (all_cells_true _ graph_knots _ j), (all_cells_true _ graph_knots _ i) in Hall; auto.
    destruct Hi as [Hi _], Hj as [Hj _]. pose proof (F_in_range i s Hi Hs). pose proof (F_in_range j t Hj Ht). split.
    - destruct Horder as [Hij|[<- Hst]].
      + generalize (knot_point _ graph_knots i s Hi Hs) (knot_point _ graph_knots j t Hj Ht)
          (knot_le _ graph_knots (S i) j ltac:(fold m; lia)) (height_le (S i) j Hij ltac:(lia)). unfold z. lra.
      + split; [|unfold F_in in *; nra].
        apply cell_point_le; try lra; [apply knot_positive | apply knot_le]; auto using graph_knots.
    - destruct (interval_spec i s Hs) as (r & Hr & Hlinear & HU), (interval_of_y_spec j t Hj Ht) as (y & Hy & HY & HF).
      apply Rle_trans with (psi (z i s) (F_in i s) y (F_in j t)); [unfold psi; nra|].
      apply (slack_spec _ _ _ _ _ _ _ _ Hq HU HY HF). revert Hall. cbv beta zeta. rewrite nth_tabulate by auto.
      compare_nats; [subst j; destruct ends_by_one|]; cbn [negb]; intros Hall; try now apply square_sound.
      rewrite Hlinear by auto. apply triangle_sound; auto; [destruct Horder; lia || lra | lra].
  Qed.

  Lemma piecewise_rational_bound : check_piecewise_rational = true -> upper_bound Threshold (Count 2) (frac bound).
  Proof.
    intros Hcheck e He n ->. pose proof graph_knots as Hknots.
    apply (cells_achieve m (knot knots) (some_cell _ Hknots) (knot_positive _ Hknots) (knot_le _ Hknots) 2
      (fun r r' => Rmax 0 (F r + F r' - 1))); auto.
    { intros K HK. apply (opposite_atoms _ _ (F_is_cdf K HK)). }
    intros i s j t Hi Hj Hs Ht. unfold phi_at. rewrite F_top, !F_in_cell by (auto; apply Hi || apply Hj).
    generalize (F_in_range i s (proj1 Hi) Hs) (F_in_range j t (proj1 Hj) Ht). intros.
    replace (Rmax 0 (F_in i s + 1 - 1)) with (F_in i s) by (split_max; lra).
    replace (Rmax 0 (1 + F_in j t - 1)) with (F_in j t) by (split_max; lra).
    fold z. destruct (mirror_cell i s Hi Hs) as (c & Hc & -> & ->).
    assert (Hcases : ((c < j)%nat \/ c = j /\ 1 - s <= t) \/ ((j < c)%nat \/ j = c /\ t <= 1 - s)).
    { destruct (lt_eq_lt_dec c j) as [[|]|], (Rle_lt_dec (1 - s) t); auto using Rlt_le. }
    destruct Hcases as [Horder|Horder]; apply psi_at_most in Horder as [Hle Hpsi]; auto; try lra;
      [now rewrite (proj1 (phi_is_psi _ _ _ _) Hle) | now rewrite (proj2 (phi_is_psi _ _ _ _) Hle)].
  Qed.
End PiecewiseRational.

(** A CDF that passes proves the claim. *)
Theorem piecewise_rational_sound proof p q : check_piecewise_rational (bound_of p q) proof = true ->
  upper_bound Threshold (Count 2) (IZR p / IZR q).
Proof.
  rewrite <- frac_bound_of. intros H. apply (piecewise_rational_bound _ proof); auto.
  now destruct (both _ _ H) as [[]%both _].
Qed.
