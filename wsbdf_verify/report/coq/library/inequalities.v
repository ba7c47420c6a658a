(* Half-lines, and trigonometric polynomials with sines. *)

Fixpoint horner (c : list R) (t : R) : R := match c with [] => 0 | a :: c => a + t * horner c t end.

Lemma horner_nonneg c t : 0 <= t -> Forall (fun a => 0 <= a) c -> 0 <= horner c t.
Proof. intros Ht. induction 1; simpl; nra. Qed.

Ltac all_nonneg := repeat (apply Forall_cons; [lra|]); apply Forall_nil.

Lemma sine_squared x : sin x * sin x = 1 - cos x * cos x.
Proof. exact (sin2 x). Qed.

(* Two numbers are positive exactly if their sum and their product are. *)
Lemma both_angles_strict a b x :
  0 < a + sin x * b /\ 0 < a + - sin x * b <-> 0 < a /\ 0 < a * a - (1 - cos x * cos x) * (b * b).
Proof. rewrite <- sine_squared. split; intros [H K]; split; nra. Qed.

Lemma both_angles_weak a b x :
  0 <= a + sin x * b /\ 0 <= a + - sin x * b <-> 0 <= a /\ 0 <= a * a - (1 - cos x * cos x) * (b * b).
Proof. rewrite <- sine_squared. split; intros [H K]; split; nra. Qed.
