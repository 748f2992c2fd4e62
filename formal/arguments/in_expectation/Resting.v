(** * On a grid, a mechanism for very many tasks sends a resting task to its faster machine

    Index i stands for the time eps + i h, and a task rests if one of its two indices is 0. With those
    tasks as the background, the two tasks of Embedding.v meet the conditions of TwoTaskGrid.v. *)

From Truthbound Require Export Embedding TwoTaskGrid.

(** A random outcome for each four indices. *)
Definition grid_mechanism := nat -> nat -> nat -> nat -> (outcome -> R) -> R.
Definition first_chances (G : grid_mechanism) : on_indices := fun i j k l => chance (G i j k l) fst.
Definition second_chances (G : grid_mechanism) : on_indices := fun i j k l => chance (G i j k l) snd.

Definition grid_task h i j : task := (INR i * h, INR j * h).

(** G has the ratio r, if the rival is charged e more. *)
Definition grid_ratio h (G : grid_mechanism) r e := forall i j k l rival,
  let cost := outcome_makespan (grid_task h i j) (grid_task h k l) in G i j k l cost <= r * (cost rival + e).

(** Times that are at most d longer give a makespan that is at most 2 d longer. *)
Lemma outcome_makespan_close s t s' t' d o : 0 <= d ->
  fst s <= fst s' + d -> snd s <= snd s' + d -> fst t <= fst t' + d -> snd t <= snd t' + d ->
  outcome_makespan s t o <= outcome_makespan s' t' o + 2 * d.
Proof. intros. unfold outcome_makespan, makespan2. destruct (fst o), (snd o); cbn [ind]; split_max; lra. Qed.

Section Grid.
  Variables (h eps : R) (L : nat).
  Hypotheses (Hh : 0 < h) (Heps : 0 < eps).

  Definition raised i j : task := (eps + INR i * h, eps + INR j * h).

  Lemma raised_positive i j : positive_task (raised i j).
  Proof. generalize (pos_INR i) (pos_INR j). split; cbn; nra. Qed.

  (** Draws a resting task uniformly. *)
  Definition at_rest (f : task -> R) :=
    average (S L) (fun m => mix (/ 2) (fun f => f (raised 0 m)) (fun f => f (raised m 0)) f).

  Lemma random_at_rest : random (rests eps) at_rest.
  Proof.
    apply (random_then _ _ _ _ (random_average (S L) ltac:(lia))). intros m _. pose proof (pos_INR m).
    apply random_mix; [lra|..]; apply random_point; (split; [apply raised_positive|]);
      unfold faster, under; destruct Rlt_dec; cbn in *; nra.
  Qed.

  Lemma at_rest_term m f : (m <= L)%nat -> (forall i j, 0 <= f (raised i j)) ->
    f (raised 0 m) + f (raised m 0) <= 2 * INR (S L) * at_rest f.
  Proof.
    intros Hm Hf. unfold at_rest, mix. rewrite average_sum. set (term := fun m : nat => _ + _).
    replace (2 * _ * _) with (2 * sum (S L) term) by (field; apply not_0_INR; lia).
    enough (H : term m <= sum (S L) term) by (unfold term at 1 in H; lra).
    apply term_le_sum; [lia|]. intros k _. unfold term. generalize (Hf O k) (Hf k O). lra.
  Qed.

  Variables (n : nat) (M : random_mechanism) (r slack : R).
  Hypotheses (Hn : (2 <= n)%nat) (HM : truthful_in_expectation n M) (Hr : has_ratio n M r).
  Hypothesis Hmany : 4 * INR (S L) * r * (eps + INR L * h + INR n * eps) <= slack * h * (INR n - 1).

  Definition on_two_places : grid_mechanism := fun i j k l => embedded n M at_rest eps (raised i j) (raised k l).

  Lemma random_on_two_places i j k l : random (fun _ => True) (on_two_places i j k l).
  Proof. apply (random_embedded _ _ _ eps); auto using random_at_rest, raised_positive. Qed.

  Let p := first_chances on_two_places.
  Let q := second_chances on_two_places.
  Let Hr0 : 0 <= r := has_ratio_nonneg n M r (Nat.lt_le_incl _ _ Hn) HM Hr.

  Lemma chances_swap i j k l : p i j k l = q k l i j.
  Proof. apply (embedded_swap _ _ _ eps); auto using random_at_rest. Qed.

  (** On its slower machine a resting task takes at least h, so it is rarely there. *)
  Lemma second_task_rests m a b : (1 <= m <= L)%nat -> (a <= L)%nat -> 1 - slack <= q a b O m /\ q a b m O <= slack.
  Proof.
    intros [Hm%le_INR HmL] Ha%le_INR. set (work := second_work n M at_rest eps (raised a b)).
    assert (Hwork : forall k l,
      work (raised k l) = eps + INR l * h + (INR k - INR l) * h * q a b k l).
    { intros k l. apply (expect_affine (random_on_two_places a b k l)). intros [x []] _; cbn; lra. }
    assert (Hnonneg : forall k l, 0 <= work (raised k l)).
    { intros k l. apply (expect_at_least (random_on_two_places a b k l)). intros o _.
      apply Rlt_le, time_positive, raised_positive. }
    assert (Hlittle : 2 * INR (S L) * at_rest work <= slack * h).
    { pose proof (pos_INR (S L)). pose proof (two_le_INR n Hn). eapply Rle_trans.
      - apply Rmult_le_compat_l; [lra|].
        apply (resting_work n M at_rest eps r); auto using random_at_rest, raised_positive.
      - unfold Rdiv. rewrite <- Rmult_assoc. apply div_le; [lra|]. cbn [raised fst].
        assert (0 <= INR (S L) * r * ((INR L - INR a) * h)) by (repeat apply Rmult_le_pos; auto; lra). lra. }
    pose proof (at_rest_term m work HmL Hnonneg) as Hboth.
    generalize (Hnonneg O m) (Hnonneg m O) (Hwork O m) (Hwork m O). cbn [INR] in Hm |- *.
    assert (0 <= q a b O m <= 1 /\ 0 <= q a b m O <= 1) as [] by (split; eapply chance_range, random_on_two_places).
    assert (0 <= (INR m - 1) * h * (1 - q a b O m) /\ 0 <= (INR m - 1) * h * q a b m O) as []
      by (split; repeat apply Rmult_le_pos; lra).
    intros. split; apply Rmult_le_reg_r with h; lra.
  Qed.

  (** The mean change of a machine's load, when the times change and the outcomes do not. *)
  Lemma mean_change_of_load m s t s' t' i j k l :
    on_two_places i j k l (fun o => outcome_load s' t' m o - outcome_load s t m o) =
    (time s' m - time s m) * (if is_first m then p i j k l else 1 - p i j k l) +
    (time t' m - time t m) * (if is_first m then q i j k l else 1 - q i j k l).
  Proof.
    pose proof (random_on_two_places i j k l) as HE.
    rewrite (expect_ext HE _ (fun o => (time s' m - time s m) * share m (fst o) +
      (time t' m - time t m) * share m (snd o))) by (intros; unfold outcome_load; lra).
    rewrite (expect_plus HE), !(expect_scale HE). unfold share.
    destruct m; cbn [is_first]; now rewrite ?(expect_minus HE), ?(expect_const HE).
  Qed.

  (** So the two tasks meet all the conditions of the grid. *)
  Theorem two_places_on_grid : on_grid L slack p q.
  Proof.
    pose proof (embedded_potential n M at_rest eps Hn HM random_at_rest) as Hpotential. split.
    - intros. split; eapply chance_range, random_on_two_places.
    - destruct (Hpotential Machine1) as [cost Hcost]. exists (fun i j k l => cost (raised i j) (raised k l) / h).
      intros i j k l i' k' _ _ _ _ _ _. apply div_le; auto.
      eapply Rle_trans; [apply (Hcost (raised i j) (raised k l)); auto using raised_positive|].
      fold (on_two_places i j k l). rewrite mean_change_of_load. cbn [time is_first raised fst]. right. field. lra.
    - destruct (Hpotential Machine2) as [cost Hcost]. exists (fun i j k l => cost (raised i j) (raised k l) / h).
      intros i j k l j' l' _ _ _ _ _ _. apply div_le; auto.
      eapply Rle_trans; [apply (Hcost (raised i j) (raised k l)); auto using raised_positive|].
      fold (on_two_places i j k l). rewrite mean_change_of_load. cbn [time is_first raised snd]. right. field. lra.
    - intros m a b Hm Ha _. rewrite !chances_swap. generalize (second_task_rests m a b Hm Ha). tauto.
  Qed.

  (** And they keep the ratio r, but for the little that eps adds. *)
  Theorem two_places_ratio e : (INR n + 2) * eps <= e -> grid_ratio h on_two_places r e.
  Proof.
    intros He i j k l rival cost. set (raised_cost := outcome_makespan (raised i j) (raised k l)).
    apply Rle_trans with (on_two_places i j k l raised_cost).
    { apply (expect_le (random_on_two_places i j k l)). intros o _.
      enough (cost o <= raised_cost o + 2 * 0) by lra. apply outcome_makespan_close; cbn; lra. }
    apply Rle_trans with (r * (raised_cost rival + INR n * eps)).
    { apply embedded_ratio; auto using random_at_rest, raised_positive. }
    apply Rmult_le_compat_l; auto.
    enough (raised_cost rival <= cost rival + 2 * eps) by lra. apply outcome_makespan_close; cbn; lra.
  Qed.
End Grid.

(** For any grid there is a number of tasks n, such that every mechanism for n with a ratio of at most
    [limit] gives one on the grid with nearly that ratio. First n is chosen, and then eps. *)
Theorem many_tasks_give_a_grid h L slack e limit : 0 < h -> 0 < slack -> 0 < e -> exists n, (2 <= n)%nat /\
  forall M r, truthful_in_expectation n M -> has_ratio n M r -> r <= limit -> exists G : grid_mechanism,
  (forall i j k l, random (fun _ => True) (G i j k l)) /\
  on_grid L slack (first_chances G) (second_chances G) /\ grid_ratio h G r e.
Proof.
  intros Hh Hslack He.
  destruct (large_count (4 * INR (S L) * limit * (INR L * h + e)) (slack * h)) as (n & Hn & Hmany); [nra|].
  destruct (small_factor (INR n + 2) e He) as (eps & Heps & Hsmall).
  exists n. split; auto. intros M r HM Hr Hlimit. exists (on_two_places h eps L n M). split; [|split].
  - intros. now apply random_on_two_places.
  - apply (two_places_on_grid _ _ _ Hh Heps _ _ r); auto. eapply Rle_trans; [|exact Hmany].
    generalize (has_ratio_nonneg n M r ltac:(lia) HM Hr) (pos_INR (S L)) (pos_INR L) (pos_INR n). intros.
    apply Rmult_le_compat; nra.
  - apply two_places_ratio; auto. lra.
Qed.
