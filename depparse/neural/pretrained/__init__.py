"""A pretrained transformer under the network. It needs the `encoder` extra, also to parse."""
