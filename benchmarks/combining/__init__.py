"""What a typed text, or a second transcript, adds to a recogniser's words."""
