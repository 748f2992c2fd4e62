(** * Lower bounds that do not assume scale-freeness (SPEC.md, section 12) *)

From Truthbound Require Export LatticeCosts.

Record product := Product { facets : list facet; multiplier : bigZ }.

(** No instance or product takes more than [degree] places. The constant and each of the [types]
    has a vector of [width] entries. Multipliers and vectors are numerators, and the three
    [_factor]s bring the parts of the rest over one denominator. *)
Record lattice := Lattice {
  rho : fraction; degree : nat; lattice_instances : list instance; cost_scale : bigZ; products : list product;
  types : list task_type; width : nat; type_vectors : table;
  cost_factor : bigZ; product_factor : bigZ; square_factor : bigZ }.

Definition in_order f := match f with Gap s t => implied s t | _ => true end.

(** Shares that bound a polynomial in Q from above. The last case does not arise in a square. *)
Definition bounded_at_one_place : polynomial -> polynomial := map (fun '(c, m) =>
  match m with
  | [] | [_] => (c, m)
  | [s; t] => (c, [at_one_place (0 <? c)%bigZ s t])
  | _ => (BigZ.max c 0, [])
  end).

Section Lattice.
  Variables (t : tasks) (bound : fraction) (proof : lattice).
  Let count := length (lattice_instances proof).
  Let instance_at i := nth i (lattice_instances proof) (Instance [] 0).
  Let vector_count := S (length (types proof)).
  Let factor_at a : monomial := match a with O => [] | S a => [nth a (types proof) (At 0 0)] end.
  Let vector_at := row (type_vectors proof).

  Definition weight_unit := total count (fun i => instance_weight (instance_at i)).

  Definition costs := let unit := weight_unit in
    sum_of count (fun i => instance_cost (rho proof) (cost_scale proof) unit (instance_at i)).

  Definition facet_products := flat_map (fun k => facet_product (multiplier k) (facets k)) (products proof).

  Definition square := sum_of vector_count (fun a => sum_of vector_count (fun b =>
    [(dot (width proof) (vector_at a) (vector_at b), factor_at a ++ factor_at b)])).

  (** The square, with its Q part bounded from above, times the denominator of the correction. *)
  Definition bounded_square := let classes := collect square in
    multiple (den (correction t)) classes ++ multiple (num (correction t)) (bounded_at_one_place classes).

  Definition rest :=
    multiple (cost_factor proof) costs ++ multiple (- product_factor proof) facet_products ++
    multiple (- square_factor proof) bounded_square.

  Definition valid_lattice :=
    at_least 2 t &&& (2 <=? degree proof)%nat &&& at_least (degree proof) t &&&
    is_positive (rho proof) &&& (den (rho proof) <=? num (rho proof))%bigZ &&&
    (0 <? weight_unit)%bigZ &&& (0 <? cost_scale proof)%bigZ &&& (0 <? den bound)%bigZ &&&
    (0 <? cost_factor proof)%bigZ &&& (0 <=? product_factor proof)%bigZ &&& (0 <=? square_factor proof)%bigZ.

  Definition valid_weights := all count (fun i => let size := length (rival (instance_at i)) in
    (0 <=? instance_weight (instance_at i))%bigZ &&& (0 <? size)%nat &&& (size <=? degree proof)%nat).

  Definition valid_products := forallb (fun k =>
    (0 <=? multiplier k)%bigZ &&& (length (facets k) <=? degree proof)%nat &&& forallb in_order (facets k))
    (products proof).

  Definition check_lattice := valid_lattice &&& valid_weights &&& valid_products &&&
    (num bound * cost_factor proof * cost_scale proof <=? den bound * least (collect rest))%bigZ.

  Hypotheses (Hvalid : valid_lattice = true) (Hweights : valid_weights = true) (Hproducts : valid_products = true).
  Let step := frac (rho proof).

  Lemma step_at_least_one : 1 <= step.
  Proof. unfold valid_lattice, is_positive in Hvalid. read_tests. apply le_div; lra. Qed.

  (** The adversary draws an instance by weight, and shifts it by one of N steps. *)
  Definition adversary N (f : schedule -> R) :=
    pick count (fun i => val (instance_weight (instance_at i)) / val weight_unit) (fun i =>
      average N (fun h => f (shifted step (Z.of_nat h) (rival (instance_at i))))).

  Lemma random_adversary n N : (degree proof <= n)%nat -> (0 < N)%nat -> random (fits n) (adversary N).
  Proof.
    intros Hn HN. pose proof step_at_least_one. pose proof Hvalid as Hshape. unfold valid_lattice in Hshape. read_tests.
    unfold adversary. eapply (random_then _ _ (pick count _)); [apply random_pick|].
    - intros i Hi%(all_true Hweights). cbv beta zeta in Hi. read_tests. now apply div_nonneg.
    - unfold Rdiv. rewrite sum_scale_r, <- val_total. fold weight_unit. field. lra.
    - intros i [Hi%(all_true Hweights) _]. cbv beta zeta in Hi. read_tests.
      apply (random_map _ _ _ _ (random_average N HN)). intros. apply shifted_fits; lia || lra.
  Qed.

  Section Mechanism.
    Variables (n N : nat) (A : mechanism).
    Hypotheses (Hn : (2 <= n)%nat) (HN : (0 < N)%nat).
    Let Hshifts := random_average N HN.
    Let J := J step n N A.
    Let Q := Q step n N A.

    Lemma eval_over_shifts v p : eval (over_shifts N v) p = average N (fun h => eval (v (Z.of_nat h)) p).
    Proof. apply (eval_expect Hshifts (fun h => v (Z.of_nat h))). Qed.

    Lemma eval_square {X} {P : X -> Prop} {E} (HE : random P E) v (first second : X -> monomial -> R) :
      (forall m m', (length m <= 1)%nat -> (length m' <= 1)%nat ->
        v (m ++ m') = E (fun x => first x m * second x m')) ->
      let projection a i := sum vector_count (fun s => val (get (vector_at s) i) * a (factor_at s)) in
      eval v square = sum (width proof) (fun i => E (fun x => projection (first x) i * projection (second x) i)).
    Proof.
      intros Hv. cbv zeta. rewrite <- (expect_sum HE). symmetry.
      erewrite (expect_ext HE) by (intros; erewrite sum_ext by (intros; now rewrite <- sum_product); apply sum_swap).
      unfold square. rewrite eval_sum_of, (expect_sum HE). apply sum_ext; intros a _.
      erewrite (expect_ext HE) by (intros; apply sum_swap).
      rewrite eval_sum_of, (expect_sum HE). apply sum_ext; intros b _.
      cbn [eval]. rewrite Hv, Rplus_0_r, <- (expect_scale HE) by (destruct a, b; simpl; lia).
      apply (expect_ext HE); intros. rewrite val_dot, <- sum_scale_r. apply sum_ext; intros. ring.
    Qed.

    (** With its Q part, the square is not negative. *)
    Lemma whole_square_nonneg : 0 <= eval J square + eval Q square * / (INR n - 1).
    Proof.
      unfold J, Q, Shifts.J, Shifts.Q. rewrite !eval_over_shifts, <- (expect_scale_r Hshifts), <- (expect_plus Hshifts).
      apply (expect_at_least Hshifts). intros h _. set (a := fun k m => ind (forallb (wins step A (Z.of_nat h) k) m)).
      rewrite (eval_square (random_pairs n Hn) _ (fun p => a (fst p)) (fun p => a (snd p))) by now apply J_of_two.
      rewrite (eval_square (random_place n Hn) _ a a).
      - rewrite <- sum_scale_r, <- sum_plus. apply sum_nonneg. intros i _.
        apply (square_nonneg n Hn (fun k => sum _ (fun s => val (get (vector_at s) i) * a k (factor_at s)))).
      - intros m m' _ _. apply (expect_ext (random_place n Hn)). intros k _. unfold a. rewrite forallb_app.
        destruct (forallb _ m), (forallb _ m'); simpl; ring.
    Qed.

    Hypothesis HA : in_class TaskIndependent n A.

    Lemma Q_bounded p : eval Q p <= eval J (bounded_at_one_place p).
    Proof.
      destruct (J_well_behaved step n N A HN) as [[HJ _] _], (Q_well_behaved step n N A HN Hn) as [[HQ Hrange] _].
      induction p as [|[c m] p IH]; [apply Rle_refl|]. specialize (Hrange m). unfold J, Q in *.
      destruct m as [|s [|s' [|]]]; (apply Rplus_le_compat; [|exact IH]).
      - rewrite HJ, HQ. lra.
      - rewrite share_at_one_place by auto. lra.
      - destruct (Q_between step n N A HN Hn step_at_least_one HA s s'), (ltb_spec 0 c); rewrite val_0 in *; nra.
      - rewrite HJ, val_max, val_0. split_max; nra.
    Qed.

    Hypothesis Hdegree : (degree proof <= n)%nat.

    (** The cost polynomial is at most the mean ratio against the adversary. *)
    Lemma costs_le : eval J costs <= val (cost_scale proof) * adversary N (mean_ratio n A).
    Proof.
      unfold costs, adversary, pick. rewrite eval_sum_of, <- sum_scale. apply sum_le. intros i Hi%(all_true Hweights).
      unfold J, Shifts.J. rewrite eval_over_shifts, <- !(expect_scale Hshifts). apply (expect_le Hshifts). intros h _.
      pose proof Hvalid as Hshape. unfold valid_lattice in Hshape. cbv beta zeta in Hi. read_tests.
      apply instance_cost_le; auto. lia.
    Qed.

    Lemma products_nonneg : 0 <= eval J facet_products.
    Proof.
      unfold J, Shifts.J. rewrite eval_over_shifts. apply (expect_at_least Hshifts). intros h _.
      pose proof Hproducts as Hall. unfold valid_products, facet_products in *. revert Hall.
      generalize (products proof). intros l. induction l as [|k later IH]; [intros _; apply Rle_refl|].
      intros [[? Horder]%both Hlater%IH]%andb_prop. read_tests. cbn [flat_map]. rewrite eval_app.
      apply Rplus_le_le_0_compat; auto. apply facet_product_nonneg; [auto | lia|].
      rewrite forallb_forall in Horder. intros f place Hf%Horder Hplace.
      destruct f as [|s|s|s s']; cbn [on_facet]; [lra | apply ind_range | destruct wins; simpl; lra|].
      destruct (wins _ _ _ _ s') eqn:Hwins; [|destruct (wins _ _ _ _ s); simpl; lra].
      rewrite (wins_implied step n A step_at_least_one HA _ _ s s'); auto. lra.
    Qed.
  End Mechanism.

  (** The bounded square is not negative, but for the terms in 1/n and 1/N that the proof leaves out. *)
  Lemma bounded_square_nonneg :
    exists most far, forall n N A, (2 <= n)%nat -> (0 < N)%nat -> in_class TaskIndependent n A ->
    let left_out := / (INR n - 1) - frac (correction t) in 0 <= left_out ->
    0 <= eval (J step n N A) bounded_square + most * left_out + far * / INR N.
  Proof.
    destruct (eval_bounded square) as [most Hmost], (collect_near square) as [far Hfar].
    pose proof Hvalid as Hshape. unfold valid_lattice in Hshape. read_tests.
    pose proof (correction_den t ltac:(auto)) as Hden.
    assert (Hnum : 0 <= val (num (correction t))) by (destruct t; [apply Rle_0_1 | apply Rle_refl]).
    exists (val (den (correction t)) * most), ((val (den (correction t)) + val (num (correction t))) * far).
    intros n N A Hn HN HA left_out Hleft. unfold bounded_square. rewrite eval_app, !eval_multiple.
    pose proof (whole_square_nonneg n N A Hn HN) as Hsquare.
    pose proof (Q_bounded n N A Hn HN HA (collect square)) as HQ.
    destruct (J_well_behaved step n N A HN) as [_ [HJ_near _]%Hfar].
    destruct (Q_well_behaved step n N A HN Hn) as [Hrange [HQ_near _]%Hfar]. specialize (Hmost _ Hrange).
    replace (/ (INR n - 1)) with (left_out + frac (correction t)) in Hsquare by (unfold left_out; ring).
    apply (Rmult_le_compat_l left_out) in Hmost; auto.
    apply (Rle_trans _ _ _ HQ_near), (Rmult_le_compat_l _ _ _ Hnum) in HQ.
    apply (Rmult_le_compat_l _ _ _ (Rlt_le _ _ Hden)) in Hsquare, Hmost, HJ_near.
    replace (val (num (correction t))) with (val (den (correction t)) * frac (correction t)) in *
      by (unfold frac; field; lra).
    lra.
  Qed.

  (** The adversary takes n, and then N, so large that what the proof leaves out is negligible. *)
  Lemma lattice_bound :
    val (num bound) * val (cost_factor proof) * val (cost_scale proof) <=
      val (den bound) * val (least (collect rest)) ->
    lower_bound TaskIndependent t (frac bound).
  Proof.
    intros Hleast e He. destruct bounded_square_nonneg as (most & far & Hsquare), (collect_near rest) as [far' Hnear].
    pose proof Hvalid as Hshape. unfold valid_lattice in Hshape. read_tests.
    set (unit := val (cost_factor proof) * val (cost_scale proof)). assert (Hunit : 0 < unit) by (unfold unit; nra).
    set (k := val (square_factor proof)) in *.
    destruct (enough_tasks (degree proof) t (k * most) (unit * e / 3)) as (n & Hamong & Hdegree & Hleft & Hsmall);
      [auto | nra|].
    destruct (large_count (k * far + far') (unit * e / 3)) as (N & HN2 & Hlarge); [nra|].
    assert (HN : (0 < N)%nat) by lia. assert (Hn : (2 <= n)%nat) by lia. exists n. split; auto.
    replace (frac bound - e) with (frac bound - 2 * e / 3 - e / 3) by lra.
    apply (few_tasks_force _ n (adversary N)); auto using random_adversary; [easy | lra |]. intros A HA.
    assert (Hdrift : (k * far + far') / INR N <= unit * e / 3) by (apply two_le_INR in HN2; apply div_le; nra).
    assert (Hbound : frac bound * unit <= val (least (collect rest))).
    { apply Rmult_le_reg_l with (val (den bound)); auto. unfold frac, unit. field_simplify; lra. }
    destruct (J_well_behaved step n N A HN) as [Hrange%(least_le _ (collect rest)) [_ Hrest]%Hnear].
    unfold rest at 2 in Hrest.
    rewrite !eval_app, !eval_multiple, !val_opp in Hrest. fold k in Hrest.
    specialize (Hsquare n N A Hn HN HA Hleft). apply (Rmult_le_pos k) in Hsquare; auto.
    pose proof (Rmult_le_pos (val (product_factor proof)) _ ltac:(auto) (products_nonneg n N A Hn HN HA Hdegree)).
    pose proof (Rmult_le_compat_l (val (cost_factor proof)) _ _ ltac:(lra) (costs_le n N A Hn HN Hdegree)).
    apply Rmult_le_reg_l with unit; auto. unfold unit in *. lra.
  Qed.
End Lattice.

(** LeastRest proves the claim about U. *)
Theorem lattice_sound proof t p q : check_lattice t (bound_of p q) proof = true ->
  lower_bound TaskIndependent t (IZR p / IZR q).
Proof.
  rewrite <- frac_bound_of. intros [[[Hvalid Hweights]%both Hproducts]%both Hleast%leb_true]%both.
  rewrite !val_mul in Hleast. now apply (lattice_bound t _ proof).
Qed.

(** It proves the claim about R too. *)
Theorem lattice_sound_scale_free proof t p q : check_lattice t (bound_of p q) proof = true ->
  lower_bound ScaleFree t (IZR p / IZR q).
Proof. intros. now apply lower_bound_from_U, (lattice_sound proof). Qed.
