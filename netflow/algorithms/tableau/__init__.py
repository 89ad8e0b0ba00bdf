"""The transportation tableau: a first plan by one of three rules, then u-v pricing and stepping-stone loops."""
