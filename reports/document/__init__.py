"""What a report says, in one model from which both LaTeX and HTML are set."""
