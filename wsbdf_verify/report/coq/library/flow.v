(* THE STATEMENT: a gradient flow u' + A u + N(u) = 0 of E(u) = <u, u>/2 + Phi(u) *)

(* N is the derivative of Phi, and has the Lipschitz constant L. *)
Definition smooth {V : space} (Phi : V -> R) (N : V -> V) (L : R) := forall u v,
  Phi v - Phi u <= inner (N u) (minus v u) + L / 2 * square inner (minus v u)
  /\ norm inner (minus (N v) (N u)) <= L * norm inner (minus v u).

(* The implicit-explicit scheme at step n + q, in weak form. *)
Definition steps_on (M : method) (gamma : nat -> Q) {V : space} tau (N : V -> V) (u : nat -> V) (n : nat) := forall w,
  sum (S (steps M)) (fun i => alpha M i * inner (u (n + i)%nat) w + tau * beta M i * stiff (u (n + i)%nat) w
                              + tau * gamma i * inner (N (u (n + i)%nat)) w) = 0.

(* The modified energy of u^n, ..., u^(n+q-1): E at their mean with the weights nu, and two forms in their differences.
  *)
Section Modified.
Context (M : method) (nu : nat -> Q) (G G_stiff : nat -> nat -> Q) {V : space} (tau : R) (Phi : V -> R) (u : nat -> V).
Definition mean (n : nat) : V := filter (steps M - 1) nu u n.
Definition change (n : nat) : V := minus (u (S n)) (u n).
Definition in_changes (B : V -> V -> R) (A : nat -> nat -> Q) (n : nat) : R :=
  sum (steps M - 1) (fun i => sum (steps M - 1) (fun j => A i j * B (change (n + i)) (change (n + j)))).
Definition plain_energy (n : nat) : R := square stiff (mean n) / 2 + Phi (mean n).
Definition modified_energy (n : nat) : R := plain_energy n + in_changes inner G n / tau + in_changes stiff G_stiff n.
End Modified.

(* If tau L <= r, the modified energy is at least E, and no step of the scheme increases it. *)
Definition dissipation_holds (M : method) (gamma nu : nat -> Q) (G G_stiff : nat -> nat -> Q) (r : Q) :=
  forall (V : space) tau Phi N L (u : nat -> V) n,
  0 < tau -> 0 < L -> tau * L <= r -> smooth Phi N L ->
  plain_energy M nu Phi u n <= modified_energy M nu G G_stiff tau Phi u n /\
  (steps_on M gamma tau N u n -> modified_energy M nu G G_stiff tau Phi u (S n) <= modified_energy M nu G G_stiff tau
    Phi u n).

(* The hypotheses can be met: Phi(u) = u^2/2 on the real numbers, with a first step from any values. *)
Definition flow_hypotheses_are_met (M : method) (gamma : nat -> Q) := forall tau (start : nat -> R), 0 < tau ->
  @smooth scalars (fun u => u ^ 2 / 2) (fun u => u) 1 /\
  exists u : nat -> scalars, (forall j, (j < steps M)%nat -> u j = start j) /\ steps_on M gamma tau (fun u => u) u 0.

