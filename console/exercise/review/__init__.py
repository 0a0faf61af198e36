"""What comes after a run: the trainer's judgement, the signature, and the reports."""
