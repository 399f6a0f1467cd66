Require Import QArith.

(* Each comparison of rationals is computed, and what is left is propositional logic. *)
Ltac refute H :=
  match type of H with
  | _ /\ _ => let a := fresh in let b := fresh in destruct H as [a b]; first [refute a | refute b]
  | True => fail 1
  | _ => vm_compute in H; first [discriminate H | exact (H eq_refl)]
  end.
Ltac by_computation :=
  match goal with
  | |- True => exact I
  | |- _ /\ _ => split; by_computation
  | |- _ \/ _ => first [left; by_computation | right; by_computation]
  | |- ~ _ => let H := fresh in intro H; refute H
  | _ => vm_compute; first [reflexivity | discriminate]
  end.
