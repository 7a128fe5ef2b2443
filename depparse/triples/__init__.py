"""Subject-verb-object triples from dependency trees."""
