(** * Polynomials in a mechanism's choices, up to order and a common shift (SPEC.md, section 12) *)

From Coq Require Import Permutation.
From Truthbound Require Export Lotteries Tables.

(** The task with the times (rho^i, rho^j). *)
Inductive task_type := At (i j : Z).
Definition monomial := list task_type.
Definition polynomial := list (bigZ * monomial).
Definition valuation := monomial -> R.

Fixpoint eval (v : valuation) (p : polynomial) := match p with [] => 0 | (c, m) :: p => val c * v m + eval v p end.

Lemma eval_app v p q : eval v (p ++ q) = eval v p + eval v q.
Proof. induction p as [|[c m] p IH]; simpl; lra. Qed.

Lemma eval_ext v w p : (forall c m, In (c, m) p -> v m = w m) -> eval v p = eval w p.
Proof. induction p as [|[c m] p IH]; simpl; intros H; auto. rewrite IH, (H c m); eauto. Qed.

Definition multiple (k : bigZ) (p : polynomial) : polynomial := map (fun '(c, m) => ((k * c)%bigZ, m)) p.

Lemma eval_multiple v k p : eval v (multiple k p) = val k * eval v p.
Proof.
  induction p as [|[c m] p IH]; cbn [multiple map eval]; [|fold (multiple k p); rewrite val_mul, IH]; ring.
Qed.

Fixpoint sum_of n (f : nat -> polynomial) := match n with O => [] | S k => f k ++ sum_of k f end.

Lemma eval_sum_of v n f : eval v (sum_of n f) = sum n (fun i => eval v (f i)).
Proof. induction n; simpl; [|rewrite eval_app]; lra. Qed.

Lemma eval_expect {A} {P : A -> Prop} {E} (HE : random P E) v p :
  eval (fun m => E (fun a => v a m)) p = E (fun a => eval (v a) p).
Proof.
  induction p as [|[c m] p IH]; simpl; [now rewrite (expect_const HE)|].
  now rewrite (expect_plus HE), (expect_scale HE), IH.
Qed.

(** ** Bounds, when each monomial lies between 0 and 1 *)

Definition in_range (v : valuation) := v [] = 1 /\ forall m, 0 <= v m <= 1.

Fixpoint least (p : polynomial) : bigZ :=
  match p with [] => 0 | (c, nil) :: p => c + least p | (c, _) :: p => BigZ.min c 0 + least p end.

Lemma least_le v p : in_range v -> val (least p) <= eval v p.
Proof.
  intros [Hone Hrange]. induction p as [|[c m] p IH]; [apply Rle_refl|]. generalize (Hrange m).
  destruct m; cbn [least eval]; autorewrite with val; rewrite ?Hone; split_max; nra.
Qed.

Lemma eval_bounded p : exists most, forall v, in_range v -> eval v p <= most.
Proof.
  exists (- val (least (multiple (-1) p))). intros v H%(least_le v (multiple (-1) p)).
  rewrite eval_multiple in H. change (val (-1)) with (-1) in H. lra.
Qed.

(** ** Adding up the terms of equal monomials, in a tree that a hash steers *)

Fixpoint same (m m' : monomial) :=
  match m, m' with
  | [], [] => true
  | At i j :: m, At k l :: m' => (i =? k)%Z &&& (j =? l)%Z &&& same m m'
  | _, _ => false
  end.

Lemma same_true m : forall m', same m m' = true -> m = m'.
Proof.
  induction m as [|[] m IH]; intros [|[] m']; try easy. now intros [[->%Z.eqb_eq ->%Z.eqb_eq]%both ->%IH]%both.
Qed.

Inductive tree := Leaf | Node (c : bigZ) (m : monomial) (left right : tree).

Definition hash (m : monomial) :=
  Z.to_pos (Z.abs (fold_left (fun h '(At i j) => 67 * (61 * h + i) + j) m 0 + 16777216))%Z.

Fixpoint insert c (m : monomial) path terms :=
  match terms with
  | Leaf => Node c m Leaf Leaf
  | Node c' m' l r =>
      if same m m' then Node (c + c') m' l r else
      match path with
      | xO path => Node c' m' (insert c m path l) r
      | xI path => Node c' m' l (insert c m path r)
      | xH => Node c' m' (insert c m path l) r
      end
  end.

Fixpoint flatten terms : polynomial :=
  match terms with Leaf => [] | Node c m l r => (c, m) :: flatten l ++ flatten r end.

Lemma eval_insert v c m terms : forall path,
  eval v (flatten (insert c m path terms)) = val c * v m + eval v (flatten terms).
Proof.
  induction terms as [|c' m' l IHl r IHr]; intros; [easy|]. cbn [insert]. destruct (same m m') eqn:H.
  - apply same_true in H as ->. cbn [flatten eval]. rewrite val_add. ring.
  - destruct path; cbn [flatten eval]; rewrite !eval_app, ?IHl, ?IHr; ring.
Qed.

(** ** Treating monomials as equal when they differ by order and a common shift *)

Definition shift d (s : task_type) := let (i, j) := s in At (i + d) (j + d).

(** Order does not matter, and a shift by d changes a monomial by at most |d| times the drift. *)
Definition steady (drift : R) (v : valuation) :=
  (forall m m', Permutation m m' -> v m = v m') /\
  forall m d, Rabs (v (map (shift d) m) - v m) <= IZR (Z.abs d) * drift.

Definition comes_first '(At i j) '(At k l) := (if j =? l then i <=? k else j <? l)%Z.

Fixpoint sort_in s (m : monomial) :=
  match m with [] => [s] | t :: later => if comes_first s t then s :: m else t :: sort_in s later end.

Lemma sort_permutes m : Permutation (fold_right sort_in [] m) m.
Proof.
  induction m as [|s m IH]; simpl; auto. rewrite <- IH at 2. generalize (fold_right sort_in [] m).
  intros l. induction l as [|t l IHl]; simpl; auto. destruct comes_first; auto. rewrite IHl. constructor.
Qed.

Definition representative (m : monomial) :=
  let sorted := fold_right sort_in [] m in map (shift match sorted with [] => 0 | At _ j :: _ => - j end%Z) sorted.

Lemma representative_near m : exists far, forall drift v, steady drift v ->
  Rabs (v (representative m) - v m) <= far * drift.
Proof. eexists. intros drift v [Horder Hshift]. rewrite <- (Horder _ _ (sort_permutes m)). apply Hshift. Qed.

Definition collect (p : polynomial) :=
  flatten (fold_right (fun '(c, m) => let m := representative m in insert c m (hash m)) Leaf p).

(** Collecting terms changes a value by at most a multiple of the drift. *)
Theorem collect_near p : exists far, forall drift v, steady drift v ->
  eval v p - far * drift <= eval v (collect p) <= eval v p + far * drift.
Proof.
  induction p as [|[c m] p [far IH]]; [exists 0; simpl; intros; lra|].
  destruct (representative_near m) as [far' Hnear]. exists (far + Rabs (val c) * far'). intros drift v Hv.
  specialize (IH drift v Hv). specialize (Hnear drift v Hv). unfold collect in *. cbn [fold_right eval].
  rewrite eval_insert. apply (Rmult_le_compat_l _ _ _ (Rabs_pos (val c))) in Hnear. rewrite <- Rabs_mult in Hnear.
  unfold Rabs at 1 in Hnear. destruct Rcase_abs; lra.
Qed.
