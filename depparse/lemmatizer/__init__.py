"""The lemmatizer, which gives each word its dictionary form."""
