"""`--probe`: small edits that repair a claim, weigh its assumptions, and test the check."""
