(** * Machine words as lower bounds

    A sum that overflows wraps round to a smaller word. So it is still a lower bound, and no
    proof needs to rule overflow out. *)

From Coq Require Export Uint63.
From Coq Require Import ZifyUint63.
From Truthbound Require Export Integers.
Open Scope R_scope.

Definition word (x : int) : R := IZR (Uint63.to_Z x).

Lemma word_0 : word 0 = 0.
Proof. reflexivity. Qed.

Lemma word_nonneg x : 0 <= word x.
Proof. apply IZR_le, to_Z_bounded. Qed.

Lemma word_add x y : word (x + y) <= word x + word y.
Proof.
  unfold word. rewrite <- plus_IZR, add_spec. apply IZR_le, Z.mod_le; [lia | reflexivity].
Qed.

Lemma word_leb x y : reflect (word x <= word y) (x <=? y)%uint63.
Proof. apply iff_reflect. rewrite Uint63.leb_spec. split; [apply le_IZR | apply IZR_le]. Qed.

(** x - y, or 0 if that is negative. *)
Notation monus x y := (if y <=? x then x - y else 0)%uint63.
Notation lesser x y := (if x <=? y then x else y)%uint63.

Lemma word_monus x y : word (monus x y) = Rmax 0 (word x - word y).
Proof.
  destruct (word_leb y x) as [H|H]; [|rewrite word_0; split_max; lra].
  rewrite Rmax_right by lra. apply le_IZR in H. unfold word. rewrite <- minus_IZR, sub_spec, Z.mod_small; auto.
  generalize (to_Z_bounded x) (to_Z_bounded y). lia.
Qed.

Lemma word_lesser x y : word (lesser x y) = Rmin (word x) (word y).
Proof. destruct (word_leb x y); split_max; lra. Qed.

Definition to_word (x : bigZ) := Uint63.of_Z (BigZ.to_Z x).
Definition of_word (x : int) := BigZ.of_Z (Uint63.to_Z x).

Lemma val_of_word x : val (of_word x) = word x.
Proof. apply val_of_Z. Qed.

Lemma word_quotient x y : 0 <= val x -> 0 < val y -> word (to_word (x / y)) <= val x / val y.
Proof.
  intros Hx Hy. eapply Rle_trans; [|now apply val_div]. apply IZR_le. unfold to_word.
  rewrite of_Z_spec, BigZ.spec_div. apply Z.mod_le; [|reflexivity].
  apply Z.div_pos; [now apply le_IZR | now apply lt_IZR].
Qed.
