"""Changes to the model trainee's transcript, and what the score must make of each."""
