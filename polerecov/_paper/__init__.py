"""The paper's method: basis -> sums -> expansion -> convergence -> estimate -> reconstruction."""
