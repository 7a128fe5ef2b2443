"""The accurate tier: a BiLSTM encoder under the same tagger interface and transitions."""
