"""From raw text to tagged words: the tokenizer, the taggers and the lemmatizer."""
