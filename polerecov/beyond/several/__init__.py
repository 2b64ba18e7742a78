"""`estimate_poles`: several poles and multiple poles, from the sums of the paper."""
