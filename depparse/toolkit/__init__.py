"""All that `pcfg` may use beside the public names, grouped by what each group costs to import."""
