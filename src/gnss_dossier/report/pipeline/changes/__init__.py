"""What changed between two dossiers. Nothing that either holds is run."""
