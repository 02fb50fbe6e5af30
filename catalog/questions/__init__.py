"""What users ask about their own polytopes."""
