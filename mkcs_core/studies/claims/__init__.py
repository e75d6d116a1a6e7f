"""What the paper concludes from each study, and whether our results bear it out."""
