"""What the sections on offline monitoring share."""
