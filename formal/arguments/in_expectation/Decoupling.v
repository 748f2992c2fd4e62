(** * Two tasks are nearly independent

    If resting tasks go to their fast machines, then with each time blurred a little, a task's chance hardly depends
    on the other task. The choices are made in this order: the pace, which bounds the rungs; the error that the climb
    can bear; the chance of a success, and with it the grid's step; the grid's length. *)

From Truthbound Require Export Climbing Kernels.

(** Success can be so rare, and the cut so late, that the waits at the rates r and 2 r are both ladders. *)
Lemma two_ladders N error : 0 < error <= 1 -> exists r L, 0 < r <= 1 / 2 /\ INR N <= error * (r * INR L) /\
  ladder L N error r (wait r L) /\ ladder L N error (2 * r) (wait (2 * r) L).
Proof.
  intros Herror. destruct (large_count (INR N) (error * (error / 2))) as (L & HL & Hlate); [nra|].
  assert (INR N <= error * (error / 2 * INR L)) by nra. pose proof (pos_INR N).
  exists (error / 2), L. do 2 (split; [lra|]). split; apply waits_are_a_ladder; (lra || lia).
Qed.

(** For any finitely many times there is a grid, with a blur of each time, on which that holds for every mechanism. *)
Theorem tasks_are_nearly_independent : forall (times : list R) (e : R), 0 < e -> (forall x, In x times -> 0 < x) ->
  exists (h : R) (L : nat) (slack : R) (K1 K2 K3 K4 : R -> blur), 0 < h /\ 0 < slack /\
    (forall x, In x times ->
      near h L e x (K1 x) /\ near h L e x (K2 x) /\ near h L e x (K3 x) /\ near h L e x (K4 x)) /\
    forall p q, on_grid L slack p q -> forall t s t' s', In t times -> In s times -> In t' times -> In s' times ->
      - e <= blurred (K1 t) (K2 s) (K3 t') (K4 s') p
             - blurred (K1 t) (K2 s) (K3 t') (K4 s') (fun i j _ _ => p i j 0%nat 0%nat) <= e /\
      - e <= blurred (K1 t) (K2 s) (K3 t') (K4 s') q
             - blurred (K1 t) (K2 s) (K3 t') (K4 s') (fun _ _ k l => q 0%nat 0%nat k l) <= e.
Proof.
  intros times e He Htimes. destruct (small_number 1 9 e) as (d & Hd & Hde); try lra.
  destruct (blurs_for_times times e d) as (pace & Hpace & Hblurs); auto; [lra|].
  destruct (Hblurs pace) as (Nslow & HNslow & Hslow), (Hblurs (pace / 2)) as (Nfast & HNfast & Hfast); try lra.
  set (N := (3 * Nslow + Nfast)%nat).
  destruct (small_number (d / 2) (10 ^ S N * 6) d) as (error & Herror & Hbearable); try lra.
  destruct (two_ladders N error) as (r & L & Hr & Hlate & HE & HF); [lra|].
  assert (Hlong : 0 <= r * INR L) by (generalize (pos_INR L); nra).
  assert (Hlate' : forall n, (n <= N)%nat -> INR n <= d / 2 * (r * INR L)) by (intros n ?%le_INR; nra).
  destruct (Hslow r L) as [K HK]; [lra | apply Hlate'; lia |].
  destruct (Hfast (2 * r) L) as [K' HK']; [lra | generalize (Hlate' Nfast ltac:(lia)) (pos_INR Nfast); lra |].
  replace (pace / 2 * (2 * r)) with (pace * r) in HK' by lra.
  exists (pace * r), L, (6 * error), K, K, K, K'. split; [now apply Rmult_lt_0_compat|]. split; [lra|]. split.
  { intros x Hx. destruct (HK x Hx), (HK' x Hx). auto. }
  intros p q Hgrid t s t' s' Ht Hs Ht' Hs'.
  set (waited := fun f => on_rungs (wait r L) (wait (2 * r) L) f
    (successes pace t) (successes pace s) (successes pace t') (successes (pace / 2) s')).
  assert (Hclose : forall f f', close (10 ^ S N * (6 * error)) (waited f) (waited f') ->
    (forall i j k l, (i <= L)%nat -> (j <= L)%nat -> (k <= L)%nat -> (l <= L)%nat ->
      0 <= f i j k l <= 1 /\ 0 <= f' i j k l <= 1) ->
    close e (blurred (K t) (K s) (K t') (K' s') f) (blurred (K t) (K s) (K t') (K' s') f')).
  { intros f f' Hwaited Hrange. pose proof (fun f => imitates_four f
      (proj2 (HK t Ht)) (proj2 (HK s Hs)) (proj2 (HK t' Ht')) (proj2 (HK' s' Hs'))) as Hfour.
    generalize (Hfour f ltac:(apply Hrange)) (Hfour f' ltac:(apply Hrange)). clear -Hwaited Hbearable Hde.
    unfold close, waited, on_rungs, blurred, mean_of_four in *. lra. }
  destruct (independent_on_rungs (p := p) (q := q)
    (successes pace t) (successes pace s) (successes pace t') (successes (pace / 2) s') HE HF) as [Hp Hq];
    auto; try lra; try (unfold successes; lia).
  { generalize (HNslow t Ht) (HNslow s Hs) (HNslow t' Ht') (HNfast s' Hs'). lia. }
  split; apply Hclose; auto; intros; split; apply (chances _ _ _ _ Hgrid); lia.
Qed.
