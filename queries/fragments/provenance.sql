extended_from, derivation
