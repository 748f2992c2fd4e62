(** * A random factor that hardly notices being multiplied by any of finitely many numbers *)

From Truthbound Require Export Lotteries.

(** Draws the product of g^e over the numbers g, each with its own uniform e < N. *)
Fixpoint stretch N (numbers : list R) (f : R -> R) :=
  match numbers with
  | [] => f 1
  | g :: rest => average N (fun e => stretch N rest (fun c => f (c * g ^ e)))
  end.

Lemma random_stretch N numbers : (0 < N)%nat -> Forall (Rlt 0) numbers -> random (Rlt 0) (stretch N numbers).
Proof.
  intros HN. induction 1 as [|g rest Hg _ IH]; [apply random_point; lra|].
  apply (random_then _ _ _ _ (random_average N HN)). intros e _. apply (random_map _ _ _ _ IH).
  intros c Hc. apply Rmult_lt_0_compat; auto using pow_lt.
Qed.

(** Multiplying by one of the numbers moves its exponent by one step, and so a probability by at most 1 / N. *)
Theorem stretch_steady N numbers g : (0 < N)%nat -> Forall (Rlt 0) numbers -> In g numbers -> forall event,
  - / INR N <= chance (stretch N numbers) (fun c => event (c * g)) - chance (stretch N numbers) event <= / INR N.
Proof.
  intros HN. pose proof (random_average N HN) as Hexponent.
  induction 1 as [|h rest _ Hrest IH]; [easy|]. pose proof (random_stretch N rest HN Hrest) as HE.
  intros [->|Hin] event; unfold chance; cbn [stretch].
  - set (at_power := fun e => chance (stretch N rest) (fun c => event (c * g ^ e))).
    rewrite (expect_ext Hexponent _ (fun e => at_power (S e))).
    + apply (average_step N at_power HN). intros e. apply (chance_range HE).
    + intros e _. apply (expect_ext HE). intros c _. do 2 f_equal. simpl. ring.
  - rewrite <- (expect_minus Hexponent). apply (expect_between Hexponent). intros e _.
    rewrite (expect_ext HE _ (fun c => ind (event (c * g * h ^ e)))) by (intros; do 2 f_equal; ring).
    apply (IH Hin (fun c => event (c * h ^ e))).
Qed.
