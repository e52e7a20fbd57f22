"""The one page that can be pasted into an assessment document."""
