"""Why an answer is wrong: the catalogue of mistakes, the recomputation, and the ranking."""
