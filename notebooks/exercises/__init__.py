"""The exercises of each chapter: worked solutions, hints and known slips."""
