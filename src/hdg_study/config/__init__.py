"""Read, merge and check the config and the ledger of claims. As in `planning`, no NumPy here."""
