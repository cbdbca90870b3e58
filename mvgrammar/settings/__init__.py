"""What users say about the look: styles, scales and their defaults."""
