(** * Lower bounds from a sum of squares (SPEC.md, section 7) *)

From Truthbound Require Export CostMatrix.

(** The vectors have [dimension] entries, over the denominator [vector_unit]. *)
Record sum_of_squares :=
  SumOfSquares { squares_instances : instances; dimension : nat; vectors : table; vector_unit : bigZ }.

Definition check_sum_of_squares (t : tasks) (bound : fraction) (proof : sum_of_squares) :=
  let data := squares_instances proof in
  let cells := S (length (grid data)) in
  at_least 2 t &&& (0 <? den bound)%bigZ &&& (0 <? vector_unit proof)%bigZ &&& valid_instances data &&&
  let D := cost_table data in
  let inner a b := dot (dimension proof) (row (vectors proof) a) (row (vectors proof) b) in
  let norm := get (tabulate cells (fun a => inner a a)) in
  let c := correction t in
  let unit := (den c * vector_unit proof * vector_unit proof)%bigZ in
  let least := (2 * scale data * unit * num bound)%bigZ in
  all cells (fun b => all (S b) (fun a =>
    least <=? den bound * (unit * cost D a b - scale data * (2 * den c * inner a b + num c * (norm a + norm b))))%bigZ).

(** Averaging PairCost over the pairs of a box leaves a square. *)
Lemma inner_products_nonneg n d (g : nat -> nat -> R) : (2 <= n)%nat ->
  let inner k l := sum d (fun i => g k i * g l i) in
  0 <= pairs n (fun p => inner (fst p) (snd p)) + average n (fun k => inner k k) * / (INR n - 1).
Proof.
  intros Hn. cbv beta zeta.
  rewrite (expect_sum (random_pairs n Hn)), (expect_sum (random_place n Hn)), <- sum_scale_r, <- sum_plus.
  apply sum_nonneg. intros i _. apply (square_nonneg n Hn (fun k => g k i)).
Qed.

Section Soundness.
  Variables (t : tasks) (bound : fraction) (proof : sum_of_squares).
  Hypothesis Hcheck : check_sum_of_squares t bound proof = true.
  Let data := squares_instances proof.
  Let g a i := val (get2 (vectors proof) a i) / val (vector_unit proof).
  Let inner a b := sum (dimension proof) (fun i => g a i * g b i).

  (** The condition PairCost. *)
  Lemma pair_cost a b : (a <= length (grid data))%nat -> (b <= length (grid data))%nat ->
    2 * val (scale data) * (frac bound + inner a b + frac (correction t) / 2 * (inner a a + inner b b)) <=
    val (cost (cost_table data) a b).
  Proof.
    destruct (both _ _ Hcheck) as [Hshape Hall]. read_tests. pose proof (correction_den t ltac:(auto)).
    revert a b. enough (Hordered : forall a b, (a <= b <= length (grid data))%nat ->
      2 * val (scale data) * (frac bound + inner a b + frac (correction t) / 2 * (inner a a + inner b b)) <=
      val (cost (cost_table data) a b)).
    { intros a b Ha Hb. destruct (le_ge_dec a b); auto. generalize (Hordered b a ltac:(lia)).
      replace (inner b a) with (inner a b) by (apply sum_ext; intros; lra). unfold cost. rewrite !val_add. lra. }
    intros a b Hab. pose proof (all_true (all_true Hall b ltac:(unfold data in Hab; lia)) a ltac:(lia)) as Hpair.
    cbv beta in Hpair. unfold get in Hpair. fold data in Hpair. rewrite !nth_tabulate in Hpair by lia. read_tests.
    set (V := val (vector_unit proof)) in *.
    assert (Hdot : forall a b,
      val (dot (dimension proof) (row (vectors proof) a) (row (vectors proof) b)) = V * V * inner a b).
    { intros. unfold inner. rewrite val_dot, <- sum_scale. apply sum_ext; intros. unfold g, get2. fold V. field. lra. }
    rewrite !Hdot in Hpair.
    apply Rmult_le_reg_l with (val (den bound) * val (den (correction t)) * V * V); [auto using Rmult_lt_0_compat|].
    unfold frac. field_simplify; lra.
  Qed.

  Lemma sum_of_squares_bound : lower_bound ScaleFree t (frac bound).
  Proof.
    intros e He. destruct (both _ _ Hcheck) as [Hshape _]. read_tests.
    set (longest := sum (S (length (grid data))) (fun a => inner a a)).
    destruct (enough_tasks 2 t longest (e / 2)) as (n & Hamong & Hn & Hleft & Hsmall); [auto | lra|].
    exists n. split; auto. replace (frac bound - e) with (frac bound - e / 2 - e / 2) by lra.
    apply (box_cost_forces data); [auto | auto | lra|]. intros cell Hcell.
    pose proof (random_pairs n Hn) as Hpairs.
    eapply Rle_trans; [|apply (expect_le Hpairs); intros; now apply pair_cost].
    rewrite (expect_scale Hpairs). apply Rmult_le_compat_l; [generalize (scale_positive data ltac:(auto)); lra|].
    rewrite !(expect_plus Hpairs), (expect_const Hpairs), (expect_scale Hpairs), (expect_plus Hpairs).
    rewrite (pairs_first n Hn (fun k => inner (cell k) (cell k))),
      (pairs_second n Hn (fun k => inner (cell k) (cell k))).
    assert (Hlongest : average n (fun k => inner (cell k) (cell k)) <= longest).
    { apply (expect_at_most (random_place n Hn)). intros k _.
      apply (term_le_sum _ (cell k) (fun a => inner a a)); auto with arith. intros. apply sum_nonneg. intros. nra. }
    generalize (inner_products_nonneg n (dimension proof) (fun k => g (cell k)) Hn). unfold inner in *. nra.
  Qed.
End Soundness.

(** PairCost proves the claim. *)
Theorem sum_of_squares_sound proof t p q : check_sum_of_squares t (bound_of p q) proof = true ->
  lower_bound ScaleFree t (IZR p / IZR q).
Proof. rewrite <- frac_bound_of. apply sum_of_squares_bound. Qed.
