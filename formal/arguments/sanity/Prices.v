(** * Monotone task-independent mechanisms are truthful

    A machine is paid, for each task that it wins, the supremum of the bids that would have won it.
    That takes the excluded middle, so no certified bound uses this file. *)

From Truthbound Require Import Threshold.

(** A falling rule has a price at which the true time t is a best bid. If every bid wins, any price will do. *)
Lemma critical_price wins : { price | falls wins -> forall t bid, 0 < t -> 0 < bid ->
  ind (wins bid) * (price - t) <= ind (wins t) * (price - t) }.
Proof.
  destruct (ClassicalDedekindReals.sig_not_dec (bound (winning wins))) as [Hbounded%Classical_Prop.NNPP|Hunbounded].
  - destruct (completeness _ Hbounded) as (price & Hupper & Hleast); [exists 0; left; lra|].
    exists price. intros Hfalls t bid Ht _. pose proof (ind_range (wins bid)). destruct (wins t) eqn:Hwins; simpl.
    + assert (t <= price) by (apply Hupper; now right). nra.
    + assert (price <= t) by (apply Hleast, loser_bounds_winners; auto; congruence). nra.
  - exists 0. intros Hfalls t bid Ht Hbid.
    assert (Halways : forall x, 0 < x -> wins x = true).
    { intros x Hx. apply not_false_is_true. intros Hloses. apply Hunbounded. exists x.
      apply loser_bounds_winners; auto. congruence. }
    rewrite !Halways by auto. lra.
Qed.

(** Whether machine i wins task j with a bid, against the other machine's. *)
Definition wins_against A i j against bid :=
  if is_first i then rule A j (bid, against) else negb (rule A j (against, bid)).

Lemma wins_against_falls n A i j against : in_class TaskIndependent n A -> (j < n)%nat -> 0 < against ->
  falls (wins_against A i j against).
Proof.
  intros HA Hj Hagainst x y Hxy. destruct i; cbn [wins_against is_first].
  - apply (rule_monotone n); auto; try split; simpl; lra.
  - destruct (rule A j (against, x)) eqn:Hlost; auto.
    rewrite (rule_monotone n A j (against, x)); auto; try split; simpl; lra.
Qed.

Theorem task_independent_is_truthful n A : in_class TaskIndependent n A -> in_class Truthful n A.
Proof.
  intros HA. set (wins := fun i j (T : times) => wins_against A i j (T (opposite i) j)).
  assert (Hgets : forall T i j, positive_times n T -> (j < n)%nat -> gets (A T) i j = ind (wins i j T (T i j))).
  { intros T i j HT Hj. destruct i; rewrite ?gets_first, ?gets_second, (rule_decides n) by (auto; apply HA); [easy|].
    unfold wins, wins_against. cbn [is_first opposite]. destruct rule; simpl; lra. }
  exists (fun i T => sum n (fun j => gets (A T) i j * proj1_sig (critical_price (wins i j T)))).
  intros i truth lie Htruth Hlie Hsame. unfold load. rewrite <- !sum_minus. apply sum_le. intros j Hj.
  rewrite !Hgets by auto.
  replace (wins i j lie) with (wins i j truth) by (unfold wins; rewrite Hsame; auto; now destruct i).
  destruct critical_price as [price Hbest]. cbn [proj1_sig]. rewrite <- !Rmult_minus_distr_l.
  apply Hbest; auto. apply (wins_against_falls n); auto.
Qed.
