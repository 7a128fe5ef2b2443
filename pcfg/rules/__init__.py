"""What a grammar is made of, whether it is read or learned."""
