"""What people decided about the speech: restrictions, corrections and verdicts. No passage is ever changed."""
