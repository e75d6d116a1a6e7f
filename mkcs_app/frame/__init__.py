"""What every page shares: the top bar, the problem rail, headings, the tour and the viewer's jobs."""
