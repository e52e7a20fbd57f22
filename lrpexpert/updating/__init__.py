"""From last year's stock file and a new assessment to this year's stock file."""
