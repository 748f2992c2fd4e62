(** * The cost matrix that two kinds of lower bound share (SPEC.md, section 5) *)

From Truthbound Require Export Adversary Tables.

(** Row x of [weights] has the weights of the instances (x, y), over their total. Terms are
    rounded down to multiples of 1 / [scale]. *)
Record instances := Instances { grid : list fraction; weights : table; scale : bigZ }.

(** The makespan of the tasks (1, 1/x) and (y, 1), when machine 1 gets the first if a, and the second if b. *)
Definition outcome (x y : fraction) (a b : bool) :=
  let u := Fraction (den x) (num x) in
  if a then if b then Fraction (den y + num y) (den y) else Fraction 1 1
  else if b then if at_most u y then y else u else Fraction (num x + den x) (num x).

Lemma outcome_spec x y a b : 0 < val (num x) -> 0 < val (den x) -> 0 < val (num y) -> 0 < val (den y) ->
  0 < val (den (outcome x y a b)) /\ frac (outcome x y a b) = makespan2 (1, / frac x) (frac y, 1) a b.
Proof.
  intros. unfold outcome. set (u := Fraction (den x) (num x)).
  replace (/ frac x) with (frac u) by (unfold frac; simpl; field; lra).
  rewrite makespan2_table by (apply div_nonneg; simpl; lra).
  destruct a, b; [| |destruct (at_most_spec u y); auto; split; auto; split_max; lra|];
    unfold frac; cbn [num den u]; autorewrite with val; (split; [|field]; lra).
Qed.

(** The cell of a threshold: how many of the first m grid points it gives to machine 1. *)
Fixpoint cell_of (wins : nat -> bool) m := match m with O => O | S k => if wins k then m else cell_of wins k end.

Lemma cell_of_le wins m : (cell_of wins m <= m)%nat.
Proof. induction m; simpl; [|destruct wins]; lia. Qed.

Lemma cell_of_spec wins m : (forall x y, (x <= y < m)%nat -> wins y = true -> wins x = true) ->
  forall x, (x < m)%nat -> wins x = (x <? cell_of wins m).
Proof.
  induction m; intros H x Hx; [lia|]. cbn [cell_of]. destruct (wins m) eqn:Hm.
  - compare_nats. apply (H x m); auto. lia.
  - destruct (Nat.eq_dec x m) as [->|]; [generalize (cell_of_le wins m); compare_nats; auto|].
    apply IHm; [intros ? ? ?; apply H|]; lia.
Qed.

Lemma sum_split m a (f : nat -> bool -> R) : (a <= m)%nat -> sum m (fun x => f x (x <? a)) =
  sum a (fun x => f x true) + (sum m (fun x => f x false) - sum a (fun x => f x false)).
Proof.
  intros. rewrite <- !(sum_below m a), <- sum_minus, <- sum_plus by auto.
  apply sum_ext; intros. compare_nats; lra.
Qed.

Section CostMatrix.
  Variable data : instances.
  Let m := length (grid data).
  Let point := knot_at (grid data).
  Let weight := get2 (weights data).

  Definition total_weight := total m (fun x => total m (weight x)).

  Definition valid_instances :=
    knots_in_order (grid data) &&& all m (fun x => all m (fun y => 0 <=? weight x y)%bigZ) &&&
    (0 <? total_weight)%bigZ &&& (0 <? scale data)%bigZ.

  Definition term (unit : bigZ) a b x y :=
    let makespan := outcome (point x) (point y) a b in
    (weight x y * scale data * num makespan / (unit * den makespan))%bigZ.

  (** The matrix D of SPEC.md, times the scale. Each outcome takes up one rectangle of instances. *)
  Definition cost_table : table :=
    let unit := total_weight in
    let sums a b := get2 (cumulative m (term unit a b)) in
    let neither := sums true true in let second := sums true false in
    let first := sums false true in let both := sums false false in
    tabulate2 (S m) (fun a b =>
      neither a b + (second a m - second a b) + (first m b - first a b) +
      (both m m - both m b - both a m + both a b))%bigZ.

  Lemma val_cost_table a b : (a <= m)%nat -> (b <= m)%nat -> val (get2 cost_table a b) =
    sum m (fun x => sum m (fun y => val (term total_weight (x <? a) (y <? b) x y))).
  Proof.
    intros. unfold cost_table. rewrite get2_tabulate2 by lia. autorewrite with val.
    rewrite !val_cumulative by lia. set (f := fun a b x y => val (term total_weight a b x y)).
    symmetry. erewrite sum_ext by (intros x _; now apply (sum_split m b (fun y won => f (x <? a) won x y))).
    rewrite sum_plus, sum_minus.
    pose proof (fun k other => sum_split m a (fun x won => sum k (fun y => f won other x y)) H) as Hsplit.
    rewrite !Hsplit.
    unfold f. lra.
  Qed.

  (** The matrix C of SPEC.md, times twice the scale. *)
  Definition cost (D : table) a b := (get2 D a b + get2 D b a)%bigZ.

  Hypothesis Hvalid : valid_instances = true.

  Lemma scale_positive : 0 < val (scale data).
  Proof. unfold valid_instances in Hvalid. now read_tests. Qed.

  Let first_task x : task := (1, / frac (point x)).
  Let second_task y : task := (frac (point y), 1).
  Let probability x y := val (weight x y) / val total_weight.

  Lemma tasks_positive x : positive_task (first_task x) /\ positive_task (second_task x).
  Proof.
    unfold valid_instances in Hvalid. read_tests. destruct (knots_positive (grid data) x) as (_ & _ & ?); auto.
    repeat split; simpl; auto using Rinv_0_lt_compat, Rlt_0_1.
  Qed.

  Lemma probability_nonneg x y : (x < m)%nat -> (y < m)%nat -> 0 <= probability x y.
  Proof.
    intros Hx Hy. destruct (both _ _ Hvalid) as [[[_ H]%both ?]%both _].
    generalize (all_true (all_true H x Hx) y Hy). intros. read_tests. now apply div_nonneg.
  Qed.

  (** Rounding only lowers a term. *)
  Lemma term_le a b x y : val (term total_weight a b x y) <=
    val (scale data) * (probability x y * makespan2 (first_task x) (second_task y) a b).
  Proof.
    unfold valid_instances in Hvalid. read_tests.
    destruct (outcome_spec (point x) (point y) a b) as [Hden Hfrac]; try now apply knots_positive.
    eapply Rle_trans; [apply val_div; rewrite val_mul; nra|]. autorewrite with val.
    right. unfold first_task, second_task. rewrite <- Hfrac. unfold probability, frac. field. lra.
  Qed.

  (** By the threshold lemma, each place of a mechanism has a cell. *)
  Lemma mechanism_cells n A : in_class ScaleFree n A -> exists cell, (forall k, cell k <= m)%nat /\
    forall k x, (k < n)%nat -> (x < m)%nat ->
      rule A k (first_task x) = (x <? cell k) /\ rule A k (second_task x) = (x <? cell k).
  Proof.
    intros HA. exists (fun k => cell_of (fun x => rule A k (second_task x)) m). split; [auto using cell_of_le|].
    intros k x Hk Hx. rewrite <- cell_of_spec; auto.
    - split; auto. destruct (tasks_positive x) as [Hs [Hpoint _]].
      rewrite (rule_of_ratio n) by (auto; apply HA). unfold second_task. simpl in *. do 2 f_equal. field. lra.
    - intros a b Hab. apply (rule_by_ratio n); auto; try apply tasks_positive. simpl.
      unfold valid_instances in Hvalid. read_tests. enough (frac (point a) <= frac (point b)) by lra.
      now apply knots_increase.
  Qed.

  (** If every box has a mean cost of at least r, then r is a lower bound. *)
  Theorem box_cost_forces n r e : (2 <= n)%nat -> 0 < e ->
    (forall cell, (forall k, cell k <= m)%nat ->
       2 * val (scale data) * r <= pairs n (fun p => val (cost cost_table (cell (fst p)) (cell (snd p))))) ->
    forced ScaleFree n (r - e).
  Proof.
    intros Hn He Hbox. pose proof (random_pairs n Hn) as Hpairs. pose proof scale_positive as Hscale.
    apply few_tasks_force with
      (fun f => pick_pair m probability (fun p => f [(first_task (fst p), true); (second_task (snd p), false)]));
      [easy | auto ..].
    { eapply (random_map _ _ (pick_pair m probability)); [apply random_pick_pair; [apply probability_nonneg|]|].
      2: { split; [simpl; lia|]. intros s first [[= <- _]|[[= <- _]|[]]]; apply tasks_positive. }
      transitivity (val total_weight / val total_weight); [|unfold valid_instances in Hvalid; read_tests; field; lra].
      unfold total_weight at 1, Rdiv. rewrite val_total, <- sum_scale_r. apply sum_ext; intros.
      now rewrite val_total, <- sum_scale_r. }
    intros A (cell & Hcells & Hrule)%mechanism_cells. specialize (Hbox cell Hcells).
    set (D := fun p => val (get2 cost_table (cell (fst p)) (cell (snd p)))).
    rewrite (expect_ext Hpairs _ (fun p => D p + D (snd p, fst p))), (expect_plus Hpairs), pairs_swap in Hbox
      by (intros; apply val_add).
    apply Rmult_le_reg_l with (val (scale data)); auto. apply Rle_trans with (pairs n D); [lra|].
    rewrite (expect_ext Hpairs D _ (fun p _ => val_cost_table _ _ (Hcells _) (Hcells _))). unfold pick_pair.
    rewrite (expect_sum Hpairs), <- sum_scale. apply sum_le; intros x Hx.
    rewrite (expect_sum Hpairs), <- sum_scale. apply sum_le; intros y Hy.
    unfold first_task at 1, second_task at 1. rewrite mean_ratio_of_two by auto.
    rewrite <- !(expect_scale Hpairs). apply (expect_le Hpairs). intros p (Hk & Hl & _).
    cbn [fst snd]. fold (first_task x) (second_task y).
    rewrite (proj1 (Hrule _ x Hk Hx)), (proj2 (Hrule _ y Hl Hy)). now apply term_le.
  Qed.
End CostMatrix.
