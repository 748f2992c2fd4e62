(** * Independent draws, one for each of n places *)

From Truthbound Require Export Lotteries.

(** The sequence z, with a in place k. *)
Definition update {A} (z : nat -> A) k a j := if j =? k then a else z j.

Lemma update_same {A} (z : nat -> A) k a : update z k a k = a.
Proof. unfold update. now compare_nats. Qed.

Lemma update_other {A} (z : nat -> A) k a j : j <> k -> update z k a j = z j.
Proof. intros. unfold update. now compare_nats. Qed.

Lemma update_twice {A} (z : nat -> A) k a b : update (update z k a) k b = update z k b.
Proof. extensionality j. unfold update. now compare_nats. Qed.

Lemma update_commutes {A} (z : nat -> A) k l a b : k <> l ->
  update (update z k a) l b = update (update z l b) k a.
Proof. intros. extensionality j. unfold update. now compare_nats. Qed.

Lemma update_keeps {A} (P : A -> Prop) z k a : (forall j, P (z j)) -> P a -> forall j, P (update z k a j).
Proof. intros. unfold update. now compare_nats. Qed.

(** Each place j below n gets a draw of its own from E j. The later places hold [unused]. *)
Fixpoint draws {A} (E : nat -> (A -> R) -> R) (unused : A) n (f : (nat -> A) -> R) :=
  match n with
  | O => f (fun _ => unused)
  | S n => E n (fun a => draws E unused n (fun z => f (update z n a)))
  end.

(** The first n places have lotteries of allowed outcomes, and what the others hold is allowed too. *)
Definition drawable {A} (P : A -> Prop) (E : nat -> (A -> R) -> R) unused n :=
  P unused /\ forall j, (j < n)%nat -> random P (E j).

Section Draws.
  Context {A} {P : A -> Prop} {E : nat -> (A -> R) -> R} {unused : A}.

  Lemma last_draw {n} : drawable P E unused (S n) -> drawable P E unused n /\ random P (E n).
  Proof. intros [Hunused HE]. split; [split|]; auto. Qed.

  Lemma random_draws {n} : drawable P E unused n -> random (fun z => forall j, P (z j)) (draws E unused n).
  Proof.
    induction n as [|n IH]; [intros []; now apply random_point | intros [Hrest%IH Hlast]%last_draw].
    apply (random_then _ _ _ _ Hlast). intros a Ha. apply (random_map _ _ _ _ Hrest). intros. now apply update_keeps.
  Qed.

  (** Drawing one place afresh changes nothing. *)
  Theorem redraw {n} : drawable P E unused n -> forall l f, (l < n)%nat ->
    E l (fun b => draws E unused n (fun z => f (update z l b))) = draws E unused n f.
  Proof.
    induction n as [|n IH]; intros HE l f Hl; [lia|]. pose proof (proj2 HE l Hl) as Hfresh.
    apply last_draw in HE as [Hrest Hlast]. cbn [draws]. destruct (Nat.eq_dec l n) as [->|Hother].
    - apply (expect_ext Hlast). intros b _. symmetry. rewrite <- (expect_const Hlast (draws _ _ _ _)) at 1.
      apply (expect_ext Hlast). intros a _. apply (expect_ext (random_draws Hrest)). intros. now rewrite update_twice.
    - rewrite (expect_swap Hfresh _ Hlast). apply (expect_ext Hlast). intros a _.
      rewrite <- (IH Hrest l) by lia. apply (expect_ext Hfresh). intros b _.
      apply (expect_ext (random_draws Hrest)). intros. now rewrite update_commutes by lia.
  Qed.

  (** So any two places are independent. *)
  Theorem two_draws {n} : drawable P E unused n -> forall j k f, (j < n)%nat -> (k < n)%nat -> j <> k ->
    draws E unused n (fun z => f (z j) (z k)) = E j (fun a => E k (f a)).
  Proof.
    intros HE j k f Hj Hk Hapart. rewrite <- (redraw HE j) by auto. apply (expect_ext (proj2 HE j Hj)). intros a _.
    rewrite <- (redraw HE k) by auto. apply (expect_ext (proj2 HE k Hk)). intros b _.
    rewrite <- (expect_const (random_draws HE) (f a b)). apply (expect_ext (random_draws HE)). intros z _.
    now rewrite update_same, update_other, update_same by auto.
  Qed.
End Draws.
