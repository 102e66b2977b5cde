"""What every layer may use: errors, files, progress and the like."""
