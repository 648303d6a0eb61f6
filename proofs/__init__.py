"""The paper's theorems, proved by Z3. See docs/proofs.md."""
