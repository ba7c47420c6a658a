"""What each kind of proof says, as a document."""
