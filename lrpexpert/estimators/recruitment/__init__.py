"""Stock-recruit curves, and reference points from SSB and recruits."""
